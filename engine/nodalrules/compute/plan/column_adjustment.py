"""Moves a given column by the difference between the chosen rules and those that made it.

Subtracting the formulas cancels what they share, so only the parts that differ are needed.
"""

from __future__ import annotations

from functools import lru_cache
from math import prod
from typing import Protocol

from sympy import Symbol, expand_mul

from nodalrules.compute.plan.step import Lack, Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.syntax import MAX_DEPTH, MAX_TERMS
from nodalrules.memo import remembered
from nodalrules.rules.entry import HIDDEN
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset

BEFORE = "@before"
_MOST_TERMS = 5000


def _multiplied_out(expr: Expr) -> Expr:
    """So that like terms cancel. A product of many sums is left as it is."""
    return expand_mul(expr) if _terms(expr) <= _MOST_TERMS else expr


@lru_cache(maxsize=8192)
def _terms(expr: Expr) -> int:
    """About how many terms multiplying out would make, inside functions too."""
    counts = [_terms(part) for part in expr.args]
    return min(prod(counts) if expr.is_Mul else sum(counts) or 1, _MOST_TERMS + 1)


class Planned(Protocol):
    """What moving a column needs of a plan."""

    rules: Ruleset
    base: Ruleset

    @property
    def before(self) -> Planned: ...

    def step(self, key: str) -> Step: ...

    def defined(self, node: Node) -> Step: ...

    def lack(self, expr: Expr, grain: str | None) -> Lack: ...


