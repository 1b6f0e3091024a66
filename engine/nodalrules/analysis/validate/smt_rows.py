"""What a proof may assume of sums and averages, whatever the number of rows.

A gathered value is unknown, but some row answers for it: a negative sum has a negative term, and a
mean lies between two of its terms. Each such row is a fresh copy of the values that vary by row.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Protocol

from nodalrules.formula.gathering import function_of
from nodalrules.formula.gathering.function import assume_signed_by_a_term
from nodalrules.formula.nodes import Expr, Gather
from nodalrules.formula.smt import Script, Test, Value
from nodalrules.spec.market import Grain

# How many earlier totals over the same rows a new one is compared with.
_MOST_PAIRS = 4


@dataclass(frozen=True)
class Row:
    """A row that a gathering function reads. It shares what is coarser than `inside`, if given."""

    number: int
    inside: Grain | None


@dataclass(frozen=True)
class Where:
    """The row that a formula is evaluated on. `side` 1 is after the rise that a slope speaks of."""

    grain: Grain | None
    rows: tuple[Row, ...] = ()
    side: int = 0

    def at(self, grain: Grain | None) -> Where:
        """The row of a coarser grain that holds this one. A parameter stays on the reader's row."""
        rows = self.rows
        while grain and rows and rows[-1].inside and rows[-1].inside.within(grain):
            rows = rows[:-1]
        return replace(self, grain=grain or self.grain, rows=rows)

    @property
    def moment(self) -> tuple[str | None, tuple[Row, ...]]:
        """Equal for rows that must have the same time."""
        time, rows = self.grain.time if self.grain else None, self.rows
        while rows and rows[-1].inside and rows[-1].inside.time == time:
            rows = rows[:-1]
        return time, rows


class Translator(Protocol):
    """Writes formulas on any row as SMT terms. Unless `exact`, it assumes less."""

    script: Script
    exact: bool
    start: Where

    def value(self, expr: Expr, where: Where) -> Value: ...

    def test(self, expr: Expr, where: Where) -> Test: ...


class Gathered:
    """The gathered values of one problem, and the rows that answer for them."""

    def __init__(self, translator: Translator, grains: Mapping[str, Grain]) -> None:
        self.translator, self.script, self.grains = translator, translator.script, grains
        self.alike: dict[object, list[_Witnesses]] = {}
        self._numbers = count(1)

    def value(self, gather: Gather, where: Where) -> Value:
        script = self.script
        total = script.variable((gather, where))
        # It may be missing for want of rows, which is no fault.
        known = script.variable((gather, where, "known"), "Bool")
        failing = self.term(gather, self.row(gather, where))
        result = Value(total, known, script.all(script.no(known), failing.fault))
        function_of(gather).assume(gather, _Witnesses(self, gather, where, result))
        self._count_own_row(gather, where, result)
        return result

    def _count_own_row(self, gather: Gather, where: Where, total: Value) -> None:
        """Where the claim is about one of a total's rows, the rest is a total of the others."""
        own = replace(self.translator.start, side=where.side)
        if where.rows or own.grain != self.grains[gather.source] or not function_of(gather).totals:
            return
        script = self.script
        rest = Value(script.real("-", total.number, self.term(gather, own).number), total.known)
        assume_signed_by_a_term(_Witnesses(self, gather, where, rest))

    def row(self, gather: Gather, where: Where) -> Where:
        # Rows that are not inside this one are of other times, and share nothing with it.
        is_inside = function_of(gather).makes_rows == "inside"
        row = Row(next(self._numbers), where.grain if is_inside else None)
        return Where(self.grains[gather.source], (*where.rows, row), where.side)

    def term(self, gather: Gather, row: Where) -> Value:
        """What one row adds to a total."""
        value = self.translator.value(gather.value, row)
        if function_of(gather).counts:
            value = Value(self.script.real("ite", value.known, "1.0", "0.0"))
        return self.script.choice(self.translator.test(gather.where, row), value, Value("0.0"))


class _Witnesses:
    """One gathered value, as its function sees it when it says what may be assumed."""

    def __init__(self, gathered: Gathered, gather: Gather, where: Where, result: Value) -> None:
        self.gathered, self.gather, self.where, self.result = gathered, gather, where, result
        self.translator, self.script = gathered.translator, gathered.script

    def _row(self) -> Where:
        return self.gathered.row(self.gather, self.where)

    def some_row(self) -> tuple[Value, Test]:
        row, gather = self._row(), self.gather
        return self.translator.value(gather.value, row), self.translator.test(gather.where, row)

    def some_term(self) -> Value:
        return self.gathered.term(self.gather, self._row())

    def own_value(self, expr: Expr) -> Value:
        return self.translator.value(expr, self.where)

    def own_test(self, test: Expr) -> Test:
        return self.translator.test(test, self.where)

    def compare_with_others(self, kind: object) -> None:
        if not self.translator.exact:
            return
        same_rows = (kind, self.gather.source, self.where.grain, self.where.rows)
        others = self.gathered.alike.setdefault(same_rows, [])
        twins_last = sorted(others, key=lambda each: each.gather == self.gather)
        for other in twins_last[-_MOST_PAIRS:]:
            for sign in ("<", ">"):
                row = self._row()
                mine = self.gathered.term(self.gather, row)
                theirs = self.gathered.term(other.gather, replace(row, side=other.where.side))
                self.script.assume(
                    self._ordered(sign, mine, theirs),
                    self._ordered(sign, self.result, other.result),
                )
        others.append(self)

    def _ordered(self, sign: str, first: Value, second: Value) -> str:
        holds = self.script.compare(sign, first.number, second.number)
        return self.script.all(first.known, second.known, holds)
