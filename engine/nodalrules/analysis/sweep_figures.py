"""One run's results, summed up by year or month."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
import polars as pl

from nodalrules.analysis.diff.measures import TOTAL, Axis, weights_of
from nodalrules.compute.data.columns import to_floats
from nodalrules.compute.results import Results
from nodalrules.formula.runtime import Floats

Period = Literal["year", "month", "all"]

ALL = "all"
AS_COMPUTED = "value"
FIGURES: dict[str, Any] = {
    **dict.fromkeys(("result", "unit", "period", "measure"), pl.String),
    **dict.fromkeys(("value", "mean", "maximum"), pl.Float64),
    "rows": pl.Int64,
}
_UNITS = {"year": "datetime64[Y]", "month": "datetime64[M]"}


def summaries(results: Results, by: Period) -> Iterator[dict[str, Any]]:
    computation = results.computation
    for grain, table in results.tables.items():
        axis = Axis(computation.rows(grain), computation.clock)
        shape = axis.rows.grain
        by_here = "year" if shape.period == "1y" and by == "month" else by
        periods = _periods(axis, by_here)
        # The rules give the figure of each period themselves, and no mean of those is asked for.
        is_own = not shape.keys and (shape.period, by_here) in (
            ("1y", "year"),
            ("1mo", "month"),
        )
        is_own |= not shape.columns
        for name, node in results.nodes[grain].items():
            if node.type not in ("number", "flag"):
                continue
            values, measure = to_floats(table[name]), axis.measure(node)
            weights = axis.durations
            if weighted := weights_of(node, axis, computation):
                measure, weights = f"{weighted[0]}-weighted mean", np.nan_to_num(weighted[1])
            elif is_own and measure != TOTAL:
                measure = AS_COMPUTED
            whole = {ALL: slice(None)} if len(periods) != 1 and measure != AS_COMPUTED else {}
            for period, part in (periods | whole or {ALL: slice(None)}).items():
                if figures := _figures(values[part], weights[part], axis.durations[part], measure):
                    about = {
                        "result": name,
                        "unit": node.unit,
                        "description": node.entry.description,
                    }
                    yield {**about, "period": period, "measure": measure, **figures}


def _periods(axis: Axis, by: Period) -> dict[str, slice]:
    if axis.rows.time is None or by == ALL:
        return {}
    labels, firsts = np.unique(axis.wall.astype(_UNITS[by]), return_index=True)
    bounds = [*axis.hour_starts[firsts].tolist(), axis.rows.size]
    return {str(label): slice(*bounds[at : at + 2]) for at, label in enumerate(labels)}


def _figures(values: Floats, weights: Floats, durations: Floats, measure: str) -> dict[str, float]:
    if not (known := ~np.isnan(values)).all():
        values, weights, durations = values[known], weights[known], durations[known]
    if not len(values):
        return {}

    def mean(by: Floats) -> float:
        return float((values * by).sum() / by.sum() if by.sum() else values.mean())

    return {
        "value": float(values.sum()) if measure == TOTAL else mean(weights),
        "mean": mean(durations),
        "maximum": float(values.max()),
        "rows": len(values),
    }
