"""The constraints of one run and the shift factors on them.

Arguments named `standing_...` come from lists with no time and hold for every run. A run's own
row takes the place of the standing one.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl

from nodalrules.plugin import listing
from nodalrules_plugins.dispatch.arguments import CONSTRAINT, RESOURCE, SETTLEMENT_POINT, Rows, Run
from nodalrules_plugins.dispatch.case import Network, RunError
from nodalrules_plugins.dispatch.results import Results
from nodalrules_plugins.dispatch.segments import Flags, Floats

_PREFIXES = ("standing_", "")
_DEFAULTS = {"limit": np.nan, "base_flow": 0.0, "max_shadow_price": np.nan, "competitive": 1.0}
_LARGEST = 1e9
_NO_POINTS = pl.Series(SETTLEMENT_POINT, [], pl.String)


@dataclass(frozen=True)
class Grid:
    """A run's network, and the settlement points that are priced on it."""

    network: Network
    points: pl.Series
    point_factors: Floats

    @staticmethod
    def read(run: Run, results: Results, resources: pl.Series) -> Grid:
        """The network has a last, empty column for deployed load, which is at no node."""
        lists = [run.holding(f"{prefix}limit") for prefix in _PREFIXES]
        others = [f"{each}{kind}_factor" for each in _PREFIXES for kind in ("shift", "point")]
        if not any(map(len, [*lists, *map(run.holding, others)])):
            return Grid(Network.none(len(resources) + 1), _NO_POINTS, np.empty((0, 0)))
        names = _names(lists, CONSTRAINT)
        values = {name: np.full(len(names), default) for name, default in _DEFAULTS.items()}
        for prefix, rows in zip(_PREFIXES, lists, strict=True):
            at = rows.positions(CONSTRAINT, names)
            for name, default in _DEFAULTS.items():
                values[name][at] = rows.numbers(prefix + name, default)
        limit, base_flow, max_price, competitive = values.values()
        _refuse(names, ~(np.abs(limit) < _LARGEST), "has no finite limit")
        _refuse(names, ~(np.abs(base_flow) < _LARGEST), "has no base flow")
        _refuse(names, np.isnan(competitive), "is neither competitive nor non-competitive")
        is_odd = (max_price <= 0) | (max_price >= _LARGEST)
        _refuse(names, is_odd, "has a maximum shadow price that is not positive and finite")

        factors = _factors(run, results, "shift_factor", names, RESOURCE, resources)
        if idle := names.filter(np.count_nonzero(factors, axis=1) == 0).to_list():
            message = f"No resource has a shift factor on {listing(idle)}."
            results.note(run, RunError("no-shift-factors", idle[0], message, "Check the names."))
        points = _names(
            [run.holding(f"{each}point_factor") for each in _PREFIXES], SETTLEMENT_POINT
        )
        padded = np.hstack([factors, np.zeros((len(names), 1))])
        return Grid(
            Network(names.to_list(), padded, base_flow, limit, max_price, competitive == 1),
            points,
            _factors(run, results, "point_factor", names, SETTLEMENT_POINT, points),
        )


def _names(lists: list[Rows], key: str) -> pl.Series:
    return pl.concat([rows.names(key) for rows in lists]).unique().sort()


def _factors(
    run: Run, results: Results, argument: str, constraints: pl.Series, key: str, places: pl.Series
) -> Floats:
    """A pair with no row has a factor of 0."""
    factors = np.zeros((len(constraints), len(places)))
    for prefix in _PREFIXES:
        rows = run.holding(prefix + argument)
        if not len(rows):
            continue
        line, place = rows.positions(CONSTRAINT, constraints), rows.positions(key, places)
        for column, positions, lacks in ((CONSTRAINT, line, "limit"), (key, place, "row")):
            if (positions < 0).any():
                unknown = rows.names(column).filter(positions < 0).unique().sort()
                message = f"Shift factors are unused for want of a {lacks}: {listing(unknown)}."
                results.note(run, RunError("unused-shift-factors", column, message))
        is_used = (line >= 0) & (place >= 0)
        factors[line[is_used], place[is_used]] = rows.numbers(prefix + argument)[is_used]
    if len(faults := np.argwhere(~(np.abs(factors) < _LARGEST))):
        constraint, where = constraints[int(faults[0, 0])], places[int(faults[0, 1])]
        message = f"The shift factor of {where} on {constraint} is empty or not finite."
        raise RunError(
            "bad-constraint", constraint, message, "Fill it in, or remove the row for 0."
        )
    return factors


def _refuse(names: pl.Series, faulty: Flags, what: str) -> None:
    if faulty.any():
        name = names.filter(faulty)[0]
        raise RunError("bad-constraint", name, f"The constraint {name} {what}.")
