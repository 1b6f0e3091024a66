"""CSV and its relatives: finds the header, then parses blocks of lines."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import islice
from typing import IO

import numpy as np
import polars as pl

from nodalrules.plugin import FILE, ROW, Place, ReadRequest, counted, error, warning
from nodalrules_plugins.reading import odd_lines
from nodalrules_plugins.reading.cells import Cells, Habits, from_rows, numbered
from nodalrules_plugins.reading.encoding import Recoded, decode, wide_encoding
from nodalrules_plugins.reading.layout import HEADER_ROWS, Layout
from nodalrules_plugins.reading.matching import Matcher
from nodalrules_plugins.reading.non_data import drop_non_data_rows
from nodalrules_plugins.reading.shape import QUOTE, Shape, measure
from nodalrules_plugins.reading.sources import Source

# Below 32 MB, glibc reuses a freed block instead of asking the system for fresh pages.
BLOCK = 28 << 20
_BLOCK_LINES = 200_000
LONGEST_LINE = 1 << 20
_SEPARATORS = ",\t;|"
_SLOW_BLOCK = 1 << 19
_MANY_LINES = 10_000


@dataclass(frozen=True)
class Dialect:
    layout: Layout
    separator: str
    header_lines: int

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


def sniff(source: Source, matcher: Matcher) -> Dialect | None:
    """The separator and row that look most like a header; None if there is no text."""
    wide = wide_encoding(source.head)
    head = decode(source.head[: 1 << 17])[0].encode() if wide else source.head[: 1 << 17]
    lines = [decode(line)[0] for line in islice(head.splitlines(keepends=True), HEADER_ROWS)]
    declared = re.match(r'"?sep=(.)', lines[0]) if lines else None
    best = None
    for separator in declared[1] if declared and declared[1].isascii() else _SEPARATORS:
        for start, line in enumerate(lines):
            if separator not in line and separator != ",":
                continue
            reader = csv.reader(
                lines[start : start + 40], delimiter=separator, skipinitialspace=True
            )
            try:
                row = next(reader)
            except csv.Error:
                continue
            merit = matcher.merit(row)
            if merit[2] and (best is None or merit > best[0]):
                best = merit, row, separator, start + reader.line_num
            if merit[0] > 2:
                break
    if best is None:
        return None
    _, row, separator, end = best
    return Dialect(matcher.layout(row, Place(source.name, end)), separator, end)


def pieces(source: Source, dialect: Dialect, matcher: Matcher, quickly: Parser) -> Iterator[Cells]:
    """The file's blocks. Where files were joined, each stretch is read under its own header."""
    name, request = source.name, matcher.request
    habits = Habits("text", dialect.separator)
    current = dialect
    for block in _blocks(source, dialect):
        clean = quickly(name, block, dialect, request, habits) if current is dialect else None
        found = [clean] if clean else []
        for section, part in () if clean else _sections(block, current, dialect, matcher):
            if section is not current:
                current, habits = section, Habits("text", dialect.separator)
            found.append(_carefully(name, part, section, request, habits))
        if cut := odd_lines.cut_number(name, block.data, current.layout, dialect.separator):
            found[-1].notes.append(cut)
        del block, clean
        while found:
            yield found.pop(0)


def _sections(
    block: Block, dialect: Dialect, measured_by: Dialect, matcher: Matcher
) -> Iterator[tuple[Dialect, Block]]:
    """The stretches of a block between header rows that differ."""
    data, (name, line, _) = block.data, block.spans[0]
    start = 0
    for at, end, row in odd_lines.other_headers(data, dialect.layout, dialect.separator, matcher):
        place = Place(name, line + data.count(b"\n", start, at))
        layout = matcher.layout(row, place)
        if layout is dialect.layout:
            continue
        if not layout.is_wanted:
            message = f"Row {place.line} is the header of a table that these rules do not read."
            raise error("bad-row", message, place, "Give each table a file of its own.")
        if at > start:
            yield (
                dialect,
                Block(data[start:at], [(name, line, None)], dialect.measure(data[start:at])),
            )
        dialect, start, line = replace(dialect, layout=layout), end, place.line + 1
    if not start and dialect is measured_by:
        yield dialect, block
    else:
        yield dialect, Block(data[start:], [(name, line, None)], dialect.measure(data[start:]))


