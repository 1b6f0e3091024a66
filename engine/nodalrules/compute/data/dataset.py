"""The user's files, read once: a table for each grain."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from nodalrules import progress
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.gaps import gaps_in
from nodalrules.compute.data.grain_table import GrainTable, Part, merge
from nodalrules.compute.data.labels import LabelBook
from nodalrules.compute.data.no_rows import empty_table, unexpected_rows
from nodalrules.compute.data.note_log import NAMES, NoteLog
from nodalrules.compute.data.outline import Outline
from nodalrules.compute.data.read_options import AS_WRITTEN, ReadOptions
from nodalrules.compute.data.request import Demand, demand_of
from nodalrules.compute.data.rows import Rows
from nodalrules.memo import remembered
from nodalrules.plugin import FILE, ROW, Table
from nodalrules.problems import NodalRulesError, Place, Problem, listing, warning
from nodalrules.rules.choice import as_list
from nodalrules.rules.rulebook import Rulebook
from nodalrules.spec.market import Grain

if TYPE_CHECKING:
    from nodalrules.clock import Instants
    from nodalrules.plugin import Input

ROWS_READ = "Rows read"


@dataclass(frozen=True, eq=False)
class Dataset:
    """Holds the rows that a computation starts from: a table for each grain.

    In a batch, `whole` outlines the input that the rows are some days of, and `solver_spans` has
    the times that each solver is to be run on. Solvers add the size of their output to
    `solved_cells`, by which later batches are sized.
    """

    grain_tables: Mapping[str, GrainTable]
    demand: Demand
    note_log: NoteLog
    whole: Outline | None = None
    solver_spans: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    solved_cells: list[int] = field(default_factory=list)
    labels: LabelBook = field(default_factory=LabelBook)

    @property
    def none(self) -> frozenset[str]:
        """The grains that the user says have no rows, so that sums over them are 0."""
        return self.demand.none

    @property
    def has_partial_columns(self) -> bool:
        """Whether any column is in the files of only some rows."""
        return any(
            any(self.columns(grain, MIN_INSTANT, MAX_INSTANT).values())
            for grain in self.grain_tables
        )

    @property
    def has_several_days(self) -> bool:
        span = self.span(MIN_INSTANT, MAX_INSTANT)
        if span is None:
            return False
        first, last = self.demand.market.clock.floor(np.array(span), "1d")
        return bool(first != last)

    def has_rows(self, grain: str) -> bool:
        """Whether the whole input has any row of a grain."""
        if self.whole and grain in self.whole.rows:
            return True
        return grain in self.grain_tables and self.grain_tables[grain].rows.size > 0

    def columns(self, grain: str, start: int, end: int) -> dict[str, bool]:
        """The whole input's columns in an era, each with whether the files of some rows lack it.

        In an era with no rows of the grain, they are those of all time.
        """
        table = self.grain_tables[grain]
        if self.whole and grain not in self.none:
            known = self.whole.columns(grain, start, end)
            return {name: known[name] for name in table.columns if name in known}
        rows = slice(None) if table.rows.time is None else table.rows.between(start, end)
        if rows.start == rows.stop:
            rows = slice(None)
        marks = {name: table.supplied[name][rows] for name in table.supplied}
        return {
            name: name in marks and not marks[name].all()
            for name in table.columns
            if name not in marks or marks[name].any()
        }

    @remembered
    def span(self, start: int, end: int) -> tuple[int, int] | None:
        """The first and last time that the whole input has, from one era's start up to another."""
        if self.whole:
            return self.whole.span(start, end)
        ends = []
        for rows in (grain_table.rows for grain_table in self.grain_tables.values()):
            if rows.time is not None and (part := rows.between(start, end)).start < part.stop:
                ends += [rows.time.item(part.start), rows.time.item(part.stop - 1)]
        return (min(ends), max(ends)) if ends else None

    def span_of(self, grain: str) -> tuple[int, int] | None:
        """The first and last time that the whole input has at one grain."""
        if self.whole:
            days = [span for (name, _), span in self.whole.day_spans.items() if name == grain]
            return (min(days)[0], max(days)[1]) if days else None
        time = self.grain_tables[grain].rows.time if grain in self.grain_tables else None
        return None if time is None or not len(time) else (time.item(0), time.item(-1))

    def gaps_between(self, runs: Rows) -> Instants:
        """The start and end of each long wait, as two rows. The last may end in another batch."""
        grain, times = runs.grain, runs.times
        if (following := self._time_after(grain, int(times[-1]))) is not None:
            times = np.append(times, following)
        return gaps_in(times, grain.longest_gap, self.demand.market.clock)

    def _time_after(self, grain: Grain, instant: int) -> int | None:
        """The first time of the next day that has rows within a grain, if another batch has it."""
        grains = self.demand.market.grains
        days = self.whole.day_spans if self.whole else {}
        own = any(name == grain.name for name, _ in days)
        later = (
            first
            for (name, _), (first, _) in days.items()
            if first > instant and (name == grain.name if own else grains[name].within(grain))
        )
        return min(later, default=None)

    def contents(self) -> str:
        """For a message about what is missing."""
        return "; ".join(
            f"{listing(grain_table.columns, 6) or 'no value that the rules read'} by "
            f"{listing(grain_table.rows.grain.columns)}"
            for grain, grain_table in self.grain_tables.items()
            if grain not in self.none
        )


