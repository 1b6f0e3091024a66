"""Fuses the steps of a plan into kernels, and works out its constants."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from nodalrules.compute.plan.dated import check_dated
from nodalrules.compute.plan.step import Step
from nodalrules.compute.plan.step_graph import StepGraph
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.kernel import Kernel, compile_kernel
from nodalrules.formula.runtime import Values
from nodalrules.memo import remembered
from nodalrules.rules.sharing import CONDITIONAL


def _needs_no_rows(step: Step) -> bool:
    """A conditional value holds at every instant, so its readers work it out on their own rows."""
    if not (step.node and step.node.entry.attributes.get(CONDITIONAL) and step.how == "formula"):
        return False
    leaves = algebra.leaves(step.expr)
    return all(algebra.is_reference(leaf) or isinstance(leaf, algebra.Fact) for leaf in leaves)


class Kernels:
    """Compiles and keeps the kernels of one plan."""

    def __init__(self, plan: StepGraph) -> None:
        self.plan = plan

    def of(self, exprs: Iterable[Expr], grain: str | None) -> Kernel:
        """One kernel with every step of the grain inside it. Constants and tables stay outside."""
        return self._kernel(tuple(exprs), grain)

    @remembered
    def _kernel(self, outputs: tuple[Expr, ...], grain: str | None) -> Kernel:
        steps: dict[str, Expr] = {}

        def visit(expr: Expr) -> None:
            for leaf in filter(algebra.is_reference, algebra.leaves(expr)):
                step = self.plan.step(leaf.name)
                if leaf.name not in steps and self._is_inside(step, grain):
                    visit(step.expr)
                    steps[leaf.name] = self._with_constants_apart(step.expr)

        for expr in outputs:
            visit(expr)
        return compile_kernel(outputs, tuple(steps.items()), self.plan.rules.registry)

    def _is_inside(self, step: Step, grain: str | None) -> bool:
        """Whether a kernel of this grain computes the step itself."""
        if step.dated and grain:
            check_dated(step, grain, self.plan.rules.market)
            return True
        if step.constant or step.how == "table":
            return False
        return step.grain == grain or self._reads_key(step, grain) or _needs_no_rows(step)

    def _with_constants_apart(self, expr: Expr) -> Expr:
        """Takes functions of constants out of a kernel, which would repeat them for each chunk."""
        if isinstance(expr, algebra.LEAVES) or not expr.args:
            return expr
        if isinstance(expr, algebra.Apply | algebra.Power) and self.plan.is_constant(expr):
            return algebra.Once(expr)
        parts = tuple(map(self._with_constants_apart, expr.args))
        return expr if parts == expr.args else expr.func(*parts)

    def _reads_key(self, step: Step, grain: str | None) -> bool:
        """Finer rows carry a coarser grain's keys themselves, even where it has no such row."""
        grains = self.plan.rules.market.grains
        if not (step.how == "given" and step.grain and grain):
            return False
        is_key = all(source.column in grains[step.grain].keys for source in step.sources)
        return is_key and grains[grain].within(grains[step.grain])

    @remembered
    def fixed_leaves(self, kernel: Kernel) -> list[tuple[Expr, Values | None]]:
        """Each leaf of a kernel, with its value if that is the same on all rows."""

        def value(leaf: Expr) -> Values | None:
            if isinstance(leaf, algebra.Once):
                return self.scalar(leaf.value)
            return self.constant(leaf.name) if self.plan.is_constant(leaf) else None

        return [(leaf, value(leaf)) for leaf in kernel.leaves]

    @remembered
    def varying(self, kernel: Kernel) -> list[Expr]:
        return [leaf for leaf, value in self.fixed_leaves(kernel) if value is None]

    def constant(self, key: str) -> Values:
        return self.scalar(self.plan.step(key).expr)

    @remembered
    def scalar(self, expr: Expr) -> Values:
        """The value of an expression over constants."""
        kernel = compile_kernel((expr,), (), self.plan.rules.registry)
        return np.float64(kernel([self.constant(leaf.name) for leaf in kernel.leaves])[0])
