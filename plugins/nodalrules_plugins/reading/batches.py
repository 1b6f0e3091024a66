"""Many small files of one layout, gathered so that they are parsed as one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from nodalrules.plugin import NodalRulesError, ReadRequest, Table, counted
from nodalrules_plugins.reading import delimited, tidy
from nodalrules_plugins.reading.cells import Cells, Habits, from_rows
from nodalrules_plugins.reading.layout import Layout
from nodalrules_plugins.reading.records import Records
from nodalrules_plugins.reading.vocabulary import Vocabulary

MOST_FILES = 20_000
MOST_CELLS = 500_000
_OWN_HABITS = ("ambiguous-date", "ambiguous-number")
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

    def flush(self, vocabulary: Vocabulary) -> list[Table]:
        parts, self.parts, self.size = self.parts, [], 0
        return self._tables(parts, vocabulary) if parts else []

    def _tables(self, parts: list[tuple[str, Part]], vocabulary: Vocabulary) -> list[Table]:
        # The copy shares what is known of long days, since one day may span two batches.
        habits = replace(self.habits, said=set())
        try:
            cells = self._cells(name_of([file for file, _ in parts]), parts, habits)
            return list(tidy.tables(cells, vocabulary))
        except NodalRulesError as fault:
            # Each file may have its own way with dates and numbers.
            if len(parts) == 1 or fault.problems[0].code not in _OWN_HABITS:
                raise
        half = len(parts) // 2
        return self._tables(parts[:half], vocabulary) + self._tables(parts[half:], vocabulary)

    @abstractmethod
    def _cells(self, name: str, parts: list[tuple[str, Part]], habits: Habits) -> Cells: ...


class TextBatch(Batch[bytes]):
    """Delimited files without their one header line."""

    most = delimited.BLOCK

    def __init__(self, dialect: delimited.Dialect, request: ReadRequest) -> None:
        super().__init__(dialect.layout, request, Habits("text"))
        self.dialect = dialect

    def _cells(self, name: str, parts: list[tuple[str, bytes]], habits: Habits) -> Cells:
        spans = [(file, 2, body.count(b"\n")) for file, body in parts]
        data = b"".join(body for _, body in parts)
        block = delimited.Block(data, spans, self.dialect.measure(data))
        return delimited.parse(name, block, self.dialect, self.request, habits)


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
        tidy.drop_non_data_rows(cells)
        return cells
