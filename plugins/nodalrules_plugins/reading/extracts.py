"""Settlement extracts: tables that name each other's rows by id, and hold a day in one row.

Their rows wait until every file is read, and then become one long table of determinants. A report's
`extract` says which header plays which part. A table with `Value` has the days; one with `Series`
says what they are of; any other gives the names of ids, as `Resource` for `ResourceId`.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import polars as pl

from nodalrules.plugin import (
    FILE,
    ROW,
    Place,
    Problem,
    ReadRequest,
    Report,
    Table,
    counted,
    error,
    listing,
    note,
    warning,
)
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import DATES, PERIOD_OF_DAY, PERIODS_IN_DAY, fold
from nodalrules_plugins.reading.vocabulary import pattern_of

DETERMINANT, VALUE, SERIES, LINK = "Determinant", "Value", "Series", "Link"
_RUN, _SECONDS, _OTHER_KEY, _ID, _DAY = "Run", "Seconds", "OtherKey", "Id", DATES[0]
_OWN_PARTS = (DETERMINANT, VALUE, SERIES, LINK, _RUN, _SECONDS, _OTHER_KEY, _DAY)
_PER_DAY = {"900": 96, "3600": 24, "86400": 1}
_AFTER_MIDNIGHT = re.compile(r"[ T](?!0?0:00|12:00(?::00)? ?AM)[0-9]{1,2}:[0-9]{2}", re.I)


@dataclass(frozen=True)
class _Row:
    """The filled cells of a row by their parts, and its values by period, counted from 1."""

    parts: Mapping[str, str]
    values: Mapping[int, str]
    place: Place


def as_table(cells: Cells, report: Report) -> Table:
    """A piece's cells as text, under the names of their parts."""
    found: dict[str, list[pl.Expr]] = defaultdict(list)
    for part, templates in report.extract.items():
        for position, header in enumerate(cells.layout.headers):
            matches = (pattern_of(each).fullmatch(fold(header)) for each in templates)
            if match := next(filter(None, matches), None):
                # Each pair of tables counts its own ids.
                lead = f"{header.upper()} " if part == LINK else ""
                name = f"{VALUE} {int(match['n'])}" if part == VALUE else part
                found[name].append(lead + pl.lit(cells.text(position)))
    frame = cells.frame.select(FILE, ROW, **{n: pl.coalesce(each) for n, each in found.items()})
    return Table(cells.name, frame, cells.layout.headers, report.name, notes=tuple(cells.notes))


