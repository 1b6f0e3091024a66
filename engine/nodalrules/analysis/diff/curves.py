"""Compares curves unit by unit along their key, however each side cuts them into points.

A point's value holds for the stretch since the point before it, and a curve is 0 past its end.
One that ends before its own plan was cut short for want of data, and is unknown from there.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from nodalrules.analysis.diff.measures import Axis, aligned, entry_on
from nodalrules.analysis.diff.pairing import Paired, Values
from nodalrules.analysis.diff.quantity import Curve
from nodalrules.analysis.diff.side import Column
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.compute.data.rows import Rows
from nodalrules.formula.runtime import Floats


@dataclass(frozen=True)
class Drawing:
    """The curves of one time, for a chart. `gap` is the area between the two sides."""

    gap: float
    points: pl.DataFrame


class Curves:
    """One result's curves, with both sides read at every point that either has.

    `columns` are the sides as computed, and `own` the rows of `result` that a batch answers for.
    """

    def __init__(self, result: Paired, columns: Sequence[Column | None], own: slice) -> None:
        assert result.quantity.curve is not None
        self.curve: Curve = result.quantity.curve
        all_rows = result.axis.rows
        order = _in_curve_order(all_rows.take(own), self.curve.along) + (own.start or 0)
        result = result.take(order)
        self.rows = rows = result.axis.rows
        self.keys = [key for key in rows.grain.keys if key != self.curve.along]
        self.x = rows.coded[self.curve.along].floats()
        self.firsts = _first_points(rows, self.keys)
        self.lengths = np.diff(self.firsts, append=rows.size)
        present = [_has_point(column, all_rows)[order] for column in columns]
        self.plans = [self._plan(column, all_rows, order) for column in columns]
        present = list(map(self._without_dropped, result.sides, present, self.plans))
        before, after = map(self._filled, result.sides, present, self.plans)
        self.whole = Paired(result.quantity, self._with_widths(result.axis), (before, after))
        self.beyond = [self._beyond(*each) for each in zip(present, self.plans, strict=True)]

    def _with_widths(self, axis: Axis) -> Axis:
        widths = np.diff(self.x, prepend=0.0)
        widths[self.firsts] = np.maximum(self.x[self.firsts], 0.0)
        return replace(axis, widths=widths)

    def _without_dropped(self, side: Values, present: Mask, plans: Floats) -> Mask:
        """A posted point that a side's curve no longer reaches has a row, but is no point of it."""
        has_value = present & ~np.isnan(side.raw)
        ends = np.maximum.reduceat(np.where(has_value, self.x, 0.0), self.firsts)
        return np.asarray(np.where(np.repeat(ends >= plans, self.lengths), has_value, present))

    def _beyond(self, present: Mask, plans: Floats) -> Floats:
        """Each curve's value past its last point."""
        ends = np.maximum.reduceat(np.where(present, self.x, 0.0), self.firsts)
        return np.where(ends < plans, np.nan, 0.0)

    def _filled(self, side: Values, present: Mask, plans: Floats) -> Values:
        size = self.rows.size
        following = np.minimum.accumulate(np.where(present, np.arange(size), size)[::-1])[::-1]
        ends = np.repeat(self.firsts + self.lengths, self.lengths)
        beyond = np.repeat(self._beyond(present, plans), self.lengths)
        values = np.where(following < ends, side.raw[np.minimum(following, size - 1)], beyond)
        has_curve = np.logical_or.reduceat(present & ~np.isnan(side.raw), self.firsts)
        # Rules that give other curves for a time, and no point of this one, have no such curve.
        has_points = np.repeat(np.logical_or.reduceat(present, self.firsts), self.lengths)
        gives_others = self.rows.spread(np.logical_or.reduceat(present, self._time_starts))
        lacks = side.lacks | (gives_others & ~has_points)
        return Values(np.where(np.repeat(has_curve, self.lengths), values, np.nan), lacks)

    @cached_property
    def _time_starts(self) -> Index:
        time = self.rows.time
        return np.zeros(1, dtype=np.intp) if time is None else time.searchsorted(self.rows.times)

    def _plan(self, column: Column | None, rows: Rows, order: Index) -> Floats:
        """Each curve's planned quantity under one side."""
        planned = None
        if column and self.curve.plan:
            planned = entry_on(column.computation, self.curve.plan, rows)
        if planned is None:
            return np.full(len(self.firsts), np.nan)
        return np.asarray(np.fmax.reduceat(planned[order], self.firsts))

    def parts(self, shortfalls: Sequence[float] | None) -> Iterator[Paired]:
        """Each series whole, then at its plan and at each shortfall."""
        names = np.array([self._series(first) for first in self.firsts])
        chosen = self.curve.shortfalls if shortfalls is None else shortfalls
        has_plan = not np.isnan(self.plans).all()
        probes = {each: self._short_of_plan(each) for each in (0.0, *chosen) if has_plan}
        for series in dict.fromkeys(names.tolist()):
            quantity, is_mine = replace(self.whole.quantity, series=series), names == series
            if self.keys:
                points = np.flatnonzero(np.repeat(is_mine, self.lengths))
                yield replace(self.whole.take(points), quantity=quantity)
            for shortfall, probe in probes.items():
                mine = probe.take(np.flatnonzero(is_mine))
                yield replace(mine, quantity=replace(quantity, shortfall=shortfall))

    def _series(self, row: int) -> str:
        return " ".join(self.rows.key_text(key, row) for key in self.keys)

    def _short_of_plan(self, shortfall: float) -> Paired:
        """A row a curve. A side whose plan is no more than the shortfall has no value there."""
        starts = self.whole.take(self.firsts)
        sides = []
        for side, plan, beyond in zip(self.whole.sides, self.plans, self.beyond, strict=True):
            at = plan - shortfall
            passed = np.add.reduceat(self.x < np.repeat(at, self.lengths), self.firsts, dtype=int)
            found = side.raw[self.firsts + np.minimum(passed, self.lengths - 1)]
            values = np.where(at > 0, np.where(passed < self.lengths, found, beyond), np.nan)
            sides.append(Values(values, side.lacks[self.firsts] | ~(at > 0)))
        return Paired(starts.quantity, replace(starts.axis, widths=None), (sides[0], sides[1]))

    def drawing(self) -> Drawing:
        """The first of the times at which the sides lie furthest apart."""
        before, after = (side.raw for side in self.whole.sides)
        gaps = np.abs(np.nan_to_num(after) - np.nan_to_num(before)) * self.whole.axis.widths
        time, starts = self.rows.time, self._time_starts
        totals = np.add.reduceat(gaps, starts).round(6)
        widest = int(totals.argmax())
        part = slice(starts[widest], np.append(starts, self.rows.size)[widest + 1])
        curves = np.flatnonzero((self.firsts >= part.start) & (self.firsts < part.stop))
        series = [self._series(first) for first in self.firsts[curves]]
        columns = {
            "curve": np.repeat(series, self.lengths[curves]),
            "x": self.x[part],
            "before": before[part],
            "after": after[part],
            "plan": np.repeat(self.plans[1][curves], self.lengths[curves]),
        }
        instant = None if time is None else time.item(part.start)
        points = pl.DataFrame(columns, nan_to_null=True).with_columns(
            result=pl.lit(self.whole.quantity.name),
            time=pl.lit(instant, pl.Int64).cast(pl.Datetime("us", "UTC")),
        )
        return Drawing(float(totals[widest]), points)


def _in_curve_order(rows: Rows, along: str) -> Index:
    """Rows are sorted by time and then keys, which will do if the curve's key is the last."""
    if rows.grain.keys[-1] == along:
        return np.arange(rows.size)
    others = (key for key in reversed(rows.grain.keys) if key != along)
    columns: list[Any] = [rows.coded[key].codes for key in (along, *others)]
    return np.lexsort(columns if rows.time is None else [*columns, rows.time])


def _first_points(rows: Rows, keys: Sequence[str]) -> Index:
    begins = np.zeros(rows.size, dtype=bool)
    begins[0] = True
    for column in (rows.time, *(rows.coded[key].codes for key in keys)):
        if column is not None:
            begins[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(begins)


def _has_point(column: Column | None, rows: Rows) -> Mask:
    if column is None:
        return np.zeros(rows.size, dtype=bool)
    return np.asarray(aligned(np.ones(column.rows.size), column.rows, rows) == 1)
