"""Values that depend on the local hour alone: tables, calendar facts and what is made of them."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from nodalrules.clock import HOUR, Clock
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.runtime import NAN, Values, code_of
from nodalrules.memo import remembered
from nodalrules.plugin import Calendar
from nodalrules.rules.tables import Lookup

Wall = NDArray[np.datetime64]


class Moments:
    """Local times. Each calendar is worked out once for them."""

    def __init__(self, wall: Wall) -> None:
        self._wall = wall

    @property
    def days(self) -> Values:
        return self._wall.astype("datetime64[D]").astype(np.float64)

    @remembered
    def positions(self, calendar: Calendar) -> NDArray[np.int64]:
        return calendar.positions(self._wall)

    def cells(self, table: Lookup) -> NDArray[np.int64]:
        """Positions in the flattened table."""
        return self._cells(table.axes)

    @remembered
    def _cells(self, axes: tuple[Calendar, ...]) -> NDArray[np.int64]:
        cells = np.zeros(len(self._wall), dtype=np.int64)
        for axis in axes:
            cells = cells * len(axis.labels) + self.positions(axis)
        return cells


def hour_step(clock: Clock, instants: NDArray[np.int64]) -> int:
    """A step in UTC that meets the start of every local hour, in zones such as India's too."""
    return HOUR if (clock.offsets(instants) % HOUR == 0).all() else HOUR // 4


def hour_starts(rows: Rows, clock: Clock) -> NDArray[np.intp]:
    """The first row of each local hour that has any."""
    assert rows.time is not None
    hours = rows.time // hour_step(clock, rows.time[[0, -1]])
    return np.flatnonzero(np.concatenate([[True], hours[1:] != hours[:-1]]))


def by_hour(leaf: Expr, plan: Plan, moments: Moments | None) -> Values:
    """A calendar fact, or an entry with no grain, at each local hour. Missing with no time."""
    if isinstance(leaf, algebra.Once):
        return plan.kernels.scalar(leaf.value)
    if algebra.is_reference(leaf):
        step = plan.step(leaf.name)
        if step.constant:
            return plan.kernels.constant(leaf.name)
        if step.node and (table := step.node.table):
            return NAN if moments is None else table.values.take(moments.cells(table))
        kernel = plan.kernels.of([leaf], None)
        return kernel([by_hour(inner, plan, moments) for inner in kernel.leaves])[0]
    if moments is None:
        return NAN
    calendar = plan.rules.registry.functions.items.get(leaf.called)
    if not isinstance(calendar, Calendar):
        return moments.days
    labels = [code_of(label) if isinstance(label, str) else label for label in calendar.labels]
    return np.array(labels, dtype=np.float64)[moments.positions(calendar)]
