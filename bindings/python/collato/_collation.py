"""Collations: the database's comparison, for Python's own strings."""

from __future__ import annotations

import functools
import threading
from typing import Any, Callable, Iterable, TypeVar, overload

from . import _native
from ._interop import Handle, require_str, text_of

_Item = TypeVar("_Item")
_Text = TypeVar("_Text", bound=str)
_LONG_SORT = 200_000  # About a twentieth of a second.


class Collation(_native.Comparer):
    """A rule for comparing text, by any spelling of its name: "NOCASE", "de-DE", "tr_TR_NOCASE".

    With `locale` or `rules` it is one of your own, as CREATE COLLATION makes. It never changes, threads may share it,
    and it can be pickled. Two are equal if they have the same name and rules."""

    __slots__ = ("_handle", "_definition", "_matcher", "__weakref__")
    _handle: Handle
    _definition: dict[str, str]
    _matcher: threading.local

    def __new__(cls, name: str, *, locale: str | None = None, rules: str | None = None) -> Collation:
        require_str(name, "a collation's name")
        definition = {word: require_str(value, word) for word, value in (("locale", locale), ("rules", rules))
                      if value is not None}
        handle = (_native.collato_collation_open_custom(name, locale or "", rules or "") if definition
                  else _native.collato_collation_open(name))
        self = super().__new__(cls, handle)
        self._handle, self._definition, self._matcher = handle, definition, threading.local()
        return self

    @property
    def name(self) -> str:
        """The one spelling of its name that Collato prints."""
        return str(_native.collato_collation_name(self._handle))

    @property
    def stored_name(self) -> str:
        """Its name in a file. Keys and hashes that you store stay valid for as long as this is the same."""
        return str(_native.collato_collation_stored_name(self._handle))

    def equals(self, a: str, b: str, /) -> bool:
        """Whether the two are the same under this collation."""
        return self.compare(a, b) == 0

    @overload
    def sorted(self, items: Iterable[_Text], /, *, key: None = None, reverse: bool = False) -> list[_Text]:
        ...

    @overload
    def sorted(self, items: Iterable[_Item], /, *, key: Callable[[_Item], str], reverse: bool = False) -> list[_Item]:
        ...

    def sorted(self, items: Iterable[Any], /, *, key: Callable[[Any], str] | None = None,
               reverse: bool = False) -> list[Any]:
        """The stable sort of the built-in `sorted`, in one native call. `key` gives each item's text."""
        result = list(items)
        texts = result if key is None else [key(item) for item in result]
        if len(texts) < _LONG_SORT:
            self._sort(result, texts, reverse)
        else:
            _run_interruptibly(lambda: self._sort(result, texts, reverse))
        return result

    def startswith(self, text: str, prefix: str, /) -> bool:
        """Whether the text starts with the prefix."""
        return self._test(_native.COLLATO_MATCH_STARTS_WITH, text, prefix)

    def endswith(self, text: str, suffix: str, /) -> bool:
        """Whether the text ends with the suffix."""
        return self._test(_native.COLLATO_MATCH_ENDS_WITH, text, suffix)

    def contains(self, text: str, part: str, /) -> bool:
        """Whether the part is anywhere in the text."""
        return self._test(_native.COLLATO_MATCH_CONTAINS, text, part)

    def find(self, text: str, part: str, /) -> int:
        """Where the part first is in the text, or -1. CASEFOLD counts in the folded text."""
        matcher = self._matcher_for(_native.COLLATO_MATCH_CONTAINS, part, "")
        return int(_native.collato_matcher_position(matcher, require_str(text, "the text"),
                                                    _native.COLLATO_UNIT_CODE_POINT))

    def like(self, text: str, pattern: str, /, escape: str = "") -> bool:
        """SQL's `text LIKE pattern ESCAPE escape`."""
        return self._test(_native.COLLATO_MATCH_LIKE, text, pattern, escape)

    def ilike(self, text: str, pattern: str, /, escape: str = "") -> bool:
        """SQL's ILIKE: LIKE under the form of this collation that ignores case."""
        return self._test(_native.COLLATO_MATCH_ILIKE, text, pattern, escape)

    def lower(self, text: str, /) -> str:
        """SQL's `lower`, which maps each code point to one, in the Turkish way under a Turkish collation."""
        return self._change_case(_native.COLLATO_CASE_LOWER, text)

    def upper(self, text: str, /) -> str:
        """SQL's `upper`."""
        return self._change_case(_native.COLLATO_CASE_UPPER, text)

    def _change_case(self, case: int, text: str) -> str:
        room = 4 * len(require_str(text, "the text"))
        size, changed = _native.collato_change_case(self._handle, case, text, room)
        return str(changed[:size], "utf-8")

    def _test(self, match: int, text: str, pattern: str, escape: str = "") -> bool:
        matcher = self._matcher_for(match, pattern, escape)
        return bool(_native.collato_matcher_test(matcher, require_str(text, "the text")))

    def _matcher_for(self, match: int, pattern: str, escape: str) -> Handle:
        """Each thread keeps its last matcher, since a loop usually tries one pattern on many texts."""
        wanted = (match, require_str(pattern, "the pattern"), require_str(escape, "the escape"))
        last = getattr(self._matcher, "last", None)
        if last is None or last[0] != wanted:
            last = self._matcher.last = (wanted, _native.collato_matcher_open(self._handle, *wanted))
        return last[1]

    def __reduce__(self) -> tuple[Callable[[str], Collation], tuple[str]]:
        return functools.partial(type(self), **self._definition), (self.name,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Collation):
            return NotImplemented
        return self.stored_name == other.stored_name

    def __hash__(self) -> int:
        return hash(self.stored_name)

    def __repr__(self) -> str:
        definition = "".join(f", {word}={value!r}" for word, value in self._definition.items())
        return f"{type(self).__name__}({self.name!r}{definition})"


def _run_interruptibly(work: Callable[[], None]) -> None:
    """The native sort can't be stopped, so it gets a thread that Ctrl-C can leave to finish unheeded."""
    raised: list[Exception] = []

    def run() -> None:
        try:
            work()
        except Exception as error:
            raised.append(error)

    worker = threading.Thread(target=run, name="collato sort", daemon=True)
    try:
        worker.start()
    except RuntimeError:  # The interpreter is exiting, or may have no more threads.
        work()
    else:
        worker.join()
    if raised:
        raise raised.pop()


def collation_names() -> list[str]:
    """The names of the built-in collations and of this machine's locales, without modifiers."""
    return text_of(_native.collato_collation_list()).splitlines()
