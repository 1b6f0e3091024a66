"""Says where a user's change cannot reach the results, so that it never reads as no impact."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.data.note_log import DAYS, NAMES
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.memo import remembered
from nodalrules.problems import listing, note, warning
from nodalrules.rules.dating import ignored_dates
from nodalrules.rules.reading import entries_behind

Used = Callable[[Era], Iterable[Step]]


def report_hidden(computation: Computation, used: Used) -> None:
    """`used` gives the steps that an era's results rest on."""
    book = computation.rulebook
    eras = [era for era in computation.eras.with_data if era.plan.rules.stands]
    for era in eras:
        _report_dated(computation, era, used(era))
    if book.is_plain and not (book.library.own or book.facts):
        return
    if span := computation.dataset.span(MIN_INSTANT, MAX_INSTANT):
        computation.note_log.add(*ignored_dates(book, span))
    for era in eras:
        for step in used(era):
            if step.node and (revisions := _bypassed(era.plan, step)):
                message = f"The files' own {NAMES} is used{DAYS}, which {revisions} cannot move."
                fix = "Leave the column out to compute it, or apply the change with --with."
                problem = note("as-given", message, fix=fix)
                computation.note_log.during(problem, era.span, [step.node.entry.column])
            if step.how == "moved":
                _report_moved(computation, era, step)
    for setting in (*book.settings, *book.facts) if eras else ():
        if not any(setting.chains(era.plan.rules.methodologies, book.subject) for era in eras):
            message = (
                f"The rules{DAYS} have no {setting.name}, so --{setting.word} changes nothing."
            )
            fix = "Choose rules that have it with --as-of."
            problem = warning("no-effect", message, fix=fix, subject=[setting.name])
            for era in eras:
                computation.note_log.during(problem, era.span)
    if not book.is_plain:
        _report_midway(computation, used)


def _report_dated(computation: Computation, era: Era, steps: Iterable[Step]) -> None:
    for step in steps:
        if step.how == "dated" and step.node:
            message = (
                f"{NAMES} is taken from the files{DAYS}, as a fact. At a time that they have no "
                "row for, the rules' own value is used."
            )
            computation.note_log.during(note("given", message), era.span, [step.node.entry.column])


def _report_moved(computation: Computation, era: Era, step: Step) -> None:
    """Whoever sets a value to state a fact does not expect the posted columns to move."""
    assert step.node is not None
    causes = era.plan.movement.causes(step.key).values()
    for setting in computation.rulebook.settings:
        if setting.id in causes and setting.name.rpartition(".")[2] != step.node.entry.column:
            message = f"--set {setting.name} changes the rules, so it moves the files' own {NAMES}."
            fix = f"If the files were made with that value, use --given {setting.name}=VALUE."
            problem = note("set-moves-column", message, fix=fix)
            computation.note_log.during(problem, None, [step.node.entry.column])


@remembered
def _bypassed(plan: Plan, step: Step) -> str:
    """The user's patches and settings behind a given column that no difference can measure."""
    if not (step.sources and step.node and step.node.formulas) or step.key.endswith(BEFORE):
        return ""
    is_new = plan.base.entry(step.key) is None
    in_force = {each for rules in plan.base.methodologies.values() for each in rules.revisions}
    behind = (entry.revision for entry in entries_behind(plan.rules, [step.key]))
    patches = (
        each.id
        for each in behind
        if not (each.bundled or "grain" in each.body)
        and (each in in_force or (is_new and each.status == "set"))
    )
    return listing(sorted(set(patches)), 4)


def _report_midway(computation: Computation, used: Used) -> None:
    """A given total moves by the rules of its period's start, and misses a later change."""
    eras, clock = computation.eras, computation.clock
    changes = np.array(eras.starts[1:], dtype=np.int64)
    for grain, grain_table in computation.dataset.grain_tables.items():
        if not (period := grain_table.rows.grain.period):
            continue
        starts = clock.floor(changes, period)
        inside = (starts < changes) & np.isin(starts, grain_table.rows.times)
        for start, change in zip(starts[inside].tolist(), changes[inside].tolist(), strict=True):
            first, later = eras.at(start), eras.at(change).plan
            for step in used(first):
                if step.node and step.sources and step.grain == grain and _gathers(later, step.key):
                    causes = later.movement.causes(step.key).items()
                    if missed := causes - first.plan.movement.causes(step.key).items():
                        message = (
                            "The chosen rules change "
                            f"{listing(sorted(name for name, _ in missed))} "
                            f"from {clock.text(change)}, inside one {grain}. This part is not "
                            f"measured in the file's {NAMES}{DAYS}."
                        )
                        fix = "To measure it, give the parts in place of that column."
                        problem = warning("unmeasured", message, fix=fix)
                        names = [step.node.entry.column]
                        computation.note_log.during(problem, (start, start), names)


def _gathers(plan: Plan, key: str) -> bool:
    keys = plan.rules.upstream([key]) if plan.rules.entry(key) else []
    formulas = (expr for each in keys for expr in plan.rules.node(each).formulas)
    return any(algebra.instances(expr, algebra.Gather) for expr in formulas)
