"""Completes offers and bids with the proxy points that the spec gives.

A spec first asks where each resource's own curve ends, and works its proxy points out from that.
Nothing is judged here: a curve that falls goes through as it is, and the dispatch refuses it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from nodalrules.plugin import Solution, SolverInput
from nodalrules_plugins.dispatch.arguments import RESOURCE, Arguments, Rows, Run
from nodalrules_plugins.dispatch.own_curves import Ends, own_bids, own_offers
from nodalrules_plugins.dispatch.results import Layout, Results
from nodalrules_plugins.dispatch.segments import Flags, Floats, Points

# The 60-day files hold single-precision numbers, so a curve may stop a hair short of its limit.
_COVERED_MW = 1e-3
_POINTS = {"mw": pl.Float64, "price": pl.Float64, "is_proxy_point": pl.Boolean}
_OFFER_LAYOUT: Layout = {
    "resource-run": {
        RESOURCE: pl.Categorical,
        "is_proxy": pl.Boolean,
        "kind": pl.String,
        "lowest_price": pl.Float64,
    },
    "sced-offer": {RESOURCE: pl.Categorical, "OfferPoint": pl.Float64, **_POINTS},
}
_BID_LAYOUT: Layout = {
    "load-run": {RESOURCE: pl.Categorical, "is_proxy": pl.Boolean, "has_bid": pl.Boolean},
    "sced-bid": {RESOURCE: pl.Categorical, "BidPoint": pl.Float64, **_POINTS},
}


@dataclass(frozen=True)
class Corner:
    """One proxy point of every resource."""

    mw: Floats
    price: Floats


def proxy_offer_curves(given: SolverInput) -> Solution:
    return Results(Arguments(given), _OFFER_LAYOUT).solve("resource-run", _offers)


def proxy_bid_curves(given: SolverInput) -> Solution:
    return Results(Arguments(given), _BID_LAYOUT).solve("load-run", _bids)


def _offers(run: Run, results: Results) -> None:
    rows = run.rows("resource-run")
    names, count = rows.names(RESOURCE), len(rows)
    own = own_offers(run, results)
    ends = Ends.of(own.points, count)
    below, above = _offer_corners(run, rows, ends, own.has_curve)
    before = [
        replace(each, price=np.minimum(each.price, ends.first_price[each.owner]))
        for each in _outside(below, ends.first_mw, ends.first_price, -1)
    ]
    after = [
        replace(each, price=np.maximum(each.price, ends.last_price[each.owner]))
        for each in _outside(above, ends.last_mw, ends.last_price, 1)
    ]
    curve, is_added = _around(before, own.points, after[::-1])
    is_proxy = is_added | ~own.has_curve[curve.owner]
    curve, is_proxy = _raised(curve, is_proxy, rows.numbers("least_price"))
    _add_points(run, results, "sced-offer", names, curve, is_proxy)

    is_marked = curve.take(is_proxy).owners(count)
    kind = np.where(is_marked & (own.kind == "submitted"), "extended", own.kind)
    is_marked |= kind == "dynamic schedule"
    is_marked |= (kind == "posted") & (rows.numbers("posted_is_proxy", 0) == 1)
    results.add(
        run,
        "resource-run",
        Resource=names,
        is_proxy=is_marked,
        kind=kind.tolist(),
        lowest_price=own.lowest_price,
    )


def _offer_corners(
    run: Run, rows: Rows, ends: Ends, has_curve: Flags
) -> tuple[list[Corner], list[Corner]]:
    """The points below and above the curves, each from the outermost in.

    `floor`, `near_floor`, `near_cap`, `cap` and `step` are a shorthand for the first two of each.
    """
    has, step = run.arguments.has, rows.numbers("step")
    shorthand = {
        "below_1_mw": (not has("below_1_mw"), rows.numbers("lsl")),
        "below_1_price": (has("floor"), rows.numbers("floor")),
        "below_2_mw": (has("step"), ends.first_mw - step * has_curve),
        "below_2_price": (has("near_floor"), rows.numbers("near_floor")),
        "above_1_mw": (not has("above_1_mw"), rows.numbers("hsl")),
        "above_1_price": (has("cap"), rows.numbers("cap")),
        "above_2_mw": (has("step"), ends.last_mw + step),
        "above_2_price": (has("near_cap"), rows.numbers("near_cap")),
    }
    stated = {name: values for name, (applies, values) in shorthand.items() if applies}
    return _corners(run, rows, "below", stated), _corners(run, rows, "above", stated)


def _bids(run: Run, results: Results) -> None:
    rows = run.rows("load-run")
    names, count, has = rows.names(RESOURCE), len(rows), run.arguments.has
    bid, is_made = own_bids(run, results)
    own = Ends.of(bid, count)
    shift = rows.numbers("shift") if has("shift") else rows.numbers("mpc") - own.last_mw
    moved = replace(bid, mw=bid.mw + shift[bid.owner])
    # `cap` is a shorthand for these three points.
    cap = rows.numbers("cap")
    stated = {"below_1_price": cap, "below_2_price": cap} if has("cap") else {}
    if not has("below_1_mw"):
        stated |= {"below_1_mw": rows.numbers("lpc"), "below_2_mw": shift, "below_3_mw": shift}
        stated |= {"below_3_price": own.first_price}
    corners = _corners(run, rows, "below", stated)
    before = [
        replace(each, price=np.maximum(each.price, own.first_price[each.owner]))
        for each in _outside(corners, own.first_mw + shift, own.first_price, -1)
    ]
    curve, is_proxy = _around(before, moved, [])
    is_proxy |= is_made[curve.owner]
    _add_points(run, results, "sced-bid", names, curve, is_proxy)
    marked, has_bid = curve.take(is_proxy).owners(count), bid.owners(count)
    results.add(run, "load-run", Resource=names, is_proxy=marked, has_bid=has_bid)


def _corners(run: Run, rows: Rows, side: str, stated: dict[str, Floats]) -> list[Corner]:
    """The arguments `side_1_mw` and `side_1_price`, then those of 2, and so on."""
    corners: list[Corner] = []
    while True:
        mw, price = (f"{side}_{len(corners) + 1}_{part}" for part in ("mw", "price"))
        if mw not in stated and not run.arguments.has(mw):
            return corners
        corners.append(
            Corner(stated.get(mw, rows.numbers(mw)), stated.get(price, rows.numbers(price)))
        )


def _outside(corners: list[Corner], end: Floats, end_price: Floats, outward: int) -> list[Points]:
    """The corners that extend each curve from its `end`, from the outermost in.

    The outermost counts where the curve falls short of it, and the others where they lie between.
    """
    if not corners:
        return []
    outermost, owner = corners[0], np.arange(len(end))
    is_short = outward * (outermost.mw - end) > _COVERED_MW
    kept = [Points(owner, outermost.mw, outermost.price).take(is_short)]
    for corner in corners[1:]:
        is_inside = outward * (outermost.mw - corner.mw) > _COVERED_MW
        is_new = (corner.mw != end) | (corner.price != end_price)
        is_between = is_short & is_inside & (outward * (corner.mw - end) >= 0) & is_new
        kept.append(Points(owner, corner.mw, corner.price).take(is_between))
    return kept


def _raised(curve: Points, is_proxy: Flags, least: Floats) -> tuple[Points, Flags]:
    """No price below the owner's `least`. A curve gains a point where it rises through that."""
    floor = least[curve.owner]
    is_low = curve.price < floor
    if not is_low.any():
        return curve, is_proxy
    at = np.flatnonzero(is_low[:-1] & (curve.price > floor)[1:] & (np.diff(curve.owner) == 0))
    share = (floor - curve.price)[at] / np.diff(curve.price)[at]
    raised = Points(
        np.insert(curve.owner, at + 1, curve.owner[at]),
        np.insert(curve.mw, at + 1, curve.mw[at] + share * np.diff(curve.mw)[at]),
        np.insert(np.where(is_low, floor, curve.price), at + 1, floor[at]),
    )
    return raised, np.insert(is_proxy | is_low, at + 1, True)


def _around(before: list[Points], own: Points, after: list[Points]) -> tuple[Points, Flags]:
    """The whole curves, and which of their points were added."""
    parts = [*before, own, *after]
    if not any(len(part.owner) for part in (*before, *after)):
        return own, np.zeros(len(own.owner), np.bool_)
    is_added = np.concatenate([np.full(len(part.owner), part is not own) for part in parts])
    order = np.argsort(np.concatenate([part.owner for part in parts]), kind="stable")
    return Points.joined(*parts), is_added[order]


def _add_points(
    run: Run, results: Results, grain: str, names: pl.Series, curve: Points, is_proxy: Flags
) -> None:
    each = np.arange(len(curve.owner))
    number = 1 + each - np.maximum.accumulate(each * curve.firsts())
    results.add(
        run,
        grain,
        Resource=names.cast(pl.Categorical).gather(curve.owner),
        OfferPoint=number,
        BidPoint=number,
        mw=curve.mw,
        price=curve.price,
        is_proxy_point=is_proxy,
    )
