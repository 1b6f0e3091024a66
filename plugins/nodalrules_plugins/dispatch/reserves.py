"""Energy and reserves cleared together.

Off-line reserve costs nothing and is fixed, so both nested curves are functions of the on-line
reserve, and their sum is its demand curve.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy.special import ndtr

from nodalrules.plugin import Solution, SolverInput
from nodalrules_plugins.dispatch.arguments import Arguments, Run
from nodalrules_plugins.dispatch.case import Case, Dispatch, RunError
from nodalrules_plugins.dispatch.clearing import Reserves, by_program
from nodalrules_plugins.dispatch.fleet import REQUIRED, read_fleet
from nodalrules_plugins.dispatch.results import Results, numbers
from nodalrules_plugins.dispatch.sced import add_dispatch, layout
from nodalrules_plugins.dispatch.segments import Floats, Segments

_CURVES = ("spinning", "hourly")
_PARTS = ("value", "mean", "deviation")
_LAYOUT = layout(
    numbers("reserve_price", "off_line_price", "reserve") | {"ramp_binds": pl.Boolean},
    numbers("award"),
)
# Chords of a tenth of a deviation, then of a hundredth of that, miss by under 4e-8 of the value.
_STANDARD_KNOTS = np.linspace(-6.0, 6.0, 121)
_REFINEMENT = 100
# Chords that rise less than this cannot be told from flat ones, and are joined to the next.
_LEAST_RISE = 1e-5
_AT_JUMP = 1e-5


@dataclass(frozen=True)
class Curve:
    """`value` up to `minimum` MW of on-line reserve, then `value` times a normal tail."""

    value: float
    minimum: float
    mean: float
    deviation: float

    def price(self, reserve: Floats, nudge: float = 0.0) -> Floats:
        """`nudge` chooses the side of the jump at `minimum`."""
        tail = ndtr((self.minimum + self.mean - reserve) / self.deviation)
        return self.value * np.where(reserve + nudge <= self.minimum, 1.0, tail)


def co_optimised_dispatch(given: SolverInput) -> Solution:
    curves = (f"{curve}_{part}" for curve in _CURVES for part in _PARTS)
    arguments = Arguments(given, *REQUIRED, *curves, "minimum", "hsl")
    return Results(arguments, _LAYOUT).solve("resource-run", _one_run)


def co_optimise(
    case: Case, capacity: Floats, most: Floats, other: float, curves: list[Curve]
) -> tuple[Dispatch, Floats]:
    """The dispatch and each unit's reserve, which is its room below `capacity`, up to `most`."""
    high = case.low + case.offers.total(case.offers.width, len(case.low))

    def awards(output: Floats) -> Floats:
        return np.clip(capacity - output, 0, most)

    start, end = other + awards(case.low).sum(), other + awards(high).sum()
    jumps = [curve.minimum for curve in curves]
    knots = np.concatenate(
        [curve.minimum + curve.mean + curve.deviation * _STANDARD_KNOTS for curve in curves]
    )
    # The curve runs past both ends of what is possible, so it always sets the reserve price.
    knots = np.unique(np.clip([*knots, *jumps, end - 1, start + 1], end - 1, start + 1))

    def solved(knots: Floats) -> Dispatch:
        demand = _chords(knots, jumps, curves, start)
        return by_program(case, Reserves(capacity - most, demand))

    reserve = other + awards(solved(knots).output).sum()
    at = int(np.searchsorted(knots, reserve))
    near = knots[max(at - 2, 0) : at + 2]
    found = solved(np.unique([*knots, *np.linspace(near[:-1], near[1:], _REFINEMENT + 1).ravel()]))
    return found, awards(found.output)


def _chords(knots: Floats, jumps: list[float], curves: list[Curve], start: float) -> Segments:
    """The summed curves as the rising cost of each MW of reserve given up from `start`."""
    level = np.floor(sum(curve.price(knots) for curve in curves) / _LEAST_RISE)
    is_kept = (np.diff(level, prepend=np.inf) != 0) | np.isin(knots, [*jumps, knots[-1]])
    knots = knots[is_kept][::-1]
    upper, lower = knots[:-1], knots[1:]
    bottom = np.sum([curve.price(upper) for curve in curves], axis=0)
    top = np.sum([curve.price(lower, (upper - lower) / 2) for curve in curves], axis=0)
    return Segments(np.zeros(len(upper), np.int64), start - upper, upper - lower, bottom, top)


def _one_run(run: Run, results: Results) -> None:
    fleet = read_fleet(run, results)
    other, off_line = run.number("other_reserve", 0), run.number("off_line_reserve", 0)
    spinning, hourly = curves = [
        Curve(value, run.number("minimum") - fixed, mean, deviation)
        for name, fixed in zip(_CURVES, (0, off_line), strict=True)
        for value, mean, deviation in [[run.number(f"{name}_{part}") for part in _PARTS]]
    ]
    terms = [other, *vars(spinning).values(), *vars(hourly).values()]
    if not np.isfinite(terms).all() or any(
        each.value < 0 or each.deviation <= 0 for each in curves
    ):
        message = "A term of the reserve demand curves is missing or out of range."
        raise RunError("bad-reserve-curve", "", message)

    is_generator = np.arange(len(fleet.low)) < len(fleet.generators)
    holds = np.where(fleet.is_dispatched & is_generator, fleet.per_unit("holds_reserve", 1), 0)
    capacity = np.where(holds == 1, np.maximum(fleet.per_unit("hsl"), fleet.high), fleet.high)
    most = np.where(holds == 1, fleet.per_unit("reserve_limit", np.inf), 0)
    most = np.where(np.isnan(most), np.inf, most)
    is_unclear = np.isnan(holds) | ~np.isfinite(capacity) | (most < 0)
    fleet.refuse(is_unclear, "no-limit", "lacks HSL or a type, or has a negative reserve limit")

    case = fleet.case(run.number("demand"), fleet.low, fleet.high)
    found, awards = co_optimise(case, capacity, most, other, curves)
    reserve = np.array(other + awards.sum())
    # On its jump, the hourly curve has what the spinning curve leaves of the price.
    rest = found.reserve_price - spinning.price(reserve, -_AT_JUMP)
    off_line_price = np.clip(
        rest, hourly.price(reserve, _AT_JUMP), hourly.price(reserve, -_AT_JUMP)
    )
    add_dispatch(
        run,
        results,
        fleet,
        found,
        reserve_price=found.reserve_price,
        off_line_price=min(float(off_line_price), found.reserve_price),
        reserve=reserve,
        ramp_binds=bool(((holds == 1) & (awards >= most - _AT_JUMP)).any()),
        award=awards,
    )
