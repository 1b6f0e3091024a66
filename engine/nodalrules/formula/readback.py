"""Sympy expressions back to terms, so that they can be shown in the formula language."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import function_of
from nodalrules.formula.operators import operator_of
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term


def short_name(key: str) -> str:
    return key.rpartition(".")[2]


def expr_text(expr: Expr, name: Callable[[str], str] = short_name) -> str:
    return formula_text(to_term(expr, name))


def to_term(expr: Expr, name: Callable[[str], str] = short_name) -> Term:
    def terms(*parts: Expr) -> tuple[Term, ...]:
        return tuple(to_term(part, name) for part in parts)

    if isinstance(expr, algebra.Word):
        return Term("text", value=expr.name)
    if expr.is_Symbol:
        return Term("name", value=name(expr.name))
    if expr.as_coeff_Mul()[0].is_negative:
        return Term("neg", terms(-expr))
    if expr.is_Rational:
        return Term("number", value=Fraction(expr.p, expr.q))
    if expr.is_Add:
        return Term("+", tuple(sorted(terms(*expr.args), key=lambda term: term.op == "neg")))
    if expr.is_Mul:
        return reduce(lambda left, right: Term("*", (left, right)), terms(*expr.args))
    if isinstance(expr, algebra.Call):
        return Term("call", terms(*expr.operands), expr.called)
    if operator := operator_of(expr):
        operands = terms(*(expr.operands if isinstance(expr, algebra.Apply) else expr.args))
        if operator.notation.form == "call":
            return Term("call", operands, operator.name)
        return Term(operator.name, operands)
    return _leaf_term(expr, name)


def _leaf_term(expr: Expr, name: Callable[[str], str]) -> Term:
    def keyword(word: str, value: Expr) -> Term:
        return Term("keyword", (to_term(value, name),), word)

    if isinstance(expr, algebra.Fact):
        return Term("call", (), expr.called)
    if isinstance(expr, algebra.Gather):
        function = function_of(expr)
        parts = [] if function.counts and expr.value == algebra.YES else [to_term(expr.value, name)]
        if expr.where != algebra.YES:
            parts.append(keyword("where", expr.where))
        if function.option and expr.option != algebra.NO_OPTION:
            parts.append(keyword(function.option, expr.option))
        return Term("call", tuple(parts), expr.called)
    if isinstance(expr, algebra.Solved):
        arguments = tuple(keyword(each.name, each.value) for each in expr.call.arguments)
        return Term("call", arguments, f"{expr.call.plugin}.{expr.output}")
    if isinstance(expr, algebra.Given):
        return Term("name", value=expr.column)
    if isinstance(expr, algebra.Supplied):
        return Term("call", (Term("text", value=expr.column),), "supplied")
    if isinstance(expr, algebra.Once):
        return to_term(expr.value, name)
    if expr == algebra.MISSING:
        return Term("name", value="missing")
    raise TypeError(f"There is no notation for {type(expr).__name__}.")
