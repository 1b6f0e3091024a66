"""All that the files give at one grain, merged into one sorted table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.clock import Clock
from nodalrules.compute.data.columns import Coded, Index, Mask, to_column, to_floats
from nodalrules.compute.data.copies import Clash, Copies, clash_among, corrected
from nodalrules.compute.data.note_log import NAMES, ROWS, SPAN, NoteLog
from nodalrules.compute.data.origin import Lines, Origin, first_place
from nodalrules.compute.data.rows import Rows, joined, stacked, united
from nodalrules.formula.runtime import Floats
from nodalrules.plugin import FILE, ROW, Table
from nodalrules.problems import Place, note
from nodalrules.spec.market import Grain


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

    @property
    def texts(self) -> dict[str, Coded]:
        return {name: each for name, each in self.columns.items() if isinstance(each, Coded)}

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
    """Holds all that the files give at one grain.

    `supplied` marks the rows whose file has a column, for columns that some files lack. `clashes`
    has the columns whose copies differ on some rows; the values are missing there.
    """

    rows: Rows
    columns: Mapping[str, Floats]
    supplied: Mapping[str, Mask] = field(default_factory=dict)
    origins: Sequence[Origin] = ()
    decimals: Mapping[str, int] = field(default_factory=dict)
    clashes: Mapping[str, Clash] = field(default_factory=dict)

    def has(self, column: str) -> bool:
        return column in self.columns or column in self.rows.coded

    def values(self, column: str) -> Floats:
        return self.columns[column] if column in self.columns else self.rows.coded[column].floats()

    def place(self, column: str, position: int) -> Place | None:
        """The file and row that gave one value: a correction, if there is one."""
        having = [origin for origin in self.origins if column in origin.columns]
        corrections = (origin for origin in having if origin.corrects)
        return first_place(corrections, position) or first_place(having, position)


def merge(
    grain: Grain, parts: Sequence[Part], types: Mapping[str, str], clock: Clock, note_log: NoteLog
) -> GrainTable:
    """A row given twice counts once. Copies that differ are an error for whoever reads them."""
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
    columns, supplied, clashes = {}, {}, {}
    repeated = np.zeros(rows.size, dtype=bool)
    for name in dict.fromkeys(name for part in parts for name in part.columns):
        # Each part gives up its array as it is merged, so that the data is never held twice.
        having = [
            (origin, to_floats(part.columns.pop(name)))
            for part, origin in zip(parts, origins, strict=True)
            if name in part.columns
        ]
        if not overlapping and sum(len(values) for _, values in having) == rows.size:
            columns[name] = _interleaved(having, rows.size, is_in_order=positions is None)
            continue
        columns[name], mask = np.full(rows.size, np.nan), np.zeros(rows.size, dtype=bool)
        for origin, values in having:
            columns[name][origin.positions], mask[origin.positions] = values, True
        if not mask.all():
            supplied[name] = mask
        if not overlapping or sum(len(values) for _, values in having) == mask.sum():
            continue
        copies = Copies(name, types.get(name, "number"), rows, having)
        copies = corrected(copies, columns[name], note_log)
        is_repeated = copies.counts() > 1
        if clash := clash_among(copies, columns[name]):
            clashes[name] = _set_aside(clash, columns[name], clock, note_log)
            is_repeated &= ~clash.marked
        repeated |= is_repeated
    for name in (name for name in grain.labels if overlapping and name in rows.coded):
        having = [
            (origin, part.rows.coded[name].floats())
            for part, origin in zip(parts, origins, strict=True)
            if name in part.rows.coded
        ]
        if clash := clash_among(Copies(name, "text", rows, having), rows.coded[name].floats()):
            raise clash.error(clash.marked, clock)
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
    return GrainTable(rows, columns, supplied, origins, decimals, clashes)


def _interleaved(having: Sequence[tuple[Origin, Floats]], size: int, is_in_order: bool) -> Floats:
    """The usual column, which gives each row once."""
    if is_in_order:
        return np.asarray(joined([values for _, values in having]))
    column = np.empty(size)
    for origin, values in having:
        column[origin.positions] = values
    return column


def _set_aside(clash: Clash, merged: Floats, clock: Clock, note_log: NoteLog) -> Clash:
    """A list with no time bears on every row, so a clash in one is an error at once."""
    rows, name = clash.copies.rows, clash.copies.name
    if rows.time is None:
        raise clash.error(clash.marked, clock)
    merged[clash.marked] = np.nan
    key = next(iter(rows.grain.keys), None)
    whose = f", for {NAMES}" if key else ""
    message = f"The files give {name} two values on {ROWS}{SPAN}{whose}. No result reads those."
    note_log.count(note("unread-conflict", message, subject=[name]), rows, clash.marked, key)
    return clash
