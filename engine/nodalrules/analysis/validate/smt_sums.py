"""Tells a proof that a combination of totals over the same rows is itself one total."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import prod

from sympy import Add

from nodalrules.analysis.validate.space import Space
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.formula.gathering import GATHERING, function_of, on_one_row
from nodalrules.formula.nodes import Comparison

Constant = Callable[[Expr], Fraction | None]


def equal_totals(space: Space, constant: Constant) -> Iterator[tuple[Expr, Expr]]:
    """For each comparison of the claim, pairs like `sum(a) - 2 * sum(b)` and `sum(a - 2 * b)`."""
    for comparison in algebra.instances(space.claim.subject, Comparison):
        if any(isinstance(side, Word) for side in comparison.args):
            continue
        by_source: dict[str, list[tuple[Expr, algebra.Gather]]] = {}
        for factor, total in _totals(comparison.left - comparison.right, space, constant):
            by_source.setdefault(total.source, []).append((algebra.number(factor), total))
        for source, totals in by_source.items():
            if len(totals) > 1:
                apart = Add(*(factor * total for factor, total in totals))
                yield apart, GATHERING["sum"].built(source, [on_one_row(apart)], {})


def _totals(
    expr: Expr, space: Space, constant: Constant
) -> Iterator[tuple[Fraction, algebra.Gather]]:
    """The sums that an expression of the claim's grain adds up, each with its constant factor."""
    if isinstance(expr, algebra.Gather):
        if function_of(expr).totals:
            yield Fraction(1), expr
    elif algebra.is_reference(expr):
        node = space.nodes.get(expr.name)
        if node and node.grain == space.claim.grain and len(node.formulas) == 1:
            yield from _totals(node.formulas[0], space, constant)
    elif expr.is_Add:
        for term in expr.args:
            yield from _totals(term, space, constant)
    elif expr.is_Mul:
        varying = [each for each in expr.args if constant(each) is None]
        scale = prod(each for each in map(constant, expr.args) if each is not None)
        for factor, total in _totals(varying[0], space, constant) if len(varying) == 1 else ():
            yield scale * factor, total
