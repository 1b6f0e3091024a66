"""What a proof may assume of rounding, roots, powers and plugin functions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import inf, isfinite

import numpy as np

from nodalrules.formula.runtime import exp, log, power, round_half_away
from nodalrules.formula.smt import FALSE, TRUE, Script, Test, Value, numeral
from nodalrules.plugin import Function

# The engine rounds away the last few bits before it steps; see formula.runtime.
_STEP_SLACK = Fraction(1, 2 * 10**9)
_ROUND_SLACK = Fraction(1, 2 * 10**6)

EXP = Function("exp", exp, ("1",), bounds=(0, inf), slopes=(1,), domain=((-inf, 709),))
LOG = Function("log", log, ("1",), slopes=(1,), domain=((0, inf),))
POWER = Function("**", power, ("1", "1"), domain=((0, inf), (-inf, inf)))
ROUND = Function("round", round_half_away, ("1", "1"), domain=((-inf, inf), (-100, 100)))


@cache
def _fractional_power(exponent: Fraction) -> Function:
    """It has no value below 0, so it has one slope throughout."""
    slopes = (1 if exponent > 0 else -1,)
    return Function(
        f"** {exponent}",
        lambda base: power(base, float(exponent)),
        ("1",),
        bounds=(0, inf),
        slopes=slopes,
        domain=((0, inf),),
    )


def _exact_point(function: Function) -> tuple[str, str] | None:
    """An argument at which a built-in function's value is known exactly, and that value."""
    if function.name.startswith("** "):
        return "1.0", "1.0"
    if function is EXP:
        return "0.0", "1.0"
    return ("1.0", "0.0") if function is LOG else None


@dataclass(frozen=True)
class Application:
    """One call of an opaque function, by the names of its terms."""

    function: Function
    arguments: tuple[str, ...]
    result: str
    defined: str


