"""One batch of days, as a command's step sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Generic, TypeVar

import polars as pl

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.windows import Window
from nodalrules.compute.data.dataset import Dataset, assemble
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.outline import Outline
from nodalrules.compute.data.request import Demand
from nodalrules.compute.data.rows import Rows
from nodalrules.rules.rulebook import Rulebook

Result = TypeVar("Result")


@dataclass(frozen=True)
class Batch:
    """Gives a step the rules and the rows of some whole days.

    `dataset` also has the rows around `window` that the formulas read. What is computed on those
    is not to be trusted, and is another batch's to give.
    """

    books: Sequence[Rulebook]
    dataset: Dataset
    window: tuple[int, int] = (MIN_INSTANT, MAX_INSTANT)

    @property
    def is_first(self) -> bool:
        """The first batch answers for the rows that have no time."""
        return self.window[0] == MIN_INSTANT

    def own_rows(self, rows: Rows) -> slice:
        """The rows that this batch answers for."""
        if rows.time is None:
            return slice(0, rows.size if self.is_first else 0)
        return rows.between(*self.window)

    def own(self, frame: pl.DataFrame, grain: str) -> pl.DataFrame:
        """A frame that has the grain's time column, less the rows of other batches."""
        time = self.books[0].market.grains[grain].time
        if time is None:
            return frame if self.is_first else frame.clear()
        if self.window == (MIN_INSTANT, MAX_INSTANT):
            return frame
        instants = frame[time].to_physical()
        if not instants.is_sorted():
            return frame.filter(instants.is_between(*self.window, closed="left"))
        first, stop = (instants.search_sorted(edge, "left") for edge in self.window)
        return frame.slice(first, stop - first)


Step = Callable[[Batch], Result]


@dataclass(frozen=True)
class Done(Generic[Result]):
    """What comes back from a batch: its step's result, and what the fold itself needs."""

    result: Result
    merging_notes: NoteLog
    solved_cells: int


def batch_of(
    books: Sequence[Rulebook], demand: Demand, outline: Outline, window: Window, parts: list[Part]
) -> Batch:
    """It empties `parts`, so that the rows are never held twice."""
    times = window.start, window.end
    merged = assemble(
        chain(outline.empty_parts(), released(parts)), demand, NoteLog(times), outline.labels
    )
    return Batch(books, replace(merged, whole=outline, solver_spans=window.solvers), times)


def perform(step: Step[Result], batch: Batch) -> Done[Result]:
    result = step(batch)
    return Done(result, batch.dataset.note_log, sum(batch.dataset.solved_cells))


def released(parts: list[Part]) -> Iterator[Part]:
    parts.reverse()
    while parts:
        yield parts.pop()
