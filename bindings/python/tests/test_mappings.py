"""The mappings beside a dict whose keys are folded by Python."""

import concurrent.futures
import pickle

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from collato import CollatedDict, SortedCollatedDict

keys = st.text("aAßsS\0\ud800", max_size=2)


class BothMappings(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.model = {}
        self.hashed, self.ordered = self.both = CollatedDict("CASEFOLD"), SortedCollatedDict("CASEFOLD")

    def in_order(self, wanted=lambda folded: True, reverse=False):
        return [self.model[folded] for folded in sorted(self.model, reverse=reverse) if wanted(folded)]

    @rule(key=keys, value=st.integers(0, 9))
    def assign(self, key, value):
        self.model[key.casefold()] = (self.model.get(key.casefold(), (key,))[0], value)
        self.hashed[key] = self.ordered[key] = value

    @rule(key=keys)
    def look_up(self, key):
        for mapping in self.both:
            assert mapping.get(key) == self.model.get(key.casefold(), (None, None))[1]
            assert (key in mapping) == (key.casefold() in self.model)

    @rule(key=keys)
    def pop(self, key):
        expected = self.model.pop(key.casefold(), (None, None))[1]
        assert [mapping.pop(key, None) for mapping in self.both] == [expected] * 2

    @rule(low=st.none() | keys, high=st.none() | keys, closed=st.booleans(), reverse=st.booleans())
    def range(self, low, high, closed, reverse):
        def wanted(folded):
            return ((low is None or folded > low.casefold() or not closed and folded == low.casefold())
                    and (high is None or folded < high.casefold() or closed and folded == high.casefold()))

        found = self.ordered.range(low, high, include_low=not closed, include_high=closed, reverse=reverse)
        assert list(found) == self.in_order(wanted, reverse)

    @rule()
    def prefix(self):
        assert list(self.ordered.with_prefix("A")) == self.in_order(lambda folded: folded.startswith("a"))

    @invariant()
    def hold_the_models_items(self):
        assert list(self.hashed.items()) == list(self.model.values())
        assert list(self.ordered.items()) == self.in_order()
        assert list(reversed(self.ordered)) == list(self.ordered)[::-1]
        assert self.hashed == self.ordered


TestBothMappings = BothMappings.TestCase
each_kind = pytest.mark.parametrize("kind", [CollatedDict, SortedCollatedDict])


@each_kind
def test_a_mapping_behaves_as_a_dict_at_its_edges(kind):
    mapping = kind("NOCASE", {"Ä": 1, "Ö": 2})
    assert mapping == {"ä": 1, "ö": 2} and mapping != {"ä": 1, "Ä": 1} and mapping != {"ä": 1, 2: 2}
    assert pickle.loads(pickle.dumps(mapping)) == mapping == mapping.copy()
    assert 1 not in mapping and mapping.setdefault("ä", 5) == 1 and mapping.popitem() == ("Ö", 2)
    with pytest.raises(TypeError):
        mapping[b"a"] = 1
    with pytest.raises(KeyError):
        del mapping["ö"]
    with pytest.raises(RuntimeError):
        for key in mapping:
            mapping[key + "x"] = 0
    mapping.clear()
    with pytest.raises(KeyError):
        mapping.popitem()
    mapping["self"] = mapping
    assert repr(mapping) == f"{kind.__name__}(Collation('NOCASE'), {{'self': ...}})"


@each_kind
def test_threads_lose_no_key(kind):
    mapping = kind("NOCASE")
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        winners = list(pool.map(lambda at: [mapping.setdefault(f"ä{number}", at) for number in range(2000)], range(4)))
    assert len(list(mapping)) == 2000 and winners == [winners[0]] * 4
