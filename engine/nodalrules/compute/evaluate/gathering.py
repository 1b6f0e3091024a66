"""How the rows of one grain bear on those of another, for the functions that gather them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl

from nodalrules.clock import DAY, Clock
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.edges import Edges
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.rows import Rows, located
from nodalrules.compute.data.spans import ends_of, period_ends, pieces_of
from nodalrules.compute.evaluate.gathering_notes import GatheringNotes
from nodalrules.formula.gathering import function_of
from nodalrules.formula.gathering.context import Groups, Instants, Overlap, Series
from nodalrules.formula.gathering.weighted import weighted_total
from nodalrules.formula.nodes import Gather
from nodalrules.formula.runtime import Floats
from nodalrules.memo import remembered
from nodalrules.spec.market import Grain


class Gathering:
    """The `RowMap` from the rows of a source grain to those of a target."""

    def __init__(
        self, source: Rows, target: Rows, dataset: Dataset, note_log: NoteLog, edges: Edges
    ) -> None:
        self.source, self.target, self.dataset = source, target, dataset
        self.clock: Clock = dataset.demand.market.clock
        self.notes = GatheringNotes(source, target, dataset, note_log, edges)

    @property
    def source_grain(self) -> Grain:
        return self.source.grain

    @property
    def size(self) -> int:
        return self.target.size

    def gather(self, gather: Gather, operands: Sequence[Floats]) -> Floats:
        function = function_of(gather)
        if self.source.size and self.target.size:
            self.notes.unlabelled_rows(operands)
            return function.compute(gather, self, *operands)
        is_none = gather.source in self.dataset.none
        if self.dataset.has_rows(gather.source):
            self.notes.no_data(np.ones(self.size, dtype=bool))
        return np.broadcast_to(function.over_none(gather) if is_none else np.nan, self.size)

    @remembered
    def groups(self) -> Groups:
        source, target = self.source, self.target
        if not source.coded.keys() >= set(target.grain.keys):
            # The plan names the label that the files lack. No total is 0 for want of it.
            return Groups(np.full(source.size, target.size), np.zeros(target.size, dtype=bool))
        times = source.times_in(target.grain, self.clock)
        targets = located(source, target, times)
        has_data = target.spread(np.isin(target.times, times))
        self.notes.no_data(~has_data)
        self.notes.partial_totals(times)
        if targets.min() < 0:
            targets = np.where(targets < 0, target.size, targets)
        if target.grain.keys:
            return Groups(targets, has_data)
        starts = np.flatnonzero(np.append(True, targets[1:] != targets[:-1]))
        return Groups(targets, has_data, starts)

    def overlaps(self, by_key: bool) -> list[Overlap]:
        self._note_coverage(by_key)
        return self._overlaps()

    @remembered
    def _note_coverage(self, by_key: bool) -> None:
        self.notes.partial_averages(self.covered(by_key) < self.lengths())

    @remembered
    def _pieces(self) -> list[tuple[Instants, Instants]]:
        return pieces_of(self.source, self.target.grain.period or "", self.clock)

    @remembered
    def _overlaps(self) -> list[Overlap]:
        overlaps = []
        for times, lengths in self._pieces():
            targets, spread = located(self.source, self.target, times), self.source.spread(lengths)
            rows = np.flatnonzero((targets >= 0) & (spread > 0))
            overlaps.append(Overlap(rows, targets[rows], spread[rows].astype(np.float64)))
        self.notes.gaps()
        return overlaps

    @remembered
    def lengths(self) -> Instants:
        return np.asarray(self.target.spread(ends_of(self.target, self.clock) - self.target.times))

    def covered(self, by_key: bool) -> Floats:
        return self._covered_by_key() if by_key else self._covered_by_any()

    @remembered
    def _covered_by_key(self) -> Floats:
        return weighted_total(self._overlaps(), None, self.size)

    @remembered
    def _covered_by_any(self) -> Floats:
        periods, covered = self.target.times, np.zeros(len(self.target.times))
        for times, lengths in self._pieces():
            ranks = np.minimum(np.searchsorted(periods, times), len(periods) - 1)
            covered += np.bincount(
                ranks, np.where(periods[ranks] == times, lengths, 0), len(periods)
            )
        return np.asarray(self.target.spread(covered))

    @remembered
    def series(self) -> Series:
        rows = self.source
        keys = [rows.coded[key].codes for key in rows.grain.keys]
        order = np.lexsort(keys[::-1]) if keys else np.arange(rows.size)
        opens = np.arange(rows.size) == 0
        for codes in (each[order] for each in keys):
            opens |= codes != np.roll(codes, 1)
        times, ends = (rows.spread(each)[order] for each in (rows.times, ends_of(rows, self.clock)))
        return Series(order, times, opens, ~opens & (np.roll(ends, 1) == times))

    def period_starts(self, grain: str | None) -> Instants:
        return np.asarray(self.source.spread(self._period_starts(grain)))

    def _period_starts(self, grain: str | None) -> Instants:
        if grain is None:
            return np.zeros_like(self.source.times)
        return self.source.times_in(self.dataset.demand.market.grains[grain], self.clock)

    def latest_rows(self, having: Mask, days: float | None) -> Index:
        source, target, keys = self.source, self.target, self.source.grain.keys
        if not set(keys) <= target.coded.keys():
            return np.full(target.size, -1)

        def frame(rows: Rows) -> pl.DataFrame:
            codes = {f"key {key}": rows.coded[key].under(source.coded[key].labels) for key in keys}
            return pl.DataFrame({"time": rows.time, **codes})

        known = frame(source).with_columns(row=np.arange(source.size)).filter(having)
        matched = frame(target).join_asof(
            known, on="time", by=[f"key {key}" for key in keys] or None, check_sortedness=False
        )
        found = matched["row"].fill_null(-1).to_numpy()
        if days is None:
            return found
        return np.where(target.time < self._expiries(days)[found], found, -1)

    def _expiries(self, days: float) -> Instants:
        source = self.source
        ends = period_ends(source, self.clock)
        # The days are local ones, so a clock change among them is made up for.
        later = ends + round(days * DAY)
        shift = self.clock.offsets(ends) - self.clock.offsets(later) if days >= 1 else 0
        return np.asarray(source.spread(later + shift))

    def warn_of_gaps(self, subject: str, within: str | None, having: Mask) -> None:
        self.notes.absent_periods(subject, within, self._period_starts(within), having)

    def note_lack_of_history(self, subject: str, lacking: Mask) -> None:
        self.notes.lack_of_history(subject, lacking)
