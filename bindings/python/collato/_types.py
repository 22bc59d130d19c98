"""PEP 249's constructors, and sqlite3's adapters and converters."""

from __future__ import annotations

import datetime
import functools
import re
from typing import Any, Callable, TypeVar

from . import _native

PARSE_DECLTYPES = 1
PARSE_COLNAMES = 2

Date = datetime.date
Time = datetime.time
Timestamp = datetime.datetime
Binary = memoryview

# PEP 249's type objects. A column of SQLite has no one type, so no description holds any of them.
STRING, BINARY, NUMBER, DATETIME, ROWID = "STRING", "BINARY", "NUMBER", "DATETIME", "ROWID"

_Type = TypeVar("_Type")
_adapters: dict[type, Callable[[Any], object]] = {}
_converters: dict[str, Callable[[bytes], object]] = {}


def DateFromTicks(ticks: float) -> datetime.date:
    """The local date at a Unix time."""
    return Date.fromtimestamp(ticks)


def TimeFromTicks(ticks: float) -> datetime.time:
    """The local time of day at a Unix time, in whole seconds."""
    return TimestampFromTicks(ticks).time()


def TimestampFromTicks(ticks: float) -> datetime.datetime:
    """The local date and time at a Unix time, in whole seconds."""
    return Timestamp.fromtimestamp(ticks // 1)


class PrepareProtocol:
    """What an object's `__conform__` is asked for when the object is a parameter."""


def register_adapter(type: type[_Type], adapter: Callable[[_Type], object], /) -> None:
    """Says how a parameter of exactly this type becomes None, int, float, str or bytes."""
    _adapters[type] = adapter
    _native.set_adapter(_adapt, not _adapters.keys().isdisjoint((int, float, str, bytes, bool, None.__class__)))


def register_converter(typename: str, converter: Callable[[bytes], object], /) -> None:
    """Says how to read the bytes of a column of this type, on a connection with `detect_types`."""
    _converters[typename.upper()] = converter


def _adapt(value: Any) -> object:
    adapter = _adapters.get(type(value))
    if adapter is not None:
        return adapter(value)
    conformed = value.__conform__(PrepareProtocol) if hasattr(value, "__conform__") else None
    return value if conformed is None else conformed


def _real_as_text(number: float) -> str:
    """As SQLite writes it: 15 digits, and always a decimal point."""
    digits, mark, exponent = f"{number:.15g}".partition("e")
    return digits.title() if "inf" in digits else f"{digits}{'' if '.' in digits else '.0'}{mark}{exponent}"


def _convert(converter: Callable[[bytes], object], value: bytes | float | None) -> object:
    if isinstance(value, (int, float)):
        value = (_real_as_text(value) if isinstance(value, float) else str(value)).encode()
    return converter(value) if value else None


def detect_type(detect_types: int, name: str, declared: str | None) -> tuple[str, Callable[[Any], object] | None]:
    """A column's name without its "[type]", and its converter."""
    candidates = []
    if detect_types & PARSE_COLNAMES and "[" in name:
        candidates += re.findall(r"\[([^][]*)\]", name)[:1]
        name = name.partition("[")[0].removesuffix(" ")
    if detect_types & PARSE_DECLTYPES and declared:
        candidates.append(re.split("[ (]", declared)[0])
    found = [_converters[each.upper()] for each in candidates if each.upper() in _converters]
    return name, functools.partial(_convert, found[0]) if found else None


register_adapter(datetime.date, datetime.date.isoformat)
register_adapter(datetime.datetime, lambda moment: moment.isoformat(" "))
register_converter("date", lambda text: datetime.date.fromisoformat(text.decode()))
register_converter("timestamp", lambda text: datetime.datetime.fromisoformat(text.decode()).replace(tzinfo=None))
