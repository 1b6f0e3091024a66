"""Where a table's rows stood in the files."""

from __future__ import annotations

from dataclasses import dataclass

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

    def find(self, position: int) -> int | None:
        if isinstance(self.positions, slice):
            inside = self.positions.start <= position < self.positions.stop
            return position - self.positions.start if inside else None
        return next(iter(np.flatnonzero(self.positions == position).tolist()), None)
