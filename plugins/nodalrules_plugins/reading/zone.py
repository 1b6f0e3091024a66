"""Clock time and UTC as microseconds since 1970, converted through a zone's clock changes."""

from __future__ import annotations

from bisect import bisect_left
from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

Micros = NDArray[np.int64]
SECOND = 1_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_WEEK = 7 * 86_400
_SPAN = 52 * _WEEK


def _offset(zone: str, second: int) -> int:
    offset = (EPOCH + timedelta(seconds=second)).astimezone(ZoneInfo(zone)).utcoffset()
    return (offset or timedelta()) // timedelta(microseconds=1)


@cache
def _changes_in(zone: str, span: int) -> list[int]:
    """The seconds at which the clock changes, in one stretch of 52 weeks."""
    changes = []
    for week in range(span * _SPAN, (span + 1) * _SPAN, _WEEK):
        before = _offset(zone, week)
        if before != _offset(zone, week + _WEEK):
            seconds = range(week, week + _WEEK + 1)
            changes.append(
                week + bisect_left(seconds, True, key=lambda s: _offset(zone, s) != before)
            )
    return changes


def _changes(zone: str, times: Micros) -> tuple[Micros, Micros]:
    """The changes around these times, and the offset before the first and after each."""
    first, last = ((int(end) // SECOND) // _SPAN for end in (times.min() - DAY, times.max() + DAY))
    changes = [each for span in range(first, last + 1) for each in _changes_in(zone, span)]
    offsets = [_offset(zone, second) for second in (first * _SPAN, *changes)]
    return np.array(changes, dtype=np.int64) * SECOND, np.array(offsets, dtype=np.int64)


def _stepped(times: Micros, steps: Micros, values: Micros) -> Micros:
    if (times[1:] >= times[:-1]).all():
        return np.repeat(
            values, np.diff(np.searchsorted(times, steps), prepend=0, append=len(times))
        )
    return values[np.searchsorted(steps, times, side="right")]


def to_utc(clock: Micros, zone: str) -> tuple[Micros, Micros]:
    """Each clock time under the offset before a change and the one after it.

    The first is the earlier in a repeated hour and the later in a skipped one; else they agree.
    """
    changes, offsets = _changes(zone, clock)
    before, after = offsets[:-1], offsets[1:]
    # Around each change, the second reading moves to the new offset, and then the first does.
    steps = (
        np.column_stack([np.minimum(before, after), np.maximum(before, after)]) + changes[:, None]
    )
    twice = np.repeat(offsets, 2)
    first, second = (_stepped(clock, steps.ravel(), each) for each in (twice[:-1], twice[1:]))
    return clock - first, clock - second


def to_clock(utc: Micros, zone: str) -> Micros:
    return utc + _stepped(utc, *_changes(zone, utc))


@cache
def abbreviations(zone: str) -> dict[str, int]:
    """The offsets that a stamp may give by name."""
    seasons = [datetime(2020, month, 1, tzinfo=ZoneInfo(zone)) for month in (1, 7)]
    own = {str(each.tzname()): _offset(zone, int(each.timestamp())) for each in seasons}
    return {"Z": 0, "UTC": 0, "GMT": 0, **own}
