"""Mappings whose keys are equal, and ordered, as a collation says."""

from __future__ import annotations

import reprlib
import threading
from typing import Any, ClassVar, ItemsView, Iterable, Iterator, Mapping, MutableMapping, TypeVar, ValuesView

from . import _native
from ._collation import Collation
from ._interop import Handle, require_str

_Value = TypeVar("_Value")
_Self = TypeVar("_Self", bound="CollatedDict[Any]")
_IDS_PER_READ = 128


def _encode(key: str) -> bytes:
    """The bytes that Collation.compare sees."""
    return str.encode(require_str(key, "a key"), "utf-8", "surrogatepass")


def _direction(reverse: bool) -> int:
    return int(_native.COLLATO_DESCENDING if reverse else _native.COLLATO_ASCENDING)


class _Items(ItemsView[str, _Value]):
    """Unlike the inherited views, these two don't look each key up again."""

    _mapping: CollatedDict[_Value]

    def __iter__(self) -> Iterator[tuple[str, _Value]]:
        return self._mapping._in_order(reverse=False)

    def __reversed__(self) -> Iterator[tuple[str, _Value]]:
        return self._mapping._in_order(reverse=True)


class _Values(ValuesView[_Value]):
    _mapping: CollatedDict[_Value]

    def __iter__(self) -> Iterator[_Value]:
        return (value for _, value in self._mapping._in_order(reverse=False))

    def __reversed__(self) -> Iterator[_Value]:
        return (value for _, value in self._mapping._in_order(reverse=True))


class CollatedDict(MutableMapping[str, _Value]):
    """A dict with str keys that are the same if the collation says so, over a native hash table.

    It keeps the order of insertion and each key's first spelling. Threads may share it as they may a dict."""

    _STRUCTURE: ClassVar[int] = _native.COLLATO_STRUCTURE_HASH

    def __init__(self, collation: Collation | str,
                 items: Mapping[str, _Value] | Iterable[tuple[str, _Value]] = (), /) -> None:
        self._collation = collation if isinstance(collation, Collation) else Collation(collation)
        self._index = _native.collato_index_create(self._collation._handle, self._STRUCTURE,
                                                   _native.COLLATO_INDEX_UNIQUE)
        # The index gives a key's id, and no id is used twice.
        self._entries: dict[int, tuple[str, _Value]] = {}
        self._last_id = 0
        self._changes = 0
        self._lock = threading.RLock()
        self.update(items)

    @property
    def collation(self) -> Collation:
        """The collation of the keys."""
        return self._collation

    def _entry(self, key: object) -> tuple[str, _Value] | None:
        if not isinstance(key, str):
            return None
        return self._entries.get(_native.collato_index_find(self._index, _encode(key))[0])

    def __getitem__(self, key: str) -> _Value:
        entry = self._entry(key)
        if entry is None:
            raise KeyError(key)
        return entry[1]

    def __contains__(self, key: object) -> bool:
        return self._entry(key) is not None

    def __setitem__(self, key: str, value: _Value) -> None:
        with self._lock:
            self._last_id = new = self._last_id + 1
            existing, found = _native.collato_index_try_insert(self._index, _encode(key), new)
            if found:
                self._entries[existing] = (self._entries[existing][0], value)
            else:
                self._changes += 1
                self._entries[new] = (key, value)

    def __delitem__(self, key: str) -> None:
        with self._lock:
            if key not in self:
                raise KeyError(key)
            self._changes += 1
            del self._entries[_native.collato_index_delete(self._index, _encode(key))[0]]

    def __len__(self) -> int:
        return len(self._entries)

    def _in_order(self, reverse: bool) -> Iterator[tuple[str, _Value]]:
        if reverse:
            return reversed(self._entries.values())
        return iter(self._entries.values())

    def __iter__(self) -> Iterator[str]:
        return (key for key, _ in self._in_order(reverse=False))

    def __reversed__(self) -> Iterator[str]:
        return (key for key, _ in self._in_order(reverse=True))

    def items(self) -> ItemsView[str, _Value]:
        """A view of the items."""
        return _Items(self)

    def values(self) -> ValuesView[_Value]:
        """A view of the values."""
        return _Values(self)

    def setdefault(self, key: str, default: Any = None) -> Any:
        """The key's value, which becomes `default` if there is none."""
        with self._lock:
            return super().setdefault(key, default)

    def pop(self, key: str, *default: Any) -> Any:
        """Removes a key and gives its value, or else the default."""
        with self._lock:
            return super().pop(key, *default)

    def popitem(self) -> tuple[str, _Value]:
        """Removes and gives the last item."""
        with self._lock:
            for key in reversed(self):
                return key, self.pop(key)
        raise KeyError("popitem(): the mapping is empty")

    def clear(self) -> None:
        """Removes every item."""
        with self._lock:
            self._changes += 1
            _native.collato_index_clear(self._index)
            self._entries.clear()

    def copy(self: _Self) -> _Self:
        """A shallow copy."""
        return type(self)(self._collation, list(self._entries.values()))

    def __eq__(self, other: object) -> bool:
        """Equal if the other's keys, under this collation, are these one for one with equal values."""
        if not isinstance(other, Mapping):
            return NotImplemented
        if len(other) != len(self):
            return False
        pairs = [(self._entry(key), value) for key, value in other.items()]
        return len({entry[0] for entry, value in pairs if entry and entry[1:] == (value,)}) == len(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._collation,), None, None, iter(list(self._entries.values()))

    @reprlib.recursive_repr()
    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._collation!r}, {dict(self.items())!r})"


class SortedCollatedDict(CollatedDict[_Value]):
    """A CollatedDict in the collation's order, over a native B+tree, with ranges."""

    _STRUCTURE = _native.COLLATO_STRUCTURE_TREE

    def _in_order(self, reverse: bool) -> Iterator[tuple[str, _Value]]:
        return self.range(reverse=reverse)

    def range(self, low: str | None = None, high: str | None = None, *, include_low: bool = True,
              include_high: bool = False, reverse: bool = False) -> Iterator[tuple[str, _Value]]:
        """The items from `low` up to `high`. None leaves that end open."""
        def bound(key: str | None, included: bool) -> tuple[bytes, int]:
            if key is None:
                return b"", _native.COLLATO_BOUND_NONE
            return _encode(key), _native.COLLATO_BOUND_INCLUSIVE if included else _native.COLLATO_BOUND_EXCLUSIVE

        with self._lock:
            cursor = _native.collato_index_range(self._index, *bound(low, include_low), *bound(high, include_high),
                                                 _direction(reverse))
            return self._read(cursor, self._changes)

    def with_prefix(self, prefix: str, *, reverse: bool = False) -> Iterator[tuple[str, _Value]]:
        """The items whose keys are LIKE the prefix, all of it plain text, followed by %."""
        with self._lock:
            cursor = _native.collato_index_prefix(self._index, _encode(prefix), _direction(reverse))
            return self._read(cursor, self._changes)

    def _read(self, cursor: Handle, changes: int) -> Iterator[tuple[str, _Value]]:
        waiting: list[int] = []
        while True:
            with self._lock:
                if self._changes != changes:
                    raise RuntimeError("the mapping's keys changed during iteration")
                if not waiting:
                    ids, count = _native.collato_index_cursor_read(cursor, _IDS_PER_READ)
                    waiting = ids[:count][::-1]
                if not waiting:
                    return
                entry = self._entries[waiting.pop()]
            yield entry
