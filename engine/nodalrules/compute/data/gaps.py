"""Finds where instants wait much longer than is usual for their own day."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import Clock
from nodalrules.compute.data.columns import Index

if TYPE_CHECKING:
    from nodalrules.clock import Instants

# One missed run doubles a wait. A late one lengthens it by far less.
_TIMES_THE_USUAL = 1.75
# Among runs that are seconds apart, an ordinary wait is no gap.
_SHARE_OF_THE_LONGEST = 0.25
_PIECE = 65_536


def gaps_in(times: Instants, longest: int | None, clock: Clock) -> Instants:
    """The start and end of each gap among sorted, distinct times, as two rows.

    The usual wait is the median of the day, so that a batch of days finds what the whole would.
    """
    least = int(_SHARE_OF_THE_LONGEST * (longest or 0))
    long_waits = _followed_by_more_than(least, times)
    days, day_of_wait = np.unique(clock.floor(times[long_waits], "1d"), return_inverse=True)
    firsts, stops = times.searchsorted(days), times.searchsorted(clock.end(days, "1d"))
    usual = [
        _usual_wait(times[first : stop + 1]) for first, stop in zip(firsts, stops, strict=True)
    ]
    limits = np.minimum(_TIMES_THE_USUAL * np.array(usual)[day_of_wait], longest or np.inf)
    gaps = long_waits[times[long_waits + 1] - times[long_waits] > limits]
    return np.stack([times[gaps], times[gaps + 1]])


def _followed_by_more_than(wait: int, times: Instants) -> Index:
    """A piece at a time, so that years of runs need no second array of their length."""
    found = [
        start + np.flatnonzero(np.diff(times[start : start + _PIECE + 1]) > wait)
        for start in range(0, max(len(times), 1), _PIECE)
    ]
    return np.concatenate(found)


def _usual_wait(times: Instants) -> int:
    waits = np.sort(np.diff(times))
    return int(waits[(len(waits) - 1) // 2])
