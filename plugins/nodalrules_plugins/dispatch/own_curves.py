"""The curve that each resource brings, before any proxy point is added, and where it ends."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.plugin import Solution, SolverInput, listing
from nodalrules_plugins.dispatch.arguments import RESOURCE, Arguments, Rows, Run
from nodalrules_plugins.dispatch.case import RunError
from nodalrules_plugins.dispatch.results import Columns, Layout, Results, numbers
from nodalrules_plugins.dispatch.segments import Flags, Floats, Points

_CENT_AND_A_HALF = 0.015
_KNEES = ("wind", "output schedule", "no offer")
_ENDS: Columns = {
    RESOURCE: pl.Categorical,
    **numbers("first_mw", "first_price", "last_mw", "last_price"),
}
_OFFER_LAYOUT: Layout = {"resource-run": {**_ENDS, "has_curve": pl.Boolean}}
_PRICE_LAYOUT: Layout = {"resource-run": {RESOURCE: pl.Categorical, **numbers("price")}}


@dataclass(frozen=True)
class Ends:
    """Each owner's first and last point, NaN where it has no curve."""

    first_mw: Floats
    first_price: Floats
    last_mw: Floats
    last_price: Floats

    @staticmethod
    def of(curves: Points, count: int) -> Ends:
        ends = np.full((4, count), np.nan)
        first, last = curves.take(curves.firsts()), curves.take(curves.lasts())
        ends[:, first.owner] = first.mw, first.price, last.mw, last.price
        return Ends(*ends)


@dataclass(frozen=True)
class OwnOffers:
    """What each resource's curve is made from. One that has no curve has a single point."""

    points: Points
    kind: NDArray[np.object_]
    has_curve: Flags
    lowest_price: Floats


def offer_curve_ends(given: SolverInput) -> Solution:
    def one_run(run: Run, results: Results) -> None:
        names, own = run.rows("resource-run").names(RESOURCE), own_offers(run, results)
        ends = vars(Ends.of(own.points, len(names)))
        results.add(run, "resource-run", Resource=names, has_curve=own.has_curve, **ends)

    return Results(Arguments(given), _OFFER_LAYOUT).solve("resource-run", one_run)


def bid_curve_ends(given: SolverInput) -> Solution:
    def one_run(run: Run, results: Results) -> None:
        names = run.rows("load-run").names(RESOURCE)
        ends = vars(Ends.of(own_bids(run, results)[0], len(names)))
        results.add(run, "load-run", Resource=names, **ends)

    return Results(Arguments(given), {"load-run": _ENDS}).solve("load-run", one_run)


def curve_price(given: SolverInput) -> Solution:
    def one_run(run: Run, results: Results) -> None:
        rows = run.rows("resource-run")
        names = rows.names(RESOURCE)
        price = run.curves("curve", names)[0].price_at(rows.numbers("at"))
        results.add(run, "resource-run", Resource=names, price=price)

    return Results(Arguments(given), _PRICE_LAYOUT).solve("resource-run", one_run)


