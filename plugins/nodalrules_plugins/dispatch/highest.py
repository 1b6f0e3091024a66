"""Each resource's highest submitted price for each service, from which proxy offers start."""

from __future__ import annotations

import polars as pl

from nodalrules.plugin import Solution, SolverInput
from nodalrules_plugins.dispatch.arguments import RESOURCE, TIME
from nodalrules_plugins.dispatch.products import read_products

_PREFIXES = {"resource-run": "highest_", "load-run": "load_highest_"}


def highest_offers(given: SolverInput) -> Solution:
    """0 where there is no offer. Offers list loads with generators, so rows tell them apart."""
    products, price = read_products(given.constants), pl.col("as_offer_price")
    types: dict[str, list[str]] = {}
    for product in products:
        types.setdefault(product.service, []).append(product.as_type)
    name, offered = pl.col(RESOURCE).cast(pl.Categorical), pl.col("as_offer_type")
    highest = (
        given.tables["as-offer"]
        .lazy()
        .filter(pl.col("as_offer_mw") > 0)
        .select(TIME, name, **{code: price * offered.is_in(own) for code, own in types.items()})
        .group_by(TIME, RESOURCE)
        .max()
        .collect()
    )
    tables = {}
    for grain in _PREFIXES.keys() & given.tables.keys():
        rows = given.tables[grain].select(TIME, name)
        joined = rows.join(highest, [TIME, RESOURCE], "left", maintain_order="left")
        prices = pl.col(*types).fill_null(0).name.prefix(_PREFIXES[grain])
        tables[grain] = joined.select(TIME, RESOURCE, prices)
    return Solution(tables)
