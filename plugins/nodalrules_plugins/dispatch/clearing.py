"""Clears one case. Energy alone goes by merit order where that respects the network."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from nodalrules.plugin import listing
from nodalrules_plugins.dispatch.case import Case, Dispatch, RunError, UnsolvedError
from nodalrules_plugins.dispatch.merit import merit_order
from nodalrules_plugins.dispatch.segments import SAME_MW, Flags, Floats, Segments

if TYPE_CHECKING:
    from nodalrules_plugins.dispatch.program import Program

# Keeps the far end of an open-ended segment out of reach.
_MARGIN = 1.0


@dataclass(frozen=True)
class Reserves:
    """A unit's output above `free_up_to` comes out of the reserves, which `demand` values.

    `demand` is what giving up each further MW of reserve costs, from the units' low limits on.
    """

    free_up_to: Floats
    demand: Segments


def clear(case: Case) -> Dispatch:
    if case.reserves:
        try:
            return case.reserves.clearing(case, case.reserves)
        except UnsolvedError as fault:
            raise _diagnose(case, str(fault)) from fault
    found = by_merit_order(case)
    if (case.network.flow(found.output) <= case.network.limit + SAME_MW).all():
        return found
    return by_program(case)


def by_merit_order(case: Case) -> Dispatch:
    """The dispatch that ignores the network."""
    units = len(case.low)
    shortage, surplus = case.shortage(units), case.surplus_room()
    # Ending a surplus is supply too, and comes before any offer at the same price.
    floor = np.array([case.penalty.surplus_price])
    relief = Segments.flat(np.array([units]), np.array([surplus]), floor)
    supply = Segments.joined(relief, case.offers, shortage)
    turn = np.repeat([0, 1, 2], [1, len(case.offers.owner), len(shortage.owner)])
    price, taken = merit_order(supply, turn, case.demand - case.low.sum() + surplus)
    totals = supply.total(taken, units + 1)
    shadow_prices = np.zeros(len(case.network.names))
    return Dispatch(case.low + totals[:units], price, shadow_prices, totals[units] - surplus)


def by_program(case: Case, reserves: Reserves | None = None) -> Dispatch:
    """The dispatch from the general solver, under the same rules for ties."""
    from nodalrules_plugins.dispatch import exact, ties

    units, lines = len(case.low), len(case.network.names)
    program, slack, violation = formulate(case, reserves)
    each = np.eye(len(program.target))
    # A constraint's row is priced at minus its shadow price, and so is the reserves' row.
    shadow, reserve = -each[1 : 1 + lines], -each[1 + lines :]
    aims = np.vstack([shadow.sum(axis=0), -reserve, each[0], shadow[::-1]])
    try:
        answer = ties.share_quantities(program, exact.solve(program), slack, violation)
        answer = ties.choose_prices(program, answer, aims)
        if not exact.is_optimal(program, answer):
            raise UnsolvedError("breaking a tie lost the optimum")
    except UnsolvedError as fault:
        raise _diagnose(case, str(fault)) from fault
    totals = program.by_owner(answer.taken)
    output = case.low + totals[:units] + (totals[-1 - units : -1] if reserves else 0)
    return Dispatch(
        output,
        float(answer.prices[0]),
        np.maximum(shadow @ answer.prices, 0),
        totals[units] - totals[units + 1],
        max(float((reserve @ answer.prices).sum()), 0),
    )


def formulate(case: Case, reserves: Reserves | None = None) -> tuple[Program, Flags, Flags]:
    """The program, and which of its owners are slack and which are violations.

    Rows: the balance, each constraint, the reserves. Owners: units, shortage, surplus, each
    constraint's slack, then its violation; with reserves, units again and the reserves given up.
    """
    from nodalrules_plugins.dispatch.program import Program

    network, units, lines = case.network, len(case.low), len(case.network.names)
    room = network.limit - network.flow(case.low)
    span = case.offers.total(case.offers.width, units)
    most_slack = np.maximum(room - np.minimum(network.factors, 0) @ span, 0) + _MARGIN
    most_violation = np.maximum(np.maximum(network.factors, 0) @ span - room, 0) + _MARGIN
    most_violation[np.isnan(network.max_price)] = 0
    others = Segments.flat(
        units + 1 + np.arange(1 + 2 * lines),
        np.concatenate([[case.surplus_room()], most_slack, most_violation]),
        np.concatenate([[-case.penalty.surplus_price], np.zeros(lines), network.max_price]),
    )
    balance = np.concatenate([np.ones(units + 1), [-1], np.zeros(2 * lines)])
    flows = np.hstack([network.factors, np.zeros((lines, 2)), np.eye(lines), -np.eye(lines)])
    matrix, target = np.vstack([balance, flows]), np.append(case.demand - case.low.sum(), room)
    offers, width = case.offers, len(balance)
    if reserves:
        free, costly = offers.split(reserves.free_up_to[offers.owner])
        given_up = replace(reserves.demand, owner=reserves.demand.owner * 0 + width + units)
        offers = Segments.joined(free, replace(costly, owner=costly.owner + width), given_up)
        matrix = np.hstack([matrix, matrix[:, :units], np.zeros((1 + lines, 1))])
        matrix = np.vstack([matrix, np.concatenate([np.zeros(width), np.ones(units), [-1]])])
        target = np.append(target, reserves.demand.start.min())
    slack, violation = np.zeros((2, matrix.shape[1]), np.bool_)
    slack[units + 2 : units + 2 + lines] = True
    slack[width + units :] = True
    violation[units:width] = ~slack[units:width]
    segments = Segments.joined(offers, case.shortage(units), others)
    return Program(segments, matrix, target), slack, violation


def _diagnose(case: Case, reason: str) -> RunError:
    """Names the constraints that cannot hold, from the least total overload that is possible."""
    from scipy.optimize import linprog

    network = case.network.only(np.isnan(case.network.max_price))
    units, lines = len(case.low), len(network.names)
    span = case.offers.total(case.offers.width, units)
    if lines:
        found = linprog(
            np.append(np.zeros(units), np.ones(lines)),
            np.hstack([network.factors, -np.eye(lines)]),
            network.limit - network.flow(case.low),
            bounds=[(0, most) for most in span] + [(0, None)] * lines,
        )
        if found.success and found.fun is not None and found.fun > SAME_MW:
            binds = np.abs(found.ineqlin.marginals) > 1e-9
            names = listing(network.only(binds).names)
            what = f"constraint {names}" if binds.sum() == 1 else f"constraints {names} together"
            return RunError(
                "infeasible",
                names,
                f"No dispatch within the resources' limits meets the {what}: "
                f"the least overload is {found.fun:,.6g} MW.",
                "Raise the limit, or give a maximum shadow price at which it may be violated.",
            )
    return RunError(
        "solve-failed",
        "",
        f"The solver failed ({reason}).",
        "Look for limits, prices or shift factors of an extreme size.",
    )
