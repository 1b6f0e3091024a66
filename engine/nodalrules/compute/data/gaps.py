"""Finds where instants wait much longer than is usual for their own day."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import Clock

if TYPE_CHECKING:
    from nodalrules.clock import Instants

# One missed run doubles a wait. A late one lengthens it by far less.
_TIMES_THE_USUAL = 1.75
# Among runs that are seconds apart, an ordinary wait is no gap.
_SHARE_OF_THE_LONGEST = 0.25


def gaps_in(times: Instants, longest: int | None, clock: Clock) -> Instants:
    """The start and end of each gap among sorted, distinct times, as two rows.

    The usual wait is the median of the day, so that a batch of days finds what the whole would.
    """
    waits = np.diff(times)
    long_waits = np.flatnonzero(waits > _SHARE_OF_THE_LONGEST * (longest or 0))
    days, day_of_wait = np.unique(clock.floor(times[long_waits], "1d"), return_inverse=True)
    firsts, stops = times.searchsorted(days), times.searchsorted(clock.end(days, "1d"))
    usual = [_lower_median(waits[first:stop]) for first, stop in zip(firsts, stops, strict=True)]
    limits = _TIMES_THE_USUAL * np.array(usual)[day_of_wait]
    gaps = long_waits[waits[long_waits] > np.minimum(limits, longest or np.inf)]
    return np.stack([times[gaps], times[gaps + 1]])


def _lower_median(waits: Instants) -> int:
    return int(np.sort(waits)[(len(waits) - 1) // 2])
