"""Reads a result's tables without loading those that wait on disk."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl


class LargeTables(Mapping[str, "pl.DataFrame"]):
    """Frames by name, each loaded only when it is asked for whole."""

    @abstractmethod
    def pieces(self, name: str) -> Iterator[pl.DataFrame]: ...

    @abstractmethod
    def height(self, name: str) -> int: ...


def pieces_of(tables: Mapping[str, pl.DataFrame], name: str) -> Iterator[pl.DataFrame]:
    """One or more frames, in order, with the same columns and types."""
    return tables.pieces(name) if isinstance(tables, LargeTables) else iter([tables[name]])


def height_of(tables: Mapping[str, pl.DataFrame], name: str) -> int:
    return tables.height(name) if isinstance(tables, LargeTables) else tables[name].height
