"""Clears block bids against one balance, zonal limits and local limits."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from nodalrules.plugin import Solution, SolverInput, error
from nodalrules_plugins.zonal import program
from nodalrules_plugins.zonal.cases import (
    KIND,
    LOCAL,
    ZONAL,
    Case,
    NoAnswerError,
    Part,
    Row,
    megawatts,
    overload,
    position,
    require,
    require_kind,
    solve_cases,
)

ZONES = Part("zone-case", ("Zone",), ("surplus", "spare", "spare_price"))
BIDS = Part("bid-case", ("Bid",), ("zone", "owner", "direction", "size", "price"))
CONSTRAINTS = Part("constraint-case", ("Constraint",), ("kind", "flow", "limit", "enforced"))
ZONE_FACTORS = Part("zone-factor", ("Constraint", "Zone"), ("zone_factor",))
BID_FACTORS = Part("bid-factor", ("Constraint", "Bid"), ("bid_factor",))
WRITES = (
    Part("case", (), ("system_price",)),
    Part(ZONES.grain, ZONES.keys, ("released",)),
    Part(BIDS.grain, BIDS.keys, ("cleared",)),
    Part(CONSTRAINTS.grain, CONSTRAINTS.keys, ("shadow_price",)),
)


def zonal_market(given: SolverInput) -> Solution:
    """Buys (`direction` 1) or sells back (-1) bids until the zones' `surplus` is nil.

    Each zone may also give up `spare` at `spare_price`. `flow` is a constraint's flow before
    anything clears; one that is not `enforced` has a shadow price of 0.
    """
    return solve_cases(given, (ZONES, BIDS, CONSTRAINTS, ZONE_FACTORS, BID_FACTORS), WRITES, _clear)


def _clear(case: Case) -> Case:
    zones, bids, constraints = case[ZONES.grain], case[BIDS.grain], case[CONSTRAINTS.grain]
    _check_bids(bids)
    _check_zones(zones)
    require(constraints, "Constraint", KIND | {"enforced": "type"})
    names = [zone["Zone"] for zone in zones]
    homes = [position(bid["zone"], names, "zone", f"bid {bid['Bid']}") for bid in bids]
    by_zone = _zone_factors(case, names)
    factors = np.hstack([by_zone[:, homes] + _bid_factors(case), by_zone])
    enforced = [row for row in constraints if row["enforced"]]
    require(enforced, "Constraint", {"limit": "limit", "flow": "flow"})

    signs = np.array([bid["direction"] for bid in bids] + [-1.0] * len(zones))
    prices = [bid["price"] for bid in bids] + [zone["spare_price"] or 0.0 for zone in zones]
    sizes = np.array([bid["size"] for bid in bids] + [zone["spare"] or 0.0 for zone in zones])
    need = round(-sum(zone["surplus"] for zone in zones), program.PLACES)
    problem = program.Program(
        cost=signs * prices,
        size=sizes,
        balance=signs[np.newaxis],
        need=np.array([need]),
        flows=factors[np.array([row["enforced"] for row in constraints], dtype=bool)] * signs,
        room=np.array([row["limit"] - row["flow"] for row in enforced]),
    )
    try:
        # Either way this is the price of the last megawatt accepted, not of the next one.
        best = program.solve(problem, highest_price=need < 0)
    except program.UnbalancedError:
        raise _unbalanced(need, float(sizes[signs * need > 0].sum())) from None
    except program.OverloadError as fault:
        raise overload(fault, enforced, "choice of bids") from None

    shadow = {row["Constraint"]: at for row, at in zip(enforced, best.shadow_prices, strict=True)}
    cleared, released = np.split(best.taken, [len(bids)])
    return {
        "case": [{"system_price": best.price}],
        ZONES.grain: [{**row, "released": mw} for row, mw in zip(zones, released, strict=True)],
        BIDS.grain: [{**row, "cleared": mw} for row, mw in zip(bids, cleared, strict=True)],
        CONSTRAINTS.grain: [
            {**row, "shadow_price": shadow.get(row["Constraint"], 0.0)} for row in constraints
        ],
    }


def _unbalanced(need: float, offered: float) -> NoAnswerError:
    way = "up" if need > 0 else "down"
    return NoAnswerError(
        "infeasible",
        f"the system balance needs {megawatts(abs(need))} {way}, "
        f"but only {megawatts(offered)} is bid.",
        "Add bids, or check the loads and schedules.",
    )


def _check_zones(zones: list[Row]) -> None:
    if not zones:
        raise NoAnswerError(
            "incomplete-case", "it lists no zone.", "Add its zones, or check the case's name."
        )
    require(zones, "Zone", {"surplus": "load or no generation"})
    spared = [zone for zone in zones if zone["spare"] is not None]
    require(spared, "Zone", {"spare": "generation", "spare_price": "decrement price"})
    for zone in spared:
        if zone["spare"] < 0:
            raise error(
                "negative-quantity",
                f"zone {zone['Zone']} has {megawatts(zone['spare'])} of generation.",
                fix="Give 0 or more.",
            )


def _check_bids(bids: list[Row]) -> None:
    require(bids, "Bid", {"zone": "zone", "size": "quantity", "price": "price"})
    require(bids, "Bid", {"direction": "direction of INC or DEC"})
    portfolios: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for bid in bids:
        if bid["size"] < 0:
            raise error(
                "negative-quantity",
                f"bid {bid['Bid']} is for {megawatts(bid['size'])}.",
                fix="Give 0 or more.",
            )
        if bid["owner"] is not None and bid["size"] > 0:
            portfolios[bid["owner"], bid["zone"]].append(bid)
    for (owner, zone), own in portfolios.items():
        up = min((bid for bid in own if bid["direction"] > 0), key=_price, default=None)
        down = max((bid for bid in own if bid["direction"] < 0), key=_price, default=None)
        if up and down and down["price"] > up["price"]:
            raise error(
                "falling-offer",
                f"the curve of {owner} in zone {zone} falls: it bids {down['price']:g} to go down "
                f"({down['Bid']}) and {up['price']:g} to go up ({up['Bid']}).",
                fix="Price every decrement at or below every increment.",
            )


def _price(bid: Row) -> float:
    return float(bid["price"])


def _zone_factors(case: Case, zones: list[str]) -> program.Matrix:
    constraints = case[CONSTRAINTS.grain]
    names = [row["Constraint"] for row in constraints]
    factors = np.zeros((len(names), len(zones)))
    factors[np.array([row["kind"] == ZONAL for row in constraints], dtype=bool)] = np.nan
    for row in case[ZONE_FACTORS.grain]:
        at = position(row["Constraint"], names, "constraint", "a shift factor")
        require_kind(constraints[at], ZONAL, f"zone {row['Zone']}")
        require([row], "Zone", {"zone_factor": f"shift factor on {row['Constraint']}"})
        factors[at, position(row["Zone"], zones, "zone", "a shift factor")] = row["zone_factor"]
    for at, zone in np.argwhere(np.isnan(factors)):
        raise NoAnswerError(
            "incomplete-case",
            f"zone {zones[zone]} has no shift factor on {names[at]}.",
            "Give one for every zone, even where it is 0.",
        )
    return factors


def _bid_factors(case: Case) -> program.Matrix:
    constraints = case[CONSTRAINTS.grain]
    names = [row["Constraint"] for row in constraints]
    bids = [row["Bid"] for row in case[BIDS.grain]]
    factors = np.zeros((len(names), len(bids)))
    for row in case[BID_FACTORS.grain]:
        at = position(row["Constraint"], names, "constraint", "a shift factor")
        require_kind(constraints[at], LOCAL, f"bid {row['Bid']}")
        require([row], "Bid", {"bid_factor": f"shift factor on {row['Constraint']}"})
        factors[at, position(row["Bid"], bids, "bid", "a shift factor")] = row["bid_factor"]
    return factors
