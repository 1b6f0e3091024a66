"""Result tables that grow a batch at a time, and wait on disk once they are large."""

from __future__ import annotations

import io
import weakref
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
import polars as pl

from nodalrules.compute.data.scratch import Scratch
from nodalrules.tables import LargeTables

# A table with more values than this is set aside on disk.
HELD_CELLS = 4_000_000


class StoredTable:
    """Collects the pieces of one table, in order, so that it need never be whole in memory.

    The pieces may differ in their columns and in the members of an Enum.
    """

    def __init__(self) -> None:
        self.height = 0
        self._schema: dict[str, pl.DataType] = {}
        self._counts: dict[str, int] = {}
        self._held: list[pl.DataFrame] = []
        self._extents: list[tuple[int, int]] = []
        self._scratch = Scratch()
        weakref.finalize(self, self._scratch.close)

    @property
    def is_on_disk(self) -> bool:
        return bool(self._extents)

    @property
    def schema(self) -> pl.Schema:
        return pl.Schema(self._schema)

    def count(self, column: str) -> int:
        """How many rows have a value in a column."""
        return self._counts.get(column, 0)

    def append(self, piece: pl.DataFrame) -> None:
        if not self.height:
            # With no rows, a column cannot show its type.
            self._schema = dict(piece.schema)
        if not piece.height:
            return
        for column in piece:
            self._schema[column.name] = _widened(self._schema.get(column.name), column.dtype)
            self._counts[column.name] = self.count(column.name) + column.count()
        self.height += piece.height
        self._held.append(piece)
        if self.height * len(self._schema) > HELD_CELLS and len(self._held) + self.is_on_disk > 1:
            self._set_aside()

    def keep(self, columns: list[str]) -> None:
        """Once it is complete, leaves it only these columns, in this order."""
        self._schema = {name: self._schema[name] for name in columns}

    def pieces(self) -> Iterator[pl.DataFrame]:
        """At least one, and all with the same columns and types."""
        if not self.height:
            yield pl.DataFrame(schema=self._schema)
        for offset, size in self._extents:
            packed = self._scratch.read(offset, np.dtype(np.uint8), slice(0, size))
            yield self._conformed(pl.read_ipc_stream(packed.tobytes()))
        yield from map(self._conformed, self._held)

    @cached_property
    def frame(self) -> pl.DataFrame:
        """The whole table, once it is complete."""
        return pl.concat(self.pieces(), rechunk=False)

    def _set_aside(self) -> None:
        while self._held:
            packed = io.BytesIO()
            self._held.pop(0).write_ipc_stream(packed, compression="lz4")
            data = np.frombuffer(packed.getbuffer(), np.uint8)
            self._extents.append((self._scratch.write(data), len(data)))

    def _conformed(self, piece: pl.DataFrame) -> pl.DataFrame:
        if piece.schema == self.schema:
            return piece
        return piece.select(
            (pl.col(name) if name in piece.columns else pl.lit(None).alias(name)).cast(dtype)
            for name, dtype in self._schema.items()
        )


def _widened(known: pl.DataType | None, other: pl.DataType) -> pl.DataType:
    if isinstance(known, pl.Enum) and isinstance(other, pl.Enum):
        return pl.Enum(list(dict.fromkeys([*known.categories, *other.categories])))
    return other if known in (None, pl.Null) else known or other


class StoredTables(LargeTables):
    """A result's tables, of which some are on disk."""

    def __init__(self, stored: Mapping[str, StoredTable | pl.DataFrame]) -> None:
        self.stored = stored

    def pieces(self, name: str) -> Iterator[pl.DataFrame]:
        table = self.stored[name]
        return table.pieces() if isinstance(table, StoredTable) else iter([table])

    def height(self, name: str) -> int:
        return self.stored[name].height

    def __getitem__(self, name: str) -> pl.DataFrame:
        table = self.stored[name]
        return table.frame if isinstance(table, StoredTable) else table

    def __contains__(self, name: object) -> bool:
        return name in self.stored

    def __iter__(self) -> Iterator[str]:
        return iter(self.stored)

    def __len__(self) -> int:
        return len(self.stored)

    def __repr__(self) -> str:
        heights = ", ".join(f"{name}: {each.height:,} rows" for name, each in self.stored.items())
        return f"<tables {heights}>"

    def __reduce__(self) -> tuple[type, tuple[dict[str, pl.DataFrame]]]:
        return dict, (dict(self),)


def tables_of(stored: Mapping[str, StoredTable | pl.DataFrame]) -> Mapping[str, pl.DataFrame]:
    """For a result's or an output's `tables`: plain frames, unless one is on disk."""
    tables = StoredTables(stored)
    is_large = any(isinstance(each, StoredTable) and each.is_on_disk for each in stored.values())
    return tables if is_large else dict(tables)
