"""The functions that read other rows. Each is one class, listed in its own module."""

from __future__ import annotations

from nodalrules.formula import algebra
from nodalrules.formula.gathering import latest, reductions, series, weighted
from nodalrules.formula.gathering.function import GatheringFunction
from nodalrules.formula.nodes import Expr, Gather
from nodalrules.formula.syntax import Term

GATHERING: dict[str, GatheringFunction] = {
    each.name: each
    for module in (reductions, weighted, series, latest)
    for each in module.FUNCTIONS
}


def function_of(gather: Gather) -> GatheringFunction:
    return GATHERING[gather.called]


def is_gathering(term: Term) -> bool:
    return term.op == "call" and term.value in GATHERING


def on_one_row(expr: Expr) -> Expr:
    """The expression where each grain has a single row that stands for all, as in an example."""
    gathers = algebra.instances(expr, Gather)
    return expr.xreplace({each: function_of(each).on_one_row(each) for each in gathers})
