"""All that the files give at one grain, merged into one sorted table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.clock import Clock
from nodalrules.compute.data.columns import Coded, Index, Mask, to_column, to_floats, to_python
from nodalrules.compute.data.rows import Rows, joined, stacked, united
from nodalrules.compute.note_log import ROWS, SPAN, NoteLog
from nodalrules.formula.runtime import Floats
from nodalrules.plugin import FILE, ROW, Table
from nodalrules.problems import Place, error, note
from nodalrules.spec.market import Grain

Lines = NDArray[np.uint32]


@dataclass(frozen=True, eq=False)
class Origin:
    """Says where the rows of one part stood in the files, and where they went in the table."""

    name: str
    columns: frozenset[str]
    files: Coded | None
    lines: Lines | None
    positions: Index | slice
    corrects: bool = False

    def place(self, row: int) -> Place:
        file = self.name
        if self.files and self.files.codes[row] >= 0:
            file = self.files.labels[self.files.codes[row]]
        return Place(file, 0 if self.lines is None else int(self.lines[row]))

    def find(self, position: int) -> int | None:
        if isinstance(self.positions, slice):
            inside = self.positions.start <= position < self.positions.stop
            return position - self.positions.start if inside else None
        return next(iter(np.flatnonzero(self.positions == position).tolist()), None)


@dataclass(frozen=True, eq=False)
class Part:
    """One table, as arrays that any process can use."""

    name: str
    rows: Rows
    columns: dict[str, Floats | Coded]
    files: Coded | None
    lines: Lines | None
    decimals: Mapping[str, int]
    corrects: bool = False
    is_skimmed: bool = False

    @staticmethod
    def of(table: Table, grain: Grain) -> Part:
        frame = table.frame
        apart = (*grain.columns, *grain.labels, FILE, ROW)
        columns = {
            each.name: to_column(each)
            for each in frame
            if each.name not in apart and each.dtype != pl.Datetime
        }
        files = Coded.of(frame[FILE]) if FILE in frame.columns else None
        lines = frame[ROW].fill_null(0).to_numpy() if ROW in frame.columns else None
        rows = Rows.of(grain, frame)
        return Part(
            table.name,
            rows,
            columns,
            files,
            lines,
            table.decimals,
            table.corrects,
            table.is_skimmed,
        )

    @property
    def cells(self) -> int:
        return self.rows.size * (len(self.columns) + len(self.rows.coded) + 1)

    def place(self, row: int) -> Place:
        return Origin(self.name, frozenset(), self.files, self.lines, slice(0)).place(row)

    def take(self, rows: Index | slice) -> Part:
        size = len(range(self.rows.size)[rows] if isinstance(rows, slice) else rows)
        return self.with_arrays(lambda array: array[rows], size)

    def in_time_order(self) -> Part:
        time = self.rows.time
        if time is None or (time[1:] >= time[:-1]).all():
            return self
        return self.take(np.argsort(time, kind="stable"))

    def with_arrays(self, make: Callable[[NDArray[Any]], NDArray[Any]], size: int) -> Part:
        """The part with another array for each of its own, made in one order: the times first."""

        def made(column: Any) -> Any:
            if isinstance(column, Coded):
                return Coded(make(column.codes), column.labels)
            return None if column is None else make(column)

        time = made(self.rows.time)
        coded = {name: made(each) for name, each in self.rows.coded.items()}
        return replace(
            self,
            rows=Rows(self.rows.grain, size, time, coded),
            columns={name: made(each) for name, each in self.columns.items()},
            files=made(self.files),
            lines=made(self.lines),
        )


@dataclass(frozen=True, eq=False)
class GrainTable:
    """`supplied` marks the rows whose file has a column, for columns that some files lack."""

    rows: Rows
    columns: Mapping[str, Floats]
    supplied: Mapping[str, Mask] = field(default_factory=dict)
    origins: Sequence[Origin] = ()
    decimals: Mapping[str, int] = field(default_factory=dict)

    def has(self, column: str) -> bool:
        return column in self.columns or column in self.rows.coded

    def values(self, column: str) -> Floats:
        return self.columns[column] if column in self.columns else self.rows.coded[column].floats()

    def place(self, column: str, position: int) -> Place | None:
        """The file and row that gave one value."""
        for origin in self.origins:
            if column in origin.columns and (row := origin.find(position)) is not None:
                return origin.place(row)
        return None


def merge(
    grain: Grain, parts: Sequence[Part], types: Mapping[str, str], clock: Clock, note_log: NoteLog
) -> GrainTable:
    """A row given twice counts once. Copies that differ are an error, unless one corrects."""
    stack = stacked(grain, [part.rows for part in parts])
    rows, positions = united(stack)
    ends = np.cumsum([part.rows.size for part in parts]).tolist()
    spans = [slice(end - part.rows.size, end) for part, end in zip(parts, ends, strict=True)]
    origins = [
        Origin(
            part.name,
            frozenset([*part.columns, *part.rows.coded]),
            part.files,
            part.lines,
            span if positions is None else positions[span],
            part.corrects,
        )
        for part, span in zip(parts, spans, strict=True)
    ]
    overlapping = rows.size < stack.size
    columns, supplied = {}, {}
    repeated = np.zeros(rows.size, dtype=bool)
    for name in dict.fromkeys(name for part in parts for name in part.columns):
        # Each part gives up its array as it is merged, so that the data is never held twice.
        having = [
            (origin, to_floats(part.columns.pop(name)))
            for part, origin in zip(parts, origins, strict=True)
            if name in part.columns
        ]
        if positions is None and sum(len(values) for _, values in having) == rows.size:
            columns[name] = joined([values for _, values in having])
            continue
        columns[name], mask = np.full(rows.size, np.nan), np.zeros(rows.size, dtype=bool)
        corrections = [each for each in having if each[0].corrects]
        having = [each for each in having if not each[0].corrects]
        for origin, values in having:
            columns[name][origin.positions], mask[origin.positions] = values, True
        is_doubled = overlapping and sum(len(values) for _, values in having) > mask.sum()
        if corrections:
            kind = types.get(name, "number")
            having = _correct(name, kind, columns[name], having, corrections, rows, clock, note_log)
            for origin, _ in corrections:
                mask[origin.positions] = True
        if not mask.all():
            supplied[name] = mask
        if is_doubled:
            _refuse_differences(name, types.get(name, "number"), columns[name], having, rows, clock)
            repeated |= (
                np.bincount(joined([origin.positions for origin, _ in having]), minlength=rows.size)
                > 1
            )
    for name in (name for name in grain.labels if overlapping and name in rows.coded):
        having = [
            (origin, part.rows.coded[name].floats())
            for part, origin in zip(parts, origins, strict=True)
            if name in part.rows.coded
        ]
        _refuse_differences(name, "text", rows.coded[name].floats(), having, rows, clock)
    note_log.count(
        note(
            "repeated-rows",
            f"The files repeat {ROWS} with the same values{SPAN}; each counts once.",
        ),
        rows,
        repeated,
    )
    decimals: dict[str, int] = {}
    for part in parts:
        decimals |= {
            name: max(places, decimals.get(name, 0)) for name, places in part.decimals.items()
        }
    origins.sort(key=lambda origin: not origin.corrects)
    return GrainTable(rows, columns, supplied, origins, decimals)


def _correct(
    name: str,
    kind: str,
    merged: Floats,
    having: Sequence[tuple[Origin, Floats]],
    corrections: Sequence[tuple[Origin, Floats]],
    rows: Rows,
    clock: Clock,
    note_log: NoteLog,
) -> list[tuple[Origin, Floats]]:
    """Writes the corrections into `merged`, and returns the other copies as corrected."""
    corrected = np.full(rows.size, np.nan)
    for origin, values in corrections:
        corrected[origin.positions] = values
    _refuse_differences(name, kind, corrected, corrections, rows, clock)
    is_corrected = ~np.isnan(corrected)
    is_changed = is_corrected & ~np.isnan(merged) & (merged != corrected)
    merged[is_corrected] = corrected[is_corrected]
    message = f"A correction replaces {name} on {ROWS}{SPAN}."
    said = note("corrected", message, Place(corrections[0][0].name), subject=[name])
    note_log.count(said, rows, is_changed)
    return [
        (origin, np.where(is_corrected[origin.positions], merged[origin.positions], values))
        for origin, values in having
    ]


def _refuse_differences(
    name: str,
    kind: str,
    merged: Floats,
    having: Sequence[tuple[Origin, Floats]],
    rows: Rows,
    clock: Clock,
) -> None:
    def same(first: Floats, second: Floats) -> Mask:
        return np.asarray((first == second) | (np.isnan(first) & np.isnan(second)))

    def shown(value: float) -> str:
        return "empty" if np.isnan(value) else str(to_python(value, kind))

    for origin, values in having:
        if len(differing := np.flatnonzero(~same(merged[origin.positions], values))):
            row, position = (
                int(differing[0]),
                int(np.arange(rows.size)[origin.positions][differing[0]]),
            )
            others = (
                other.place(at)
                for other, theirs in having
                for at in np.flatnonzero(
                    (np.arange(rows.size)[other.positions] == position)
                    & same(theirs, merged[position])
                ).tolist()
            )
            message = (
                f"{rows.describe(position, clock)} is given twice: {name} is {shown(values[row])} "
                f"here and {shown(merged[position])} at {next(others)}."
            )
            fix = (
                "Remove the wrong copy. If they belong to different things, add or name "
                "(--column) the key column."
            )
            raise error("conflicting-rows", message, origin.place(row), fix)
