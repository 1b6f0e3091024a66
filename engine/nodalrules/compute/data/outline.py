"""What is known of a whole input without holding its rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from nodalrules.clock import DAY, MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.columns import Coded, decimal_places
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.labels import LabelBook

if TYPE_CHECKING:
    from nodalrules.clock import Instants

# The columns of one kind of table, keys and labels included.
Layout = tuple[str, ...]
Key = TypeVar("Key")


class Outline:
    """Lets each batch be planned as the whole input would be, whichever rows it holds itself.

    `partial` has each grain, era and column for which some row's files lack the column.
    `skimmed` has the grains of which the reader left rows out, as it was allowed to.
    """

    def __init__(self, clock: Clock, era_starts: list[int], wants_decimals: bool) -> None:
        self.clock, self.era_starts, self.wants_decimals = clock, era_starts, wants_decimals
        self.cells: dict[str, Counter[int]] = {}
        self.rows: dict[str, Counter[int]] = {}
        self.layouts: dict[tuple[str, int], set[Layout]] = {}
        self.columns_by_day: dict[tuple[str, int], frozenset[str]] = {}
        self.partial: set[tuple[str, int, str]] = set()
        self.skimmed: set[str] = set()
        self.labels = LabelBook()
        self.day_spans: dict[tuple[str, int], tuple[int, int]] = {}
        self._spans: dict[int, tuple[int, int]] = {}
        self._samples: dict[tuple[str, Layout], Part] = {}
        self._written_places: dict[tuple[str, str], int] = {}
        self._needed_places: dict[tuple[str, str], int] = {}

    def add(self, part: Part) -> None:
        """The part must be in order of time."""
        grain, time = part.rows.grain.name, part.rows.time
        layout = (*part.columns, *part.rows.coded)
        if (grain, layout) not in self._samples:
            self._samples[grain, layout] = part.take(np.empty(0, dtype=np.intp))
        self._add_decimals(part)
        self.labels.add(part.rows, part.texts)
        if part.is_skimmed:
            self.skimmed.add(grain)
        if time is None:
            self.layouts.setdefault((grain, MIN_INSTANT), set()).add(layout)
            return
        for start, first, stop in stretches(time, self.era_starts):
            self.layouts.setdefault((grain, start), set()).add(layout)
            _widen(self._spans, start, time.item(first), time.item(stop - 1))
        for day, first, stop in stretches(time, days_of(part, self.clock)):
            _widen(self.day_spans, (grain, day), time.item(first), time.item(stop - 1))
            self._add_columns((grain, day), layout)
            self.rows.setdefault(grain, Counter())[day] += stop - first
            self.cells.setdefault(grain, Counter())[day] += (stop - first) * (len(layout) + 1)

    def absorb(self, other: Outline) -> None:
        """Adds the outline of other files."""
        self.labels.absorb(other.labels)
        for grain in other.rows:
            self.rows.setdefault(grain, Counter()).update(other.rows[grain])
            self.cells.setdefault(grain, Counter()).update(other.cells[grain])
        for grain_and_day, columns in other.columns_by_day.items():
            self._add_columns(grain_and_day, columns)
        for key, layouts in other.layouts.items():
            self.layouts.setdefault(key, set()).update(layouts)
        for start, span in other._spans.items():
            _widen(self._spans, start, *span)
        for grain_and_day, span in other.day_spans.items():
            _widen(self.day_spans, grain_and_day, *span)
        for kind, sample in other._samples.items():
            self._samples.setdefault(kind, sample)
        for column, places in other._written_places.items():
            _raise_to(self._written_places, column, places)
        for column, places in other._needed_places.items():
            _raise_to(self._needed_places, column, places)

    def days(self) -> Instants:
        """The start of each day that has a row."""
        return np.array(sorted({day for each in self.rows.values() for day in each}), np.int64)

    def times_by_day(self, grain: str) -> Instants:
        """The first and last time of each day that a grain has rows in, as two sorted rows."""
        return np.array([self.day_spans[grain, day] for day in sorted(self.rows[grain])]).T

    def span(self, start: int, end: int) -> tuple[int, int] | None:
        """The first and last time in the eras that begin from `start` up to `end`."""
        spans = [span for era, span in self._spans.items() if start <= era < end]
        if not spans:
            return None
        return min(first for first, _ in spans), max(last for _, last in spans)

    def columns(self, grain: str, start: int, end: int) -> dict[str, bool]:
        """A grain's columns in those eras, or else in any, each with whether some rows lack it."""
        eras = [era for name, era in self.layouts if name == grain]
        eras = [era for era in eras if start <= era < end] or eras
        given = [{name for layout in self.layouts[grain, era] for name in layout} for era in eras]
        return {
            column: any(column not in names for names in given)
            or any((grain, era, column) in self.partial for era in eras)
            for column in set().union(*given)
        }

    def may_have_rows(self, spans: Mapping[str, tuple[int, int]]) -> bool:
        """Whether a table with no time is wanted, or a day with rows touches its grain's span."""
        for grain in {grain for grain, _ in self.layouts} & spans.keys():
            start, end = spans[grain]
            days = self.rows.get(grain)
            if days is None or any(start < day + 2 * DAY and day < end for day in days):
                return True
        return False

    def days_with(self, grain: str, column: str) -> Instants:
        """The start of each day for which any file of a grain has a column."""
        days = (day for day in self.rows[grain] if column in self.columns_by_day[grain, day])
        return np.fromiter(days, np.int64)

    def mixed_grains(self) -> set[str]:
        """Those whose files have different columns within one era."""
        return {grain for (grain, _), layouts in self.layouts.items() if len(layouts) > 1}

    def empty_parts(self) -> Iterator[Part]:
        """A part with no rows for each layout, which gives a batch every column of the input."""
        places = self._needed_places | self._written_places
        for (grain, _), sample in self._samples.items():
            decimals = {name: places[at, name] for at, name in places if at == grain}
            yield replace(sample, columns=dict(sample.columns), decimals=decimals)

    def _add_columns(self, grain_and_day: tuple[str, int], columns: Iterable[str]) -> None:
        known = self.columns_by_day.get(grain_and_day, frozenset())
        self.columns_by_day[grain_and_day] = known.union(columns)

    def _add_decimals(self, part: Part) -> None:
        grain = part.rows.grain.name
        for name, values in part.columns.items() if self.wants_decimals else ():
            if name in part.decimals:
                _raise_to(self._written_places, (grain, name), part.decimals[name])
            elif not isinstance(values, Coded):
                _raise_to(self._needed_places, (grain, name), decimal_places(values))


def _widen(spans: dict[Key, tuple[int, int]], key: Key, first: int, last: int) -> None:
    known = spans.get(key, (first, last))
    spans[key] = min(known[0], first), max(known[1], last)


def _raise_to(known: dict[tuple[str, str], int], column: tuple[str, str], places: int) -> None:
    known[column] = max(known.get(column, 0), places)


def days_of(part: Part, clock: Clock) -> list[int]:
    """The start of each day that a part in order of time has rows in."""
    # A day starts on a quarter hour in every zone, and there are far fewer of those than rows.
    quarter = 900_000_000
    quarters = part.rows.times // quarter
    distinct = quarters[np.flatnonzero(np.diff(quarters, prepend=quarters[0] - 1))]
    days: list[int] = np.unique(clock.floor(distinct * quarter, "1d")).tolist()
    return days


def stretches(time: Instants, starts: list[int]) -> Iterator[tuple[int, int, int]]:
    """Each start that some of the sorted times follow, with the first and the stop of those."""
    bounds = np.searchsorted(time, [*starts, MAX_INSTANT]).tolist()
    for start, first, stop in zip(starts, bounds, bounds[1:], strict=False):
        if first < stop:
            yield start, first, stop
