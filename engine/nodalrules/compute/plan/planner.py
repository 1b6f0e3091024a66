"""How each entry gets its value in one era, given the columns at hand."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from nodalrules.compute.plan.binding import Bindings, FileBindings, Source
from nodalrules.compute.plan.column_adjustment import BEFORE, Movement
from nodalrules.compute.plan.dated import OWN, check_dated, dated_step
from nodalrules.compute.plan.metered import share_of
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.compute.plan.unlisted import unlisted_value, without_lacking
from nodalrules.formula import algebra
from nodalrules.formula.algebra import MISSING, Expr, Word
from nodalrules.formula.gathering import function_of
from nodalrules.formula.kernel import Kernel, compile_kernel
from nodalrules.formula.runtime import Values
from nodalrules.memo import remembered
from nodalrules.rules.entry import HIDDEN
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.sharing import CONDITIONAL


def _is_modelled(step: Step) -> bool:
    is_doubted = step.how != "given" and step.node and step.node.entry.unconfirmed
    return bool(is_doubted or algebra.instances(step.expr, algebra.Solved))


def _needs_no_rows(step: Step) -> bool:
    """A conditional value holds at every instant, so its readers work it out on their own rows."""
    if not (step.node and step.node.entry.attributes.get(CONDITIONAL) and step.how == "formula"):
        return False
    leaves = algebra.leaves(step.expr)
    return all(algebra.is_reference(leaf) or isinstance(leaf, algebra.Fact) for leaf in leaves)


class Plan:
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
        self.rules, self.base, self.bindings = rules, base, bindings
        self.foreign = foreign
        self.recompute_results = recompute_results
        self._steps: dict[str, Step] = {}

    @cached_property
    def before(self) -> Plan:
        return Plan(self.base, self.base, self.bindings, self.foreign)

    @cached_property
    def movement(self) -> Movement:
        return Movement(self)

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
                return self._given(replace(node, expr=None, otherwise=None), sources, moves=False)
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
            return self._given(node, sources, moves)
        return self.defined(node)

    def own_step(self, key: str) -> Step:
        """What the rules themselves give a parameter that the files give for some times."""
        plan = self.before if key.endswith(BEFORE) else self
        return replace(plan.defined(plan.rules.node(key.removesuffix(BEFORE))), key=key)

    def defined(self, node: Node) -> Step:
        """The step for a node with no column of its own."""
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
        constant = self._is_constant(expr)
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
            and self._is_constant(gather.value)
            and not self.lack(gather.value, None)
        }
        return expr.xreplace(steady) if steady else expr

    def _unsupplied(self, node: Node, sources: list[Source]) -> Step | None:
        """The step for rows that no file gives the column for, if the files can feed one."""
        is_expected = all(source.partial for source in sources) or node.default is not None
        if not (is_expected or node.entry.is_listed) or (step := self.defined(node)).lack:
            return None
        if is_expected:
            return step
        # Where the files list real values, a model of them must not fill in the other keys.
        return None if any(map(_is_modelled, (step, *self.reach([step.expr])))) else step

    def _own_part(self, node: Node, source: Source, column: Expr) -> Expr:
        """A reading for a longer period is shared out. Any other value holds throughout it."""
        grains = self.rules.market.grains
        share = node.entry.is_metered and share_of(grains[source.grain], grains[node.grain or ""])
        return column * algebra.number(share) if share else column

    def _given(self, node: Node, sources: list[Source], moves: bool) -> Step:
        unsupplied = self._unsupplied(node, sources)

        def where_supplied(given: Expr, otherwise: Expr) -> Expr:
            for source in reversed(sources):
                names = Word(source.column), Word(source.grain)
                value = given(self._own_part(node, source, algebra.Given(*names)))
                otherwise = (
                    value
                    if otherwise == MISSING
                    else algebra.If(algebra.Supplied(*names), value, otherwise)
                )
            return otherwise

        def known(column: Expr) -> Expr:
            codes = [Word(code) for code in node.shape.codes]
            return algebra.If(algebra.Among(column, *codes), column, MISSING) if codes else column

        rest = unsupplied.expr if unsupplied else MISSING
        if node.entry.is_listed and (unsupplied is None or unsupplied.constant):
            rest = unlisted_value(node, sources, rest)
        step = Step(
            node.key,
            node,
            "given",
            where_supplied(known, rest),
            sources=tuple(sources),
            unsupplied=unsupplied,
        )
        step = replace(
            step,
            makes_rows=any(
                node.entry.brings_rows
                or self.rules.market.grains[each.grain].within(
                    self.rules.market.grains[node.grain or ""]
                )
                for each in sources
                if self.bindings.has_rows(each.grain)
            ),
        )
        given = where_supplied(known, MISSING)
        moved, changes = self.movement.moved(node, given) if moves else (given, ())
        if moved == given:
            return step
        expr = (
            where_supplied(lambda _: algebra.Fallback(moved, given), rest)
            if rest != MISSING
            else algebra.Fallback(moved, given)
        )
        expr, moved = (self.movement.redrawn(node, each) for each in (expr, moved))
        return replace(step, how="moved", expr=expr, moved=moved, changes=changes)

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

    def kernel(self, exprs: Iterable[Expr], grain: str | None) -> Kernel:
        """One kernel with every step of the grain inside it. Constants and tables stay outside."""
        return self._kernel(tuple(exprs), grain)

    @remembered
    def _kernel(self, outputs: tuple[Expr, ...], grain: str | None) -> Kernel:
        steps: dict[str, Expr] = {}

        def visit(expr: Expr) -> None:
            for leaf in filter(algebra.is_reference, algebra.leaves(expr)):
                step = self.step(leaf.name)
                if leaf.name not in steps and self._is_inside(step, grain):
                    visit(step.expr)
                    steps[leaf.name] = self._with_constants_apart(step.expr)

        for expr in outputs:
            visit(expr)
        return compile_kernel(outputs, tuple(steps.items()), self.rules.registry)

    def _is_inside(self, step: Step, grain: str | None) -> bool:
        """Whether a kernel of this grain computes the step itself."""
        if step.dated and grain:
            check_dated(step, grain, self.rules.market)
            return True
        if step.constant or step.how == "table":
            return False
        return step.grain == grain or self._reads_key(step, grain) or _needs_no_rows(step)

    def _with_constants_apart(self, expr: Expr) -> Expr:
        """Takes functions of constants out of a kernel, which would repeat them for each chunk."""
        if isinstance(expr, algebra.LEAVES) or not expr.args:
            return expr
        if isinstance(expr, algebra.Apply | algebra.Power) and self._is_constant(expr):
            return algebra.Once(expr)
        parts = tuple(map(self._with_constants_apart, expr.args))
        return expr if parts == expr.args else expr.func(*parts)

    def _is_constant(self, expr: Expr) -> bool:
        leaves = algebra.leaves(expr)
        return all(algebra.is_reference(each) and self.step(each.name).constant for each in leaves)

    def _reads_key(self, step: Step, grain: str | None) -> bool:
        """Finer rows carry a coarser grain's keys themselves, even where it has no such row."""
        grains = self.rules.market.grains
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
            return self.constant(leaf.name) if self._is_constant(leaf) else None

        return [(leaf, value(leaf)) for leaf in kernel.leaves]

    @remembered
    def varying(self, kernel: Kernel) -> list[Expr]:
        return [leaf for leaf, value in self.fixed_leaves(kernel) if value is None]

    def constant(self, key: str) -> Values:
        return self.scalar(self.step(key).expr)

    @remembered
    def scalar(self, expr: Expr) -> Values:
        """The value of an expression over constants."""
        kernel = compile_kernel((expr,), (), self.rules.registry)
        return np.float64(kernel([self.constant(leaf.name) for leaf in kernel.leaves])[0])
