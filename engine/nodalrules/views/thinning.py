"""Fewer points to draw, with every peak and trough still among them."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from nodalrules.formula.runtime import Floats

# About one slice for each pixel across a chart.
SLICES = 900


def thinned(x: Floats, y: Floats, slices: int = SLICES) -> NDArray[np.intp]:
    """The positions of the first, last, lowest and highest point in each equal slice of `x`.

    `x` never falls, and `y` has no missing value.
    """
    if len(x) <= 4 * slices:
        return np.arange(len(x))
    starts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], slices, endpoint=False)))
    kept = []
    for start, stop in zip(starts, [*starts[1:], len(x)], strict=True):
        part = y[start:stop]
        kept += [start, start + part.argmin(), start + part.argmax(), stop - 1]
    return np.unique(kept)


def steps(starts: Floats, ends: Floats, y: Floats, slices: int = SLICES) -> tuple[Floats, Floats]:
    """A line on which each value holds until its end. NaN breaks it where there is no value."""
    known = np.isfinite(y)
    starts, ends, y = starts[known], ends[known], y[known]
    kept = thinned(starts, y, slices)
    # Once thinned, a gap narrower than a slice could not be seen.
    unseen = (starts[-1] - starts[0]) / slices if len(kept) < len(y) else 0
    starts, ends, y = starts[kept], ends[kept], y[kept]
    following = np.append(starts[1:], np.inf)
    broken = following - ends > unseen
    blank = np.full(len(y), np.nan)
    used = np.column_stack([np.ones((len(y), 2), dtype=bool), broken])
    xs = np.column_stack([starts, np.where(broken, ends, following), blank])
    return xs[used], np.column_stack([y, y, blank])[used]


def duration_curve(y: Floats, hours: Floats, slices: int = SLICES) -> tuple[Floats, Floats]:
    """The values from highest to lowest, against the hours at or above each.

    Points are kept at even steps of the logarithm too, because the few top hours matter most.
    """
    known = np.isfinite(y)
    order = np.argsort(-y[known])
    y, total = y[known][order], np.cumsum(hours[known][order])
    if len(y) <= 4 * slices:
        return total, y
    places = np.concatenate([np.geomspace(1, len(y), slices), np.linspace(1, len(y), slices)])
    from_top = places.round().astype(np.intp) - 1
    kept = np.unique(np.concatenate([from_top, len(y) - 1 - from_top[:slices]]))
    return total[kept], y[kept]
