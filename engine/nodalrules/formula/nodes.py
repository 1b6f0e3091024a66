"""The kinds of node in a formula's sympy expression, each with named fields.

Sums and products are sympy's own, so like terms cancel. Everything else is an inert function:
sympy's would simplify `a / a` to 1 or drop a branch, and so hide a missing value.
"""

from __future__ import annotations

from typing import Any, Generic, TypeAlias, TypeVar, cast

import sympy

# Any node. sympy has no types of its own; `isinstance` narrows one to a class below.
Expr: TypeAlias = Any
Held = TypeVar("Held")


class Word(sympy.Symbol):  # type: ignore[misc]
    """Literal text, as opposed to a Symbol, which refers to an entry."""


class _Part(Generic[Held]):
    """A field that is one of a node's arguments, or several."""

    def __init__(self, position: int | slice) -> None:
        self.position = position

    def __get__(self, node: Any, _owner: type | None = None) -> Held:
        return cast(Held, self if node is None else node.args[self.position])


class _Text:
    """A field that is the text of a Word among a node's arguments."""

    def __init__(self, position: int) -> None:
        self.position = position

    def __get__(self, node: Any, _owner: type | None = None) -> str:
        return cast(str, self if node is None else node.args[self.position].name)


class Inert(sympy.Function):  # type: ignore[misc]
    """A node that sympy leaves as it is."""


class If(Inert):
    """A choice, which is missing where its test is."""

    test, then, otherwise = _Part[Expr](0), _Part[Expr](1), _Part[Expr](2)


class Comparison(Inert):
    """A test of two values."""

    left, right = _Part[Expr](0), _Part[Expr](1)


class Below(Comparison):
    """`left < right`."""


class AtMost(Comparison):
    """`left <= right`."""


class Equal(Comparison):
    """`left == right`."""


class Among(Inert):
    """Whether a value is one of the choices."""

    value, choices = _Part[Expr](0), _Part[tuple[Expr, ...]](slice(1, None))


class AllOf(Inert):
    """True where all its tests are, and false where any is."""


class AnyOf(Inert):
    """True where any of its tests is, and false where all are."""


class Not(Inert):
    """The opposite of a test."""

    test = _Part[Expr](0)


class Has(Inert):
    """Whether a value is not missing."""

    value = _Part[Expr](0)


class Least(Inert):
    """The lowest of its arguments."""


class Greatest(Inert):
    """The highest of its arguments."""


class Ratio(Inert):
    """A division, which is missing where `below` is 0."""

    above, below = _Part[Expr](0), _Part[Expr](1)


class Power(Inert):
    """`raised ** exponent`."""

    raised, exponent = _Part[Expr](0), _Part[Expr](1)


class Fallback(Inert):
    """The first value unless it is missing, and then the second."""


class Named(Inert):
    """A call of a function by its name."""

    called, operands = _Text(0), _Part[tuple[Expr, ...]](slice(1, None))


class Apply(Named):
    """A call of one of the language's own functions."""


class Call(Named):
    """A call of a plugin's function."""


class Fact(Inert):
    """Something known of the row itself, such as its date or a calendar's label."""

    called = _Text(0)

    @property
    def grain(self) -> str:
        """Whose rows a duration is that of, where a plan for made-up rows has said."""
        _, *named = self.args
        return "".join(word.name for word in named)


class Gather(Inert):
    """A function of `value` on the rows of the grain `source` that pass the test `where`.

    `option` is the function's one other named argument, or NO_OPTION.
    """

    called, source = _Text(0), _Text(1)
    value, where, option = _Part[Expr](2), _Part[Expr](3), _Part[Expr](4)

    @property
    def operands(self) -> tuple[Expr, Expr]:
        return self.value, self.where

    def of(self, value: Expr) -> Gather:
        """The same function over the same rows, of another value."""
        return Gather(Word(self.called), Word(self.source), value, self.where, self.option)


class Argument(Inert):
    """One argument of a solver. Its `grain` is empty where it has no rows."""

    name, grain, value_type, value = _Text(0), _Text(1), _Text(2), _Part[Expr](3)

    def absent(self) -> Argument:
        return Argument(Word(self.name), Word(""), Word(self.value_type), MISSING)


class Solve(Inert):
    """One call of a solver, which all its outputs share."""

    plugin, arguments = _Text(0), _Part[tuple[Argument, ...]](slice(1, None))


class Solved(Inert):
    """One output of a solver."""

    call, output = _Part[Solve](0), _Text(1)


class InFile(Inert):
    """A column of the files, whose rows there are of `grain`."""

    column, grain = _Text(0), _Text(1)


class Given(InFile):
    """A column's values."""


class Supplied(InFile):
    """Whether a row's file has a column."""


class Once(Inert):
    """A value that is the same on every row, and so is worked out once."""

    value = _Part[Expr](0)


class Missing(Inert):
    """No value."""


MISSING = Missing(0)
NO_OPTION = Word("")
YES, NO = sympy.Integer(1), sympy.Integer(0)
DURATION = Fact(Word("duration"))
# What a kernel is given, rather than works out.
LEAVES = (Given, Supplied, Fact, Gather, Solved, Once)
