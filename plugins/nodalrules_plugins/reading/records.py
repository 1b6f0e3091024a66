"""Rows from formats that name every cell, as XML and JSON do."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from nodalrules.plugin import Place, error

MOST_COLUMNS = 2_000
Row = Sequence[str | None]


@dataclass(frozen=True)
class Records:
    """Rows of text under one header. `first` is the number of the first, counting from 1."""

    name: str
    headers: tuple[str, ...]
    rows: Sequence[Row]
    first: int = 1


def from_mappings(
    name: str, rows: Sequence[Mapping[str, str | None]], first: int = 1, known: Iterable[str] = ()
) -> Records:
    """A cell that a row leaves out is empty."""
    headers = tuple(dict.fromkeys([*known, *(header for row in rows for header in row)]))
    if len(headers) > MOST_COLUMNS:
        message = f"Its records have over {MOST_COLUMNS:,} different fields, so it is not a table."
        raise error("unknown-format", message, Place(name))
    return Records(name, headers, [[row.get(each) for each in headers] for row in rows], first)
