"""The rows that a figure is taken over, and what each of them weighs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from sympy import Symbol

from nodalrules.clock import HOUR, Clock
from nodalrules.compute.data.columns import Index, Mask, taken
from nodalrules.compute.data.rows import Rows, located
from nodalrules.compute.data.spans import ends_of, pieces_of
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.evaluate.hours import hour_starts
from nodalrules.formula.runtime import Floats
from nodalrules.memo import remembered

TOTAL, BY_TIME, MEAN = "total", "time-weighted mean", "mean"


@dataclass(frozen=True, eq=False)
class Axis:
    """Some rows of a grain, with how long each lasts and where it lies in the calendar.

    `durations` is in hours, and 0 for a run of unknown length or a row with no time. On a curve,
    `widths` has the stretch of it that each row stands for.
    """

    rows: Rows
    clock: Clock
    durations: Floats
    widths: Floats | None = None

    @staticmethod
    def of(rows: Rows, clock: Clock) -> Axis:
        if rows.time is None:
            return Axis(rows, clock, np.zeros(rows.size))
        return Axis(rows, clock, rows.spread((ends_of(rows, clock) - rows.times) / HOUR))

    def take(self, rows: Index | slice) -> Axis:
        widths = None if self.widths is None else self.widths[rows]
        return Axis(self.rows.take(rows), self.clock, self.durations[rows], widths)

    @remembered
    def cells(self, period: str) -> tuple[Index, Index]:
        """The first row of each local hour ("h") or day ("D"), and its hour counted from 1970."""
        if self.rows.time is None or not self.rows.size:
            return (np.zeros(min(self.rows.size, 1), dtype=np.intp),) * 2
        if period == "h":
            firsts = hour_starts(self.rows, self.clock)
            wall = self.clock.wall(self.rows.time[firsts])
            return firsts, wall.astype("datetime64[h]").astype(np.intp)
        firsts, hours = self.cells("h")
        starts = np.flatnonzero(np.diff(hours // 24, prepend=hours[0] // 24 - 1))
        return firsts[starts], hours[starts]

    @cached_property
    def times_with_length(self) -> tuple[int, int]:
        """How many of its times have a known length, and how many there are."""
        if self.rows.time is None or not self.rows.size:
            return 0, 0
        firsts = self.rows.time.searchsorted(self.rows.times) if self.rows.grain.keys else ...
        return int(np.count_nonzero(self.durations[firsts])), len(self.rows.times)

    def time_covered(self, marked: Mask) -> Floats:
        """Each row's hours if it is marked, counting a time once however many of its rows are."""
        covered = np.where(marked, self.durations, 0.0)
        if self.rows.grain.keys and self.rows.time is not None:
            found = np.flatnonzero(marked)
            covered[found[1:][np.diff(self.rows.time[found]) == 0]] = 0.0
        return covered


def aligned(values: Floats, source: Rows, target: Rows) -> Floats:
    """Values on some rows of a grain, brought to others."""
    if same_rows(source, target):
        return values
    return np.asarray(taken(values, located(target, source, target.times)))


def same_rows(first: Rows, second: Rows) -> bool:
    if first is second:
        return True
    keys = ((first.coded[key], second.coded[key]) for key in first.grain.keys)
    return (
        first.size == second.size
        and (first.time is None or np.array_equal(first.time, np.asarray(second.time)))
        and all(a.labels == b.labels and np.array_equal(a.codes, b.codes) for a, b in keys)
    )


def entry_on(computation: Computation, name: str, target: Rows) -> Floats | None:
    """An entry's value on some rows, or over a period its mean. None if the files lack it."""
    eras = [(era, key) for era in computation.eras.live if (key := era.plan.rules.find(name))]
    steps = {era.plan: step for era, key in eras if not (step := era.plan.step(key)).lack}
    grains = {step.grain or target.grain.name for step in steps.values()}
    if len(grains) != 1:
        return None
    grain, clock = grains.pop(), computation.clock
    values = computation.by_plan(grain, {plan: Symbol(step.key) for plan, step in steps.items()})
    source = computation.rows(grain)
    if not (source.size and target.size):
        return None
    if source.grain == target.grain:
        return aligned(values, source, target)
    if target.grain.within(source.grain):
        link = located(target, source, target.times_in(source.grain, clock))
        return np.asarray(taken(values, link))
    if source.grain.keys or source.time is None or not target.grain.period:
        return None
    return _period_means(values, source, target, clock)


def _period_means(values: Floats, source: Rows, target: Rows, clock: Clock) -> Floats:
    """Time that no row covers counts as 0."""
    totals = np.zeros(len(target.times))
    for periods, lengths in pieces_of(source, target.grain.period or "", clock):
        ranks = np.minimum(np.searchsorted(target.times, periods), len(totals) - 1)
        inside = target.times[ranks] == periods
        totals += np.bincount(ranks[inside], (values * lengths)[inside], len(totals))
    return np.asarray(target.spread(totals / (ends_of(target, clock) - target.times)))


def ratio(above: Floats, below: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.where(below != 0, above / below, np.nan)
