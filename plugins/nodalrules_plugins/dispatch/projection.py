"""The non-binding projection: each interval is dispatched from where the one before it ended."""

from __future__ import annotations

from functools import partial

import numpy as np
import polars as pl

from nodalrules.plugin import Solution, SolverInput
from nodalrules_plugins.dispatch.arguments import (
    AHEAD,
    RESOURCE,
    SETTLEMENT_POINT,
    Arguments,
    Run,
)
from nodalrules_plugins.dispatch.case import RunError
from nodalrules_plugins.dispatch.fleet import REQUIRED, Fleet, read_fleet
from nodalrules_plugins.dispatch.market import Markets
from nodalrules_plugins.dispatch.mitigation import two_steps
from nodalrules_plugins.dispatch.results import Layout, Results, numbers
from nodalrules_plugins.dispatch.sced import read_mitigation
from nodalrules_plugins.dispatch.segments import Floats

_LAYOUT: Layout = {
    "projection": numbers(AHEAD, "price", "shortage", "reserve_change"),
    "resource-projection": {RESOURCE: pl.Categorical, **numbers(AHEAD, "base_point", "lmp")},
    "point-projection": {SETTLEMENT_POINT: pl.Categorical, **numbers(AHEAD, "point_lmp")},
}


def projected_dispatch(given: SolverInput) -> Solution:
    arguments = Arguments(given, *REQUIRED, "forecast", "lowest", "highest", "up_rate", "down_rate")
    return Results(arguments, _LAYOUT).solve("projection", partial(_project, Markets(arguments)))


def _project(markets: Markets, run: Run, results: Results) -> None:
    forecast = run.rows("projection")
    ahead = forecast.numbers(AHEAD)
    if not (ahead > 0).all():
        raise RunError("bad-projection", "", f"{AHEAD} must be above 0.")
    if not len(run.rows("resource-run")):
        fix = "Give the forecast the time of its run."
        raise RunError("bad-projection", "", "There is a forecast but no resource.", fix)
    fleet = read_fleet(run, results)
    rules = read_mitigation(run, results, fleet)
    lowest, highest, up, down = _ramps(fleet)
    case = partial(markets.case, run, results, fleet)
    binding = two_steps(case(run.number("demand"), fleet.low, fleet.high), rules).final
    intervals, output = [], binding.output
    order = np.argsort(ahead)
    ahead, demands = ahead[order], forecast.numbers("forecast")[order]
    for minutes, demand in zip(np.diff(ahead, prepend=0), demands, strict=True):
        slowest, fastest = output - down * minutes, output + up * minutes
        low, high = np.clip(lowest, slowest, fastest), np.clip(highest, slowest, fastest)
        intervals.append(two_steps(case(demand, low, high), rules).final)
        output = intervals[-1].output

    # Less consumption leaves a load less to give, as more output does a generator.
    counts = np.where(fleet.is_dispatched, fleet.per_unit("holds_reserve", 1), 0)
    names, points = fleet.generators.names(RESOURCE), fleet.grid.points
    for minutes, found in zip(ahead, intervals, strict=True):
        results.add(
            run,
            "projection",
            MinutesAhead=[minutes],
            price=[found.price],
            shortage=[found.shortage],
            reserve_change=[counts @ (binding.output - found.output)],
        )
        results.add(
            run,
            "resource-projection",
            Resource=names,
            MinutesAhead=np.full(len(names), minutes),
            base_point=found.output[: len(names)],
            lmp=found.lmp(fleet.grid.network.factors)[: len(names)],
        )
        results.add(
            run,
            "point-projection",
            SettlementPoint=points,
            MinutesAhead=np.full(len(points), minutes),
            point_lmp=found.lmp(fleet.grid.point_factors),
        )


def _ramps(fleet: Fleet) -> tuple[Floats, Floats, Floats, Floats]:
    """Each unit's furthest limits and its ramp rates. Loads keep the limits of the binding run."""
    is_generator = np.arange(len(fleet.low)) < len(fleet.generators)
    # A unit that SCED may not move, or has no curve to move it on, stays at its limits.
    ramps = is_generator & fleet.curves.owners(len(fleet.low)) & (fleet.per_unit("pinned", 0) != 1)
    lowest = np.where(ramps, fleet.per_unit("lowest"), fleet.low)
    highest = np.where(ramps, fleet.per_unit("highest"), fleet.high)
    up, down = (np.where(ramps, fleet.per_unit(name), np.inf) for name in ("up_rate", "down_rate"))
    fleet.refuse(~((up >= 0) & (down >= 0)), "no-limit", "has a missing or negative ramp rate")
    is_sound = np.isfinite(lowest) & np.isfinite(highest) & (lowest <= highest)
    fleet.refuse(~is_sound, "crossed-limits", "lacks LASL or HASL, or has LASL above HASL")
    return lowest, highest, up, down
