"""Gives each compared value its status, and says whether it fails the run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from nodalrules.analysis.verify.checks import Check, Published, published_columns
from nodalrules.analysis.verify.comparison import Compared, compare
from nodalrules.analysis.verify.tracing import TRACE, first_differences
from nodalrules.compute.batches.batch import Batch
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.computation import Computation, Wanted
from nodalrules.compute.notes.empty_results import report_empty_inputs, report_no_value
from nodalrules.compute.notes.provenance import doubtful_values, report_caveats
from nodalrules.compute.notes.unused_columns import report_unused_columns
from nodalrules.compute.plan.eras import Era, Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import Expr
from nodalrules.problems import listing

MATCH, MISMATCH, NOT_COMPUTED, NOT_PUBLISHED, BELOW_THRESHOLD = STATUSES = (
    "match",
    "mismatch",
    "not computed",
    "not published",
    "below threshold",
)
VALUES = ("name", "published", "computed", "difference", "tolerance", "status")
# What every row has after its time and keys.
JUDGED = (*VALUES, "confirmed", "version", "fails")
HALF_A_CENT = 0.005


@dataclass(frozen=True)
class Terms:
    """What the user asked: the dollars that are too few to dispute, and the keys to look at."""

    threshold: float
    only: Mapping[str, str]


@dataclass(frozen=True)
class Judged:
    """One batch's verdicts. `rows` has every value that either side has.

    `disputes` has those that do not match, traced. `doubts` has the entries that may be the cause
    of a mismatch, each with what is doubtful about it.
    """

    rows: pl.DataFrame
    disputes: pl.DataFrame
    doubts: dict[str, str]
    note_log: NoteLog


def wanted_for(columns: Sequence[Published]) -> Wanted:
    def wanted(plan: Plan) -> list[tuple[Expr, str]]:
        return [(expr, each.grain) for each in columns for expr in (each.computed(plan), each.expr)]

    return wanted


def judge(terms: Terms, batch: Batch) -> Judged:
    book = batch.books[0]
    columns = published_columns(Eras(book, batch.dataset))
    computation = Computation(book, batch.dataset, wanted_for(columns))
    compared = compare(computation, columns)
    for each in (each for each in compared if each.column.checks and not each.column.is_upstream):
        if (empty := np.isnan(each.computed) & ~np.isnan(each.published)).any():
            rows, name = computation.rows(each.column.grain), each.column.name
            report_no_value(computation, rows, {name: empty}, name)
    report_empty_inputs(computation)
    report_caveats(computation)
    report_unused_columns(computation)
    frames, disputes = [], []
    doubts: dict[str, str] = {}
    for each in compared:
        frame = _rows(computation, each, terms).with_row_index("row")
        frame = frame.filter(_is_listed(computation.rows(each.column.grain), each, terms, batch))
        differing = frame.filter(pl.col("status") != MATCH)
        causes = _doubts_by_version(computation, each.column, differing)
        doubts |= {name: kind for found in causes.values() for name, kind in found.items()}
        frames.append(frame.drop("row"))
        disputes.append(_traced(computation, each, compared, differing, causes))
    return Judged(
        _stacked(frames, JUDGED),
        _stacked(disputes, (*JUDGED, *TRACE, "possible_cause")),
        doubts,
        computation.note_log,
    )


def _is_listed(rows: Rows, compared: Compared, terms: Terms, batch: Batch) -> Mask:
    listed = np.zeros(rows.size, dtype=bool)
    listed[batch.own_rows(rows)] = True
    for key in terms.only.keys() & rows.coded.keys():
        listed &= (rows.coded[key].series(key).cast(pl.String) == terms.only[key]).to_numpy() == 1
    has_value = ~np.isnan(compared.published)
    if compared.column.is_result:
        has_value |= ~np.isnan(compared.computed)
    elif compared.column.is_upstream:
        has_value &= ~np.isnan(compared.computed)
    return listed & has_value


def _rows(computation: Computation, compared: Compared, terms: Terms) -> pl.DataFrame:
    rows, column = computation.rows(compared.column.grain), compared.column
    slices = list(computation.eras.slices(rows))
    versions = pl.Series([era.version for era, _ in slices], dtype=pl.String)
    era_of_row = np.repeat(np.arange(len(slices)), [part.stop - part.start for _, part in slices])
    published, computed, status = pl.col("published"), pl.col("computed"), pl.col("status")
    is_small = (computed - published.fill_null(0)).abs().round(9) <= terms.threshold
    statuses = (
        pl.when(computed.is_null())
        .then(pl.lit(NOT_COMPUTED))
        .when(published.is_null())
        .then(pl.lit(NOT_PUBLISHED))
        .when(~pl.lit(pl.Series(compared.differs)))
        .then(pl.lit(MATCH))
        .when(is_small & column.is_money)
        .then(pl.lit(BELOW_THRESHOLD))
        .otherwise(pl.lit(MISMATCH))
    )
    fails = (status == MISMATCH) & (pl.col("confirmed") | column.is_result)
    if column.is_money:
        # A statement may leave out an amount of nothing.
        is_nothing = is_small | (computed.abs() < HALF_A_CENT)
        fails |= (status == NOT_COMPUTED) | ((status == NOT_PUBLISHED) & ~is_nothing)
    frame = rows.frame(computation.clock).with_columns(
        name=pl.lit(column.name),
        published=pl.Series(compared.published, nan_to_null=True),
        computed=pl.Series(compared.computed, nan_to_null=True),
        tolerance=compared.tolerance,
        confirmed=compared.confirmed,
        version=versions.gather(era_of_row),
    )
    frame = frame.with_columns(difference=computed - published, status=statuses)
    return frame.with_columns(fails=fails)


def _doubts_by_version(
    computation: Computation, column: Published, differing: pl.DataFrame
) -> dict[str, dict[str, str]]:
    versions = set(differing.filter(status=MISMATCH)["version"].unique())
    return {
        era.version or "": _doubts(computation, era, column.checks[era.plan])
        for era in computation.eras.live
        if era.version in versions and era.plan in column.checks
    }


def _doubts(computation: Computation, era: Era, check: Check) -> dict[str, str]:
    doubts = dict.fromkeys(check.unconfirmed, "an unconfirmed formula")
    for step in check.parts:
        if step.node is None:
            continue
        for provenance, _ in doubtful_values(computation, era, step):
            doubts[step.node.entry.column] = provenance
        if step.how == "default" and step.node.entry.provenance != "published":
            doubts[step.node.entry.column] = "a default"
        elif step.how == "otherwise":
            doubts[step.node.entry.column] = "from its second formula"
    return doubts


def _traced(
    computation: Computation,
    upper: Compared,
    compared: Sequence[Compared],
    differing: pl.DataFrame,
    causes: Mapping[str, Mapping[str, str]],
) -> pl.DataFrame:
    wanted = differing["row"].cast(pl.Int64).to_numpy()
    named = {version: listing(sorted(names)) for version, names in causes.items() if names}
    cause = pl.col("version").replace_strict(named, default=None, return_dtype=pl.String)
    return differing.drop("row").with_columns(
        *first_differences(computation, upper, compared, wanted),
        possible_cause=pl.when(pl.col("status") == MISMATCH).then(cause),
    )


def _stacked(frames: Sequence[pl.DataFrame], last: Sequence[str]) -> pl.DataFrame:
    plain = [frame.with_columns(pl.selectors.enum().cast(pl.String)) for frame in frames]
    return pl.concat(plain, how="diagonal_relaxed").select(pl.exclude(last), *last)
