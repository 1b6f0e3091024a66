"""Spares a partial change the sums and solves that one of the two sides has already made."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from nodalrules.analysis.diff.measures import same_rows
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.grain_table import GrainTable
from nodalrules.compute.evaluate.computation import Computation, Wanted
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.memo import remembered
from nodalrules.rules.rulebook import Rulebook


class Borrowing(Computation):
    """Takes from its lenders whatever they define alike. It makes no notes on what it takes."""

    def __init__(
        self, rulebook: Rulebook, dataset: Dataset, wanted: Wanted, lenders: Sequence[Computation]
    ) -> None:
        super().__init__(rulebook, dataset, wanted)
        self._lenders = [each for each in lenders if each.dataset is dataset]

    def solution(self, call: Expr) -> dict[str, GrainTable]:
        # With several eras, a lender may have made the call in only some of them.
        if call not in self._solutions and len(self.eras.with_data) == 1:
            having = (each for each in self._lenders if call in each._solutions)
            for lender in self._alike(having, call):
                self._solutions[call] = lender._solutions[call]
        return super().solution(call)

    def _gather(self, gathers: Sequence[Expr], source: str, grain: str) -> None:
        for gather in gathers:
            having = (each for each in self._lenders if (gather, grain) in each._columns)
            for lender in self._alike(having, gather):
                if all(same_rows(lender.rows(it), self.rows(it)) for it in (source, grain)):
                    self._columns[gather, grain] = lender._columns[gather, grain]
        if rest := [each for each in gathers if (each, grain) not in self._columns]:
            super()._gather(rest, source, grain)

    def _alike(self, lenders: Iterator[Computation], expr: Expr) -> Iterator[Computation]:
        for lender in lenders:
            plans = ((era.plan, lender.eras.at(era.start).plan) for era in self.eras.live)
            if all(_reads_alike(mine, theirs, expr) for mine, theirs in plans):
                yield lender
                return


@remembered
def _reads_alike(plan: Plan, other: Plan, expr: Expr) -> bool:
    """Whether all that an expression rests on gets its value in the same way under both."""
    for key in algebra.references(expr):
        mine, theirs = plan.step(key), other.step(key)
        if _way(mine) != _way(theirs):
            return False
        if not _reads_alike(plan, other, mine.expr):
            return False
    return True


def _way(step: Step) -> tuple[Expr, str | None, int]:
    table = step.node.table if step.node else None
    return step.expr, step.grain, id(table)
