"""All that a gathering function must say of itself."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from nodalrules.formula.gathering.context import Members, RowMap, ValuesAt, Witnesses
from nodalrules.formula.nodes import NO_OPTION, YES, Expr, Gather, Word
from nodalrules.formula.runtime import NAN, Floats
from nodalrules.formula.syntax import Term, number_in
from nodalrules.formula.unit_rules import Checker
from nodalrules.formula.units import Unit
from nodalrules.spec.market import Grain

MOST_DAYS = 36_500
NO_ROWS = np.empty(0, dtype=np.intp)


class LookBack(NamedTuple):
    """Which source rows a function reads besides those inside its own row.

    `neighbours` asks for the run that lasts into those times, and the one that ends the last.
    `to_start_of` names a grain. With `to_beginning`, any earlier row may count.
    """

    microseconds: int = 0
    rows: int = 0
    neighbours: bool = False
    to_start_of: str | None = None
    to_beginning: bool = False


class GatheringFunction(ABC):
    """One function of other rows: its checks, its numpy, its SMT form and its explanation."""

    name: ClassVar[str]
    # The symbol that stands for it on a page, if it has one.
    math: ClassVar[str] = ""
    # What it takes, to end the sentence "f() takes ...".
    takes: ClassVar[str]
    arity: ClassVar[tuple[int, int]] = (1, 1)
    takes_where: ClassVar[bool] = False
    option: ClassVar[str | None] = None
    default_option: ClassVar[Expr] = NO_OPTION
    # Its target's rows are those that the source's lie inside, or overlap, or are the target's own.
    makes_rows: ClassVar[Literal["inside", "overlap"] | None]
    # It gives one of the values as it is, even text.
    picks: ClassVar[bool] = False
    # It asks only whether a row has a value, so a missing one spoils nothing.
    counts: ClassVar[bool] = False
    # It is the plain total of its terms.
    totals: ClassVar[bool] = False
    # It reads nothing of the row's own time.
    reads_only_earlier: ClassVar[bool] = False

    @property
    def keywords(self) -> tuple[str, ...]:
        named = ("where" if self.takes_where else None, self.option)
        return tuple(filter(None, named))

    def built(self, source: str, positional: Sequence[Expr], named: Mapping[str, Expr]) -> Gather:
        value = positional[0] if positional else YES
        option = named.get(self.option or "", self.default_option)
        return Gather(Word(self.name), Word(source), value, named.get("where", YES), option)

    def unit(self, check: Checker, call: Term) -> Unit | None:
        return check.unit(call.operand) if self.picks else check.numeric(call.operand)

    @abstractmethod
    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        """Whether it can take values of one grain to another, with the option as written."""

    def is_linear(self, gather: Gather) -> bool:
        """Whether sums and constant factors can be taken out of it."""
        return self.totals

    def operands(self, gather: Gather) -> tuple[Expr, ...]:
        """What must be evaluated on each source row, for `compute`."""
        return (gather.value,) if gather.where == YES else gather.operands

    @abstractmethod
    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        """Its value on each target row. Both grains have rows."""

    def over_none(self, gather: Gather) -> float:
        """Its value where the user has said that there are no such rows."""
        return float(NAN)

    @abstractmethod
    def look_back(self, gather: Gather) -> LookBack: ...

    @abstractmethod
    def on_one_row(self, gather: Gather) -> Expr:
        """Its value where one row stands for all: the only one inside, or the same at all times."""

    @abstractmethod
    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        """A value that it can have, given those of `on_one_row` for two rows."""

    @abstractmethod
    def assume(self, gather: Gather, proof: Witnesses) -> None:
        """Tells a proof what is true of its result."""

    @abstractmethod
    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        """The source rows behind one target row, before `where`."""

    def rank(self, values: Floats, seconds: Floats | None) -> Floats:
        """Sorts an explanation's terms, those that count most first."""
        return -np.abs(values if seconds is None else values * seconds)

    @property
    def shows_one_row(self) -> bool:
        """Whether a single row answers for its value."""
        return self.picks


def is_span(option: Term | None, most: int) -> bool:
    """Whether an option is left out, or is a plain number above 0."""
    return option is None or 0 < (number_in(option) or 0) <= most


def assume_signed_by_a_term(proof: Witnesses) -> None:
    """A negative total has a negative term, and a positive one a positive term."""
    script, total = proof.script, proof.result
    for sign in ("<", ">"):
        term = proof.some_term()
        witness = script.all(term.known, script.compare(sign, term.number, "0.0"))
        script.assume(witness, script.all(total.known, script.compare(sign, total.number, "0.0")))


def some_row_is(proof: Witnesses, order: str) -> str:
    """That some row which passes has a value so related to the result."""
    script, (value, passes) = proof.script, proof.some_row()
    related = script.compare(order, value.number, proof.result.number)
    return script.all(passes.yes, value.known, related)
