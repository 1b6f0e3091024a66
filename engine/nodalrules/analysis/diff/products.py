"""Rows of a product that only some sides know, such as a new service in a plan.

A side without the product is computed without its rows, as it would be today.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.grain_table import GrainTable
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.plan.eras import Eras
from nodalrules.memo import remembered
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset

# A key column with one of its codes.
Product = tuple[str, str]
# The products that a side lacks, each with the start and end of an era in which it does.
Foreign = Sequence[tuple[Product, int, int]]


@remembered
def _products(rules: Ruleset) -> frozenset[Product]:
    keys = {key for grain in rules.market.grains.values() for key in grain.keys}
    listing = (entry for entry in rules.entries() if entry.name in keys)
    return frozenset(
        (entry.name, str(code)) for entry in listing for code in entry.attributes.get("values", ())
    )


def known_products(books: Iterable[Rulebook], dataset: Dataset) -> frozenset[Product]:
    eras = (era for book in books for era in Eras(book, dataset).live)
    return frozenset(product for era in eras for product in _products(era.plan.rules))


def foreign_to(book: Rulebook, dataset: Dataset, known: frozenset[Product]) -> Foreign:
    """Rules that list no codes for a key accept any."""
    found = []
    for era in Eras(book, dataset).live if known else ():
        own = _products(era.plan.rules)
        listed = {key for key, _ in own}
        found += [(each, era.start, era.end) for each in sorted(known - own) if each[0] in listed]
    return found


def foreign_rows(rows: Rows, foreign: Foreign) -> Mask:
    marked = np.zeros(rows.size, dtype=bool)
    for (key, code), start, end in foreign:
        if key in rows.grain.keys and code in (coded := rows.coded[key]).labels:
            part = slice(None) if rows.time is None else rows.between(start, end)
            marked[part] |= coded.codes[part] == coded.labels.index(code)
    return marked


def without_rows(dataset: Dataset, foreign: Foreign) -> Dataset:
    tables = dict(dataset.grain_tables)
    for grain, table in dataset.grain_tables.items() if foreign else ():
        if (marked := foreign_rows(table.rows, foreign)).any():
            tables[grain] = _only(table, ~marked)
    is_whole = all(tables[grain] is table for grain, table in dataset.grain_tables.items())
    return dataset if is_whole else replace(dataset, grain_tables=tables)


def _only(table: GrainTable, kept: Mask) -> GrainTable:
    positions = np.where(kept, np.cumsum(kept) - 1, -1)
    return replace(
        table,
        rows=table.rows.take(np.flatnonzero(kept)),
        columns={name: values[kept] for name, values in table.columns.items()},
        supplied={name: values[kept] for name, values in table.supplied.items()},
        origins=[replace(each, positions=positions[each.positions]) for each in table.origins],
    )
