"""Makes a conflict between the files an error only where a result would rest on it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.rows import Rows
from nodalrules.formula.nodes import Given


class ClashGuard:
    """Is told of each column that is read, and of the `where` that it is read under."""

    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset
        self.is_needed = any(table.clashes for table in dataset.grain_tables.values())
        self._passing: tuple[Rows, Mask] | None = None

    @contextmanager
    def only(self, rows: Rows, passing: Mask) -> Iterator[None]:
        """While it lasts, the other rows of this grain are computed and then thrown away."""
        outer, self._passing = self._passing, (rows, passing)
        try:
            yield
        finally:
            self._passing = outer

    def check(self, leaf: Given) -> None:
        table = self.dataset.grain_tables.get(leaf.grain)
        if table is None or leaf.column not in table.clashes:
            return
        clash = table.clashes[leaf.column]
        read = clash.marked
        if self._passing and self._passing[0] is table.rows:
            read = read & self._passing[1]
        if read.any():
            raise clash.error(read, self.dataset.demand.market.clock)
