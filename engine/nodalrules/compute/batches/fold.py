"""The one pass over batches of days that every command is built on.

A command is a step, which turns a batch into plain data, and a merge of what the steps give:

    with open_batches(data, books, reading) as batches:
        for part in batches.map(step):
            ...
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from os import PathLike
from typing import TYPE_CHECKING

from nodalrules.clock import DAY, HOUR, MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches import shares, windows
from nodalrules.compute.batches.batch import released
from nodalrules.compute.batches.passes import Batches, InBatches, InOnePiece
from nodalrules.compute.batches.reach import roots_of, rulesets_during
from nodalrules.compute.batches.skimmed import Skimmed
from nodalrules.compute.batches.threads import Threads
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.dataset import ReadingLog, assemble, read_parts
from nodalrules.compute.data.deferring import needs_deferred
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.read_options import AS_WRITTEN, ReadOptions
from nodalrules.compute.data.warming import warming_up
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.paths import paths_of
from nodalrules.problems import NodalRulesError
from nodalrules.rules.choice import as_list
from nodalrules.rules.entry import Entry
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["Batches", "open_batches"]

# Rows with no keys in the caller's own frames count this many times less. They are not copied or
# gathered, so batches would save little memory and take twice the time.
_LIGHT = 16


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
    result_cells: int = 1,
) -> Iterator[Batches]:
    """Reads the columns that the books could use, or with `show` only what `run` needs.

    `result_cells` is how many cells a step makes of each result, which batches are sized by.
    With `near`, only the day of that instant is likely to be asked for, so the rest of a large
    file is skimmed. If more is asked for after all, the files are read again.
    """
    job = Job(tuple(books), reading, None if show is None else tuple(show), decimals, result_cells)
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
                return Skimmed(job, near, partial(_read_span, job, listed, held))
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
    if (count := shares.share_count(job, inputs)) > 1:
        # Files may bear on each other, and a fault is best worded by one pass in their own order.
        with suppress(NodalRulesError), ExitStack() as attempt:
            note_log = ReadingLog()
            parts = shares.read_side_by_side(job, inputs, count, note_log)
            batches = _held(job, attempt.enter_context(closing(parts)), note_log, attempt)
            if batches.outline.grain_tables.keys() - job.demand.none:
                stack.enter_context(attempt.pop_all())
                return batches
    note_log = ReadingLog()
    read = read_parts(inputs, job.books[0], job.demand, note_log)
    return _held(job, read, note_log, stack, _in_memory(inputs))


def _held(
    job: Job, parts: Iterator[Part], note_log: ReadingLog, stack: ExitStack, in_memory: bool = False
) -> Batches:
    if not in_memory:
        parts = warming_up(job.books[0], parts)
    held, is_all = _one_piece(parts, in_memory)
    if is_all and not _may_swell(job, held):
        return InOnePiece(job.books, assemble(released(held), job.demand, NoteLog()), note_log)
    threads = stack.enter_context(closing(Threads(job, note_log)))
    threads.keep(chain(released(held), parts), on_disk=not (is_all or in_memory))
    return InBatches(job, threads)


def _read_span(
    job: Job, inputs: Sequence[Input], stack: ExitStack, span: tuple[int, int] | None
) -> Threads:
    threads = stack.enter_context(closing(Threads(job, ReadingLog())))
    request = replace(job.demand.request, span=span if all(map(_is_stored, inputs)) else None)
    read = read_parts(inputs, job.books[0], replace(job.demand, request=request), threads.note_log)
    parts = warming_up(job.books[0], read)
    held, is_all = _one_piece(parts)
    threads.keep(chain(released(held), parts), on_disk=not (is_all or _in_memory(inputs)))
    return threads


def _one_piece(parts: Iterator[Part], in_memory: bool = False) -> tuple[list[Part], bool]:
    """The parts up to what is computed in one piece, and whether they are all."""
    held, cells, first, last = [], 0, MAX_INSTANT, MIN_INSTANT
    for part in parts:
        held.append(part)
        if part.rows.time is not None:
            is_light = in_memory and not part.rows.grain.keys
            cells += part.cells // _LIGHT if is_light else part.cells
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
    return str(given) != "-" and all(each.is_file() or each.is_dir() for each in paths_of(given))
