"""Compares sides on one batch of days, and merges what the batches find."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from nodalrules.analysis.diff.curves import Curves, Drawing
from nodalrules.analysis.diff.gaps import Gap, mismatches, plan_gaps
from nodalrules.analysis.diff.graph import graph_of
from nodalrules.analysis.diff.measures import Axis
from nodalrules.analysis.diff.pairing import Paired, Renamed, Values, paired, row_tables
from nodalrules.analysis.diff.products import Product, foreign_to
from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.analysis.diff.replay import replays
from nodalrules.analysis.diff.side import Side
from nodalrules.analysis.diff.tally import Tally, tally_of
from nodalrules.clock import Clock
from nodalrules.compute.batches.batch import Batch
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.notes.causes import once_for_each_cause
from nodalrules.compute.plan.step import Lack
from nodalrules.problems import Problem

Id = tuple[str, str, bool]


@dataclass(frozen=True, eq=False)
class Question:
    """Tells a batch which two of its books to compare, and what is known to differ in them.

    `changed` has the keys whose definitions differ, by the start of each era. `reached` has those
    and all that reads them. `period` is that of the sums: "h" or "D". `followed` has further keys
    to measure as if reached.
    """

    books: tuple[int, int]
    changed: Mapping[int, frozenset[str]]
    reached: frozenset[str]
    renamed: Renamed
    products: frozenset[Product]
    shortfalls: tuple[float, ...] | None = None
    period: str = "h"
    followed: frozenset[str] = frozenset()

    @property
    def renamed_keys(self) -> set[str]:
        return {key for names in self.renamed.values() for pair in names.items() for key in pair}

    @property
    def all_changed(self) -> frozenset[str]:
        return frozenset().union(*self.changed.values())


@dataclass
class Measured:
    """All that a comparison has found so far. Its size grows with the hours, not the rows.

    `lacks` has, for each side, what the files lack for each quantity. `used` has the keys that the
    values rest on, and `withheld` counts the rows that each posted column leaves without a figure.
    """

    tallies: dict[Id, Tally] = field(default_factory=dict)
    drawings: dict[str, Drawing] = field(default_factory=dict)
    distances: dict[Id, list[float]] = field(default_factory=dict)
    logs: tuple[NoteLog, NoteLog] = field(default_factory=lambda: (NoteLog(), NoteLog()))
    gaps: dict[Gap, None] = field(default_factory=dict)
    lacks: dict[Quantity, tuple[Lack, Lack]] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    withheld: Counter[str] = field(default_factory=Counter)
    main_grain: str | None = None

    def absorb(self, later: Measured) -> None:
        for key, tally in later.tallies.items():
            self.tallies.setdefault(key, Tally(tally.quantity)).absorb(tally)
        for name, drawing in later.drawings.items():
            if name not in self.drawings or drawing.gap > self.drawings[name].gap:
                self.drawings[name] = drawing
        for key, sums in later.distances.items():
            self.distances.setdefault(key, []).extend(sums)
        for log, other in zip(self.logs, later.logs, strict=True):
            log.absorb(other)
        self.gaps |= later.gaps
        self.lacks |= later.lacks
        self.used |= later.used
        self.withheld.update(later.withheld)
        self.main_grain = later.main_grain

    def notes(self, reading: NoteLog, clock: Clock) -> list[list[Problem]]:
        """Each side's, with those on reading the files. A column that either reads is used."""
        sides = []
        for own in self.logs:
            log = NoteLog()
            log.absorb(reading)
            log.absorb(own)
            log.used |= self.logs[0].used | self.logs[1].used
            sides.append(once_for_each_cause(log.problems(clock)))
        return sides

    def valued(self) -> list[Tally]:
        """Those that either side has a value for, in the order of the rules."""
        order = {(each.key, each.grain): at for at, each in enumerate(self.lacks)}

        def place(tally: Tally) -> tuple[int, str, float]:
            it = tally.quantity
            shortfall = -1.0 if it.shortfall is None else it.shortfall
            return order.get((it.key, it.grain), len(order)), it.series or "", shortfall

        return sorted((each for each in self.tallies.values() if each.has_values), key=place)


def side_of(batch: Batch, book: int, products: frozenset[Product]) -> Side:
    foreign = foreign_to(batch.books[book], batch.dataset, products)
    return Side.with_results(batch.books[book], batch.dataset, foreign)


