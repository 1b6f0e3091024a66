"""Functions that read a key's earlier rows. None reads a later one."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import inf

import numpy as np
import polars as pl
import sympy

from nodalrules.clock import HOUR, microseconds, nests
from nodalrules.formula import nodes
from nodalrules.formula.gathering.context import Index, Mask, Members, RowMap, ValuesAt, Witnesses
from nodalrules.formula.gathering.function import (
    MOST_DAYS,
    NO_ROWS,
    GatheringFunction,
    LookBack,
    assume_signed_by_a_term,
    is_span,
    some_row_is,
)
from nodalrules.formula.nodes import MISSING, NO, NO_OPTION, Expr, Gather
from nodalrules.formula.runtime import Floats
from nodalrules.formula.syntax import Term, number_in
from nodalrules.formula.unit_rules import Checker
from nodalrules.formula.units import HOURS, Unit
from nodalrules.problems import counted
from nodalrules.spec.market import Grain


def _last_marked(marks: Mask) -> Index:
    """For each position, the last marked one up to it, or -1."""
    return np.maximum.accumulate(np.where(marks, np.arange(len(marks)), -1))


class OwnSeries(GatheringFunction):
    """A function of the earlier rows of its own grain and key."""

    takes = "values of its own grain, which must have times"
    makes_rows = None

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        return source == target and source.time is not None


class RunningTotal(OwnSeries):
    """Each key's total so far, starting afresh with each period of the grain named `within`."""

    name = "running_total"
    takes = 'values of its own grain, and a coarser grain such as within="year"'
    option = "within"
    totals = True

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        if within := call.keywords.get("within"):
            span = grains.get(str(within.value)) if within.op == "text" else None
            if span is None or not source.within(span):
                return False
        return super().fits(call, source, target, grains)

    def _opens(self, gather: Gather, rows: RowMap) -> Mask:
        series = rows.series()
        starts = rows.period_starts(gather.option.name or None)[series.rows]
        return np.asarray(series.opens | (starts != np.roll(starts, 1)))

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        series, (values,) = rows.series(), operands
        rows.warn_of_gaps("A running total", gather.option.name or None, ~np.isnan(values))
        frame = pl.DataFrame(
            {"value": values[series.rows], "stretch": np.cumsum(self._opens(gather, rows))}
        )
        totals = frame.select(pl.col("value").cum_sum().over("stretch"))
        return series.put_back(totals.to_series().to_numpy())

    def look_back(self, gather: Gather) -> LookBack:
        within = gather.option.name or None
        return LookBack(to_start_of=within, to_beginning=within is None)

    def on_one_row(self, gather: Gather) -> Expr:
        return gather.value

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return first + second

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        assume_signed_by_a_term(proof)

    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        at = rows.series().position(row)
        return Members(rows.series().rows[_last_marked(self._opens(gather, rows))[at] : at + 1])


class Lag(OwnSeries):
    """The same key's value in the period or run before, which is missing if that row is absent."""

    name = "lag"
    reads_only_earlier = True
    picks = True

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        series, (values,) = rows.series(), operands
        rows.note_lack_of_history("lag() has no row before", series.put_back(~series.follows))
        return series.put_back(np.where(series.follows, np.roll(values[series.rows], 1), np.nan))

    def look_back(self, gather: Gather) -> LookBack:
        return LookBack(rows=1)

    def on_one_row(self, gather: Gather) -> Expr:
        return gather.value

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return second

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        proof.script.assume(some_row_is(proof, "="), proof.result.known)

    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        series = rows.series()
        at = series.position(row)
        if not series.follows[at]:
            return Members(NO_ROWS, f"The files lack the row of {gather.source} before this one.")
        return Members(series.rows[at - 1 : at], f"On the row of {gather.source} before this one.")


class RollingSum(OwnSeries):
    """The total over the periods of the last `hours` elapsed hours, if all of them are there."""

    name = "rolling_sum"
    takes = (
        "values of its own grain, in periods of an hour or less, and a plain number of hours that "
        "is a whole number of those periods"
    )
    option = "hours"
    default_option = sympy.Integer(24)
    totals = True

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        hours = call.keywords.get("hours")
        if not (source.period and nests(source.period, "1h") and is_span(hours, 24 * MOST_DAYS)):
            return False
        length = ((number_in(hours) or 0) if hours else Fraction(self.default_option)) * HOUR
        return source == target and length % microseconds(source.period) == 0

    def _periods(self, gather: Gather, rows: RowMap) -> int:
        return int(gather.option * HOUR) // microseconds(str(rows.source_grain.period))

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        series, periods = rows.series(), self._periods(gather, rows)
        is_whole = np.arange(len(series.rows)) - _last_marked(~series.follows) >= periods - 1
        rows.note_lack_of_history(
            f"rolling_sum() lacks some of the {float(gather.option):g} hours up to",
            series.put_back(~is_whole),
        )
        totals = _window_totals(operands[0][series.rows], periods)
        return series.put_back(np.where(is_whole, totals, np.nan))

    def look_back(self, gather: Gather) -> LookBack:
        return LookBack(microseconds=int(gather.option * HOUR))

    def on_one_row(self, gather: Gather) -> Expr:
        return gather.value * nodes.Ratio(gather.option, nodes.DURATION)

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return (first + second) / 2

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        # It lies between what its least and its greatest term would add up to.
        script, periods = proof.script, proof.own_value(nodes.Ratio(gather.option, nodes.DURATION))
        for order in ("<=", ">="):
            term = proof.some_term()
            bound = script.real("*", periods.number, term.number)
            witness = script.all(term.known, script.compare(order, bound, proof.result.number))
            script.assume(witness, proof.result.known)
        proof.compare_with_others((RollingSum, gather.option))

    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        series, periods = rows.series(), self._periods(gather, rows)
        at = series.position(row)
        own = slice(_last_marked(series.opens)[at], at + 1)
        found = series.rows[own][series.times[own] > series.times[at] - int(gather.option * HOUR)]
        span = f"of {gather.source} in the last {float(gather.option):g} hours"
        if len(found) < periods:
            return Members(found, f"The files have {len(found):,} of the {periods:,} rows {span}.")
        return Members(found, f"Over the {counted(periods, 'row')} {span}.")


