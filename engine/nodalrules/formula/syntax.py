"""A formula as it is written: a tree of terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from nodalrules.problems import Place, error
from nodalrules.spec.nodes import Text

MAX_DEPTH = 100
MAX_TERMS = 20_000
PREVIOUS = "previous"


@dataclass(frozen=True, eq=False)
class Term:
    """One node of a formula.

    `op` is number, text, flag or name (see `value`); `+` (any number of terms, where `neg` marks
    a subtracted one), `*`, `/`, `**`, a comparison, and, or, not, if (test, then, else), in (a
    value, then the choices), call (`value` names it) or keyword (a call's named argument).
    """

    op: str
    args: tuple[Term, ...] = ()
    value: Fraction | str | bool | None = None
    source: Text = field(default=Text(""), repr=False)
    offset: int = 0

    @property
    def place(self) -> Place:
        return self.source.place_at(self.offset)

    @property
    def operand(self) -> Term:
        """What a minus sign, `not` or a keyword applies to, or a call's first argument."""
        return self.args[0]

    @property
    def left(self) -> Term:
        left, _ = self.args
        return left

    @property
    def right(self) -> Term:
        _, right = self.args
        return right

    @property
    def test(self) -> Term:
        test, _, _ = self.args
        return test

    @property
    def branches(self) -> tuple[Term, Term]:
        """What an `if` gives where its test holds, and where it does not."""
        _, then, otherwise = self.args
        return then, otherwise

    @property
    def positional(self) -> tuple[Term, ...]:
        return tuple(arg for arg in self.args if arg.op != "keyword")

    @property
    def keywords(self) -> dict[str, Term]:
        return {str(arg.value): arg.operand for arg in self.args if arg.op == "keyword"}

    def walk(self) -> Iterator[Term]:
        pending = [self]
        while pending:
            yield (term := pending.pop())
            pending += reversed(term.args)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(str(term.value) for term in self.walk() if term.op == "name"))

    @cached_property
    def calls(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(str(term.value) for term in self.walk() if term.op == "call"))

    @cached_property
    def extent(self) -> tuple[int, int]:
        """Its depth and its number of terms."""
        inner = [arg.extent for arg in self.args]
        return 1 + max((each[0] for each in inner), default=0), 1 + sum(each[1] for each in inner)

    def rewritten(self, rule: Callable[[Term], Term | None]) -> Term:
        """A copy in which each term that `rule` answers for is replaced."""
        if (replacement := rule(self)) is not None:
            return replacement
        return replace(self, args=tuple(arg.rewritten(rule) for arg in self.args))


def key_of(name: str, methodology: str) -> str:
    """The key of a name in a methodology's formula. One borrowed from another is a key already."""
    return name if "." in name else f"{methodology}.{name}"


def with_previous(term: Term, previous: Term) -> Term:
    whole = term.rewritten(
        lambda each: previous if (each.op, each.value) == ("name", PREVIOUS) else None
    )
    if whole.extent[0] > MAX_DEPTH or whole.extent[1] > MAX_TERMS:
        message = "With `previous` written out, the formula is too large."
        raise error("too-large", message, term.place, "Give its parts names of their own.")
    return whole


def number_in(term: Term) -> Fraction | None:
    """The value of a term that is arithmetic on numbers alone."""
    if term.op == "number":
        return Fraction(term.value or 0)
    if term.op not in ("neg", "+", "*", "/"):
        return None
    values = [value for arg in term.args if (value := number_in(arg)) is not None]
    if len(values) < len(term.args):
        return None
    if term.op in ("neg", "+"):
        return -values[0] if term.op == "neg" else sum(values, Fraction(0))
    if term.op == "*":
        return values[0] * values[1]
    return values[0] / values[1] if values[1] else None
