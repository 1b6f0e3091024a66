"""Formulas as sympy expressions.

Sums and products are sympy's own, so like terms cancel. Everything else is an inert function:
sympy's would simplify `a / a` to 1 or drop a branch, and so hide a missing value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from typing import Any, TypeAlias

import sympy
from sympy import Function, Symbol

from nodalrules.formula.syntax import Term, key_of

Expr: TypeAlias = Any


class Word(Symbol):  # type: ignore[misc]
    """Literal text, as opposed to a Symbol, which refers to an entry."""


def _operator(name: str) -> Any:
    return type(name, (Function,), {"__module__": __name__})


If = _operator("If")  # test, then, else
Below, AtMost, Equal = _operator("Below"), _operator("AtMost"), _operator("Equal")
AllOf, AnyOf, Not = _operator("AllOf"), _operator("AnyOf"), _operator("Not")
Among = _operator("Among")  # a value, then the choices
Least, Greatest = _operator("Least"), _operator("Greatest")
Ratio, Power = _operator("Ratio"), _operator("Power")
Apply = _operator("Apply")  # a built-in function's name, then its arguments
Call = _operator("Call")  # a plugin function's name, then its arguments
Fact = _operator("Fact")  # the name of a fact about the row
Gather = _operator("Gather")  # kind, source grain, value, where, option
Solve = _operator("Solve")  # plugin, then Arguments
Argument = _operator("Argument")  # name, grain, type, value
Solved = _operator("Solved")  # a Solve, the name of one output
Given, Supplied = _operator("Given"), _operator("Supplied")  # column, grain of the data
Has = _operator("Has")  # whether a value is not missing
Fallback = _operator("Fallback")  # the first value unless it is missing, else the second
Once = _operator("Once")  # a value that is the same on every row
MISSING = _operator("Missing")(0)
LEAVES = (Given, Supplied, Fact, Gather, Solved, Once)
YES, NO = sympy.Integer(1), sympy.Integer(0)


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


_ORDER = cmp_to_key(sympy.Basic.compare)


def _unordered(operator: Any, args: list[Expr]) -> Expr:
    """Flattened and sorted, so that a rearranged formula is the same expression."""
    flat = {each for arg in args for each in (arg.args if isinstance(arg, operator) else [arg])}
    return operator(*sorted(flat, key=_ORDER))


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
    if op != "call":
        return _OPERATIONS[op](*args)
    if value in ("min", "max"):
        return _unordered(Least if value == "min" else Greatest, args)
    return call(term, args)


_OPERATIONS: dict[str, Callable[..., Expr]] = {
    "keyword": lambda value: value,
    "neg": lambda value: -value,
    "+": sympy.Add,
    "*": sympy.Mul,
    "/": lambda above, below: (
        above / below if below.is_Rational and below != 0 else Ratio(above, below)
    ),
    "**": Power,
    "<": Below,
    "<=": AtMost,
    ">": lambda left, right: Below(right, left),
    ">=": lambda left, right: AtMost(right, left),
    "==": lambda *sides: Equal(*sorted(sides, key=_ORDER)),
    "!=": lambda *sides: Not(Equal(*sorted(sides, key=_ORDER))),
    "and": lambda *tests: _unordered(AllOf, list(tests)),
    "or": lambda *tests: _unordered(AnyOf, list(tests)),
    "not": Not,
    "if": If,
    "in": lambda value, *choices: Among(value, *sorted(set(choices), key=_ORDER)),
}


def on_one_row(expr: Expr) -> Expr:
    """The expression where each grain has a single row, as in an example."""

    def single(gather: Expr) -> Expr:
        kind, _, value, where, _ = gather.args
        if kind.name in ("count", "coverage"):
            value = Has(value)
        elif kind.name == "stdev":
            return MISSING
        none = NO if kind.name in ("sum", "count") else MISSING
        return value if where == YES else If(where, value, none)

    return expr.xreplace({gather: single(gather) for gather in instances(expr, Gather)})
