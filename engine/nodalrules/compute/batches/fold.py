"""The one pass over batches of days that every command is built on.

A command is a step, which turns a batch into plain data, and a merge of what the steps give:

    with open_batches(data, books, reading) as batches:
        for part in batches.map(step):
            ...
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nodalrules import progress
from nodalrules.clock import DAY, HOUR, MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches import windows
from nodalrules.compute.batches.batch import Batch, Result, Step, batch_of, released
from nodalrules.compute.batches.reach import reach_of, roots_of, rulesets_during
from nodalrules.compute.batches.threads import Threads
from nodalrules.compute.batches.windows import Window, Windows
from nodalrules.compute.batches.workers import Job, Workers
from nodalrules.compute.data.dataset import Dataset, assemble, read_parts
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.read_options import AS_WRITTEN, ReadOptions
from nodalrules.compute.data.warming import warming_up
from nodalrules.compute.note_log import NoteLog
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.rules.choice import as_list
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

# How much of the days on either side is read with the one that is asked for.
_AROUND = 2 * HOUR


class Batches(ABC):
    """An input that has been read once, and that steps can be run over any number of times."""

    reading_notes: NoteLog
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
    def at(self, instant: int = MAX_INSTANT) -> Batch:
        """A batch that answers for an instant, made here and on the given books."""


@contextmanager
def open_batches(
    inputs: Input | Sequence[Input],
    books: Sequence[Rulebook],
    reading: ReadOptions = AS_WRITTEN,
    *,
    show: Sequence[str] | None = None,
    decimals: bool = False,
    scheduler: str | None = None,
    near: int | None = None,
) -> Iterator[Batches]:
    """Reads every column that the books could use, or with `show` only what `run` needs.

    With `near`, only the day of that instant is likely to be asked for, so the rest of a large
    file is skimmed. If more is asked for after all, the files are read again.
    """
    job = Job(books, reading, None if show is None else tuple(show), decimals)
    listed: list[Input] = as_list(inputs)
    with ExitStack() as stack:
        if scheduler:
            from nodalrules.compute.batches.cluster import on_cluster

            yield _InBatches(job, stack.enter_context(on_cluster(job, listed, scheduler)))
        elif near is not None:
            yield _Skimmed(job, listed, near, stack)
        else:
            yield _read_here(job, listed, stack)


def _read_here(job: Job, inputs: Sequence[Input], stack: ExitStack) -> Batches:
    note_log = NoteLog()
    parts = read_parts(inputs, job.books[0], job.demand, note_log)
    with warming_up(job.books[0], inputs):
        held, is_all = _one_piece(parts)
    if is_all and not _may_swell(job, held):
        return _InOnePiece(job.books, assemble(released(held), job.demand, NoteLog()), note_log)
    threads = stack.enter_context(closing(Threads(job, note_log)))
    threads.keep(chain(released(held), parts), on_disk=not (is_all or _in_memory(inputs)))
    return _InBatches(job, threads)


class _InOnePiece(Batches):
    """A small input: one batch, merged once."""

    def __init__(self, books: Sequence[Rulebook], dataset: Dataset, notes: NoteLog) -> None:
        self.reading_notes, self._merging_notes = notes, dataset.note_log
        self._batch = Batch(books, dataset)

    @property
    def outline(self) -> Dataset:
        return self._batch.dataset

    def map(self, step: Step[Result]) -> Iterator[Result]:
        yield step(self._batch)

    def at(self, instant: int = MAX_INSTANT) -> Batch:
        return self._batch


class _InBatches(Batches):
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

    def at(self, instant: int = MAX_INSTANT) -> Batch:
        window = self._windows.around(instant)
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


class _Skimmed(_InBatches):
    """An input of which one day was read closely. The rest is read if it is asked for."""

    def __init__(self, job: Job, inputs: Sequence[Input], near: int, stack: ExitStack) -> None:
        self.job, self._inputs, self._stack = job, inputs, stack
        clock = job.books[0].clock
        day = clock.floor(np.array([near]), "1d")
        self._span = int(day[0]) - _AROUND, int(clock.end(day, "1d")[0]) + _AROUND
        # A pipe cannot be read twice.
        super().__init__(job, self._read(self._span if all(map(_is_stored, inputs)) else None))

    def _read(self, span: tuple[int, int] | None) -> Threads:
        job, book = self.job, self.job.books[0]
        threads = self._stack.enter_context(closing(Threads(job, NoteLog())))
        demand = replace(job.demand, request=replace(job.demand.request, span=span))
        parts = read_parts(self._inputs, book, demand, threads.note_log)
        with warming_up(book, self._inputs):
            held, is_all = _one_piece(parts)
        threads.keep(chain(released(held), parts), on_disk=not (is_all or _in_memory(self._inputs)))
        return threads

    def map(self, step: Step[Result]) -> Iterator[Result]:
        if self.workers.outline.skimmed:
            self._take(self._read(None))
        return super().map(step)

    def at(self, instant: int = MAX_INSTANT) -> Batch:
        needed = (self._windows.needed(grain, instant) for grain in self.workers.outline.skimmed)
        if any(start < self._span[0] or end > self._span[1] for start, end in needed):
            self._take(self._read(None))
        return super().at(instant)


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
    return Windows(outline, reach, written, workers.fewest_batches)


def _one_piece(parts: Iterator[Part]) -> tuple[list[Part], bool]:
    """The parts up to what is computed in one piece, and whether they are all."""
    held, cells, first, last = [], 0, MAX_INSTANT, MIN_INSTANT
    for part in parts:
        held.append(part)
        if part.rows.time is not None:
            cells += part.cells
            first = min(first, int(part.rows.time.min()))
            last = max(last, int(part.rows.time.max()))
            if cells > windows.BATCHES_HELD * windows.BATCH_CELLS and last - first > DAY + HOUR:
                return held, False
    return held, True


def _may_swell(job: Job, parts: Sequence[Part]) -> bool:
    """Whether a solver, which may make any number of rows, has several days to work on."""
    times = [part.rows.time for part in parts if part.rows.time is not None]
    first = min((int(each.min()) for each in times), default=0)
    last = max((int(each.max()) for each in times), default=0)
    if last - first <= DAY + HOUR:
        return False
    given = {name for part in parts for name in part.columns}
    for rules in rulesets_during(job.books, first, last):
        behind = entries_behind(rules, roots_of(rules, job.show))
        if any(
            each.solver and (each.is_result or given.isdisjoint(each.headers)) for each in behind
        ):
            return True
    return False


def _in_memory(inputs: Sequence[Input]) -> bool:
    """Frames that the caller holds anyway gain nothing from being set aside."""
    return all(hasattr(each, "shape") for each in inputs)


def _is_stored(given: Input) -> bool:
    if not isinstance(given, str | PathLike) or str(given) == "-":
        return False
    path = Path(given).expanduser()
    return path.is_file() or path.is_dir()
