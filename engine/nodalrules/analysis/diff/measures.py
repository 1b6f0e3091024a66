"""Boils a result's rows down to one figure: a total, or a mean weighted by time or by an entry."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from sympy import Symbol

from nodalrules.clock import HOUR, Clock
from nodalrules.compute.data.columns import Index, Mask, taken
from nodalrules.compute.data.rows import Rows, located
from nodalrules.compute.data.spans import ends_of, pieces_of
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.evaluate.hours import hour_starts
from nodalrules.formula.runtime import Floats
from nodalrules.rules.node import Node

TOTAL, BY_TIME, MEAN = "total", "time-weighted mean", "mean"


def is_total(node: Node) -> bool:
    """Amounts of money and of energy add up; rates and levels are averaged."""
    stated = node.entry.attributes.get("aggregate")
    return bool(stated == TOTAL if stated else node.unit in ("$", "MWh"))


@dataclass(frozen=True, eq=False)
class Axis:
    """The rows of a grain, with how long each lasts and where it lies in the calendar."""

    rows: Rows
    clock: Clock

    @cached_property
    def lengths(self) -> Floats | None:
        """The hours of each of `rows.times`; None where most are runs with no known length."""
        if self.rows.time is None:
            return None
        lengths = (ends_of(self.rows, self.clock) - self.rows.times) / HOUR
        return lengths if 2 * np.count_nonzero(lengths) >= len(lengths) else None

    @cached_property
    def durations(self) -> Floats:
        """Each row's weight in a mean."""
        return np.ones(self.rows.size) if self.lengths is None else self.rows.spread(self.lengths)

    @cached_property
    def hour_starts(self) -> Index:
        return hour_starts(self.rows, self.clock)

    @cached_property
    def wall(self) -> NDArray[np.datetime64]:
        """Each local hour that has rows."""
        assert self.rows.time is not None
        return self.clock.wall(self.rows.time[self.hour_starts]).astype("datetime64[h]")

    @cached_property
    def months(self) -> Index:
        """For each of `wall`, its month, counted from 1970."""
        return self.wall.astype("datetime64[M]").astype(np.intp)

    def by_hour(self, values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values, self.hour_starts))

    def measure(self, node: Node) -> str:
        return TOTAL if is_total(node) else MEAN if self.lengths is None else BY_TIME

    def time_covered(self, marked: Mask) -> Floats:
        """Each row's hours if it is marked, counting a time once however many of its rows are."""
        covered = np.where(marked, self.durations, 0.0)
        if self.rows.grain.keys and self.rows.time is not None:
            found = np.flatnonzero(marked)
            covered[found[1:][np.diff(self.rows.time[found]) == 0]] = 0.0
        return covered

    def aligned(self, values: Floats, rows: Rows) -> Floats:
        """Values on other rows of the same grain, brought to these."""
        if same_rows(rows, self.rows):
            return values
        return np.asarray(taken(values, located(self.rows, rows, self.rows.times)))


def same_rows(first: Rows, second: Rows) -> bool:
    if first is second:
        return True
    keys = ((first.coded[key], second.coded[key]) for key in first.grain.keys)
    return (
        first.size == second.size
        and (first.time is None or np.array_equal(first.time, np.asarray(second.time)))
        and all(a.labels == b.labels and np.array_equal(a.codes, b.codes) for a, b in keys)
    )


def weights_of(node: Node, axis: Axis, computation: Computation) -> tuple[str, Floats] | None:
    """The first entry in `weighted_by` that the files give, times each row's length."""
    for name in () if is_total(node) else node.entry.attributes.get("weighted_by", ()):
        eras = [(era, key) for era in computation.eras.live if (key := era.plan.rules.find(name))]
        steps = {era.plan: step for era, key in eras if not (step := era.plan.step(key)).lack}
        grains = {step.grain for step in steps.values()}
        if len(grains) != 1 or not (grain := grains.pop()):
            continue
        values = computation.by_plan(
            grain, {plan: Symbol(step.key) for plan, step in steps.items()}
        )
        weights = _brought(values, computation.rows(grain), axis)
        if weights is not None and np.nansum(weights) > 0:
            return str(name), weights
    return None


def _brought(values: Floats, source: Rows, axis: Axis) -> Floats | None:
    target, clock = axis.rows, axis.clock
    if not source.size:
        return None
    if source.grain == target.grain:
        return axis.aligned(values, source) * axis.durations
    if target.grain.within(source.grain):
        link = located(target, source, target.times_in(source.grain, clock))
        return np.asarray(taken(values, link) * axis.durations)
    if source.grain.keys or source.time is None or not target.grain.period:
        return None
    totals = np.zeros(len(target.times))
    for periods, lengths in pieces_of(source, target.grain.period, clock):
        ranks = np.minimum(np.searchsorted(target.times, periods), len(totals) - 1)
        inside = target.times[ranks] == periods
        totals += np.bincount(ranks[inside], (values * lengths)[inside] / HOUR, len(totals))
    return np.asarray(target.spread(np.where(totals == 0, np.nan, totals)))


def ratio(above: Floats, below: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.where(below != 0, above / below, np.nan)
