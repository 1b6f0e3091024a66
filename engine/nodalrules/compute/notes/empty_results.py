"""Gives the reason for every empty result."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import reduce

import numpy as np
from sympy import Symbol

from nodalrules.clock import HOUR, MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.note_log import NAMES, OWNERS, ROWS, SPAN
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.lacking import lack_fix, lack_text
from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Lack, Step
from nodalrules.formula.algebra import (
    Expr,
    Has,
    Solved,
    Supplied,
    Word,
    instances,
    is_reference,
    leaves,
    references,
)
from nodalrules.formula.runtime import Floats
from nodalrules.memo import remembered
from nodalrules.problems import Place, Problem, listing, note, warning
from nodalrules.rules.node import Node
from nodalrules.spec.family import Member

_NO_VALUE = warning(
    "empty-result",
    f"There is no value for {NAMES} on {ROWS}{SPAN}{OWNERS}.",
    fix="`nodalrules explain` shows why for any row.",
)
_UNRULED = note("no-rule", f"The rules have no {NAMES} for {ROWS}{SPAN}, so it is empty.")


def report_empty_results(
    computation: Computation, grain: str, values: Mapping[str, Floats], show: Sequence[str]
) -> None:
    """`values` has the columns of one table that are not full."""
    rows, note_log = computation.rows(grain), computation.note_log
    slices = list(computation.eras.slices(rows)) or [
        (era, slice(0)) for era in computation.eras.with_data
    ]
    for era, part in slices if values else ():
        in_era = np.zeros(rows.size, dtype=bool)
        in_era[part] = True
        if not era.plan.rules.stands:
            message = f"No rule of {era.plan.rules.subject} is in force for {ROWS}{SPAN}."
            fix = "The results are empty there; to use other rules, add --as-of."
            note_log.count(warning("no-rule", message, fix=fix), rows, in_era, part=era.start)
            continue
        here, empty, unruled = outputs_of(era.plan.rules, show), {}, {}
        lacking: list[Node] = []
        for name, column in values.items():
            missing = in_era & np.isnan(column)
            if name not in here or here[name][1] != grain:
                unruled[name] = in_era
            elif era.plan.step(here[name][0].key).lack:
                lacking += [here[name][0]] if missing.any() or not rows.size else []
            elif _should_have_values(here[name][0]) and missing.any():
                empty[name] = missing
        _report_lacking(computation, era, lacking, is_loss=rows.size > 0)
        report_no_value(computation, rows, empty, era.start)
        _count(computation, _UNRULED, rows, unruled, era.start)


def _should_have_values(node: Node) -> bool:
    return node.type == "number" and not node.entry.attributes.get("may_be_empty")


def report_no_value(
    computation: Computation, rows: Rows, empty: Mapping[str, Mask], part: Hashable
) -> None:
    """Says of each name's marked rows that they are empty, and if the runs end there, says that."""
    if not empty:
        return
    edges, clock = computation.edges, computation.clock
    early, late, straddling = edges.early(rows), edges.late(rows), edges.straddling(rows)
    # A day's total may be empty for a fault within it, though the runs end on that day.
    is_barely_covered = _barely_covered(computation, rows)
    early, late = early & ~late & is_barely_covered, late & is_barely_covered
    _count(computation, _NO_VALUE, rows, _among(empty, ~(early | late)), part)
    for beyond, side, cause, instant in (
        (early, "first", f"the {edges.starts_last} starts", edges.first),
        (late, "last", f"the {edges.ends_first} ends", edges.last),
    ):
        if beyond.any():
            because = f"because {cause} at {clock.text(instant)}"
            expected = note("edge", f"The {side} period has no result, {because}.")
            _count(computation, expected, rows, _among(empty, beyond & straddling), part)
            message = f"There is no value for {NAMES} on {ROWS}{SPAN}{OWNERS}, {because}."
            problem = warning("files-differ", message, fix="Give files that cover the same period.")
            _count(computation, problem, rows, _among(empty, beyond & ~straddling), part)


