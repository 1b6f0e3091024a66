"""Statistics of the months that a monthly posting looks back on."""

from __future__ import annotations

from datetime import date

import polars as pl

from nodalrules.plugin import Problem, Solution, SolverInput, counted, error, listing, note, warning

MONTH, CLOCK_HOUR = "MonthStart", "ClockHour"


def history_by_hour(given: SolverInput) -> Solution:
    """Statistics of `value` by hour ending, `recent` and `earlier` months before each posting.

    The recent month stops at `last_day`.
    """
    history, notes = _history(given, ["value"])
    months, lags = _postings(given, history, notes)
    hours = pl.DataFrame({CLOCK_HOUR: [float(hour) for hour in range(1, 25)]})
    table = pl.DataFrame({"month": months}, schema={"month": pl.Int32}).join(hours, how="cross")
    periods = {"recent": _before_posting(given, history, months, notes), "earlier": history}
    for period, lag in lags.items():
        statistics = (
            periods[period]
            .group_by(pl.col("month") + lag, CLOCK_HOUR)
            .agg(
                pl.len().cast(pl.Float64).alias(f"{period}_count"),
                pl.col("value").mean().alias(f"{period}_mean"),
                pl.col("value").std().alias(f"{period}_stdev"),
            )
        )
        table = table.join(statistics, on=["month", CLOCK_HOUR], how="left")
    table = table.with_columns(pl.col("recent_count", "earlier_count").fill_null(0.0))
    return Solution({"month-hour": _dated(table.sort("month", CLOCK_HOUR), given.timezone)}, notes)


def history_by_month(given: SolverInput) -> Solution:
    """Statistics of `value` and `base` over both months; the recent one stops at `last_day`."""
    history, notes = _history(given, ["value", "base"])
    months, lags = _postings(given, history, notes)
    recent = _before_posting(given, history, months, notes)
    pooled = recent.with_columns(pl.col("month") + lags["recent"])
    if given.constants.get("use_earlier", True):
        pooled = pl.concat([pooled, history.with_columns(pl.col("month") + lags["earlier"])])
    statistics = pooled.group_by("month").agg(
        mean=pl.col("value").mean(), stdev=pl.col("value").std(), base_mean=pl.col("base").mean()
    )
    table = pl.DataFrame({"month": months}, schema={"month": pl.Int32})
    table = table.join(statistics, on="month", how="left").sort("month")
    return Solution({"month": _dated(table, given.timezone)}, notes)


def _history(given: SolverInput, names: list[str]) -> tuple[pl.DataFrame, list[Problem]]:
    frame = next(table for table in given.tables.values() if "value" in table.columns)
    frame = frame.with_columns(
        pl.lit(given.constants[name], pl.Float64).alias(name)
        for name in names
        if name not in frame.columns
    )
    local = pl.col(frame.columns[0]).dt.convert_time_zone(given.timezone).dt
    history = frame.drop_nulls(names).select(
        *names,
        (local.hour() + 1).cast(pl.Float64).alias(CLOCK_HOUR),
        month=(local.year() * 12 + local.month() - 1).cast(pl.Int32),
        day=local.day(),
    )
    if history.height == frame.height:
        return history, []
    empty = counted(frame.height - history.height, "row")
    message = f"The statistics of {_subject(given)} leave out {empty} with an empty cell."
    return history, [warning("empty-history", message)]


def _before_posting(
    given: SolverInput, history: pl.DataFrame, postings: list[int], notes: list[Problem]
) -> pl.DataFrame:
    """The days of each month that are known when the next month's requirement is posted."""
    last_day = given.constants.get("last_day") or 31
    is_late = pl.col("day") > last_day
    late = history.filter(is_late, (pl.col("month") + _lag(given, "recent")).is_in(postings))
    if late.height:
        message = (
            f"The statistics of {_subject(given)} leave out {counted(late.height, 'row')} from "
            f"after day {last_day:g} of the recent month, which come too late for its posting."
        )
        notes.append(note("after-posting", message))
    return history.filter(~is_late)


def _subject(given: SolverInput) -> str:
    return str(given.constants.get("subject") or "the history")


def _postings(
    given: SolverInput, history: pl.DataFrame, notes: list[Problem]
) -> tuple[list[int], dict[str, int]]:
    """Each month that follows one with data, unless those data are there as last year's."""
    lags = {period: _lag(given, period) for period in ("recent", "earlier")}
    held = set(history["month"].unique())
    gap = lags["earlier"] - lags["recent"]
    sources = [month for month in sorted(held) if month - gap in held or month + gap not in held]
    months = [month + lags["recent"] for month in sources]
    lacking = [month for month in months if month - lags["earlier"] not in held]
    if lacking and given.constants.get("use_earlier", True):
        notes.append(
            warning(
                "short-history",
                f"For {listing(map(_name, lacking))}, {_subject(given)} rests on one past month.",
                fix=f"Add {listing(_name(month - lags['earlier']) for month in lacking)}.",
            )
        )
    return months, lags


def _lag(given: SolverInput, period: str) -> int:
    months = given.constants.get(period)
    if months is None or months != int(months) or not 0 <= months <= 1200:
        raise error(
            "bad-look-back",
            f"The {period} period lies {months} months back.",
            fix="Give a whole number from 0 to 1200.",
        )
    return int(months)


def _name(month: int) -> str:
    return f"{date(month // 12, month % 12 + 1, 1):%Y-%m}"


def _dated(table: pl.DataFrame, timezone: str) -> pl.DataFrame:
    month = pl.col("month")
    start = pl.datetime(month // 12, month % 12 + 1, 1, time_unit="us", time_zone=timezone)
    return table.select(start.dt.convert_time_zone("UTC").alias(MONTH), pl.exclude("month"))
