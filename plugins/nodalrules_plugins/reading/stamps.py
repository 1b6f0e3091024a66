"""A column of dates or stamps as numbers, before any time zone is applied."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.plugin import FILE
from nodalrules_plugins.reading import spellings
from nodalrules_plugins.reading.cells import OWN_WAY, Cells
from nodalrules_plugins.reading.zone import DAY, HOUR, SECOND, Micros, abbreviations

ISO_FIX = "Write dates as YYYY-MM-DD."
_FIX = "Write it like 2024-06-01 14:05:00, with or without an offset such as -05:00."
_EMPTY_FIX = "Every row needs its time."
_USUAL = (
    "%m/%d/%Y %H:%M:%S",
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%M:%S",
    "%Y-%m-%dT%H:%M:%S%:z",
    "%Y-%m-%d %H:%M:%S%:z",
)
_DATE_AND_TIME = r"^(?<day>.*?)(?:(?:T|,?\s+)(?<time>[0-9]{1,2}:[0-9]{2}.*))?$"
_TIME_OF_DAY = r"(?:^|[ T])([0-9]{1,2}:[0-9]{2}.*)$"
_YEARS = (-70 * 365 * DAY, 230 * 365 * DAY)
_LONG_WEEKEND = 4 * DAY


@dataclass(frozen=True)
class Stamps:
    """Whole seconds, in microseconds: UTC where `is_utc`, otherwise as the clock showed."""

    micros: Micros
    is_utc: NDArray[np.bool_]
    lacks_seconds: bool = False


def stamps(cells: Cells, position: int, month_first: bool, time: int | None = None) -> Stamps:
    """`time` is the position of the time of day, where that has a column of its own."""
    if time is not None:
        cells = _with_time_of_day(cells, position, time)
    column = cells.column(position)
    if column.has_nulls():
        cells.refuse("missing-time", column.is_null(), position, "is empty", _EMPTY_FIX)
    usual = _usual(cells, column, month_first) if column.dtype == pl.String else None
    if usual is not None:
        found = _typed(usual)
    elif column.dtype in (pl.Datetime, pl.Date):
        found = _typed(column)
    else:
        found = _any_spelling(cells, position, month_first)
    micros = found.micros
    # Unsigned, a time before 1970 is huge, so one pass clears the usual column.
    if micros.view(np.uint64).max() > _YEARS[1]:
        outside = (micros < _YEARS[0]) | (micros > _YEARS[1])
        cells.refuse("bad-time", outside, position, "is not between 1900 and 2200", _FIX)
    if usual is not None or getattr(column.dtype, "time_zone", None):
        return found
    # Spreadsheets keep times as fractions of a day, which often fall a millisecond short.
    whole = micros + SECOND // 2
    whole //= SECOND
    whole *= SECOND
    return Stamps(whole, found.is_utc, found.lacks_seconds)


def _with_time_of_day(cells: Cells, date: int, time: int) -> Cells:
    """A spreadsheet gives a date a midnight, and a time of day a date in 1899."""
    times = cells.text(time).str.extract(_TIME_OF_DAY)
    cells.refuse(
        "bad-time", times.is_null(), time, "is not a time of day", "Write it like 14:05:00."
    )
    days = cells.text(date).str.replace(r"[ T]00:00(?::00)?(?:\.0*)?$", "")
    return replace(cells, frame=cells.frame.with_columns((days + " " + times).alias(str(date))))


def _typed(column: pl.Series) -> Stamps:
    zone = getattr(column.dtype, "time_zone", None)
    is_ready = column.dtype == pl.Datetime("us", zone)
    micros = (column if is_ready else column.dt.epoch("us")).to_numpy().view(np.int64)
    return Stamps(micros, np.full(len(column), zone is not None))


def _usual(cells: Cells, column: pl.Series, month_first: bool) -> pl.Series | None:
    """The fast way, for a column that is all in one of the forms that programs write."""
    head = column.head(1000)
    repeats = head.n_unique() < len(head) / 2
    for form in _USUAL:
        if head.head(1).str.to_datetime(form, strict=False).null_count():
            continue
        parsed = column.str.to_datetime(form, time_unit="us", strict=False, cache=repeats)
        if parsed.null_count() or parsed.to_physical().to_numpy().min() < _YEARS[0]:
            return None
        if form.startswith("%m") and not _is_month_first(cells, parsed, month_first):
            return None
        return parsed
    return None


def _is_month_first(cells: Cells, parsed: pl.Series, by_convention: bool) -> bool:
    """True only where `_Order` would have no doubt to raise: a date proves it, or there is one."""
    habits = cells.habits
    if habits.day_first:
        return False
    if (parsed.gather_every(len(parsed) // 1000 + 1).dt.day() > 12).any():
        habits.day_first, habits.is_order_assumed = False, False
        return True
    dates = parsed.dt.date().unique()
    if len(dates) > 1 or not by_convention or habits.separator == ";":
        return False
    if habits.day_first is None and dates[0].day != dates[0].month:
        habits.day_first, habits.is_order_assumed = False, True
    return True


def distinct(text: pl.Series) -> tuple[pl.Series, NDArray[np.uint32]]:
    """A column's different values, and which of them each row has."""
    values = text.unique()
    return values, text.cast(pl.Enum(values)).to_physical().cast(pl.UInt32).to_numpy()


