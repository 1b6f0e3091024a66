"""Sets the two sides' results on the same rows, and sums up how they differ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from nodalrules.analysis.diff.graph import Graph
from nodalrules.analysis.diff.measures import (
    BY_TIME,
    MEAN,
    TOTAL,
    Axis,
    same_rows,
    weights_of,
)
from nodalrules.compute.data.columns import Mask, to_floats, to_series
from nodalrules.compute.data.rows import stacked, united
from nodalrules.compute.results import Results, outputs
from nodalrules.formula.runtime import Floats
from nodalrules.rules.node import Node

MOST_AFFECTED = 10
HALF_CENT = 0.005
_NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class Outcome:
    """One result under both sides. `unruled` marks the rows where each side's rules lack it."""

    name: str
    node: Node
    axis: Axis
    before: Floats
    after: Floats
    unruled: Sequence[Mask] = ()

    @property
    def is_number(self) -> bool:
        return self.node.type in ("number", "flag")

    @cached_property
    def measure(self) -> str:
        measure = self.axis.measure(self.node)
        is_lengthless = (
            measure == BY_TIME and self.both.any() and not self.axis.durations[self.both].any()
        )
        return MEAN if is_lengthless else measure

    @cached_property
    def both(self) -> Mask:
        return np.asarray(~np.isnan(self.before + self.after))

    @cached_property
    def known(self) -> tuple[Floats, Floats]:
        """The sides, with 0 where either is missing."""
        if self.both.all():
            return self.before, self.after
        return np.where(self.both, self.before, 0.0), np.where(self.both, self.after, 0.0)

    @cached_property
    def change(self) -> Floats:
        return self.known[1] - self.known[0]

    @cached_property
    def affected(self) -> Mask:
        return np.abs(self.change) >= (HALF_CENT if "$" in self.node.unit else _NOISE)

    @cached_property
    def weights(self) -> Floats:
        """Each row's weight, which is 0 where either side is missing."""
        return np.where(self.both, self.axis.durations if self.measure == BY_TIME else 1.0, 0.0)

    def figure(self, values: Floats) -> float:
        """The total or mean of values that are 0 where a side is missing."""
        total = float((values * self.weights).sum())
        return total if self.measure == TOTAL else total / float(self.weights.sum())

    @cached_property
    def worst(self) -> list[int]:
        found = np.flatnonzero(self.affected if self.is_number else [])
        sizes = -np.abs(self.change[found])
        if len(found) > MOST_AFFECTED:
            kept = sizes <= np.partition(sizes, MOST_AFFECTED - 1)[MOST_AFFECTED - 1]
            found, sizes = found[kept], sizes[kept]
        return list(found[np.argsort(sizes, kind="stable")[:MOST_AFFECTED]].tolist())


def outcomes_of(before: Results, after: Results) -> list[Outcome]:
    """Each result that either side has a value for, the leading one first."""
    found = [
        each
        for grain in {**after.tables, **before.tables}
        for each in _of_grain(grain, before, after)
    ]
    moving = [each for each in found if each.worst]
    graph = Graph(after.computation.eras.timeless.plan.rules)
    # The leader is about money if any is, and is not a part of another result of its grain.
    wholes = [
        each
        for each in moving
        if not any(o.axis is each.axis and o.node.key in graph.above(each.node.key) for o in moving)
    ]
    lead = next((each for each in wholes if "$" in each.node.unit), next(iter(wholes), None))
    return sorted(found, key=lambda each: each is not lead)


def _of_grain(grain: str, *sides: Results) -> Iterator[Outcome]:
    having = [each for each in sides if grain in each.tables]
    parts = [each.computation.rows(grain) for each in having]
    rows = parts[-1]
    if not same_rows(parts[0], rows):
        rows = united(stacked(rows.grain, parts))[0]
    axis = Axis(rows, sides[0].computation.clock)

    def values(side: Results, name: str) -> Floats:
        if name not in side.nodes.get(grain, ()):
            return np.full(rows.size, np.nan)
        return axis.aligned(to_floats(side.tables[grain][name]), side.computation.rows(grain))

    def unruled(side: Results, name: str) -> Mask:
        marked = np.zeros(rows.size, dtype=bool)
        for era, part in side.computation.eras.slices(rows):
            if outputs(era.plan).get(name, (None, None))[1] != grain:
                marked[part] = True
        return marked

    nodes = {name: node for each in having for name, node in each.nodes[grain].items()}
    for name, node in nodes.items():
        old, new = values(sides[0], name), values(sides[1], name)
        if not (np.isnan(old).all() and np.isnan(new).all()):
            yield Outcome(name, node, axis, old, new, [unruled(each, name) for each in sides])


def row_tables(outcomes: Sequence[Outcome]) -> dict[str, pl.DataFrame]:
    columns: dict[Axis, list[pl.Series]] = {}
    for each in outcomes:
        columns.setdefault(each.axis, []).extend(
            to_series(f"{each.name}_{side}", values, each.node.type)
            for side, values in (("before", each.before), ("after", each.after))
        )
    return {
        axis.rows.grain.name: pl.DataFrame([*axis.rows.frame(axis.clock), *series])
        for axis, series in columns.items()
    }


def summary(outcome: Outcome, before: Results) -> dict[str, Any]:
    """A row of `impact`. The weights are the first side's, since behaviour is held as it was."""
    both, axis = outcome.both, outcome.axis
    count = int(both.sum())
    row: dict[str, Any] = {
        "result": outcome.name,
        "unit": outcome.node.unit,
        "grain": axis.rows.grain.name,
        "measure": outcome.measure,
        "rows": count,
        "rows_affected": int(outcome.affected.sum()),
        "rows_only_before": int((~np.isnan(outcome.before)).sum()) - count,
        "rows_only_after": int((~np.isnan(outcome.after)).sum()) - count,
    }
    if count and axis.lengths is not None:
        row["hours_affected"] = float(axis.time_covered(outcome.affected).sum())
    if not outcome.is_number:
        return row
    for side, values in (("before", outcome.before), ("after", outcome.after)):
        if count or row[f"rows_only_{side}"]:
            row[f"max_{side}"] = float(np.nanmax(values[both] if 0 < count < len(both) else values))
        if not count and row[f"rows_only_{side}"]:
            alone = Outcome(outcome.name, outcome.node, axis, values, values)
            row[side] = alone.figure(alone.known[0])
    if not count:
        return row
    sides = dict(zip(("before", "after", "change"), (*outcome.known, outcome.change), strict=True))
    row |= {side: outcome.figure(values) for side, values in sides.items()}
    row["largest_change"] = float(outcome.change[np.argmax(np.abs(outcome.change))])
    if weighted := weights_of(outcome.node, axis, before.computation):
        weights = np.where(both & ~np.isnan(weighted[1]), weighted[1], 0.0)
        if (total := weights.sum()) > 0:
            row["weight"] = weighted[0]
            row |= {
                f"weighted_{side}": float((v * weights).sum() / total) for side, v in sides.items()
            }
    return row