def _barely_covered(computation: Computation, rows: Rows) -> Mask:
    """False for a period of which the runs cover so much that a part should have had a value."""
    if rows.time is None or rows.grain.period is None:
        return np.ones(rows.size, dtype=bool)
    return computation.edges.covered(rows) < HOUR


def _among(masks: Mapping[str, Mask], rows: Mask) -> dict[str, Mask]:
    return {name: mask & rows for name, mask in masks.items()}


def _count(
    computation: Computation,
    problem: Problem,
    rows: Rows,
    masks: Mapping[str, Mask],
    part: Hashable,
) -> None:
    if masks:
        marked = np.logical_or.reduce(list(masks.values()))
        computation.note_log.count(problem, rows, marked, masks, part)


def _report_lacking(
    computation: Computation, era: Era, nodes: Sequence[Node], is_loss: bool
) -> None:
    """A member of a family that the files leave out altogether was most likely not wanted."""
    left_out = _members_left_out(era.plan) if nodes else []
    if absent := [each.name for each in left_out if any(n.entry.member == each for n in nodes)]:
        message = f"The files have no data for {NAMES}, whose results are empty."
        fix = f"`nodalrules show {era.plan.rules.subject}` lists the columns."
        computation.note_log.during(note("missing-column", message, fix=fix), None, absent)
    if rest := [node for node in nodes if node.entry.member not in left_out]:
        lack = reduce(Lack.__or__, (era.plan.step(node.key).lack for node in rest))
        message = f"{NAMES} cannot be computed without {lack_text(lack, computation.dataset)}."
        problem = (warning if is_loss else note)(
            "missing-column", message, fix=lack_fix(lack, computation.dataset)
        )
        computation.note_log.during(problem, None, [node.entry.name for node in rest])


@remembered
def _members_left_out(plan: Plan) -> list[Member]:
    """Those with no result that can be computed and no column, where another member has one."""
    has_result: dict[Member, bool] = {}
    for key in plan.rules.results():
        if member := plan.rules.node(key).entry.member:
            has_result[member] = has_result.get(member, False) or not plan.step(key).lack
    if not any(has_result.values()):
        return []
    failed = [member for member, is_computed in has_result.items() if not is_computed]
    return [member for member in failed if not _has_column(plan, member)]


def _has_column(plan: Plan, member: Member) -> bool:
    """Whether the files give any value of its own that its results would read."""
    results = [key for key in plan.rules.results() if plan.rules.node(key).entry.member == member]
    return any(
        step.sources and step.node and (own := step.node.entry.member) and own.code == member.code
        for step in plan.reach([Symbol(key) for key in results])
    )


def report_empty_inputs(computation: Computation) -> None:
    """Names the empty cells and absent rows, once some result has come out empty."""
    if all(problem != _NO_VALUE for problem, _ in computation.note_log.tallies):
        return
    for era in computation.eras.live:
        steps = computation.used_steps(era.plan)
        wanted = [expr for expr, _ in computation.wanted(era.plan)]
        needed = _depended_on(era.plan, wanted) - _read_only_by_solvers(steps)
        for step in steps:
            for source in step.sources:
                grain_table = computation.dataset.grain_tables.get(source.grain)
                if grain_table and source.column in grain_table.columns and step.grain:
                    _report_empty_cells(computation, era, source)
                    is_needed = step.unsupplied is None and step.key in needed
                    # A list of positions leaves out those who have none.
                    is_listed = step.node is not None and step.node.entry.is_listed
                    if is_needed and not is_listed and len(step.sources) == 1:
                        _report_unsupplied(computation, step.grain, era, source)


def _depended_on(plan: Plan, wanted: Sequence[Expr]) -> set[str]:
    """A formula that asks whether a name has a value can do without it, and all behind it."""
    found: set[str] = set()
    pending = list(wanted)
    while pending:
        expr = pending.pop()
        asked = {each.value.name for each in instances(expr, Has) if is_reference(each.value)}
        fresh = set(references(expr)) - asked - found
        found |= fresh
        pending += [plan.step(key).expr for key in fresh]
    return found


