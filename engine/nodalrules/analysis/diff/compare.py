"""The `diff` function."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.analysis.diff import breakdown, impact, reach
from nodalrules.analysis.diff.attribution import attribute, partial_coalitions
from nodalrules.analysis.diff.causes import Patchwork, causes_of
from nodalrules.analysis.diff.caveats import Caveats
from nodalrules.analysis.diff.coalitions import is_attributed
from nodalrules.analysis.diff.history import History
from nodalrules.analysis.diff.overridden import overridden
from nodalrules.analysis.diff.passes import (
    first_pass,
    further_pass,
    history_of,
    question_of,
    refuse,
)
from nodalrules.analysis.diff.products import known_products
from nodalrules.analysis.diff.result import DiffResult, Grouping, frame_of
from nodalrules.analysis.diff.sides import Books, book_notes, label, open_books, settle
from nodalrules.analysis.diff.tally import SIDES, Tally
from nodalrules.analysis.remembering import remembering
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.fold import Batches, open_batches
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.data.stored import StoredTable, tables_of
from nodalrules.problems import Problem, error
from nodalrules.rules.choice import Rules

if TYPE_CHECKING:
    from nodalrules.plugin import Input

# Up to this many causes, their combinations are computed in the pass that compares the sides.
_FEW_CAUSES = 3


@remembering
def diff(
    methodology: str,
    data: Input | Sequence[Input] | None = None,
    *,
    before: Rules | None = None,
    after: Rules | None = None,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
    shortfalls: Sequence[float] | None = None,
    scheduler: str | None = None,
) -> DiffResult:
    """Compares two choices of rules and, given `data`, their results on the same rows.

    A side with no `as_of` follows each row's own instant. Without data it takes the rules of an
    added revision's effective date, or else today's, or else the last that stood. What either
    side is `given` holds on both. `shortfalls` are the amounts short of the plan at which curves
    are compared, in place of those that the rules name. The other arguments are those of `run`.
    """
    books = open_books(methodology, before or Rules(), after or Rules())
    if any(not each > 0 for each in shortfalls or ()):
        raise error(
            "bad-flag", "A shortfall must be above 0.", fix="The plan itself is always shown."
        )
    if data is not None:
        reading = ReadOptions.of(columns, none, timezone)
        with open_batches(data, books, reading, scheduler=scheduler) as batches:
            return _on_data(books, batches, shortfalls)
    pair, notes = settle(books)
    for rules in pair.rulesets:
        rules.upstream(rules.results())
    return _of_rules(History([pair]), False, notes)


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
        changes=changes,
        revisions=reach.revisions_frame(pairs),
        downstream=reach.downstream(last, changes),
        new_inputs=reach.new_inputs(last, changes),
        notes=[*notes, *overridden(history), *book_notes(books), *reach.other_patches(last)],
        _rulebooks=books,
        _rulesets=last.rulesets,
    )


def _on_data(books: Books, batches: Batches, shortfalls: Sequence[float] | None) -> DiffResult:
    if (history := history_of(books, batches.outline)) is None:
        refuse(batches, books)
    assert history is not None
    question = question_of(history, (0, 1), known_products(books, batches.outline), shortfalls)
    causes = causes_of([Patchwork(pair, history.moving(pair)) for pair in history.pairs])
    early = partial_coalitions(causes) if len(causes) <= _FEW_CAUSES else []
    measured, stored, worths = first_pass(batches, question, early)
    own = [each for each in measured.valued() if each.quantity.is_own]
    if not any(each.quantity.role == "result" for each in own):
        refuse(batches, books)
    own = impact.leading_first(own, history.pairs[-1].graphs[1])
    changing = [
        each
        for each in own
        if each.largest_change
        and is_attributed(each.quantity, question.reached, question.renamed_keys)
    ]
    attribution, grouping = frame_of("attribution"), None
    if changing:
        compute = partial(further_pass, batches, question)
        attribution, grouping = attribute(books[0].subject, causes, changing, worths, compute)
    result = _with_figures(history, Caveats(history, measured, batches), own, attribution, grouping)
    return replace(
        result,
        tables=_row_tables(stored, own),
        _span=batches.outline.span(MIN_INSTANT, MAX_INSTANT),
        notes=sorted(dict.fromkeys(result.notes), key=lambda each: each.severity == "note"),
    )


def _with_figures(
    history: History,
    caveats: Caveats,
    own: Sequence[Tally],
    attribution: pl.DataFrame,
    grouping: Grouping | None,
) -> DiffResult:
    result, measured = _of_rules(history, True), caveats.measured
    book, incomplete = history.pairs[-1].books[0], caveats.incomplete
    results = [each for each in own if not each.quantity.is_part_of_curve]
    rows = [impact.impact_row(each, each.quantity.key not in incomplete) for each in results]
    for row in rows:
        shares = attribution.filter(result=row["result"])["change"]
        if len(shares) and row.get("change") is not None:
            row["change"] = shares.sum()  # The same, but for the last bits.
    with_figure = [
        it for it, row in zip(results, rows, strict=True) if row.get("change") is not None
    ]
    calendar = breakdown.calendar_frames(with_figure, book.market)
    parties = breakdown.parties(results)
    is_partial = any(it.quantity.party and it.quantity.key in incomplete for it in results)
    if is_partial and (parties["outcome"] == "unchanged").all():
        parties = parties.clear()
    return replace(
        result,
        impact=frame_of("impact", rows),
        by_month=calendar["by_month"],
        by_hour=calendar["by_hour"],
        by_month_hour=calendar["by_month_hour"],
        most_affected=breakdown.most_affected(results, book.clock),
        parties=parties,
        attribution=attribution,
        upstream=impact.upstream_frame(caveats.tallies, incomplete),
        curves=impact.curves_frame(caveats.tallies, incomplete),
        curve_points=impact.curve_points_frame(measured, book.clock.zone),
        replay=impact.replay_frame(measured),
        _grouping=grouping,
        _rows_empty=results[0].counts["empty"],
        units={each.quantity.name: each.quantity.unit for each in results},
        unmeasured=caveats.unmeasured,
        notes=[*caveats.unmeasured, *result.notes, *caveats.notes],
        _quantities={each.quantity.label: each.quantity for each in caveats.tallies},
    )


def _row_tables(
    stored: Mapping[str, StoredTable], own: Sequence[Tally]
) -> Mapping[str, pl.DataFrame]:
    """The results that have any value, the leading one first."""
    names: dict[str, list[str]] = {}
    for quantity in (each.quantity for each in own):
        if quantity.role == "result" and not quantity.is_part_of_curve:
            names.setdefault(quantity.grain, []).extend(f"{quantity.name}_{it}" for it in SIDES)
    for grain, columns in names.items():
        keys = [name for name in stored[grain].schema if not name.endswith(("_before", "_after"))]
        stored[grain].keep([*keys, *columns])
    return tables_of({grain: stored[grain] for grain in names})
