"""The functions that read other rows: sums, time-weighted means, running totals, latest values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from nodalrules.clock import DAY
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.compute.data.rows import Rows, located
from nodalrules.compute.data.spans import ends_of, pieces_of
from nodalrules.compute.note_log import NAMES, ROWS, SPAN
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.runtime import Floats
from nodalrules.formula.vocabulary import WEIGHTED
from nodalrules.problems import warning

if TYPE_CHECKING:
    from nodalrules.compute.evaluate.computation import Computation


def operands(gather: Expr) -> tuple[Expr, ...]:
    """What must be evaluated on each source row."""
    kind, _, value, where, _ = gather.args
    if kind.name in ("sum", "count"):
        value = algebra.Has(value) if kind.name == "count" and value != algebra.YES else value
        return (value if where == algebra.YES else algebra.If(where, value, algebra.NO),)
    return (value,) if where == algebra.YES else (value, where)


class Gathering:
    """From the rows of one grain to those of another."""

    def __init__(self, computation: Computation, source: str, target: str) -> None:
        self.computation, self.clock, self.note_log = (
            computation,
            computation.clock,
            computation.note_log,
        )
        self.source, self.target = computation.rows(source), computation.rows(target)
        self._groups: tuple[Index, Mask] | None = None
        self._weights: list[tuple[Index, Index, Floats]] | None = None

    def gather(self, gather: Expr, values: Sequence[Floats]) -> Floats:
        kind, option = gather.args[0].name, gather.args[4]
        if not (self.source.size and self.target.size):
            return np.broadcast_to(np.float64("nan"), self.target.size)
        if kind == "running_total":
            return self._running_total(values[0], getattr(option, "name", None))
        if kind == "latest":
            return self._latest(values[0], float(option))
        if kind in WEIGHTED:
            return self._weighted(kind, values[0])
        groups, present = self.groups()
        if kind in ("sum", "count"):
            totals = np.bincount(groups, values[0], self.target.size + 1)[:-1]
            return np.where(present, totals, np.nan)
        return self._statistic(kind, groups, *values)

    def groups(self) -> tuple[Index, Mask]:
        """Each source row's target row (past the last, if none), and the targets with a source."""
        if self._groups is None:
            source, target = self.source, self.target
            times = source.times_in(target.grain, self.clock)
            groups = located(source, target, times)
            present = target.spread(np.isin(target.times, times))
            self._groups = np.where(groups < 0, target.size, groups), present
            for label in (
                key
                for key in target.grain.keys
                if key in source.coded and key in source.grain.labels
            ):
                message = (
                    f"No {label} is given for {NAMES} on {ROWS}{SPAN}, which no total by {label} "
                    "includes."
                )
                self.note_log.count(
                    warning("unmatched-rows", message, fix=f"Fill in {label}."),
                    source,
                    source.coded[label].codes < 0,
                    source.grain.keys[0],
                )
            self._report_absent(~present)
            self._report_partial(times)
        return self._groups

    def _report_absent(self, absent: Mask) -> None:
        message = (
            f"The {self.source.grain.name} data has nothing for {ROWS} of "
            f"{self.target.grain.name}{SPAN}, so what is gathered from it is empty there."
        )
        self.note_log.count(
            warning("unmatched-rows", message, fix="Give files that cover the same period."),
            self.target,
            absent,
        )

    def _report_partial(self, times: Index) -> None:
        source, target = self.source, self.target
        if source.grain.period and target.grain.period and source.grain.time != target.grain.time:
            ranks = np.minimum(np.searchsorted(target.times, times), len(target.times) - 1)
            lengths = np.where(
                target.times[ranks] == times, ends_of(source, self.clock) - source.times, 0
            )
            covered = np.bincount(ranks, lengths, len(target.times))
            partial = (covered > 0) & (covered < ends_of(target, self.clock) - target.times)
            message = (
                f"The {source.grain.name} data covers only part of {ROWS} of "
                f"{target.grain.name}{SPAN}; totals there are for that part."
            )
            self.note_log.count(warning("partial-period", message), target, target.spread(partial))

    def _statistic(
        self, kind: str, groups: Index, values: Floats, where: Floats | None = None
    ) -> Floats:
        size = self.target.size + 1
        if where is not None:
            # An unknown test might have let the row in, so it makes its group's value missing.
            values, groups = (
                np.where(np.isnan(where), np.nan, values)[where != 0],
                groups[where != 0],
            )
        counts = np.bincount(groups, minlength=size)
        with np.errstate(all="ignore"):
            if kind in ("mean", "stdev"):
                result = np.bincount(groups, values, size) / counts
                if kind == "stdev":
                    result = np.sqrt(
                        np.bincount(groups, (values - result[groups]) ** 2, size) / (counts - 1)
                    )
            elif kind in ("lowest", "highest"):
                result = np.full(size, np.inf if kind == "lowest" else -np.inf)
                (np.minimum if kind == "lowest" else np.maximum).at(result, groups, values)
            else:
                order = slice(None, None, 1 if kind == "first" else -1)
                found, rows = np.unique(groups[order], return_index=True)
                result = np.full(size, np.nan)
                result[found] = values[order][rows]
        return np.where(counts > 0, result, np.nan)[:-1]

    def weights(self) -> list[tuple[Index, Index, Floats]]:
        """Source rows, the target rows that they overlap, and the microseconds of each overlap."""
        if self._weights is None:
            self._weights = []
            for times, lengths in pieces_of(
                self.source, self.target.grain.period or "", self.clock
            ):
                targets, spread = (
                    located(self.source, self.target, times),
                    self.source.spread(lengths),
                )
                rows = np.flatnonzero((targets >= 0) & (spread > 0))
                self._weights.append((rows, targets[rows], spread[rows].astype(np.float64)))
            self._report_coverage(self._total(np.ones(self.source.size)) < self._lengths())
        return self._weights

    def _lengths(self) -> Index:
        return np.asarray(self.target.spread(ends_of(self.target, self.clock) - self.target.times))

    def _total(self, values: Floats) -> Floats:
        total = np.zeros(self.target.size)
        for rows, targets, lengths in self.weights():
            total += np.bincount(targets, values[rows] * lengths, self.target.size)
        return total

    def _report_coverage(self, partial: Mask) -> None:
        source, target = self.source, self.target
        message = (
            f"The {source.grain.name} data does not cover the whole of {ROWS} of "
            f"{target.grain.name}{SPAN}, so time-weighted values are empty there."
        )
        fix = (
            "Add the rows just before and after, and look for gaps."
            if source.grain.period is None
            else "Add the absent periods."
        )
        self.note_log.count(warning("partial-period", message, fix=fix), target, partial)
        for grain_table in (
            self.computation.dataset.grain_tables.values() if source.grain.period is None else ()
        ):
            if (
                grain_table.rows.grain.time == source.grain.time
                and grain_table.rows is not source
                and not grain_table.rows.grain.keys
            ):
                before = np.maximum(
                    np.searchsorted(source.times, grain_table.rows.times, "right") - 1, 0
                )
                skipped = (grain_table.rows.times > source.times[before]) & (
                    grain_table.rows.times < ends_of(source, self.clock)[before]
                )
                message = (
                    f"The {source.grain.name} data lacks the times of {ROWS} in the other "
                    f"files{SPAN}; the time before is taken to last through them."
                )
                self.note_log.count(warning("unmatched-rows", message), grain_table.rows, skipped)

    def _weighted(self, kind: str, values: Floats) -> Floats:
        covered, lengths = self._total((~np.isnan(values)).astype(np.float64)), self._lengths()
        if kind == "coverage":
            return covered / lengths
        return np.where(covered == lengths, self._total(values) / lengths, np.nan)

    def _running_total(self, values: Floats, within: str | None) -> Floats:
        rows = self.source
        span = self.computation.market.grains[within] if within else None
        starts = rows.times_in(span, self.clock) if span else np.zeros_like(rows.times)
        if rows.grain.period:
            opens = np.append(True, starts[1:] != starts[:-1])
            opening = starts if span and span.time else rows.times
            late = rows.times != np.where(opens, opening, np.roll(ends_of(rows, self.clock), 1))
            message = (
                f"A running total leaves out periods that the files lack, just before {ROWS} of "
                f"{rows.grain.name}{SPAN}."
            )
            fix = (
                f"Give every period from the start of the {within}."
                if within
                else "Give every period."
            )
            summed = rows.spread(late) & ~np.isnan(values)
            self.note_log.count(warning("absent-periods", message, fix=fix), rows, summed)
        groups = {
            "start": rows.spread(starts),
            **{f"key {key}": rows.coded[key].codes for key in rows.grain.keys},
        }
        frame = pl.DataFrame({"value": values, **groups})
        return frame.select(pl.col("value").cum_sum().over(list(groups))).to_series().to_numpy()

    def _latest(self, values: Floats, days: float) -> Floats:
        source, target, keys = self.source, self.target, self.source.grain.keys
        if not set(keys) <= target.coded.keys():
            return np.full(target.size, np.nan)

        def frame(rows: Rows, **columns: object) -> pl.DataFrame:
            codes = {f"key {key}": rows.coded[key].under(source.coded[key].labels) for key in keys}
            return pl.DataFrame({"time": rows.time, **codes, **columns})

        ends = ends_of(source, self.clock) if source.grain.period else source.times
        # The days are local ones, so a clock change among them is made up for.
        later = ends + round(days * DAY)
        shift = self.clock.offsets(ends) - self.clock.offsets(later) if days >= 1 else 0
        expires = source.spread(later + shift)
        known = frame(source, value=values, expires=expires).filter(pl.col("value").is_not_nan())
        matched = frame(target).join_asof(
            known, on="time", by=[f"key {key}" for key in keys] or None, check_sortedness=False
        )
        return (
            matched.select(pl.when(pl.col("time") < pl.col("expires")).then("value"))
            .to_series()
            .to_numpy()
        )