def _read_only_by_solvers(steps: Sequence[Step]) -> set[str]:
    """A solver's table may join files with different keys, and it says itself what it lacks."""
    by_solvers: set[str] = set()
    by_formulas: set[str] = set()
    for leaf in (leaf for step in steps for leaf in leaves(step.expr)):
        (by_solvers if isinstance(leaf, Solved) else by_formulas).update(references(leaf))
    return by_solvers - by_formulas


def _report_empty_cells(computation: Computation, era: Era, source: Source) -> None:
    grain_table, column = computation.dataset.grain_tables[source.grain], source.column
    timed = grain_table.rows.time is not None
    part = grain_table.rows.between(era.start, era.end) if timed else slice(None)
    empty = np.zeros(grain_table.rows.size, dtype=bool)
    empty[part] = np.isnan(grain_table.columns[column][part])
    if (empty := empty & grain_table.supplied.get(column, np.True_)).any():
        place = grain_table.place(column, int(np.argmax(empty)))
        problem = note(
            "empty-cell", f"{column} is empty on {ROWS}{SPAN}{OWNERS}.", place, subject=[column]
        )
        computation.note_log.count(
            problem, grain_table.rows, empty, part=era.start if timed else None
        )


def _report_unsupplied(computation: Computation, grain: str, era: Era, source: Source) -> None:
    rows, supplied = computation.rows(grain), Supplied(Word(source.column), Word(source.grain))
    key = next(iter(rows.grain.keys), None)
    message = f"No file gives {source.column} for {ROWS}{f' of {NAMES}' if key else ''}{SPAN}."
    problem = warning(
        "unmatched-rows",
        message,
        fix="Give files that cover the same rows.",
        subject=[source.column],
    )
    absent = computation.by_plan(grain, {era.plan: supplied}) == 0
    absent &= computation.edges.inside(rows)
    computation.note_log.count(problem, rows, absent, key, era.start)


def why_nothing(computation: Computation) -> Iterator[Problem]:
    """The errors for a run in which no result has any value."""
    book, dataset = computation.rulebook, computation.dataset
    files = {
        origin.name
        for grain_table in dataset.grain_tables.values()
        for origin in grain_table.origins
    }
    place = Place(files.pop()) if len(files) == 1 else None
    plans = [era.plan for era in computation.eras.with_data if era.plan.rules.stands]
    if not plans:
        span = dataset.span(MIN_INSTANT, MAX_INSTANT) if book.pinned is None else None
        when = f"for {book.clock.days(*span)}" if span else "under the chosen rules"
        fix = f"`nodalrules timeline {book.subject}` shows its dates; choose one with --as-of."
        yield Problem("no-rule", f"No rule of {book.subject} is in force {when}.", place, fix)
        return
    plan = plans[-1]
    results = outputs_of(plan.rules)
    lacks = {name: plan.step(node.key).lack for name, (node, _) in results.items()}
    given = f"The files give {dataset.contents()}."
    if not results:
        fix = "Mark a variable with `result: true`."
        yield Problem("no-result", f"{book.subject} has no result.", fix=fix)
        return
    default = plan.rules.methodologies[book.subject].grain
    main = [name for name, (_, grain) in results.items() if grain == default] or list(results)
    if not (main := [name for name in main if lacks[name]]):
        yield from computation.note_log.problems(book.clock)
        message = f"Every result of {book.subject} is empty. {given}"
        yield Problem("nothing-computed", message, place, "Check that they cover the same rows.")
        return
    lack = reduce(Lack.__or__, (lacks[name] for name in main))
    grains = {
        book.market.grains[grain].columns
        for name, grain in lack.inputs
        if grain and name in lack.columns
    }
    by = f", by {listing(grains.pop())}" if len(grains) == 1 else ""
    absent_file = lack_fix(lack, dataset)
    needs = lack_text(lack, dataset) if absent_file else lack_text(lack) + by
    yield Problem(
        "missing-column",
        f"To compute {listing(main, 4)}, {book.subject} needs {needs}. {given}",
        place,
        absent_file or "Add the columns, name yours with --column NAME=HEADER, or use --given.",
        subject=tuple(sorted(lack.columns)),
    )
