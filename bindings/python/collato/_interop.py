"""Small things that every user of the private module needs: its lists, its enums and its strings."""

from __future__ import annotations

import itertools
from typing import Any, Callable, Iterator

from . import _native

Handle = Any
Struct = dict[str, Any]


def each(item_at: Callable[..., Any], *owner: object) -> Iterator[Any]:
    """The items of a native list, whose accessor gives None past the end."""
    return itertools.takewhile(lambda item: item is not None, (item_at(*owner, at) for at in itertools.count()))


def require_str(value: object, what: str) -> str:
    """The private module takes bytes and None for text too, which the public one must not."""
    if not isinstance(value, str):
        raise TypeError(f"{what} must be str, not {type(value).__name__}")
    return value


def text_of(string: Handle) -> str:
    """The text of a collato_string."""
    return str(_native.collato_string_text(string))


class Words:
    """A native enum as words: COLLATO_ROLE_PRIMARY_KEY is "primary-key"."""

    def __init__(self, prefix: str) -> None:
        self._what = prefix.lower()
        start = f"COLLATO_{prefix}_"
        self._numbers: dict[str, int] = {name.removeprefix(start).lower().replace("_", "-"): number
                                         for name, number in vars(_native).items() if name.startswith(start)}
        self._words = {number: word for word, number in self._numbers.items()}

    def word(self, number: int) -> Any:
        return self._words[number]

    def number(self, word: str) -> int:
        number = self._numbers.get(require_str(word, self._what).lower())
        if number is None:
            raise ValueError(f"unknown {self._what} {word!r}; use one of {', '.join(self._numbers)}")
        return number
