"""A value of the local hour as the instants at which it changes, so rows need no lookup each."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

import numpy as np

from nodalrules.clock import DAY, Clock
from nodalrules.compute.data.columns import Index
from nodalrules.compute.data.rows import joined
from nodalrules.compute.evaluate.hours import Moments, by_hour, hour_step
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import Expr
from nodalrules.formula.runtime import Values
from nodalrules.memo import remembered
from nodalrules.rules.tables import Lookup

if TYPE_CHECKING:
    from nodalrules.clock import Instants

_MEAN_YEAR = 146_097 * DAY // 400


@dataclass(frozen=True, eq=False)
class Schedule:
    """Each of `values` holds from its start up to the next."""

    starts: Instants
    values: Values

    @cached_property
    def _listed(self) -> list[int]:
        return list(self.starts.tolist())

    def during(self, times: Instants) -> slice:
        """The values that hold from the first of some sorted times to the last."""
        listed = self._listed
        return slice(bisect_right(listed, times.item(0)) - 1, bisect_right(listed, times.item(-1)))

    def counts(self, times: Instants, part: slice) -> Index:
        """How many of the times each of those values has."""
        bounds = np.append(times.searchsorted(self.starts[part]), len(times))
        return np.diff(bounds)


@dataclass(frozen=True, eq=False)
class Hourly:
    """A schedule's value at each of some sorted times, spread out only a chunk at a time."""

    schedule: Schedule
    times: Instants
    ndim = 1

    def __getitem__(self, rows: slice) -> Values:
        schedule, times = self.schedule, self.times[rows]
        part = schedule.during(times)
        return schedule.values[part].repeat(schedule.counts(times, part))


def hourly_values(leaf: Expr, plan: Plan, times: Instants) -> Values:
    """As `by_hour`, at sorted times. It is one number where the value never changes."""
    schedule = _leaf_schedule(plan, leaf, *_years(plan.rules.market.clock, times))
    part = schedule.during(times)
    return schedule.values[part.start] if part.stop - part.start == 1 else Hourly(schedule, times)


def layers_used(table: Lookup, clock: Clock, times: Instants) -> list[int]:
    """The positions of the layers whose cells some of the sorted times fall in."""
    schedule = _origin_schedule(table, clock, *_years(clock, times))
    origins = schedule.values[part := schedule.during(times)]
    if len(origins) > 1:
        origins = np.flatnonzero(np.bincount(origins, schedule.counts(times, part)))
    return list(origins.tolist())


def _years(clock: Clock, times: Instants) -> tuple[int, int]:
    return _year(clock, times.item(0)), _year(clock, times.item(-1))


def _year(clock: Clock, instant: int) -> int:
    """The local year, found without building a date."""
    year = 1970 + (instant + _MEAN_YEAR // 2) // _MEAN_YEAR
    return year - (instant < _new_year(clock.zone, year))


@cache
def _new_year(zone: str, year: int) -> int:
    return round(datetime(year, 1, 1, tzinfo=ZoneInfo(zone)).timestamp()) * 1_000_000


@remembered
def _leaf_schedule(plan: Plan, leaf: Expr, first: int, last: int) -> Schedule:
    clock = plan.rules.market.clock
    return _schedule(lambda moments: by_hour(leaf, plan, moments), clock, first, last)


@remembered
def _origin_schedule(table: Lookup, clock: Clock, first: int, last: int) -> Schedule:
    return _schedule(lambda moments: table.origins.take(moments.cells(table)), clock, first, last)


def _schedule(
    value_at: Callable[[Moments], Values], clock: Clock, first: int, last: int
) -> Schedule:
    starts: list[Instants] = []
    values: list[Values] = []
    for year in range(first, last + 1):
        hours, moments = _hours_of(clock, year)
        found = np.broadcast_to(value_at(moments), hours.shape)
        changes = np.flatnonzero(np.concatenate([[True], found[1:] != found[:-1]]))
        # A value that runs on from the year before is no change.
        if values and found[0] == values[-1][-1]:
            changes = changes[1:]
        if len(changes):
            starts.append(hours[changes])
            values.append(found[changes])
    return Schedule(joined(starts), joined(values))


@lru_cache(maxsize=64)
def _hours_of(clock: Clock, year: int) -> tuple[Instants, Moments]:
    start, end = _new_year(clock.zone, year), _new_year(clock.zone, year + 1)
    hours = np.arange(start, end, hour_step(clock, np.linspace(start, end, 13, dtype=np.int64)))
    return hours, Moments(clock.wall(hours))
