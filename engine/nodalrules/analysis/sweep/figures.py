"""One case's results, summed up by year or month."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
import polars as pl

from nodalrules.analysis.diff.measures import BY_TIME, MEAN, TOTAL
from nodalrules.analysis.diff.tally import Scheme, Sums, Tally
from nodalrules.compute.data.columns import Index
from nodalrules.spec.market import Grain

Period = Literal["year", "month", "all"]

ALL = "all"
AS_COMPUTED = "value"
FIGURES: dict[str, Any] = {
    **dict.fromkeys(("result", "unit", "period", "measure"), pl.String),
    **dict.fromkeys(("value", "mean", "maximum"), pl.Float64),
    "rows": pl.Int64,
}
_UNITS = {"year": "datetime64[Y]", "month": "datetime64[M]"}
_OWN_PERIODS = {"year": "1y", "month": "1mo"}


def summaries(tally: Tally, grain: Grain, by: Period, side: str) -> Iterator[dict[str, Any]]:
    """One side's figures for each period, with the `change` between the sides where both have one.

    `length` is what the mean of a curve was taken over.
    """
    quantity = tally.quantity
    rows: Literal["both", "after"] = "both" if tally.counts["rows"] else "after"
    if not quantity.is_number or Scheme(rows) not in tally.sums:
        return
    by = "year" if grain.period == "1y" and by == "month" else by
    counted, timed = (tally.summed(Scheme(rows, it)) for it in (False, tally.has_lengths))
    measure, weighted = _measure(tally, grain, by), timed
    if scheme := tally.weighted_scheme(rows):
        measure, weighted = f"{scheme.entry}-weighted mean", tally.summed(scheme)
    periods = _periods(counted.hour, grain, by)
    if not periods or (len(periods) > 1 and measure != AS_COMPUTED):
        periods.append(ALL)
    highest = getattr(tally.cells_of(rows), f"highest_{side}")
    for period in periods:
        plain = _within(counted, period)
        if not plain.weight.any():
            continue
        mean = next(it for it in (_within(timed, period), plain) if it.weight.any())
        sums = next(it for it in (_within(weighted, period), plain) if it.weight.any())
        sums, weight = (plain, 1.0) if measure == TOTAL else (sums, sums.weight.sum())
        yield {
            "result": quantity.label,
            "unit": quantity.unit,
            "period": period,
            "measure": measure,
            "value": float(getattr(sums, side).sum() / weight),
            "mean": float(getattr(mean, side).sum() / mean.weight.sum()),
            "maximum": float(np.nanmax(highest[_is_in(counted.hour, period)])),
            "rows": round(plain.weight.sum()),
            "change": float(sums.change.sum() / weight) if rows == "both" else None,
            "length": float(weight) if quantity.curve and quantity.shortfall is None else None,
        }


def _measure(tally: Tally, grain: Grain, by: Period) -> str:
    if tally.quantity.is_total:
        return TOTAL
    # The rules give the figure of each period themselves, and no mean of those is asked for.
    if not grain.columns or (not grain.keys and grain.period == _OWN_PERIODS.get(by, "")):
        return AS_COMPUTED
    return BY_TIME if tally.has_lengths else MEAN


def _periods(hours: Index, grain: Grain, by: Period) -> list[str]:
    if grain.time is None or by == ALL:
        return []
    return [str(each) for each in np.unique(hours.astype("datetime64[h]").astype(_UNITS[by]))]


def _is_in(hours: Index, period: str) -> Any:
    if period == ALL:
        return slice(None)
    start = np.datetime64(period)
    return hours.astype("datetime64[h]").astype(start.dtype) == start


def _within(sums: Sums, period: str) -> Sums:
    inside = _is_in(sums.hour, period)
    return Sums(*(each[inside] for each in sums))
