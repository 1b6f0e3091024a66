"""Where the runs that a computation reads begin and end."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.data.spans import period_ends

if TYPE_CHECKING:
    from nodalrules.clock import Instants


class Edges:
    """Tells the rows that lie beyond some file's runs from those that should have had a value.

    All the `grains` have runs from `first` to `last`. Every file ends somewhere, so what is empty
    beyond them has that one cause, and nothing else is said of it.
    """

    def __init__(self, dataset: Dataset, grains: Iterable[str]) -> None:
        market = dataset.demand.market
        self.clock, self.whole = market.clock, dataset.span(MIN_INSTANT, MAX_INSTANT)
        self.first, self.last = MIN_INSTANT, MAX_INSTANT
        self.starts_last = self.ends_first = ""
        # The finest come first, so that they are named where several files end together.
        for grain in sorted(map(market.grains.__getitem__, grains), key=lambda g: -len(g.keys)):
            if grain.period is None and (span := dataset.span_of(grain.name)):
                if span[0] > self.first:
                    self.first, self.starts_last = span[0], grain.data
                if span[1] < self.last:
                    self.last, self.ends_first = span[1], grain.data

    def early(self, rows: Rows) -> Mask:
        if rows.time is None:
            return np.zeros(rows.size, dtype=bool)
        return np.asarray(rows.spread(rows.times < self.first))

    def late(self, rows: Rows) -> Mask:
        if rows.time is None:
            return np.zeros(rows.size, dtype=bool)
        return np.asarray(rows.spread(period_ends(rows, self.clock) > self.last))

    def inside(self, rows: Rows) -> Mask:
        return ~(self.early(rows) | self.late(rows))

    def straddling(self, rows: Rows) -> Mask:
        """The periods in which the runs, or all the files, begin or end."""
        if rows.time is None or rows.grain.period is None:
            return np.zeros(rows.size, dtype=bool)
        starts, ends = rows.times, period_ends(rows, self.clock)
        instants = (self.first, self.last, *(self.whole or ()))
        holds = np.logical_or.reduce([(starts <= at) & (at < ends) for at in instants])
        return np.asarray(rows.spread(holds))

    def covered(self, rows: Rows) -> Instants:
        """The microseconds of each row's period that lie within the runs."""
        ends = period_ends(rows, self.clock)
        lengths = np.minimum(ends, self.last) - np.maximum(rows.times, self.first)
        return np.asarray(rows.spread(lengths))
