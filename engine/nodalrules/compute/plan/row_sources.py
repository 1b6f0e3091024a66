"""Finds, before anything is computed, where each grain's rows come from."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import function_of
from nodalrules.memo import remembered

# By grain: ("file", a finer grain), ("inside", the same), ("overlap", the same)
# ("listed", the Source of an entry with `unlisted`) or ("solver", a call).
RowSources = dict[str, dict[tuple[str, Any], None]]


def row_sources(eras: Eras, wanted: Callable[[Plan], Iterable[tuple[Expr, str]]]) -> RowSources:
    sources: RowSources = {}
    for era in eras.live:
        for grain, found in _sources_under(era.plan, tuple(wanted(era.plan))).items():
            sources.setdefault(grain, {}).update(found)
    return sources


@remembered
def _sources_under(plan: Plan, wanted: tuple[tuple[Expr, str], ...]) -> RowSources:
    walk = _Walk(plan, {})
    for expr, grain in wanted:
        walk.visit(expr, grain)
    return walk.sources


class _Walk:
    """Follows a plan's expressions down to where each grain's rows come from."""

    def __init__(self, plan: Plan, sources: RowSources) -> None:
        self.plan, self.sources = plan, sources
        self.seen: set[str] = set()

    def visit(self, expr: Expr, grain: str, is_listed: bool = False) -> None:
        plan, grains = self.plan, self.plan.rules.market.grains
        found = self.sources.setdefault(grain, {})
        for leaf in algebra.leaves(expr):
            if algebra.is_reference(leaf):
                if leaf.name not in self.seen and (step := plan.step(leaf.name)).grain:
                    self.seen.add(leaf.name)
                    self.visit(
                        step.expr, step.grain, bool(step.node and step.node.entry.brings_rows)
                    )
            elif isinstance(leaf, algebra.Given) and is_listed:
                if leaf.grain != grain:
                    found["listed", Source(leaf.column, leaf.grain)] = None
            elif isinstance(leaf, algebra.Given):
                if (source := leaf.grain) != grain and grains[source].within(grains[grain]):
                    found["file", source] = None
            elif isinstance(leaf, algebra.Solved) and not plan.lack(leaf, grain):
                found["solver", leaf.call] = None
            elif isinstance(leaf, algebra.Gather) and not plan.lack(leaf, grain):
                if how := function_of(leaf).makes_rows:
                    found[how, leaf.source] = None
                inner = algebra.AllOf(*leaf.operands)
                self.visit(inner, leaf.source)
                for finer in plan.borrowed_rows(inner, leaf.source):
                    self.sources[leaf.source]["file", finer] = None
