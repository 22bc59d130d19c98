"""Collation beside Python's own strings, ICU and the database."""

import concurrent.futures
import copy
import operator
import pickle
import sys
import unicodedata

import icu
import pytest
from hypothesis import given
from hypothesis import strategies as st

import collato
from collato import Collation

NAMES = ["BINARY", "ORDINAL", "NOCASE", "RTRIM", "CASEFOLD", "UNICODE", "de_DE", "tr_TR_NOCASE"]
any_text = st.text(st.characters(blacklist_categories=()), max_size=8) | st.text("aAäßẞiİıI \0😀", max_size=5)
latin_text = st.text("aaaaaaaz\x7f\x80äÿ", min_size=6, max_size=30)
words = st.text("aAäÄsSßfﬁi😀 ", max_size=6)


def sign(a, b):
    return (a > b) - (a < b)


def test_casefold_agrees_with_python_on_every_assigned_code_point():
    collation = Collation("CASEFOLD")
    assigned = [each for each in map(chr, range(sys.maxunicode + 1)) if unicodedata.category(each) != "Cn"]
    assert [each for each in assigned if collation.compare(each, each.casefold())] == []
    assert collation.sorted(assigned) == sorted(assigned, key=str.casefold)
    assert len(set(map(collation.key, assigned))) == len(set(map(str.casefold, assigned)))


@given(any_text, any_text)
def test_binary_is_pythons_order_for_nul_and_lone_surrogates_too(a, b):
    assert Collation("BINARY").compare(a, b) == sign(a, b)


@given(any_text | latin_text | st.text("a \x7f\x80я\u07ff\u0800\uffff"))
def test_a_binary_key_is_the_texts_utf8(text):
    assert Collation("BINARY").key(text) == text.encode(errors="surrogatepass")


@given(st.sampled_from(NAMES), any_text, any_text, st.sampled_from([1, 300]))
def test_keys_and_hashes_follow_compare(name, a, b, repeats):
    collation, a, b = Collation(name), a * repeats, b * repeats
    assert sign(collation.key(a), collation.key(b)) == collation.compare(a, b)
    assert (collation.hash(a) == collation.hash(b)) == collation.equals(a, b)


@given(st.sampled_from(["de_DE", "sv_SE"]), st.lists(words), st.booleans())
def test_the_bulk_sort_is_stable_and_in_icus_order(name, texts, reverse):
    expected = sorted(enumerate(texts), key=lambda pair: icu.Collator.createInstance(icu.Locale(name)).getSortKey(
        pair[1]), reverse=reverse)
    assert Collation(name).sorted(enumerate(texts), key=lambda pair: pair[1], reverse=reverse) == expected
    assert Collation(name).sorted(iter(texts), reverse=reverse) == [text for _, text in expected]


@given(words, words.map(lambda text: text[:2]))
def test_the_searches_are_pythons(text, part):
    for name, fold in [("BINARY", str), ("CASEFOLD", str.casefold)]:
        collation = Collation(name)
        assert collation.startswith(text, part) == fold(text).startswith(fold(part))
        assert collation.endswith(text, part) == fold(text).endswith(fold(part))
        assert collation.contains(text, part) == (fold(part) in fold(text))
        assert collation.find(text, part) == fold(text).find(fold(part))


def test_like_and_casing_are_those_of_sql():
    assert Collation("NOCASE").like("Дмитро", "дм_т%") and not Collation("BINARY").like("Дмитро", "дм%")
    assert Collation("BINARY").ilike("Ä%", "ä!%", escape="!") and not Collation("BINARY").ilike("Äx", "ä!%", "!")
    assert (Collation("tr_TR").upper("iß"), Collation("tr_TR").lower("I"), Collation("de").lower("")) == ("İß", "ı", "")


@pytest.mark.parametrize("collation", [Collation("tr-tr NOCASE"), Collation("mine", locale="de", rules="&z < a")])
def test_a_collation_can_be_pickled_and_copied(collation):
    for again in (pickle.loads(pickle.dumps(collation)), copy.deepcopy(collation), eval(repr(collation))):
        assert again == collation != Collation("de") and hash(again) == hash(collation)
        assert again.key("aIz") == collation.key("aIz")


def test_rules_of_ones_own_apply():
    assert Collation("mine", rules="&z < a").sorted("abz") == ["b", "z", "a"]


def test_threads_share_a_collation():
    collation, texts = Collation("de_DE_NOCASE"), [f"Wort {number % 997} ä" for number in range(5000)]

    def work(part):
        return collation.sorted(texts), [collation.contains(text, part) for text in texts]

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, "1234")) == list(map(work, "1234"))


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(collato.CollationError) as caught:
        Collation("NOCAES")
    assert isinstance(caught.value, ValueError) and "NOCASE" in caught.value.hint
    assert {"NOCASE", "sv_SE"} <= set(collato.collation_names())


@pytest.mark.parametrize("wrong", [None, b"a", 1])
def test_only_str_is_text(wrong):
    collation = Collation("NOCASE")
    for call in (Collation, collation.key, collation.hash, collation.lower, lambda x: collation.compare("ä" * 999, x),
                 lambda x: collation.compare(x, "a"), lambda x: collation.sorted(["a", x]),
                 lambda x: collation.find("a", x), lambda x: collation.like(x, "a")):
        with pytest.raises(TypeError):
            call(wrong)


@given(*[st.text("\0\1a", max_size=3).map(lambda end: "\0" * 6 + end) | st.text("\0a", max_size=18)] * 2)
def test_a_key_behaves_as_the_bytes_that_it_is(a, b):
    one, other = Collation("BINARY").key(a), Collation("BINARY").key(b)
    for compare in (operator.lt, operator.le, operator.eq, operator.gt):
        assert compare(one, other) == compare(one, b.encode()) == compare(a.encode(), other) == compare(a, b)
    assert isinstance(one, bytes) and {one: 1}[a.encode()] and repr(one) == repr(a.encode())
    assert pickle.dumps(pickle.loads(pickle.dumps(one))) == pickle.dumps(a.encode())


def test_keys_stay_whole_while_many_others_come_and_go():
    key, texts = Collation("BINARY").key, [f"{number}" + "x" * (number % 250) for number in range(50_000)]
    for _ in range(2):
        keys = list(map(key, texts))
        keys[::2] = [None] * 25_000
        keys[::2] = map(key, texts[::2])
        assert keys == [text.encode() for text in texts]
        del keys
