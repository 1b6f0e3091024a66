"""The cells of a parameter table that a change moves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

import polars as pl

from nodalrules.document import MINUS, Block, Detail, Grid, Paragraph
from nodalrules.document.figures import ARROW, NOTHING
from nodalrules.problems import counted

_MOST_LINES = 12


def exact(value: float | Fraction | None) -> str:
    return NOTHING if value is None else f"{float(value):,.10g}".replace("-", MINUS)


def cell_blocks(cells: pl.DataFrame, unit: str) -> Block:
    return Detail(lambda: [_grid(cells)], instead=list(_lines(cells, unit)))


def _grid(cells: pl.DataFrame) -> Grid:
    """The first of several axes goes across. Neighbouring rows that are alike become a range."""
    axes = [name for name in cells.columns if name not in ("before", "after")]
    across, down = (axes[0], axes[1:]) if len(axes) > 1 else (None, axes)
    table: dict[tuple[str, ...], dict[str, str]] = {}
    for cell in cells.iter_rows(named=True):
        row = table.setdefault(tuple(cell[axis] for axis in down), {})
        move = f"{exact(cell['before'])} {ARROW} {exact(cell['after'])}"
        row[cell[across] if across else "Change"] = move
    names = list(dict.fromkeys(name for row in table.values() for name in row))
    lines: list[tuple[tuple[str, ...], tuple[str, ...]]] = []
    for labels, row in table.items():
        if lines and table[lines[-1][0]] == row and _follows(labels, lines[-1][1]):
            lines[-1] = lines[-1][0], labels
        else:
            lines.append((labels, labels))
    rows = [
        [
            *(" to ".join(dict.fromkeys(ends)) for ends in zip(first, last, strict=True)),
            *(table[first].get(name, "") for name in names),
        ]
        for first, last in lines
    ]
    frame = pl.DataFrame(rows, [*down, *names], orient="row")
    return Grid(frame, most=None, verbatim=names, roles=dict.fromkeys(names, "figure"))


def _follows(labels: tuple[str, ...], previous: tuple[str, ...]) -> bool:
    is_next = previous[-1].isdigit() and labels[-1] == str(int(previous[-1]) + 1)
    return is_next and labels[:-1] == previous[:-1]


def _lines(cells: pl.DataFrame, unit: str) -> Iterator[Paragraph]:
    """Neighbouring cells with the same values are one line."""
    lines: list[tuple[list[str], list[str], tuple[float | None, float | None]]] = []
    for *labels, before, after in cells.iter_rows():
        if lines and lines[-1][2] == (before, after) and lines[-1][0][:-1] == labels[:-1]:
            lines[-1][1].append(labels[-1])
        else:
            lines.append((labels, [labels[-1]], (before, after)))
    for labels, lasts, values in lines[:_MOST_LINES]:
        where = [*labels[:-1], f"{cells.columns[-3].replace('_', ' ')} {_ranges(lasts)}"]
        old, new = ("none" if each is None else f"{each:.10g}" for each in values)
        yield Paragraph(f"{', '.join(where)}: {old} -> {new} {unit}".rstrip())
    if len(lines) > _MOST_LINES:
        more = counted(len(lines) - _MOST_LINES, "more line")
        yield Paragraph(f"and {more}; --table cells lists them all", small=True)


def _ranges(labels: Sequence[str]) -> str:
    runs: list[list[str]] = []
    for label in labels:
        if runs and label.isdigit() and runs[-1][-1] == str(int(label) - 1):
            runs[-1][1:] = [label]
        else:
            runs.append([label])
    return ", ".join("-".join(run) for run in runs)
