"""Compares parameter tables cell by cell."""

from __future__ import annotations

from functools import lru_cache
from itertools import product

import polars as pl

from nodalrules.analysis.diff import remarks
from nodalrules.analysis.diff.difference import Verdict
from nodalrules.rules.node import Node
from nodalrules.rules.setting import Setting
from nodalrules.rules.tables import Lookup
from nodalrules.spec.revision import Revision


def table_change(old: Node, new: Node) -> tuple[pl.DataFrame | None, Verdict]:
    return _cells_between(*(_plain(node) for node in (old, new)))


def _plain(node: Node) -> Lookup | float | None:
    if node.expr is not None and node.expr.is_Rational:
        return float(node.expr)
    return node.table


@lru_cache(maxsize=1024)
def _cells_between(*sides: Lookup | float | None) -> tuple[pl.DataFrame | None, Verdict]:
    """The cells that differ. A single number stands for every cell."""
    if None in sides:
        return None, Verdict("changed")
    axes = list(dict.fromkeys(a for side in sides if isinstance(side, Lookup) for a in side.axes))
    rows, cells = [], list(product(*(range(len(axis.labels)) for axis in axes)))
    for cell in cells:
        before, after = (
            float(side.values[tuple(cell[axes.index(axis)] for axis in side.axes)])
            if isinstance(side, Lookup)
            else side
            for side in sides
        )
        if before != after and (before == before or after == after):
            labels = (str(axis.labels[at]) for axis, at in zip(axes, cell, strict=True))
            rows.append((*labels, before, after))
    schema = {**{axis.name: pl.String for axis in axes}, "before": pl.Float64, "after": pl.Float64}
    frame = pl.DataFrame(rows, schema, orient="row").fill_nan(None)
    return frame, Verdict("changed", found=(remarks.CellsDiffer(len(rows), len(cells)),))


def table_makers(
    old: Node | None, new: Node | None, revisions: list[Revision | Setting]
) -> list[Revision | Setting]:
    """Leaves out the revisions whose cells have all been replaced since."""
    tables = (node.table for node in (old, new) if node and node.table)
    showing = {table.layers[at].revision.id for table in tables for at in set(table.origins.flat)}
    return [each for each in revisions if each.id in showing] or revisions[-1:]
