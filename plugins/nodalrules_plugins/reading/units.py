"""Units and time zones that a file states in its headers, or in a row beneath them."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from nodalrules.plugin import Place, Problem, ReadRequest, error, note

_PREFIXES = {"": 1e-6, "k": 1e-3, "kilo": 1e-3, "m": 1.0, "mega": 1.0, "g": 1e3, "giga": 1e3}
_PREFIXES |= {"t": 1e6, "tera": 1e6}
_POWER = re.compile(rf"({'|'.join(_PREFIXES)})(?:w|watts?)(h|hr|hours?|/h|/hr)?")
_MONEY = {"$": 1.0, "usd": 1.0, "us$": 1.0, "dollars": 1.0, "k$": 1e3, "$k": 1e3, "$000": 1e3}
_MONEY |= {"$m": 1e6, "m$": 1e6, "$mm": 1e6, "c": 0.01, "ct": 0.01, "¢": 0.01, "cents": 0.01}
_OTHERS = {
    **dict.fromkeys(("%", "pct", "percent"), ("1", 0.01)),
    **dict.fromkeys(("1", "pu", "ratio", "fraction"), ("1", 1.0)),
    **dict.fromkeys(("h", "hr", "hours"), ("h", 1.0)),
    **dict.fromkeys(("min", "minutes"), ("h", 1 / 60)),
    **dict.fromkeys(("s", "sec", "seconds"), ("h", 1 / 3600)),
    **dict.fromkeys(("eur", "€"), ("EUR", 1.0)),
    **dict.fromkeys(("gbp", "£"), ("GBP", 1.0)),
    **{each: (each.upper(), 1.0) for each in ("mmbtu", "mcf", "therm", "gj", "mva", "mvar", "hz")},
}
_AMERICAN = {"C": "Chicago", "E": "New_York", "M": "Denver", "P": "Los_Angeles"}
_REGIONS = {"CENTRAL": "C", "EASTERN": "E", "MOUNTAIN": "M", "PACIFIC": "P"}
_BRACKETED = re.compile(r"(.+?)\s*[(\[]\s*(?:in )?([^()\[\]]+?)\s*[)\]]")
_TRAILING = re.compile(r"(.+?)(?:[ _,]+in)?[ _,]+((?:[^ _]+[ _]per[ _])?[^ _]+)")
_CAMEL_ZONE = re.compile(r"(.+[a-z])(UTC|Utc|GMT)")


class Unit(NamedTuple):
    """What is measured, and how many of the usual unit one of these is."""

    kind: str
    size: float


class Header(NamedTuple):
    """A header apart from the unit or the zone that ends it."""

    name: str
    unit: str | None = None
    zone: str | None = None


class Zone(NamedTuple):
    """`only` is an abbreviation such as CST, which is certain only in its own season."""

    name: str | None
    only: str | None = None


def _simple(text: str) -> Unit | None:
    if power := _POWER.fullmatch(text):
        return Unit("MWh" if power[2] else "MW", _PREFIXES[power[1]])
    if text in _MONEY:
        return Unit("$", _MONEY[text])
    return Unit(*_OTHERS[text]) if text in _OTHERS else None


@lru_cache(maxsize=1024)
def unit_of(text: str) -> Unit | None:
    """None for text that is no known unit. A price for capacity is one for a MW for an hour.

    >>> unit_of("kW"), unit_of("c/kWh"), unit_of("$/MW per hour")
    (Unit(kind='MW', size=0.001), Unit(kind='$/MW', size=10.0), Unit(kind='$/MW', size=1.0))
    """
    plain = re.sub(r"[ _]per[ _]", "/", text.strip().strip("()[]").lower())
    top, _, bottom = re.sub(r"[\s*·.-]", "", plain).partition("/")
    above, below = _simple(top), _simple(bottom)
    if not bottom:
        return above
    if above is None or below is None:
        return None
    return Unit(f"{above.kind}/{below.kind.replace('MWh', 'MW')}", above.size / below.size)


def zone_of(text: str) -> Zone | None:
    """None for text that names no zone. The market's own has no name here.

    >>> zone_of("utc"), zone_of("CST")
    (Zone(name='UTC', only=None), Zone(name='America/Chicago', only='CST'))
    """
    text = text.strip().strip("()[]")
    word = re.sub(r"^US/|( PREVAILING)? TIME$", "", text.upper())
    if word in ("UTC", "GMT", "Z", "ZULU"):
        return Zone("UTC")
    if word in ("LOCAL", "PREVAILING"):
        return Zone(None)
    if offset := re.fullmatch(r"(?:UTC|GMT) ?([-+])(0?[0-9]|1[0-2])(?::?00)?", word):
        # The names of fixed offsets have their signs reversed.
        return Zone(f"Etc/GMT{-int(offset[1] + offset[2]):+}")
    if word in _REGIONS:
        return Zone(f"America/{_AMERICAN[_REGIONS[word]]}")
    if short := re.fullmatch(r"([CEMP])([SDP]?)T", word):
        return Zone(f"America/{_AMERICAN[short[1]]}", word if short[2] in ("S", "D") else None)
    return Zone(text) if re.fullmatch(r"(America|Europe|Asia|Etc)/[\w+-]+", text) else None


@lru_cache(maxsize=8192)
def split(header: str) -> Header:
    """A header's own name, and the unit or zone after it.

    >>> split("RTOLCAP (kW)"), split("stamp_utc").zone, split("RTOLCAP (old)").name
    (Header(name='RTOLCAP', unit='kW', zone=None), 'utc', 'RTOLCAP (old)')
    """
    bracketed = _BRACKETED.fullmatch(header)
    match = bracketed or _TRAILING.fullmatch(header) or _CAMEL_ZONE.fullmatch(header)
    if not match:
        return Header(header)
    name, ending = match.groups()
    # Without brackets, "HSL_1" and "Price_min" are names of their own.
    if zone_of(ending) and (bracketed or len(ending) > 2):
        return Header(name, zone=ending)
    unit = unit_of(ending)
    is_plain = unit is not None and unit.kind not in ("1", "h") and len(ending) > 1
    if unit and (bracketed or is_plain or ending.lower() in ("$", "%", "pct", "percent")):
        return Header(name, unit=ending)
    return Header(header)


def expected(request: ReadRequest, name: str, time: str | None) -> str | None:
    """The unit that the rules have for a column of rows with this time, if they agree on one."""
    by_time = request.units.get(name, {})
    if time in by_time:
        return by_time[time]
    return next(iter(by_time.values())) if len(set(by_time.values())) == 1 else None


def scale(written: str, wanted: str | None, name: str, header: str, place: Place) -> float:
    """What turns numbers in the unit written into the rules' unit. Another kind is refused."""
    given = unit_of(written)
    if wanted is None or wanted.casefold() == written.casefold():
        return given.size if given and wanted is None else 1.0
    target = unit_of(wanted)
    if given and target and given.kind == target.kind:
        return given.size / target.size
    if given == Unit("$", 1.0) and wanted.startswith("$/"):
        return 1.0
    message = f'The column "{header}" is in {written}, but the rules read {name} in {wanted}.'
    fix = f"Convert the numbers to {wanted}, or correct the unit if they already are."
    raise error("wrong-unit", message, place, fix, [name])


def converted(header: str, written: str, name: str, place: Place) -> Problem:
    message = f'The column "{header}" is converted from {written} to the unit of {name}.'
    return note("unit-converted", message, place, subject=[name])
