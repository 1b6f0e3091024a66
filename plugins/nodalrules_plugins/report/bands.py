"""Cuts a table that is too wide for the paper."""

from __future__ import annotations

from collections.abc import Sequence

from nodalrules.plugin import document as doc


def bands(columns: Sequence[doc.Column], keys: int, room: int) -> list[list[doc.Column]]:
    """The columns, cut into tables that each fit in `room` digits and repeat the keys."""
    cut = [list(columns[:keys])]
    for column in columns[keys:]:
        if len(cut[-1]) > keys and sum(map(width_of, [*cut[-1], column])) > room:
            cut.append(list(columns[:keys]))
        cut[-1].append(column)
    return cut


def width_of(column: doc.Column) -> float:
    cells = column.cells
    if column.role in ("prose", "path"):
        cells = [word[:24] for cell in cells for word in cell.split()]
    texts = (*column.header.split(), *cells)
    return 2.2 + max((len(each) + 0.3 * sum(map(str.isupper, each)) for each in texts), default=0)
