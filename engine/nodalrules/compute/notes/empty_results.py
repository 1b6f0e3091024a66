"""Gives the reason for every empty result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.note_log import NAMES, ROWS, SPAN
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.compute.notes.provenance import used_steps
from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.compute.plan.step import Lack
from nodalrules.formula.algebra import Supplied, Word
from nodalrules.formula.runtime import Floats
from nodalrules.problems import Place, Problem, listing, note, warning

_NO_VALUE = warning(
    "empty-result",
    f"There is no value for {NAMES} on {ROWS}{SPAN}.",
    fix="`nodalrules explain` shows why for any row.",
)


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
        here, empty, absent, lacking = outputs_of(era.plan.rules, show), {}, {}, {}
        for name, column in values.items():
            missing = in_era & np.isnan(column)
            if name not in here or here[name][1] != grain:
                absent[name] = in_era
            elif lack := era.plan.step(here[name][0].key).lack:
                if missing.any() or not rows.size:
                    lacking[name] = lack
            elif here[name][0].type == "number" and missing.any():
                empty[name] = missing
        if lacking:
            message = (
                f"{NAMES} cannot be computed without "
                f"{lack_text(reduce(Lack.__or__, lacking.values()))}."
            )
            note_log.during(
                (warning if rows.size else note)("missing-column", message), None, list(lacking)
            )
        unruled = note("no-rule", f"The rules have no {NAMES} for {ROWS}{SPAN}, so it is empty.")
        for problem, masks in ((_NO_VALUE, empty), (unruled, absent)):
            if masks:
                note_log.count(
                    problem, rows, np.logical_or.reduce(list(masks.values())), masks, era.start
                )


def report_empty_inputs(computation: Computation) -> None:
    """Names the empty cells and absent rows, once some result has come out empty."""
    if all(problem != _NO_VALUE for problem, _ in computation.note_log.tallies):
        return
    for era in computation.eras.live:
        for step in used_steps(computation, era):
            for source in step.sources:
                grain_table = computation.dataset.grain_tables.get(source.grain)
                if grain_table and source.column in grain_table.columns and step.grain:
                    _report_empty_cells(computation, era, source)
                    if step.unsupplied is None and len(step.sources) == 1:
                        _report_unsupplied(computation, step.grain, era, source)


def _report_empty_cells(computation: Computation, era: Era, source: Source) -> None:
    grain_table, column = computation.dataset.grain_tables[source.grain], source.column
    timed = grain_table.rows.time is not None
    part = grain_table.rows.between(era.start, era.end) if timed else slice(None)
    empty = np.zeros(grain_table.rows.size, dtype=bool)
    empty[part] = np.isnan(grain_table.columns[column][part])
    if (empty := empty & grain_table.supplied.get(column, np.True_)).any():
        place = grain_table.place(column, int(np.argmax(empty)))
        problem = note("empty-cell", f"{column} is empty on {ROWS}{SPAN}.", place)
        computation.note_log.count(
            problem, grain_table.rows, empty, part=era.start if timed else None
        )


def _report_unsupplied(computation: Computation, grain: str, era: Era, source: Source) -> None:
    rows, supplied = computation.rows(grain), Supplied(Word(source.column), Word(source.grain))
    key = next(iter(rows.grain.keys), None)
    message = f"No file gives {source.column} for {ROWS}{f' of {NAMES}' if key else ''}{SPAN}."
    problem = warning("unmatched-rows", message, fix="Give files that cover the same rows.")
    absent = computation.by_plan(grain, {era.plan: supplied}) == 0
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
    yield Problem(
        "missing-column",
        f"To compute {listing(main, 4)}, {book.subject} needs {lack_text(lack)}{by}. {given}",
        place,
        "Add the columns, name yours with --column NAME=HEADER, or use --set NAME=VALUE.",
    )
