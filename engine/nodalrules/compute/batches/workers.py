"""What the fold asks of whatever holds the rows and runs the batches: threads or a cluster."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from nodalrules.clock import MIN_INSTANT
from nodalrules.compute.batches.batch import Done, Result, Step
from nodalrules.compute.batches.windows import Window
from nodalrules.compute.data.dataset import ReadingLog
from nodalrules.compute.data.deferring import deferring
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.outline import Outline
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.data.request import Demand, demand_of
from nodalrules.compute.data.spool import Spans
from nodalrules.plugin import Reader
from nodalrules.rules.rulebook import Rulebook


@dataclass(frozen=True)
class Job:
    """The rules of one command, and what it wants read for them."""

    books: tuple[Rulebook, ...]
    reading: ReadOptions
    show: tuple[str, ...] | None
    decimals: bool
    result_cells: int = 1
    defers: bool = False

    @property
    def reader(self) -> Reader:
        return self.books[0].registry.readers.get(self.books[0].market.reader)

    @property
    def demand(self) -> Demand:
        demand = demand_of(self.books, self.reading, self.decimals, self.show)
        return deferring(demand, self.books, self.show) if self.defers else demand

    def new_outline(self) -> Outline:
        changes = {instant for book in self.books for instant in book.timeline.changes()}
        return Outline(self.books[0].clock, [MIN_INSTANT, *sorted(changes)], self.decimals)


class Workers(Protocol):
    """Holds an input's rows and runs steps on them. `note_log` has the notes on reading."""

    outline: Outline
    note_log: ReadingLog
    fewest_batches: int

    def map(
        self, step: Step[Result], windows: Iterable[Window]
    ) -> Iterator[tuple[Window, Done[Result]]]:
        """In the order of the windows, which are asked for only as there is room to run them."""

    def parts(self, spans: Spans) -> list[Part]:
        """Some of the rows, brought to this process."""
