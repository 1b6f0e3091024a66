"""Runs a claim on made-up cases that have several rows, with the engine's own sums and averages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import combinations
from typing import cast

import numpy as np
from numpy.typing import NDArray

from nodalrules.analysis.validate.layouts import Layout
from nodalrules.analysis.validate.space import Free, Space
from nodalrules.analysis.validate.trial import AFTER, HOUR, NOISE, Cases, Trial
from nodalrules.compute.evaluate.point import DURATION
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.formula.gathering import function_of
from nodalrules.formula.gathering.context import Groups, Overlap, RowMap
from nodalrules.formula.kernel import compile_kernel
from nodalrules.formula.runtime import Floats


class RowsTrial(Trial):
    """A trial in which some grains have several rows. The claim is asked of the first.

    `copies` has each free value as it stands on each row, or just once if the rows share it.
    """

    def __init__(self, space: Space, frees: Sequence[Free], since: date, layout: Layout) -> None:
        super().__init__(space, frees, since)
        self.layout = layout
        self.copies = {free: self._copies(free) for free in self.frees}
        self.frees = [each for copies in self.copies.values() for each in copies]

    def _copies(self, free: Free) -> list[Free]:
        rules, layout = self.space.rules, self.layout
        if free.key == DURATION or any(
            rules.node(it).grain not in layout.grains for it in free.keys
        ):
            return [free]
        grain = rules.market.grains[rules.node(free.key).grain or ""]
        if free.name in (*grain.keys, *grain.labels) and free.name not in layout.keys:
            return [free]
        others = range(1, len(layout.counts))
        return [free, *(replace(free, keys=(f"{row}#{free.key}",)) for row in others)]

    def flat(self, expr: Expr) -> Expr:
        return expr

    @cached_property
    def formulas(self) -> list[Expr]:
        steps = self.plan.reach(self.claim.exprs)
        computed = (step for step in steps if step.key in self.space.nodes and step.how != "table")
        return [*(step.expr for step in computed), *self.claim.exprs]

    @cached_property
    def operations(self) -> list[tuple[Expr, Expr]]:
        """None: a value that several rows leave undefined refutes its own claim."""
        return []

    def values(self, exprs: Sequence[Expr], cases: Cases, after: bool = False) -> list[Floats]:
        if after and self.along:
            cases = {**cases, self.along.key: cases[AFTER]}
        evaluation = _Evaluation(self, cases)
        return [evaluation.of(expr, self.claim.grain)[0] for expr in exprs]

    def broken(self, cases: Cases, margin: float = NOISE) -> NDArray[np.bool_]:
        """Two rows with one key are no case."""
        broken = super().broken(cases, margin)
        for free, copies in self.copies.items():
            for first, second in combinations(copies, 2) if free.name in self.layout.keys else ():
                broken = broken & (cases[first.key] != cases[second.key])
        return broken


class _Evaluation:
    """The values of one batch of cases, each as an array with a line for each distinct row."""

    def __init__(self, trial: RowsTrial, cases: Cases) -> None:
        self.trial, self.layout, self.cases = trial, trial.layout, cases
        self.size = len(cases[HOUR])
        self._entries: dict[str, Floats] = {
            key: np.array([cases[each.key] for each in copies])
            for free, copies in trial.copies.items()
            for key in free.keys
        }

    def of(self, expr: Expr, grain: str | None) -> Floats:
        rows = len(self.layout.counts) if grain in self.layout.grains else 1
        shape = (rows, self.size)
        kernel = compile_kernel((expr,), (), self.trial.space.rules.registry)
        leaves = (self._leaf(leaf, grain)[:rows] for leaf in kernel.leaves)
        (values,) = kernel([np.broadcast_to(leaf, shape).ravel() for leaf in leaves])
        return np.broadcast_to(values, rows * self.size).reshape(shape)

    def _leaf(self, leaf: Expr, grain: str | None) -> Floats:
        if isinstance(leaf, algebra.Gather):
            return self._gathered(leaf, grain)
        if isinstance(leaf, algebra.Solved):
            return np.full((1, self.size), np.nan)
        if leaf == algebra.DURATION:
            return self._shared(algebra.Fact(Word(DURATION), Word(grain or "")))
        if not algebra.is_reference(leaf):
            return self._shared(leaf)
        if leaf.name not in self._entries:
            step = self.trial.plan.step(leaf.name)
            is_table = step.how == "table"
            values = self._shared(leaf) if is_table else self.of(step.expr, step.grain)
            self._entries[leaf.name] = values
        return self._entries[leaf.name]

    def _shared(self, leaf: Expr) -> Floats:
        """A table's cell or a fact of the calendar, which is the same on all the rows."""
        wall = self.trial.hours[self.cases[HOUR].astype(np.intp)]
        (values,) = self.trial.plan.evaluate([leaf], self.cases, wall)
        return np.broadcast_to(values, (1, self.size))

    def _gathered(self, gather: algebra.Gather, grain: str | None) -> Floats:
        function, split = function_of(gather), self.layout.grains
        if gather.source not in split or grain in split or not function.makes_rows:
            return self.of(function.on_one_row(gather), gather.source)
        operands = (
            np.repeat(self.of(operand, gather.source), self.layout.counts, axis=0).ravel()
            for operand in function.operands(gather)
        )
        rows = cast(RowMap, _EqualRows(self.layout.rows, self.size))
        return function.compute(gather, rows, *operands)[np.newaxis]


@dataclass(frozen=True)
class _EqualRows:
    """What totals and averages ask of a `RowMap`, where a case has `count` equal rows."""

    count: int
    size: int

    def groups(self) -> Groups:
        return Groups(np.tile(np.arange(self.size), self.count), np.ones(self.size, dtype=bool))

    def overlaps(self, by_key: bool) -> list[Overlap]:
        rows = np.arange(self.count * self.size)
        return [Overlap(rows, self.groups().targets, np.ones(len(rows)))]

    def lengths(self) -> NDArray[np.int64]:
        return np.full(self.size, self.count)

    def covered(self, by_key: bool) -> Floats:
        return self.lengths().astype(np.float64)
