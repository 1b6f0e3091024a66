"""The resources of one run, checked, and the case that they make within given limits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
import polars as pl

from nodalrules.plugin import error, listing
from nodalrules_plugins.dispatch.arguments import RESOURCE, Rows, Run
from nodalrules_plugins.dispatch.case import Case, Penalty, RunError
from nodalrules_plugins.dispatch.grid import Grid
from nodalrules_plugins.dispatch.results import Results
from nodalrules_plugins.dispatch.segments import Flags, Floats, Points
from nodalrules_plugins.dispatch.storage import Storage

REQUIRED = ("demand", "low", "high", "shortage_price", "surplus_price")
# Single-precision files put equal numbers this far apart.
_NOISE = 1e-4
_LARGEST = 1e9


@dataclass(frozen=True)
class Fleet:
    """Units are the generators, then the loads, then deployed load that may stay off.

    A load is a unit whose output is minus its consumption, so that its bid is a rising offer.
    """

    generators: Rows
    loads: Rows
    names: pl.Series
    is_dispatched: Flags
    low: Floats
    high: Floats
    curves: Points
    floor: Floats
    cap: Floats
    load_in_demand: float
    penalty: Penalty
    grid: Grid
    storage: Storage | None

    def case(self, demand: float, low: Floats, high: Floats) -> Case:
        if not abs(demand) < _LARGEST:
            fix = "Give the demand, or a base point for every resource."
            raise RunError("no-demand", "", "The demand is missing or not finite.", fix)
        if self.storage:
            low, high = self.storage.narrowed(low, high)
        offers = self.curves.between(low, high).at_least(self.floor).at_most(self.cap)
        return Case(low, offers, demand - self.load_in_demand, self.penalty, self.grid.network)

    def per_unit(self, name: str, default: float = np.nan) -> Floats:
        """An argument of the generators, with `default` for the other units."""
        others = np.full(len(self.low) - len(self.generators), default)
        return np.append(self.generators.numbers(name, default), others)

    def of_all(self, name: str, default: float = np.nan) -> Floats:
        """An argument of the generators, and `load_` and its name for the loads."""
        loads = self.loads.numbers(f"load_{name}", default)
        return np.concatenate([self.generators.numbers(name, default), loads, [default]])

    def refuse(self, faulty: Flags, code: str, what: str, fix: str = "") -> None:
        _refuse(self.names, faulty, code, what, fix)


def read_fleet(run: Run, results: Results) -> Fleet:
    generators, loads = run.rows("resource-run"), run.rows("load-run")
    on, low, high, offers = _generators(run, generators)
    bidding, least, most, bids = _loads(run, loads)
    names = pl.concat([generators.names(RESOURCE), loads.names(RESOURCE)])
    _refuse(names, names.is_duplicated().to_numpy(), "two-roles", "is both a generator and a load")
    deployed = np.array([0, run.number("deployed_load", 0)])
    prices = np.array([run.number(f"deployed_{end}_price", 0) for end in ("first", "last")])
    if not (0 <= deployed[1] < _LARGEST and prices[0] <= prices[1]):
        message = "The deployed load is missing or negative, or its price falls."
        raise RunError("bad-deployment", "", message)
    consumption = np.where(bidding, loads.numbers("load_in_demand"), 0)
    _refuse(loads.names(RESOURCE), np.isnan(consumption), "no-limit", "has no consumption")

    mirrored = Points(bids.owner + len(on), -bids.mw, bids.price)
    curves = Points.joined(
        offers,
        mirrored.take(np.arange(len(bids.owner))[::-1]),
        Points(np.full(2, len(names)), deployed, prices),
    )
    cap = np.concatenate([generators.numbers("offer_cap"), loads.numbers("bid_cap"), [np.nan]])
    if above := curves.owner[curves.price > cap[curves.owner] + _NOISE].tolist():
        message = (
            f"Prices above the cap are taken at the cap: {listing(names[sorted(set(above))])}."
        )
        results.note(run, RunError("above-cap", "", message), "note")
    return Fleet(
        generators,
        loads,
        names,
        np.concatenate([on, bidding, [True]]),
        np.concatenate([low, -most, [0]]),
        np.concatenate([high, -least, deployed[1:]]),
        curves,
        np.append(generators.numbers("offer_floor"), np.full(len(loads) + 1, np.nan)),
        cap,
        float(consumption.sum()),
        _penalty(run),
        Grid.read(run, results, names),
        _storage(generators, on, len(names) + 1),
    )


def checked(curves: Points, names: pl.Series, what: str, direction: int = 1) -> Points:
    """Curves whose MW never fall, and whose prices never go against `direction`."""
    is_broken = ~((np.abs(curves.mw) < _LARGEST) & (np.abs(curves.price) < _LARGEST))
    half = f"has a point on its {what} whose MW or price is missing or not finite"
    _refuse(names, curves.take(is_broken).owners(len(names)), "bad-point", half)
    goes_back = (np.diff(curves.mw) < -_NOISE) | (direction * np.diff(curves.price) < -_NOISE)
    if len(faults := np.flatnonzero(goes_back & (np.diff(curves.owner) == 0))):
        name, *others = names[np.unique(curves.owner[faults])]
        here, there = (
            f"{curves.mw[at]:g} MW at ${curves.price[at]:g}" for at in (faults[0], faults[0] + 1)
        )
        also = f" The same fault is in {listing(others)}." if others else ""
        raise RunError(
            "falling-curve" if direction > 0 else "rising-bid",
            name,
            f"The {what} of {name} goes from {here} to {there}.{also}",
            f"From point to point, MW may not fall and the price may not "
            f"{'fall' if direction > 0 else 'rise'}.",
        )
    return curves


def _generators(run: Run, rows: Rows) -> tuple[Flags, Floats, Floats, Points]:
    names, status = rows.names(RESOURCE), rows.numbers("on_line", 1)
    low, high = rows.numbers("low"), rows.numbers("high")
    doubtful = np.isnan(status) & ((low != 0) | (high != 0))
    _refuse(names, doubtful, "no-status", "has no known status", "Give it one of ERCOT's codes.")
    on = status == 1
    _in_order(names, on, rows.numbers("lsl"), rows.numbers("hsl"), "LSL", "HSL")
    low, high = _limits(names, on, low, high)
    curves = run.curves("offer", names)[0]
    curves = checked(curves.take(on[curves.owner]), names, "offer curve")
    fix = "Give it an offer curve or an Output Schedule."
    _refuse(names, (high > low) & ~curves.owners(len(on)), "no-offer", "has no offer", fix)
    return on, low, high, curves


def _loads(run: Run, rows: Rows) -> tuple[Flags, Floats, Floats, Points]:
    if not len(rows):
        return np.empty(0, np.bool_), np.empty(0), np.empty(0), Points.none()
    names = rows.names(RESOURCE)
    bids = run.curves("bid", names)[0]
    on = bids.owners(len(rows))
    _in_order(names, on, rows.numbers("lpc"), rows.numbers("mpc"), "LPC", "MPC")
    least, most = _limits(names, on, rows.numbers("load_low"), rows.numbers("load_high"))
    return on, least, most, checked(bids, names, "bid curve", -1)


def _storage(rows: Rows, on: Flags, units: int) -> Storage | None:
    stored, room = rows.numbers("stored_energy"), rows.numbers("storage_room")
    stores = on & ~(np.isnan(stored) & np.isnan(room))
    if not stores.any():
        return None
    hours = rows.numbers("discharge_hours"), rows.numbers("charge_hours")
    fault = "stores energy, but the time for which its base point must last is not above 0"
    _refuse(rows.names(RESOURCE), stores & ~(np.minimum(*hours) > 0), "no-limit", fault)
    others = np.full(units - len(rows), np.nan)
    return Storage(
        *(np.append(np.where(stores, each, np.nan), others) for each in (stored, room, *hours))
    )


def _limits(names: pl.Series, on: Flags, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    _refuse(names, on & np.isnan(low + high), "no-limit", "lacks a dispatch limit")
    is_open = on & ((np.abs(low) >= _LARGEST) | (np.abs(high) >= _LARGEST))
    _refuse(names, is_open, "unbounded", "has an unbounded dispatch limit", "Give it a real one.")
    _in_order(names, on, low, high, "LDL", "HDL")
    return np.where(on, np.minimum(low, high), 0), np.where(on, high, 0)


def _in_order(
    names: pl.Series, on: Flags, low: Floats, high: Floats, lower: str, upper: str
) -> None:
    if len(faults := np.flatnonzero(on & (low > high + _NOISE))):
        name, *others = names[faults]
        at = faults[0]
        also = f" So it is for {listing(others)}." if others else ""
        message = f"{name} has {lower} {low[at]:g} MW above {upper} {high[at]:g} MW.{also}"
        raise RunError("crossed-limits", name, message, "Correct the limits.")


def _refuse(names: pl.Series, faulty: Flags, code: str, what: str, fix: str = "") -> None:
    if faulty.any():
        name, *others = names[np.flatnonzero(faulty)].unique(maintain_order=True)
        also = f" The same holds for {listing(others)}." if others else ""
        raise RunError(code, name, f"{name} {what}.{also}", fix)


def _penalty(run: Run) -> Penalty:
    ends, prices = _steps(run.values.get("shortage_steps") or "none")
    top, floor = run.number("shortage_price"), run.number("surplus_price")
    capped = np.minimum([*prices, top], top)
    if not -_LARGEST < floor < capped[0] <= top < _LARGEST:
        message = (
            "The power balance penalties are missing, or a shortage costs less than a surplus."
        )
        raise RunError("bad-penalty", "", message)
    return Penalty(np.array(ends), capped, floor)


@cache
def _steps(text: str) -> tuple[list[float], list[float]]:
    """The steps of a penalty curve.

    >>> _steps("5: 250, 10: 300")
    ([5.0, 10.0], [250.0, 300.0])
    """
    fix = "Write it as `5: 250, 10: 300`: up to each MW, its price. Neither may fall."
    fault = error("bad-penalty", f"The penalty curve {text!r} cannot be read.", fix=fix)
    try:
        pairs = [step.split(":") for step in str(text).split(",") if text != "none"]
        ends, prices = [float(mw) for mw, _ in pairs], [float(price) for _, price in pairs]
    except ValueError:
        raise fault from None
    if not ((np.diff([0, *ends]) > 0).all() and (np.diff([*prices, _LARGEST]) >= 0).all()):
        raise fault
    return ends, prices
