"""How each entry gets its value in one era, given the columns at hand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from nodalrules.compute.plan.binding import Bindings, FileBindings
from nodalrules.compute.plan.column_adjustment import BEFORE, Movement
from nodalrules.compute.plan.dated import OWN, dated_step
from nodalrules.compute.plan.given import given_step
from nodalrules.compute.plan.kernels import Kernels
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.compute.plan.step_graph import StepGraph
from nodalrules.compute.plan.unlisted import without_lacking
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import function_of
from nodalrules.rules.entry import HIDDEN
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset


class Plan(StepGraph):
    """Decides, for one era, whether each entry is read, computed or missing.

    `base` is what the files were made under. A key that ends in BEFORE is evaluated under it.
    `foreign` finds nodes of other eras, whose columns a row of this era may still be asked for.
    """

    def __init__(
        self,
        rules: Ruleset,
        base: Ruleset,
        bindings: Bindings,
        foreign: Callable[[str], Node | None] = lambda _: None,
        recompute_results: bool = True,
    ) -> None:
        super().__init__(rules, bindings)
        self.base, self.foreign = base, foreign
        self.recompute_results = recompute_results
        self._steps: dict[str, Step] = {}

    @cached_property
    def before(self) -> Plan:
        return Plan(self.base, self.base, self.bindings, self.foreign)

    @cached_property
    def movement(self) -> Movement:
        return Movement(self)

    @cached_property
    def kernels(self) -> Kernels:
        return Kernels(self)

    @cached_property
    def _recomputed(self) -> set[str]:
        results = self.rules.results() if self.recompute_results else []
        chains = [self.rules.aliases(key) for key in results if not self._is_used_as_given(key)]
        return {key for chain in chains if self.rules.node(chain[-1]).formulas for key in chain}

    def _is_used_as_given(self, key: str) -> bool:
        entry = self.rules.entry(key)
        return bool(entry and entry.attributes.get("as_given"))

    def step(self, key: str) -> Step:
        if key not in self._steps:
            self._steps[key] = self._step(key)
        return self._steps[key]

    def _step(self, key: str) -> Step:
        if key.endswith(BEFORE):
            step = self.before.step(key.removesuffix(BEFORE))
            return replace(step, key=key, expr=self.movement.as_before(step.expr))
        if key.endswith(OWN):
            return replace(self.own_step(key.removesuffix(OWN)), key=key)
        if self.rules.entry(key) is None:
            node = self.foreign(key)
            sources = self.bindings.sources(node) if node else []
            if node and sources:
                return given_step(self, replace(node, expr=None, otherwise=None), sources)
            # The run that straddles a change of rules is weighted by the constants of the new ones.
            if node and node.entry.kind == "parameter" and not node.uses:
                return self.defined(node)
            return Step(
                key, node, "missing", lack=Lack.of(key.rpartition(".")[2], None), constant=True
            )
        node = self.rules.node(key)
        if isinstance(self.bindings, FileBindings) and (dated := self.bindings.dated(node)):
            return dated_step(self.defined(node), dated)
        is_recomputed = key.rstrip(HIDDEN) in self._recomputed and node.formulas
        if not is_recomputed and (sources := self.bindings.sources(node)):
            moves = self.rules is not self.base and self.movement.changed(key)
            return given_step(self, node, sources, self.movement if moves else None)
        return self.defined(node)

    def own_step(self, key: str) -> Step:
        """What the rules themselves give a parameter that the files give for some times."""
        plan = self.before if key.endswith(BEFORE) else self
        return replace(plan.defined(plan.rules.node(key.removesuffix(BEFORE))), key=key)

    def defined(self, node: Node) -> Step:
        if node.table:
            return Step(node.key, node, "table")
        written = (("formula", node.expr), ("otherwise", node.otherwise), ("default", node.default))
        steps = []
        for how, expr in ((how, expr) for how, expr in written if expr is not None):
            fed = without_lacking(expr, node, lambda key: bool(self.step(key).lack))
            fed = self._without_steady_averages(self._without_absent_options(fed, node))
            steps.append(self._computed(node, how, fed))
            if not steps[-1].lack:
                return steps[-1]
        if not steps:
            return Step(
                node.key,
                node,
                "missing",
                lack=Lack.of(node.entry.column, node.grain),
                constant=True,
            )

        nearest = min(steps, key=self._distance)
        columns = (
            frozenset([node.entry.column])
            if node.entry.attributes.get("posted") and node.key not in self._recomputed
            else nearest.lack.columns
        )
        return replace(nearest, lack=Lack(columns, nearest.lack.inputs))

    def _distance(self, step: Step) -> tuple[bool, bool, int]:
        """Ranks formulas by how much more they need: columns, a file like one given, or another."""
        grains, has_rows = self.rules.market.grains, self.bindings.has_rows
        absent = {name for _, name in step.lack.inputs if not has_rows(name)}
        given = {each.columns for each in grains.values() if has_rows(each.name)}
        is_unlike = any(name not in grains or grains[name].columns not in given for name in absent)
        return bool(absent), is_unlike, len(step.lack.inputs)

    def _computed(self, node: Node, how: str, expr: Expr) -> Step:
        constant = self.is_constant(expr)
        parts = algebra.references(expr) if node.grain is None else ()
        return Step(
            node.key,
            node,
            how,
            expr,
            self.lack(expr, node.grain),
            constant,
            self.makes_rows(expr, node.grain),
            dated=tuple(source for key in parts for source in self.step(key).dated),
        )

    def _without_absent_options(self, expr: Expr, node: Node) -> Expr:
        absent = {
            argument: argument.absent()
            for argument in (algebra.instances(expr, algebra.Argument) if node.optional else ())
            if argument.name in node.optional and self.lack(argument.value, None)
        }
        return expr.xreplace(absent) if absent else expr

    def _without_steady_averages(self, expr: Expr) -> Expr:
        """An average over time of one value for all times needs no rows to weight it by."""
        steady = {
            gather: gather.value
            for gather in algebra.instances(expr, algebra.Gather)
            if function_of(gather).makes_rows == "overlap"
            and function_of(gather).on_one_row(gather) == gather.value
            and not self.bindings.has_rows(gather.source)
            and self.is_constant(gather.value)
            and not self.lack(gather.value, None)
        }
        return expr.xreplace(steady) if steady else expr
