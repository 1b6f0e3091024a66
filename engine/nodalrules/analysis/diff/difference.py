"""Finds how one formula differs from another: as algebra where it can, else by its parts."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import sympy

from nodalrules.analysis.diff import remarks
from nodalrules.analysis.diff.equivalence import multiplied_out, proved_equal
from nodalrules.analysis.diff.result import Status
from nodalrules.analysis.diff.witness import CASES, differing_case
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.readback import expr_text
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset

_LONGEST = 140
_MOST_OPENED = 400
_RARE = 0.02
_SETS = (algebra.AllOf, algebra.AnyOf, algebra.Among, algebra.Least, algebra.Greatest)


@dataclass(frozen=True)
class Verdict:
    """How two definitions of one entry compare."""

    status: Status
    difference: str = ""
    found: tuple[remarks.Remark, ...] = ()


def judge(
    old: Expr, new: Expr, kind: str, rulesets: tuple[Ruleset, Ruleset], restated: Collection[str]
) -> Verdict:
    """`restated` has the keys that the sides define differently; each is judged on its own."""

    def node_of(key: str) -> Node:
        return rulesets[1 if rulesets[1].entry(key) else 0].node(key)

    if old == new:
        return Verdict("equivalent")
    opened = _opened(old, rulesets, 0, restated), _opened(new, rulesets, 1, restated)
    difference = _difference(old, new) if kind == "number" else ""
    if difference and _is_polynomial(multiplied_out(opened[1] - opened[0])):
        return Verdict("changed", difference)
    case, share = differing_case(*opened, kind, node_of, rulesets[1].registry)
    # A few differing cases may be rounding error, or a divisor of 0, which a proof overrules.
    for sides in dict.fromkeys([(old, new), opened]) if share < _RARE else ():
        if proved_equal(*sides, rulesets[1]):
            divisors = [{each.below for each in algebra.instances(s, algebra.Ratio)} for s in sides]
            if divisors[0] != divisors[1]:
                return Verdict("equivalent", found=(remarks.DivisorsDiffer(),))
            return Verdict("equivalent")
    if not case and _opaque_parts(opened[0]) == _opaque_parts(opened[1]):
        return Verdict("undecided", found=(remarks.AgreeOnTrials(CASES),))
    if difference:
        return Verdict("changed", difference)
    # An example helps only where the two could pass for a rearrangement.
    alike = set(algebra.references(old)) == set(algebra.references(new))
    found = (_edit(old, new), case if alike else None)
    return Verdict("changed", found=tuple(filter(None, found)))


def _opened(
    expr: Expr, rulesets: tuple[Ruleset, Ruleset], side: int, restated: Collection[str]
) -> Expr:
    """Writes out the intermediates, so that naming a part of a formula is no change."""
    rules, other = rulesets[side], rulesets[1 - side]

    def opens(node: Node) -> bool:
        entry, one_sided = node.entry, other.entry(node.key) is None
        if not entry.formula or entry.otherwise or entry.attributes.get("posted"):
            return False
        if any(not algebra.is_reference(leaf) for leaf in algebra.leaves(node.expr)):
            return one_sided
        return one_sided or (entry.kind == "variable" and node.key not in restated)

    while sum(1 for _ in algebra.parts(expr)) < _MOST_OPENED:
        nodes = [node for key in algebra.references(expr) if opens(node := rules.node(key))]
        if not nodes:
            break
        wider = expr.xreplace({sympy.Symbol(node.key): node.expr for node in nodes})
        if any(at > 10 * _MOST_OPENED for at, _ in enumerate(sympy.preorder_traversal(wider))):
            break
        expr = wider
    return expr


def _opaque_parts(expr: Expr) -> set[Expr]:
    """What trial inputs on two rows may not tell apart."""
    gathers = algebra.instances(expr, algebra.Gather)
    return {(each.called, each.source, each.option) for each in gathers}


def _is_polynomial(expr: Expr) -> bool:
    return bool(expr != 0 and not expr.atoms(sympy.Function))


def _difference(old: Expr, new: Expr) -> str:
    """New minus old, or the factor between them, if that is easier to read than the two."""
    if all(isinstance(each, algebra.Apply) and each.called == "round" for each in (old, new)):
        (old_value, *old_places), (new_value, *new_places) = old.operands, new.operands
        if old_places == new_places:
            return _difference(old_value, new_value)
    if isinstance(old, algebra.If) and isinstance(new, algebra.If) and old.test == new.test:
        if old.otherwise == new.otherwise and (inner := _difference(old.then, new.then)):
            return f"{inner}, where {expr_text(old.test)}"
        if old.then == new.then and (inner := _difference(old.otherwise, new.otherwise)):
            return f"{inner}, unless {expr_text(old.test)}"
    factors = [set(sympy.Mul.make_args(each)) for each in (old, new)]
    if factors[0] < factors[1] and not _is_polynomial(old):
        factor = sympy.Mul(*(factors[1] - factors[0]))
        return f"* ({expr_text(factor)})" if factor.is_Add else f"* {expr_text(factor)}"
    change = min(new - old, multiplied_out(new - old), key=lambda each: len(expr_text(each)))
    text = expr_text(change)
    cancels = len(text) < 0.75 * (len(expr_text(old)) + len(expr_text(new)))
    if len(text) > _LONGEST or not (_is_polynomial(change) or (cancels and not _nested(old, new))):
        return ""
    return f"- {text[1:]}" if text.startswith("-") else f"+ {text}"


def _nested(old: Expr, new: Expr) -> bool:
    """Whether a term is edited inside, rather than added or dropped."""
    terms = [set(sympy.Add.make_args(each)) for each in (old, new)]
    return all(
        any(term.atoms(sympy.Function) for term in mine - theirs)
        for mine, theirs in (terms, terms[::-1])
    )


def _edit(old: Expr, new: Expr) -> remarks.Remark | None:
    """The one part of a long formula that differs."""
    whole = len(expr_text(old)) + len(expr_text(new))
    while type(old) is type(new) and old.args:
        if isinstance(old, _SETS) or old.is_Add or old.is_Mul:
            gone = [each for each in old.args if each not in new.args]
            come = [each for each in new.args if each not in old.args]
        else:
            pairs = [pair for pair in zip(old.args, new.args, strict=False) if pair[0] != pair[1]]
            gone, come = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        if isinstance(old, _SETS) and bool(gone) != bool(come):
            parts = tuple(map(expr_text, gone or come))
            return remarks.PartsDropped(parts) if gone else remarks.PartsAdded(parts)
        if len(gone) != 1 or len(come) != 1 or isinstance(gone[0], algebra.Word):
            break
        old, new = gone[0], come[0]
    if isinstance(new, algebra.AllOf) and old in new.args:
        return remarks.PartsAdded(tuple(expr_text(each) for each in new.args if each != old))
    texts = expr_text(old), expr_text(new)
    return remarks.PartReplaced(*texts) if 2 * sum(map(len, texts)) < whole else None
