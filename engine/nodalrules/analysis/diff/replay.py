"""Sets what the files post beside what a solver makes of the same rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nodalrules.analysis.diff.graph import CALLED, graph_of
from nodalrules.analysis.diff.measures import Axis
from nodalrules.analysis.diff.pairing import Paired, Values
from nodalrules.analysis.diff.quantity import Quantity, quantity_of
from nodalrules.analysis.diff.side import Side, defines
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word


def replays(sides: tuple[Side, Side], quantities: Sequence[Quantity]) -> Iterator[Paired]:
    """Posted as `before` and replayed as `after`, under the rules in force for each row."""
    base = sides[0]
    found: dict[tuple[str, str], Quantity] = {}
    for quantity in (*quantities, *_moved(sides[1])):
        if any(_sides(plan, quantity) for plan in base.plans):
            found.setdefault((quantity.name, quantity.grain), quantity)
    posted = list(found.values())
    if not posted:
        return

    def wanted(plan: Plan) -> list[tuple[Expr, str]]:
        return [(expr, each.grain) for each in posted for expr in _sides(plan, each)]

    book = base.computation.rulebook
    if book.is_plain:
        computation = base.computation.branch(wanted)
        computation.note_log = NoteLog()
    else:
        in_force = book.reselected(lambda at: tuple(book.timeline.at(at)))
        computation = Computation(in_force, base.computation.dataset, wanted)
    for quantity in posted:
        yield _replay(computation, quantity)


def _moved(side: Side) -> Iterator[Quantity]:
    """The posted columns that the change moves, whether or not they are results."""
    for computation in side.computations:
        for era in (each for each in computation.eras.live if each.plan.rules.stands):
            for step in computation.used_steps(era.plan):
                if step.how == "moved" and step.node and era.plan.rules.entry(step.key):
                    yield quantity_of(era.plan.rules, step.key, step.node.entry.column, "replay")


def _replay(computation: Computation, quantity: Quantity) -> Paired:
    def exprs(plan: Plan) -> Sequence[Expr]:
        return _sides(plan, quantity) or [algebra.MISSING] * 2

    rows = computation.rows(quantity.grain)
    posted, replayed = computation.evaluate(quantity.grain, exprs, 2)
    never = np.zeros(rows.size, dtype=bool)
    about = replace(quantity, role="replay", party=None, is_total=False, weighted_by=())
    sides = Values(posted, never), Values(replayed, never)
    return Paired(about, Axis.of(rows, computation.clock), sides)


def _sides(plan: Plan, quantity: Quantity) -> list[Expr]:
    """The column and the formula, if the files have the one and a solver feeds the other."""
    if quantity.curve or not quantity.is_number or not defines(plan, quantity):
        return []
    node = plan.rules.node(quantity.key)
    sources = plan.bindings.sources(node)
    if not (sources and node.formulas and _may_be_solved(plan, quantity.key)):
        return []
    step = plan.defined(node)
    if step.lack or not _runs_a_solver(plan, step):
        return []
    return [algebra.Given(Word(sources[0].column), Word(sources[0].grain)), step.expr]


def _runs_a_solver(plan: Plan, step: Step) -> bool:
    """With no offers to clear, the formula may fall back on the posted value itself."""
    steps = (step, *plan.reach([step.expr]))
    return any(algebra.instances(each.expr, algebra.Solved) for each in steps)


def _may_be_solved(plan: Plan, key: str) -> bool:
    """Whether it reads a solver as written, with no posted value between. It compiles nothing."""

    def is_given(used: str) -> bool:
        return bool(plan.rules.entry(used) and plan.step(used).sources)

    solvers = {
        f"{owner.name}.{name}{CALLED}"
        for owner in plan.rules.methodologies.values()
        for name in owner.solvers
    }
    return bool(solvers) and not solvers.isdisjoint(graph_of(plan.rules).below([key], is_given))
