"""Evaluates expressions on the rows of any grain, each row under the plan of its own era."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np
from sympy import Symbol

from nodalrules.clock import HOUR
from nodalrules.compute.data.columns import Index, taken
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.edges import Edges
from nodalrules.compute.data.grain_table import GrainTable
from nodalrules.compute.data.listed import listing_rows, rows_made_by
from nodalrules.compute.data.note_log import NAMES, ROWS, SPAN, NoteLog
from nodalrules.compute.data.rows import Rows, located, projected, stacked, united
from nodalrules.compute.data.spans import ends_of, pieces_of
from nodalrules.compute.evaluate.clash_guard import ClashGuard
from nodalrules.compute.evaluate.evaluator import Wanted as Wanted
from nodalrules.compute.evaluate.gathering import Gathering
from nodalrules.compute.evaluate.given import given_column
from nodalrules.compute.evaluate.hours import by_hour
from nodalrules.compute.evaluate.schedule import hourly_values
from nodalrules.compute.evaluate.solving import solve
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.row_sources import RowSources, row_sources
from nodalrules.compute.plan.step import Step
from nodalrules.compute.plan.used import full_grains, steps_behind
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import function_of
from nodalrules.formula.kernel import Column, run_jobs
from nodalrules.formula.runtime import NAN, Floats, Values, varies
from nodalrules.problems import warning
from nodalrules.rules.rulebook import Rulebook

# The most values held at once while gathering.
_GATHER_BUDGET = 30_000_000


class Computation:
    """Supplies what kernels cannot: coarser values, gathered ones, and solvers' outputs."""

    def __init__(self, rulebook: Rulebook, dataset: Dataset, wanted: Wanted) -> None:
        self.rulebook, self.dataset, self.wanted = rulebook, dataset, wanted
        self.market, self.clock = rulebook.market, rulebook.clock
        self.eras = Eras(rulebook, dataset)
        self.note_log = NoteLog(dataset.note_log.window)
        self._guard = ClashGuard(dataset)
        self._solutions: dict[Expr, dict[str, GrainTable]] = {}
        self._rows: dict[str, Rows] = {}
        self._links: dict[tuple[Rows, Rows], Index] = {}
        self._gatherings: dict[tuple[str, str], Gathering] = {}
        self._columns: dict[tuple[Expr, str], Values] = {}

    def branch(self, wanted: Wanted) -> Computation:
        """One with rows of its own, which shares plans, solutions and notes."""
        other = Computation(self.rulebook, self.dataset, wanted)
        other.eras, other.note_log, other._solutions = self.eras, self.note_log, self._solutions
        return other

    @cached_property
    def _sources(self) -> RowSources:
        return row_sources(self.eras, self.wanted)

    @cached_property
    def full_grains(self) -> set[str]:
        """Those of the files that are read, and that should have every key at every time."""
        plans = (era.plan for era in self.eras.live)
        return {grain for plan in plans for grain in full_grains(plan, self.used_steps(plan))}

    @cached_property
    def edges(self) -> Edges:
        return Edges(self.dataset, sorted(self.full_grains))

    @property
    def weighs_by_time(self) -> bool:
        """Whether some period needs runs that cover all of it, and so is empty at the edges."""
        return any(how == "overlap" for found in self._sources.values() for how, _ in found)

    def used_steps(self, plan: Plan) -> list[Step]:
        """The steps that the wanted values rest on, apart from those that cannot be computed."""
        return steps_behind(plan, tuple(expr for expr, _ in self.wanted(plan)))

    def rows(self, grain: str) -> Rows:
        """Those that the files give, that finer rows fall into, or that solvers add."""
        if grain not in self._rows:
            shape, grain_tables = self.market.grains[grain], self.dataset.grain_tables
            parts = [grain_tables[grain].rows] if grain in grain_tables else []
            listed: dict[str, list[str]] = {}
            for how, source in self._sources.get(grain, ()):
                if how == "listed":
                    listed.setdefault(source.grain, []).append(source.column)
                    continue
                if how == "solver":
                    parts += [
                        grain_table.rows
                        for name, grain_table in self.solution(source).items()
                        if name == grain
                    ]
                    continue
                finer = grain_tables[source].rows if how == "file" else self.rows(source)
                if how == "overlap" and shape.period:
                    parts += [
                        projected(finer, shape, times)
                        for times, _ in pieces_of(finer, shape.period, self.clock)
                    ]
                else:
                    parts.append(projected(finer, shape, finer.times_in(shape, self.clock)))
            others = list(parts)
            for name, columns in listed.items():
                listing = listing_rows(grain_tables[name], columns)
                parts += rows_made_by(listing, shape, others, self.clock)
            parts = [self.dataset.labels.filled(part, self.clock) for part in parts]
            rows = parts[0] if len(parts) == 1 else united(stacked(shape, parts))[0]
            same = (
                parts and rows.size == parts[0].size and rows.coded.keys() == parts[0].coded.keys()
            )
            self._rows[grain] = parts[0] if same else rows
        return self._rows[grain]

    def link(self, rows: Rows, target: Rows) -> Index:
        """For each of `rows`, the row of `target` that holds it, or -1."""
        if (rows, target) not in self._links:
            self._links[rows, target] = located(
                rows, target, rows.times_in(target.grain, self.clock)
            )
        return self._links[rows, target]

    def solution(self, call: Expr) -> dict[str, GrainTable]:
        if call not in self._solutions:
            self._solutions[call] = solve(call, self)
        return self._solutions[call]

    def gathering(self, source: str, target: str) -> Gathering:
        if (source, target) not in self._gatherings:
            self._gatherings[source, target] = Gathering(
                self.rows(source), self.rows(target), self.dataset, self.note_log, self.edges
            )
        return self._gatherings[source, target]

    def has_named_gaps(self, runs: Rows) -> bool:
        """Whether weighing these runs by time has warned of each gap between them."""
        gatherings = self._gatherings.values()
        return any(each.source is runs and each.notes.has_named_gaps for each in gatherings)

    def values(self, expr: Expr, grain: str) -> Floats:
        """One expression on every row of a grain. It may read that grain and coarser ones."""
        return self.evaluate(grain, lambda _: [expr], 1)[0]

    def by_plan(self, grain: str, exprs: Mapping[Plan, Expr]) -> Floats:
        """Each plan's expression on the rows of its era, and missing on the others."""
        return self.evaluate(grain, lambda plan: [exprs.get(plan, algebra.MISSING)], 1)[0]

    def column(self, key: str, grain: str) -> Floats:
        """One entry on every row of a grain."""
        self._prepare_entries([Symbol(key)], grain)
        return np.asarray(self._columns[Symbol(key), grain])

    def evaluate(
        self, grain: str, exprs: Callable[[Plan], Sequence[Expr]], count: int
    ) -> list[Floats]:
        """`count` expressions, which may differ by era, on every row of a grain."""
        return [column.values for column in self.filled(grain, exprs, count)]

    def filled(
        self,
        grain: str,
        exprs: Callable[[Plan], Sequence[Expr]],
        count: int,
        only: slice | None = None,
    ) -> list[Column]:
        """As `evaluate`, and says of each whether every row has a value.

        With `only`, the values on the other rows are left unset.
        """
        rows = self.rows(grain)
        outputs = [Column(np.empty(rows.size)) for _ in range(count)]
        first, stop = (only.start, only.stop) if only else (0, rows.size)
        programs = []
        for era, in_era in self.eras.slices(rows):
            part = slice(max(in_era.start, first), min(in_era.stop, stop))
            if part.start < part.stop:
                programs.append((era.plan, era.plan.kernels.of(exprs(era.plan), grain), part))
        varying = [
            (leaf, plan) for plan, kernel, _ in programs for leaf in plan.kernels.varying(kernel)
        ]
        self._prepare(varying, grain)
        jobs = []
        for plan, kernel, part in programs:
            leaves = [
                self._leaf(leaf, plan, grain, part) if value is None else value
                for leaf, value in plan.kernels.fixed_leaves(kernel)
            ]
            jobs += kernel.jobs(leaves, outputs, part)
        # Batches already have a thread each.
        run_jobs(jobs, on_threads=self.dataset.whole is None)
        return outputs

    def _coarser(self, leaf: Expr, plan: Plan, grain: str) -> str | None:
        """The grain of a referenced entry that must be computed on rows of its own."""
        step, grains = plan.step(leaf.name), self.market.grains
        return (
            step.grain
            if step.grain and not step.constant and grains[grain].within(grains[step.grain])
            else None
        )

    def _prepare(self, leaves: Sequence[tuple[Expr, Plan]], grain: str) -> None:
        """Computes together the leaves that share rows, so that common parts are done once."""
        entries: dict[str, dict[Expr, None]] = {}
        gathers: dict[str, dict[Expr, None]] = {}
        for leaf, plan in leaves:
            if algebra.is_reference(leaf) and (coarser := self._coarser(leaf, plan, grain)):
                entries.setdefault(coarser, {})[leaf] = None
            elif isinstance(leaf, algebra.Gather) and (leaf, grain) not in self._columns:
                gathers.setdefault(leaf.source, {})[leaf] = None
        for coarser, symbols in entries.items():
            self._prepare_entries(list(symbols), coarser)
        for source, pending in gathers.items():
            batch, listed = max(_GATHER_BUDGET // max(self.rows(source).size, 1), 1), list(pending)
            if self._guard.is_needed:
                self._gather_guarded(listed, source, grain)
                continue
            for start in range(0, len(listed), batch):
                self._gather(listed[start : start + batch], source, grain)

    def _gather_guarded(self, gathers: Sequence[Expr], source: str, grain: str) -> None:
        for gather in gathers:
            with self._guard.only(self.rows(source), self.values(gather.where, source) != 0):
                self._gather([gather], source, grain)

    def _prepare_entries(self, symbols: Sequence[Expr], grain: str) -> None:
        if pending := [symbol for symbol in symbols if (symbol, grain) not in self._columns]:
            for symbol, values in zip(
                pending, self.evaluate(grain, lambda _: pending, len(pending)), strict=True
            ):
                self._columns[symbol, grain] = values

    def _gather(self, gathers: Sequence[Expr], source: str, grain: str) -> None:
        operands = {gather: function_of(gather).operands(gather) for gather in gathers}
        exprs = list(dict.fromkeys(expr for each in operands.values() for expr in each))
        values = dict(zip(exprs, self.evaluate(source, lambda _: exprs, len(exprs)), strict=True))
        for gather in gathers:
            self._columns[gather, grain] = self.gathering(source, grain).gather(
                gather, [values[expr] for expr in operands[gather]]
            )

    def _leaf(self, leaf: Expr, plan: Plan, grain: str, part: slice) -> Values:
        rows = self.rows(grain)
        if algebra.is_reference(leaf):
            step = plan.step(leaf.name)
            if coarser := self._coarser(leaf, plan, grain):
                return taken(
                    self._columns[leaf, coarser],
                    self.matched(rows, self.rows(coarser), not step.lack)[part],
                )
            if step.grain:
                return NAN
        if algebra.is_reference(leaf) or (
            isinstance(leaf, algebra.Fact) and leaf != algebra.DURATION
        ):
            if rows.time is None:
                return by_hour(leaf, plan, None)
            return hourly_values(leaf, plan, rows.time[part])
        if isinstance(leaf, algebra.Solved) and plan.lack(leaf, grain):
            return NAN
        if self._guard.is_needed and isinstance(leaf, algebra.Given):
            self._guard.check(leaf)
        if (leaf, grain) not in self._columns:
            self._columns[leaf, grain] = self._whole(leaf, rows)
        values = self._columns[leaf, grain]
        return values[part] if varies(values) else values

    def _whole(self, leaf: Expr, rows: Rows) -> Values:
        if isinstance(leaf, algebra.Fact):
            lengths = (ends_of(rows, self.clock) - rows.times) / HOUR
            return rows.spread(np.where(lengths > 0, lengths, np.nan))
        if isinstance(leaf, algebra.Solved):
            grain_table, name = self.solution(leaf.call).get(rows.grain.name), leaf.output
            if not (grain_table and grain_table.has(name)):
                return NAN
            values = grain_table.values(name)
            return (
                values
                if rows is grain_table.rows
                else taken(values, self.link(rows, grain_table.rows))
            )
        return given_column(leaf, rows, self)

    def matched(self, rows: Rows, target: Rows, report: bool = True) -> Index:
        """As `link`, and says which rows have no match."""
        link = self.link(rows, target)
        has_rows = target.size or self.dataset.has_rows(target.grain.name)
        if report and has_rows and rows.coded.keys() >= set(target.grain.keys):
            key = next(iter((*target.grain.keys, *rows.grain.keys)), None)
            named = f", for {NAMES}" if key else ""
            message = f"The {target.grain.data} has nothing that matches {ROWS}{SPAN}{named}."
            fix = "What needs that data is empty there. Give files that cover the same rows."
            if (unmatched := link < 0).any():
                # A row with no such label has nothing to match, and may well need nothing.
                for label in set(target.grain.keys) & set(rows.grain.labels):
                    unmatched &= rows.coded[label].codes >= 0
                problem = warning("unmatched-rows", message, fix=fix)
                self.note_log.count(problem, rows, unmatched & self.edges.inside(rows), key)
        return link
