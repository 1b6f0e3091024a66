"""How long each row lasts, and how that time falls into periods."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import Clock
from nodalrules.compute.data.rows import NEVER, Rows

if TYPE_CHECKING:
    from nodalrules.clock import Instants


def period_ends(rows: Rows, clock: Clock) -> Instants:
    """When the period of each of `rows.times` ends. A run has none, so it ends as it starts."""
    period = rows.grain.period
    return clock.end(rows.times, period) if period else rows.times


def ends_of(rows: Rows, clock: Clock) -> Instants:
    """When each of `rows.times` ends. The last run, or one before a gap, ends as it starts."""
    times, grain = rows.times, rows.grain
    if grain.period:
        return period_ends(rows, clock)
    ends = np.append(times[1:], times[-1:])
    return (
        ends
        if grain.longest_gap is None
        else np.where(ends - times > grain.longest_gap, times, ends)
    )


def pieces_of(rows: Rows, period: str, clock: Clock) -> list[tuple[Instants, Instants]]:
    """For each of `rows.times`: its first period and the microseconds in it, then its second..."""
    starts, ends = rows.times, ends_of(rows, clock)
    periods = clock.floor(starts, period)
    reaching = np.ones(len(starts), dtype=bool)
    pieces = []
    while reaching.any():
        following = clock.end(periods, period)
        lengths = np.minimum(ends, following) - np.maximum(starts, periods)
        pieces.append((np.where(reaching, periods, NEVER), np.where(reaching, lengths, 0)))
        reaching, periods = ends > following, following
    return pieces
