"""The `diff` function."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from nodalrules.analysis.diff import breakdown, impact, reach
from nodalrules.analysis.diff.attribution import attribute
from nodalrules.analysis.diff.caveats import Caveats
from nodalrules.analysis.diff.eras import join_idle_eras
from nodalrules.analysis.diff.finding import finding_of
from nodalrules.analysis.diff.history import History
from nodalrules.analysis.diff.result import DiffResult, frame_of
from nodalrules.analysis.diff.sides import Books, Pair, book_notes, label, open_books, settle
from nodalrules.compute.data.dataset import Dataset, read_dataset
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.results import Results, compute_results
from nodalrules.problems import Problem
from nodalrules.rules.choice import Rules

if TYPE_CHECKING:
    from nodalrules.plugin import Input


def diff(
    methodology: str,
    data: Input | Sequence[Input] | None = None,
    *,
    before: Rules | None = None,
    after: Rules | None = None,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
) -> DiffResult:
    """Compares two choices of rules and, given `data`, their results on the same rows.

    A side with no `as_of` follows each row's own instant. Without data it takes the rules of an
    added revision's effective date, or else today's, or else the last that stood.
    """
    books = open_books(methodology, before or Rules(), after or Rules())
    if data is not None:
        result = _on_data(books, read_dataset(data, books, ReadOptions.of(columns, none, timezone)))
    else:
        pair, notes = settle(books)
        for rules in pair.rulesets:
            rules.upstream(rules.results())
        result = _of_rules(History([pair]), False, notes)
    return replace(result, finding=finding_of(result))


def _of_rules(history: History, has_data: bool, notes: Sequence[Problem] = ()) -> DiffResult:
    changes = history.changes()
    pairs = [each for each in history.pairs if each.span] or history.pairs
    differing = [each for each in pairs if each.selections[0] != each.selections[1]] or pairs
    last = next(
        (e for e in reversed(differing) if all(r.stands for r in e.rulesets)), differing[-1]
    )
    books = last.books
    return DiffResult(
        methodology=books[0].subject,
        before=label(books[0], last, has_data),
        after=label(books[1], last, has_data),
        finding="",
        changes=changes,
        revisions=reach.revisions_frame(pairs),
        downstream=reach.downstream(last, changes),
        new_inputs=reach.new_inputs(last, changes),
        notes=[*notes, *book_notes(books), *reach.other_patches(last)],
        _rulebooks=books,
        _rulesets=last.rulesets,
    )


def _on_data(books: Books, dataset: Dataset) -> DiffResult:
    join_idle_eras(books, dataset)
    sides = [compute_results(book, dataset, require=False) for book in books]
    if not (outcomes := impact.outcomes_of(*sides)):
        _refuse(sides)
    live = [Pair(books, era.start, era.span) for era in sides[1].computation.eras.live]
    if not any(each.span for each in live):
        # Rows with no time take each side's last rules, which for a pinned side are any.
        live = [Pair(books, min(each.computation.eras.timeless.start for each in sides))]
    pairs = [each for each in live if any(rules.stands for rules in each.rulesets)]
    history = History(pairs)
    result = _of_rules(history, True)
    moving = {pair: history.moving(pair) for pair in pairs}
    changed = {key for keys in moving.values() for key in keys}
    caveats = Caveats(pairs, sides, outcomes, changed)
    attribution, grouping = attribute(moving, dataset, outcomes)
    summaries = [impact.summary(each, sides[0]) for each in outcomes]
    for row, outcome in zip(summaries, outcomes, strict=True):
        row["complete"] = outcome.node.key not in caveats.incomplete
        if len(shares := attribution.filter(result=outcome.name)["change"]):
            row["change"] = shares.sum()  # The same, but for the last bits.
    calendar = breakdown.calendar_frames(outcomes)
    notes = [*caveats.unmeasured, *result.notes, *caveats.notes]
    return replace(
        result,
        impact=frame_of("impact", summaries),
        by_month=calendar["by_month"],
        by_hour=calendar["by_hour"],
        by_month_hour=calendar["by_month_hour"],
        most_affected=breakdown.most_affected(outcomes, books[0].clock.zone),
        parties=breakdown.parties(outcomes),
        attribution=attribution,
        grouping=grouping,
        tables=impact.row_tables(outcomes),
        units={each.name: each.node.unit for each in outcomes},
        unmeasured=caveats.unmeasured,
        notes=sorted(notes, key=lambda each: each.severity == "note"),
    )


def _refuse(sides: Sequence[Results]) -> None:
    """Neither side has any value. Running one in earnest raises the reason."""
    ordered = sorted(
        (each.computation for each in sides),
        key=lambda each: not any(era.plan.rules.stands for era in each.eras.live),
    )
    compute_results(ordered[0].rulebook, ordered[0].dataset)
