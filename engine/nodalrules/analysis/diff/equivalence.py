"""Proves that two formulas always agree. It gives up, rather than run long, on large ones."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from math import prod

import sympy

from nodalrules.formula import algebra
from nodalrules.formula.algebra import NO, YES, Expr
from nodalrules.formula.gathering import function_of
from nodalrules.rules.ruleset import Ruleset

_MOST_TERMS = 2_000
_MOST_CASES = 400

# The sign (-1, 0 or 1) assumed for each quantity that a comparison turns on.
Signs = Mapping[Expr, int]


class _TooLargeError(Exception):
    """Multiplying out would make too many terms."""


class _UndecidedError(Exception):
    """A case cannot be worked out until the sign of `quantity` is assumed."""

    def __init__(self, quantity: Expr) -> None:
        self.quantity = quantity


def proved_equal(first: Expr, second: Expr, rules: Ruleset) -> bool:
    """Splits on each comparison, and checks that the difference is 0 in every case."""
    pending: list[Signs] = [{}]
    for _ in range(_MOST_CASES):
        if not pending:
            return True
        signs = pending.pop()
        try:
            case = _Case(signs, rules)
            if not case.is_zero(case.value(first) - case.value(second)):
                return False
        except _UndecidedError as unknown:
            pending += [{**signs, unknown.quantity: sign} for sign in (0, -1, 1)]
        except _TooLargeError:
            return False
    return False


@lru_cache(maxsize=4096)
def expanded_size(expr: Expr) -> int:
    """A bound on the number of terms once all brackets are multiplied out."""
    sizes = [expanded_size(each) for each in expr.args]
    if expr.is_Pow and expr.exp.is_Rational:
        size = sizes[0] ** min(abs(expr.exp.p), 64)
    elif expr.is_Mul:
        size = prod(sizes)
    elif expr.is_Add:
        size = sum(sizes)
    else:
        size = max(sizes, default=1)
    return int(min(size, _MOST_TERMS + 1))


def multiplied_out(expr: Expr) -> Expr:
    return expr if expanded_size(expr) > _MOST_TERMS else sympy.expand(expr)


def _normal(expr: Expr) -> Expr:
    if expanded_size(expr) > _MOST_TERMS:
        raise _TooLargeError
    if not any(each.exp.is_negative for each in expr.atoms(sympy.Pow)):
        return sympy.expand(expr)
    above, below = expr.as_numer_denom()
    if max(expanded_size(above), expanded_size(below)) > _MOST_TERMS // 10:
        raise _TooLargeError
    return sympy.cancel(above / below)


class _Case:
    """Works formulas out under one assumption of the signs that they compare."""

    def __init__(self, signs: Signs, rules: Ruleset) -> None:
        self.signs, self.rules = signs, rules
        self._values: dict[Expr, Expr] = {}

    def is_zero(self, expr: Expr) -> bool:
        expr, zeros = _normal(expr), [each for each, sign in self.signs.items() if sign == 0]
        while zeros and expr != 0:
            zero = _normal(zeros.pop())
            if zero.is_Rational and zero != 0:
                return True  # The assumptions contradict each other, so the case never arises.
            for term in sympy.Add.make_args(zero):
                factor, unknown = term.as_coeff_Mul()
                if algebra.is_reference(unknown) and not (zero - term).has(unknown):
                    solved = {unknown: (term - zero) / factor}
                    expr, zeros = (
                        _normal(expr.xreplace(solved)),
                        [z.xreplace(solved) for z in zeros],
                    )
                    break
        return bool(expr == 0)

    def sign(self, expr: Expr) -> int:
        expr = _normal(expr)
        if expr.is_Rational:
            return int(sympy.sign(expr))
        factor, rest = expr.as_content_primitive()
        if rest.could_extract_minus_sign():
            factor, rest = -factor, _normal(-rest)
        if rest in self.signs:
            return self.signs[rest] * int(sympy.sign(factor))
        for known, sign in self.signs.items():
            # Knowing that a > 5 settles whether a > 3.
            if (gap := rest - known).is_Rational and gap * sign >= 0:
                return int(sympy.sign(gap) * sympy.sign(factor))
        raise _UndecidedError(rest)

    def holds(self, test: Expr) -> bool:
        return self.sign(self.value(test)) != 0

    def value(self, expr: Expr) -> Expr:
        if expr not in self._values:
            self._values[expr] = self._value(expr) if expr.args else expr
        return self._values[expr]

    def _value(self, expr: Expr) -> Expr:
        if isinstance(expr, algebra.If):
            return self.value(expr.then if self.holds(expr.test) else expr.otherwise)
        if isinstance(expr, algebra.Gather):
            return self._gathered(expr)
        if isinstance(expr, algebra.Solved):
            return expr
        if (outcome := self._outcome(expr)) is not None:
            return YES if outcome else NO
        args = [self.value(each) for each in expr.args]
        if isinstance(expr, algebra.Least | algebra.Greatest):
            best, *others = args
            better = 1 if isinstance(expr, algebra.Greatest) else -1
            for each in others:
                best = each if self.sign(each - best) == better else best
            return best
        if isinstance(expr, algebra.Ratio) and self.value(expr.below) != 0:
            return self.value(expr.above) / self.value(expr.below)
        if isinstance(expr, algebra.Power):
            base, exponent = self.value(expr.raised), self.value(expr.exponent)
            if exponent.is_Integer and not base.is_Rational:
                return base**exponent
        if isinstance(expr, algebra.Apply) and expr.called == "abs":
            (signed,) = map(self.value, expr.operands)
            return signed * self.sign(signed)
        is_arithmetic = expr.is_Add or expr.is_Mul or expr.is_Pow
        return expr.func(*(args if is_arithmetic else map(_normal, args)))

    def _outcome(self, test: Expr) -> bool | None:
        if isinstance(test, algebra.Not):
            return not self.holds(test.test)
        if isinstance(test, algebra.AllOf | algebra.AnyOf):
            return (all if isinstance(test, algebra.AllOf) else any)(map(self.holds, test.args))
        if not isinstance(test, algebra.Below | algebra.AtMost | algebra.Equal | algebra.Among):
            return None
        left, *others = map(self.value, test.args)
        if isinstance(test, algebra.Below | algebra.AtMost):
            return self.sign(left - others[0]) < (0 if isinstance(test, algebra.Below) else 1)
        return any(self.sign(left - other) == 0 for other in others)

    def _gathered(self, gather: Expr) -> Expr:
        """Its rows are others, so no assumption holds inside. Only sums and parameters come out."""
        if not function_of(gather).is_linear(gather):
            return gather
        total = NO
        for term in sympy.Add.make_args(multiplied_out(gather.value)):
            fixed = [each for each in sympy.Mul.make_args(term) if self._is_fixed(each)]
            factor = sympy.Mul(*fixed)
            total += factor * gather.of(term / factor)
        return total

    def _is_fixed(self, factor: Expr) -> bool:
        if not algebra.is_reference(factor):
            return bool(factor.is_Rational)
        entry = self.rules.entry(factor.name)
        return bool(
            entry and entry.kind == "parameter" and entry.formula and not entry.formula.names
        )