def own_offers(run: Run, results: Results) -> OwnOffers:
    rows = run.rows("resource-run")
    names, count = rows.names(RESOURCE), len(rows)
    low = rows.numbers("near_floor", rows.numbers("knee_price"))
    is_wind = rows.numbers("is_wind", 0) == 1
    # With no curve of its own, a resource turns from the floor to the cap at its knee.
    knee = np.where(is_wind, rows.numbers("wind_knee"), rows.numbers("schedule"))
    posted = _curves(run, results, "posted", names)
    knees = Points(np.arange(count), knee, low).take(~np.isnan(knee))
    needs_none = rows.numbers("needs_no_offer", 0) == 1
    # Each resource takes the first of these that it has.
    sources = {
        "dynamic schedule": _spliced(run, results, rows),
        "submitted": _curves(run, results, "submitted", names),
        "posted": posted.take((np.isnan(knee) | ~_is_bare(posted, low))[posted.owner]),
        "wind": knees.take(is_wind[knees.owner]),
        "output schedule": knees,
        "no offer": Points(np.arange(count), np.zeros(count), low).take(needs_none),
    }
    kind, parts = np.full(count, "none", object), []
    has_curve = np.ones(count, np.bool_)
    wants = rows.numbers("on_line", 1) == 1
    for label, points in sources.items():
        parts.append(points.take(wants[points.owner]))
        is_taken = parts[-1].owners(count)
        kind[is_taken], wants[is_taken] = label, False
        has_curve[is_taken] = label not in _KNEES
    own = Points.joined(*parts)

    lowest = np.full(count, np.inf)
    is_offered = has_curve[own.owner] & (own.price > low[own.owner] + _CENT_AND_A_HALF)
    np.minimum.at(lowest, own.owner[is_offered], own.price[is_offered])
    no_offer = rows.numbers("near_cap", rows.numbers("no_offer_price"))
    return OwnOffers(own, kind, has_curve, np.where(np.isinf(lowest), no_offer, lowest))


def own_bids(run: Run, results: Results) -> tuple[Points, Flags]:
    """The available loads' bids, and which of them are made from `no_bid_price`."""
    rows = run.rows("load-run")
    is_available, price = rows.numbers("available", 1) == 1, rows.numbers("no_bid_price")
    bid = _curves(run, results, "bid", rows.names(RESOURCE))
    is_made = is_available & ~bid.owners(len(rows)) & (rows.numbers("needs_no_bid", 0) == 1)
    made = Points(np.arange(len(rows)), np.zeros(len(rows)), price).take(is_made)
    return Points.joined(bid.take(is_available[bid.owner]), made), is_made


def _is_bare(curves: Points, near_floor: Floats) -> Flags:
    """Which owners' curves only jump from the floor to their own top, as a posted proxy does."""
    count, price = len(near_floor), curves.price
    top = np.full(count, -np.inf)
    top[curves.owner[curves.lasts()]] = price[curves.lasts()]
    is_low = price <= near_floor[curves.owner] + _CENT_AND_A_HALF
    is_between = ~is_low & ~(price >= top[curves.owner] - _CENT_AND_A_HALF)
    return curves.take(is_low).owners(count) & ~curves.take(is_between).owners(count)


def _spliced(run: Run, results: Results, rows: Rows) -> Points:
    """The decremental curve up to the schedule, then the incremental one from a step above it."""
    names, knee = rows.names(RESOURCE), rows.numbers("schedule")
    step = rows.numbers("step", rows.numbers("splice_step", 0))
    down, up = (_curves(run, results, name, names) for name in ("decremental", "incremental"))
    has_down, has_up = down.owners(len(rows)), up.owners(len(rows))
    if (has_down != has_up).any():
        lone = names.filter(has_down != has_up).to_list()
        message = (
            f"Only one of the incremental and decremental curves is given for {listing(lone)}."
        )
        results.note(run, RunError("lone-curve", lone[0], f"{message} It is not used."))
    parts = [Points.none()]
    for owner in np.flatnonzero(has_down & has_up):
        lower, upper = down.take(down.owner == owner), up.take(up.owner == owner)
        mw = np.array([knee[owner], knee[owner] + step[owner]])
        price = [np.interp(mw[0], lower.mw, lower.price), np.interp(mw[1], upper.mw, upper.price)]
        joint = Points(np.array([owner, owner]), mw, np.array(price))
        parts += [lower.take(~(lower.mw >= mw[0])), joint, upper.take(~(upper.mw <= mw[1]))]
    return Points.joined(*parts)


def _curves(run: Run, results: Results, name: str, owners: pl.Series) -> Points:
    points, strangers = run.curves(name, owners)
    if strangers:
        message = f"The {name} curve of {listing(strangers)} is not used: there is no such row."
        fix = "Check the names and times against the resources' file."
        results.note(run, RunError("unknown-resource", f"{name} {strangers[0]}", message, fix))
    return points
