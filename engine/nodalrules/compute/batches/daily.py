"""Computes large inputs some days at a time, so that memory does not grow with their length."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from typing import TYPE_CHECKING
from uuid import uuid4

import polars as pl

from nodalrules import progress
from nodalrules.clock import DAY, HOUR, MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.locality import margin_of, reach_across_days
from nodalrules.compute.batches.threads import overlapped
from nodalrules.compute.data.dataset import assemble, read_parts
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.read_options import AS_WRITTEN, ReadOptions
from nodalrules.compute.data.request import Demand, demand_of
from nodalrules.compute.data.spool import Spool
from nodalrules.compute.data.warming import warming_up
from nodalrules.compute.note_log import NoteLog
from nodalrules.compute.results import VERSION, Results, compute_results, has_values, worth_showing
from nodalrules.problems import note
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.rulebook import Rulebook
from nodalrules.spec.library import Library
from nodalrules.spec.revision import Revision

if TYPE_CHECKING:
    from nodalrules.plugin import Input

# Up to this many rows with keys are computed in one piece, and larger inputs in pieces of it.
BATCH_ROWS = 400_000
# With a scheduler, small inputs are still cut into about this many pieces.
FEWEST_TASKS = 32

_worker = threading.local()


@dataclass(frozen=True)
class Outcome:
    """Result tables by grain, with each value column's unit and whether it is a result."""

    tables: dict[str, pl.DataFrame]
    columns: dict[str, dict[str, tuple[str, bool]]]
    note_log: NoteLog

    @staticmethod
    def of(results: Results) -> Outcome:
        note_log = NoteLog()
        note_log.add(*results.computation.rulebook.notes)
        note_log.absorb(results.computation.dataset.note_log)
        note_log.absorb(results.note_log)
        columns = {
            grain: {name: (node.unit, node.entry.is_result) for name, node in nodes.items()}
            for grain, nodes in results.nodes.items()
        }
        return Outcome(results.tables, columns, note_log)


@dataclass(frozen=True)
class Choice:
    """The rules with the user's own specs inside, so a worker needs none of the user's files."""

    token: str
    subject: str
    rules: Rules
    loaded: tuple[Library, list[Revision], list[Revision]]

    def opened(self) -> tuple[Rulebook, Demand]:
        """A rulebook makes its plans lazily, so each thread keeps one of its own."""
        if getattr(_worker, "token", None) != self.token:
            _worker.book = Rulebook(self.subject, self.rules, self.loaded)
            _worker.token = self.token
        return _worker.book, demand_of([_worker.book])


@dataclass(frozen=True)
class Batch:
    """Everything that one window of days needs, in a form that another machine can open."""

    choice: Choice
    window: tuple[int, int]
    parts: list[Part]
    columns: Mapping[tuple[str, int], frozenset[str]]
    show: Sequence[str]
    only: str | None
    repeatable: bool

    def __call__(self, require: bool = False) -> Outcome:
        book, demand = self.choice.opened()
        # Rows are given up as they are merged, unless a worker may be asked to repeat the work.
        parts = self.parts
        if self.repeatable:
            parts = [replace(each, columns=dict(each.columns)) for each in parts]
        dataset = replace(
            assemble(_released(parts), demand, NoteLog(self.window)), whole=self.columns
        )
        outcome = Outcome.of(compute_results(book, dataset, self.show, require))
        if self.window == (MIN_INSTANT, MAX_INSTANT):
            return outcome
        tables = {}
        for grain, table in outcome.tables.items():
            if self.only in (None, grain):
                time = pl.col(book.market.grains[grain].time or "").to_physical()
                tables[grain] = table.filter(time.is_between(*self.window, closed="left"))
        return replace(outcome, tables=tables)


