"""Evaluates rules on made-up values: one row of each grain, or many such cases."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nodalrules.clock import HOUR
from nodalrules.compute.evaluate.hours import Moments, Wall, by_hour
from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.formula.gathering import on_one_row
from nodalrules.formula.kernel import compile_kernel
from nodalrules.formula.runtime import NAN, Values
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset

DURATION = "duration"


@dataclass(frozen=True)
class _Everything:
    """Bindings under which every grain has rows, and no file gives any column."""

    def sources(self, node: Node) -> list[Source]:
        return []

    def has_rows(self, grain: str) -> bool:
        return True

    def has_label(self, label: str, grain: str) -> bool:
        return True


class PointPlan(Plan):
    """A plan for made-up rows, where the `fixed` keys take the values that they are given.

    A sum is its single term. A solver cannot run on such a row, so its outputs count as absent.
    """

    def __init__(self, rules: Ruleset, fixed: Collection[str]) -> None:
        super().__init__(rules, rules, _Everything(), recompute_results=False)
        self.fixed = frozenset(fixed)

    def _step(self, key: str) -> Step:
        node = self.rules.node(key)
        if key in self.fixed:
            return Step(key, node, "given", algebra.Given(Word(key), Word("")))
        return self.defined(node)

    def lack(self, expr: Expr, grain: str | None) -> Lack:
        lack = super().lack(expr, grain)
        for solved in algebra.instances(expr, algebra.Solved):
            lack |= Lack.of(f"{solved.output} from the solver {solved.call.plugin}", grain)
        return lack

    def flattened(self, step: Step) -> Expr:
        """A step's expression with gathering reduced to one row and duration tied to its grain."""

        def timed(expr: Expr, grain: str | None) -> Expr:
            return expr.xreplace(
                {algebra.DURATION: algebra.Fact(Word(DURATION), Word(grain or ""))}
            )

        expr = step.expr.xreplace(
            dict.fromkeys(algebra.instances(step.expr, algebra.Solved), algebra.MISSING)
        )
        expr = expr.xreplace(
            {each: timed(each, each.source) for each in algebra.instances(expr, algebra.Gather)}
        )
        return timed(on_one_row(expr), step.grain)

    def evaluate(
        self, exprs: Sequence[Expr], given: Mapping[str, Values], wall: Wall | None = None
    ) -> tuple[Values, ...]:
        """`given` has a value or an array for each fixed key, and may have `duration` in hours.

        `wall` is the local time of each case, for tables and calendar facts.
        """
        steps = [step for step in self.reach(exprs) if step.how != "table"]
        kernel = compile_kernel(
            tuple(exprs),
            tuple((step.key, self.flattened(step)) for step in steps),
            self.rules.registry,
        )
        return kernel([self._leaf(leaf, given, wall) for leaf in kernel.leaves])

    def _leaf(self, leaf: Expr, given: Mapping[str, Values], wall: Wall | None) -> Values:
        if isinstance(leaf, algebra.Given):
            return np.asarray(given[leaf.column], dtype=np.float64)
        if not (isinstance(leaf, algebra.Fact) and leaf.called == DURATION):
            return by_hour(leaf, self, None if wall is None else Moments(wall))
        market = self.rules.market
        grain = market.grains.get(leaf.grain)
        if grain is None or grain.period is None:
            return np.asarray(given.get(DURATION, NAN), dtype=np.float64)
        moment = "2024-01-15" if wall is None else str(wall[0].astype("datetime64[D]"))
        start = market.clock.floor(np.array([market.clock.instant(moment)]), grain.period)
        return ((market.clock.end(start, grain.period) - start) / HOUR)[0]
