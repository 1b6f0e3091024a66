"""Reads an input in this process, and holds it in one piece or sets it aside for batches."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from itertools import chain
from os import PathLike
from typing import TYPE_CHECKING, TypeVar

from nodalrules.clock import DAY, HOUR, MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches import shares, windows
from nodalrules.compute.batches.batch import released
from nodalrules.compute.batches.passes import Batches, InBatches, InOnePiece
from nodalrules.compute.batches.reach import roots_of, rulesets_during
from nodalrules.compute.batches.threads import Threads
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.dataset import ReadingLog, assemble, read_parts
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.request import Demand
from nodalrules.paths import paths_of
from nodalrules.problems import NodalRulesError
from nodalrules.rules.reading import entries_behind

if TYPE_CHECKING:
    from nodalrules.plugin import Input

Held = TypeVar("Held")

# Rows with no keys in the caller's own frames count this many times less. They are not copied or
# gathered, so batches would save little memory and take twice the time.
_LIGHT = 16


def read_whole(job: Job, inputs: Sequence[Input], stack: ExitStack) -> Batches:
    in_memory = _in_memory(inputs)

    def hold(parts: Iterator[Part], note_log: ReadingLog, stack: ExitStack) -> Batches:
        held, is_all = _one_piece(parts, in_memory)
        if is_all and not _may_swell(job, held):
            return InOnePiece(job.books, assemble(released(held), job.demand, NoteLog()), note_log)
        threads = stack.enter_context(closing(Threads(job, note_log)))
        threads.keep(chain(released(held), parts), on_disk=not (is_all or in_memory))
        return InBatches(job, threads)

    return _read(job, job.demand, inputs, stack, hold)


def read_span(
    job: Job, inputs: Sequence[Input], stack: ExitStack, span: tuple[int, int] | None
) -> Threads:
    """The reader may skim what lies outside the span."""

    def hold(parts: Iterator[Part], note_log: ReadingLog, stack: ExitStack) -> Threads:
        held, is_all = _one_piece(parts)
        threads = stack.enter_context(closing(Threads(job, note_log)))
        threads.keep(chain(released(held), parts), on_disk=not (is_all or _in_memory(inputs)))
        return threads

    request = replace(job.demand.request, span=span if all(map(is_stored, inputs)) else None)
    return _read(job, replace(job.demand, request=request), inputs, stack, hold)


def _read(
    job: Job,
    demand: Demand,
    inputs: Sequence[Input],
    stack: ExitStack,
    hold: Callable[[Iterator[Part], ReadingLog, ExitStack], Held],
) -> Held:
    book = job.books[0]
    can_share = job.reader.takes_hints and all(map(is_stored, inputs))
    if can_share and (count := shares.share_count(inputs)) > 1:
        # Files may bear on each other, and a fault is best worded by one pass in their own order.
        with suppress(NodalRulesError), ExitStack() as attempt:
            note_log = ReadingLog()
            shared = shares.read_side_by_side(inputs, book, demand, note_log, count)
            held = hold(attempt.enter_context(closing(shared)), note_log, attempt)
            stack.enter_context(attempt.pop_all())
            return held
    note_log = ReadingLog()
    return hold(read_parts(inputs, book, demand, note_log), note_log, stack)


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


def is_stored(given: Input) -> bool:
    """Whether it can be read twice, as a pipe cannot."""
    if not isinstance(given, str | PathLike):
        return True
    return str(given) != "-" and all(each.is_file() or each.is_dir() for each in paths_of(given))
