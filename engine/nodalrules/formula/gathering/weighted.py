"""Functions that weight runs, or shorter periods, by their seconds inside a period."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from nodalrules.formula import nodes
from nodalrules.formula.gathering.context import Members, Overlap, RowMap, ValuesAt, Witnesses
from nodalrules.formula.gathering.function import GatheringFunction, LookBack, some_row_is
from nodalrules.formula.nodes import NO_OPTION, Expr, Gather
from nodalrules.formula.runtime import Floats
from nodalrules.formula.smt import FALSE, numeral
from nodalrules.formula.syntax import Term, number_in
from nodalrules.formula.unit_rules import Checker
from nodalrules.formula.units import ONE, Unit
from nodalrules.problems import counted
from nodalrules.spec.market import Grain

_SECOND = 1_000_000


def weighted_total(overlaps: Sequence[Overlap], values: Floats | None, size: int) -> Floats:
    """For each target, the values times their microseconds in it. None counts each row as 1."""
    total = np.zeros(size)
    for rows, targets, lengths in overlaps:
        total += np.bincount(targets, lengths if values is None else values[rows] * lengths, size)
    return total


class Weighted(GatheringFunction):
    """A function of the rows that last into a period."""

    takes = "values at finer times, with the same keys"
    makes_rows = "overlap"

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        is_finer = source != target and source.within(target)
        return is_finer and source.keys == target.keys and target.period is not None

    def look_back(self, gather: Gather) -> LookBack:
        return LookBack(neighbours=True)

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return (first + 2 * second) / 3

    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        overlaps = rows.overlaps(by_key=gather.option == NO_OPTION)
        found = np.concatenate([each.rows[each.targets == row] for each in overlaps])
        lengths = np.concatenate([each.lengths[each.targets == row] for each in overlaps])
        seconds, whole = lengths[np.argsort(found)] / _SECOND, rows.lengths()[row] / _SECOND
        share = "all" if abs(seconds.sum() - whole) <= 1e-6 else f"{seconds.sum():g} of the"
        over = f"{counted(len(found), 'row')} of {gather.source}"
        summary = f"Over {over}, which cover {share} {whole:g} s." if len(found) else ""
        if gather.option != NO_OPTION and share != "all":
            summary += f" A time with no row of {gather.source} counts as {float(gather.option):g}."
        return Members(np.sort(found), summary.strip(), seconds)


class TimeAverage(Weighted):
    """The time-weighted mean, which is missing unless the period is covered whole.

    With `absent`, a key that some of the source's times lack has that value for those times.
    """

    name = "time_average"
    takes = "values at finer times, with the same keys, and a plain number for `absent`"
    option = "absent"

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        absent = call.keywords.get("absent")
        is_plain = absent is None or number_in(absent) is not None
        return is_plain and super().fits(call, source, target, grains)

    def is_linear(self, gather: Gather) -> bool:
        return gather.option in (NO_OPTION, 0)

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        overlaps, lengths = rows.overlaps(by_key=gather.option == NO_OPTION), rows.lengths()
        total = weighted_total(overlaps, operands[0], rows.size)
        if gather.option == NO_OPTION:
            return np.where(rows.covered(by_key=True) == lengths, total / lengths, np.nan)
        if absent := float(gather.option):
            total += absent * (lengths - rows.covered(by_key=True))
        return np.where(rows.covered(by_key=False) == lengths, total / lengths, np.nan)

    def over_none(self, gather: Gather) -> float:
        return np.nan if gather.option == NO_OPTION else float(gather.option)

    def on_one_row(self, gather: Gather) -> Expr:
        return gather.value

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        script, mean = proof.script, proof.result
        for order in ("<=", ">="):
            by_absence = FALSE
            if gather.option != NO_OPTION:
                by_absence = script.compare(order, numeral(float(gather.option)), mean.number)
            script.assume(script.any(some_row_is(proof, order), by_absence), mean.known)
        proof.compare_with_others((TimeAverage, gather.option))


class Coverage(Weighted):
    """The share of the period that rows with a value cover."""

    name = "coverage"
    counts = True

    def unit(self, check: Checker, call: Term) -> Unit:
        check.unit(call.operand)
        return ONE

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        known = (~np.isnan(operands[0])).astype(np.float64)
        return weighted_total(rows.overlaps(by_key=True), known, rows.size) / rows.lengths()

    def over_none(self, gather: Gather) -> float:
        return 0.0

    def on_one_row(self, gather: Gather) -> Expr:
        return nodes.Has(gather.value)

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        proof.script.assume(proof.script.between(proof.result.number, 0, 1))


FUNCTIONS = (TimeAverage(), Coverage())
