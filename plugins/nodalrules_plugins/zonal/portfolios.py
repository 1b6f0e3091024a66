"""What happens inside portfolios: awards are shared out, then local overloads are relieved."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from nodalrules.plugin import Solution, SolverInput, error
from nodalrules_plugins.zonal import program
from nodalrules_plugins.zonal.cases import (
    KIND,
    LOCAL,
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

_UNIT = ("zone", "owner", "output", "low", "high")
SHARERS = Part("resource-case", ("Resource",), (*_UNIT, "participation"))
AWARDS = Part("bid-case", ("Bid",), ("bid_zone", "bid_owner", "award"))
MOVERS = Part("resource-case", ("Resource",), (*_UNIT, "up_price", "down_price"))
CONSTRAINTS = Part("constraint-case", ("Constraint",), ("kind", "flow", "limit"))
FACTORS = Part("resource-factor", ("Constraint", "Resource"), ("factor",))


def share_awards(given: SolverInput) -> Solution:
    """Each unit's `share` of its portfolio's award. What one cannot take goes to the rest."""
    writes = [Part(SHARERS.grain, SHARERS.keys, ("share",))]
    return solve_cases(given, (SHARERS, AWARDS), writes, _share, must_answer=False)


def local_relief(given: SolverInput) -> Solution:
    """The cheapest `move` of each unit that leaves every portfolio's total as it is.

    Nothing moves unless a local constraint is overloaded. Zonal flows cannot change, because a
    portfolio lies in one zone.
    """
    writes = [
        Part(MOVERS.grain, MOVERS.keys, ("move",)),
        Part(CONSTRAINTS.grain, CONSTRAINTS.keys, ("shadow_price",)),
    ]
    return solve_cases(given, (MOVERS, CONSTRAINTS, FACTORS), writes, _relieve, must_answer=False)


def _portfolios(units: list[Row]) -> dict[tuple[str, str], list[int]]:
    require(units, "Resource", {"zone": "zone", "owner": "QSE"})
    members: dict[tuple[str, str], list[int]] = defaultdict(list)
    for at, unit in enumerate(units):
        members[unit["owner"], unit["zone"]].append(at)
    return members


def _rooms(units: list[Row]) -> tuple[program.Vector, program.Vector]:
    """How far each unit can rise and fall. With no limit given, it runs from 0 without end."""
    rise, fall = [], []
    for unit in units:
        low = unit["low"] or 0.0
        high = math.inf if unit["high"] is None else unit["high"]
        if low > high:
            raise error(
                "limits-crossed",
                f"resource {unit['Resource']} has an LSL of {megawatts(low)}, "
                f"above its HSL of {megawatts(high)}.",
                fix="Correct one of them.",
            )
        rise.append(max(high - unit["output"], 0.0))
        fall.append(max(unit["output"] - low, 0.0))
    return np.array(rise), np.array(fall)


def _share(case: Case) -> Case:
    units, bids = case[SHARERS.grain], case[AWARDS.grain]
    require(units, "Resource", {"output": "output", "participation": "participation factor"})
    rise, fall = _rooms(units)
    for unit in units:
        if unit["participation"] < 0:
            raise error(
                "negative-quantity",
                f"resource {unit['Resource']} has a participation factor below 0.",
                fix="Give 0 or more.",
            )
    if not units or any(bid["award"] is None for bid in bids):
        return {}  # Units are optional, and a market that did not clear has said why.
    require(bids, "Bid", {"bid_owner": "QSE"})
    awards: dict[tuple[str, str], float] = defaultdict(float)
    for bid in bids:
        awards[bid["bid_owner"], bid["bid_zone"]] += bid["award"]

    members = _portfolios(units)
    weights = np.array([unit["participation"] for unit in units], dtype=float)
    shares = np.zeros(len(units))
    for (owner, zone), award in awards.items():
        own = np.array(members.get((owner, zone), []), dtype=int)
        own = own[weights[own] > 0]
        room = (rise if award > 0 else fall)[own]
        if abs(award) > room.sum() + program.TOLERANCE:
            raise NoAnswerError(
                "infeasible",
                f"{owner} is awarded {megawatts(award)} in zone {zone}, but its participating "
                f"resources there can move {megawatts(room.sum())}.",
                "Check their limits and participation factors, and the QSE and zone of each.",
            )
        shares[own] = np.sign(award) * _fill(abs(award), weights[own], room)
    return {SHARERS.grain: [{**row, "share": mw} for row, mw in zip(units, shares, strict=True)]}


def _fill(amount: float, weights: program.Vector, room: program.Vector) -> program.Vector:
    shares = np.zeros(len(room))
    order = np.argsort(room / weights, kind="stable")
    for turn, at in enumerate(order):
        shares[at] = min(room[at], amount * weights[at] / weights[order[turn:]].sum())
        amount -= shares[at]
    return np.round(shares, program.PLACES)


def _relieve(case: Case) -> Case:
    units, constraints = case[MOVERS.grain], case[CONSTRAINTS.grain]
    if any(unit["output"] is None for unit in units):
        return {}  # An earlier step has said why.
    require(constraints, "Constraint", KIND)
    is_local = np.array([row["kind"] == LOCAL for row in constraints], dtype=bool)
    local = [row for row in constraints if row["kind"] == LOCAL]
    factors = _factors(case)[is_local]
    require(local, "Constraint", {"limit": "limit", "flow": "flow"})
    room = np.array([row["limit"] - row["flow"] for row in local])

    moves, shadow_prices = np.zeros(len(units)), np.zeros(len(constraints))
    if (room < -program.TOLERANCE).any():
        try:
            best = program.solve(_relief(units, factors, room))
        except program.OverloadError as fault:
            raise overload(fault, local, "move inside the portfolios") from None
        moves = best.taken[: len(units)] - best.taken[len(units) :]
        shadow_prices[is_local] = best.shadow_prices
    return {
        MOVERS.grain: [{**row, "move": mw} for row, mw in zip(units, moves, strict=True)],
        CONSTRAINTS.grain: [
            {**row, "shadow_price": price}
            for row, price in zip(constraints, shadow_prices, strict=True)
        ],
    }


def _factors(case: Case) -> program.Matrix:
    constraints = case[CONSTRAINTS.grain]
    names = [row["Constraint"] for row in constraints]
    units = [row["Resource"] for row in case[MOVERS.grain]]
    factors = np.zeros((len(names), len(units)))
    for row in case[FACTORS.grain]:
        at = position(row["Constraint"], names, "constraint", "a shift factor")
        require_kind(constraints[at], LOCAL, f"resource {row['Resource']}")
        require([row], "Resource", {"factor": f"shift factor on {row['Constraint']}"})
        factors[at, position(row["Resource"], units, "resource", "a shift factor")] = row["factor"]
    listed = {row["Constraint"] for row in case[FACTORS.grain]}
    for row in constraints:
        if row["kind"] == LOCAL and row["Constraint"] not in listed:
            raise NoAnswerError(
                "incomplete-case",
                f"constraint {row['Constraint']} has no shift factor for any resource.",
                "Give at least one, or remove the constraint.",
            )
    return factors


def _relief(units: list[Row], factors: program.Matrix, room: program.Vector) -> program.Program:
    require(units, "Resource", {"up_price": "increment price", "down_price": "decrement price"})
    for unit in units:
        if unit["down_price"] > unit["up_price"]:
            # The increment's price rests on the MCPE, so sound premiums can come to this.
            raise NoAnswerError(
                "falling-offer",
                f"the curve of resource {unit['Resource']} falls: its decrement is priced at "
                f"{unit['down_price']:g} and its increment at {unit['up_price']:g}.",
                "Lower its decremental premium, or raise its incremental one.",
            )
    rise, fall = _rooms(units)
    members = _portfolios(units)
    belongs = np.zeros((max(len(members), 1), len(units)))
    for row, own in enumerate(members.values()):
        belongs[row, own] = 1.0
        # Ties need a finite size. This one never binds: it is more than the portfolio can give up.
        rise[own] = np.where(np.isinf(rise[own]), fall[own].sum() + 1.0, rise[own])
    return program.Program(
        cost=np.array([u["up_price"] for u in units] + [-u["down_price"] for u in units]),
        size=np.concatenate([rise, fall]),
        balance=np.hstack([belongs, -belongs]),
        need=np.zeros(len(belongs)),
        flows=np.hstack([factors, -factors]),
        room=room,
    )
