"""Instants are microseconds since 1970 in UTC. A clock relates them to one zone's wall time."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from nodalrules.problems import Place, error

if TYPE_CHECKING:
    import numpy as np
    import polars as pl
    from numpy.typing import NDArray

    Instants = NDArray[np.int64]

MINUTE = 60_000_000
HOUR = 60 * MINUTE
DAY = 24 * HOUR
MIN_INSTANT, MAX_INSTANT = -(2**62), 2**62
_WEEK = 7 * DAY
_BLOCK = 52 * _WEEK
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_CALENDAR_UNITS = {"1d": "D", "1mo": "M", "1y": "Y"}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d($|[Tt ])")


def microseconds(span: str) -> int:
    """The length of a span such as `15min` or `1h`."""
    return int(span[:-3]) * MINUTE if span.endswith("min") else int(span[:-1]) * HOUR


def nests(inner: str, outer: str) -> bool:
    """Whether each `inner` period lies inside one `outer` period."""
    order = list(_CALENDAR_UNITS)
    if outer in order:
        return inner not in order or order.index(inner) <= order.index(outer)
    return inner not in order and microseconds(outer) % microseconds(inner) == 0


def parse_moment(moment: str | date, place: Place | None = None) -> datetime:
    """An ISO date or time. It is naive, and so local, unless it has an offset."""
    text = str(moment).strip()
    try:
        if not _ISO_DATE.match(text):
            raise ValueError("it is not written year-month-day")
        parsed = datetime.fromisoformat(text)
        if not 1900 <= parsed.year <= 2200:
            raise ValueError("the year is outside 1900 to 2200")
    except ValueError as fault:
        cause = "" if "isoformat" in str(fault) else f": {fault}"
        fix = "Write it as 2024-06-01, 2024-06-01 14:30 or 2024-06-01T14:30-05:00."
        raise error("bad-date", f"{text!r} is not a date{cause}.", place, fix) from None
    return parsed


@dataclass(frozen=True)
class Clock:
    """Converts between instants and a market's local times and periods."""

    zone: str

    def instant(self, moment: str | date, place: Place | None = None) -> int:
        """Refuses a wall time that a clock change skips or repeats, unless it has an offset.

        A date alone is the first instant of its day, even where the clocks change at midnight.
        """
        when = parse_moment(moment, place)
        if when.tzinfo is None:
            when = when.replace(tzinfo=ZoneInfo(self.zone))
            first, second = when.utcoffset(), when.replace(fold=1).utcoffset()
            has_time = len(str(moment).strip()) > len("2024-06-01")
            if has_time and first is not None and second is not None and first != second:
                if first < second:
                    message = f"{moment} never existed in {self.zone}: the clocks went forward."
                    raise error("bad-date", message, place, "Give a time that did.")
                fix = f"Write {when.isoformat()} or {when.replace(fold=1).isoformat()}."
                raise error("bad-date", f"{moment} came twice in {self.zone}.", place, fix)
        return (when - _EPOCH) // timedelta(microseconds=1)

    def moment(self, instant: int) -> datetime:
        return (_EPOCH + timedelta(microseconds=int(instant))).astimezone(ZoneInfo(self.zone))

    def text(self, instant: int) -> str:
        """For a sentence: the date alone at midnight, the offset only in a repeated hour."""
        when = self.moment(instant)
        if when.utcoffset() != when.replace(fold=1 - when.fold).utcoffset():
            return when.isoformat(" ", "seconds")
        return f"{when:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")

    def days(self, first: int, last: int) -> str:
        start, end = self.moment(first).date(), self.moment(last).date()
        return f"{start}" if start == end else f"{start} to {end}"

    def series(self, name: str, instants: Instants) -> pl.Series:
        import polars as pl

        return pl.Series(name, instants).cast(pl.Datetime("us", self.zone))

    def offsets(self, instants: Instants) -> Instants:
        """How far the wall time is ahead of UTC at each instant."""
        import numpy as np

        if not len(instants):
            return instants
        first, last = int(instants.min()) // _BLOCK, int(instants.max()) // _BLOCK
        changes = [each for block in range(first, last + 1) for each in _changes(self, block)]
        starts, offsets = np.array(changes, dtype=np.int64).T
        if (instants[1:] >= instants[:-1]).all():
            return np.repeat(
                offsets, np.diff(np.searchsorted(instants, starts), append=len(instants))
            )
        return np.asarray(offsets[np.searchsorted(starts, instants, "right") - 1])

    def wall(self, instants: Instants) -> NDArray[np.datetime64]:
        """The local readings of instants."""
        return (instants + self.offsets(instants)).view("datetime64[us]")

    def floor(self, instants: Instants, period: str) -> Instants:
        """The start of the period that holds each instant."""
        if period in _CALENDAR_UNITS:
            return self._calendar_start(instants, period, 0)
        past: Instants = (instants + self.offsets(instants)) % microseconds(period)
        return instants - past

    def end(self, starts: Instants, period: str) -> Instants:
        if period in _CALENDAR_UNITS:
            return self._calendar_start(starts, period, 1)
        return starts + microseconds(period)

    def _calendar_start(self, instants: Instants, period: str, later: int) -> Instants:
        import numpy as np

        periods = self.wall(instants).astype(f"datetime64[{_CALENDAR_UNITS[period]}]")
        distinct, positions = np.unique(periods, return_inverse=True)
        zone = ZoneInfo(self.zone)
        midnights = (distinct + later).astype("datetime64[us]").tolist()
        starts = [round(midnight.replace(tzinfo=zone).timestamp()) for midnight in midnights]
        return np.array(starts, dtype=np.int64)[positions] * 1_000_000


@cache
def _changes(clock: Clock, block: int) -> list[tuple[int, int]]:
    """The offset at the start of some weeks, then each instant in them at which it changes."""

    def offset(instant: int) -> int:
        return (clock.moment(instant).utcoffset() or timedelta()) // timedelta(microseconds=1)

    found = [(block * _BLOCK, offset(block * _BLOCK))]
    for start in range(block * _BLOCK, (block + 1) * _BLOCK, _WEEK):
        if offset(start + _WEEK) != found[-1][1]:
            seconds = range(start, start + _WEEK + 1, 1_000_000)
            change = seconds[bisect_left(seconds, True, key=lambda at: offset(at) != found[-1][1])]
            found.append((change, offset(change)))
    return found
