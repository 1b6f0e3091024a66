"""What a proof knows of each operator."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Protocol, TypeAlias

from nodalrules.formula import nodes
from nodalrules.formula.nodes import Expr
from nodalrules.formula.smt import Script, Test, Value, numeral
from nodalrules.formula.smt_functions import ROUND, Functions
from nodalrules.plugin import Function


class Prover(Protocol):
    """Translates the parts of a formula on one row."""

    @property
    def script(self) -> Script: ...

    @property
    def functions(self) -> Functions: ...

    def value(self, expr: Expr) -> Value: ...

    def test(self, expr: Expr) -> Test: ...

    def constant(self, expr: Expr) -> Fraction | None:
        """The value of a number that is the same in every case."""


ValueForm: TypeAlias = Callable[[Prover, Expr], Value]
TestForm: TypeAlias = Callable[[Prover, Expr], Test]


def _values(prover: Prover, exprs: Sequence[Expr]) -> list[Value]:
    return [prover.value(each) for each in exprs]


def opaque(function: Function) -> ValueForm:
    """For a function of which only the bounds, the slopes and the domain are known."""

    def form(prover: Prover, call: nodes.Named) -> Value:
        return prover.functions.opaque(function, _values(prover, call.operands))

    return form


def arithmetic(symbol: str) -> ValueForm:
    """For an operator that SMT-LIB has, and that always has a value."""

    def form(prover: Prover, expr: Expr) -> Value:
        operands = _values(prover, expr.args)
        number = prover.script.real(symbol, *(each.number for each in operands))
        return prover.script.made(number, operands)

    return form


def extreme(order: str) -> ValueForm:
    def form(prover: Prover, expr: Expr) -> Value:
        script, operands = prover.script, _values(prover, expr.args)

        def better(first: str, second: str) -> str:
            return script.real("ite", script.compare(order, first, second), first, second)

        return script.made(reduce(better, (each.number for each in operands)), operands)

    return form


def quotient(prover: Prover, expr: nodes.Ratio) -> Value:
    above, below = prover.value(expr.above), prover.value(expr.below)
    if divisor := prover.constant(expr.below):
        number = prover.script.real("*", above.number, numeral(1 / divisor))
        return prover.script.made(number, [above, below])
    return prover.functions.quotient(above, below)


def raised(prover: Prover, expr: Expr) -> Value:
    base, exponent = expr.args
    return prover.functions.raised(
        prover.value(base), prover.value(exponent), prover.constant(exponent)
    )


def absolute(prover: Prover, call: nodes.Apply) -> Value:
    script, (value,) = prover.script, _values(prover, call.operands)
    is_negative = script.compare("<", value.number, "0.0")
    size = script.real("ite", is_negative, script.real("-", value.number), value.number)
    return script.made(size, [value])


def root(prover: Prover, call: nodes.Apply) -> Value:
    return prover.functions.root(prover.value(call.operands[0]))


def stepped(prover: Prover, call: nodes.Apply) -> Value:
    """floor, ceil and round. Places that vary leave only that the result has a value."""
    value, *written = call.operands
    places = prover.constant(written[0]) if written else Fraction(0)
    if places is not None and places.denominator == 1 and abs(places) <= 30:
        return prover.functions.stepped(call.called, prover.value(value), int(places))
    return opaque(ROUND)(prover, call)


def choice(prover: Prover, expr: nodes.If) -> Value:
    branches = _values(prover, (expr.then, expr.otherwise))
    return prover.script.choice(prover.test(expr.test), *branches)


def fallback(prover: Prover, expr: nodes.Fallback) -> Value:
    first, second = _values(prover, expr.args)
    return prover.script.choice(Test(first.known, prover.script.no(first.known)), first, second)


def decided(script: Script, yes: str, operands: Sequence[Value]) -> Test:
    """A test that is false where it is not true, provided that all its operands have values."""
    whole, is_not = script.made("", operands), script.no(yes)
    return Test(yes, script.all(whole.known, is_not), script.all(whole.fault, is_not))


def ordering(symbol: str) -> TestForm:
    def form(prover: Prover, expr: nodes.Comparison) -> Test:
        script, left, right = prover.script, prover.value(expr.left), prover.value(expr.right)
        holds = script.compare(symbol, left.number, right.number)
        return decided(script, script.all(left.known, right.known, holds), [left, right])

    return form


def matching(prover: Prover, expr: Expr) -> Test:
    script, (left, *others) = prover.script, _values(prover, expr.args)
    matches = (
        script.all(each.known, script.compare("=", left.number, each.number)) for each in others
    )
    return decided(script, script.all(left.known, script.any(*matches)), [left, *others])


def has_value(prover: Prover, expr: nodes.Has) -> Test:
    known = prover.value(expr.value).known
    return Test(known, prover.script.no(known))


def all_of(prover: Prover, expr: nodes.AllOf) -> Test:
    yeses, noes, faults = zip(*map(prover.test, expr.args), strict=True)
    return _joined(prover.script, prover.script.all(*yeses), prover.script.any(*noes), faults)


def any_of(prover: Prover, expr: nodes.AnyOf) -> Test:
    yeses, noes, faults = zip(*map(prover.test, expr.args), strict=True)
    return _joined(prover.script, prover.script.any(*yeses), prover.script.all(*noes), faults)


def _joined(script: Script, yes: str, no: str, faults: Sequence[str]) -> Test:
    return Test(yes, no, script.all(script.any(*faults), script.no(yes), script.no(no)))


def opposite(prover: Prover, expr: nodes.Not) -> Test:
    inner = prover.test(expr.test)
    return Test(inner.no, inner.yes, inner.fault)
