"""Splits an aggregate reserve demand curve into one curve for each Ancillary Service."""

from __future__ import annotations

from typing import Any

from nodalrules.plugin import Argument, Function, Solution, Solver, SolverInput, hookimpl

_DEALING = (
    Argument("service", type="text", grain="service-hour"),
    Argument("plan", unit="MW", grain="service-hour"),
    Argument("block", unit="MW", grain="service-hour"),
    Argument("posted", unit="MW", grain="curve-point"),
    Argument("first", unit="MW", grain="hour", required=True),
    Argument("last", unit="MW", grain="hour", required=True),
    Argument("*_last", unit="MW", grain="hour"),
    Argument("in_turn", type="text", grain="hour", required=True),
    *(Argument(name, type="text", grain="hour") for name in ("spread", "flat", "stepped")),
    *(Argument(name, type="flag", grain="hour") for name in ("backfill", "overrun")),
)
_SLICING = (Argument("*_from", unit="MW", grain="hour"), Argument("*_to", unit="MW", grain="hour"))


def normal_tail_inverse(chance: Any) -> Any:
    """The z at which P(Z > z) equals the chance; missing unless that is between 0 and 1.

    >>> f"{normal_tail_inverse(0.001):.4f}"
    '3.0902'
    """
    import numpy as np
    from scipy.special import ndtri

    z = -ndtri(chance)
    return np.where(np.isfinite(z), z, np.nan)


def round_half_even(value: Any) -> Any:
    """The nearest whole number. A half, to six decimals, goes to the even neighbour.

    >>> [float(round_half_even(0.9 * plan)) for plan in (435, 445)]
    [392.0, 400.0]
    """
    import numpy as np

    return np.round(np.round(value, 6))


def _deal_segments(given: SolverInput) -> Solution:
    from nodalrules_plugins.demand_curves.dealing import deal_segments

    return deal_segments(given)


def _slice_curve(given: SolverInput) -> Solution:
    from nodalrules_plugins.demand_curves.slicing import slice_curve

    return slice_curve(given)


@hookimpl
def nodalrules_functions() -> list[Function | Solver]:
    return [
        Function(
            "normal_tail_inverse",
            normal_tail_inverse,
            takes=("1",),
            description="Value that a standard normal variable exceeds with the given chance",
            slopes=(-1,),
            domain=((0.0, 1.0),),
        ),
        Function(
            "round_half_even",
            round_half_even,
            takes=("<u>",),
            gives="<u>",
            description="Nearest whole number; a half goes to the even one",
            slopes=(1,),
            domain=((float("-inf"), float("inf")),),
            within=0.500001,
        ),
        Solver(
            "deal_segments",
            _deal_segments,
            ("point", "reserve", "plan"),
            "Deals the 1 MW segments of an aggregate curve to services, spread out or in turn",
            by_day=True,
            by_time=True,
            arguments=_DEALING,
        ),
        Solver(
            "slice_curve",
            _slice_curve,
            ("point", "reserve"),
            "Gives each service an unbroken stretch of an aggregate curve, in 1 MW steps",
            by_day=True,
            by_time=True,
            arguments=_SLICING,
        ),
    ]
