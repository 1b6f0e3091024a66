"""One choice of rules, computed on one batch of days."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from sympy import Symbol

from nodalrules.analysis.diff.borrowing import Borrowing
from nodalrules.analysis.diff.graph import compared_keys
from nodalrules.analysis.diff.products import Foreign, without_rows
from nodalrules.analysis.diff.quantity import Quantity, quantity_of
from nodalrules.compute.data.columns import to_floats
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.provenance import report_caveats
from nodalrules.compute.notes.unused_columns import report_unused_columns
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.results import compute_results
from nodalrules.formula.algebra import MISSING, Expr
from nodalrules.formula.runtime import Floats
from nodalrules.rules.rulebook import Rulebook


@dataclass(frozen=True, eq=False)
class Column:
    """A quantity's values under one side, and the computation that they came from."""

    quantity: Quantity
    values: Floats
    computation: Computation

    @property
    def rows(self) -> Rows:
        return self.computation.rows(self.quantity.grain)


@dataclass(eq=False)
class Side:
    """Holds what one side gives for each quantity, by key and grain.

    `foreign` has the products that only other sides know, whose rows this side does without.
    """

    computation: Computation
    foreign: Foreign
    columns: dict[tuple[str, str], Column] = field(default_factory=dict)

    @staticmethod
    def with_results(book: Rulebook, dataset: Dataset, foreign: Foreign) -> Side:
        """As `run` computes them, with the same notes."""
        results = compute_results(book, without_rows(dataset, foreign), require=False)
        side = Side(results.computation, foreign)
        for quantity in side.results():
            table = results.tables.get(quantity.grain)
            if table is not None and quantity.name in table.columns:
                column = Column(quantity, to_floats(table[quantity.name]), side.computation)
                side.columns[quantity.key, quantity.grain] = column
        return side

    @staticmethod
    def with_only(
        book: Rulebook,
        dataset: Dataset,
        foreign: Foreign,
        quantities: Sequence[Quantity],
        lenders: Sequence[Side],
    ) -> Side:
        """With no notes, and with what the lenders have already worked out."""
        done = [each for lender in lenders for each in lender.computations]
        own = without_rows(dataset, foreign)
        side = Side(Borrowing(book, own, partial(_wanted, quantities), done), foreign)
        side._evaluate(side.computation, quantities)
        return side

    @property
    def plans(self) -> list[Plan]:
        """Those of the eras in which its rules stand."""
        return [era.plan for era in self.computation.eras.live if era.plan.rules.stands]

    @property
    def computations(self) -> list[Computation]:
        own = (each.computation for each in self.columns.values())
        return list(dict.fromkeys([self.computation, *own]))

    def results(self) -> list[Quantity]:
        """Those of the main table first, each as its latest era describes it."""
        found = {
            (name, grain): (plan.rules, node.key)
            for plan in self.plans
            for name, (node, grain) in outputs_of(plan.rules).items()
        }
        grains = list(dict.fromkeys([self.main_grain, *(grain for _, grain in found)]))
        quantities = (quantity_of(*where, name, "result") for (name, _), where in found.items())
        return sorted(quantities, key=lambda each: grains.index(each.grain))

    @property
    def main_grain(self) -> str | None:
        if not (plans := self.plans):
            return None
        return plans[-1].rules.methodologies[plans[-1].rules.subject].grain

    def further(self, reached: Collection[str]) -> Iterator[Quantity]:
        """What the change reaches besides the results: on the way to them, or marked to compare."""
        for era in self.computation.eras.live:
            rules = era.plan.rules
            for key in compared_keys(rules):
                if key in reached:
                    yield quantity_of(rules, key, key.rpartition(".")[2], "compared")
            steps = self.computation.used_steps(era.plan) if rules.stands else ()
            solving = {
                it.node.entry.methodology for it in steps if it.node and it.node.entry.solver
            }
            for entry in rules.entries() if solving - {rules.subject} else ():
                is_upstream = entry.methodology in solving - {rules.subject}
                if is_upstream and entry.is_result and entry.key in reached:
                    quantity = quantity_of(rules, entry.key, entry.name, "upstream")
                    if _is_worth_following(quantity, era.plan):
                        yield quantity

    def add(self, quantities: Iterable[Quantity]) -> None:
        """Computes further quantities on rows of their own, with what solvers have found."""
        pending = [each for each in quantities if (each.key, each.grain) not in self.columns]
        if pending := [each for each in pending if self._can_compute(each)]:
            branch = self.computation.branch(partial(_wanted, pending))
            self._evaluate(branch, pending)
            report_caveats(branch)
            report_unused_columns(branch)

    def _can_compute(self, quantity: Quantity) -> bool:
        plans = (plan for plan in self.plans if plan.rules.entry(quantity.key))
        return any(not plan.step(quantity.key).lack for plan in plans)

    def _evaluate(self, computation: Computation, quantities: Sequence[Quantity]) -> None:
        for grain in dict.fromkeys(each.grain for each in quantities):
            here = [each for each in quantities if each.grain == grain]
            values = computation.evaluate(grain, partial(_symbols, here), len(here))
            for quantity, column in zip(here, values, strict=True):
                self.columns[quantity.key, grain] = Column(quantity, column, computation)

    def used_keys(self) -> set[str]:
        """Every entry that its values rest on."""
        return {
            step.key.removesuffix(BEFORE)
            for computation in self.computations
            for era in computation.eras.live
            if era.plan.rules.stands
            for step in computation.used_steps(era.plan)
        }


def _is_worth_following(quantity: Quantity, plan: Plan) -> bool:
    """Numbered points that are no curve, such as those of offers, have no figure."""
    market = plan.rules.market
    is_numbered = not set(market.number_keys).isdisjoint(market.grains[quantity.grain].keys)
    has_figure = quantity.is_number and quantity.type == "number"
    has_figure = has_figure and (quantity.curve is not None or not is_numbered)
    return has_figure and not plan.step(quantity.key).lack


def defines(plan: Plan, quantity: Quantity) -> bool:
    """Whether a plan's rules have the quantity, at its grain."""
    rules = plan.rules
    if not (rules.stands and rules.entry(quantity.key)):
        return False
    return rules.link(quantity.key).grain in (None, quantity.grain)


def _symbols(quantities: Sequence[Quantity], plan: Plan) -> list[Expr]:
    return [Symbol(each.key) if defines(plan, each) else MISSING for each in quantities]


def _wanted(quantities: Sequence[Quantity], plan: Plan) -> list[tuple[Expr, str]]:
    return [(Symbol(each.key), each.grain) for each in quantities if defines(plan, each)]
