"""The ways in which an operator's unit follows from those of its arguments."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Protocol, TypeAlias

from nodalrules.formula.syntax import Term, number_in
from nodalrules.formula.units import FLAG, ONE, Unit


class Checker(Protocol):
    """Finds terms' units and reports their faults. None is a bare number's, which fits any."""

    def unit(self, term: Term) -> Unit | None: ...

    def numeric(self, term: Term) -> Unit | None:
        """The unit of a term that must not be text."""

    def test(self, term: Term) -> None:
        """Requires true or false."""

    def pure(self, term: Term, role: str) -> None:
        """Requires a number with no unit."""

    def common(self, terms: Sequence[Term], units: Sequence[Unit | None], verb: str) -> Unit | None:
        """The one unit that the terms must share."""

    def check_codes(self, terms: Sequence[Term]) -> None:
        """Requires each text to be one that the others can be."""

    def varying_power(self, term: Term, unit: Unit) -> None:
        """Reports a quantity raised to a power that is no plain number."""


UnitRule: TypeAlias = Callable[[Checker, Term], Unit | None]


def added(check: Checker, term: Term) -> Unit | None:
    return check.common(term.args, [check.numeric(each) for each in term.args], "adds")


def alike(check: Checker, term: Term) -> Unit | None:
    return check.common(term.args, [check.numeric(each) for each in term.args], "compares")


def multiplied(check: Checker, term: Term) -> Unit | None:
    return _product(check, term, 1)


def divided(check: Checker, term: Term) -> Unit | None:
    return _product(check, term, -1)


def _product(check: Checker, term: Term, power: int) -> Unit | None:
    left, right = (check.numeric(each) for each in term.args)
    if left is None and right is None:
        return None
    return (left or ONE) * (right or ONE) ** power


def raised(check: Checker, term: Term) -> Unit | None:
    base, exponent = term.args
    unit, written = check.numeric(base), number_in(exponent)
    check.pure(exponent, "an exponent")
    if unit is None or unit == ONE:
        return unit
    if written is None:
        check.varying_power(term, unit)
        return None
    return unit**written


def kept(check: Checker, term: Term) -> Unit | None:
    return check.numeric(term.operand)


def rounded(check: Checker, term: Term) -> Unit | None:
    _, *optional = term.args
    for places in optional:
        check.pure(places, "a number of places")
    return kept(check, term)


def rooted(check: Checker, term: Term) -> Unit | None:
    unit = kept(check, term)
    return unit and unit ** Fraction(1, 2)


def pure(check: Checker, term: Term) -> Unit:
    for each in term.args:
        check.pure(each, f"the argument of {term.value}()")
    return ONE


def ordered(check: Checker, term: Term) -> Unit:
    alike(check, term)
    return FLAG


def matched(check: Checker, term: Term) -> Unit:
    check.common(term.args, [check.unit(each) for each in term.args], "compares")
    check.check_codes(term.args)
    return FLAG


def logical(check: Checker, term: Term) -> Unit:
    for each in term.args:
        check.test(each)
    return FLAG


def asked_of_any(check: Checker, term: Term) -> Unit:
    check.unit(term.operand)
    return FLAG


def chosen(check: Checker, term: Term) -> Unit | None:
    test, *branches = term.args
    check.test(test)
    return check.common(branches, [check.unit(each) for each in branches], "chooses between")
