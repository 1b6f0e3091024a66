"""Terms back to formula text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import assert_never

from nodalrules.formula.operators import ATOM, OPERATORS, Notation
from nodalrules.formula.syntax import Term

_SUM = OPERATORS["+"].notation.precedence


def number_text(value: float | Fraction) -> str:
    """
    >>> number_text(9000.0), number_text(0.1 + 0.2)
    ('9000', '0.3')
    """
    return f"{float(value) + 0.0:.14g}"


def precedence(term: Term) -> int:
    return OPERATORS[term.op].notation.precedence if term.op in OPERATORS else ATOM


def formula_text(term: Term, instead: Callable[[Term], str | None] = lambda _: None) -> str:
    """The formula with no needless brackets. `instead` may give any term's text."""
    return _Printer(instead).part(term, 0)


class _Printer:
    """Writes each operator in the form that its notation names."""

    def __init__(self, instead: Callable[[Term], str | None]) -> None:
        self.instead = instead

    def part(self, term: Term, around: int) -> str:
        """A term inside an operator of that precedence."""
        if (given := self.instead(term)) is not None:
            return f"({given})" if given.startswith("-") and around > _SUM else given
        return f"({self._text(term)})" if precedence(term) < around else self._text(term)

    def _listed(self, terms: Sequence[Term]) -> str:
        return ", ".join(self.part(each, 0) for each in terms)

    def _text(self, term: Term) -> str:
        match term.op:
            case "number":
                return number_text(Fraction(term.value or 0))
            case "text":
                return repr(term.value) if '"' in str(term.value) else f'"{term.value}"'
            case "name" | "flag":
                return str(term.value)
            case "keyword":
                return f"{term.value}={self.part(term.operand, 0)}"
            case "call":
                return f"{term.value}({self._listed(term.args)})"
            case "not" if term.operand.op == "in":
                return self._among(term.operand.args, "not in")
        return self._operation(OPERATORS[term.op].notation, term.args)

    def _operation(self, notation: Notation, args: Sequence[Term]) -> str:
        word, own = notation.text, notation.precedence
        match notation.form:
            case "call":
                return f"{word}({self._listed(args)})"
            case "prefix":
                return word + self.part(args[0], own)
            case "sum":
                return self.part(args[0], own) + "".join(map(self._summand, args[1:]))
            case "chain":
                return f" {word} ".join(self.part(each, own) for each in args)
            case "left":
                return f"{self.part(args[0], own)} {word} {self.part(args[1], own + 1)}"
            case "pair":
                return f"{self.part(args[0], own + 1)} {word} {self.part(args[1], own + 1)}"
            case "choice":
                test, then = (self.part(each, own + 1) for each in args[:2])
                return f"{then} if {test} else {self.part(args[2], own)}"
            case "among":
                return self._among(args, word)
            case unknown:
                assert_never(unknown)

    def _summand(self, term: Term) -> str:
        if term.op == "neg":
            return f" - {self.part(term.operand, _SUM + 1)}"
        return f" + {self.part(term, _SUM + 1)}"

    def _among(self, args: Sequence[Term], word: str) -> str:
        return f"{self.part(args[0], _SUM)} {word} ({self._listed(args[1:])})"
