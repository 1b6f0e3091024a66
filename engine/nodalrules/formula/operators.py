"""The table of operators: all that the language does within one row, each declared once.

To add one, add a row. Its numpy call gives NaN for NaN, and `smt.opaque` needs no more than its
bounds, slopes and domain. The parser takes the signs that stand between two values from here.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from math import prod
from operator import neg
from typing import Literal, NamedTuple

import numpy as np
import sympy

from nodalrules.formula import kernel_forms as kernel
from nodalrules.formula import nodes, runtime
from nodalrules.formula import smt_forms as smt
from nodalrules.formula import unit_rules as units
from nodalrules.formula.nodes import Expr
from nodalrules.formula.runtime import Values
from nodalrules.formula.smt_functions import EXP, LOG
from nodalrules.formula.syntax import Term

MANY = 1000
# The precedence of what never needs brackets.
ATOM = 10


class Notation(NamedTuple):
    """How an operator is written: `text` in a formula, and `math` on a page.

    A part whose precedence is lower than that of the operator around it takes brackets.
    """

    form: Literal["call", "prefix", "sum", "left", "chain", "pair", "choice", "among"]
    text: str
    math: str
    precedence: int = ATOM


@dataclass(frozen=True)
class Computed:
    """How a number is computed and reasoned about.

    It `can_fail` if it may be missing though its operands are not. `exact` works it out on exact
    numbers, or gives None.
    """

    node: type
    kernel: kernel.ValueForm
    smt: smt.ValueForm
    can_fail: bool = False
    exact: Callable[[Sequence[Fraction]], Fraction | None] | None = None


@dataclass(frozen=True)
class Decided:
    """How a test is computed and reasoned about."""

    node: type
    kernel: kernel.TestForm
    smt: smt.TestForm


@dataclass(frozen=True)
class Operator:
    """One operator or function. With no `meaning`, `build` writes it in terms of others."""

    name: str
    arity: tuple[int, int]
    units: units.UnitRule
    notation: Notation
    build: Callable[..., Expr]
    meaning: Computed | Decided | None = None


_ORDER = cmp_to_key(sympy.Basic.compare)


def _unordered(node: type) -> Callable[..., Expr]:
    """Flattened and sorted, so that a rearranged formula is the same expression."""

    def build(*args: Expr) -> Expr:
        flat = {each for arg in args for each in (arg.args if arg.func is node else [arg])}
        return node(*sorted(flat, key=_ORDER))

    return build


def _equal(*sides: Expr) -> Expr:
    return nodes.Equal(*sorted(sides, key=_ORDER))


def _among(value: Expr, *choices: Expr) -> Expr:
    return nodes.Among(value, *sorted(set(choices), key=_ORDER))


def _ratio(above: Expr, below: Expr) -> Expr:
    return above / below if below.is_Rational and below != 0 else nodes.Ratio(above, below)


def _exact_ratio(values: Sequence[Fraction]) -> Fraction | None:
    return values[0] / values[1] if values[1] else None


def _applying(name: str) -> Callable[..., Expr]:
    """Builds an operator that needs no node of its own, however it is written."""
    return lambda *operands: nodes.Apply(nodes.Word(name), *operands)


def _function(
    name: str,
    unit_rule: units.UnitRule,
    call: Callable[..., Values],
    smt_form: smt.ValueForm,
    arity: tuple[int, int] = (1, 1),
    can_fail: bool = False,
) -> Operator:
    meaning = Computed(nodes.Apply, kernel.calling(call), smt_form, can_fail)
    return Operator(name, arity, unit_rule, Notation("call", name, name), _applying(name), meaning)


def _comparison(
    name: str,
    math: str,
    unit_rule: units.UnitRule,
    build: Callable[..., Expr],
    meaning: Decided | None = None,
) -> Operator:
    return Operator(name, (2, 2), unit_rule, Notation("pair", name, math, 5), build, meaning)


_TABLE = (
    Operator(
        "if", (3, 3), units.chosen, Notation("choice", "if", "if", 1), nodes.If,
        Computed(nodes.If, kernel.choice, smt.choice),
    ),
    Operator(
        "or", (2, MANY), units.logical, Notation("chain", "or", "or", 2), _unordered(nodes.AnyOf),
        Decided(nodes.AnyOf, kernel.any_of, smt.any_of),
    ),
    Operator(
        "and", (2, MANY), units.logical, Notation("chain", "and", "and", 3),
        _unordered(nodes.AllOf), Decided(nodes.AllOf, kernel.all_of, smt.all_of),
    ),
    Operator(
        "not", (1, 1), units.logical, Notation("prefix", "not ", "not", 4), nodes.Not,
        Decided(nodes.Not, kernel.opposite, smt.opposite),
    ),
    Operator(
        "in", (2, MANY), units.matched, Notation("among", "in", "\N{ELEMENT OF}", 5), _among,
        Decided(nodes.Among, kernel.matching, smt.matching),
    ),
    _comparison(
        "<", "<", units.ordered, nodes.Below, Decided(nodes.Below, kernel.below, smt.ordering("<"))
    ),
    _comparison(
        "<=", "\N{LESS-THAN OR EQUAL TO}", units.ordered, nodes.AtMost,
        Decided(nodes.AtMost, kernel.at_most, smt.ordering("<=")),
    ),
    _comparison(
        "==", "=", units.matched, _equal, Decided(nodes.Equal, kernel.matching, smt.matching)
    ),
    _comparison(">", ">", units.ordered, lambda a, b: nodes.Below(b, a)),
    _comparison(
        ">=", "\N{GREATER-THAN OR EQUAL TO}", units.ordered, lambda a, b: nodes.AtMost(b, a)
    ),
    _comparison("!=", "\N{NOT EQUAL TO}", units.matched, lambda a, b: nodes.Not(_equal(a, b))),
    Operator(
        "+", (2, MANY), units.added, Notation("sum", "+", "+", 6), sympy.Add,
        Computed(sympy.Add, kernel.total, smt.arithmetic("+"), exact=lambda v: Fraction(sum(v))),
    ),
    Operator(
        "*", (2, 2), units.multiplied, Notation("left", "*", "\N{MIDDLE DOT}", 7), sympy.Mul,
        Computed(sympy.Mul, kernel.product, smt.arithmetic("*"), exact=lambda v: Fraction(prod(v))),
    ),
    Operator(
        "/", (2, 2), units.divided, Notation("left", "/", "/", 7), _ratio,
        Computed(nodes.Ratio, kernel.folding(runtime.divide), smt.quotient, True, _exact_ratio),
    ),
    Operator("neg", (1, 1), units.added, Notation("prefix", "-", "\N{MINUS SIGN}", 8), neg),
    Operator(
        "**", (2, 2), units.raised, Notation("pair", "**", "^", 9), nodes.Power,
        Computed(nodes.Power, kernel.folding(runtime.power), smt.raised, can_fail=True),
    ),
    Operator(
        "min", (2, MANY), units.alike, Notation("call", "min", "min"), _unordered(nodes.Least),
        Computed(nodes.Least, kernel.folding(np.minimum), smt.extreme("<="), exact=min),
    ),
    Operator(
        "max", (2, MANY), units.alike, Notation("call", "max", "max"), _unordered(nodes.Greatest),
        Computed(nodes.Greatest, kernel.folding(np.maximum), smt.extreme(">="), exact=max),
    ),
    Operator(
        "has_value", (1, 1), units.asked_of_any, Notation("call", "has_value", "has_value"),
        nodes.Has, Decided(nodes.Has, kernel.has_value, smt.has_value),
    ),
    _function("abs", units.kept, np.abs, smt.absolute),
    _function("sqrt", units.rooted, np.sqrt, smt.root, can_fail=True),
    _function("exp", units.pure, runtime.exp, smt.opaque(EXP), can_fail=True),
    _function("log", units.pure, runtime.log, smt.opaque(LOG), can_fail=True),
    _function("floor", units.kept, runtime.floor, smt.stepped),
    _function("ceil", units.kept, runtime.ceil, smt.stepped),
    _function("round", units.rounded, runtime.round_half_away, smt.stepped, arity=(1, 2)),
)  # fmt: skip

# By a term's `op`, or by the name that it calls.
OPERATORS = {each.name: each for each in _TABLE}
FUNCTIONS = tuple(each.name for each in _TABLE if each.notation.form == "call")

# Plans make this one. No spec can write it.
_FALLBACK = Operator(
    "fallback",
    (2, 2),
    units.alike,
    Notation("call", "fallback", "fallback"),
    nodes.Fallback,
    Computed(nodes.Fallback, kernel.folding(runtime.fallback), smt.fallback),
)
_BY_NODE = {each.meaning.node: each for each in (*_TABLE, _FALLBACK) if each.meaning}
# sympy writes x * x as a power of its own.
_BY_NODE[sympy.Pow] = OPERATORS["**"]


def written_operator(term: Term) -> Operator | None:
    """None for a name, a literal, a named argument, and a call of anything else."""
    if term.op == "call":
        return OPERATORS[str(term.value)] if term.value in FUNCTIONS else None
    return OPERATORS.get(term.op)


def operator_of(expr: Expr) -> Operator | None:
    """None for a leaf, a literal and a plugin's call."""
    if isinstance(expr, nodes.Apply):
        return OPERATORS[expr.called]
    return _BY_NODE.get(type(expr))


def meaning_of(expr: Expr) -> Computed | Decided | None:
    operator = operator_of(expr)
    return operator.meaning if operator else None


def can_fail(expr: Expr) -> bool:
    """Whether the operation may be missing though all its operands have values."""
    if isinstance(expr, nodes.Power | sympy.Pow):
        _, exponent = expr.args
        return not (exponent.is_Integer and exponent >= 0)
    meaning = meaning_of(expr)
    return isinstance(expr, nodes.Call) or (isinstance(meaning, Computed) and meaning.can_fail)
