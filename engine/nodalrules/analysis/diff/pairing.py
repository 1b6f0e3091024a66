"""Sets two sides' values of each quantity on the same rows, like with like."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from nodalrules.analysis.diff.measures import Axis, aligned, entry_on, same_rows
from nodalrules.analysis.diff.products import foreign_rows
from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.analysis.diff.side import Column, Side, defines
from nodalrules.compute.data.columns import Index, Mask, to_series
from nodalrules.compute.data.rows import Rows, stacked, united
from nodalrules.formula.runtime import Floats

# By the start of an era: the first side's key for each result that the second side renames.
Renamed = Mapping[int, Mapping[str, str]]


@dataclass(frozen=True, eq=False)
class Values:
    """One side of a quantity. `lacks` marks the rows on which its rules have no such thing."""

    raw: Floats
    lacks: Mask

    def take(self, rows: Index | slice) -> Values:
        return Values(self.raw[rows], self.lacks[rows])


@dataclass(frozen=True, eq=False)
class Paired:
    """One quantity under both sides. `weights` is an entry of its `weighted_by`, by name."""

    quantity: Quantity
    axis: Axis
    sides: tuple[Values, Values]
    weights: tuple[str, Floats] | None = None

    @cached_property
    def values(self) -> tuple[Floats, Floats]:
        """An amount that one side's rules do not have is 0 there: a change from nothing."""
        before, after = self.sides
        if not (self.quantity.is_total or self.quantity.party):
            return before.raw, after.raw
        return _or_nothing(before, after), _or_nothing(after, before)

    @cached_property
    def both(self) -> Mask:
        return np.asarray(~np.isnan(self.values[0] + self.values[1]))

    @cached_property
    def known(self) -> tuple[Floats, Floats]:
        """The values, with 0 where either is missing."""
        if self.both.all():
            return self.values
        before, after = (np.where(self.both, each, 0.0) for each in self.values)
        return before, after

    @cached_property
    def change(self) -> Floats:
        return self.known[1] - self.known[0]

    @cached_property
    def affected(self) -> Mask:
        return np.abs(self.change) >= self.quantity.least_change

    def take(self, rows: Index | slice, axis: Axis | None = None) -> Paired:
        weights = self.weights and (self.weights[0], self.weights[1][rows])
        sides = self.sides[0].take(rows), self.sides[1].take(rows)
        return Paired(self.quantity, axis or self.axis.take(rows), sides, weights)

    def blanked(self, marked: Mask) -> Paired:
        """With no value on either side in the marked rows."""
        before, after = (replace(it, raw=np.where(marked, np.nan, it.raw)) for it in self.sides)
        return replace(self, sides=(before, after))


def _or_nothing(side: Values, other: Values) -> Floats:
    if not side.lacks.any():
        return side.raw
    return np.where(side.lacks & ~np.isnan(other.raw), 0.0, side.raw)


def paired(
    sides: tuple[Side, Side], quantities: Sequence[Quantity], renamed: Renamed, weighted: bool
) -> Iterator[Paired]:
    """Each quantity that either side has rows for, on the rows of both."""
    groups: dict[tuple[str, bool], list[Quantity]] = {}
    for quantity in quantities:
        groups.setdefault((quantity.grain, quantity.role == "result"), []).append(quantity)
    for (grain, _), group in groups.items():
        columns = (side.columns.get((each.key, grain)) for each in group for side in sides)
        if not (parts := list(dict.fromkeys(each.rows for each in columns if each))):
            continue
        is_shared = all(same_rows(parts[0], each) for each in parts)
        rows = parts[-1] if is_shared else united(stacked(parts[0].grain, parts))[0]
        axis, weights = Axis.of(rows, sides[0].computation.clock), _Weights(sides, rows)
        for quantity in group:
            before = _as_renamed(sides[0], quantity, rows, renamed)
            found = before, _values(sides[1], quantity, rows)
            yield Paired(quantity, axis, found, weights.of(quantity) if weighted else None)


def _values(side: Side, quantity: Quantity, rows: Rows) -> Values:
    column: Column | None = side.columns.get((quantity.key, quantity.grain))
    lacks = foreign_rows(rows, side.foreign)
    for era, part in side.computation.eras.slices(rows):
        if not defines(era.plan, quantity):
            lacks[part] = True
    if column is None:
        return Values(np.full(rows.size, np.nan), lacks)
    return Values(aligned(column.values, column.rows, rows), lacks)


def _as_renamed(side: Side, quantity: Quantity, rows: Rows, renamed: Renamed) -> Values:
    """The first side's values of what the second side calls by this name."""
    own = _values(side, quantity, rows)
    for era, part in side.computation.eras.slices(rows) if renamed else ():
        names = renamed.get(era.start, {})
        if quantity.key in names:
            former = _values(side, replace(quantity, key=names[quantity.key]), rows).take(part)
        elif quantity.key in names.values():
            former = Values(np.full(rows.size, np.nan), np.ones(rows.size, dtype=bool)).take(part)
        else:
            continue
        own = Values(own.raw.copy(), own.lacks.copy())
        own.raw[part], own.lacks[part] = former.raw, former.lacks
    return own


class _Weights:
    """Weights come from the first side that has rules, since behaviour is held as it was."""

    def __init__(self, sides: Sequence[Side], rows: Rows) -> None:
        self.computation = next((it for it in sides if it.plans), sides[0]).computation
        self.rows = rows
        self.found: dict[str, Floats | None] = {}

    def of(self, quantity: Quantity) -> tuple[str, Floats] | None:
        for name in () if quantity.is_total else quantity.weighted_by:
            if name not in self.found:
                self.found[name] = entry_on(self.computation, name, self.rows)
            if (values := self.found[name]) is not None and np.nansum(values) > 0:
                return name, np.nan_to_num(values)
        return None


def row_tables(results: Sequence[Paired]) -> dict[str, pl.DataFrame]:
    """By grain: the keys, then NAME_before and NAME_after."""
    columns: dict[Axis, list[pl.Series]] = {}
    for each in results:
        name, kind = each.quantity.name, each.quantity.type
        columns.setdefault(each.axis, []).extend(
            to_series(f"{name}_{word}", side.raw, kind)
            for word, side in zip(("before", "after"), each.sides, strict=True)
        )
    return {
        axis.rows.grain.name: pl.DataFrame([*axis.rows.frame(axis.clock), *series])
        for axis, series in columns.items()
    }
