"""Offer and bid curves, from a pair of columns a point to a row a point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import polars as pl

from nodalrules.plugin import FILE, ROW
from nodalrules_plugins.reading import values
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import POINT

_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
Pair = tuple[pl.Series, pl.Series]


def frames(frame: pl.DataFrame, cells: Cells) -> Iterator[pl.DataFrame]:
    """A frame for each curve that has points, by the time and resource of `frame`."""
    ids = [name for name in frame.columns if name in (*cells.request.times, "Resource", FILE, ROW)]
    for curve in cells.layout.curves:
        if curve.whole is None:
            pairs = from_columns(cells, curve.points)
        else:
            pairs = from_lists(cells, curve.whole)
        rows = long(frame.select(ids), pairs, *curve.names)
        if rows.height:
            yield rows.drop(name for name in curve.names if name not in cells.request.columns)


def from_columns(cells: Cells, positions: Sequence[tuple[int, int]]) -> list[Pair]:
    return [
        (values.numbers(cells, mw)[0], values.numbers(cells, price)[0]) for mw, price in positions
    ]


def from_lists(cells: Cells, position: int) -> list[Pair]:
    """gridstatus holds a curve in one cell, as [[MW, price], ...] or {{MW, price}, ...}."""
    text = cells.text(position).str.replace_all(r"(?:np\.float(?:32|64)|array)\(|\)", "")
    flat = text.str.extract_all(_NUMBER).cast(pl.List(pl.Float64))
    is_broken = text.str.replace_all(_NUMBER, "").str.contains(r"[^\[\]{}(),\s]") | (
        flat.list.len() % 2 == 1
    )
    cells.refuse("not-a-number", is_broken, position, "is not a list of [MW, price] pairs")
    longest = flat.list.len().fill_null(0).to_numpy().max(initial=0)
    return [
        (flat.list.get(at, null_on_oob=True), flat.list.get(at + 1, null_on_oob=True))
        for at in range(0, longest, 2)
    ]


def long(rows: pl.DataFrame, pairs: Sequence[Pair], mw_name: str, price_name: str) -> pl.DataFrame:
    """A row for each point. Empty pairs are padding, and so are the 0,0 pairs that end a curve."""
    parts = [
        rows.clear().with_columns(
            pl.Series(POINT, [], pl.String),
            pl.Series(mw_name, [], pl.Float64),
            pl.Series(price_name, [], pl.Float64),
        )
    ]
    goes_on = pl.repeat(False, rows.height, eager=True)
    for number in range(len(pairs), 0, -1):
        mw, price = pairs[number - 1]
        goes_on = goes_on | (mw.fill_null(0) != 0) | (price.fill_null(0) != 0)
        # A battery's curve can rise from charging to a real last point of 0,0.
        ends_at_zero = (pairs[number - 2][0].fill_null(0) < 0) if number > 1 else False
        is_point = (goes_on | ends_at_zero) & (mw.is_not_null() | price.is_not_null())
        if is_point.any():
            point = pl.lit(f"{number:02}").alias(POINT)
            part = rows.with_columns(point, mw.alias(mw_name), price.alias(price_name))
            parts.insert(1, part.filter(is_point))
    return pl.concat(parts, rechunk=True)
