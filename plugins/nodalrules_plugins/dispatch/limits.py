"""The limits within which a unit's energy and its reserve awards must fit together."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from nodalrules_plugins.dispatch.arguments import Run
from nodalrules_plugins.dispatch.case import Limit
from nodalrules_plugins.dispatch.fleet import Fleet
from nodalrules_plugins.dispatch.products import Product
from nodalrules_plugins.dispatch.segments import Floats


def capacity(fleet: Fleet, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The least and most output of each unit, which its dispatch limits never lie outside.

    A unit that is not dispatched counts as having no output, so a load's are measured from its
    consumption. An off-line generator can only go up.
    """
    generators, loads = fleet.generators, fleet.loads
    is_on = fleet.is_dispatched[: len(generators)]
    is_bidding = fleet.is_dispatched[len(generators) : -1]
    held = np.where(is_bidding, 0, loads.numbers("load_in_demand"))
    least = np.append(np.where(is_on, generators.numbers("lsl"), 0), held - loads.numbers("mpc"))
    most = np.append(generators.numbers("hsl"), held - loads.numbers("lpc"))
    return np.fmin(np.append(least, 0), low), np.fmax(np.append(most, 0), high)


def unit_limits(
    run: Run, fleet: Fleet, products: Sequence[Product], low: Floats, high: Floats
) -> list[Limit]:
    """Capacity, ramp and stored energy, each way. `low` and `high` are the dispatch limits."""
    least, most = capacity(fleet, low, high)
    is_up, ones = np.array([each.is_up for each in products]), np.ones(len(low))
    also_up = _of_generators(fleet, "takes_headroom", products) == 1
    ramp = np.outer(ones, [run.number(f"ramp_share_{each.code}", 0) for each in products])
    hours = _of_generators(fleet, "hours", products)
    is_sound = np.isfinite(ramp + hours) & (np.minimum(ramp, hours) >= 0)
    is_unclear = np.count_nonzero(~is_sound, axis=1) > 0
    fleet.refuse(is_unclear, "no-limit", "has a missing or negative ramp share or duration")
    limits = [
        Limit(ones, (is_up | also_up).astype(np.float64), most),
        Limit(-ones, np.outer(ones, ~is_up), -least),
        Limit(ones, ramp * is_up, np.where(fleet.is_dispatched, high, np.nan)),
        Limit(-ones, ramp * ~is_up, np.where(fleet.is_dispatched, -low, np.nan)),
    ]
    if storage := fleet.storage:
        # Charging stores less than discharging draws, so whichever line leaves less energy holds.
        limits += [
            Limit(storage.discharge_hours, hours * is_up, storage.stored),
            Limit(storage.charge_hours, hours * is_up, storage.stored),
            Limit(-storage.charge_hours, hours * ~is_up, storage.room),
        ]
    return limits


def _of_generators(fleet: Fleet, name: str, products: Sequence[Product]) -> Floats:
    return np.column_stack([fleet.per_unit(f"{name}_{each.code}", 0) for each in products])
