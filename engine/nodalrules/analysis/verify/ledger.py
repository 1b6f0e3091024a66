"""Adds up the verdicts of all the batches: counts by step, dollars by day, and the worst rows."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from nodalrules.analysis.verify.checks import Published
from nodalrules.analysis.verify.judging import MISMATCH, NOT_PUBLISHED, STATUSES, Judged
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.stored import StoredTable
from nodalrules.spec.market import Market

WORST = 5
DOLLARS = ("published", "computed", "difference", "in_dispute")
COUNTS = [status.replace(" ", "_") for status in STATUSES]
_STATUS = pl.col("status")
_GAP = pl.col("computed").fill_null(0) - pl.col("published").fill_null(0)


class Ledger:
    """Holds all that `verify` reports. Only `rows` and `disputes` grow with the input."""

    def __init__(self, columns: Sequence[Published], market: Market) -> None:
        self.columns, self.market = columns, market
        self.amounts = list(dict.fromkeys(each.name for each in columns if each.is_money))
        self.rows, self.disputes = StoredTable(), StoredTable()
        self.doubts: dict[str, str] = {}
        self.note_log = NoteLog()
        self._counts: list[pl.DataFrame] = []
        self._days: list[pl.DataFrame] = []
        self._worst: list[pl.DataFrame] = []

    def add(self, judged: Judged) -> None:
        rows, is_amount = judged.rows, pl.col("name").is_in(self.amounts)
        self.rows.append(self._in_time_order(rows.filter(is_amount | (_STATUS != NOT_PUBLISHED))))
        self.disputes.append(self._in_time_order(judged.disputes))
        self.doubts |= judged.doubts
        self.note_log.absorb(judged.note_log)
        self._counts.append(_counted(rows))
        self._worst = [_worst([*self._worst, rows.filter(status=MISMATCH)])]
        self._days += [self._by_day(rows, each) for each in self.columns if each.is_money]

    def counts(self) -> pl.DataFrame:
        """By name, confirmed, version and status: `rows`, how many `fail`, and their `dollars`."""
        return pl.concat(self._counts)

    def steps(self) -> pl.DataFrame:
        versions = pl.col("version").drop_nulls().unique(maintain_order=True)
        spanned = (
            pl.when(versions.len() > 3)
            .then(versions.first() + " to " + versions.last())
            .otherwise(versions.str.join(", "))
        )
        counts = {
            name: pl.col("rows").filter(_STATUS.eq(status)).sum()
            for name, status in zip(COUNTS, STATUSES, strict=True)
        }
        steps = self._in_column_order(self.counts()).group_by(
            "name", "confirmed", maintain_order=True
        )
        frame = steps.agg(**counts, largest_difference=pl.col("largest").max(), versions=spanned)
        first = ("name", "confirmed", *COUNTS[:3], "largest_difference", "versions")
        return frame.select(*first, *COUNTS[3:])

    def worst(self) -> pl.DataFrame:
        return self._worst[0]

    def totals(self) -> pl.DataFrame:
        """Dollars by party, day and charge. A side with no value counts as nothing."""
        if not self._days:
            return pl.DataFrame(
                schema={"day": pl.Date, "charge": pl.String} | dict.fromkeys(DOLLARS, pl.Float64)
            )
        days = pl.concat(self._days, how="diagonal_relaxed")
        parties = [name for name in days.columns if name not in ("day", "charge", *DOLLARS)]
        return days.select(*parties, "day", "charge", *DOLLARS).sort(*parties, "day", "charge")

    def _by_day(self, rows: pl.DataFrame, column: Published) -> pl.DataFrame:
        grain, attributes = self.market.grains[column.grain], column.node.entry.attributes
        party = attributes.get("charged_to") or attributes.get("paid_to")
        parties = [party] if party in rows.columns else [*grain.labels[:1], *grain.keys][:1]
        rows, day = rows.filter(name=column.name), pl.lit(None, pl.Date)
        if grain.time:
            rows, day = rows.drop_nulls(grain.time), pl.col(grain.time).dt.date()
        known = [name for name in parties if name in rows.columns]
        totals = rows.group_by(*known, day=day, charge="name", maintain_order=True).agg(
            pl.col("published", "computed").sum(),
            difference=_GAP.sum(),
            in_dispute=_GAP.abs().filter("fails").sum(),
        )
        return totals.with_columns(pl.col(DOLLARS).round(2) + 0.0)

    def _in_column_order(self, frame: pl.DataFrame) -> pl.DataFrame:
        names = list(dict.fromkeys(each.name for each in self.columns))
        return frame.sort(pl.col("name").cast(pl.Enum(names)), maintain_order=True)

    def _in_time_order(self, frame: pl.DataFrame) -> pl.DataFrame:
        """By day and then by step, which is the same however the days were batched."""
        times = [pl.col(name).dt.date() for name in self.market.times if name in frame.columns]
        if not times or (days := frame.select(pl.coalesce(times)).to_series()).is_sorted():
            return frame
        return frame.sort(days, maintain_order=True)


def _counted(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.group_by("name", "confirmed", "version", "status", maintain_order=True).agg(
        rows=pl.len().cast(pl.Int64),
        fail=pl.col("fails").sum().cast(pl.Int64),
        dollars=_GAP.abs().sum(),
        failing_dollars=_GAP.abs().filter("fails").sum(),
        largest=pl.col("difference").abs().max(),
    )


def _worst(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    rows = pl.concat(frames, how="diagonal_relaxed")
    largest = rows.sort(pl.col("difference").abs(), descending=True, maintain_order=True)
    return largest.filter(pl.int_range(pl.len()).over("name", "confirmed") < WORST)
