"""Parses the tokens of a right side. What is not plainly algebra is refused, with the reason."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from fractions import Fraction

from nodalrules.plugin import filing
from nodalrules_plugins.word import markup
from nodalrules_plugins.word.tokens import CLOSING, OPENING, Token, split_indices, tokenise

_FRACTIONS = {"¼": Fraction(1, 4), "½": Fraction(1, 2), "¾": Fraction(3, 4)}
_FUNCTIONS = {"maximum": "max", "minimum": "min", "ln": "log"}
_CAPITAL_FUNCTIONS = frozenset({"MAX", "MIN", "ABS", "SUM", "SQRT", "EXP", "ROUND", "LN", "LOG"})
# As in a spreadsheet: IF(test, then, otherwise).
_CHOICE = "IF"
_KEYWORDS = frozenset({"if", "else", "and", "or", "not", "in"})
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_UNITS = frozenset({"MW", "MWh"})
_END = Token("other", "")
_MOST_DEPTH = 30
_MOST_TOKENS = 5000
_MOST_DIGITS = 30


class Unreadable(Exception):
    """The text is not a formula that can be read. Its argument says why."""


def is_function(token: Token) -> bool:
    return token.text.upper() in _CAPITAL_FUNCTIONS or token.text == _CHOICE


def is_name(token: Token, known: Collection[str] = ()) -> bool:
    """Whether a word is a variable and not prose. `known` has the names that have a row."""
    if token.kind != "word" or is_function(token):
        return False
    is_coined = re.search("[A-Z].*[A-Z]|_|^[A-Z]\\d*$|^[\u0391-\u03c9]", token.text)
    return token.text in known or (bool(is_coined) and token.text not in _UNITS)


class Parser:
    """Reads the right side of the formula for `left`."""

    def __init__(
        self,
        tokens: list[Token],
        left: filing.Name,
        known: Collection[str],
        notation: filing.Notation,
    ) -> None:
        self._tokens, self._at, self._depth = tokens, 0, 0
        self._left, self._known, self._notation = left, known, notation
        self._summed: list[str] = []

    def parse(self) -> filing.Expression:
        if len(self._tokens) > _MOST_TOKENS:
            raise Unreadable("it is too long")
        expression = self._choice()
        if self._next is not _END:
            raise self._unexpected()
        return expression

    @property
    def _next(self) -> Token:
        return self._tokens[self._at] if self._at < len(self._tokens) else _END

    def _peek(self, ahead: int) -> Token:
        at = self._at + ahead
        return self._tokens[at] if at < len(self._tokens) else _END

    def _take(self) -> Token:
        self._at += 1
        return self._peek(-1)

    def _skip(self, *texts: str) -> bool:
        token = self._next
        is_there = token.text in texts and token.kind in ("operator", "word")
        self._at += is_there
        return is_there

    def _unexpected(self) -> Unreadable:
        token = self._next
        words = [each for each in self._tokens[self._at :] if each.kind == "word"]
        prose = [each for each in words if not (is_name(each, self._known) or is_function(each))]
        if token is _END:
            return Unreadable("it ends where a term should follow")
        if token.text == markup.OPAQUE:
            return Unreadable("it holds a picture or equation object that cannot be read")
        if prose:
            return Unreadable(f'it is partly prose ("{" ".join(each.text for each in prose[:4])}")')
        shown = markup.SUM if token.kind == "sum" else markup.readable(token.text)
        if token.kind in ("word", "number", "sum") or token.is_operator(*OPENING):
            return Unreadable(f'no operator stands before "{shown}"')
        return Unreadable(f'"{shown}" is out of place')

    def _nested(self, read: Callable[[], filing.Expression]) -> filing.Expression:
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            raise Unreadable("it is nested too deeply")
        expression = read()
        self._depth -= 1
        return expression

    def _choice(self) -> filing.Expression:
        value = self._joined("or", lambda: self._joined("and", self._test))
        if not self._skip("if"):
            return value
        test = self._joined("or", lambda: self._joined("and", self._test))
        if not self._skip("else"):
            raise Unreadable("a condition in prose follows it")
        return filing.Phrase("{} if {} else {}", parts=(value, test, self._nested(self._choice)))

    def _joined(self, word: str, read: Callable[[], filing.Expression]) -> filing.Expression:
        parts = [read()]
        while self._skip(word):
            parts.append(read())
        if len(parts) == 1:
            return parts[0]
        return filing.Phrase(f" {word} ".join(["{}"] * len(parts)), parts=tuple(parts))

    def _test(self) -> filing.Expression:
        if self._skip("not"):
            return filing.Phrase("not {}", parts=(self._nested(self._test),))
        parts, template = [self._total()], "{}"
        while self._next.is_operator(*_COMPARISONS):
            template += f" {self._take().text} {{}}"
            parts.append(self._total())
        is_negated = self._next.text == "not" and self._peek(1).text == "in"
        if self._peek(is_negated).text == "in" and self._peek(is_negated + 1).is_operator("("):
            self._at += 1 + is_negated
            members = self._arguments()
            word = "not in" if is_negated else "in"
            template += f" {word} ({'{}, ' * len(members)})"
            parts += members
        return parts[0] if len(parts) == 1 else filing.Phrase(template, parts=tuple(parts))

    def _total(self) -> filing.Expression:
        terms = [self._product()]
        while self._next.is_operator("+", "-"):
            is_minus = self._take().text == "-"
            if self._next.is_operator("+"):
                raise Unreadable("two operators stand in a row")
            term = self._product()
            terms.append(filing.Negative(parts=(term,)) if is_minus else term)
        return terms[0] if len(terms) == 1 else filing.Total(parts=tuple(terms))

    def _product(self) -> filing.Expression:
        factors = [self._factor()]
        while (factor := self._further_factor(factors[-1])) is not None:
            factors.append(factor)
        return _multiplied(factors)

    def _further_factor(self, last: filing.Expression) -> filing.Expression | None:
        if self._skip("/"):
            return filing.Reciprocal(parts=(self._factor(),))
        is_cross = self._next.text == "x" and self._peek(1) is not _END and "x" not in self._known
        if self._skip("*") or (is_cross and self._skip("x")):
            return self._factor()
        # Only a constant multiplies with no sign; elsewhere an operator has been left out.
        is_constant = not last.names and not isinstance(last, filing.Phrase | filing.Reciprocal)
        starts_term = self._next.is_operator(*OPENING) or self._next.kind == "sum"
        if is_constant and (starts_term or is_name(self._next, self._known)):
            return self._factor()
        return None

    def _factor(self) -> filing.Expression:
        if self._skip("-"):
            return filing.Negative(parts=(self._nested(self._factor),))
        if self._next.kind == "sum":
            return self._nested(self._summation)
        base = self._nested(self._operand)
        if self._skip("**"):
            return filing.Phrase("{} ** {}", parts=(base, self._nested(self._factor)))
        if self._next.kind == "power":
            tokens = tokenise(self._take().text)
            exponent = Parser(tokens, self._left, self._known, self._notation).parse()
            return filing.Phrase("{} ** {}", parts=(base, exponent))
        return base

    def _operand(self) -> filing.Expression:
        token = self._next
        if token.kind == "number":
            return self._number()
        if token.kind == "text" or token.text in ("True", "False"):
            return filing.Phrase(self._take().text.replace("{", "{{").replace("}", "}}"))
        if self._skip(*OPENING):
            return self._closed(self._choice(), *CLOSING)
        if self._skip("|"):
            return filing.Call("abs", parts=(self._closed(self._total(), "|"),))
        is_called = token.kind == "word" and self._peek(1).is_operator(*OPENING)
        if is_called and token.text not in _KEYWORDS and not is_name(token, self._known):
            return self._call()
        if is_called and token.text.islower() and "_" in token.text:
            return self._call()
        if is_name(token, self._known):
            self._take()
            # A sign of per cent only repeats the unit of the name's row.
            self._skip("%")
            return filing.Name(token.text, token.indices)
        raise self._unexpected()

    def _closed(self, inside: filing.Expression, *closings: str) -> filing.Expression:
        if not self._skip(*closings):
            raise self._unexpected()
        return inside

    def _number(self) -> filing.Expression:
        written = self._take().text
        text = written.removeprefix("$")
        if len(text) > _MOST_DIGITS:
            raise Unreadable("a number in it is too long")
        value = _FRACTIONS.get(text) or Fraction(text)
        is_percentage = self._skip("%")
        if is_percentage:
            value /= 100
        if self._next.is_operator("/") and self._peek(1).text in _UNITS:
            self._at += 1
        self._skip(*_UNITS)
        return filing.Number(value, is_percentage or "." in text, is_money=text != written)

    def _call(self) -> filing.Expression:
        word = self._take()
        if word.text == _CHOICE:
            return self._spreadsheet_choice()
        function = _FUNCTIONS.get(word.text.lower(), word.text.lower())
        if not (word.text.islower() or function in ("max", "min") or is_function(word)):
            raise Unreadable(f'it is partly prose ("{word.text}")')
        arguments = self._arguments()
        if word.indices and function in ("sum", "max", "min") and len(arguments) == 1:
            return filing.Over(function, word.indices, parts=arguments)
        if word.indices:
            raise Unreadable(f"{word.text} has a subscript")
        if function in ("max", "min") and len(arguments) < 2:
            raise Unreadable(f"{word.text} has one argument, so a comma may be missing")
        return filing.Call(function, parts=arguments)

    def _spreadsheet_choice(self) -> filing.Expression:
        self._take()
        test = self._test()
        if self._skip("="):
            test = filing.Phrase("{} == {}", parts=(test, self._total()))
        self._closed(test, ",")
        then = self._closed(self._choice(), ",")
        otherwise = self._closed(self._choice(), *CLOSING)
        return filing.Phrase("{} if {} else {}", parts=(then, test, otherwise))

    def _arguments(self) -> tuple[filing.Expression, ...]:
        self._take()
        found: list[filing.Expression] = []
        while not self._skip(*CLOSING):
            if found and not self._skip(","):
                raise self._unexpected()
            if self._next.text.islower() and self._peek(1).is_operator("="):
                keyword = self._take().text
                self._take()
                found.append(filing.Phrase(f"{keyword}={{}}", parts=(self._choice(),)))
            else:
                found.append(self._choice())
        return tuple(found)

    def _summation(self) -> filing.Expression:
        """A sign covers the factors after it, up to the last that has its index."""
        starts_right_side = self._at == 0
        limits = self._take().text
        is_bracketed = self._next.is_operator(*OPENING)
        is_list = re.fullmatch(r"[(\w]+(\)? *[,.] *\(?\w+)*\)?", limits)
        indices = split_indices(limits) if is_list else split_indices(limits)[:1]
        self._summed += indices
        factors = [self._factor()]
        if not limits:
            indices = self._guess(factors[0])
        # In "SHARE q = ∑q (A q) * RATIO q", the last factor has the left side's own index.
        is_closed = starts_right_side and is_bracketed and set(indices) <= set(self._left.indices)
        kept, end = len(factors), self._at
        while (factor := self._further_factor(factors[-1])) is not None:
            factors.append(factor)
            if factor.free_indices & set(indices) and not is_closed:
                kept, end = len(factors), self._at
            if any(isinstance(each, filing.Over) for each in factor.walk()):
                break
        self._at = end
        if limits:
            del self._summed[len(self._summed) - len(indices) :]
        body = _multiplied(factors[:kept])
        return filing.Over("sum", indices, "" if is_list else limits, not limits, parts=(body,))

    def _guess(self, body: filing.Expression) -> tuple[str, ...]:
        """The indices that would otherwise be left over, less those that the others determine."""
        free = frozenset(index for index in body.free_indices if not index.isupper())
        spare = free - {*self._left.indices, *self._summed}
        # In a share of a total, the sum runs over the left side's own index.
        spare = spare or (free - {*self._summed} if len(free) == 1 else frozenset())
        if not spare:
            raise Unreadable("the index of a summation sign can be neither read nor guessed")
        return tuple(sorted(spare - self._notation.implied(spare) or spare))


def _multiplied(factors: list[filing.Expression]) -> filing.Expression:
    return factors[0] if len(factors) == 1 else filing.Product(parts=tuple(factors))
