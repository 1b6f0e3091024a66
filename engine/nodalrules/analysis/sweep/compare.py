"""The `sweep` function. Each case is measured against a base, as `diff` would measure it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, get_args

import polars as pl

from nodalrules import progress
from nodalrules.analysis.diff import breakdown, impact
from nodalrules.analysis.diff.history import History
from nodalrules.analysis.diff.measuring import BatchComparison, Measured, Question, side_of
from nodalrules.analysis.diff.passes import history_of, question_of, refuse
from nodalrules.analysis.diff.products import known_products
from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.analysis.diff.result import frame_of
from nodalrules.analysis.diff.side import Side
from nodalrules.analysis.diff.tally import Tally
from nodalrules.analysis.remembering import remembering
from nodalrules.analysis.sweep.caveats import notes_by_case
from nodalrules.analysis.sweep.figures import FIGURES, Period, summaries
from nodalrules.analysis.sweep.grid import (
    BASE,
    OPTION,
    Case,
    Value,
    cases_of,
    checked_values,
    named_options,
)
from nodalrules.analysis.sweep.result import SweepResult
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.batch import Batch
from nodalrules.compute.batches.fold import Batches, open_batches
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.problems import error, listing, note, suggest
from nodalrules.rules.choice import Draft, Rules, as_list
from nodalrules.rules.rulebook import Rulebook, load_library, open_rulebooks

if TYPE_CHECKING:
    from nodalrules.plugin import Input

_NOISE = 1e-6


@dataclass(frozen=True)
class _Tried:
    """A case, with how it differs from its base and what that does.

    `incomplete` has the keys whose change is not wholly measured.
    """

    case: Case
    history: History
    measured: Measured
    incomplete: frozenset[str] = frozenset()

    def has_figure(self, tally: Tally) -> bool:
        """A case has none for a result that is only unchanged for want of data."""
        is_still = tally.counts["rows"] and not tally.counts["affected"]
        return not (is_still and tally.quantity.key in self.incomplete)

    @property
    def is_option(self) -> bool:
        return self.case.point.get(OPTION, BASE) != BASE


@remembering
def sweep(
    methodology: str,
    data: Input | Sequence[Input],
    grid: Mapping[str, Sequence[Value] | Value] | None = None,
    *,
    options: Draft | Sequence[Draft] = (),
    rules: Rules | None = None,
    by: Period = "year",
    results: str | Sequence[str] = (),
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
    shortfalls: Sequence[float] | None = None,
    scheduler: str | None = None,
) -> SweepResult:
    """Sums up each result under every combination of `grid`, which lists values by name.

    The values are set on top of `rules`. `options` are rival drafts, each applied alone to the same
    base. `by` is "year", "month" or "all". `results` chooses what to lay out; by default, every
    result that moves. The other arguments are those of `diff`.
    """
    rules, drafts = rules or Rules(), as_list(options)
    if by not in get_args(Period):
        message = f"A sweep cannot be laid out by {by}."
        raise error("bad-flag", message, fix="Choose year, month or all.")
    values = checked_values(grid or {}, rules, drafts)
    loaded = load_library(rules, Rules(with_=drafts))
    named = named_options(drafts, loaded)
    cases = cases_of(rules, values, named)
    books = open_rulebooks(methodology, [each.rules for each in cases], loaded)
    reading = ReadOptions.of(columns, none, timezone)
    with open_batches(data, books, reading, scheduler=scheduler) as batches:
        tried = _tried(cases, books, batches, shortfalls)
        span = batches.outline.span(MIN_INSTANT, MAX_INSTANT)
        findings = [(it.case.point, it.history, it.measured) for it in tried]
        notes, unmeasured, spoiled = notes_by_case(findings, len(cases), batches)
    tried = [replace(it, incomplete=frozenset(spoiled[at])) for at, it in enumerate(tried)]
    names = {OPTION: [BASE, *named], **values} if named else values
    frame = _figures(tried, list(names), by)
    quantities = {
        each.quantity.label: each.quantity
        for it in tried
        for each in it.measured.valued()
        if each.quantity.role != "replay"
    }
    shown, still = _chosen(frame, quantities, as_list(results), len(cases))
    if still and still != shown:
        limit = " as far as measured" if unmeasured else ""
        mover = "No option moves" if named and not values else "The grid does not move"
        notes.append(note("unmoved", f"{mover} {listing(still, 12)}{limit}.", subject=still))
    return SweepResult(
        methodology=methodology,
        grid=names,
        frame=frame.filter(pl.col("result").is_in(shown)) if as_list(results) else frame,
        parties=_by_option(tried, list(names), "parties"),
        curve_points=_by_option(tried, list(names), "curve_points"),
        units={name: quantities[name].unit for name in shown},
        unmeasured=unmeasured,
        notes=sorted(notes, key=lambda each: each.severity == "note"),
        _quantities=quantities,
        _rulebooks=books,
        _instant=span[1] if span else None,
    )


def _tried(
    cases: Sequence[Case],
    books: Sequence[Rulebook],
    batches: Batches,
    shortfalls: Sequence[float] | None,
) -> list[_Tried]:
    """A case is left out if neither it nor its base has rules for any row."""
    products, tried, questions = known_products(books, batches.outline), [], []
    for at, case in enumerate(cases):
        if history := history_of((books[case.base], books[at]), batches.outline):
            tried.append(_Tried(case, history, Measured()))
            questions.append(question_of(history, (case.base, at), products, shortfalls, "D"))
    # What any case reaches is measured in all, so that they can be set side by side.
    reached = frozenset().union(*(each.reached for each in questions))
    questions = [replace(each, followed=reached) for each in questions]
    for parts in batches.map(partial(_step, questions)):
        for each, part in zip(tried, parts, strict=True):
            each.measured.absorb(part)
    if not any(it.quantity.role == "result" for each in tried for it in each.measured.valued()):
        refuse(batches, books)
    return tried


def _step(questions: Sequence[Question], batch: Batch) -> list[Measured]:
    """A base is computed once, and kept only while its cases need it."""
    found: dict[Question, Measured] = {}
    sides: dict[int, Side] = {}
    for done, question in enumerate(sorted(questions, key=lambda each: each.books)):
        if batch.window == (MIN_INSTANT, MAX_INSTANT):
            progress.report("Combinations", done, len(questions))
        base, case = question.books
        if base not in sides:
            sides = {base: side_of(batch, base, question.products)}
        other = sides[base] if case == base else side_of(batch, case, question.products)
        found[question] = BatchComparison(batch, question, (sides[base], other)).measured()
    return [found[each] for each in questions]


def _figures(tried: Sequence[_Tried], names: Sequence[str], by: Period) -> pl.DataFrame:
    rows: dict[tuple[str, ...], dict[str, Any]] = {}
    for each in tried:
        for row in _rows(each, by):
            rows.setdefault(tuple(row[name] for name in (*names, "result", "period")), row)
    added = {"change": pl.Float64, "length": pl.Float64}
    frame = pl.DataFrame(
        list(rows.values()), {**dict.fromkeys(names, pl.String), **FIGURES, **added}
    )
    # A curve is 0 past its end, so every case's mean is taken over the longest.
    share = (pl.col("length") / pl.col("length").max().over("result", "period")).fill_null(1.0)
    frame = frame.with_columns(pl.col("value", "mean", "change") * share).drop("length")
    return frame if OPTION in names else frame.drop("change")


def _rows(tried: _Tried, by: Period) -> Iterator[dict[str, Any]]:
    point, grains = tried.case.point, tried.history.pairs[-1].books[0].market.grains
    for tally in tried.measured.valued():
        grain = grains[tally.quantity.grain]
        is_shown = tally.quantity.role != "replay" and tried.has_figure(tally)
        for row in summaries(tally, grain, by, "after") if is_shown else ():
            yield {**point, **row, "change": row["change"] if tried.is_option else None}
        # An amount that only an option has is 0 in the base.
        if tried.is_option and tally.counts["rows"] and tally.quantity.role != "replay":
            for row in summaries(tally, grain, by, "before"):
                yield {**point, OPTION: BASE, **row, "change": None}


def _by_option(tried: Sequence[_Tried], names: Sequence[str], table: str) -> pl.DataFrame:
    def of(each: _Tried) -> pl.DataFrame:
        if table == "parties":
            own = [it for it in each.measured.valued() if it.quantity.is_own]
            is_measured = any(it.counts["affected"] for it in own)
            return breakdown.parties(own if is_measured or not each.incomplete else [])
        return impact.curve_points_frame(each.measured, each.history.pairs[-1].books[0].clock.zone)

    def labelled(frame: pl.DataFrame, point: Mapping[str, str]) -> pl.DataFrame:
        labels = {name: pl.lit(point.get(name), pl.String) for name in names}
        return frame.with_columns(**labels).select(*names, *frame.columns)

    frames = [labelled(of(each), each.case.point) for each in tried if each.is_option]
    return pl.concat(frames) if frames else frame_of(table)


def _chosen(
    frame: pl.DataFrame, quantities: Mapping[str, Quantity], wanted: Sequence[str], cases: int
) -> tuple[list[str], list[str]]:
    """The results to lay out, and those that are the same in every case."""
    names = frame["result"].unique(maintain_order=True).to_list()
    names.sort(key=lambda name: _rank(quantities[name]))
    if not names:
        message = "No result is a number, so there is nothing to sum up."
        raise error("nothing-computed", message, fix="Use `run` or `diff`.")
    for name in (name for name in wanted if name not in names):
        fix = suggest(name, names, f"Choose from {listing(names, 30)}.")
        raise error("unknown-name", f"These files give no numeric result {name}.", fix=fix)
    if wanted:
        series = (it for it in names if quantities[it].name in wanted and quantities[it].series)
        whole = [it for it in series if quantities[it].shortfall is None]
        return list(dict.fromkeys([*whole, *wanted])), []
    spreads = frame.group_by("result", "period").agg(
        spread=pl.col("value").max() - pl.col("value").min(), cases=pl.len()
    )
    moved = spreads.filter((pl.col("spread") > _NOISE) | (pl.col("cases") < cases))
    moving = dict(moved.group_by("result").agg(pl.col("spread").max()).iter_rows())
    own = [it for it in names if quantities[it].is_own and quantities[it].shortfall is None]
    # Of a result's curves, the one that moves most comes first.
    own.sort(
        key=lambda it: (_rank(quantities[it]), -moving.get(it, 0) * bool(quantities[it].series))
    )
    still = [name for name in own if name not in moving] if cases > 1 else []
    return [name for name in own if name in moving] or own, still


def _rank(quantity: Quantity) -> tuple[bool, ...]:
    """The headline, then money. One figure for all of a result's curves says least."""
    is_mixed = quantity.curve is not None and quantity.series is None
    return not quantity.is_own, not quantity.is_headline, is_mixed, "$" not in quantity.unit
