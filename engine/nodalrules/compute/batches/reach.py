"""Which rows a run of days needs besides its own, from what the formulas declare."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.deferring import asked_of
from nodalrules.compute.data.outline import Outline
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import function_of
from nodalrules.memo import remembered
from nodalrules.plugin import Solver
from nodalrules.rules.node import Node
from nodalrules.rules.reading import entries_behind, noticed_keys
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.market import Grain

if TYPE_CHECKING:
    from nodalrules.clock import Instants

_NO_ROWS = Grain("")


@dataclass(frozen=True)
class Need:
    """Says, for every place to cut at once, which times are read.

    A batch from day `i` through day `j` of the input reads from `starts[i]` up to `ends[j]`.
    """

    starts: Instants
    ends: Instants

    def __or__(self, other: Need) -> Need:
        return Need(np.minimum(self.starts, other.starts), np.maximum(self.ends, other.ends))

    def covers(self, other: Need) -> bool:
        return bool((self.starts <= other.starts).all() and (self.ends >= other.ends).all())

    def in_whole(self, period: str | None, clock: Clock) -> Need:
        if period is None:
            return self
        last = clock.floor(self.ends - 1, period)
        return Need(clock.floor(self.starts, period), clock.end(last, period))


@dataclass(frozen=True)
class Reach:
    """What is read of each grain's files, and which times each solver is run on."""

    tables: dict[str, Need]
    solvers: dict[str, Need]


def roots_of(rules: Ruleset, show: Sequence[str] | None) -> list[str]:
    """The keys that a command may evaluate: for its results, or a notice of what they read."""
    asked = asked_of(rules, show)
    read = {entry.methodology for entry in entries_behind(rules, asked)}
    noticed = (rules.entry(key) for key in noticed_keys(rules))
    return [*asked, *(entry.key for entry in noticed if entry and entry.methodology in read)]


def rulesets_during(books: Sequence[Rulebook], first: int, last: int) -> list[Ruleset]:
    """The rules chosen and in force for those times, and for the start of their first year."""
    found: dict[Ruleset, None] = {}
    for book in books:
        opening = int(book.clock.floor(np.array([first]), "1y")[0])
        starts = [MIN_INSTANT, *book.timeline.changes()]
        for start, end in zip(starts, [*starts[1:], MAX_INSTANT], strict=True):
            if start <= last and end > opening:
                found |= {_selected(book, start): None, book.in_force(start): None}
    return list(found)


@remembered
def _selected(book: Rulebook, instant: int) -> Ruleset:
    """Unchecked, since an era with no rows may hold a fault that does not matter."""
    return book.ruleset(book.selection(instant))


def reach_of(books: Sequence[Rulebook], outline: Outline, show: Sequence[str] | None) -> Reach:
    """It follows every formula of every era, whether or not the files give the value itself."""
    span = outline.span(MIN_INSTANT, MAX_INSTANT)
    if span is None:
        return Reach({}, {})
    walk = _Walk(books[0], rulesets_during(books, *span), outline)
    for key in dict.fromkeys(key for rules in walk.rulesets for key in roots_of(rules, show)):
        walk.entry(key, walk.own_days)
    return walk.reach()


