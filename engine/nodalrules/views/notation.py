"""Terms to a `Formula`: the layout of mathematics, with the changed terms marked."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import assert_never

from nodalrules.document import MINUS, Formula, Mark, Piece
from nodalrules.document.formulas import Shape
from nodalrules.formula.gathering import GATHERING
from nodalrules.formula.operators import ATOM, OPERATORS, Notation
from nodalrules.formula.printing import number_text, precedence
from nodalrules.formula.syntax import Term
from nodalrules.rules.entry import HIDDEN
from nodalrules.views.spelling import Speller

_NOT, _TEST, _SUM, _PRODUCT = (OPERATORS[op].notation.precedence for op in ("not", "in", "+", "*"))
_FRACTION = _PRODUCT + 1
# A fraction bar groups by itself, and a minus sign stands before a whole product.
_ON_A_PAGE = {"/": _FRACTION, "neg": _PRODUCT}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}


def formula(term: Term, name: str = "", marked: Collection[Term] = (), mark: Mark = "") -> Formula:
    """`name = term`, with the signs and names of the `marked` terms given the `mark`."""
    body = _Setter(marked, mark).set(term)
    if name:
        # A test may hold an equals sign of its own.
        is_test = term.op != "if" and _binding(term) <= _TEST
        joint = Piece("word", "⇔") if is_test else Piece("sign", "=")
        body = _row(_name(name), joint, body)
    return Formula(body, Speller(marked, mark).runs(term), name)


def _row(*parts: Piece) -> Piece:
    return Piece("row", parts=parts)


def _name(name: str, mark: Mark = "") -> Piece:
    bare = name.rstrip(HIDDEN)
    return Piece("name", bare, () if bare == name else (Piece("label", "earlier"),), mark)


def _binding(term: Term) -> int:
    return _ON_A_PAGE.get(term.op, precedence(term))


def _starts_negative(term: Term) -> bool:
    return _starts_negative(term.left) if term.op == "*" else term.op == "neg"


@dataclass(frozen=True)
class _Setter:
    """Lays terms out, and puts brackets only where a reader needs them."""

    marked: Collection[Term]
    mark: Mark

    def mark_of(self, *owners: Term) -> Mark:
        return self.mark if any(owner in self.marked for owner in owners) else ""

    def set(self, term: Term, binding: int = 0) -> Piece:
        if term.op == "if":
            return self.cases(term, "{}" if binding else "{")
        bare = self.bare(term)
        if _binding(term) < binding:
            return Piece("fenced", "()", (bare,), self.mark_of(term))
        return bare

    def cases(self, term: Term, braces: str) -> Piece:
        parts, tests = [], []
        while term.op == "if":
            test, then, rest = term.args
            parts += [self.set(then), self.set(test, 1)]
            tests.append(term)
            term = rest
        return Piece("cases", braces, (*parts, self.set(term)), self.mark_of(*tests))

    def bare(self, term: Term) -> Piece:
        mark = self.mark_of(term)
        match term.op:
            case "name":
                return _name(str(term.value), mark)
            case "number":
                digits = number_text(Fraction(term.value or 0)).replace("-", MINUS)
                return Piece("number", digits, mark=mark)
            case "text":
                return Piece("label", f"“{term.value}”", mark=mark)
            case "flag":
                return Piece("label", str(term.value).lower(), mark=mark)
            case "/":
                return self.stacked("fraction", term, 0)
            case "**":
                return self.stacked("power", term, ATOM)
            case "call":
                return self.call(term)
            case "keyword":
                return _row(Piece("word", str(term.value), mark=mark), self.set(term.operand, 1))
            case "not" if term.operand.op == "in":
                return self.membership("∉", term.operand.args, term)
        return self.operation(term, OPERATORS[term.op].notation)

    def operation(self, term: Term, notation: Notation) -> Piece:
        args, mark = term.args, self.mark_of(term)
        match notation.form:
            case "call":
                return _row(Piece("label", notation.math, mark=mark), self.listed(args, term))
            case "prefix" if notation.math.isalpha():
                word = Piece("label", f"{notation.math}\xa0", mark=mark)
                return _row(word, self.set(term.operand, _PRODUCT))
            case "prefix":
                return _row(
                    Piece("prefix", notation.math, mark=mark), self.set(term.operand, _PRODUCT)
                )
            case "among":
                return self.membership(notation.math, args, term)
            case "choice":
                return self.cases(term, "{")
            case "sum":
                return _row(self.set(args[0], _SUM), *self.summands(args[1:]))
            case "chain":
                # Brackets around an `and` within an `or` spare the reader a rule of precedence.
                inner = _NOT if term.op == "or" else notation.precedence
                parts = [self.set(args[0], inner)]
                for arg in args[1:]:
                    word = Piece("word", notation.math, mark=self.mark_of(term, arg))
                    parts += [word, self.set(arg, inner)]
                return _row(*parts)
            case "left" | "pair":
                inner = notation.precedence + (term.op != "*")
                on_right = inner if term.right.op == term.op else notation.precedence + 1
                if term.right.op == "neg":
                    on_right = max(on_right, _FRACTION)
                sign = Piece("sign", notation.math, mark=mark)
                return _row(self.set(term.left, inner), sign, self.set(term.right, on_right))
            case unknown:
                assert_never(unknown)

    def stacked(self, shape: Shape, term: Term, binding: int) -> Piece:
        """It has no sign to mark, so the whole is marked unless a part shows the change."""
        mark = "" if self.mark_of(*term.args) else self.mark_of(term)
        return Piece(shape, "", (self.set(term.left, binding), self.set(term.right)), mark)

    def membership(self, sign: str, args: Sequence[Term], owner: Term) -> Piece:
        value, *choices = args
        joint = Piece("sign", sign, mark=self.mark_of(owner))
        return _row(self.set(value, _SUM), joint, self.listed(choices, owner, "{}"))

    def listed(self, terms: Sequence[Term], owner: Term, fences: str = "()") -> Piece:
        parts: list[Piece] = []
        for term in terms:
            if parts and term.op != "keyword":
                parts.append(Piece("comma", ",", mark=self.mark_of(owner)))
            parts.append(self.set(term, 1))
        return Piece("fenced", fences, tuple(parts), self.mark_of(owner))

    def summands(self, terms: Sequence[Term]) -> Iterator[Piece]:
        for term in terms:
            sign, size = (MINUS, term.operand) if term.op == "neg" else ("+", term)
            yield Piece("sign", sign, mark=self.mark_of(term))
            yield self.set(size, _FRACTION if _starts_negative(size) else _PRODUCT)

    def call(self, term: Term) -> Piece:
        name = str(term.value)
        if name == "sqrt" and term not in self.marked:
            return Piece("root", parts=(self.set(term.operand),))
        if name in _FENCES:
            return self.listed(term.args, term, _FENCES[name])
        label = (GATHERING[name].math if name in GATHERING else "") or name
        return _row(Piece("label", label, mark=self.mark_of(term)), self.listed(term.args, term))
