"""The reserve products that a spec names, and each run's offers of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from nodalrules.plugin import error, listing, suggest
from nodalrules_plugins.dispatch.arguments import POINT, RESOURCE, Rows, Run
from nodalrules_plugins.dispatch.case import ReserveOffers, RunError
from nodalrules_plugins.dispatch.fleet import Fleet
from nodalrules_plugins.dispatch.results import Results
from nodalrules_plugins.dispatch.segments import Flags, Floats, Ints

_TYPE = "as_type_"
_DIRECTIONS = ("up", "down")
_LARGEST = 1e9


@dataclass(frozen=True)
class Product:
    """What is offered under one ASType. `service` is the code whose demand curve it meets."""

    code: str
    as_type: str
    service: str
    is_up: bool


def read_products(constants: Mapping[str, Any]) -> list[Product]:
    """A product for each argument `as_type_CODE`, in the order of the codes."""
    codes = sorted(name.removeprefix(_TYPE) for name in constants if name.startswith(_TYPE))
    services = [code for code in codes if f"part_of_{code}" not in constants]
    products = []
    for code in codes:
        service = str(constants.get(f"part_of_{code}", code))
        direction = constants.get(f"direction_{service}")
        if service not in services:
            message = f"{code} is part of {service}, which is not a service."
            fix = suggest(service, services, f"The services are {listing(services)}.")
            raise error("bad-service", message, fix=fix)
        if direction not in _DIRECTIONS:
            message = f"The direction of {service} is {direction}."
            raise error("bad-service", message, fix=f'Give direction_{service} "up" or "down".')
        products.append(Product(code, str(constants[_TYPE + code]), service, direction == "up"))
    return products


def by_product(fleet: Fleet, name: str, products: Sequence[Product], default: float) -> Floats:
    """The arguments `name_CODE` of the generators and loads, by unit and product."""
    return np.column_stack([fleet.of_all(f"{name}_{each.code}", default) for each in products])


def submitted_offers(
    run: Run, results: Results, fleet: Fleet, products: Sequence[Product]
) -> ReserveOffers:
    """The run's blocks. Rows of one resource, Point, direction and size are one block."""
    rows = run.holding("as_offer_price")
    mw, price = rows.numbers("as_offer_mw"), rows.numbers("as_offer_price")
    is_offer = ~np.isnan(price) & (mw != 0)
    if not is_offer.any():
        return ReserveOffers.none()
    # A type that the spec does not know is missing here, and the engine names it.
    is_offer &= rows.has_key("as_offer_type")
    unit = rows.positions(RESOURCE, fleet.names)
    product = rows.positions("as_offer_type", pl.Series([each.as_type for each in products]))
    _name_unused(run, results, rows, RESOURCE, is_offer & (unit < 0), "a row for the resource")
    _name_unused(run, results, rows, "as_offer_type", is_offer & (product < 0), "such a service")
    is_offer &= (unit >= 0) & (product >= 0)
    is_sound = (mw > 0) & (mw < _LARGEST) & (price >= 0) & (price < _LARGEST)
    fault = "has a reserve offer whose MW is missing, or whose MW or price is negative"
    fleet.refuse(_owners(unit[is_offer & ~is_sound], fleet), "bad-offer", fault)

    # A block for one state, on line or off, does not count in the other.
    is_off_line = ~fleet.is_dispatched & (np.arange(len(fleet.low)) < len(fleet.generators))
    state = rows.numbers("as_offer_off_line")
    is_other_state = (state == 1 - is_off_line[unit]) & (unit < len(fleet.generators))
    is_up = np.array([each.is_up for each in products])[product]
    block = _groups(unit, rows.codes(POINT), is_up, mw)
    offers = ReserveOffers(unit, product, np.where(is_other_state, 0, mw), price, block, mw)
    return offers.take(is_offer)


def proxy_offers(fleet: Fleet, products: Sequence[Product], room: Floats) -> ReserveOffers:
    """Where the spec gives a proxy price, an offer of all the `room` that the unit has."""
    prices = by_product(fleet, "proxy_price", products, np.nan)
    fleet.refuse(
        np.count_nonzero(prices < 0, axis=1) > 0, "bad-offer", "has a negative proxy price"
    )
    unit, product = np.nonzero(~np.isnan(prices) & (room > 0))
    no_block = np.zeros(len(unit), np.int64), np.full(len(unit), np.inf)
    return ReserveOffers(unit, product, room[unit, product], prices[unit, product], *no_block)


def _groups(*keys: Any) -> Ints:
    """For each row, the number, from 1, of the first row with the same keys."""
    order = np.lexsort(keys[::-1])
    is_new = np.append(True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0))
    groups = np.empty(len(order), np.int64)
    groups[order] = order[is_new][np.cumsum(is_new) - 1] + 1
    return groups


def _owners(unit: Ints, fleet: Fleet) -> Flags:
    return np.bincount(unit, minlength=len(fleet.low)) > 0


def _name_unused(
    run: Run, results: Results, rows: Rows, column: str, is_unused: Flags, lacks: str
) -> None:
    if is_unused.any():
        names = rows.names(column).filter(is_unused).unique().sort()
        message = f"Reserve offers are unused for want of {lacks}: {listing(names)}."
        results.note(run, RunError("unused-offers", column, message))
