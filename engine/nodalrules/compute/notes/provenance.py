"""Says what a result rests on that is not certain: values, formulas, dates and odd rows."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from nodalrules.compute.data.columns import to_python
from nodalrules.compute.data.note_log import DAYS, NAMES
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.evaluate.schedule import layers_used
from nodalrules.compute.notes.absent_readings import report_absent_readings
from nodalrules.compute.notes.absent_rows import report_absent_rows
from nodalrules.compute.notes.odd_rows import (
    report_notice,
    report_repeated_values,
    report_rival_labels,
    report_unknown_codes,
)
from nodalrules.compute.notes.out_of_range import Range, range_of, report_out_of_range
from nodalrules.compute.notes.unlisted_days import report_unlisted_days
from nodalrules.compute.notes.unmeasured_change import report_hidden
from nodalrules.compute.notes.unmeasured_columns import report_unmeasured
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.compute.plan.used import steps_behind
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.formula.readback import expr_text
from nodalrules.formula.syntax import key_of
from nodalrules.memo import remembered
from nodalrules.problems import Problem, listing, note, warning
from nodalrules.rules.compose import Declared
from nodalrules.rules.entry import Entry
from nodalrules.rules.node import Node
from nodalrules.rules.tables import Lookup

DOUBTFUL = ("fitted", "approximate", "assumed")


class _Review(NamedTuple):
    """What a plan gives cause to look at, whatever the rows."""

    doubtful: list[Step]
    moved: list[Step]
    coded: list[Step]
    repeated: list[Step]
    notices: list[Declared]
    ranged: list[tuple[Step, Range]]


@remembered
def _review(plan: Plan, wanted: tuple[tuple[Expr, str], ...]) -> _Review:
    rules, steps = plan.rules, steps_behind(plan, tuple(expr for expr, _ in wanted))
    used = {step.key.rpartition(".")[0] for step in steps if step.how != "given"}
    owners = sorted({rules.subject, *used} & rules.methodologies.keys())
    notices = [each for name in owners for each in rules.methodologies[name].notices.values()]
    computed = {step.key for step in steps if step.how != "given"}
    return _Review(
        [step for step in steps if _may_be_doubtful(step)],
        [step for step in steps if step.moved is not None and step.grain],
        [
            step
            for step in steps
            if step.node and step.node.shape.codes and not step.key.endswith(BEFORE)
        ],
        [step for step in steps if any(each.grain != step.grain for each in step.sources)],
        [each for each in notices if _is_about(each, computed)],
        [(step, ends) for step in steps if (ends := range_of(plan, step))],
    )


def _is_about(notice: Declared, computed: set[str]) -> bool:
    about = notice.body.get("about")
    return about is None or f"{notice.revision.methodology}.{about}" in computed


def report_caveats(computation: Computation) -> None:
    moved: dict[tuple[str, str], dict[Plan, Step]] = {}
    notices: dict[Declared, set[Plan]] = {}
    for era in (era for era in computation.eras.live if era.plan.rules.stands):
        review = _review(era.plan, tuple(computation.wanted(era.plan)))
        if era.span or era is computation.eras.timeless:
            _report_standing(computation, era, review.doubtful)
        for step in review.moved:
            moved.setdefault((step.key, step.grain or ""), {})[era.plan] = step
        if review.coded:
            report_unknown_codes(computation, era, review.coded)
        report_out_of_range(computation, era, review.ranged)
        if review.repeated:
            report_repeated_values(computation, era, review.repeated)
        for notice in review.notices:
            notices.setdefault(notice, set()).add(era.plan)
    for (_, grain), by_plan in moved.items():
        report_unmeasured(computation, grain, by_plan)
    report_absent_rows(computation)
    report_rival_labels(computation)
    report_hidden(computation, lambda era: computation.used_steps(era.plan))
    for notice, plans in notices.items():
        report_notice(computation, notice, plans)


def doubtful_values(computation: Computation, era: Era, step: Step) -> list[tuple[str, str]]:
    """The provenance and revision of each value of a parameter that is used and not published."""
    if step.node is None or step.node.entry.kind != "parameter":
        return []
    entry, table = step.node.entry, step.node.table
    if table is None:
        return [(entry.provenance, entry.revision.id)] if entry.provenance in DOUBTFUL else []
    if not _has_doubts(table, entry):
        return []
    used: set[int] = set()
    for grain, grain_table in computation.dataset.grain_tables.items():
        if grain_table.rows.time is not None:
            rows = computation.rows(grain)
            if rows.time is not None and len(times := rows.time[rows.between(era.start, era.end)]):
                used.update(layers_used(table, computation.clock, times))
    return _doubts(table, entry, frozenset(used))


@remembered
def _doubts(table: Lookup, entry: Entry, used: frozenset[int]) -> list[tuple[str, str]]:
    # Restating only `provenance` speaks for the whole table.
    restated = entry.table is not None and entry.provenance != entry.table.provenance
    sources = [entry] if restated else [table.layers[at] for at in used]
    return sorted(
        {(each.provenance, each.revision.id) for each in sources if each.provenance in DOUBTFUL}
    )


@remembered
def _has_doubts(table: Lookup, entry: Entry) -> bool:
    return bool(_doubts(table, entry, frozenset(range(len(table.layers)))))


@lru_cache(maxsize=256)
def _note(code: str, message: str) -> Problem:
    """Each era says much the same."""
    return note(code, message)


def _report_standing(computation: Computation, era: Era, steps: list[Step]) -> None:
    book = computation.rulebook

    def remark(code: str, message: str, name: str, dated: bool = True) -> None:
        computation.note_log.during(_note(code, message), era.span if dated else None, [name])

    for step in steps:
        assert step.node is not None
        entry = step.node.entry
        if step.how == "otherwise" and step.node.expr is not None:
            _report_otherwise(computation, era, step, era.plan.lack(step.node.expr, step.grain))
        for provenance, _ in doubtful_values(computation, era, step):
            remark(
                provenance, f"Results{DAYS} rest on {provenance} values of {NAMES}.", entry.column
            )
        is_unsure = entry.unconfirmed or entry.revision.date_assumed
        if is_unsure and step.how != "given" and not era.plan.lack(step.expr, step.grain):
            if reason := entry.unconfirmed.rstrip("."):
                remark("unconfirmed", f"{NAMES}{DAYS}: {reason}.", entry.column)
            if (
                entry.revision.date_assumed
                and book.pinned is None
                and entry.revision not in book.added
            ):
                remark(
                    "assumed-date",
                    f"The effective date of {NAMES} is assumed.",
                    entry.revision.id,
                    False,
                )
        if entry.is_metered and entry.is_listed and step.sources:
            report_absent_readings(computation, era, step)
        default = step.unsupplied or step
        # Where a published text says that the value is the default unless listed, it is no guess.
        is_guess = default.how == "default" and not (
            entry.is_listed and entry.provenance == "published"
        )
        if is_guess and entry.is_listed and step.sources:
            report_unlisted_days(computation, era, step)
        elif is_guess and _falls_back(computation, era, step):
            flag = step.node.type == "flag" and default.expr.is_Rational
            value = to_python(float(default.expr), "flag") if flag else expr_text(default.expr)
            message = f"Where the files have no such column, the default is used{DAYS}: {NAMES}."
            remark("default", message, f"{entry.column} = {value}")
    last = era.plan.rules.methodologies[book.subject].revisions[-1]
    if book.pinned is None and last.status == "indicative":
        remark("indicative", f"Results{DAYS} are indicative: {NAMES} was not binding.", last.id)


def _may_be_doubtful(step: Step) -> bool:
    if step.node is None or step.key.endswith(BEFORE):
        return False
    entry = step.node.entry
    doubted = entry.unconfirmed or entry.revision.date_assumed or entry.provenance in DOUBTFUL
    if entry.is_metered and step.sources:
        return True
    return bool(doubted or entry.table or entry.default or step.how == "otherwise")


def _hides_a_change(plan: Plan, node: Node) -> bool:
    """Whether only the first formula has what the chosen rules add."""
    entry = node.entry
    if plan.base.entry(entry.key):
        old = plan.base.node(entry.key)
        return bool(old.expr != node.expr and old.otherwise == node.otherwise)
    names = entry.otherwise.names if entry.otherwise else ()
    return all(plan.base.entry(key_of(name, entry.methodology)) for name in names)


def _report_otherwise(computation: Computation, era: Era, step: Step, lack: Lack) -> None:
    assert step.node is not None
    plan, name = era.plan, step.node.entry.column
    if _hides_a_change(plan, step.node):
        message = (
            f"The chosen rules give {name} a formula ({step.node.entry.revision.id}) that the "
            f"files cannot feed. This part is not measured{DAYS}, where its `otherwise` formula "
            "was used."
        )
        problem = warning(
            "unmeasured", message, fix=f"To measure it, add {listing(sorted(lack.columns))}."
        )
    else:
        message = (
            f"The files cannot feed the first formula of {NAMES}{DAYS}, so the second is used."
        )
        problem = note("otherwise", message, fix="`nodalrules show` gives both.")
    computation.note_log.during(problem, era.span, [name])


def _falls_back(computation: Computation, era: Era, step: Step) -> bool:
    """Whether any row of the era has no column for an entry."""
    if step.grain is None:
        return True
    rows, grain_tables = computation.rows(step.grain), computation.dataset.grain_tables
    if not step.sources:
        return rows.size > 0
    if any(
        not each.partial and each.grain in grain_tables and grain_tables[each.grain].rows is rows
        for each in step.sources
    ):
        return False
    supplied = [algebra.Supplied(Word(each.column), Word(each.grain)) for each in step.sources]
    return bool((computation.by_plan(step.grain, {era.plan: algebra.AnyOf(*supplied)}) == 0).any())