def _any_spelling(cells: Cells, position: int, month_first: bool) -> Stamps:
    """Each different date and each different time of day is worked out once."""
    text = cells.text(position)
    cells.refuse("missing-time", text.is_null(), position, "is empty", _EMPTY_FIX)
    values, which = distinct(text)
    parts = values.str.normalize("NFKC").str.strip_prefix("'").str.extract_groups(_DATE_AND_TIME)
    day_texts, which_day = distinct(parts.struct["day"].fill_null(""))
    time_texts, which_time = distinct(parts.struct["time"].fill_null("00:00:00"))
    which_day, which_time = which_day[which], which_time[which]
    days = [spellings.day(each) for each in day_texts]
    zones = abbreviations(cells.request.timezone)
    times = [spellings.time_of_day(each, zones) for each in time_texts]
    unreadable = np.array([each == (None, None) for each in days])[which_day]
    unreadable |= np.array([each is None for each in times])[which_time]
    cells.refuse("bad-time", unreadable, position, "is not a date or time", _FIX)
    known = [each for each in times if each]
    clock = np.array([each.micros - (each.offset or 0) for each in known])[which_time]
    has_seconds = np.array([each.has_seconds for each in known])
    if has_seconds.any() and not has_seconds.all():
        _refuse_files_without_seconds(cells, position, has_seconds[which_time])
    order = _Order(cells, position, days, which_day, clock)
    if cells.habits.kind == "workbook":
        order.refuse_half_converted(day_texts.str.contains("^[0-9]{4}-").to_numpy())
    return Stamps(
        order.midnights(month_first) + clock,
        np.array([each.offset is not None for each in known])[which_time],
        not has_seconds.any(),
    )


def _refuse_files_without_seconds(cells: Cells, position: int, rows: NDArray[np.bool_]) -> None:
    """Small files are read together. One that has no seconds must be taken by itself."""
    files = cells.frame[FILE]
    lacking = ~files.is_in(files.filter(pl.Series(rows)).unique().implode())
    cells.refuse(OWN_WAY, lacking, position, "has no seconds, unlike the other files' times")


class _Order:
    """Decides whether a column's dates put the month or the day first."""

    def __init__(
        self,
        cells: Cells,
        position: int,
        days: list[spellings.Day],
        which: NDArray[np.uint32],
        clock: Micros,
    ) -> None:
        self.cells, self.position, self.which, self.clock = cells, position, which, clock
        self.by_month = np.array([each.month_first or 0 for each in days])
        self.by_day = np.array([each.day_first or 0 for each in days])
        self.only_month_first = np.array([each.day_first is None for each in days])
        self.only_day_first = np.array([each.month_first is None for each in days])
        self.either = (self.by_month != self.by_day) & ~self.only_month_first & ~self.only_day_first

    def _refuse(self, days: NDArray[np.bool_], cause: str, fix: str = ISO_FIX) -> None:
        self.cells.refuse("ambiguous-date", days[self.which], self.position, cause, fix)

    def refuse_half_converted(self, converted: NDArray[np.bool_]) -> None:
        """A day-first spreadsheet turns 06/01 into 6 January and leaves 06/13 as text."""
        if self.only_month_first.any() and not self.either.any():
            dates = self.by_month[converted].astype("datetime64[us]")
            if (dates - dates.astype("datetime64[M]") < np.timedelta64(12, "D")).all():
                cause = "is a date among others left as text, so its day and month may be swapped"
                self._refuse(converted, cause, "Use the file as it was before the spreadsheet.")

    def midnights(self, month_first: bool) -> Micros:
        habits = self.cells.habits
        if self.only_day_first.any():
            self._check_day_first()
            habits.day_first = True
        elif self.only_month_first.any():
            if habits.day_first:
                self._refuse(self.only_month_first, "puts the month first, unlike earlier rows")
            habits.day_first, habits.is_order_assumed = False, False
        elif self.either.any() and habits.day_first is None:
            self._check_convention(month_first)
            habits.day_first, habits.is_order_assumed = False, True
        chosen: Micros = (self.by_day if habits.day_first else self.by_month)[self.which]
        return chosen

    def _check_day_first(self) -> None:
        cells = self.cells
        mixed = self.only_month_first.any() or cells.habits.day_first is False
        if mixed or cells.frame[FILE].n_unique() > 1:
            self._refuse(
                self.only_day_first, "puts the day first, but other rows put the month first"
            )
        # One mistyped date must not turn all the others round.
        if not cells.habits.day_first and (np.diff(np.unique(self.by_day)) > _LONG_WEEKEND).any():
            self._refuse(
                self.either, "could have its day and month swapped: other rows put the day first"
            )
        rows = self.only_day_first[self.which]
        cells.warn("day-first", rows, self.position, "puts the day first, so all dates are read so")

    def _check_convention(self, month_first: bool) -> None:
        cause = "could have its day and month swapped"
        if not month_first:
            self._refuse(self.either, f"{cause}, and no other date shows the order")
        clock = self.cells.layout.clock
        period = self.cells.request.times[clock.name] if clock else None
        days = np.unique(self.by_day)
        follow = len(days) > 1 and (np.diff(days) == DAY).all() and period not in ("1mo", "1y")
        if follow:
            swapped = np.unique(self.by_day[self.which] + self.clock)
            # Samples from the first of each month look like days of January, and are plausible.
            is_sample = period != "1d" and days[0].astype("M8[us]").item().month == 1
            if (np.diff(swapped) <= 2 * HOUR).all() or (len(days) > 2 and not is_sample):
                self._refuse(self.either, f"{cause}: the rows run on only if the day comes first")
        if follow or self.cells.habits.separator == ";":
            rows = self.either[self.which]
            fix = f"If the day comes first, this is wrong. {ISO_FIX}"
            self.cells.warn("month-first", rows, self.position, "is read with the month first", fix)
