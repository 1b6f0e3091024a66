"""What follows from the steps of a plan, however each was chosen."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable

from nodalrules.compute.plan.binding import Bindings, FileBindings
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.memo import remembered
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset


class StepGraph(ABC):
    """Tells what an expression rests on, what the files lack for it, and whether it has rows."""

    def __init__(self, rules: Ruleset, bindings: Bindings) -> None:
        self.rules, self.bindings = rules, bindings

    @abstractmethod
    def step(self, key: str) -> Step:
        """How an entry gets its value."""

    @abstractmethod
    def defined(self, node: Node) -> Step:
        """The step for a node with no column of its own."""

    @remembered
    def may_have(self, key: str) -> bool:
        """False where an entry is plainly out of reach. It stops at the first absent input."""
        node = self.rules.node(key)
        has_options = node.optional or node.entry.attributes.get("optional")
        if node.table or node.default is not None or has_options or self.bindings.sources(node):
            return True
        return any(all(map(self.may_have, algebra.references(each))) for each in node.formulas)

    @remembered
    def lack(self, expr: Expr, grain: str | None) -> Lack:
        """What the files lack for an expression on the rows of a grain."""
        lack = Lack()
        for key in algebra.references(expr):
            lack |= self.step(key).lack
        for gather in algebra.instances(expr, algebra.Gather):
            source = self.rules.market.grains[gather.source]
            inner = algebra.AllOf(*gather.operands)
            if self._has_no_rows(inner, source.name) and not self.borrowed_rows(inner, source.name):
                lack |= Lack.of(f"rows by {' and '.join(source.columns)}", source.name)
            lack |= self._unlabelled(source.name, grain) | self._unlinked(inner, source.name)
        return lack | self._unlinked(expr, grain)

    def _has_no_rows(self, expr: Expr, grain: str) -> bool:
        """Whether it lacks no column, yet neither the files nor its own parts give it rows."""
        has_rows = self.bindings.has_rows(grain) or self.makes_rows(expr, grain)
        return not has_rows and not self.lack(expr, grain)

    def borrowed_rows(self, expr: Expr, grain: str) -> list[str]:
        """The finer files that give rows to a term made of defaults and coarser values alone."""
        if isinstance(self.bindings, FileBindings) and self._has_no_rows(expr, grain):
            return self.bindings.finer_files(grain)
        return []

    def _unlinked(self, expr: Expr, grain: str | None) -> Lack:
        """The labels that rows need to find the coarser values that they read."""
        lack = Lack()
        for leaf in filter(algebra.is_reference, algebra.leaves(expr)):
            if not (step := self.step(leaf.name)).constant:
                lack |= self._unlabelled(grain, step.grain)
        return lack

    def _unlabelled(self, finer: str | None, coarser: str | None) -> Lack:
        lack, grains = Lack(), self.rules.market.grains
        if finer and coarser:
            for label in (each for each in grains[finer].labels if each in grains[coarser].keys):
                if not self.bindings.has_label(label, finer):
                    lack |= Lack.of(label, finer)
        return lack

    def makes_rows(self, expr: Expr, grain: str | None) -> bool:
        """Whether the expression makes rows of its grain, from finer rows or a solver."""
        for leaf in algebra.leaves(expr):
            if algebra.is_reference(leaf):
                if self.step(leaf.name).makes_rows and self.step(leaf.name).grain == grain:
                    return True
            elif isinstance(leaf, algebra.Gather | algebra.Solved) and not self.lack(leaf, grain):
                return True
        return False

    def reach(self, exprs: Iterable[Expr]) -> list[Step]:
        """Every step that the expressions rest on, each after its own parts."""
        found: dict[str, Step] = {}

        def visit(expr: Expr) -> None:
            for key in algebra.references(expr):
                if key not in found:
                    visit(self.step(key).expr)
                    found[key] = self.step(key)

        for expr in exprs:
            visit(expr)
        return list(found.values())

    def is_constant(self, expr: Expr) -> bool:
        leaves = algebra.leaves(expr)
        return all(algebra.is_reference(each) and self.step(each.name).constant for each in leaves)