class Extracts:
    """Takes the tables of extracts out of a pass, and joins them at its end."""

    def __init__(self, request: ReadRequest, reports: Iterable[Report]) -> None:
        self.reports = {each.name: each for each in reports if each.extract}
        self.wanted = set(map(fold, (*request.columns, *request.deferred)))
        self.days: list[tuple[_Row, Report]] = []
        self.series: dict[str, _Row] = {}
        self.names: dict[tuple[str, str], str] = {}
        self.notes: list[Problem] = []
        self._said: set[Problem] = set()

    @property
    def title(self) -> str:
        """The reports that the values came from."""
        return listing(list(dict.fromkeys(report.name for _, report in self.days)))

    def without(self, tables: Iterable[Table]) -> Iterator[Table]:
        """The same tables, with only the name and the notes of those that it takes."""
        for table in tables:
            if report := self.reports.get(table.report or ""):
                for row in _rows(table.frame):
                    self._add(row, report)
                table = replace(table, frame=pl.DataFrame())
                if VALUE in report.extract:
                    # The joined table will stand for this file.
                    table = Table(table.name, table.frame, notes=table.notes)
            yield table

    def _add(self, row: _Row, report: Report) -> None:
        if VALUE in report.extract:
            self.days.append((row, report))
        elif SERIES in report.extract:
            self.series[row.parts.get(LINK, "")] = row
        else:
            for part, name in row.parts.items():
                if number := row.parts.get(part + _ID):
                    self.names[part, number] = name

    def joined(self) -> tuple[list[str], pl.DataFrame] | None:
        """The headers and the cells of a table with a row for each determinant and period."""
        if self.series and not self.days:
            message = "It says what an extract's series are, but no file has their values."
            place = next(iter(self.series.values())).place
            self.notes.append(warning("no-rows", message, place, "Add the table of intervals."))
        rows = self._of_last_runs([self._described(*each) for each in self.days])
        days = [day for row in rows if (day := self._day(row))]
        if not days:
            return None
        frame = pl.from_dicts(days, infer_schema_length=None).explode(PERIOD_OF_DAY, VALUE)
        headers = [name for name in frame.columns if name not in (FILE, ROW)]
        return headers, frame.select(
            *(pl.col(name).cast(pl.String).alias(str(at)) for at, name in enumerate(headers)),
            pl.col(ROW).cast(pl.UInt32),
            pl.col(FILE).cast(pl.Categorical),
        )

    def _described(self, row: _Row, report: Report) -> _Row:
        """A day's row with what its series and the lists of names say of it."""
        parts = dict(row.parts)
        if SERIES not in parts:
            if parts.get(LINK) not in self.series:
                message = f"No file says what the series {parts.get(LINK, 'of this row')} is."
                fix = "Add the header tables of this extract, and of the earlier ones."
                raise error("missing-key", message, row.place, fix)
            parts = {**self.series[parts[LINK]].parts, **parts}
        for part in [each.removesuffix(_ID) for each in parts if each.endswith(_ID)]:
            if name := self.names.get((part, parts[part + _ID])):
                parts[part] = name
                del parts[part + _ID]
        parts |= self._from_series_name(parts.get(SERIES, ""), report, row.place)
        parts.pop(DETERMINANT + _ID, None)
        if DETERMINANT not in parts:
            parts[DETERMINANT] = parts.get(SERIES, "?").partition("_")[0]
            message = "With no list of determinants, each is taken from the start of its series."
            self._say(note("series-name", message, row.place))
        return replace(row, parts=parts)

    def _from_series_name(self, series: str, report: Report, place: Place) -> dict[str, str]:
        for name, pattern in report.series.items():
            if match := re.fullmatch(pattern, series):
                if report.caution and fold(name) in self.wanted:
                    code, message = report.caution.code, report.caution.message
                    self._say(warning(code, message, place, report.caution.fix, [name]))
                return {DETERMINANT: name, **match.groupdict()}
        return {}

    def _say(self, problem: Problem) -> None:
        """Says it at the first row that it concerns."""
        if (anywhere := replace(problem, place=None)) not in self._said:
            self._said.add(anywhere)
            self.notes.append(problem)

    def _of_last_runs(self, rows: list[_Row]) -> list[_Row]:
        """A day that was settled again counts as it was last settled."""
        slots = [(row.parts.get(SERIES), row.parts.get(_DAY)) for row in rows]
        runs = [int(run) if (run := row.parts.get(_RUN, "")).isdecimal() else 0 for row in rows]
        last = dict(sorted(zip(slots, runs, strict=True), key=lambda pair: pair[1]))
        kept = [row for row, slot, run in zip(rows, slots, runs, strict=True) if run == last[slot]]
        if dropped := len(rows) - len(kept):
            message = f"Left out {counted(dropped, 'row')} that a later settlement run replaces."
            said = note("superseded", message, Place(rows[0].place.file))
            self.notes.append(replace(said, rows=dropped))
        return kept

    def _day(self, row: _Row) -> dict[str, object] | None:
        """A determinant that the rules do not read keeps one empty period, to be named by."""
        parts, name = row.parts, row.parts[DETERMINANT]
        day: dict[str, object] = {FILE: row.place.file, ROW: row.place.line}
        day |= {part: parts.get(part) for part in (DETERMINANT, SERIES, _DAY)}
        if fold(name) not in self.wanted:
            return day | {PERIODS_IN_DAY: 1, PERIOD_OF_DAY: [1], VALUE: [""]}
        if reason := _why_unread(row):
            self._say(warning("rows-unread", f"Left out {name} {reason}.", row.place, "", [name]))
            return None
        if ids := [f"{part} {parts[part]}" for part in parts if part.endswith(_ID)]:
            message = f"{name} is given for {listing(ids)}, and no file has the names of such ids."
            fix = "Add the reference extract, as XML or as CSV with its header row."
            raise error("missing-key", message, row.place, fix, [name])
        count = max(row.values)
        day |= {part: text for part, text in parts.items() if part not in _OWN_PARTS}
        day[PERIODS_IN_DAY] = _PER_DAY.get(parts.get(_SECONDS, ""), count)
        periods = list(range(1, count + 1))
        return day | {PERIOD_OF_DAY: periods, VALUE: [row.values.get(n, "") for n in periods]}


def _why_unread(row: _Row) -> str | None:
    if not row.values:
        return "where its row has no values"
    if _OTHER_KEY in row.parts:
        return "where it is by a key that the rules do not have"
    if _SECONDS in row.parts and row.parts[_SECONDS] not in _PER_DAY:
        return "where its periods are not days, hours or quarter hours"
    if _AFTER_MIDNIGHT.search(row.parts.get(_DAY, "")):
        return "where its row does not start at midnight"
    return None


def _rows(frame: pl.DataFrame) -> Iterator[_Row]:
    periods = {name: int(name.split()[1]) for name in frame.columns if name.startswith(f"{VALUE} ")}
    parts = [name for name in frame.columns if name not in (*periods, FILE, ROW)]
    for row in frame.iter_rows(named=True):
        yield _Row(
            {name: row[name] for name in parts if row[name]},
            {number: row[name] for name, number in periods.items() if row[name]},
            Place(row[FILE], row[ROW]),
        )
