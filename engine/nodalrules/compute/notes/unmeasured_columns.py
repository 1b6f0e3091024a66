"""Warns where a change to a given column could not be measured, so it never reads as none."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from nodalrules.compute.data.note_log import ROWS, SPAN
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.out_of_range import report_moved_out_of_range
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.readback import expr_text, short_name
from nodalrules.problems import Problem, listing, warning
from nodalrules.rules.entry import HIDDEN
from nodalrules.rules.node import Node

_LONGEST_DIFFERENCE = 100


def report_unmeasured(computation: Computation, grain: str, steps: Mapping[Plan, Step]) -> None:
    """`steps` has one moved column's step under each plan that moves it."""
    report_moved_out_of_range(computation, grain, steps)
    kept = {
        plan: algebra.AllOf(algebra.Has(step.expr), algebra.Not(algebra.Has(step.moved)))
        for plan, step in steps.items()
    }
    rows, unmeasured = computation.rows(grain), computation.by_plan(grain, kept) == 1
    for era, part in computation.eras.slices(rows):
        if era.plan in steps and unmeasured[part].any():
            marked = np.zeros(rows.size, dtype=bool)
            marked[part] = unmeasured[part]
            problem = _warning(era.plan, steps[era.plan])
            computation.note_log.count(problem, rows, marked, part=era.start)


def _brief(plan: Plan, node: Node) -> tuple[Expr, tuple[Expr, ...]]:
    given = algebra.Given(algebra.Word(node.entry.column), algebra.Word(""))
    return plan.movement.moved(node, given, brief=True)


def _warning(plan: Plan, step: Step) -> Problem:
    assert step.node is not None
    name, (moved, changes) = step.node.entry.column, _brief(plan, step.node)
    lacking = [each for each in changes if plan.lack(each, step.grain)] or changes
    short = (each for each in lacking if algebra.extent(each)[1] <= _LONGEST_DIFFERENCE)
    difference = min((expr_text(each, _side_name) for each in short), key=len, default="")
    causes = plan.movement.causes(step.key)
    how = f" through {listing(causes, 4)}" if causes and name not in causes else ""
    if 0 < len(difference) <= _LONGEST_DIFFERENCE and not re.search(r"sum\(|old ", difference):
        how = f" by {difference}"
    revisions = f" ({listing(dict.fromkeys(causes.values()), 4)})" if causes else ""
    message = (
        f"The chosen rules change {name}{how}{revisions}. This part is not measured on "
        f"{ROWS}{SPAN}, where the file's {name} was kept."
    )
    needed = sorted(_needed(plan, moved, set()) or plan.lack(step.moved, step.grain).columns)
    fix = f"To measure it, add {listing(needed)}." if needed else "Its parts have empty cells."
    return warning("unmeasured", message, fix=fix, subject=[name])


def _needed(plan: Plan, expr: Expr, seen: set[str]) -> set[str]:
    """The columns that would measure a change. Giving a changed entry alone would hide it again."""
    needed: set[str] = set()
    for reference in algebra.references(expr):
        step, key = plan.step(reference), reference.removesuffix(BEFORE)
        if reference in seen or not step.lack:
            continue
        seen.add(reference)
        if not plan.movement.is_two_sided(key):
            needed |= step.lack.columns
            continue
        node = plan.rules.node(key)
        source = plan.rules.node(plan.rules.aliases(key)[-1])
        if node.entry.attributes.get("posted") and not source.entry.is_result:
            needed |= {node.entry.column, *_needed(plan, _brief(plan, node)[0], seen)}
        else:
            needed |= _needed(plan, step.expr, seen)
    return needed


def _side_name(key: str) -> str:
    name = short_name(key.removesuffix(BEFORE)).rstrip(HIDDEN)
    return f"old {name}" if key.endswith(BEFORE) else name
