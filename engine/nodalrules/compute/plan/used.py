"""The steps and the files' columns that some wanted values rest on."""

from __future__ import annotations

from collections.abc import Iterable

from nodalrules.compute.plan.partial import feeding
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula.algebra import Expr
from nodalrules.memo import remembered


@remembered
def steps_behind(plan: Plan, exprs: tuple[Expr, ...]) -> list[Step]:
    """It leaves out those that cannot be computed."""
    found: dict[str, Step] = {}

    def visit(expr: Expr) -> None:
        for key in feeding(plan, expr):
            if key not in found:
                found[key] = step = plan.step(key)
                visit(step.expr)

    for expr in exprs:
        visit(expr)
    return list(found.values())


def full_grains(plan: Plan, steps: Iterable[Step]) -> set[str]:
    """The grains of the files that should have a row for every time, and each key every time.

    Lists that may be absent altogether, such as trades, are not among them. Nor are curves.
    """
    grains = plan.rules.market.grains
    names = {
        source.grain
        for step in steps
        if step.node and not (step.node.entry.is_listed and step.node.default is not None)
        for source in step.sources
    }
    return {name for name in names if grains[name].time and len(grains[name].keys) <= 1}
