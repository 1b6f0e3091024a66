"""Finds, among a file's headers, those that make each row's time."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from nodalrules.plugin import error
from nodalrules_plugins.reading import units
from nodalrules_plugins.reading.found import Found
from nodalrules_plugins.reading.layout import (
    DATES,
    END,
    FLAG,
    HOURS,
    INTERVALS,
    PERIOD_OF_DAY,
    PERIODS_IN_DAY,
    TIME,
    ZONE,
    Clock,
)

_FINEST_FIRST = (None, "15min", "1h", "1d", "1mo", "1y")
_DAYS_OR_MORE = ("1d", "1mo", "1y")
_SAYS_END = re.compile(
    r"(?:\b|_)(?i:end|ending|ends|stop|he)(?:\b|_)|[a-z]End|^End[A-Z]|(?i:ending)$"
)
_ZONE_WORD = re.compile(r"(?i)(?:\b|_)(utc|gmt)(?:\b|_)")


def time_named(times: Mapping[str, str | None], period: str | None) -> str:
    """The market's time column of this period; no name if it has none."""
    return next((name for name, each in times.items() if each == period), "")


def clock_of(found: Found) -> Clock | None:
    clock = _by_hours(found) if found.vocabulary.knows_hours else None
    clock = clock or _by_stamp(found, list(found.request.times))
    if clock is None:
        return None
    stating = [found.headers[at] for at in (clock.time, clock.hour, clock.stamp) if at is not None]
    zone = next(filter(None, map(_zone_in, stating)), None)
    return replace(clock, zone=zone, zones=found.position(ZONE))


def _zone_in(header: str) -> str | None:
    word = _ZONE_WORD.search(header)
    return units.split(header).zone or (word[1] if word else None)


def _rank(period: str | None) -> int:
    return _FINEST_FIRST.index(period) if period in _FINEST_FIRST else 1


def _by_stamp(found: Found, names: list[str]) -> Clock | None:
    """The finest of these time columns that the file has, or the one that the user gave."""
    times = found.request.times
    for name in sorted(names, key=lambda each: (each not in found.mapped, _rank(times[each]))):
        if (stamp := found.position(name)) is None:
            continue
        is_end = times[name] not in (None, *_DAYS_OR_MORE) and name in found.mapped
        is_end = is_end and _SAYS_END.search(found.headers[stamp]) is not None
        return Clock(name, stamp, found.position(FLAG), is_end=is_end)
    return None


def _by_hours(found: Found) -> Clock | None:
    times = found.request.times
    day = time_named(times, "1d")
    mapped = [name for name in times if name in found.mapped]
    stamped = [name for name in mapped or times if times[name] not in _DAYS_OR_MORE]
    clock = _by_stamp(found, stamped)
    if clock is None and mapped and day not in mapped:
        return None
    date = found.first(day, *DATES)
    if clock is None:
        return _by_end(found) if date is None else _by_date(found, date)
    if date is not None and clock.stamp == found.position(TIME):
        return replace(clock, stamp=date, time=clock.stamp)
    end = found.position(END) if times[clock.name] == "15min" else None
    return replace(clock, end=None if end == clock.stamp else end)


def _by_end(found: Found) -> Clock | None:
    """Stamps that end their interval or hour."""
    for period, name in (("15min", END), ("1h", HOURS[0])):
        if (stamp := found.position(name)) is not None:
            time = time_named(found.request.times, period)
            return Clock(time, stamp, found.position(FLAG), is_end=True)
    return None


def _by_date(found: Found, date: int) -> Clock:
    times, flag = found.request.times, found.position(FLAG)
    quarter = time_named(times, "15min")
    hour, interval = found.first(*HOURS), found.first(*INTERVALS)
    if (ordinal := found.position(PERIOD_OF_DAY)) is not None:
        return Clock(quarter, date, ordinal=ordinal, per_day=found.position(PERIODS_IN_DAY))
    if hour is not None:
        name = time_named(times, "1h") if interval is None else quarter
        return Clock(name, date, flag, hour, interval)
    if (end := found.position(END)) is not None:
        return Clock(quarter, date, flag, time=end, is_end=True)
    if interval is not None:
        message = f"There is a column {found.headers[interval]} but none for the hour ending."
        fix = (
            f"Add {HOURS[0]}, from 1 to 24. If it counts through the day, name it {PERIOD_OF_DAY}."
        )
        raise error("missing-column", message, found.place, fix, [HOURS[0]])
    if (time := found.position(TIME)) is not None:
        return Clock(time_named(times, None), date, flag, time=time)
    return Clock(time_named(times, "1d"), date)
