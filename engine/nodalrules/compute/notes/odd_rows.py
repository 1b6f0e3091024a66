"""Reports odd rows: codes that the rules do not know, and rows that a spec's notice marks."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

import numpy as np

from nodalrules.clock import HOUR
from nodalrules.compute.data.columns import Mask, to_python
from nodalrules.compute.data.note_log import COUNTS, NAMES, ROWS, SPAN
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.absent_rows import absent_all_day
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.metered import share_of
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula.algebra import Expr, references
from nodalrules.formula.runtime import Floats, among
from nodalrules.formula.units import FLAG
from nodalrules.problems import Problem, error, listing, note, suggest, warning
from nodalrules.rules.compose import Declared
from nodalrules.rules.ruleset import Expression, Ruleset
from nodalrules.spec.market import Grain

_MOST_CODES = 50
_TOTALS = ("MWh", "$")


def _masks_by_value(values: Floats, marked: Mask, kind: str) -> dict[str, Mask]:
    distinct = np.unique(values[marked & ~np.isnan(values)])[:_MOST_CODES]
    return {str(to_python(value, kind)): values == value for value in distinct}


def report_unknown_codes(computation: Computation, era: Era, steps: Iterable[Step]) -> None:
    coded = {
        (source, step.node.shape.codes): step.node.entry
        for step in steps
        for source in step.sources
        if step.node and step.node.shape.codes
    }
    for (source, codes), entry in coded.items():
        grain_table = computation.dataset.grain_tables.get(source.grain)
        if grain_table is None or not grain_table.has(source.column):
            continue
        part = (
            slice(None)
            if grain_table.rows.time is None
            else grain_table.rows.between(era.start, era.end)
        )
        values, unknown = (
            grain_table.values(source.column),
            np.zeros(grain_table.rows.size, dtype=bool),
        )
        unknown[part] = ~among(codes)(values[part]) & ~np.isnan(values[part])
        if unknown.any():
            problem = warning(
                "unknown-code",
                f"{source.column} has codes that the rules do not know, on {ROWS}{SPAN}: "
                f"{COUNTS}. What depends on them is empty.",
                grain_table.place(source.column, int(np.argmax(unknown))),
                f"Correct them, or add them to the `values` of {entry.key} in a spec.",
            )
            by = _masks_by_value(values, unknown, "text")
            computation.note_log.count(problem, grain_table.rows, unknown, by, era.start)


def report_repeated_values(computation: Computation, era: Era, steps: Iterable[Step]) -> None:
    """A coarser file's column is repeated on each row: right for a price, wrong for a total."""
    grains = computation.market.grains
    for step in steps:
        is_total = bool(step.node and step.node.unit in _TOTALS)
        # A listed award in MW is meant to hold for each part of its hour.
        if step.node and step.node.entry.is_listed and not is_total:
            continue
        for source in step.sources:
            mine, theirs = grains[step.grain or ""], grains[source.grain]
            if theirs.time and mine != theirs and mine.within(theirs):
                is_shared = step.node and step.node.entry.is_metered and share_of(theirs, mine)
                problem = _coarser_column(mine, theirs, is_total, bool(is_shared))
                computation.note_log.during(problem, None, [source.column])


def _coarser_column(mine: Grain, theirs: Grain, is_total: bool, is_shared: bool) -> Problem:
    given = f"The files give {NAMES} by {theirs.name}, so each {mine.name} in it gets"
    fix = f"Give it by {listing(mine.columns)}."
    if is_shared:
        message = f"{given} an equal share, and what rests on it is an estimate."
        return warning("shared-reading", message, fix=fix)
    message = f"{given} the whole value, not a share."
    if is_total:
        return warning("repeated-value", message, fix=fix)
    return note("repeated-value", message)


def report_rival_labels(computation: Computation) -> None:
    """Files of different grains never meet in a merge, so only here is their conflict seen."""
    for kind, keys in computation.dataset.labels.rivals():
        message = f"The files give more than one {kind.label} for {NAMES} over the same time."
        fix = f"Make them agree, or totals by {kind.label} may go to the wrong one."
        problem = warning("rival-labels", message, fix=fix, subject=[kind.label])
        computation.note_log.during(problem, None, keys)


