"""Cuts an input's days into batches of about the same number of cells."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.reach import Need, Reach
from nodalrules.compute.data.outline import Outline
from nodalrules.compute.data.spool import Spans

# The values, read and written, that one batch should hold. A day is never divided.
BATCH_CELLS = 6_000_000
# An input of up to this many batches is computed in one piece, as the threads would hold as much.
BATCHES_HELD = 2
# Rows that a batch only reads for context may add this share to its work.
_MOST_CONTEXT = 0.5
# What a solver puts out is known only afterwards, so its batches grow by at most this factor.
_MOST_GROWTH = 4


@dataclass(frozen=True)
class Window:
    """Says which times one batch answers for, and what it reads and solves in order to."""

    start: int
    end: int
    days: int
    tables: Spans
    solvers: Spans
    cells: float = 0


class Windows:
    """Chooses where to cut. `written` has the cells made of each row of a grain."""

    def __init__(
        self, outline: Outline, reach: Reach, written: Mapping[str, int], fewest: int = 1
    ) -> None:
        self.days, self.reach = outline.days(), reach
        self.solved_per_day = 0.0
        self.cells = np.zeros(len(self.days))
        # What a cut before each day adds: the rows before it and after it that are read twice.
        self.context = np.zeros(len(self.days))
        self._grains = {grain for grain, _ in outline.layouts}
        self._day_spans = {grain: outline.times_by_day(grain) for grain in outline.rows}
        self._ends = outline.clock.end(self.days, "1d")
        for grain, by_day in outline.cells.items():
            cells = np.array([by_day[day] for day in self.days.tolist()], dtype=np.float64)
            cells += [
                outline.rows[grain][day] * written.get(grain, 0) for day in self.days.tolist()
            ]
            self.cells += cells
            self.context += _read_twice(reach.tables[grain], self.days, self._ends, cells)
        self._fewest = fewest

    def __iter__(self) -> Iterator[Window]:
        """Each window is sized when it is asked for, by what `solved` has been told until then."""
        first, most_days = 0, 1 if self.reach.solvers else len(self.days)
        if not len(self.days):
            yield self._window(0, 0)
        while first < len(self.days):
            stop = self._stop(first, most_days)
            yield self._window(first, stop)
            if self.reach.solvers:
                most_days = _MOST_GROWTH * (stop - first)
            first = stop

    def solved(self, window: Window, cells: int) -> None:
        """Learns how much the solvers put out. That counts twice: as their rows, and as results."""
        self.solved_per_day = max(self.solved_per_day, 2 * cells / max(window.days, 1))

    def around(self, instant: int) -> Window:
        """The one day that answers for an instant."""
        day = self._day_of(instant)
        return self._window(day, min(day + 1, len(self.days)))

    def needed(self, grain: str, instant: int) -> tuple[int, int]:
        """The times that the formulas read of a grain for that day."""
        need, day = self.reach.tables[grain], self._day_of(instant)
        return int(need.starts[day]), int(need.ends[day])

    def _day_of(self, instant: int) -> int:
        return max(min(int(self._ends.searchsorted(instant, "right")), len(self.days) - 1), 0)

    def _stop(self, first: int, most_days: int) -> int:
        total = self.cells.sum() + self.solved_per_day * len(self.days)
        held, budget = 0.0, min(BATCH_CELLS, total / self._fewest)
        for day in range(first, len(self.days)):
            cells = self.cells[day] + self.solved_per_day
            is_full = held + cells > budget or day - first >= most_days
            if day > first and is_full and self.context[day] <= _MOST_CONTEXT * held:
                return day
            held += cells
        return len(self.days)

    def _window(self, first: int, stop: int) -> Window:
        is_first, is_last = first == 0, stop == len(self.days)
        # Days with no rows go with the batch after them, where a month that starts there has its.
        start = MIN_INSTANT if is_first else int(self._ends[first - 1])
        end = MAX_INSTANT if is_last else int(self._ends[stop - 1])

        def span(need: Need) -> tuple[int, int]:
            return min(start, int(need.starts[first])), max(end, int(need.ends[stop - 1]))

        tables = dict.fromkeys(self._grains, (start, end))
        tables |= {grain: span(need) for grain, need in self.reach.tables.items()}
        for grain in self._day_spans:
            tables[grain] = self._with_nearest_rows(grain, tables[grain], (start, end))
        solvers = {name: span(need) for name, need in self.reach.solvers.items()}
        cells = self.cells[first:stop].sum() + self.solved_per_day * (stop - first)
        return Window(start, end, stop - first, tables, solvers, float(cells))

    def _with_nearest_rows(
        self, grain: str, span: tuple[int, int], own: tuple[int, int]
    ) -> tuple[int, int]:
        """Adds the grain's rows at one time on each side, however far off they are.

        A batch then sees how long a gap lasts, and never takes a gap for the lack of a file.
        """
        firsts, lasts = self._day_spans[grain]
        before, after = lasts[lasts < own[0]][-1:], firsts[firsts >= own[1]][:1]
        return min(span[0], *before.tolist(), own[0]), max(span[1], *(after + 1).tolist(), own[1])


def _read_twice(need: Need, starts: np.ndarray, ends: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """The cells about each cut that the batches on both sides read, taken as even over a day."""
    totals = np.cumsum(cells)
    times = np.column_stack([starts, ends]).ravel()
    so_far = np.column_stack([totals - cells, totals]).ravel()
    ahead = np.concatenate([starts[:1], need.ends[:-1]])
    return np.asarray(np.interp(ahead, times, so_far) - np.interp(need.starts, times, so_far))