def _blocks(source: Source, dialect: Dialect) -> Iterator[Block]:
    wide = wide_encoding(source.head)
    stream: IO[bytes] | Recoded = source.stream
    if wide or re.search(rb"\r[^\r\n]", source.head[:65536].partition(b"\n")[0]):
        stream = Recoded(source.stream, wide)
    for _ in range(dialect.header_lines):
        stream.readline(LONGEST_LINE)

    # Memory is reused from one block to the next, so short lines are quickest in small blocks.
    size = min(BLOCK, _BLOCK_LINES * (1 + len(source.head) // (1 + source.head.count(b"\n"))))

    def measured(line: int) -> list[Block]:
        blocks = []
        whole = _next_block(stream, source, line, size)
        shape = dialect.measure(whole)
        if shape.ends_in_quotes:
            whole += _rest_of_cell(stream)
            shape = dialect.measure(whole)
        if shape.ends_in_quotes and odd_lines.ends_in_quotes(whole, dialect.separator):
            last = line + whole.rstrip(b"\r\n").count(b"\n")
            raise odd_lines.cut_in_quotes(Place(source.name, last))
        for data, part in _cut_at_faults(whole, shape, dialect) if whole else ():
            blocks.append(Block(data, [(source.name, line, None)], part))
            line += part.lines
        return blocks

    line = dialect.header_lines + 1
    # The next block is read and measured while this one is parsed.
    with ThreadPoolExecutor(1) as pool:
        blocks = measured(line)
        while blocks:
            line += sum(block.shape.lines for block in blocks)
            following = pool.submit(measured, line)
            while blocks:
                yield blocks.pop(0)
            blocks = following.result()


def _cut_at_faults(data: bytes, shape: Shape, dialect: Dialect) -> Iterator[tuple[bytes, Shape]]:
    """Halves a block round its irregular lines, so that the rest is still parsed the fast way."""
    middle = 0 if shape.is_regular else data.find(b"\n", len(data) // 2, -1) + 1
    if middle < _SLOW_BLOCK or data.count(QUOTE, 0, middle) % 2:
        yield data, shape
    else:
        for half in (data[:middle], data[middle:]):
            yield from _cut_at_faults(half, dialect.measure(half), dialect)


def _next_block(stream: IO[bytes] | Recoded, source: Source, line: int, size: int) -> bytes:
    if source.path and not isinstance(stream, Recoded):
        # Finding the end of the line first saves copying the block to extend it.
        start = stream.tell()
        stream.seek(start + size)
        tail = stream.readline(LONGEST_LINE)
        stream.seek(start)
        data = stream.read(size + len(tail))
    else:
        data = stream.read(size)
        tail = stream.readline(LONGEST_LINE)
        data += tail
    if len(tail) >= LONGEST_LINE:
        place = Place(source.name, line + data.count(b"\n"))
        raise error("bad-row", "A line is over a megabyte long, so this is not a table.", place)
    return data


def _rest_of_cell(stream: IO[bytes] | Recoded) -> bytes:
    """The lines up to the one that closes an open quotation mark."""
    rest = []
    for _ in range(1000):
        rest.append(stream.readline(LONGEST_LINE))
        if rest[-1].count(QUOTE) % 2:
            break
    return b"".join(rest)


def parse(name: str, block: Block, dialect: Dialect, request: ReadRequest, habits: Habits) -> Cells:
    """The cells of a block that has one header."""
    arguments = name, block, dialect, request, habits
    return if_clean(*arguments) or _carefully(*arguments)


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
            return Cells(name, frame.drop(map(str, spare)), layout, request, habits)
    return None


def _carefully(
    name: str, block: Block, dialect: Dialect, request: ReadRequest, habits: Habits
) -> Cells:
    """Every cell as text: by polars where the lines are regular, otherwise by `csv`."""
    lines, is_regular, _ = block.shape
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
    return not stamps.null_count() and str(stamps.min()) >= "0" and str(stamps.max()) < ":"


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
