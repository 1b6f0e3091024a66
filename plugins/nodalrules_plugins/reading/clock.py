"""Each row's instant in UTC, from a stamp or from a date, hour ending and interval."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.plugin import NodalRulesError
from nodalrules_plugins.reading import spellings, values
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import FLAG, Clock, fold
from nodalrules_plugins.reading.stamps import Stamps, distinct, stamps
from nodalrules_plugins.reading.stated_zone import zone_of_stamps
from nodalrules_plugins.reading.timing import time_named
from nodalrules_plugins.reading.zone import DAY, HOUR, MINUTE, Micros, to_clock, to_utc

UTC_TIME = pl.Datetime("us", "UTC")
Bools = NDArray[np.bool_]
_QUARTER = 15 * MINUTE
_UNITS = {"min": MINUTE, "h": HOUR, "d": DAY}
_CALENDAR_UNITS = {"1mo": "datetime64[M]", "1y": "datetime64[Y]"}
_PERIODS = {1: "1d"} | dict.fromkeys((23, 24, 25), "1h") | dict.fromkeys((92, 96, 100), "15min")
_REPEATED = "is in the hour that the clock repeats, and nothing says which pass it is"
_REPEATED_FIX = f"Give {FLAG} (N for the first pass, Y for the second), or times with offsets."


def by_period(cells: Cells) -> Iterator[Cells]:
    """Rows that say how many periods their day has are parted into days, hours and intervals."""
    clock = cells.layout.clock
    if clock is None or clock.per_day is None or cells.frame.is_empty():
        yield cells
        return
    counts = cells.text(clock.per_day).cast(pl.Int64, strict=False)
    periods = counts.replace_strict(_PERIODS, default=None, return_dtype=pl.String)
    cause = "is not the number of days, hours or quarter hours in a day"
    cells.refuse("bad-time", periods.is_null(), clock.per_day, cause)
    for period in periods.unique(maintain_order=True):
        if name := time_named(cells.request.times, period):
            layout = replace(cells.layout, clock=replace(clock, name=name))
            yield replace(cells, frame=cells.frame.filter(periods == period), layout=layout)


def instants(cells: Cells, clock: Clock, month_first: bool) -> pl.Series:
    """Where many rows in a row share a time, as resources do, it is worked out once."""
    names = [str(position) for position in clock.positions()]
    if cells.frame.height > 10_000 and cells.column(clock.stamp).head(1000).n_unique() < 250:
        changes = pl.any_horizontal(pl.col(names).ne_missing(pl.col(names).shift()))
        starts = np.union1d([0], cells.frame.select(changes.arg_true()).to_series().to_numpy())
        heads = replace(cells, frame=cells.frame[starts], habits=deepcopy(cells.habits), notes=[])
        # A fault or a doubt is found again below, where its rows are counted in full.
        with suppress(NodalRulesError):
            times = _instants(heads, clock, month_first)
            if not (heads.notes or heads.habits.doubts):
                vars(cells.habits).update(vars(heads.habits))
                counts = np.diff(starts, append=cells.frame.height)
                spread = np.repeat(times.to_physical().to_numpy(), counts)
                return pl.Series(times.name, spread).cast(UTC_TIME)
    return _instants(cells, clock, month_first)


def _instants(cells: Cells, clock: Clock, month_first: bool) -> pl.Series:
    if cells.frame.is_empty():
        return pl.Series(clock.name, [], dtype=UTC_TIME)
    written = stamps(cells, clock.stamp, month_first, clock.time)
    name, report = clock.name, cells.layout.report
    if report and report.time_of_day:
        zone = cells.request.timezone
        offset = report.time_of_day.hour * HOUR + report.time_of_day.minute * MINUTE
        utc, _ = to_utc(_on_the_clock(written, zone) // DAY * DAY + offset, zone)
    elif clock.ordinal is not None:
        utc = _from_ordinals(cells, clock, clock.ordinal, written)
    elif clock.hour is not None:
        zone = zone_of_stamps(cells, clock, written)
        utc = _from_hours(cells, clock, clock.hour, _on_the_clock(written, zone), zone)
    else:
        utc = _from_stamps(cells, clock, written)
        if clock.end is not None:
            name = _name_by_length(cells, clock, clock.end, written, month_first)
        _check_grid(cells, clock.stamp, utc, cells.request.times[name])
    return pl.Series(name, utc).cast(UTC_TIME)


def _from_ordinals(cells: Cells, clock: Clock, position: int, written: Stamps) -> Micros:
    """Periods counted from midnight, straight through any change of the clock."""
    zone, period = cells.request.timezone, cells.request.times[clock.name]
    days = _on_the_clock(written, zone) // DAY * DAY
    numbers = cells.text(position).str.normalize("NFKC").cast(pl.Float64, strict=False)
    counts = numbers.fill_nan(0).fill_null(0).clip(0, 1000).to_numpy()
    utc: Micros = to_utc(days, zone)[0] + (counts.astype(np.int64) - 1) * (_length(period) or DAY)
    is_outside = (counts < 1) | (counts % 1 != 0) | (utc >= to_utc(days + DAY, zone)[0])
    cells.refuse("bad-time", is_outside, position, f"is not a period of {period} in that day")
    return utc


def _on_the_clock(written: Stamps, zone: str) -> Micros:
    if not written.is_utc.any():
        return written.micros
    return np.where(written.is_utc, to_clock(written.micros, zone), written.micros)


def _from_stamps(cells: Cells, clock: Clock, written: Stamps) -> Micros:
    if written.lacks_seconds and cells.request.times[clock.name] is None:
        cells.habits.lacks_seconds = True
        cells.warn(
            "no-seconds",
            np.arange(cells.frame.height) == 0,
            clock.stamp,
            "has no seconds, as when a spreadsheet saves a file; weights by time may be off",
            "Use the original file if you have it.",
        )
    length = _length(cells.request.times[clock.name]) if clock.is_end else None
    if written.is_utc.all():
        return written.micros - length if length else written.micros
    zone = zone_of_stamps(cells, clock, written)
    local = written.micros
    skipped: Micros | int = 0
    report = cells.layout.report
    if clock.is_end or (report and report.looks_ahead):
        # The last period before the clock skips an hour ends at a time that it never shows.
        ends_winter = np.greater(*to_utc(local, zone)) & np.equal(*to_utc(local - MINUTE, zone))
        skipped = ends_winter * MINUTE
        local = local - skipped
    utc = _localise(cells, clock, local, zone, ~written.is_utc, *_flags(cells, clock, zone))
    if clock.is_end or np.any(skipped):
        utc = utc + skipped
    if written.is_utc.any():
        utc = np.where(written.is_utc, written.micros, utc)
    return utc - length if length else utc


def _flags(cells: Cells, clock: Clock, zone: str) -> tuple[Bools, Bools]:
    """Where a row is marked as the second pass, and where it is marked at all."""
    if clock.flag is None or zone != cells.request.timezone:
        return np.zeros(cells.frame.height, bool), np.zeros(cells.frame.height, bool)
    flags = values.flags(cells, clock.flag)
    return flags.fill_null(False).to_numpy(), flags.is_not_null().to_numpy()


def _localise(
    cells: Cells,
    clock: Clock,
    times: Micros,
    zone: str,
    rows: Bools,
    is_second: Bools,
    is_marked: Bools,
) -> Micros:
    """Clock times in UTC. Only `rows` are checked."""
    position = clock.stamp if clock.hour is None else clock.hour
    first, second = to_utc(times, zone)
    cause = f"never happened on that day in {zone}: the clock skipped that hour"
    fix = "Correct it. If the times are in another zone, give their offset, or --timezone."
    cells.refuse("no-such-time", rows & (first > second), position, cause, fix)
    repeated = rows & (first < second)
    cells.refuse("ambiguous-time", repeated & ~is_marked, position, _REPEATED, _REPEATED_FIX)
    stray = rows & is_second & ~repeated
    if stray.any():
        # The instant that ends the second pass may carry its mark.
        stray &= np.equal(*to_utc(times - 1, zone)) | (clock.hour is not None)
        complain = cells.refuse if repeated.any() else cells.warn
        cause = "marks a repeated hour, but the clock does not repeat then"
        fix = (
            "The flag is Y only in the second pass through the hour; it does not mean summer time."
        )
        complain("stray-flag", stray, position if clock.flag is None else clock.flag, cause, fix)
    return np.where(is_second, second, first) if repeated.any() else first


def _counts(cells: Cells, position: int, most: int, noun: str) -> tuple[Micros, Bools]:
    texts, which = distinct(cells.text(position).fill_null(""))
    parsed = [spellings.hour_ending(each) or (0, False) for each in texts]
    counts = np.array([count for count, _ in parsed], dtype=np.int64)[which]
    cells.refuse("bad-time", (counts < 1) | (counts > most), position, f"is not {noun}")
    return counts, np.array([is_marked for _, is_marked in parsed])[which]


def _from_hours(cells: Cells, clock: Clock, position: int, days: Micros, zone: str) -> Micros:
    cells.refuse(
        "bad-time", days % DAY != 0, clock.stamp, "has a time of day beside its hour ending"
    )
    hours, is_starred = _counts(cells, position, 25, "an hour ending from 1 to 24")
    if fold(cells.layout.headers[position]) == "hour" and hours.max() < 24:
        fix = "If that is right, name the column HourEnding."
        cells.warn("hour-ending", hours > 0, position, "is read as an hour ending", fix)
    elapsed = (hours - 1) * HOUR
    if clock.interval is not None:
        elapsed += (_counts(cells, clock.interval, 4, "an interval from 1 to 4")[0] - 1) * _QUARTER
    is_second, is_marked = _flags(cells, clock, zone)
    if is_starred.any():
        is_second, is_marked = is_second | is_starred, np.ones_like(is_marked)
    midnights, _ = to_utc(days, zone)
    is_long = to_utc(days + DAY, zone)[0] - midnights > DAY
    cells.refuse("bad-time", (hours == 25) & ~is_long, position, "is not an hour of that day")
    counted = np.zeros_like(is_long)
    for day in np.unique(days[is_long]).tolist():
        rows = days == day
        unmarked = rows & ~is_marked & np.not_equal(*to_utc(days + elapsed, zone))
        if _is_counted(cells, position, day, rows & (hours == 25), unmarked):
            counted |= rows
    unproven = is_long & ~counted & ~is_marked & (hours > 2)
    cause = "is on a day of 25 hours with no flag, and is read as the hour ending on the clock"
    fix = "If the hours are numbered 1 to 25, give the whole day."
    cells.warn("long-day", unproven, position, cause, fix)
    by_clock = _localise(cells, clock, days + elapsed, zone, ~counted, is_second, is_marked)
    return np.where(counted, midnights + elapsed, by_clock)


def _is_counted(cells: Cells, position: int, day: int, last: Bools, unmarked: Bools) -> bool:
    """Whether a long day's hours run from 1 to 25. Its hour 25 may be in a later piece."""
    habits = cells.habits
    if last.any():
        if day in habits.clock_days:
            cause = "ends a day whose earlier hours were flagged as if numbered to 24"
            cells.refuse("ambiguous-time", last, position, cause, "Remove the flag column.")
        habits.doubts.pop(day, None)
        habits.counted_days.add(day)
    elif unmarked.any() and day not in habits.counted_days:
        habits.doubts[day] = cells.problem(
            "ambiguous-time", unmarked, position, _REPEATED, _REPEATED_FIX
        )
        habits.counted_days.add(day)
    elif day not in habits.counted_days:
        habits.clock_days.add(day)
    return day in habits.counted_days


def _length(period: str | None) -> int | None:
    match = re.fullmatch(r"(\d+)(min|h|d)", period or "")
    return int(match[1]) * _UNITS[match[2]] if match else None


def _name_by_length(cells: Cells, clock: Clock, end: int, starts: Stamps, month_first: bool) -> str:
    """Rows that say when they end are filed under the time of that length."""
    lengths = stamps(cells, end, month_first).micros - starts.micros
    usual = int(np.median(lengths))
    names = {_length(period): name for name, period in cells.request.times.items()}
    cause = f"ends a period of {usual / MINUTE:g} minutes, which these rules have no use for"
    cells.refuse("off-grid", (lengths == usual) & (usual not in names), end, cause)
    return names.get(usual, clock.name)


def _check_grid(cells: Cells, position: int, utc: Micros, period: str | None) -> None:
    if period is None:
        return
    zone = cells.request.timezone
    local = to_clock(utc, zone)
    if length := _length(period):
        off = local % length != 0
    else:
        moments = local.astype("datetime64[us]")
        off = moments.astype(_CALENDAR_UNITS[period]) != moments
    cause = f"is not the start of a period of {period} in {zone}"
    cells.refuse("off-grid", off, position, cause, "Give each period by its start.")