class Movement:
    """Works out, for one plan, what each given column would have been under the chosen rules."""

    def __init__(self, plan: Planned) -> None:
        self.plan = plan
        self._changed: dict[str, bool] = {}

    def _old_node(self, key: str) -> Node | None:
        base = self.plan.base
        if base.entry(key) is None:
            # What `previous` stands for here is what the files' own rules call by the plain name.
            key = key.rstrip(HIDDEN)
        return base.node(key) if base.entry(key) else None

    def changed(self, key: str) -> bool:
        """Whether an entry, or anything that it reads, differs between the two rulesets."""
        if key not in self._changed:
            new = self.plan.rules.node(key) if self.plan.rules.entry(key) else None
            old = self._old_node(key)
            if new and old and self._is_same(new, old):
                self._changed[key] = any(map(self.changed, new.uses))
            else:
                self._changed[key] = True
        return self._changed[key]

    def _is_same(self, new: Node, old: Node) -> bool:
        """A key with a new code has a new product, which the old rules must not be shown."""
        is_key = any(
            new.entry.name in grain.keys for grain in self.plan.rules.market.grains.values()
        )
        if is_key and new.shape.codes != old.shape.codes:
            return False
        return new.defined_like(old) and new.entry.pinned == old.entry.pinned

    def as_before(self, expr: Expr) -> Expr:
        keys = algebra.references(expr)
        return expr.xreplace(
            {Symbol(key): Symbol(key + BEFORE) for key in keys if self.changed(key)}
        )

    @remembered
    def causes(self, key: str) -> dict[str, str]:
        """The entries behind a change whose own definitions differ, each with its revision."""
        new = self.plan.rules.node(key) if self.plan.rules.entry(key) else None
        old = self._old_node(key)
        if not (new and old and self.changed(key)):
            return {}
        if new.defined_like(old):
            return {name: by for used in new.uses for name, by in self.causes(used).items()}
        in_base = self.plan.base.methodologies[old.entry.methodology].revisions
        responsible = old.entry if new.entry.revision in in_base else new.entry
        return {new.entry.column: responsible.revision.id}

    def is_two_sided(self, key: str) -> bool:
        """Whether both rulesets have a formula for an entry, and its value differs."""
        nodes = self.plan.rules.entry(key) and self.plan.rules.node(key), self._old_node(key)
        return all(node and node.formulas for node in nodes) and self.changed(key)

    def moved(self, node: Node, given: Expr, brief: bool = False) -> tuple[Expr, tuple[Expr, ...]]:
        """The column's value under the chosen rules, and the differences that went into it.

        `brief` keeps the names of columns that a file could add, for a message about them.
        """
        old = self._old_node(node.key)
        if old is None or not node.formulas:
            return given, ()
        if not old.formulas:
            new = self.plan.defined(node).expr
            return new, (new - given,)
        changes: list[Expr] = []

        def move(new: Expr, old: Expr) -> Expr:
            if new == old:
                return given
            if isinstance(new, algebra.If):
                is_same_test = isinstance(old, algebra.If) and old.test == new.test
                then, otherwise = (old.then, old.otherwise) if is_same_test else (old, old)
                return either(new.test, move(new.then, then), move(new.otherwise, otherwise))
            # A row that had this same constant under the old rules has not changed.
            tells = isinstance(old, algebra.If) and not self.plan.lack(old.test, node.grain)
            if (new.is_Rational or isinstance(new, algebra.Word)) and not tells:
                return new
            if isinstance(old, algebra.If):
                return either(old.test, move(new, old.then), move(new, old.otherwise))
            if node.type in ("text", "flag"):
                return new
            changes.append(_multiplied_out(new - old))
            return given + changes[-1]

        def either(test: Expr, then: Expr, otherwise: Expr) -> Expr:
            return then if then == otherwise else algebra.If(test, then, otherwise)

        sides = self._sides(node, old)
        value = move(*(self._opened(side, node.grain, brief) for side in sides))
        if (lack := self.plan.lack(value, node.grain)) and sides[0] != sides[1]:
            # A formula that builds on the whole of the old one needs none of its parts.
            on_given = sides[0].xreplace({sides[1]: given})
            if on_given != sides[0] and self.plan.lack(on_given, node.grain).inputs < lack.inputs:
                return on_given, (on_given - given,) if node.type == "number" else ()
        return value, tuple(change for change in changes if change != 0)

    def redrawn(self, node: Node, value: Expr) -> Expr:
        """A posted curve with the points that the chosen rules add, less those that they drop.

        Only points drawn from a plan count: without one, a point's absence says nothing.
        """
        name = node.entry.attributes.get("plot", {}).get("plan")
        key = f"{node.entry.methodology}.{name}"
        if not (name and self.is_two_sided(key)):
            return value
        drawn = self.plan.defined(node)
        if drawn.lack or self.plan.step(key).lack or self.plan.step(key + BEFORE).lack:
            return value
        is_drawn, was_drawn = algebra.Has(Symbol(key)), algebra.Has(Symbol(key + BEFORE))
        return algebra.If(
            was_drawn,
            algebra.If(is_drawn, value, algebra.MISSING),
            algebra.If(is_drawn, drawn.expr, value),
        )

    def _sides(self, new: Node, old: Node) -> tuple[Expr, Expr]:
        """The formulas to subtract: those that the files can feed, else the first that differ."""
        steps = self.plan.defined(new), self.plan.before.defined(old)
        if not (steps[0].lack or steps[1].lack):
            return steps[0].expr, self.as_before(steps[1].expr)
        pairs = [(new.formulas[at], self.as_before(old.formulas[at])) for at in (0, -1)]
        return next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])

    def _is_old_self(self, key: str) -> bool:
        """Whether a key is a `previous` that is just what the files were made under."""
        return key.endswith(HIDDEN) and not self.plan.base.entry(key) and not self.changed(key)

    @remembered
    def _opened(self, expr: Expr, grain: str | None, brief: bool) -> Expr:
        """Writes out each changed entry that cannot be had whole, since its difference may be."""
        openings = {}
        for leaf in filter(algebra.is_reference, algebra.leaves(expr)):
            key, step = leaf.name.removesuffix(BEFORE), self.plan.step(leaf.name)
            if step.lack and self._is_old_self(key):
                old_self = Symbol(key.rstrip(HIDDEN) + BEFORE)
                openings[leaf] = self._opened(old_self, grain, brief)
                continue
            if not (step.lack and step.node and step.node.formulas and self.changed(key)):
                continue
            new, old = self.plan.rules.entry(key) and self.plan.rules.node(key), self._old_node(key)
            formula = step.expr
            if new and old and new.formulas and old.formulas:
                formula = self._sides(new, old)[leaf.name != key]
            elif brief and step.node.entry.attributes.get("posted"):
                continue
            if step.grain == grain or all(map(algebra.is_reference, algebra.leaves(formula))):
                depth, size = algebra.extent(opened := self._opened(formula, grain, brief))
                if depth <= MAX_DEPTH and size <= MAX_TERMS:
                    openings[leaf] = opened
        return expr.xreplace(openings)