def _window_totals(values: Floats, width: int) -> Floats:
    """Each value plus the `width - 1` before it.

    Every window is added up in the same order, so its total does not depend on where the data
    starts, as a difference of running totals would.
    """
    totals, block, size, done = np.zeros(len(values)), values, 1, 0
    while done < width:
        if width & size:
            totals += _shifted(block, done)
            done += size
        block, size = block + _shifted(block, size), 2 * size
    return totals


def _shifted(values: Floats, by: int) -> Floats:
    by = min(by, len(values))
    return np.concatenate([np.full(by, np.nan), values[: len(values) - by]])


class HoursSince(OwnSeries):
    """The hours from the start of the latest row on which a test held to the start of this one.

    It is missing until the test first holds, and after a row on which the test is missing. With
    `at_most`, it is that number once the test is known to have been false for so long.
    """

    name = "hours_since"
    takes = "a test of its own grain, which must have times, and a plain number for `at_most`"
    option = "at_most"

    def unit(self, check: Checker, call: Term) -> Unit:
        check.test(call.operand)
        return HOURS

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        is_plain = is_span(call.keywords.get("at_most"), 24 * MOST_DAYS)
        return is_plain and super().fits(call, source, target, grains)

    def _known_from(self, gather: Gather, rows: RowMap, tests: Floats) -> Index:
        """For each position in the series, the first from which the test is known on every row."""
        series = rows.series()
        breaks = series.opens if gather.option == NO_OPTION else ~series.follows
        return np.maximum(_last_marked(breaks), _last_marked(np.isnan(tests)) + 1)

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        series = rows.series()
        tests, times = operands[0][series.rows], series.times
        held, known_from = _last_marked(tests > 0), self._known_from(gather, rows, tests)
        hours = np.where(held >= known_from, (times - times[held]) / HOUR, np.nan)
        if gather.option == NO_OPTION:
            rows.warn_of_gaps("hours_since()", None, series.put_back(hours > 0))
            subject = "hours_since() has no row on which its test held up to"
        else:
            most = float(gather.option)
            since = times[np.minimum(known_from, len(times) - 1)]
            is_long_ago = ~np.isnan(tests) & (times - since >= most * HOUR)
            hours = np.where(is_long_ago, np.fmin(hours, most), hours)
            subject = f"hours_since() lacks some of the {most:g} hours up to"
        rows.note_lack_of_history(subject, series.put_back(np.isnan(hours) & ~np.isnan(tests)))
        return series.put_back(hours)

    def look_back(self, gather: Gather) -> LookBack:
        if gather.option == NO_OPTION:
            return LookBack(to_beginning=True)
        return LookBack(microseconds=int(gather.option * HOUR), rows=1)

    def on_one_row(self, gather: Gather) -> Expr:
        return nodes.If(gather.value, NO, MISSING if gather.option == NO_OPTION else gather.option)

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return nodes.Fallback(first, second + nodes.DURATION)

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        script, hours = proof.script, proof.result
        most = inf if gather.option == NO_OPTION else float(gather.option)
        script.assume(script.between(hours.number, 0, most))
        now, is_zero = proof.own_test(gather.value), script.compare("=", hours.number, "0.0")
        script.assume(script.all(hours.known, is_zero), now.yes)
        script.assume(now.yes, script.all(hours.known, is_zero))

    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        series = rows.series()
        at = series.position(row)
        earlier = series.rows[_last_marked(series.opens)[at] : at + 1]
        tests = values_at(earlier)
        most = "" if gather.option == NO_OPTION else f" It counts to {float(gather.option):g} h."
        if not len(deciding := np.flatnonzero(tests != 0)[-1:]):
            return Members(NO_ROWS, f"The test held on no row of the files up to this one.{most}")
        state = "is missing" if np.isnan(tests[deciding[0]]) else "held"
        return Members(earlier[deciding], f"The last row on which the test {state}.{most}")

    @property
    def shows_one_row(self) -> bool:
        return True


FUNCTIONS = (RunningTotal(), Lag(), RollingSum(), HoursSince())
