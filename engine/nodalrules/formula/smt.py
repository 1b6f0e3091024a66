"""Builds SMT-LIB text for values that may be missing. It holds no text from a spec."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

TRUE, FALSE = "true", "false"
_MOST_TERMS = 30_000


class TooLarge(Exception):
    """The problem is more than the solver should be given."""


class Value(NamedTuple):
    """A number that may be missing, as the names of SMT terms.

    `number` counts only where `known`. `fault` is true where an operation left it missing.
    """

    number: str
    known: str = TRUE
    fault: str = FALSE


class Test(NamedTuple):
    """A test as the names of SMT terms. Neither `yes` nor `no` is true where it is missing."""

    yes: str
    no: str
    fault: str = FALSE


def numeral(value: float | Fraction) -> str:
    """
    >>> numeral(-0.1), numeral(3)
    ('(- (/ 1.0 10.0))', '3.0')
    """
    exact = value if isinstance(value, Fraction) else Fraction(str(value))
    size = f"{abs(exact.numerator)}.0"
    size = size if exact.denominator == 1 else f"(/ {size} {exact.denominator}.0)"
    return f"(- {size})" if exact < 0 else size


class Script:
    """One SMT problem's text. Equal terms get one name, so it is no larger than the formulas."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.variables: dict[Hashable, str] = {}
        self._terms: dict[str, str] = {}

    def variable(self, identity: Hashable, sort: str = "Real") -> str:
        if len(self.variables) > _MOST_TERMS:
            raise TooLarge
        if identity not in self.variables:
            self.variables[identity] = name = f"x{len(self.variables)}"
            self.lines.append(f"(declare-const {name} {sort})")
        return self.variables[identity]

    def term(self, sort: str, operator: str, *args: str) -> str:
        text = f"({operator} {' '.join(args)})"
        if len(self._terms) > _MOST_TERMS:
            raise TooLarge
        if text not in self._terms:
            self._terms[text] = name = f"t{len(self._terms)}"
            self.lines.append(f"(define-fun {name} () {sort} {text})")
        return self._terms[text]

    def real(self, operator: str, *args: str) -> str:
        return self.term("Real", operator, *args)

    def compare(self, operator: str, *args: str) -> str:
        return self.term("Bool", operator, *args)

    def assume(self, fact: str, where: str = TRUE) -> None:
        if (whole := self.any(self.no(where), fact)) != TRUE:
            self.lines.append(f"(assert {whole})")

    def all(self, *tests: str) -> str:
        return self._joined("and", tests, TRUE, FALSE)

    def any(self, *tests: str) -> str:
        return self._joined("or", tests, FALSE, TRUE)

    def no(self, test: str) -> str:
        return {TRUE: FALSE, FALSE: TRUE}.get(test) or self.compare("not", test)

    def _joined(self, operator: str, tests: Sequence[str], neutral: str, deciding: str) -> str:
        left = [test for test in dict.fromkeys(tests) if test != neutral]
        if deciding in left:
            return deciding
        if len(left) > 1:
            return self.compare(operator, *left)
        return left[0] if left else neutral

    def between(self, number: str, low: float, high: float, operator: str = "<=") -> str:
        """An infinite end is no limit."""
        return self.all(
            self.compare(operator, numeral(low), number) if low > -1e308 else TRUE,
            self.compare(operator, number, numeral(high)) if high < 1e308 else TRUE,
        )

    def made(self, number: str, operands: Sequence[Value], defined: str = TRUE) -> Value:
        """The result of an operation that has a value where its operands do and `defined` holds."""
        known = self.all(*(each.known for each in operands))
        failed = self.all(known, self.no(defined))
        fault = self.any(failed, *(each.fault for each in operands))
        return Value(number, self.all(known, defined), fault)

    def choice(self, test: Test, then: Value, otherwise: Value) -> Value:
        known = self.any(self.all(test.yes, then.known), self.all(test.no, otherwise.known))
        if then.known == otherwise.known == TRUE and test.no == self.no(test.yes):
            known = TRUE
        return Value(
            self.real("ite", test.yes, then.number, otherwise.number),
            known,
            self.any(
                test.fault, self.all(test.yes, then.fault), self.all(test.no, otherwise.fault)
            ),
        )

    def text(self) -> str:
        return "\n".join(self.lines)
