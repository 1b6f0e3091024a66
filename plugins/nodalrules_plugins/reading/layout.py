"""What a header row means: which cell feeds which column, and how time is written."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from nodalrules.plugin import ColumnType, Problem, Report

HEADER_ROWS = 60

# The parts of a time, and of a posting's. A market's layouts give their other spellings.
FLAG = "RepeatedHourFlag"
DATES = ("DeliveryDate", "Date")
TIME = "Time"
HOURS = ("DeliveryHour", "Hour")
INTERVALS = ("DeliveryInterval", "Interval")
PERIOD_OF_DAY, PERIODS_IN_DAY = "PeriodOfDay", "PeriodsInDay"
END = "IntervalEnd"
POSTED, POSTED_FLAG = "PostedTime", "PostedFlag"
# Columns that state the zone of a row's time, and the unit of a long table's value.
ZONE, UNIT = "TimeZone", "Unit"

# The column in which saved results say what rules made them.
VERSION = "version"
# The key of a curve's points and an offer's blocks.
POINT = "Point"
# Columns that tables carry until later postings have replaced earlier ones, and sums are made.
POSTED_AT, SLOT, ITEM = "_posted", "_slot", "_item"
NO_SECONDS = "_no_seconds"


@lru_cache(maxsize=8192)
def fold(header: str) -> str:
    """A header without its case, spaces, hyphens and underscores.

    >>> fold("  SCED Time_Stamp ")
    'scedtimestamp'
    """
    return re.sub(r"[\s_\ufeff\u200b-]+", "", unicodedata.normalize("NFKC", header)).casefold()


@dataclass(frozen=True)
class Clock:
    """The positions of the cells that make a row's time.

    With `hour`, `time` or `ordinal` the stamp is a date. `ordinal` counts a day's periods from 1,
    and `per_day` says how many it has. `is_end` marks stamps that end their period. `zone` is the
    one that the header states, and `zones` the cell in which each row states it.
    """

    name: str
    stamp: int
    flag: int | None = None
    hour: int | None = None
    interval: int | None = None
    end: int | None = None
    time: int | None = None
    ordinal: int | None = None
    per_day: int | None = None
    is_end: bool = False
    zone: str | None = None
    zones: int | None = None

    def positions(self) -> list[int]:
        parts = (self.stamp, self.flag, self.hour, self.interval, self.end, self.time)
        aids = (self.ordinal, self.per_day, self.zones)
        return [part for part in (*parts, *aids) if part is not None]


@dataclass(frozen=True)
class Curve:
    """The cells of a curve: a pair for each point, or one that holds them all."""

    names: tuple[str, str]
    points: tuple[tuple[int, int], ...] = ()
    whole: int | None = None


@dataclass(frozen=True)
class Offer:
    """The cells of one service's price in one block, or of all its blocks if `block` is 0."""

    type: str
    block: int
    price: int
    quantity: int | None = None


@dataclass(frozen=True)
class Layout:
    """How the cells under one header row become tables.

    `columns` are read as they stand, `sums` add several cells and `joined` make one text of them.
    `spread` has patterns of names that each row's own key completes, and `stacked` a cell for each
    service. `aids` are read only to make sense of the others. `types` has every cell to be read,
    and `scales` the factors for those in another unit. `others` are further tables of the same
    rows; `if_lasting` replaces this layout where the rows are as long as its report says.
    """

    headers: tuple[str, ...]
    report: Report | None = None
    clock: Clock | None = None
    columns: Mapping[str, int] = field(default_factory=dict)
    sums: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    joined: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    spread: Mapping[str, int] = field(default_factory=dict)
    stacked: Mapping[str, int] = field(default_factory=dict)
    curves: tuple[Curve, ...] = ()
    offers: tuple[Offer, ...] = ()
    aids: Mapping[str, int] = field(default_factory=dict)
    types: Mapping[int, ColumnType] = field(default_factory=dict)
    scales: Mapping[int, float] = field(default_factory=dict)
    notes: tuple[Problem, ...] = ()
    corrects: bool = False
    others: tuple[Layout, ...] = ()
    if_lasting: Layout | None = None

    @property
    def is_wanted(self) -> bool:
        return bool(self.types)

    @property
    def gives_values(self) -> bool:
        """Whether it makes a table itself, and not only through `others` or `if_lasting`."""
        parts = (self.columns, self.sums, self.spread, self.stacked, self.curves, self.offers)
        return any(parts)

    @property
    def title(self) -> str | None:
        return self.report.name if self.report else None

    def positions(self) -> list[int]:
        return sorted(self.types)

    def numbers(self) -> list[tuple[str, int]]:
        """Each cell that holds a number, with the name that it feeds."""
        fed = [*self.columns.items(), *self.spread.items()]
        fed += [(name, at) for name, cells in self.sums.items() for at in cells]
        for curve in self.curves:
            fed += [pair for point in curve.points for pair in zip(curve.names, point, strict=True)]
        return [(name, at) for name, at in fed if self.types.get(at) == "number"]
