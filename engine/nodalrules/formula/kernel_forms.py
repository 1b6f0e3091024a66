"""The numpy source that computes each operator. A test is a pair: known true, and known false."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Protocol, TypeAlias

from nodalrules.formula import nodes
from nodalrules.formula.nodes import Expr
from nodalrules.formula.runtime import Values, among

Pair: TypeAlias = tuple[str, str]


class Emitter(Protocol):
    """Writes one kernel's source. Each method returns the names of variables in it."""

    def value(self, expr: Expr) -> str: ...

    def test(self, expr: Expr) -> Pair: ...

    def line(self, code: str) -> str: ...

    def constant(self, value: object) -> str: ...

    def is_constant(self, name: str) -> bool: ...


ValueForm: TypeAlias = Callable[[Emitter, Expr], str]
TestForm: TypeAlias = Callable[[Emitter, Expr], Pair]


def calling(function: Callable[..., Values]) -> ValueForm:
    """For a function of a named node's operands, which must give NaN for NaN."""

    def form(emit: Emitter, call: nodes.Named) -> str:
        return emit.line(f"{emit.constant(function)}({', '.join(map(emit.value, call.operands))})")

    return form


def folding(function: Callable[[Values, Values], Values]) -> ValueForm:
    """For a function of two values, applied from left to right."""

    def form(emit: Emitter, expr: Expr) -> str:
        result, *rest = map(emit.value, expr.args)
        for argument in rest:
            result = emit.line(f"{emit.constant(function)}({result}, {argument})")
        return result

    return form


def total(emit: Emitter, expr: Expr) -> str:
    signed = [(term.as_coeff_Mul()[0].is_negative, term) for term in expr.args]
    (_, first), *rest = sorted(signed, key=lambda each: bool(each[0]))
    result = emit.value(first)
    for is_negative, term in rest:
        sign, size = ("-", -term) if is_negative else ("+", term)
        result = emit.line(f"{result} {sign} {emit.value(size)}")
    return result


def product(emit: Emitter, expr: Expr) -> str:
    coefficient, factors = expr.as_coeff_mul()
    # Dividing last keeps 30 * 0.1 at exactly 3. A power of two is exact either way.
    is_inexact = coefficient.q & (coefficient.q - 1) and coefficient.q < 2**53
    divisor = coefficient.q if is_inexact else 1
    scale = coefficient * divisor
    result, *rest = (emit.value(each) for each in (scale, *factors) if each != 1)
    for factor in rest:
        result = emit.line(f"{result} * {factor}")
    return result if divisor == 1 else emit.line(f"{result} / {divisor}.0")


def choice(emit: Emitter, expr: nodes.If) -> str:
    yes, no = emit.test(expr.test)
    return emit.line(f"choose({yes}, {no}, {emit.value(expr.then)}, {emit.value(expr.otherwise)})")


def below(emit: Emitter, expr: nodes.Below) -> Pair:
    return _ordered(emit, expr.left, expr.right)


def at_most(emit: Emitter, expr: nodes.AtMost) -> Pair:
    is_above, is_not = _ordered(emit, expr.right, expr.left)
    return is_not, is_above


def _ordered(emit: Emitter, low: Expr, high: Expr) -> Pair:
    pair = emit.line(f"below({emit.value(low)}, {emit.value(high)})")
    return emit.line(f"{pair}[0]"), emit.line(f"{pair}[1]")


def matching(emit: Emitter, expr: Expr) -> Pair:
    """Whether the first argument equals any other. Codes of text are compared exactly."""
    left, *others = map(emit.value, expr.args)
    words = [each.name for each in expr.args[1:] if isinstance(each, nodes.Word)]
    if len(words) == len(others) > 2:
        found = emit.line(f"{emit.constant(among(words))}({left})")
        return found, _nested(emit, "both", [emit.line(f"~{found}"), _known(emit, left)])
    match = "np.equal" if any(isinstance(each, nodes.Word) for each in expr.args) else "same"
    equal = _nested(emit, "either", [emit.line(f"{match}({left}, {other})") for other in others])
    known = [_known(emit, side) for side in (left, *others) if not emit.is_constant(side)]
    return equal, _nested(emit, "both", [emit.line(f"~{equal}"), *known])


def has_value(emit: Emitter, expr: nodes.Has) -> Pair:
    known = _known(emit, emit.value(expr.value))
    return known, emit.line(f"~{known}")


def all_of(emit: Emitter, expr: nodes.AllOf) -> Pair:
    yes, no = zip(*map(emit.test, expr.args), strict=True)
    return _nested(emit, "both", yes), _nested(emit, "either", no)


def any_of(emit: Emitter, expr: nodes.AnyOf) -> Pair:
    yes, no = zip(*map(emit.test, expr.args), strict=True)
    return _nested(emit, "either", yes), _nested(emit, "both", no)


def opposite(emit: Emitter, expr: nodes.Not) -> Pair:
    yes, no = emit.test(expr.test)
    return no, yes


def _known(emit: Emitter, name: str) -> str:
    return emit.line(f"np.equal({name}, {name})")


def _nested(emit: Emitter, function: str, names: Sequence[str]) -> str:
    result = names[0]
    for name in names[1:]:
        result = emit.line(f"{function}({result}, {name})")
    return result
