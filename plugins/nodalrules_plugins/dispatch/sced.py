"""The dispatch solvers, from a run's arguments to its rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from nodalrules.plugin import Solution, SolverInput, listing
from nodalrules_plugins.dispatch.arguments import (
    CONSTRAINT,
    RESOURCE,
    SETTLEMENT_POINT,
    Arguments,
    Run,
)
from nodalrules_plugins.dispatch.case import Case, Dispatch, RunError
from nodalrules_plugins.dispatch.clearing import clear
from nodalrules_plugins.dispatch.fleet import REQUIRED, Fleet, checked, read_fleet
from nodalrules_plugins.dispatch.market import Markets
from nodalrules_plugins.dispatch.mitigation import Mitigation, TwoSteps, mitigated, two_steps
from nodalrules_plugins.dispatch.results import Columns, Results, numbers
from nodalrules_plugins.dispatch.segments import Points


def layout(run: Columns, generator: Columns) -> dict[str, Columns]:
    """What every dispatch gives, with further outputs of the run and of each generator."""
    return {
        "run": numbers("price", "shortage") | run,
        "resource-run": {RESOURCE: pl.Categorical, **numbers("base_point", "lmp"), **generator},
        "load-run": {RESOURCE: pl.Categorical, **numbers("load_base_point", "load_lmp")},
        "constraint-run": {
            CONSTRAINT: pl.Categorical,
            **numbers("shadow_price", "flow", "violation"),
        },
        "point-run": {SETTLEMENT_POINT: pl.Categorical, **numbers("point_lmp")},
    }


Steps = Callable[[Run, Results, Fleet, Case], TwoSteps]


def two_step_dispatch(given: SolverInput) -> Solution:
    return _dispatched(given, _both_steps)


def one_step_dispatch(given: SolverInput) -> Solution:
    return _dispatched(given, lambda run, results, fleet, case: _unreferenced(clear(case)))


def reference_dispatch(given: SolverInput) -> Solution:
    return _dispatched(given, _first_step)


def _dispatched(given: SolverInput, take_steps: Steps) -> Solution:
    arguments = Arguments(given, *REQUIRED)
    markets = Markets(arguments)
    codes = [service.code for service in markets.services]

    def one_run(run: Run, results: Results) -> None:
        if run.number("wanted", 1) != 1:
            return
        fleet = read_fleet(run, results)
        case = markets.case(run, results, fleet, run.number("demand"), fleet.low, fleet.high)
        steps = take_steps(run, results, fleet, case)
        add_dispatch(
            run,
            results,
            fleet,
            steps.final,
            reference_price=steps.reference.price,
            reference_lmp=steps.reference_lmp,
            is_mitigated=steps.is_mitigated,
            **_reserve_outputs(codes, steps.final),
        )

    awards = [f"award_{code}" for code in codes]
    totals = [f"{name}_{code}" for name in ("mcpc", "awarded") for code in codes]
    outputs = layout(
        numbers("reference_price", *totals),
        numbers("reference_lmp", *awards) | {"is_mitigated": pl.Boolean},
    )
    outputs["load-run"] |= numbers(*(f"load_{name}" for name in awards))
    return Results(arguments, outputs).solve("resource-run", one_run)


def _first_step(run: Run, results: Results, fleet: Fleet, case: Case) -> TwoSteps:
    is_observed = case.network.competitive
    found = clear(replace(case, network=case.network.only(is_observed)))
    shadow_prices = np.zeros(len(is_observed))
    shadow_prices[is_observed] = found.shadow_prices
    return _unreferenced(replace(found, shadow_prices=shadow_prices))


def _both_steps(run: Run, results: Results, fleet: Fleet, case: Case) -> TwoSteps:
    """Where the spec has taken step 1 and worked out the bounds, only step 2 is left."""
    rules, has = read_mitigation(run, results, fleet), run.arguments.has
    if not (has("floor_bound") or has("cap_bound")):
        return two_steps(case, rules)
    threshold = fleet.per_unit("cap_bound")
    lacks_bound = np.isnan(threshold) & rules.caps.owners(len(threshold))
    fleet.refuse(lacks_bound, "no-reference", "has a Mitigated Offer Cap but no Reference LMP")
    offers, is_mitigated = mitigated(case, fleet.per_unit("floor_bound"), rules.caps, threshold)
    return replace(_unreferenced(clear(replace(case, offers=offers))), is_mitigated=is_mitigated)


def _unreferenced(final: Dispatch) -> TwoSteps:
    missing = np.full(len(final.output), np.nan)
    return TwoSteps(replace(final, price=np.nan), missing, final, missing == 0)


def _reserve_outputs(codes: Sequence[str], found: Dispatch) -> dict[str, Any]:
    """A service that was not bought has neither price nor awards."""
    outputs: dict[str, Any] = {}
    for code in codes:
        price, mw = np.nan, np.full(len(found.output), np.nan)
        if found.awards and code in found.awards.services:
            at = found.awards.services.index(code)
            price, mw = found.awards.prices[at], found.awards.mw[:, at]
        outputs |= {f"mcpc_{code}": price, f"awarded_{code}": mw.sum(), f"award_{code}": mw}
    return outputs


def read_mitigation(run: Run, results: Results, fleet: Fleet) -> Mitigation:
    """A resource's cap is its cap curve, or else its one cap price."""
    units, names = len(fleet.low), fleet.generators.names(RESOURCE)
    curves, flat = run.curves("cap_curve", names)[0], fleet.per_unit("mitigated_cap")
    level = np.flatnonzero(~np.isnan(flat) & ~curves.owners(units))
    caps = Points.joined(curves, Points(level, np.zeros(len(level)), flat[level]))
    subject = np.where(fleet.is_dispatched, fleet.per_unit("subject_to_mitigation", 1), 0)
    doubt = "has a Mitigated Offer Cap, but whether it is subject to mitigation is empty"
    fleet.refuse(np.isnan(subject) & caps.owners(units), "no-status", doubt)
    caps = checked(caps.take(subject[caps.owner] == 1), names, "Mitigated Offer Cap curve")
    network = fleet.grid.network
    if not len(caps.owner) and (lines := network.only(~network.competitive).names):
        message = (
            f"No resource has a Mitigated Offer Cap, so no offer is capped for the "
            f"non-competitive {listing(lines)}."
        )
        results.note(run, RunError("no-mitigation", "", message))
    if not len(caps.owner):
        return Mitigation(fleet.per_unit("mitigated_floor"), caps, np.zeros(units))
    lsl = fleet.per_unit("lsl")
    lsl = np.where(np.isnan(lsl), fleet.low, lsl)
    margin = np.nan_to_num(fleet.per_unit("cap_margin", 0) * caps.price_at(lsl))
    return Mitigation(fleet.per_unit("mitigated_floor"), caps, margin)


