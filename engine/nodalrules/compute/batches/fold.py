"""The one pass over batches of days that every command is built on.

A command is a step, which turns a batch into plain data, and a merge of what the steps give:

    with open_batches(data, books, reading) as batches:
        for part in batches.map(step):
            ...
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import DAY, HOUR, MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches import windows
from nodalrules.compute.batches.batch import Batch, Result, Step, released
from nodalrules.compute.batches.passes import Batches, InBatches, InOnePiece
from nodalrules.compute.batches.reach import roots_of, rulesets_during
from nodalrules.compute.batches.threads import Threads
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.dataset import ReadingLog, assemble, read_parts
from nodalrules.compute.data.deferring import needs_deferred
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.read_options import AS_WRITTEN, ReadOptions
from nodalrules.compute.data.warming import warming_up
from nodalrules.compute.note_log import NoteLog
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.problems import NodalRulesError
from nodalrules.rules.choice import as_list
from nodalrules.rules.entry import Entry
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["Batches", "open_batches"]

# How much of the days on either side is read with the one that is asked for.
_AROUND = 2 * HOUR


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
    """Reads the columns that the books could use, or with `show` only what `run` needs.

    With `near`, only the day of that instant is likely to be asked for, so the rest of a large
    file is skimmed. If more is asked for after all, the files are read again.
    """
    job = Job(tuple(books), reading, None if show is None else tuple(show), decimals)
    listed: list[Input] = as_list(inputs)
    with ExitStack() as stack:
        connection = None
        if scheduler:
            from nodalrules.compute.batches import cluster

            connection = stack.enter_context(cluster.connected(scheduler))

        def read(job: Job, held: ExitStack) -> Batches:
            if connection:
                workers = held.enter_context(closing(cluster.Cluster(connection, job)))
                workers.read(listed)
                return InBatches(job, workers)
            if near is not None:
                return _Skimmed(job, listed, near, held)
            return _read_here(job, listed, held)

        lean = replace(job, defers=job.reader.takes_hints and all(map(_is_stored, listed)))
        if lean.demand.request.deferred:
            with ExitStack() as held:
                if batches := _if_enough(lean, partial(read, lean, held)):
                    yield batches
                    return
        yield read(job, stack)


def _if_enough(job: Job, read: Callable[[], Batches]) -> Batches | None:
    """The input without the deferred columns, unless the files have some that results rest on."""
    try:
        batches = read()
    except NodalRulesError as fault:
        if {each.code for each in fault.problems} & {"no-rows", "missing-column"}:
            return None
        raise
    if not batches.reading_notes.has_deferred:
        return batches
    for book in job.books:
        for plan in {era.plan for era in Eras(book, batches.outline).live}:
            # To check or move a given value takes its parts, which a plain run never looks at.
            is_plain_run = job.show is not None and book.is_plain
            is_given = partial(_is_given, plan) if is_plain_run else None
            sides = {plan.rules, plan.base}
            if any(needs_deferred(job.demand, rules, job.show, is_given) for rules in sides):
                return None
    return batches


def _is_given(plan: Plan, entry: Entry) -> bool:
    if entry.is_result or not (sources := plan.bindings.sources(plan.rules.node(entry.key))):
        return False
    return not all(source.partial for source in sources)


def _read_here(job: Job, inputs: Sequence[Input], stack: ExitStack) -> Batches:
    note_log = ReadingLog()
    parts = warming_up(job.books[0], read_parts(inputs, job.books[0], job.demand, note_log))
    held, is_all = _one_piece(parts)
    if is_all and not _may_swell(job, held):
        return InOnePiece(job.books, assemble(released(held), job.demand, NoteLog()), note_log)
    threads = stack.enter_context(closing(Threads(job, note_log)))
    threads.keep(chain(released(held), parts), on_disk=not (is_all or _in_memory(inputs)))
    return InBatches(job, threads)


class _Skimmed(InBatches):
    """An input of which one day was read closely. The rest is read if it is asked for."""

    def __init__(self, job: Job, inputs: Sequence[Input], near: int, stack: ExitStack) -> None:
        self.job, self._inputs, self._stack = job, inputs, stack
        clock = job.books[0].clock
        day = clock.floor(np.array([near]), "1d")
        self._span = int(day[0]) - _AROUND, int(clock.end(day, "1d")[0]) + _AROUND
        super().__init__(job, self._read(self._span if all(map(_is_stored, inputs)) else None))

    def _read(self, span: tuple[int, int] | None) -> Threads:
        job, book = self.job, self.job.books[0]
        threads = self._stack.enter_context(closing(Threads(job, ReadingLog())))
        demand = replace(job.demand, request=replace(job.demand.request, span=span))
        parts = warming_up(book, read_parts(self._inputs, book, demand, threads.note_log))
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
    solving = rulesets_during(job.books, first, last)
    for rules in (it for it in solving if any(each.solvers for each in it.methodologies.values())):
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
    """Whether it can be read twice, as a pipe cannot."""
    if not isinstance(given, str | PathLike):
        return True
    path = Path(given).expanduser()
    return str(given) != "-" and (path.is_file() or path.is_dir())