class BatchComparison:
    """Two sides, paired on the rows that one batch answers for."""

    def __init__(self, batch: Batch, question: Question, sides: tuple[Side, Side]) -> None:
        self.batch, self.question, self.sides = batch, question, sides
        self.quantities = _quantities(sides, question.reached | question.followed)
        for side in sides:
            side.add(each for each in self.quantities if not _is_written(side, each))
        self.withheld: Counter[str] = Counter()
        self.blanked: Counter[Id] = Counter()
        found = paired(sides, self.quantities, question.renamed, weighted=True)
        self._whole = self._without_mismatches(list(found))
        self._own_axes: dict[Axis, Axis] = {}
        self.drawings: dict[str, Drawing] = {}
        self.paired = list(self.in_figures(self._whole, sides, self.drawings))

    def _without_mismatches(self, found: list[Paired]) -> list[Paired]:
        graphs = [graph_of(plan.rules) for side in self.sides for plan in side.plans]
        for mismatch in mismatches(self.sides, self.question.reached):
            own = self.batch.own_rows(mismatch.rows)
            self.withheld[mismatch.key] += int(mismatch.marked[own].sum())
            spoiled = {key for graph in graphs for key in graph.above(mismatch.key)}
            for at, each in enumerate(found):
                if each.quantity.key in spoiled | {mismatch.key}:
                    rows = each.axis.rows
                    marked = mismatch.on(rows, self.sides[0].computation) & each.both
                    self.blanked[each.quantity.id] += int(marked[self.batch.own_rows(rows)].sum())
                    found[at] = each.blanked(marked)
        return found

    def _own(self, each: Paired) -> Paired:
        """Without the rows that are there as context."""
        own = self.batch.own_rows(each.axis.rows)
        if (own.start, own.stop) == (0, each.axis.rows.size):
            return each
        if each.axis not in self._own_axes:
            self._own_axes[each.axis] = each.axis.take(own)
        return each.take(own, self._own_axes[each.axis])

    def in_figures(
        self, found: Sequence[Paired], sides: Sequence[Side], drawings: dict[str, Drawing] | None
    ) -> Iterator[Paired]:
        """The batch's own rows, in the shape that figures are taken from."""
        for each in found:
            quantity, own = each.quantity, self.batch.own_rows(each.axis.rows)
            if quantity.curve and own.start < own.stop:
                columns = [side.columns.get((quantity.key, quantity.grain)) for side in sides]
                curves = Curves(each, columns, own)
                yield curves.whole
                yield from curves.parts(self.question.shortfalls)
                if drawings is not None:
                    drawings[quantity.name] = curves.drawing()
            elif quantity.role == "upstream" and quantity.unit == "MW":
                yield _over_all_keys(self._own(each))
            else:
                yield self._own(each)

    def tables(self) -> dict[str, pl.DataFrame]:
        return row_tables([self._own(it) for it in self._whole if it.quantity.role == "result"])

    def measured(self) -> Measured:
        question, sides = self.question, self.sides
        found = Measured(
            drawings=self.drawings,
            logs=(sides[0].computation.note_log, sides[1].computation.note_log),
            gaps=dict.fromkeys(plan_gaps(sides, question.all_changed, question.reached)),
            lacks={it: (_lack(sides[0], it), _lack(sides[1], it)) for it in self.quantities},
            used=sides[0].used_keys() | sides[1].used_keys(),
            withheld=self.withheld,
            main_grain=sides[1].main_grain or sides[0].main_grain,
        )
        for each in self.paired:
            tally = found.tallies[each.quantity.id] = tally_of(each, question.period)
            tally.counts["withheld"] = self.blanked[each.quantity.id]
        for each in map(self._own, replays(sides, self.quantities)):
            found.tallies[each.quantity.id] = tally_of(each, "D")
            days = each.axis.cells("D")[0]
            distances = np.add.reduceat(np.abs(each.change), days) if len(days) else days
            found.distances[each.quantity.id] = distances.tolist()
        return found


def _quantities(sides: tuple[Side, Side], reached: frozenset[str]) -> list[Quantity]:
    """Each as the second side describes it. A name that is taken gets its methodology's."""
    found: dict[tuple[str, str], Quantity] = {}
    grains = [quantity.grain for side in reversed(sides) for quantity in side.results()]
    results = (quantity for side in sides for quantity in side.results())
    for quantity in sorted(results, key=lambda each: grains.index(each.grain)):
        found[quantity.key, quantity.grain] = quantity
    for side in reversed(sides):
        for quantity in side.further(reached):
            if (quantity.key, quantity.grain) not in found:
                is_taken = any(quantity.name == each.name for each in found.values())
                named = replace(quantity, name=quantity.key) if is_taken else quantity
                found[quantity.key, quantity.grain] = named
    return list(found.values())


def _is_written(side: Side, quantity: Quantity) -> bool:
    """An entry that only the other side marks as a result is still computed on this one."""
    entries = (plan.rules.entry(quantity.key) for plan in side.plans)
    return quantity.role == "result" and all(it is None or it.is_result for it in entries)


def _lack(side: Side, quantity: Quantity) -> Lack:
    plans = (plan for plan in side.plans if plan.rules.entry(quantity.key))
    return next(filter(None, (plan.step(quantity.key).lack for plan in plans)), Lack())


def _over_all_keys(each: Paired) -> Paired:
    """Megawatts on the way to a result are told for the whole system, not for the mean key."""
    rows = each.axis.rows
    if not (rows.grain.keys and rows.time is not None and rows.size):
        return each
    firsts = rows.time.searchsorted(rows.times)
    sides = []
    for side in each.sides:
        has_any = np.logical_or.reduceat(~np.isnan(side.raw), firsts)
        totals = np.where(has_any, np.add.reduceat(np.nan_to_num(side.raw), firsts), np.nan)
        sides.append(Values(totals, np.logical_and.reduceat(side.lacks, firsts)))
    times = Rows(replace(rows.grain, keys=(), labels=()), len(firsts), rows.times)
    axis = Axis(times, each.axis.clock, each.axis.durations[firsts])
    return Paired(each.quantity, axis, (sides[0], sides[1]))