class ReadingLog(NoteLog):
    """The notes on reading, and whether the files have columns that the request deferred."""

    has_deferred = False

    def absorb(self, other: NoteLog) -> None:
        super().absorb(other)
        self.has_deferred |= isinstance(other, ReadingLog) and other.has_deferred


def read_dataset(
    inputs: Input | Sequence[Input],
    rulebooks: Sequence[Rulebook],
    reading: ReadOptions = AS_WRITTEN,
    decimals: bool = False,
) -> Dataset:
    """Reads every column that any of the rulebooks could use."""
    demand, note_log = demand_of(rulebooks, reading, decimals), ReadingLog()
    parts = read_parts(inputs, rulebooks[0], demand, note_log)
    return assemble(parts, demand, note_log)


def read_parts(
    inputs: Input | Sequence[Input],
    rulebook: Rulebook,
    demand: Demand,
    note_log: ReadingLog,
    may_be_empty: bool = False,
) -> Iterator[Part]:
    reader = rulebook.registry.readers.get(demand.market.reader)
    unplaced: list[Table] = []
    found, count = False, 0
    for table in reader.read(as_list(inputs), demand.request):
        note_log.add(*table.notes)
        note_log.has_deferred |= table.has_deferred
        progress.report(ROWS_READ, count := count + table.frame.height)
        if not table.frame.height:
            continue
        if grain := demand.grain_of(table):
            found = True
            part = Part.of(table, grain)
            if grain.name in demand.none:
                raise unexpected_rows(part)
            if _has_only_keys(table, part):
                message = f"Only times and keys were read from {NAMES}; no other header is known."
                fix = "Check their spelling, or use --column NAME=HEADER."
                note_log.during(warning("unused-file", message, fix=fix), None, [table.name])
            yield part
        else:
            unplaced.append(replace(table, frame=table.frame.clear()))
            message = f"No time or key column that the rules use is in {NAMES}, so it is left out."
            note_log.during(
                warning("unused-file", message, fix="`nodalrules inspect` says what a file is."),
                None,
                [table.name],
            )
    if not (found or may_be_empty):
        raise NodalRulesError(*_nothing_read(rulebook, demand, unplaced, note_log))


def _has_only_keys(table: Table, part: Part) -> bool:
    """A known report is exempt: its curves may have come as another table."""
    keys = len(part.rows.grain.columns) + len(part.rows.coded.keys() - set(part.rows.grain.keys))
    return not part.columns and table.report is None and len(table.headers) > keys


def _nothing_read(
    rulebook: Rulebook, demand: Demand, unplaced: list[Table], note_log: NoteLog
) -> Iterator[Problem]:
    rules = rulebook.chosen(rulebook.latest())
    grain = rules.methodologies[rulebook.subject].grain if rules.stands else None
    for table in unplaced[:3]:
        wanted = (
            demand.market.grains[grain].columns if grain and grain in demand.market.grains else ()
        )
        absent = [name for name in wanted if name not in table.frame.columns] or [
            "for its time or keys"
        ]
        has = [name for name in table.headers or table.frame.columns if name not in (FILE, ROW)]
        message = f"There is no column {listing(absent)}. The headers are {listing(has, 12)}."
        yield Problem(
            "missing-column",
            message,
            Place(table.name),
            f"Add it, or name yours with --column {absent[0].split()[0]}=HEADER.",
        )
    if not unplaced:
        yield from note_log.problems(rulebook.clock)
        read = sorted(demand.request.columns.keys() & demand.declared.get(grain or "", ()))
        such = f", which read columns such as {listing(read, 12)}" if read else ""
        fix = "`nodalrules inspect FILE` says what a file is; --column NAME=HEADER maps a header."
        yield Problem("no-rows", f"The files hold no rows for these rules{such}.", fix=fix)


def assemble(
    parts: Iterable[Part], demand: Demand, note_log: NoteLog, labels: LabelBook | None = None
) -> Dataset:
    """`labels` are those of the whole input, where the parts are only some of it."""
    by_grain: dict[str, list[Part]] = {}
    book = labels or LabelBook()
    for part in parts:
        by_grain.setdefault(part.rows.grain.name, []).append(part)
        if labels is None:
            book.add(part.rows, part.texts)
    market, types = demand.market, demand.request.columns
    grain_tables = {
        name: merge(market.grains[name], by_grain.pop(name), types, market.clock, note_log)
        for name in sorted(by_grain)
    }
    grain_tables = {
        name: _labelled(each, book, market.clock) for name, each in grain_tables.items()
    }
    grain_tables |= {name: empty_table(name, demand) for name in sorted(demand.none)}
    return Dataset(grain_tables, demand, note_log, labels=book)


def _labelled(table: GrainTable, book: LabelBook, clock: Clock) -> GrainTable:
    """An empty cell stays empty. Only a row whose files have no such column takes a label."""
    rows, lacking = table.rows, {}
    for label in (each for each in rows.grain.labels if each in rows.coded):
        if any(label not in origin.columns for origin in table.origins):
            lacking[label] = np.ones(rows.size, dtype=bool)
            for origin in (each for each in table.origins if label in each.columns):
                lacking[label][origin.positions] = False
    return replace(table, rows=book.filled(rows, clock, lacking))
