"""A solver's arguments, one run at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.plugin import SolverInput, error
from nodalrules_plugins.dispatch.segments import Flags, Floats, Ints, Points

TIME, HOUR = "SCEDTimestamp", "HourStart"
AS_TYPE, QUANTITY = "ASType", "Quantity"
RESOURCE, POINT, CONSTRAINT = "Resource", "Point", "Constraint"
SETTLEMENT_POINT, AHEAD = "SettlementPoint", "MinutesAhead"
_HOUR_MICROSECONDS = 3_600_000_000


class Table:
    """One grain's rows. A column becomes an array when it is first read, and a run slices that."""

    def __init__(self, frame: pl.DataFrame) -> None:
        self.frame, self.columns = frame, frozenset(frame.columns)
        self._numbers: dict[str, Floats] = {}
        self._keys: dict[str, tuple[pl.Series, NDArray[np.uint32]]] = {}
        self._ranks: dict[str, Floats] = {}
        self._lookups: dict[str, tuple[list[str], Ints]] = {}

    def numbers(self, name: str) -> Floats:
        if name not in self._numbers:
            self._numbers[name] = self.frame[name].cast(pl.Float64).to_numpy()
        return self._numbers[name]

    def keys(self, key: str) -> tuple[pl.Series, NDArray[np.uint32]]:
        """A text column's distinct values, and each row's place among them; empty comes last."""
        if key not in self._keys:
            column = self.frame[key].cast(pl.Categorical)
            names = column.unique().drop_nulls()
            known = names.to_physical().to_numpy()
            empty = int(known.max(initial=0)) + 1
            places = np.full(empty + 1, len(names), np.uint32)
            places[known] = np.arange(len(names))
            codes = column.to_physical().fill_null(empty).to_numpy()
            self._keys[key] = names.cast(pl.String), places[codes]
        return self._keys[key]

    def lookup(self, key: str, among: pl.Series) -> Ints:
        """Where each of the key's values stands `among` the names, or -1. Runs mostly ask alike."""
        names = among.to_list()
        if key not in self._lookups or self._lookups[key][0] != names:
            places = {name: at for at, name in enumerate(names)}
            found = [places.get(name, -1) for name in self.keys(key)[0]]
            self._lookups[key] = names, np.array([*found, -1])
        return self._lookups[key][1]

    def ranks(self, key: str, span: slice) -> Floats:
        """A key as a number, or 0. Point numbers may be text, in which 10 sorts before 2."""
        if self.frame.schema[key].is_numeric():
            return self.numbers(key)[span]
        names, places = self.keys(key)
        if key not in self._ranks:
            self._ranks[key] = names.cast(pl.Float64, strict=False).fill_null(0).to_numpy()
        return self._ranks[key][places[span]]


@dataclass(frozen=True)
class Rows:
    """One grain's rows at one run. `shared` has the arguments that are the same for them all."""

    table: Table
    span: slice
    shared: Mapping[str, Any]

    def __len__(self) -> int:
        return int(self.span.stop - self.span.start)

    @property
    def frame(self) -> pl.DataFrame:
        return self.table.frame[self.span]

    def numbers(self, name: str, default: float | Floats = np.nan) -> Floats:
        """NaN for an empty cell, and `default` without the argument. A flag is 0 or 1."""
        if name in self.table.columns:
            return self.table.numbers(name)[self.span]
        value = self.shared.get(name)
        return np.full(len(self), default if value is None else value, np.float64)

    def names(self, key: str) -> pl.Series:
        if not len(self):
            return pl.Series(key, [], pl.String)
        names = self.table.frame[key].slice(self.span.start, len(self))
        return names if names.dtype == pl.String else names.cast(pl.String)

    def codes(self, key: str) -> NDArray[np.uint32]:
        """A number for each row, the same where the key is."""
        return self.table.keys(key)[1][self.span]

    def has_key(self, key: str) -> Flags:
        return np.less(self.codes(key), len(self.table.keys(key)[0]))

    def positions(self, key: str, among: pl.Series) -> Ints:
        """Where each row's key stands `among` the names, or -1."""
        if not len(self):
            return np.empty(0, np.int64)
        return self.table.lookup(key, among)[self.codes(key)]


_NO_TABLE, _NO_ROWS = Table(pl.DataFrame()), slice(0, 0)