def add_dispatch(run: Run, results: Results, fleet: Fleet, found: Dispatch, **more: Any) -> None:
    """`more` has the further outputs: one value for the run, or one for each unit."""
    network, grid = fleet.grid.network, fleet.grid
    lmp, flow = found.lmp(network.factors), network.flow(found.output)
    generators, loads = slice(len(fleet.generators)), slice(len(fleet.generators), -1)
    of_run = {name: [value] for name, value in more.items() if np.ndim(value) == 0}
    of_units = {name: value[generators] for name, value in more.items() if np.ndim(value)}
    results.add(run, "run", price=[found.price], shortage=[found.shortage], **of_run)
    results.add(
        run,
        "resource-run",
        Resource=fleet.generators.names(RESOURCE),
        base_point=found.output[generators],
        lmp=lmp[generators],
        **of_units,
    )
    if len(fleet.loads):
        results.add(
            run,
            "load-run",
            Resource=fleet.loads.names(RESOURCE),
            load_base_point=np.where(fleet.is_dispatched, -found.output, np.nan)[loads],
            load_lmp=lmp[loads],
            **{f"load_{name}": value[loads] for name, value in more.items() if np.ndim(value)},
        )
    if network.names:
        results.add(
            run,
            "constraint-run",
            Constraint=network.names,
            shadow_price=found.shadow_prices,
            flow=flow,
            violation=np.where(flow > network.limit + 1e-5, flow - network.limit, 0),
        )
    if len(grid.points):
        point_lmp = found.lmp(grid.point_factors)
        results.add(run, "point-run", SettlementPoint=grid.points, point_lmp=point_lmp)
