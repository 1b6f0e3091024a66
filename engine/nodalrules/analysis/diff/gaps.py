"""Finds, from the two sides' plans, each part of a change that the files cannot show."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from sympy import Symbol

from nodalrules.analysis.diff.graph import CALLED, graph_of
from nodalrules.analysis.diff.measures import aligned
from nodalrules.analysis.diff.side import Side
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.formula import algebra
from nodalrules.formula.readback import expr_text
from nodalrules.problems import Problem, listing, warning
from nodalrules.rules.ruleset import Ruleset

UNMEASURED = "unmeasured"
WHEN = ("before", "after")


@dataclass(frozen=True)
class Gap:
    """A part of the change that is not measured. It spoils `key` and all that reads it."""

    key: str
    problem: Problem
    needs: frozenset[str] = frozenset()


def plan_gaps(
    sides: tuple[Side, Side], changed: Collection[str], reached: Collection[str]
) -> Iterator[Gap]:
    for at, side in enumerate(sides):
        defaults: dict[str, Step] = {}
        for start, plan, step in _steps(side):
            theirs = sides[1 - at].computation.eras.at(start).plan
            other = theirs.rules
            if step.node is None or not other.stands:
                continue
            if step.how == "default" and _is_missed(step.key, plan, theirs):
                defaults[step.key] = step
            if step.key not in reached or other.entry(step.key) is None:
                continue
            if step.how == "dated" and step.key in changed:
                yield from _held_gap(step, other)
            if step.how == "given" and step.node.formulas and plan.base.entry(step.key) is None:
                yield _unmoved_gap(step)
        yield from _default_gaps(list(defaults.values()), WHEN[at])
        for era in side.computation.eras.live:
            theirs = sides[1 - at].computation.eras.at(era.start).plan
            if era.plan.rules.stands and theirs.rules.stands:
                yield from _unread_gaps(side, (era.plan, theirs), changed, WHEN[at])


def _steps(side: Side) -> Iterator[tuple[int, Plan, Step]]:
    for computation in side.computations:
        for era in (each for each in computation.eras.live if each.plan.rules.stands):
            steps = (it for it in computation.used_steps(era.plan) if not it.key.endswith(BEFORE))
            yield from ((era.start, era.plan, step) for step in steps)


def _is_missed(key: str, plan: Plan, other: Plan) -> bool:
    """Whether only this side's results read an entry that the files do not give.

    A new member of a family is not missed for a column that most other members do without.
    """
    entry = plan.rules.entry(key)
    if entry is None or key not in graph_of(plan.rules).not_feeding(graph_of(other.rules)):
        return False
    owner = other.rules.methodologies.get(entry.methodology)
    siblings = [
        other.step(each.key)
        for each in (owner.entries.values() if owner and entry.member else ())
        if each.member and each.place == entry.place
    ]
    absent = [step for step in siblings if step.lack or step.how == "default"]
    return 2 * len(absent) <= len(siblings)


def _default_gaps(steps: Sequence[Step], when: str) -> Iterator[Gap]:
    defaults = {step.node.entry.column: _default_text(step) for step in steps if step.node}
    names, values = listing(defaults), listing(dict.fromkeys(defaults.values()))
    if len(defaults) == 1:
        effect = f"Its default of {values} stands in, so its real effect is not measured"
    else:
        effect = f"Defaults of {values} stand in, so their real effect is not measured"
    message = f"Only the rules {when} read {names}, which the files lack. {effect}."
    problem = warning(UNMEASURED, message, fix=f"To measure it, add {names}.", subject=defaults)
    return (Gap(step.key, problem, frozenset(defaults)) for step in steps)


def _default_text(step: Step) -> str:
    is_flag = step.node and step.node.type == "flag" and step.expr.is_Rational
    return str(bool(step.expr)) if is_flag else expr_text(step.expr)


def _held_gap(step: Step, other: Ruleset) -> Iterator[Gap]:
    """A setting overrides a dated column, and a revision does not."""
    assert step.node is not None
    if not other.link(step.key).entry.pinned:
        name = step.node.entry.column
        message = (
            f"The sides differ in {name}, but the files give its true value, which holds on both. "
            "That part is not measured."
        )
        fix = f"Leave out the column {name}, or change it with --set."
        yield Gap(step.key, warning(UNMEASURED, message, fix=fix, subject=[name]))


def _unmoved_gap(step: Step) -> Gap:
    assert step.node is not None
    name = step.node.entry.column
    message = (
        f"The change reaches {name}, but the rules in force for the rows have no {name} to move "
        "it from. The files' values were kept, so that is not measured."
    )
    fix = f"Give its parts in place of {name}."
    return Gap(step.key, warning(UNMEASURED, message, fix=fix, subject=[name]))


def _unread_gaps(
    side: Side, plans: tuple[Plan, Plan], changed: Collection[str], when: str
) -> Iterator[Gap]:
    """A changed formula may still have a value without its new input, as behind `has_value`."""
    plan, other = plans
    graph = graph_of(plan.rules)
    measured = [key for key, _ in side.columns if plan.rules.entry(key)]

    def is_given(key: str) -> bool:
        return bool(plan.rules.entry(key) and plan.step(key).how in ("given", "moved"))

    for key in graph.below(measured, is_given):
        if key not in changed or is_given(key):
            continue
        if not key.endswith(CALLED) and plan.step(key).how == "otherwise":
            continue
        lack = Lack()
        for used in set(graph.reads(key)) - set(graph_of(other.rules).reads(key)):
            below = (it for it in graph.below([used], is_given) if plan.rules.entry(it))
            absent = (it for it in below if plan.step(it).how == "missing")
            if any(_is_missed(it, plan, other) for it in absent) and plan.rules.entry(used):
                lack |= plan.step(used).lack
        if lack:
            message = (
                f"Only the rules {when} read {listing(sorted(lack.columns), 12)}, which the files "
                "lack, so that part of the change is not measured."
            )
            fix = f"To measure it, add {lack_text(lack)}."
            problem = warning(UNMEASURED, message, fix=fix, subject=sorted(lack.columns))
            yield Gap(key, problem, lack.columns)


@dataclass(frozen=True)
class Mismatch:
    """Rows on which one side moved a posted column and the other had to keep the file's value.

    The difference between them is then no effect of the change, and must get no figure.
    """

    key: str
    rows: Rows
    marked: Mask

    def on(self, rows: Rows, computation: Computation) -> Mask:
        """The rows of another grain that it spoils: those of the same time, or else day."""
        if rows.time is None or self.rows.time is None:
            return np.ones(rows.size, dtype=bool)
        spoiled, times = self.rows.time[self.marked], rows.time
        if rows.grain.time != self.rows.grain.time:
            period = rows.grain.period if rows.grain.period in ("1mo", "1y") else "1d"
            spoiled, times = (computation.clock.floor(each, period) for each in (spoiled, times))
        return np.isin(times, spoiled)


def mismatches(sides: tuple[Side, Side], reached: Collection[str]) -> Iterator[Mismatch]:
    """A side under the rules in force moves nothing, so it takes two that are not."""
    if any(side.computation.rulebook.is_plain for side in sides):
        return
    for at, side in enumerate(sides):
        moved: dict[tuple[str, str], dict[Plan, Step]] = {}
        for _, plan, step in _steps(side):
            if step.moved is not None and step.grain and step.key in reached:
                moved.setdefault((step.key, step.grain), {})[plan] = step
        for (key, grain), steps in moved.items():
            mine, theirs = side.computation, sides[1 - at].computation
            unmoved = {plan: algebra.Not(algebra.Has(it.moved)) for plan, it in steps.items()}
            if (is_kept := mine.by_plan(grain, unmoved) == 1).any():
                rows = mine.rows(grain)
                other = aligned(theirs.values(Symbol(key), grain), theirs.rows(grain), rows)
                differs = np.abs(mine.values(Symbol(key), grain) - other) > 0
                if (marked := is_kept & differs).any():
                    yield Mismatch(key, rows, marked)
