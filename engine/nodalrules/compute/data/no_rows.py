"""Grains that the user says have no rows at all, as a party with no loads has no load telemetry."""

from __future__ import annotations

import numpy as np

from nodalrules.compute.data.columns import Coded
from nodalrules.compute.data.grain_table import GrainTable, Part
from nodalrules.compute.data.request import Demand
from nodalrules.compute.data.rows import Rows
from nodalrules.problems import NodalRulesError, error


def empty_table(name: str, demand: Demand) -> GrainTable:
    """It has every column that the rules read there, so that no formula lacks one."""
    grain = demand.market.grains[name]
    coded = {key: Coded(np.empty(0, np.int32), ()) for key in (*grain.keys, *grain.labels)}
    rows = Rows(grain, 0, np.empty(0, np.int64) if grain.time else None, coded)
    columns = sorted(demand.declared.get(name, frozenset()) - coded.keys())
    return GrainTable(rows, {column: np.empty(0) for column in columns})


def unexpected_rows(part: Part) -> NodalRulesError:
    grain = part.rows.grain.name
    message = f"--none {grain} says that there are no {grain} rows, but this is one."
    fix = f"Leave out --none {grain}, or the file."
    return error("unexpected-rows", message, part.place(0), fix)
