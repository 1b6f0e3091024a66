"""Finds where instants wait much longer than is usual for their own day."""

from __future__ import annotations

from itertools import pairwise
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
    least = _SHARE_OF_THE_LONGEST * (longest or 0)
    is_gap = waits > least
    if is_gap.any():
        days = clock.floor(times[:-1], "1d")
        starts = np.flatnonzero(np.diff(days, prepend=days[0] - 1))
        for first, stop in pairwise([*starts.tolist(), len(waits)]):
            if is_gap[first:stop].any():
                usual = np.sort(waits[first:stop])[(stop - first - 1) // 2]
                is_gap[first:stop] &= waits[first:stop] > _TIMES_THE_USUAL * usual
        if longest is not None:
            is_gap |= waits > longest
    return np.stack([times[:-1][is_gap], times[1:][is_gap]])
