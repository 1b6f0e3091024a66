"""The charts of values in time: the series, the duration curve and the month-by-hour map."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import polars as pl

from nodalrules.clock import HOUR, Clock
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.data.spans import ends_of
from nodalrules.document import HeatMap, Line, LineChart, Pen
from nodalrules.formula.runtime import Floats
from nodalrules.spec.market import Grain
from nodalrules.views.thinning import SLICES, duration_curve, steps

# More lines than this cannot be told apart by their colours.
MOST_LINES = 8
# How a column is drawn: its label and its pen.
Stroke = tuple[str, Pen]
ALONE: Stroke = ("", "after")


def is_money(unit: str) -> bool:
    """Whether adding values up means anything, as it does for amounts and not for prices."""
    return unit == "$"


def floats(series: pl.Series) -> Floats:
    return series.cast(pl.Float64).to_numpy()


class Timed:
    """A table whose grain has a time, sorted by it."""

    def __init__(self, frame: pl.DataFrame, grain: Grain, clock: Clock) -> None:
        assert grain.time
        self.frame = frame if frame[grain.time].is_sorted() else frame.sort(grain.time)
        self.grain, self.clock, self.time = grain, clock, grain.time
        self.keys = [key for key in grain.keys if key in frame.columns]
        instants = self.frame[grain.time].dt.epoch("us").to_numpy()
        self.rows = Rows(grain, frame.height, instants)
        self.starts = instants.astype(np.float64)
        self.ends: Floats = self.rows.spread(ends_of(self.rows, clock)).astype(np.float64)
        self.hours = (self.ends - self.starts) / HOUR

    @property
    def span(self) -> str:
        return self.clock.days(self.rows.times[0], self.rows.times[-1])

    @property
    def has_several_times(self) -> bool:
        return len(self.rows.times) > 1

    @cached_property
    def members(self) -> int:
        return self.frame.select(self.keys).n_unique() if self.keys else 1

    def mean(self, name: str) -> float | None:
        """Weighted by time. None where no row with a value lasts any time."""
        values = floats(self.frame[name])
        known = np.isfinite(values)
        hours = self.hours[known]
        return float((values[known] * hours).sum() / hours.sum()) if hours.sum() else None

    def gathered(self, values: Mapping[str, pl.Expr]) -> Timed:
        """One row a time, with `values` taken over its keys."""
        frame = self.frame.group_by(self.time, maintain_order=True).agg(**values)
        grain = Grain(self.grain.name, self.time, self.grain.period, self.grain.longest_gap)
        return Timed(frame, grain, self.clock)

    def line(self, column: str | pl.Series, stroke: Stroke) -> Line:
        label, pen = stroke
        values = self.frame[column] if isinstance(column, str) else column
        x, y = steps(self.starts, self.ends, floats(values))
        return Line(label, x, y, pen)

    def lines_by_key(self, name: str) -> list[Line]:
        """A line for each key if there are few, or else the highest and lowest of them."""
        if not self.keys:
            return [self.line(name, ALONE)]
        if self.members > MOST_LINES:
            extremes = self.gathered({"high": pl.col(name).max(), "low": pl.col(name).min()})
            whose = f"of any {' and '.join(self.keys)}"
            return [
                extremes.line("high", (f"Highest {whose}", "rise")),
                extremes.line("low", (f"Lowest {whose}", "fall")),
            ]
        values = floats(self.frame[name])
        groups = self.frame.with_row_index("_at").group_by(self.keys, maintain_order=True)
        lines = []
        for pen, (key, part) in enumerate(groups):
            at = part["_at"].to_numpy()
            x, y = steps(self.starts[at], self.ends[at], values[at], SLICES // 2)
            lines.append(Line(", ".join(map(str, key)), x, y, pen))
        return lines

    def caption(self) -> str:
        thinned = (
            " Long series are thinned for drawing; every peak and trough is kept."
            if len(self.rows.times) > (2 if self.keys else 4) * SLICES
            else ""
        )
        return f"{self.span}, {self.clock.zone} time. A break is time with no value.{thinned}"

    def duration(self, title: str, strokes: Mapping[str, Stroke], unit: str) -> LineChart | None:
        lines = []
        for name, (label, pen) in strokes.items():
            values = np.where(self.hours > 0, floats(self.frame[name]), np.nan)
            hours, levels = duration_curve(values, self.hours)
            if len(hours) > 1:
                x = np.concatenate([[0], np.repeat(hours, 2)[:-1]])
                lines.append(Line(label, x, np.repeat(levels, 2), pen))
        if not lines:
            return None
        # Scarcity is rare: on a plain axis, a year's top hours would have no width.
        log_x = max(line.x[-1] / line.x[1] for line in lines) > 1000
        for line in lines if log_x else ():
            line.x[0] = line.x[1] / 2
        x_label = f"Hours at or above{' (log scale)' if log_x else ''}"
        title = f"{title}: duration curve"
        return LineChart(title, lines, unit, x_label, log_x=log_x)

    @cached_property
    def _cells(self) -> tuple[list[str], np.ndarray]:
        wall = self.clock.wall(self.rows.times).astype("datetime64[h]").astype(np.int64)
        # Casting each row to its month is slow, so each day is cast once.
        days = np.arange(wall.min() // 24, wall.max() // 24 + 1)
        months = days.astype("datetime64[D]").astype("datetime64[M]")
        month = (months - months[0]).astype(np.int64)[wall // 24 - days[0]]
        labels = np.arange(months[0], months[-1] + 1).astype(str).tolist()
        return labels, self.rows.spread(month * 24 + wall % 24)

    def by_month_and_hour(self, name: str) -> tuple[list[str], Floats]:
        """Time-weighted means, with each row in the hour in which it starts."""
        months, cell = self._cells
        values = floats(self.frame[name])
        known = np.isfinite(values)
        weights, size = self.hours[known], len(months) * 24
        hours = np.bincount(cell[known], weights, size)
        sums = np.bincount(cell[known], weights * values[known], size)
        means = np.divide(sums, hours, out=np.full(size, np.nan), where=hours > 0)
        return months, means.reshape(-1, 24)

    def heat_map(self, title: str, name: str, unit: str) -> HeatMap | None:
        if self.hours.max() > 1:
            return None
        months, means = self.by_month_and_hour(name)
        return HeatMap(title, months, means, unit) if np.isfinite(means).sum() > 1 else None
