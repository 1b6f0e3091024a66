"""Parses a block of delimited lines: the fast way if it is clean, else cell by cell."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from nodalrules.plugin import FILE, ROW, Place, ReadRequest, counted, error, warning
from nodalrules_plugins.reading import odd_lines
from nodalrules_plugins.reading.cells import Cells, Habits, from_rows, numbered
from nodalrules_plugins.reading.encoding import decode
from nodalrules_plugins.reading.layout import Layout
from nodalrules_plugins.reading.non_data import drop_non_data_rows
from nodalrules_plugins.reading.shape import Shape, measure

_MANY_LINES = 10_000


@dataclass(frozen=True)
class Dialect:
    layout: Layout
    separator: str
    header_lines: int
    above: tuple[tuple[str, ...], ...] = ()

    def measure(self, data: bytes) -> Shape:
        return measure(data, self.separator, len(self.layout.headers))

    def is_plain(self, first_line: bytes) -> bool:
        """Whether files that start with this line can be joined without it."""
        return self.header_lines == 1 and self.separator == "," and b"\0" not in first_line


@dataclass(frozen=True)
class Block:
    """Whole lines, and for each file that they come from: its name, first line and line count.

    The count is None for a block of one file.
    """

    data: bytes
    spans: Sequence[tuple[str, int, int | None]]
    shape: Shape


Parser = Callable[[str, Block, Dialect, ReadRequest, Habits], Cells | None]


def parse(name: str, block: Block, dialect: Dialect, request: ReadRequest, habits: Habits) -> Cells:
    """The cells of a block that has one header."""
    arguments = name, block, dialect, request, habits
    return if_clean(*arguments) or carefully(*arguments)


def if_clean(
    name: str, block: Block, dialect: Dialect, request: ReadRequest, habits: Habits
) -> Cells | None:
    """The fast way, which reads only the wanted cells: for regular lines that are all data."""
    layout = dialect.layout
    if not block.shape.is_regular or dialect.separator != "," or habits.decimal_mark == ",":
        return None
    spare = [] if layout.headers[-1] else [len(layout.headers) - 1]
    for typed in (False,) if request.wants_decimals else (True, False):
        frame = _by_polars(block, dialect, [*layout.positions(), *spare], typed, block.shape.lines)
        if frame is not None and _is_all_data(frame, layout):
            if layout.headers[-2:] == ("", "") or any(frame[str(at)].count() for at in spare):
                return None
            for at in spare:
                frame.drop_in_place(str(at))
            return Cells(name, frame, layout, request, habits)
    return None


def carefully(
    name: str, block: Block, dialect: Dialect, request: ReadRequest, habits: Habits
) -> Cells:
    """Every cell as text: by polars where the lines are regular, otherwise by `csv`."""
    lines, is_regular = block.shape.lines, block.shape.is_regular
    cells = Cells(name, pl.DataFrame(), dialect.layout, request, habits)
    everything = list(range(len(dialect.layout.headers)))
    frame = _by_polars(block, dialect, everything, False, lines) if is_regular else None
    if frame is None:
        _by_csv(block, dialect, cells)
    else:
        cells.frame = frame
        drop_non_data_rows(cells)
    odd_lines.refuse_overflow(cells)
    return cells


def _by_polars(
    block: Block, dialect: Dialect, positions: list[int], typed: bool, lines: int
) -> pl.DataFrame | None:
    layout = dialect.layout
    schema = {
        str(at): pl.Float64 if typed and layout.types.get(at) == "number" else pl.String
        for at in range(len(layout.headers))
    }
    scan = pl.scan_csv(block.data, has_header=False, separator=dialect.separator, schema=schema)
    # Names and codes are encoded as they are parsed, which shares the work among threads.
    coded = {at for at in layout.columns.values() if layout.types[at] == "text"}
    if not typed or lines < _MANY_LINES:
        coded.clear()
    coded -= {*layout.aids.values(), *(layout.clock.positions() if layout.clock else ())}
    columns = [pl.col(str(at)) for at in positions]
    try:
        frame = scan.select(
            each.cast(pl.Categorical) if at in coded else each
            for at, each in zip(positions, columns, strict=True)
        ).collect()
    except pl.exceptions.PolarsError:
        return None
    if frame.height != lines:
        return None
    if len(block.spans) == 1:
        return numbered(frame, *block.spans[0][:2])
    files, rows = _origins(block)
    return frame.with_columns(rows, files)


def _origins(block: Block) -> tuple[pl.Series, pl.Series]:
    """FILE and ROW for each line of a block of several files."""
    names, firsts, counts = zip(*block.spans, strict=True)
    which = np.repeat(np.arange(len(names)), counts)
    rows = np.arange(len(which)) + (np.array(firsts) - np.cumsum(counts) + counts)[which]
    return pl.Series(FILE, names, pl.Categorical).gather(which), pl.Series(ROW, rows, pl.UInt32)


def _is_all_data(frame: pl.DataFrame, layout: Layout) -> bool:
    if layout.clock is None:
        return False
    stamps = frame[str(layout.clock.stamp)]
    # Text that sorts between "0" and ":" starts with a digit.
    return not stamps.null_count() and (stamps >= "0").all() and (stamps < ":").all()


def _by_csv(block: Block, dialect: Dialect, cells: Cells) -> None:
    text, is_assumed = decode(b"\n\n" + block.data)
    text = text[2:]
    name, first, _ = block.spans[0]
    origins = [each.to_list() for each in _origins(block)] if len(block.spans) > 1 else None

    def place(line: int) -> Place:
        return Place(origins[0][line], origins[1][line]) if origins else Place(name, first + line)

    headers = dialect.layout.headers
    width = len(headers)
    named = max(at for at, header in enumerate(headers) if header) + 1
    reader = csv.reader(
        io.StringIO(text, newline="\n"), delimiter=dialect.separator, skipinitialspace=True
    )
    rows, places, ragged = [], [], {}
    line = 0
    try:
        for row in reader:
            if len(row) < named or any(cell.strip() for cell in row[width:]):
                ragged[place(line)] = len(row)
            if reader.line_num - line > 1 and any(
                cell.count(dialect.separator) >= width - 1 > 1 for cell in row
            ):
                raise csv.Error("a quotation mark is not closed")
            rows.append(row if len(row) == width else [*row, *[""] * width][:width])
            places.append(place(line))
            line = reader.line_num
    except csv.Error as fault:
        fix = "Check its quotation marks and line end."
        raise error(
            "bad-row",
            f"Row {place(line).line} cannot be split into cells: {fault}.",
            place(line),
            fix,
        ) from fault
    cells.frame = from_rows(
        rows, width, [each.file for each in places], [each.line for each in places]
    )
    drop_non_data_rows(cells)
    _refuse_ragged(cells, ragged, named)
    if is_assumed and "code-page" not in cells.habits.said:
        cells.habits.said.add("code-page")
        _warn_of_code_page(cells)


def _refuse_ragged(cells: Cells, ragged: dict[Place, int], width: int) -> None:
    kept = set(cells.frame.select(FILE, ROW).iter_rows()) if ragged else set()
    for place, count in ragged.items():
        if count > width or (place.file, place.line) in kept:
            fix = (
                "Put quotation marks round any cell that holds the separator, such as 1,234.5."
                if count > width
                else "The file may be cut short. An empty cell still needs its separator."
            )
            message = f"Row {place.line} has {counted(count, 'cell')}, but the header has {width}."
            raise error("bad-row", message, place, fix)


def _warn_of_code_page(cells: Cells) -> None:
    for name, position in cells.layout.columns.items():
        accented = cells.text(position).str.contains(r"[^\x00-\x7f]")
        if cells.request.columns.get(name) != "number" and accented.any():
            first = cells.frame.filter(accented).row(0, named=True)
            message = (
                f'The file is not UTF-8. Read as Windows-1252, it has "{first[str(position)]}".'
            )
            place = Place(first[FILE], first[ROW], position + 1)
            cells.notes.append(
                warning("code-page", message, place, "If that is wrong, save it as UTF-8.")
            )
            return
