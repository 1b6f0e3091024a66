"""Where a table's rows stood in the files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from nodalrules.compute.data.columns import Coded, Index
from nodalrules.problems import Place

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

    def find(self, position: int) -> list[int]:
        """Its rows that went to one position of the table."""
        if position not in self._extent:
            return []
        if isinstance(self.positions, slice):
            return [position - self.positions.start]
        return [int(row) for row in np.flatnonzero(self.positions == position)]

    @cached_property
    def _extent(self) -> range:
        where = self.positions
        if isinstance(where, slice):
            return range(where.start, where.stop)
        return range(where.min(), where.max() + 1) if len(where) else range(0)


def first_place(origins: Iterable[Origin], position: int) -> Place | None:
    """Where one row of the table stood. Of several copies, the first by file name and line."""
    places = (origin.place(row) for origin in origins for row in origin.find(position))
    return min(places, key=place_order, default=None)


def place_order(place: Place | None) -> tuple[str, int, int]:
    """Chooses among places by name, since threads and workers read files in no one order."""
    return (place.file, place.line, place.column) if place else ("", 0, 0)
