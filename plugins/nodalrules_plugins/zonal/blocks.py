"""Cuts the day into runs of hours, each held at the highest need among its hours."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import polars as pl

from nodalrules.plugin import Problem, Solution, SolverInput, error, listing, warning
from nodalrules_plugins.zonal.history import CLOCK_HOUR, MONTH

HOURS = 24
HOUR, DAY = "HourStart", "OperatingDay"
# Totals are compared in millionths of a megawatt, so that rounding noise cannot break a tie.
SCALE = 1e6


def least_blocks(given: SolverInput) -> Solution:
    """The `blocks` runs that cover `need` at the least total; `wrap` lets one cross midnight.

    Where the optional argument `hour` gives hourly rows, each gets its month's level. Without
    them, each hour of the days that `day` gives does.
    """
    count = given.constants.get("blocks", 0)
    if count not in range(1, HOURS + 1):
        raise error(
            "bad-block-count",
            f"A day cannot be cut into {count} blocks.",
            fix=f"Give a whole number from 1 to {HOURS}.",
        )
    table = given.tables["month-hour"].sort(MONTH, CLOCK_HOUR)
    notes: list[Problem] = []
    parts = [_levels(table.clear(), [])]
    for month in table.partition_by(MONTH, maintain_order=True):
        known = month.drop_nulls("need")
        lacking = [hour for hour in range(1, HOURS + 1) if hour not in known[CLOCK_HOUR].to_list()]
        if lacking or known.height != HOURS:
            start = month[MONTH].dt.convert_time_zone(given.timezone)[0]
            subject = given.constants.get("subject") or "the need"
            message = (
                f"{start:%Y-%m} has no blocks for {subject}: "
                f"the history is too short in the hours ending {listing(lacking)}."
            )
            notes.append(warning("short-history", message, fix="Give two values or more an hour."))
        else:
            needs = month["need"].to_list()
            parts.append(_levels(month, cut(needs, int(count), bool(given.constants.get("wrap")))))
    levels = pl.concat(parts)
    tables = {"month-hour": levels}
    hours = given.tables.get("hour")
    if (hours is None or hours.is_empty()) and "day" in given.tables:
        hours = _hours_of(given.tables["day"], given.timezone)
    if hours is not None:
        tables["hour"] = _hourly(hours, levels, given.timezone)
    return Solution(tables, notes)


def cut(needs: Sequence[float], count: int, wrap: bool = False) -> list[int]:
    """The block of each hour, from 1. Of equal totals, the one whose blocks start earliest.

    >>> cut([1, 1, 5, 6, 1, 1], 3), cut([1, 1, 5, 6, 1, 1], 2, wrap=True)
    ([1, 1, 2, 2, 3, 3], [2, 2, 1, 1, 2, 2])
    """
    hours = len(needs)
    twice = [round(need * SCALE) for need in needs] * 2

    @cache
    def best(start: int, end: int, left: int) -> tuple[int, tuple[int, ...]]:
        if left == 1:
            return max(twice[start:end]) * (end - start), (start,)
        return min(
            (best(start, stop, 1)[0] + rest[0], (start, *rest[1]))
            for stop in range(start + 1, end - left + 2)
            for rest in [best(stop, end, left - 1)]
        )

    _, starts = min(best(first, first + hours, count) for first in range(hours if wrap else 1))
    blocks = [0] * hours
    for block, (start, stop) in enumerate(pairwise([*starts, starts[0] + hours]), 1):
        for hour in range(start, stop):
            blocks[hour % hours] = block
    return blocks


def _levels(month: pl.DataFrame, blocks: list[int]) -> pl.DataFrame:
    month = month.with_columns(block=pl.Series(blocks, dtype=pl.Float64))
    return month.select(MONTH, CLOCK_HOUR, "block", level=pl.col("need").max().over("block"))


def _hours_of(days: pl.DataFrame, timezone: str) -> pl.DataFrame:
    end = pl.col(DAY).dt.convert_time_zone(timezone).dt.offset_by("1d").dt.convert_time_zone("UTC")
    hours = pl.datetime_ranges(pl.col(DAY), end, "1h", closed="left")
    return days.select(hours.alias(HOUR)).explode(HOUR)


def _hourly(hours: pl.DataFrame, levels: pl.DataFrame, timezone: str) -> pl.DataFrame:
    local = pl.col(HOUR).dt.convert_time_zone(timezone).dt
    keyed = hours.select(
        HOUR,
        local.truncate("1mo").dt.convert_time_zone("UTC").alias(MONTH),
        (local.hour() + 1).cast(pl.Float64).alias(CLOCK_HOUR),
    )
    joined = keyed.join(levels, on=[MONTH, CLOCK_HOUR], how="left", maintain_order="left")
    return joined.select(HOUR, hourly_level="level")
