"""Curves and estimators for studies of the reserve demand curve."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from nodalrules.plugin import (
    Argument,
    Function,
    Output,
    Solution,
    Solver,
    SolverInput,
    Writer,
    hookimpl,
)


def _exact_curve(*arguments: Any) -> Any:
    from nodalrules_plugins.studies.curves import exact

    return exact(*arguments)


def _linear_curve(*arguments: Any) -> Any:
    from nodalrules_plugins.studies.curves import linear

    return linear(*arguments)


def _error_moments(given: SolverInput) -> Solution:
    from nodalrules_plugins.studies.errors import error_moments

    return error_moments(given)


def _error_convolution(given: SolverInput) -> Solution:
    from nodalrules_plugins.studies.errors import error_convolution

    return error_convolution(given)


def _write_spec(output: Output, path: Path) -> None:
    from nodalrules_plugins.studies.posting import write

    write(output, path)


@hookimpl
def nodalrules_functions() -> list[Function | Solver]:
    curves = {
        "lolp_normal": (
            _exact_curve,
            "Loss of load probability at (reserve, minimum level, mean, deviation)",
        ),
        "lolp_back_cast_linear": (
            _linear_curve,
            "As lolp_normal, in straight pieces through 1,900, 3,300, 4,800, 6,000 and 8,000 MW",
        ),
    }
    grouping = (
        *(Argument(name, grain="hour", required=True) for name in ("season", "block")),
        Argument("fewest", "1", Argument.CONSTANT),
    )
    parts = (Argument(name, "MW", "hour", True) for name in ("demand", "renewable", "outage"))
    moments = ("mean", "deviation", "hours", "last_day")
    return [
        *(
            Function(name, call, ("MW",) * 4, "1", about, bounds=(0.0, 1.0), slopes=(-1, 1, 1, 0))
            for name, (call, about) in curves.items()
        ),
        Solver(
            "error_moments",
            _error_moments,
            moments,
            "Mean and standard deviation of an hourly error, by season and block",
            arguments=(Argument("error", "<u>", "hour", required=True), *grouping),
        ),
        Solver(
            "error_convolution",
            _error_convolution,
            (*moments, "exceedance"),
            "Distribution of the sum of three independent hourly errors, by season and block",
            arguments=(*parts, Argument("step", "MW", Argument.CONSTANT, required=True), *grouping),
        ),
    ]


@hookimpl
def nodalrules_writers() -> list[Writer]:
    about = "The estimates of lolp, as a revision of ordc"
    return [Writer(extension, _write_spec, about) for extension in ("yaml", "yml")]
