"""Totals and statistics of the finer rows inside a row."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from math import inf

import numpy as np

from nodalrules.formula import nodes
from nodalrules.formula.gathering.context import Groups, Index, Members, RowMap, ValuesAt, Witnesses
from nodalrules.formula.gathering.function import (
    GatheringFunction,
    LookBack,
    assume_signed_by_a_term,
    some_row_is,
)
from nodalrules.formula.nodes import MISSING, NO, YES, Expr, Gather
from nodalrules.formula.runtime import Floats
from nodalrules.formula.syntax import Term
from nodalrules.formula.unit_rules import Checker
from nodalrules.formula.units import ONE, Unit
from nodalrules.spec.market import Grain

# From this many terms, adding in pairs is ten times as fast as one by one, and more exact.
_LONG_GROUP = 256


class Reduction(GatheringFunction):
    """A function of the rows inside a row that pass `where`."""

    takes = "values of a finer grain"
    takes_where = True
    makes_rows = "inside"

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        return source != target and source.within(target)

    def look_back(self, gather: Gather) -> LookBack:
        return LookBack()

    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        return Members(np.flatnonzero(rows.groups().targets == row))


def _totals(groups: Groups, terms: Floats, size: int) -> Floats:
    """How a group's terms are added rests on that group alone, so batches cannot change a sum."""
    totals = np.zeros(size + 1)
    if not (terms != 0).any():
        return totals
    if groups.starts is None:
        return totals + np.bincount(groups.targets, terms, size + 1)
    is_long = np.diff(groups.starts, append=len(terms)) >= _LONG_GROUP
    if not is_long.all():
        totals += np.bincount(groups.targets, terms, size + 1)
    if is_long.any():
        with np.errstate(all="ignore"):
            by_stretch = np.add.reduceat(terms, groups.starts)
        totals[groups.targets[groups.starts[is_long]]] = by_stretch[is_long]
    return totals


class Sum(Reduction):
    """The total, which is 0 over no rows provided that the source has data at that time."""

    name = "sum"
    math = "\N{N-ARY SUMMATION}"
    totals = True

    def _term(self, gather: Gather) -> Expr:
        return gather.value

    def on_one_row(self, gather: Gather) -> Expr:
        term = self._term(gather)
        return term if gather.where == YES else nodes.If(gather.where, term, NO)

    def operands(self, gather: Gather) -> tuple[Expr, ...]:
        return (self.on_one_row(gather),)

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        groups = rows.groups()
        return np.where(groups.has_data, _totals(groups, operands[0], rows.size)[:-1], np.nan)

    def over_none(self, gather: Gather) -> float:
        return 0.0

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return first + second

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        assume_signed_by_a_term(proof)
        proof.compare_with_others(Sum)


class Count(Sum):
    """The number of rows that pass, or that have a value."""

    name = "count"
    math = ""
    arity = (0, 1)
    counts = True
    totals = False

    def unit(self, check: Checker, call: Term) -> Unit:
        for argument in call.positional:
            check.unit(argument)
        return ONE

    def _term(self, gather: Gather) -> Expr:
        return YES if gather.value == YES else nodes.Has(gather.value)

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        super().assume(gather, proof)
        script, count = proof.script, proof.result.number
        script.assume(
            script.any(script.compare("=", count, "0.0"), script.compare(">=", count, "1.0"))
        )


class Statistic(Reduction):
    """A reduction that is missing over no rows, or if any of its values is."""

    @abstractmethod
    def of_groups(self, groups: Index, values: Floats, counts: Index) -> Floats:
        """Its value for each group, in any way for one that is empty or has a missing value."""

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        groups, values = rows.groups().targets, operands[0]
        if gather.where != YES:
            where = operands[1]
            # An unknown test might have let the row in, so it makes its group's value missing.
            values, groups = (
                np.where(np.isnan(where), np.nan, values)[where != 0],
                groups[where != 0],
            )
        counts = np.bincount(groups, minlength=rows.size + 1)
        is_known = counts > 0
        if not self.picks:
            is_known[groups[np.isnan(values)]] = False
        with np.errstate(all="ignore"):
            return np.where(is_known, self.of_groups(groups, values, counts), np.nan)[:-1]

    def on_one_row(self, gather: Gather) -> Expr:
        value = gather.value
        return value if gather.where == YES else nodes.If(gather.where, value, MISSING)


class Average(Statistic):
    """A statistic that lies between the least of its values and the greatest, as proofs assume."""

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        for order in ("<=", ">="):
            proof.script.assume(some_row_is(proof, order), proof.result.known)


class Mean(Average):
    """The plain average."""

    name = "mean"

    def is_linear(self, gather: Gather) -> bool:
        return True

    def of_groups(self, groups: Index, values: Floats, counts: Index) -> Floats:
        return np.bincount(groups, values, len(counts)) / counts

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return (first + second) / 2


class Stdev(Statistic):
    """The standard deviation, with n - 1 as the divisor."""

    name = "stdev"

    def of_groups(self, groups: Index, values: Floats, counts: Index) -> Floats:
        means = np.bincount(groups, values, len(counts)) / counts
        squares = np.bincount(groups, (values - means[groups]) ** 2, len(counts))
        return np.sqrt(squares / (counts - 1))

    def on_one_row(self, gather: Gather) -> Expr:
        return MISSING

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return MISSING

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        proof.script.assume(proof.script.between(proof.result.number, 0, inf))


class OneOfThem(Statistic):
    """A statistic that is the value of one of its rows."""

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        proof.script.assume(some_row_is(proof, "="), proof.result.known)


class Lowest(OneOfThem):
    """The least value."""

    name = "lowest"

    def of_groups(self, groups: Index, values: Floats, counts: Index) -> Floats:
        lowest = np.full(len(counts), np.inf)
        np.minimum.at(lowest, groups, values)
        return lowest

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return nodes.Least(first, second)

    def rank(self, values: Floats, seconds: Floats | None) -> Floats:
        return values


class Highest(OneOfThem):
    """The greatest value."""

    name = "highest"

    def of_groups(self, groups: Index, values: Floats, counts: Index) -> Floats:
        highest = np.full(len(counts), -np.inf)
        np.maximum.at(highest, groups, values)
        return highest

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return nodes.Greatest(first, second)

    def rank(self, values: Floats, seconds: Floats | None) -> Floats:
        return -values


class First(OneOfThem):
    """The value of the first row, in order of time and then keys."""

    name = "first"
    picks = True

    def of_groups(self, groups: Index, values: Floats, counts: Index) -> Floats:
        found, rows = np.unique(groups, return_index=True)
        picked = np.full(len(counts), np.nan)
        picked[found] = values[rows]
        return picked

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return first

    def rank(self, values: Floats, seconds: Floats | None) -> Floats:
        return np.arange(len(values), dtype=np.float64)


class Last(First):
    """The value of the last row, in order of time and then keys."""

    name = "last"

    def of_groups(self, groups: Index, values: Floats, counts: Index) -> Floats:
        return super().of_groups(groups[::-1], values[::-1], counts)

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return second

    def rank(self, values: Floats, seconds: Floats | None) -> Floats:
        return -super().rank(values, seconds)


FUNCTIONS = (Sum(), Count(), Mean(), Stdev(), Lowest(), Highest(), First(), Last())
