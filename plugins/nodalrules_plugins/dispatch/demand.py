"""Each hour's Ancillary Service Demand Curves, as steps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl

from nodalrules_plugins.dispatch.arguments import AS_TYPE, QUANTITY, Rows
from nodalrules_plugins.dispatch.case import RunError
from nodalrules_plugins.dispatch.segments import Floats

_LARGEST = 1e9
# A posted curve that a change of rules has moved may rise by a few cents, or by a segment's worth.
_ROUNDING, _SPACING = 0.05, 0.005


@dataclass(frozen=True)
class Steps:
    """The MW of each step of a demand curve and its price, which falls from step to step.

    `end` is the MW of its last point, even if that is worth nothing.
    """

    mw: Floats
    price: Floats
    end: float


def demand_curves(rows: Rows) -> dict[str, Steps]:
    """The curves by ASType. A point's price holds back to the point before, or to 0 MW.

    A point with no price is no part of its curve: it is not posted, or a change of rules drops it.
    """
    if not len(rows):
        return {}
    points = rows.frame.select(pl.col(AS_TYPE).cast(pl.String), QUANTITY, "demand_price")
    points = points.drop_nulls("demand_price")
    curves = {}
    for (name,), own in points.sort(QUANTITY).partition_by(AS_TYPE, as_dict=True).items():
        ends, price = (own[each].cast(pl.Float64).to_numpy() for each in own.columns[1:])
        curves[str(name)] = _steps(str(name), ends, price)
    return curves


def _steps(name: str, ends: Floats, price: Floats) -> Steps:
    is_sound = (price >= 0) & (price < _LARGEST) & (ends >= 0) & (ends < _LARGEST)
    if not is_sound.all():
        where = f"{ends[~is_sound][0]:g} MW"
        message = f"The demand curve of {name} has a negative or endless value at {where}."
        raise RunError("bad-demand-curve", name, message, "Give every point a price of 0 or more.")
    if len(rises := np.flatnonzero(np.diff(price) > _ROUNDING + _SPACING * price[:-1])):
        here, there = (f"${price[at]:g} at {ends[at]:g} MW" for at in (rises[0], rises[0] + 1))
        message = f"The demand curve of {name} rises from {here} to {there}."
        fix = (
            "Its price may not rise. If a change of rules moved a posted curve, give only the plan."
        )
        raise RunError("bad-demand-curve", name, message, fix)
    price = np.minimum.accumulate(price)
    is_last_at_price = np.diff(price, append=-1) < 0
    mw, price = np.diff(ends[is_last_at_price], prepend=0), price[is_last_at_price]
    is_wanted = (mw > 0) & (price > 0)
    return Steps(mw[is_wanted], price[is_wanted], float(ends[-1]))