class Run:
    """The arguments of one run. Those of the run and its hour, and constants, are in `values`."""

    def __init__(self, arguments: Arguments, time: int) -> None:
        self.arguments, self.time = arguments, time
        self.hour = time - time % _HOUR_MICROSECONDS
        self.values = dict(arguments.given.constants)
        for grain in filter(arguments.tables.__contains__, ("hour", "run")):
            for row in self.rows(grain).frame.iter_rows(named=True):
                self.values |= row

    def rows(self, grain: str | None) -> Rows:
        time = self.hour if grain in self.arguments.hourly else self.time
        return Rows(*self.arguments.at(grain, time), self.values)

    def holding(self, name: str) -> Rows:
        """The rows of the grain that has this argument."""
        return self.rows(self.arguments.grains.get(name))

    def number(self, name: str, default: float = np.nan) -> float:
        """NaN for an empty cell, and `default` without the argument."""
        value = self.values.get(name)
        if value is None:
            return np.nan if name in self.arguments.grains else default
        return float(value)

    def curves(self, name: str, owners: pl.Series) -> tuple[Points, list[str]]:
        """The curves in `name_mw` and `name_price`, and the resources with one that are unknown."""
        grains = self.arguments.grains
        rows = self.rows(grains.get(f"{name}_mw") or grains.get(f"{name}_price"))
        if not len(rows):
            return Points.none(), []
        mw, price = rows.numbers(f"{name}_mw"), rows.numbers(f"{name}_price")
        is_point = ~(np.isnan(mw) & np.isnan(price))
        if not is_point.any():
            return Points.none(), []
        points = Points(rows.positions(RESOURCE, owners), mw, price)
        columns = rows.table.frame.columns
        rank = rows.table.ranks(columns[columns.index(RESOURCE) + 1], rows.span)
        is_known = points.owner >= 0
        order = np.flatnonzero(is_point & is_known)
        place = (points.owner * (np.ptp(rank) + 1) + rank)[order]
        by_place = np.argsort(place, kind="stable")
        if (np.diff(place[by_place]) > 0).all():
            order = order[by_place]
        else:
            order = order[np.lexsort((price[order], mw[order], place))]
        strangers = np.flatnonzero(is_point & ~is_known)
        names = sorted(rows.names(RESOURCE).gather(strangers).unique()) if len(strangers) else []
        return points.take(order), names


class Arguments:
    """Finds each run's rows in a solver's tables. A table with no time holds for every run."""

    def __init__(self, given: SolverInput, *required: str) -> None:
        self.given = given
        frames = dict(given.tables)
        self.grains = {name: grain for grain, frame in frames.items() for name in frame.columns}
        for name in required:
            if not self.has(name):
                fix = "Add it to the solver's arguments in the spec."
                raise error("missing-argument", f"The solver needs the argument {name}.", fix=fix)
        if "resource" in frames:
            listed = frames.pop("resource")
            for grain in {"resource-run", "load-run"} & frames.keys():
                alike = listed.cast({RESOURCE: frames[grain].schema[RESOURCE]})
                frames[grain] = frames[grain].join(alike, RESOURCE, "left", maintain_order="left")
        self.tables = {grain: Table(frame) for grain, frame in frames.items()}
        self.hourly = {grain for grain, frame in frames.items() if HOUR in frame}
        self.spans = {
            grain: _spans(frame[time])
            for grain, frame in frames.items()
            for time in (TIME, HOUR)
            if time in frame
        }

    def has(self, name: str) -> bool:
        return name in self.grains or name in self.given.constants

    def at(self, grain: str | None, time: int) -> tuple[Table, slice]:
        if grain is None or grain not in self.tables:
            return _NO_TABLE, _NO_ROWS
        table = self.tables[grain]
        if grain not in self.spans:
            return table, slice(0, table.frame.height)
        return table, self.spans[grain].get(time, _NO_ROWS)

    def runs(self, grain: str) -> Iterator[Run]:
        """The runs at which this grain has rows."""
        return (Run(self, time) for time in self.spans.get(grain, ()))


def _spans(times: pl.Series) -> dict[int, slice]:
    spans, start = {}, 0
    for length, time in times.to_physical().rle().struct.unnest().iter_rows():
        spans[time] = slice(start, start + length)
        start += length
    return spans