class _Walk:
    """Carries what is needed of each entry down to the tables that it is made from."""

    def __init__(self, book: Rulebook, rulesets: list[Ruleset], outline: Outline) -> None:
        self.rulesets, self.clock, self.grains = rulesets, book.clock, book.market.grains
        self.functions = book.registry.functions.items
        days = outline.days()
        self.own_days = Need(days, self.clock.end(days, "1d"))
        self.all_days = Need(
            np.full_like(days, days[0]), np.full_like(days, self.own_days.ends[-1])
        )
        self.columns = {
            grain: outline.columns(grain, MIN_INSTANT, MAX_INSTANT).keys()
            for grain, _ in outline.layouts
        }
        self.entries: dict[str, Need] = {}
        self.tables: dict[str, Need] = dict.fromkeys(self.columns, self.own_days)
        self.solvers: dict[str, Need] = {}
        self.calls: dict[str, set[Expr]] = {}
        self.path: list[str] = []

    def reach(self) -> Reach:
        tables = {}
        for name, need in self.tables.items():
            grain = self.grains[name]
            if grain.longest_gap is not None:
                # Notes about a run ask how long it lasts, even where no formula does.
                need |= self._with_neighbours(self.own_days, grain)
            tables[name] = need.in_whole(grain.period, self.clock)
        return Reach(tables, self.solvers)

    def entry(self, key: str, need: Need) -> None:
        if (known := self.entries.get(key)) is not None:
            if known.covers(need) or (key in self.path and known.covers(self.all_days)):
                return
            # Entries of different eras may read each other, and so reach ever further.
            if key in self.path:
                need |= self.all_days
            need |= known
        self.entries[key] = need
        self.path.append(key)
        for node in self._nodes(key):
            grain = self.grains.get(node.grain or "", _NO_ROWS)
            own = need.in_whole(grain.period, self.clock)
            self._read(grain.name, own)
            for name, columns in self.columns.items():
                if not columns.isdisjoint(node.entry.headers):
                    self._read(name, own)
            for expr in (*node.formulas, node.default):
                if expr is not None:
                    self._expression(expr, grain, own)
        self.path.pop()

    def _nodes(self, key: str) -> Iterable[Node]:
        return dict.fromkeys(rules.link(key) for rules in self.rulesets if rules.entry(key))

    def _read(self, grain: str, need: Need) -> None:
        if grain in self.tables and not self.tables[grain].covers(need):
            self.tables[grain] |= need

    def _expression(self, expr: Expr, grain: Grain, need: Need) -> None:
        for leaf in algebra.leaves(expr):
            if algebra.is_reference(leaf):
                self.entry(leaf.name, need)
            elif isinstance(leaf, algebra.Gather):
                self._gather(leaf, grain, need)
            elif isinstance(leaf, algebra.Solved):
                self._solve(leaf.call, grain, need)
            elif leaf == algebra.DURATION:
                self._read(grain.name, self._with_neighbours(need, grain))

    def _gather(self, gather: Expr, target: Grain, need: Need) -> None:
        source = self.grains[gather.source]
        if source.time and not target.time:
            need = self.all_days
        need = self._looking_back(gather, source, need).in_whole(source.period, self.clock)
        self._read(source.name, need)
        for operand in gather.operands:
            self._expression(operand, source, need)

    def _looking_back(self, gather: Expr, source: Grain, need: Need) -> Need:
        back = function_of(gather).look_back(gather)
        period = self.grains[back.to_start_of].period if back.to_start_of else None
        if back.to_beginning or (back.to_start_of and period is None):
            return Need(self.all_days.starts, need.ends)
        if period:
            need = Need(self.clock.floor(need.starts, period), need.ends)
        need = self._earlier(need, back.microseconds)
        for _ in range(back.rows):
            need = self._one_row_earlier(need, source)
        return self._with_neighbours(need, source) if back.neighbours else need

    def _one_row_earlier(self, need: Need, grain: Grain) -> Need:
        if grain.period:
            return self._earlier(need.in_whole(grain.period, self.clock), 1)
        return Need(self._with_neighbours(need, grain).starts, need.ends)

    def _earlier(self, need: Need, microseconds: int) -> Need:
        return Need(need.starts - microseconds, need.ends)

    def _with_neighbours(self, need: Need, grain: Grain) -> Need:
        """Adds the run that lasts into those times, and the one that ends the last."""
        if grain.time is None or grain.period:
            return need
        if grain.longest_gap is None:
            return need | self.all_days
        return Need(need.starts - grain.longest_gap - 1, need.ends + grain.longest_gap + 1)

    def _solve(self, call: Expr, grain: Grain, need: Need) -> None:
        name = call.plugin
        solver = self.functions.get(name)
        if not (isinstance(solver, Solver) and solver.by_day and grain.time):
            need = self.all_days
        elif not solver.by_time:
            need = need.in_whole("1d", self.clock)
        for argument_grain, _ in self._arguments(call):
            need = need.in_whole(argument_grain.period, self.clock)
        calls, known = self.calls.setdefault(name, set()), self.solvers.get(name)
        if known is not None and known.covers(need) and call in calls:
            return
        calls.add(call)
        self.solvers[name] = need = need if known is None else known | need
        for each in list(calls):
            for argument_grain, expr in self._arguments(each):
                self._read(argument_grain.name, need)
                self._expression(expr, argument_grain, need)

    def _arguments(self, call: Expr) -> Iterator[tuple[Grain, Expr]]:
        for argument in call.arguments:
            if argument.grain in self.grains:
                yield self.grains[argument.grain], argument.value
