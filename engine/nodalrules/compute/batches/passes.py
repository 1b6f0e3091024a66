"""An input that has been read, and the passes that a command makes over it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from nodalrules import progress
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.batch import Batch, Result, Step, batch_of
from nodalrules.compute.batches.reach import reach_of, rulesets_during
from nodalrules.compute.batches.windows import Window, Windows
from nodalrules.compute.batches.workers import Job, Workers
from nodalrules.compute.data.dataset import Dataset, ReadingLog
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.rules.rulebook import Rulebook


class Batches(ABC):
    """An input that has been read once, and that steps can be run over any number of times."""

    reading_notes: ReadingLog
    _merging_notes: NoteLog

    @property
    def note_log(self) -> NoteLog:
        """The notes on reading the files and, once a pass is complete, on merging them."""
        note_log = NoteLog()
        note_log.absorb(self.reading_notes)
        note_log.absorb(self._merging_notes)
        return note_log

    @property
    @abstractmethod
    def outline(self) -> Dataset:
        """Has the columns and spans of the whole input, though perhaps none of its rows."""

    @abstractmethod
    def map(self, step: Step[Result]) -> Iterator[Result]:
        """The step's result on each batch, in order of time. Both must pickle, to reach workers."""

    @abstractmethod
    def at(self, instant: int | None = None) -> Batch:
        """A batch, made here, that answers for an instant. Without one, any batch."""


class InOnePiece(Batches):
    """A small input: one batch, merged once."""

    def __init__(self, books: Sequence[Rulebook], dataset: Dataset, notes: ReadingLog) -> None:
        self.reading_notes, self._merging_notes = notes, dataset.note_log
        self._batch = Batch(books, dataset)

    @property
    def outline(self) -> Dataset:
        return self._batch.dataset

    def map(self, step: Step[Result]) -> Iterator[Result]:
        yield step(self._batch)

    def at(self, instant: int | None = None) -> Batch:
        return self._batch


class InBatches(Batches):
    """A large input, whose rows are with the threads or the cluster that compute them."""

    def __init__(self, job: Job, workers: Workers) -> None:
        self.job = job
        self._take(workers)

    def _take(self, workers: Workers) -> None:
        self.workers, self.reading_notes, self._merging_notes = workers, workers.note_log, NoteLog()
        self._windows = _windows_of(self.job, workers)
        self._find_partial_columns()
        self._outline = self._batch(Window(MIN_INSTANT, MAX_INSTANT, 0, {}, {}), []).dataset

    @property
    def outline(self) -> Dataset:
        return self._outline

    def map(self, step: Step[Result]) -> Iterator[Result]:
        cuts, days = iter(self._windows), 0
        merging_notes = NoteLog()
        progress.report("Days computed", days, len(self._windows.days))
        # The first batch of a solver runs alone, since it shows how large the others may be.
        alone = list(islice(cuts, 1 if self._windows.reach.solvers else 0))
        for window, done in chain(self.workers.map(step, alone), self.workers.map(step, cuts)):
            self._windows.solved(window, done.solved_cells)
            merging_notes.absorb(done.merging_notes)
            days += window.days
            progress.report("Days computed", days, len(self._windows.days))
            yield done.result
        self._merging_notes = merging_notes

    def at(self, instant: int | None = None) -> Batch:
        window = self._windows.around(MAX_INSTANT if instant is None else instant)
        return self._batch(window, self.workers.parts(window.tables))

    def _batch(self, window: Window, parts: list[Part]) -> Batch:
        return batch_of(self.job.books, self.job.demand, self.workers.outline, window, parts)

    def _find_partial_columns(self) -> None:
        """Only merging tells files that add columns to the same rows from files that lack some."""
        outline = self.workers.outline
        if grains := outline.mixed_grains():
            cuts = (
                replace(window, tables=dict.fromkeys(grains, (window.start, window.end)))
                for window in self._windows
            )
            found = [done.result for _, done in self.workers.map(_partial_columns, cuts)]
            outline.partial = set().union(*found)


def _partial_columns(batch: Batch) -> set[tuple[str, int, str]]:
    assert batch.dataset.whole is not None
    starts, found = batch.dataset.whole.era_starts, set()
    for grain, table in batch.dataset.grain_tables.items():
        for start, end in zip(starts, [*starts[1:], MAX_INSTANT], strict=True):
            rows = slice(None) if table.rows.time is None else table.rows.between(start, end)
            lacking = (name for name, has in table.supplied.items() if not has[rows].all())
            found |= {(grain, start, name) for name in lacking}
    return found


def _windows_of(job: Job, workers: Workers) -> Windows:
    outline = workers.outline
    reach = reach_of(job.books, outline, job.show)
    written: Counter[str] = Counter()
    if span := outline.span(MIN_INSTANT, MAX_INSTANT):
        for rules in rulesets_during(job.books[:1], *span):
            written |= Counter(grain for _, grain in outputs_of(rules, job.show or ()).values())
    cells = {grain: count * job.result_cells for grain, count in written.items()}
    return Windows(outline, reach, cells, workers.fewest_batches)
