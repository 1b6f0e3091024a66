"""The rows of a grain: their times and keys, and how the rows of two grains match."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from nodalrules.clock import MAX_INSTANT, Clock
from nodalrules.compute.data.columns import Coded, Index
from nodalrules.memo import remembered
from nodalrules.spec.market import Grain

if TYPE_CHECKING:
    from nodalrules.clock import Instants

# Stands where a time has no counterpart.
NEVER = MAX_INSTANT


@dataclass(frozen=True, eq=False)
class Rows:
    """Once united, rows are distinct and sorted by time and keys. `coded` has keys and labels."""

    grain: Grain
    size: int
    time: Instants | None = None
    coded: Mapping[str, Coded] = field(default_factory=dict)

    @staticmethod
    def of(grain: Grain, frame: pl.DataFrame) -> Rows:
        time = _micros(frame[grain.time]) if grain.time else None
        names = [name for name in (*grain.keys, *grain.labels) if name in frame.columns]
        return Rows(grain, frame.height, time, {name: Coded.of(frame[name]) for name in names})

    @cached_property
    def _runs(self) -> tuple[Instants, Index | None]:
        if self.time is None:
            return np.zeros(min(self.size, 1), dtype=np.int64), np.full(
                min(self.size, 1), self.size
            )
        if not self.grain.keys or not self.size:
            return self.time, None
        starts = np.flatnonzero(np.concatenate([[True], self.time[1:] != self.time[:-1]]))
        return self.time[starts], np.diff(starts, append=self.size)

    @property
    def times(self) -> Instants:
        """Each time once. Rows with no time share the time 0."""
        return self._runs[0]

    def spread(self, by_time: Any) -> Any:
        """A value for each of `times`, as a value for each row."""
        return by_time if self._runs[1] is None else np.repeat(by_time, self._runs[1])

    @remembered
    def between(self, start: int, end: int) -> slice:
        assert self.time is not None
        return slice(int(self.time.searchsorted(start)), int(self.time.searchsorted(end)))

    def take(self, rows: Index | slice) -> Rows:
        size = len(range(self.size)[rows] if isinstance(rows, slice) else rows)
        time = None if self.time is None else self.time[rows]
        coded = {name: each.take(rows) for name, each in self.coded.items()}
        return Rows(self.grain, size, time, coded)

    def times_in(self, grain: Grain, clock: Clock) -> Instants:
        """For each of `times`, the time of the row of a coarser grain that holds it."""
        if grain.time is None:
            return np.zeros_like(self.times)
        if grain.time == self.grain.time or grain.period is None:
            return self.times
        return clock.floor(self.times, grain.period)

    def frame(self, clock: Clock, labels: bool = True, categorical: bool = False) -> pl.DataFrame:
        names = [*(self.grain.labels if labels else ()), *self.grain.keys]
        columns = [
            self.coded[name].series(name, categorical) for name in names if name in self.coded
        ]
        if self.grain.time and self.time is not None:
            columns.insert(0, clock.series(self.grain.time, self.time))
        return pl.DataFrame(columns)

    def describe(self, row: int, clock: Clock) -> str:
        keys = [self.key_text(name, row) for name in self.grain.keys]
        when = [] if self.time is None else [clock.text(self.time[row])]
        return " at ".join(filter(None, [" ".join(keys), *when])) or "the one row"

    def key_text(self, name: str, row: int) -> str:
        label = (*self.coded[name].labels, "(none)")[self.coded[name].codes[row]]
        return label if isinstance(label, str) else f"{label:g}"


def _micros(times: pl.Series) -> Instants:
    if getattr(times.dtype, "time_unit", None) != "us":
        times = times.dt.cast_time_unit("us")
    return times.to_numpy().view(np.int64)


def _identities(ranks: Index, keys: Sequence[tuple[Any, int]]) -> Index:
    """One number for each combination, in sorted order, or -1 where a part is -1."""
    if not (keys and len(ranks)):
        return ranks
    identities = ranks.copy()
    for codes, count in keys:
        identities *= count
        identities += codes
    for part in (ranks, *(codes for codes, _ in keys)):
        if part.min() < 0:
            identities[part < 0] = -1
    return identities


def ranked(identities: Index, space: int) -> tuple[int, Index]:
    """How many distinct identities there are, and the rank of each among them."""
    if space > 8 * len(identities) + 1024:
        distinct, ranks = np.unique(identities, return_inverse=True)
        return len(distinct), ranks
    seen = np.zeros(space, dtype=bool)
    seen[identities] = True
    count = np.count_nonzero(seen)
    return int(count), identities if count == space else (np.cumsum(seen) - 1).take(identities)


def _time_ranks(time: Instants) -> tuple[Index, int]:
    starts = np.flatnonzero(np.concatenate([[True], time[1:] != time[:-1]]))
    distinct, ranks = np.unique(time[starts], return_inverse=True)
    return np.repeat(ranks, np.diff(starts, append=len(time))), len(distinct)


def joined(arrays: Sequence[Any]) -> Any:
    filled = [each for each in arrays if len(each)] or arrays[:1]
    return filled[0] if len(filled) == 1 else np.concatenate(filled)


def stacked(grain: Grain, parts: Sequence[Rows]) -> Rows:
    """The parts end to end, under common labels."""
    coded = {}
    for name in (*grain.keys, *grain.labels):
        if name in grain.keys or any(name in part.coded for part in parts):
            labels = tuple(
                sorted(
                    {
                        each
                        for part in parts
                        if name in part.coded
                        for each in part.coded[name].labels
                    }
                )
            )
            codes = [
                part.coded[name].under(labels)
                if name in part.coded
                else np.full(part.size, -1, np.int32)
                for part in parts
            ]
            coded[name] = Coded(joined(codes or [np.empty(0, np.int32)]), labels)
    times = [part.time for part in parts] or [np.empty(0, np.int64)]
    return Rows(
        grain, sum(part.size for part in parts), joined(times) if grain.time else None, coded
    )


def united(stack: Rows) -> tuple[Rows, Index | None]:
    """The distinct rows in order, and where each of `stack` went: None if all stayed in place."""
    time, keys = stack.time, [stack.coded[name] for name in stack.grain.keys]
    if stack.size < 2 or (time is not None and (time[1:] > time[:-1]).all()):
        return stack, None
    ranks, space = (np.zeros(stack.size, dtype=np.intp), 1) if time is None else _time_ranks(time)
    identities = _identities(ranks, [(key.codes, len(key.labels)) for key in keys])
    if (identities[1:] > identities[:-1]).all():
        return stack, None
    for key in keys:
        space *= len(key.labels)
    size, positions = ranked(identities, space)
    picked = np.empty(size, dtype=np.intp)
    picked[positions] = np.arange(stack.size)
    rows = stack.take(picked)
    for name in (name for name in stack.grain.labels if name in stack.coded):
        if (rows.coded[name].codes < 0).any():
            known = stack.coded[name].codes >= 0
            rows.coded[name].codes[positions[known]] = stack.coded[name].codes[known]
    return rows, positions


def projected(rows: Rows, grain: Grain, times: Instants) -> Rows:
    """The distinct rows of a coarser grain that hold `rows`. `times` is as `times_in` gives."""
    if not set(grain.keys) <= rows.coded.keys():
        return stacked(grain, [])
    if not grain.keys:
        distinct = np.unique(times[times != NEVER])
        return Rows(grain, len(distinct), distinct if grain.time else None)
    names = [name for name in (*grain.keys, *grain.labels) if name in rows.coded]
    time = rows.spread(times)
    stack = Rows(
        grain, rows.size, time if grain.time else None, {name: rows.coded[name] for name in names}
    )
    kept = time != NEVER
    for name in grain.keys:
        kept &= rows.coded[name].codes >= 0
    return united(stack if kept.all() else stack.take(np.flatnonzero(kept)))[0]


def located(rows: Rows, target: Rows, times: Instants) -> Index:
    """For each of `rows`, the row of `target` with its keys at its one of `times`, or -1."""
    names = target.grain.keys
    if not target.size or not set(names) <= rows.coded.keys():
        return np.full(rows.size, -1, dtype=np.intp)
    ranks = np.minimum(np.searchsorted(target.times, times), len(target.times) - 1)
    ranks = rows.spread(np.where(target.times[ranks] == times, ranks, -1))
    if not names:
        return np.asarray(ranks)
    keys = [target.coded[name] for name in names]
    mine = _identities(
        ranks,
        [
            (rows.coded[name].under(key.labels), len(key.labels))
            for name, key in zip(names, keys, strict=True)
        ],
    )
    theirs = _identities(
        target.spread(np.arange(len(target.times))), [(key.codes, len(key.labels)) for key in keys]
    )
    space = int(theirs[-1]) + 1
    if space == target.size and theirs[0] == 0 and mine.max(initial=0) < space:
        # The target has every key at every time.
        return mine
    if space <= 8 * max(rows.size, target.size):
        lookup = np.full(space + 1, -1, dtype=np.intp)
        lookup[theirs] = np.arange(target.size)
        return lookup[np.minimum(mine, space)]
    found = np.minimum(np.searchsorted(theirs, mine), target.size - 1)
    return np.where(theirs[found] == mine, found, -1)
