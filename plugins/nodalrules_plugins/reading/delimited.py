"""CSV and its relatives: finds the header, then cuts the rest into blocks of lines."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import IO

import polars as pl

from nodalrules.plugin import Place, error
from nodalrules_plugins.reading import non_data, odd_lines
from nodalrules_plugins.reading.cells import Cells, Habits
from nodalrules_plugins.reading.encoding import Recoded, decode, wide_encoding
from nodalrules_plugins.reading.layout import HEADER_ROWS
from nodalrules_plugins.reading.matching import Matcher
from nodalrules_plugins.reading.parsing import Block, Dialect, Parser, carefully
from nodalrules_plugins.reading.shape import QUOTE, Shape
from nodalrules_plugins.reading.sources import Source

# Below 32 MB, glibc reuses a freed block instead of asking the system for fresh pages.
BLOCK = 28 << 20
_BLOCK_LINES = 200_000
_PIECE_ROWS = 150_000
LONGEST_LINE = 1 << 20
_SEPARATORS = ",\t;|"
_SLOW_BLOCK = 1 << 19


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
            if merit[0] > 2 or matcher.opens_table(row, _next_row(reader)):
                break
    if best is None:
        return None
    merit, row, separator, end = best
    if not merit[0] and (headers := matcher.vocabulary.headerless(source.name)):
        return Dialect(matcher.layout(headers, Place(source.name)), ",", 0)
    above = tuple(
        tuple(_next_row(csv.reader([each], delimiter=separator))) for each in lines[: end - 1]
    )
    return Dialect(matcher.layout(row, Place(source.name, end)), separator, end, above)


def _next_row(reader: Iterator[list[str]]) -> list[str]:
    try:
        return next(reader, [])
    except csv.Error:
        return []


def pieces(source: Source, dialect: Dialect, matcher: Matcher, quickly: Parser) -> Iterator[Cells]:
    """The file's rows. Few of a wide file's fit in a block, so its blocks are put together."""
    held: Cells | None = None
    for cells in _parsed_blocks(source, dialect, matcher, quickly):
        if held and _is_plain(cells) and _continues(held, cells):
            cells = replace(held, frame=held.frame.vstack(cells.frame))
        elif held:
            yield held
        held = cells if _is_plain(cells) and _has_room(cells.frame) else None
        if held is None:
            yield cells
    if held:
        yield held


def _is_plain(cells: Cells) -> bool:
    """Numbers that are parsed already cannot show how the blocks after them are to be read."""
    return pl.Float64 in cells.frame.dtypes and not (cells.notes or cells.is_skimmed)


def _has_room(frame: pl.DataFrame) -> bool:
    return frame.height < _PIECE_ROWS and frame.estimated_size() < BLOCK


def _continues(before: Cells, after: Cells) -> bool:
    return before.habits is after.habits and before.frame.schema == after.frame.schema


def _parsed_blocks(
    source: Source, dialect: Dialect, matcher: Matcher, quickly: Parser
) -> Iterator[Cells]:
    """Where files were joined, each stretch is read under its own header."""
    name, request = source.name, matcher.request
    habits = Habits("text", dialect.separator)
    current = dialect
    stated = non_data.honour_titles(dialect.above, name, dialect.layout, request, habits)
    for block in _blocks(source, dialect):
        clean = quickly(name, block, dialect, request, habits) if current is dialect else None
        found = [clean] if clean else []
        for section, part in () if clean else _sections(block, current, dialect, matcher):
            if section is not current:
                current, habits = section, Habits("text", dialect.separator)
            found.append(carefully(name, part, section, request, habits))
        if cut := odd_lines.cut_number(name, block.data, current.layout, dialect.separator):
            found[-1].notes.append(cut)
        if found:
            found[0].notes[:0], stated = stated, []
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

    line = dialect.header_lines + 1
    while whole := _next_block(stream, source, line, size):
        shape = dialect.measure(whole)
        if shape.ends_in_quotes:
            whole += _rest_of_cell(stream)
            shape = dialect.measure(whole)
        if shape.ends_in_quotes and odd_lines.ends_in_quotes(whole, dialect.separator):
            last = line + whole.rstrip(b"\r\n").count(b"\n")
            raise odd_lines.cut_in_quotes(Place(source.name, last))
        for data, part in _cut_at_faults(whole, shape, dialect):
            yield Block(data, [(source.name, line, None)], part)
            line += part.lines
        # The next block can then take this one's memory.
        whole = data = b""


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
        # A short last block would cost more than it saves.
        if stream.seek(0, 2) - start < min(1.5 * size, BLOCK):
            size = stream.tell() - start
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
