"""Many small files of one layout, gathered so that they are parsed as one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from nodalrules.plugin import NodalRulesError, ReadRequest, Table, counted
from nodalrules_plugins.reading import delimited, non_data, odd_lines, parsing
from nodalrules_plugins.reading.cells import OWN_WAY, Cells, Habits, from_rows
from nodalrules_plugins.reading.layout import Layout
from nodalrules_plugins.reading.records import Records
from nodalrules_plugins.reading.siblings import Siblings

MOST_FILES = 20_000
MOST_CELLS = 500_000
_OWN_HABITS = ("ambiguous-date", "ambiguous-number", OWN_WAY)
Part = TypeVar("Part")


def name_of(files: Sequence[str]) -> str:
    first, *others = dict.fromkeys(files)
    return f"{first} and {counted(len(others), 'more file')}" if others else first


class Batch(ABC, Generic[Part]):
    most: int

    def __init__(self, layout: Layout, request: ReadRequest, habits: Habits) -> None:
        self.layout = layout
        self.request = request
        self.habits = habits
        self.parts: list[tuple[str, Part]] = []
        self.size = 0

    def add(self, file: str, part: Part, size: int) -> None:
        self.parts.append((file, part))
        self.size += size

    @property
    def is_full(self) -> bool:
        return self.size > self.most or len(self.parts) >= MOST_FILES

    def flush(self, siblings: Siblings) -> list[Table]:
        parts, self.parts, self.size = self.parts, [], 0
        return self._tables(parts, siblings) if parts else []

    def _tables(self, parts: list[tuple[str, Part]], siblings: Siblings) -> list[Table]:
        # The copy shares what is known of long days, since one day may span two batches.
        habits = replace(self.habits, said=set())
        try:
            cells = self._cells(name_of([file for file, _ in parts]), parts, habits)
            return siblings.tables(cells)
        except NodalRulesError as fault:
            # Each file may have its own way with dates, numbers and units.
            if len(parts) == 1 or fault.problems[0].code not in _OWN_HABITS:
                raise
        half = len(parts) // 2
        return self._tables(parts[:half], siblings) + self._tables(parts[half:], siblings)

    @abstractmethod
    def _cells(self, name: str, parts: list[tuple[str, Part]], habits: Habits) -> Cells: ...


class TextBatch(Batch[bytes]):
    """Delimited files without their one header line."""

    most = delimited.BLOCK

    def __init__(self, dialect: parsing.Dialect, request: ReadRequest) -> None:
        super().__init__(dialect.layout, request, Habits("text"))
        self.dialect = dialect
        self._marks = odd_lines.header_marks(dialect.layout)

    def can_take(self, body: bytes) -> bool:
        """Not a file that may be cut short, or that has another header further down."""
        is_whole = body.endswith(b"\n") and body.count(b'"', body.rfind(b"\n", 0, -1) + 1) % 2 == 0
        if not is_whole and (b'"' in body or odd_lines.cut_number("", body, self.layout, ",")):
            return False
        return not any(mark in body for mark in self._marks)

    def _cells(self, name: str, parts: list[tuple[str, bytes]], habits: Habits) -> Cells:
        spans = [(file, 2, body.count(b"\n")) for file, body in parts]
        data = b"".join(body for _, body in parts)
        block = parsing.Block(data, spans, self.dialect.measure(data))
        return parsing.parse(name, block, self.dialect, self.request, habits)


class RecordBatch(Batch[Records]):
    """Rows of XML or JSON."""

    most = MOST_CELLS

    def __init__(self, layout: Layout, request: ReadRequest) -> None:
        super().__init__(layout, request, Habits("records", stores_numbers=True))

    def _cells(self, name: str, parts: list[tuple[str, Records]], habits: Habits) -> Cells:
        rows = [row for _, part in parts for row in part.rows]
        files = [file for file, part in parts for _ in part.rows]
        numbers = [part.first + at for _, part in parts for at in range(len(part.rows))]
        frame = from_rows(rows, len(self.layout.headers), files, numbers)
        cells = Cells(name, frame, self.layout, self.request, habits)
        non_data.drop_non_data_rows(cells)
        return cells