def compute_by_day(
    book: Rulebook,
    inputs: Input | Sequence[Input],
    reading: ReadOptions = AS_WRITTEN,
    show: Sequence[str] = (),
    only: str | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """The results are the same however the days are grouped. `only` spares the other tables."""
    demand, note_log = demand_of([book], reading, show=show), NoteLog()
    parts = read_parts(inputs, book, demand, note_log)
    with warming_up(book, as_list(inputs)):
        held, is_all = _first_batch(parts)
    if is_all and not scheduler:
        dataset = assemble(_released(held), demand, note_log)
        return Outcome.of(compute_results(book, dataset, show))

    starts = [MIN_INSTANT, *book.timeline.changes()]
    with closing(Spool(book.clock, margin_of(book), starts)) as spool:
        deque(overlapped(spool.add, chain(_released(held), parts), threads=1), maxlen=0)
        size = spool.rows_by_day.total() // FEWEST_TASKS if scheduler else BATCH_ROWS
        windows = spool.windows(min(size, BATCH_ROWS))
        if crossing := reach_across_days(book, {start for _, start in spool.columns}, show):
            message = f"{crossing} reads across days, so they are all computed together."
            note_log.add(note("one-piece", message))
            windows = [(MIN_INSTANT, MAX_INSTANT)]
        choice = Choice(uuid4().hex, book.subject, book.rules, book.loaded)

        def batch(window: tuple[int, int]) -> Batch:
            rows = list(spool.parts(*window))
            return Batch(choice, window, rows, spool.columns, show, only, bool(scheduler))

        outcome = _combined(_outcomes(map(batch, windows), len(windows), scheduler), note_log)
        if not _is_complete(outcome, show):
            # Gives the reason as an error, as for a small input.
            batch(windows[-1])(require=True)
    return outcome


def _first_batch(parts: Iterator[Part]) -> tuple[list[Part], bool]:
    """The parts up to one batch, and whether they are all. A day is never less than a batch."""
    held, rows, first, last = [], 0, MAX_INSTANT, MIN_INSTANT
    for part in parts:
        held.append(part)
        if part.rows.grain.keys and part.rows.time is not None:
            rows += part.rows.size
            first = min(first, int(part.rows.time.min()))
            last = max(last, int(part.rows.time.max()))
            if rows > BATCH_ROWS and last - first > DAY + HOUR:
                return held, False
    return held, True


def _released(held: list[Part]) -> Iterator[Part]:
    while held:
        yield held.pop(0)


def _outcomes(batches: Iterable[Batch], count: int, scheduler: str | None) -> Iterator[Outcome]:
    if scheduler:
        from nodalrules.compute.batches.cluster import on_cluster

        outcomes = on_cluster(batches, scheduler)
    elif count == 1:
        outcomes = map(Batch.__call__, batches)
    else:
        outcomes = overlapped(Batch.__call__, batches)
    for done, outcome in enumerate(outcomes, 1):
        progress.report("Batches of days", done, count)
        yield outcome


def _combined(outcomes: Iterable[Outcome], note_log: NoteLog) -> Outcome:
    frames: dict[str, list[pl.DataFrame]] = {}
    columns: dict[str, dict[str, tuple[str, bool]]] = {}
    for outcome in outcomes:
        note_log.absorb(outcome.note_log)
        for grain, own in outcome.columns.items():
            columns.setdefault(grain, {}).update(own)
        for grain, table in outcome.tables.items():
            frames.setdefault(grain, []).append(table)
    tables = {}
    for grain, each in frames.items():
        used = (
            version
            for table in each
            for version in table[VERSION].drop_nulls().unique(maintain_order=True)
        )
        versions = pl.col(VERSION).cast(pl.String).cast(pl.Enum(list(dict.fromkeys(used))))
        table = pl.concat(
            [table.with_columns(versions) for table in each], how="diagonal_relaxed", rechunk=False
        )
        tables[grain] = table.select(pl.exclude(VERSION), VERSION)
    return Outcome(worth_showing(tables, columns), columns, note_log)


def _is_complete(outcome: Outcome, show: Sequence[str]) -> bool:
    """Whether some result has a value, and each name to show was found."""
    names = {name for each in outcome.columns.values() for name in each}
    computed = (
        has_values(
            table, [name for name, (_, is_result) in outcome.columns[grain].items() if is_result]
        )
        for grain, table in outcome.tables.items()
    )
    return names >= set(show) and any(computed)
