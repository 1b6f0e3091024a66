"""Offers of reserves, from numbered blocks to a row for each service and block."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import polars as pl

from nodalrules.plugin import ROW
from nodalrules_plugins.reading import curves, values
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import POINT, SLOT
from nodalrules_plugins.reading.vocabulary import Vocabulary

_Block = tuple[str, int, pl.Series, pl.Series]


def long(rows: pl.DataFrame, cells: Cells, vocabulary: Vocabulary) -> pl.DataFrame:
    """The priced blocks. Those of one resource with the same point share their MW."""
    report = cells.layout.report
    assert report
    assert report.blocks
    names, key = report.blocks.columns, vocabulary.layouts.service_key or ""
    blocks = list(_blocks(cells))
    if SLOT in cells.layout.aids:
        kinds = cells.text(cells.layout.aids[SLOT]).fill_null("")
    else:
        kinds = _kinds_by_prices(blocks, report.blocks.kinds, vocabulary, rows.height)
    rows = rows.with_columns(kinds.alias(names["kind"]))
    parts: list[pl.DataFrame] = []
    for kind, number, quantity, price in blocks:
        is_offered = (price.is_not_null() & (quantity != 0)).fill_null(False)
        if is_offered.any() or not parts:
            block = rows.filter(is_offered).with_columns(
                pl.lit(kind).alias(key),
                pl.format("{}-{}", names["kind"], pl.lit(number)).alias(POINT),
                quantity.filter(is_offered).alias(names["quantity"]),
                price.filter(is_offered).alias(names["price"]),
            )
            parts.append(block)
    if not parts:
        return rows.clear()
    frame = pl.concat(parts, rechunk=True)
    if SLOT not in cells.layout.aids:
        frame = _tell_rows_apart(frame, [name for name in rows.columns if name != ROW], key)
    return frame.drop(name for name in names.values() if name not in cells.request.columns)


def _blocks(cells: Cells) -> Iterator[_Block]:
    quantities: dict[int, pl.Series] = {}
    for offer in cells.layout.offers:
        if offer.quantity is None:
            for number, pair in enumerate(curves.from_lists(cells, offer.price), 1):
                yield offer.type, number, *pair
            continue
        if offer.quantity not in quantities:
            quantities[offer.quantity] = values.numbers(cells, offer.quantity)[0]
        price = values.numbers(cells, offer.price)[0]
        yield offer.type, offer.block, quantities[offer.quantity], price


def _kinds_by_prices(
    blocks: list[_Block], kinds: Mapping[str, str | None], vocabulary: Vocabulary, height: int
) -> pl.Series:
    """A row that prices one service alone is of that service's kind."""
    nothing = pl.repeat(False, height, eager=True)
    usual = next((kind for kind, code in kinds.items() if code is None), "")
    found = pl.repeat(usual, height, eager=True)
    for kind, code in kinds.items():
        own = other = nothing
        for service, _, _, price in blocks:
            if vocabulary.service(service)[0] == code:
                own = own | price.is_not_null()
            else:
                other = other | price.is_not_null()
        found = found.set(own & ~other, kind)
    return found


def _tell_rows_apart(frame: pl.DataFrame, same_kind: list[str], key: str) -> pl.DataFrame:
    """Two rows of a resource may price the same service alone. The second's points get a mark."""
    if not frame.select(*same_kind, key, POINT).is_duplicated().any():
        return frame
    rank = pl.col(ROW).rank("dense").over(same_kind)
    marked = pl.format("{}-{}", POINT, rank)
    return frame.with_columns(pl.when(rank > 1).then(marked).otherwise(POINT).alias(POINT))
