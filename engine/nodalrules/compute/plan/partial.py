"""What a value rests on where the files lack some of its parts.

A branch that is not taken needs no column, so such a value may still exist on some rows.
"""

from __future__ import annotations

from nodalrules.compute.plan.planner import Plan
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import function_of
from nodalrules.memo import remembered


@remembered
def feeding(plan: Plan, expr: Expr) -> tuple[str, ...]:
    """The keys that lack nothing and that any row's value of the expression may come from."""
    # Taking the parts first keeps the recursion below within one formula.
    for step in map(plan.step, algebra.references(expr)):
        if step.lack:
            feeding(plan, step.expr)
    return _feeding(plan, expr)


@remembered
def _feeding(plan: Plan, expr: Expr) -> tuple[str, ...]:
    if not plan.lack(expr, None):
        return algebra.references(expr)
    if not _may_have_value(plan, expr):
        return ()
    parts = [plan.step(expr.name).expr] if algebra.is_reference(expr) else expr.args
    return tuple(dict.fromkeys(key for part in parts for key in _feeding(plan, part)))


@remembered
def _may_have_value(plan: Plan, expr: Expr) -> bool:
    if expr == algebra.MISSING:
        return False
    if not plan.lack(expr, None) or isinstance(expr, algebra.Has):
        return True
    if algebra.is_reference(expr):
        return _may_have_value(plan, plan.step(expr.name).expr)
    known = [_may_have_value(plan, part) for part in expr.args]
    if isinstance(expr, algebra.If):
        return known[0] and any(known[1:])
    if isinstance(expr, algebra.Gather):
        has_value, has_test = (_may_have_value(plan, part) for part in expr.operands)
        may_skip = function_of(expr).counts or expr.where != algebra.YES
        return plan.bindings.has_rows(expr.source) and has_test and (has_value or may_skip)
    if isinstance(expr, algebra.AllOf | algebra.AnyOf | algebra.Fallback):
        return any(known)
    return all(known) and not isinstance(expr, algebra.Solved)