def _marked(notice: Declared, on: Computation, grain: str, tests: Mapping[Plan, Expr]) -> Mask:
    if "absent_from" not in notice.body:
        return np.asarray(on.by_plan(grain, tests) == 1)
    absent = absent_all_day(on.rows(grain), on.rows(notice.body["absent_from"]), on.clock)
    # Few keys are absent, so the test is seldom worked out.
    return absent & (on.by_plan(grain, tests) == 1) if absent.any() else absent


def _with_rows(computation: Computation, grain: str, tests: Mapping[Plan, Expr]) -> Computation:
    """A grain that only a solver's arguments use has no rows among the results."""
    if computation.rows(grain).size:
        return computation
    return computation.branch(lambda plan: [(tests[plan], grain)] if plan in tests else [])


def check_notice(notice: Declared, rules: Ruleset, test: Expression) -> None:
    """Raises an error for a notice that cannot be counted as it is written."""
    body = notice.body
    if test.unit not in (FLAG, None) or (test.unit is None and test.term.op != "name"):
        message = f"The notice {notice.name} has a `when` that is not a test."
        raise error("type-mismatch", message, test.term.place, "Compare, as in x > 0.")
    grain = rules.market.grains.get(test.grain or "")
    known = [*rules.methodologies[notice.revision.methodology].entries]
    known += [*grain.keys, *grain.labels] if grain else []
    if "by" in body and body["by"] not in known:
        message = f"The notice {notice.name} counts by {body['by']}, which is no entry or key."
        fix = suggest(body["by"], known, "Name a text entry.")
        raise error("unknown-name", message, body.places["by"], fix)
    if "absent_from" in body:
        keys = grain.keys if grain and grain.time else ()
        grains = rules.market.grains.values()
        alike = [it.name for it in grains if it.time and len(it.keys) == 1 and it.keys[0] in keys]
        if body["absent_from"] not in alike:
            message = (
                f"The notice {notice.name} looks for its rows in {body['absent_from']}, which is "
                "no grain with a time and one of their keys."
            )
            fix = suggest(body["absent_from"], alike, "Name such a grain.")
            raise error("unknown-name", message, body.places["absent_from"], fix)


def report_notice(computation: Computation, notice: Declared, plans: Collection[Plan]) -> None:
    owner, body, label = notice.revision.methodology, notice.body, f"The notice {notice.name}"
    tests = {plan: plan.rules.expression(owner, body.text("when"), label) for plan in plans}
    for plan, test in tests.items():
        check_notice(notice, plan.rules, test)
    tests = {
        plan: test for plan, test in tests.items() if all(map(plan.may_have, references(test.expr)))
    }
    for grain in sorted({test.grain for test in tests.values() if test.grain}):
        here = {
            plan: test.expr
            for plan, test in tests.items()
            if test.grain == grain and not plan.lack(test.expr, grain)
        }
        on = _with_rows(computation, grain, here)
        if not here or not (marked := _marked(notice, on, grain, here)).any():
            continue
        rows = on.rows(grain)
        if rows.grain.period and computation.weighs_by_time:
            # A period that the runs only reach into is empty, and is named as such.
            marked &= computation.edges.inside(rows) | (computation.edges.covered(rows) >= HOUR)
        by: dict[str, Mask] | str | None = body.get("by")
        if isinstance(by, str) and by not in rows.coded:
            names = {plan: plan.rules.expression(owner, by, label).expr for plan in here}
            kind = next(iter(here)).rules.node(f"{owner}.{by}").type
            by = _masks_by_value(on.by_plan(grain, names), marked, kind)
        text = " ".join(body["message"].split()).rstrip(".")
        message = f"{text}: {ROWS}{SPAN}{f'; {COUNTS}' if by else ''}."
        problem = Problem(notice.name, message, severity=body.get("severity", "warning"))
        computation.note_log.count(problem, rows, marked, by, notice.revision.id)
