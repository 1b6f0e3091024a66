"""Cuts time at each change of rules, and holds each era's plan."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.plan.binding import FileBindings, Source
from nodalrules.compute.plan.planner import Plan
from nodalrules.memo import remembered
from nodalrules.rules.rulebook import Rulebook


@dataclass(frozen=True, eq=False)
class Era:
    """`span` is the first and last time that the files have in it."""

    start: int
    end: int
    plan: Plan
    version: str | None
    span: tuple[int, int] | None


@remembered
def _plan(book: Rulebook, start: int, bindings: FileBindings) -> Plan:
    chosen = book.chosen(start)
    base = chosen if book.is_plain else book.in_force(start)
    return Plan(chosen, base, bindings, book.node_of_any_era)


class Eras:
    """Finds the era of any instant, with its plan for the dataset's columns."""

    def __init__(self, rulebook: Rulebook, dataset: Dataset) -> None:
        self.rulebook, self.dataset = rulebook, dataset
        self.starts = [MIN_INSTANT, *rulebook.timeline.changes()]
        self._eras: dict[int, Era] = {}

    def at(self, instant: int) -> Era:
        index = bisect_right(self.starts, instant) - 1
        if index not in self._eras:
            start, end = [*self.starts, MAX_INSTANT][index : index + 2]
            plan = _plan(self.rulebook, start, self._bindings(start, end))
            version, span = self.rulebook.version(start), self.dataset.span(start, end)
            self._eras[index] = Era(start, end, plan, version, span)
        return self._eras[index]

    def _bindings(self, start: int, end: int) -> FileBindings:
        return self._everywhere or self._between(start, end)

    def _between(self, start: int, end: int) -> FileBindings:
        dataset, tables = self.dataset, self.dataset.grain_tables
        columns = tuple(
            Source(column, grain, is_partial)
            for grain in tables
            for column, is_partial in dataset.columns(grain, start, end).items()
        )
        labels = tuple((grain, tuple(table.rows.coded)) for grain, table in tables.items())
        grains = dataset.demand.market.grains.values()
        looked_up = frozenset(
            (it.name, label) for it in grains for label in dataset.labels.known(it)
        )
        return FileBindings(dataset.demand, labels, columns, looked_up)

    @cached_property
    def _everywhere(self) -> FileBindings | None:
        """The columns of all eras, where every row has the same ones."""
        dataset = self.dataset
        if dataset.has_partial_columns:
            return None
        return self._between(MIN_INSTANT, MAX_INSTANT)

    @cached_property
    def timeless(self) -> Era:
        """Rows with no time follow the last row that has one, or else the latest rules."""
        span = self.dataset.span(MIN_INSTANT, MAX_INSTANT)
        return self.at(span[1] if span else self.rulebook.latest())

    @cached_property
    def live(self) -> list[Era]:
        """The eras that hold a row of the files, or the start of a period around one."""
        spans = (
            self.dataset.span(*bounds)
            for bounds in zip(self.starts, [*self.starts[1:], MAX_INSTANT], strict=True)
        )
        firsts = np.array([span[0] for span in spans if span], dtype=np.int64)
        grains = self.rulebook.market.grains
        periods = {
            period
            for name in self.dataset.demand.declared
            if name and (period := grains[name].period)
        }
        instants = [firsts, *(self.rulebook.clock.floor(firsts, period) for period in periods)]
        eras = {self.timeless, *map(self.at, set(np.concatenate(instants).tolist()))}
        return sorted(eras, key=lambda era: era.start)

    @property
    def with_data(self) -> list[Era]:
        return [era for era in self.live if era.span or era is self.timeless]

    def slices(self, rows: Rows) -> Iterator[tuple[Era, slice]]:
        """Each era that has any of the rows, with those that it has."""
        if rows.time is None:
            yield from [(self.timeless, slice(0, rows.size))] if rows.size else []
            return
        bounds = np.searchsorted(rows.time, [*self.starts, MAX_INSTANT]).tolist()
        for start, first, last in zip(self.starts, bounds, bounds[1:], strict=False):
            if first < last:
                yield self.at(start), slice(first, last)