class Functions:
    """Adds to a script what is known of the functions in it.

    With `whole`, a rounded value is a whole number of steps, which costs the solver more.
    """

    def __init__(self, script: Script, whole: bool) -> None:
        self.script, self.whole = script, whole
        self.applications: list[Application] = []
        self._stepped: dict[tuple[str, int], dict[str, str]] = {}

    def quotient(self, above: Value, below: Value) -> Value:
        script = self.script
        result = script.variable(("/", above.number, below.number))
        defined = script.no(script.compare("=", below.number, "0.0"))
        script.assume(
            script.compare("=", script.real("*", result, below.number), above.number), defined
        )
        return script.made(result, [above, below], defined)

    def root(self, value: Value) -> Value:
        script = self.script
        result = script.variable(("sqrt", value.number))
        defined = script.compare("<=", "0.0", value.number)
        script.assume(script.compare("<=", "0.0", result))
        script.assume(script.compare("=", script.real("*", result, result), value.number), defined)
        return script.made(result, [value], defined)

    def raised(self, base: Value, exponent: Value, constant: Fraction | None) -> Value:
        if constant is not None and constant.denominator > 2:
            result = self.opaque(_fractional_power(constant), [base])
            is_zero = self.script.all(base.known, self.script.compare("=", base.number, "0.0"))
            at_zero = Test(is_zero, self.script.no(is_zero))
            return self.script.choice(at_zero, Value("0.0"), result) if constant > 0 else result
        if constant is None or abs(constant) > 8:
            result = self.opaque(POWER, [base, exponent])
            positive = self.script.compare("<", "0.0", base.number)
            self.script.assume(self.script.compare("<=", "0.0", result.number), positive)
            return result
        if constant.denominator == 2:
            base = self.root(base)
        factors = [base.number] * abs(constant.numerator)
        product = base._replace(number=self.script.real("*", "1.0", "1.0", *factors))
        return self.quotient(Value("1.0"), product) if constant < 0 else product

    def stepped(self, kind: str, value: Value, places: int = 0) -> Value:
        """floor, ceil or round: near its argument, never falling, and of no other sign."""
        script, number = self.script, value.number
        earlier = self._stepped.setdefault((kind, places), {})
        if number not in earlier:
            result, step = script.variable((kind, places, number)), Fraction(10) ** -places
            low, high = {
                "floor": (-1 + _STEP_SLACK, _STEP_SLACK),
                "ceil": (-_STEP_SLACK, 1 - _STEP_SLACK),
                "round": (-_ROUND_SLACK - Fraction(1, 2), _ROUND_SLACK + Fraction(1, 2)),
            }[kind]
            error = script.real("-", result, number)
            script.assume(script.compare("<=", numeral(low * step), error, numeral(high * step)))
            for other, theirs in {"0.0": "0.0", **earlier}.items():
                for order in ("<=", ">="):
                    script.assume(
                        script.compare(order, result, theirs), script.compare(order, number, other)
                    )
            if self.whole:
                steps = script.real(
                    "to_real", script.variable((kind, places, number, "steps"), "Int")
                )
                script.assume(script.compare("=", result, script.real("*", numeral(step), steps)))
            earlier[number] = result
        return value._replace(number=earlier[number])

    def opaque(self, function: Function, values: Sequence[Value]) -> Value:
        """A function of which only the bounds, the slopes and the domain are known."""
        script, arguments = self.script, tuple(self._named(each.number) for each in values)
        identity = (function.name, arguments)
        is_new = identity not in script.variables
        result = script.variable(identity)
        inside = TRUE if function.bounds else FALSE
        if len(function.domain) == len(arguments):
            limits = zip(arguments, function.domain, strict=True)
            inside = script.all(*(script.between(each, *ends, "<") for each, ends in limits))
        defined = (
            TRUE
            if inside == TRUE
            else script.any(inside, script.variable((identity, "defined"), "Bool"))
        )
        if is_new:
            script.assume(script.between(result, *(function.bounds or (-inf, inf))))
            if function.within is not None:
                error = script.real("-", result, arguments[0])
                script.assume(script.between(error, -function.within, function.within))
            self._relate(new := Application(function, arguments, result, defined))
            self.applications.append(new)
            if point := _exact_point(function):
                self._relate(Application(function, point[:1], point[1], TRUE))
        return script.made(result, values, defined)

    def _named(self, number: str) -> str:
        """A variable equal to a term, so that a model gives its value."""
        if ("argument", number) not in self.script.variables:
            self.script.assume(
                self.script.compare("=", self.script.variable(("argument", number)), number)
            )
        return self.script.variables["argument", number]

    def _relate(self, new: Application) -> None:
        script = self.script
        slopes = (*new.function.slopes, *[0] * len(new.arguments))
        for old in (each for each in self.applications if each.function is new.function):
            for lower, upper in ((old, new), (new, old)):
                ordered = (
                    script.compare({1: "<=", -1: ">="}.get(slope, "="), first, second)
                    for slope, first, second in zip(
                        slopes, lower.arguments, upper.arguments, strict=False
                    )
                )
                script.assume(
                    script.compare("<=", lower.result, upper.result),
                    script.all(*ordered, old.defined, new.defined),
                )

    def anchor(self, number_of: Callable[[str], float]) -> bool:
        """Ties each function to its true values near a model's. False if none is new."""
        script, before = self.script, len(self.script.variables)
        for each in self.applications:
            found = [number_of(argument) for argument in each.arguments]
            for shift in (0.0, -1.0, 1.0):
                point = [float(f"{at + shift * max(abs(at), 0.4) / 4:.4g}") for at in found]
                value = _called(each.function, point)
                if value is None or (each.function.name, *point) in script.variables:
                    continue
                result = script.variable((each.function.name, *point))
                slack = abs(value) * 1e-9 + 1e-12
                script.assume(script.between(result, value - slack, value + slack))
                self._relate(Application(each.function, tuple(map(numeral, point)), result, TRUE))
        return len(script.variables) > before


def _called(function: Function, point: Sequence[float]) -> float | None:
    if not all(map(isfinite, point)):
        return None
    value = inf
    # The solver's points may lie where the function was never meant to go.
    with np.errstate(all="ignore"), suppress(Exception):
        value = float(np.ravel(function.call(*map(np.float64, point)))[0])
    return value if abs(value) < 1e100 else None
