"""The optimisations and estimates of the zonal market's Ancillary Service methodology."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from nodalrules.plugin import Function, Solution, Solver, SolverInput, hookimpl
from nodalrules_plugins.zonal.signatures import ARGUMENTS


def month_of(day: Any) -> Any:
    """The month, 1 to 12, of a count of days since 1970.

    >>> float(month_of(31.0))
    2.0
    """
    import numpy as np

    known = np.isfinite(day)
    days = np.floor(np.where(known, day, 0)).astype("int64").astype("datetime64[D]")
    return np.where(known, days.astype("datetime64[M]").astype("int64") % 12 + 1.0, np.nan)


def _solver(module: str, name: str, outputs: tuple[str, ...], description: str) -> Solver:
    def call(given: SolverInput) -> Solution:
        solution: Solution = getattr(import_module(f"{__name__}.{module}"), name)(given)
        return solution

    return Solver(name, call, outputs, description, arguments=ARGUMENTS[name])


@hookimpl
def nodalrules_functions() -> list[Function | Solver]:
    periods = ("recent", "earlier")
    return [
        Function("month_of", month_of, ("date",), "1", "Month of a date, 1 to 12", (1.0, 12.0)),
        _solver(
            "market",
            "zonal_market",
            ("system_price", "cleared", "released", "shadow_price"),
            "Clears block bids at least cost against a balance and flow limits",
        ),
        _solver(
            "portfolios",
            "share_awards",
            ("share",),
            "Spreads each portfolio's award over its units by participation, within their limits",
        ),
        _solver(
            "portfolios",
            "local_relief",
            ("move", "shadow_price"),
            "Moves output inside portfolios at least cost until local limits hold",
        ),
        _solver(
            "history",
            "history_by_hour",
            tuple(f"{when}_{what}" for when in periods for what in ("count", "mean", "stdev")),
            "Count, mean and standard deviation by hour of the day in two past months",
        ),
        _solver(
            "history",
            "history_by_month",
            ("mean", "stdev", "base_mean"),
            "Mean and standard deviation over two past months together",
        ),
        _solver(
            "blocks",
            "least_blocks",
            ("block", "level", "hourly_level"),
            "Cuts a day into blocks of constant level that cover each hour at the least total",
        ),
    ]
