"""A solver's arguments, one run at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from nodalrules.plugin import SolverInput, error
from nodalrules_plugins.dispatch.segments import Floats, Ints, Points

TIME, HOUR = "SCEDTimestamp", "HourStart"
AS_TYPE, QUANTITY = "ASType", "Quantity"
RESOURCE, POINT, CONSTRAINT = "Resource", "Point", "Constraint"
SETTLEMENT_POINT, AHEAD = "SettlementPoint", "MinutesAhead"
_HOUR_MICROSECONDS = 3_600_000_000


@dataclass(frozen=True)
class Rows:
    """One grain's rows at one run. `shared` has the arguments that are the same for them all."""

    frame: pl.DataFrame
    shared: Mapping[str, Any]

    def __len__(self) -> int:
        return self.frame.height

    def numbers(self, name: str, default: float | Floats = np.nan) -> Floats:
        """NaN for an empty cell, and `default` without the argument. A flag is 0 or 1."""
        if name in self.frame:
            return self.frame[name].cast(pl.Float64).to_numpy()
        value = self.shared.get(name)
        return np.full(len(self), default if value is None else value, np.float64)

    def names(self, key: str) -> pl.Series:
        return self.frame[key].cast(pl.String) if len(self) else pl.Series(key, [], pl.String)

    def positions(self, key: str, among: pl.Series) -> Ints:
        """Where each row's key stands `among` the names, or -1."""
        found = self.names(key).cast(pl.Enum(among), strict=False).to_physical()
        return found.cast(pl.Int64).fill_null(-1).to_numpy()


class Run:
    """The arguments of one run. Those of the run and its hour, and constants, are in `values`."""

    def __init__(self, arguments: Arguments, time: int) -> None:
        self.arguments, self.time = arguments, time
        self.hour = time - time % _HOUR_MICROSECONDS
        self.values = dict(arguments.given.constants)
        for grain in ("hour", "run"):
            for row in self.rows(grain).frame.iter_rows(named=True):
                self.values |= row

    def rows(self, grain: str | None) -> Rows:
        time = self.hour if grain in self.arguments.hourly else self.time
        return Rows(self.arguments.at(grain, time), self.values)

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
        # Point numbers may be text, in which 10 sorts before 2.
        key = rows.frame.columns[rows.frame.columns.index(RESOURCE) + 1]
        numbers = rows.frame[key] if rows.frame[key].dtype.is_numeric() else rows.names(key)
        rank = numbers.cast(pl.Float64, strict=False).fill_null(0).to_numpy()
        is_known = points.owner >= 0
        order = np.flatnonzero(is_point & is_known)
        next_owner, next_rank = np.diff(points.owner[order]), np.diff(rank[order])
        if ((next_owner < 0) | ((next_owner == 0) & (next_rank <= 0))).any():
            order = order[np.lexsort((price[order], mw[order], rank[order], points.owner[order]))]
        strangers = rows.names(RESOURCE).gather(np.flatnonzero(is_point & ~is_known))
        return points.take(order), sorted(strangers.unique())


class Arguments:
    """Finds each run's rows in a solver's tables. A table with no time holds for every run."""

    def __init__(self, given: SolverInput, *required: str) -> None:
        self.given = given
        self.tables = dict(given.tables)
        self.grains = {
            name: grain for grain, table in self.tables.items() for name in table.columns
        }
        for name in required:
            if not self.has(name):
                fix = "Add it to the solver's arguments in the spec."
                raise error("missing-argument", f"The solver needs the argument {name}.", fix=fix)
        if "resource" in self.tables:
            listed = self.tables.pop("resource")
            for grain in {"resource-run", "load-run"} & self.tables.keys():
                alike = listed.cast({RESOURCE: self.tables[grain].schema[RESOURCE]})
                self.tables[grain] = self.tables[grain].join(
                    alike, RESOURCE, "left", maintain_order="left"
                )
        self.hourly = {grain for grain, table in self.tables.items() if HOUR in table}
        self.spans = {
            grain: _spans(table[time])
            for grain, table in self.tables.items()
            for time in (TIME, HOUR)
            if time in table
        }

    def has(self, name: str) -> bool:
        return name in self.grains or name in self.given.constants

    def at(self, grain: str | None, time: int) -> pl.DataFrame:
        if grain is None or grain not in self.tables:
            return pl.DataFrame()
        if grain not in self.spans:
            return self.tables[grain]
        return self.tables[grain].slice(*self.spans[grain].get(time, (0, 0)))

    def runs(self, grain: str) -> Iterator[Run]:
        """The runs at which this grain has rows."""
        return (Run(self, time) for time in self.spans.get(grain, ()))


def _spans(times: pl.Series) -> dict[int, tuple[int, int]]:
    spans, start = {}, 0
    for length, time in times.to_physical().rle().struct.unnest().iter_rows():
        spans[time] = start, length
        start += length
    return spans
