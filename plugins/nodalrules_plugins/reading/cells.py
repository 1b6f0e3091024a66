"""A piece of a source before its cells are understood, and how to point at one of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.plugin import (
    FILE,
    ROW,
    NodalRulesError,
    Place,
    Problem,
    ReadRequest,
    Severity,
    counted,
)
from nodalrules_plugins.reading.layout import Layout

PIECE_ROWS = 1_000_000
# Raised on several files read as one, so that they are read apart. No user meets it.
OWN_WAY = "own-way"
Mask = pl.Series | NDArray[np.bool_]


@dataclass
class Habits:
    """How one file writes things, as far as its pieces have shown."""

    kind: str = ""
    separator: str = ","
    decimal_mark: str | None = None
    stores_numbers: bool = False
    day_first: bool | None = None
    is_order_assumed: bool = False
    lacks_seconds: bool = False
    scales: Mapping[int, float] = field(default_factory=dict)
    zone: str | None = None
    counted_days: set[int] = field(default_factory=set)
    clock_days: set[int] = field(default_factory=set)
    doubts: dict[int, Problem] = field(default_factory=dict)
    said: set[str] = field(default_factory=set)

    def without_dates(self) -> Habits:
        """What is known of the file apart from its dates, for reading them afresh."""
        known = self.kind, self.separator, self.decimal_mark, self.stores_numbers
        return Habits(*known, scales=self.scales, zone=self.zone, said=set(self.said))

    def settle(self) -> None:
        """At the end of the file, raise what its later rows might have cleared up."""
        if self.doubts:
            raise NodalRulesError(*self.doubts.values())


@dataclass
class Cells:
    """`frame` names each column by its position in the header, and has FILE and ROW."""

    name: str
    frame: pl.DataFrame
    layout: Layout
    request: ReadRequest
    habits: Habits
    notes: list[Problem] = field(default_factory=list)
    is_skimmed: bool = False
    _labels: dict[int, tuple[pl.DataFrame, pl.Series]] = field(default_factory=dict)

    def column(self, position: int) -> pl.Series:
        return self.frame[str(position)]

    def labels(self, position: int) -> pl.Series:
        """The different texts of a column."""
        frame, labels = self._labels.get(position, (None, pl.Series()))
        if frame is not self.frame:
            labels = _distinct_texts(self.column(position))
            self._labels[position] = self.frame, labels
        return labels

    def text(self, position: int) -> pl.Series:
        """A column as trimmed text, with null for an empty cell."""
        column = self.column(position)
        if column.dtype.is_float():
            column = column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
        elif column.dtype.is_nested() or column.dtype in (pl.Object, pl.Binary, pl.Duration):
            column = pl.Series([None if cell is None else str(cell) for cell in column.to_list()])
        text = column.cast(pl.String).str.strip_chars()
        empty = text == ""
        return text.set(empty, None) if empty.any() else text

    def problem(
        self,
        code: str,
        rows: Mask,
        position: int,
        cause: str,
        fix: str = "",
        severity: Severity = "error",
    ) -> Problem:
        """A problem at the first of `rows`. `cause` continues a sentence about that cell."""
        found = pl.Series(rows).arg_true()
        first = found[0]
        value = self.text(position)[first]
        cell = "the cell" if value is None else f'"{value[:60]}"'
        row = self.frame[ROW][first]
        more = (
            f" The same goes for {counted(len(found) - 1, 'more row')}." if len(found) > 1 else ""
        )
        message = f"Row {row}, column {self.layout.headers[position]}: {cell} {cause}.{more}"
        place = Place(self.frame[FILE][first], row, position + 1)
        subject = (self.layout.headers[position],)
        return Problem(code, message, place, fix, severity, subject, len(found))

    def refuse(self, code: str, rows: Mask, position: int, cause: str, fix: str = "") -> None:
        if rows.any():
            raise NodalRulesError(self.problem(code, rows, position, cause, fix))

    def warn(self, code: str, rows: Mask, position: int, cause: str, fix: str = "") -> None:
        """Warn once a file."""
        if code not in self.habits.said and rows.any():
            self.habits.said.add(code)
            self.notes.append(self.problem(code, rows, position, cause, fix, "warning"))


def _distinct_texts(column: pl.Series) -> pl.Series:
    """A long column mostly shows them all in its first rows."""
    if column.dtype == pl.String and len(column) > 10_000:
        column = column.cast(pl.Categorical)
    if not isinstance(column.dtype, pl.Categorical) or column.has_nulls() or len(column) < 10_000:
        return column.unique().cast(pl.String)
    codes = column.to_physical().to_numpy()
    is_new = np.ones(codes.max() + 1, dtype=bool)
    is_new[codes[:2000]] = False
    later = is_new.take(codes, mode="clip")
    seen = column.head(2000).append(column.filter(later)) if later.any() else column.head(2000)
    return seen.unique().cast(pl.String)


def numbered(frame: pl.DataFrame, file: str, first_row: int) -> pl.DataFrame:
    """Rows that follow each other in one file, with FILE and ROW."""
    rows = pl.int_range(first_row, first_row + frame.height, dtype=pl.UInt32, eager=True)
    files = pl.Series(FILE, [file], pl.Categorical).new_from_index(0, frame.height)
    return frame.hstack([rows.alias(ROW), files])


def from_rows(
    rows: Sequence[Sequence[str | None]], width: int, files: Sequence[str], lines: Sequence[int]
) -> pl.DataFrame:
    """Rows of text, all of one width, with FILE and ROW."""
    schema = {str(position): pl.String for position in range(width)}
    return pl.DataFrame(rows, schema=schema, orient="row").with_columns(
        pl.Series(ROW, lines, dtype=pl.UInt32), pl.Series(FILE, files, dtype=pl.Categorical)
    )
