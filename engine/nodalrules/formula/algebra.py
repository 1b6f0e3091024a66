"""Formulas as sympy expressions: their nodes, and ways to build and walk them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from sympy import Symbol

from nodalrules.formula.nodes import (
    DURATION,
    LEAVES,
    MISSING,
    NO,
    NO_OPTION,
    YES,
    AllOf,
    Among,
    AnyOf,
    Apply,
    Argument,
    AtMost,
    Below,
    Call,
    Equal,
    Expr,
    Fact,
    Fallback,
    Gather,
    Given,
    Greatest,
    Has,
    If,
    Least,
    Not,
    Once,
    Power,
    Ratio,
    Solve,
    Solved,
    Supplied,
    Word,
)
from nodalrules.formula.operators import written_operator
from nodalrules.formula.syntax import Term, key_of

__all__ = [
    "DURATION",
    "LEAVES",
    "MISSING",
    "NO",
    "NO_OPTION",
    "YES",
    "AllOf",
    "Among",
    "AnyOf",
    "Apply",
    "Argument",
    "AtMost",
    "Below",
    "Call",
    "Equal",
    "Expr",
    "Fact",
    "Fallback",
    "Gather",
    "Given",
    "Greatest",
    "Has",
    "If",
    "Least",
    "Not",
    "Once",
    "Power",
    "Ratio",
    "Solve",
    "Solved",
    "Supplied",
    "Word",
    "extent",
    "instances",
    "is_reference",
    "leaves",
    "number",
    "parts",
    "references",
    "to_expr",
]


def number(value: float | Fraction) -> Expr:
    exact = value if isinstance(value, Fraction) else Fraction(repr(value))
    return sympy.Rational(exact.numerator, exact.denominator)


def is_reference(expr: Expr) -> bool:
    return type(expr) is Symbol


def parts(expr: Expr) -> Iterator[Expr]:
    """The expression and everything inside it, each once."""
    pending, seen = [expr], set()
    while pending:
        if (part := pending.pop()) not in seen:
            seen.add(part)
            yield part
            pending += reversed(part.args)


@lru_cache(maxsize=8192)
def references(expr: Expr) -> tuple[str, ...]:
    """The keys of the entries that an expression reads."""
    return tuple(part.name for part in parts(expr) if is_reference(part))


@lru_cache(maxsize=8192)
def leaves(expr: Expr) -> tuple[Expr, ...]:
    """What a row's value is made from: references, columns, facts, and what other rows give."""
    if is_reference(expr) or isinstance(expr, LEAVES):
        return (expr,)
    return tuple(dict.fromkeys(leaf for argument in expr.args for leaf in leaves(argument)))


@lru_cache(maxsize=8192)
def instances(expr: Expr, *operators: Any) -> tuple[Expr, ...]:
    return tuple(part for part in parts(expr) if isinstance(part, operators))


@lru_cache(maxsize=8192)
def extent(expr: Expr) -> tuple[int, int]:
    """Its depth and its number of terms, were it written out."""
    inner = [extent(part) for part in expr.args]
    return 1 + max((each[0] for each in inner), default=0), 1 + sum(each[1] for each in inner)


def to_expr(term: Term, methodology: str, call: Callable[[Term, list[Expr]], Expr]) -> Expr:
    """`call` gives the calls that depend on the rules: plugins, facts and gathering functions."""
    op, value = term.op, term.value
    if op == "name":
        return Symbol(key_of(str(value), methodology))
    if op == "text":
        return Word(str(value))
    if op in ("number", "flag"):
        return number(Fraction(value or 0))
    args = [to_expr(arg, methodology, call) for arg in term.args]
    if op == "keyword":
        return args[0]
    operator = written_operator(term)
    return operator.build(*args) if operator else call(term, args)
