"""What lies downstream of a change, the columns that it needs, and the revisions behind it."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from nodalrules.analysis.diff.reach import ONLY_FOR
from nodalrules.analysis.diff.result import DiffResult
from nodalrules.document import Block, Detail, Fact, Facts, Grid, Paragraph, Section
from nodalrules.problems import listing
from nodalrules.views.postings import folded, posting_ids

_FEW_REVISIONS, _MOST_REVISIONS, _MANY_INPUTS, _MANY_REACHED = 4, 10, 8, 100


def reach_sections(result: DiffResult) -> list[Section]:
    downstream = result.downstream
    brief: Block = _reached(downstream, 8)
    if result.has_data and downstream.height > _MANY_REACHED:
        owners = downstream.filter("is_result")["methodology"].unique(maintain_order=True)
        brief = Paragraph(f"Results of {listing(owners, 12)}; --verbose lists them.")
    every = Detail(lambda: [_reached(downstream, 60)], [brief], verbose=True)
    # In a report, hundreds of names would bury what comes after them.
    most = 60 if downstream.height <= _MANY_REACHED else 6
    reached = Detail(lambda: [_reached(downstream, most)], [every])
    return [
        Section("Downstream", [reached] if result.downstream.height else []),
        Section("New input columns", [_new_inputs(result)]),
        Section("Revisions", list(_revisions(result))),
    ]


def _reached(downstream: pl.DataFrame, most: int) -> Facts:
    facts = []
    for (name,), rows in downstream.group_by("methodology", maintain_order=True):
        results = listing(rows.filter("is_result")["name"], most)
        others = listing(rows.filter(~pl.col("is_result"))["name"], most)
        facts.append(Fact(str(name), results, f"also {others}" if results and others else others))
    return Facts(facts)


def _new_inputs(result: DiffResult) -> Block:
    """With files, the warnings already name those that they lack."""
    inputs = result.new_inputs
    brief = list(_inputs(inputs))
    if result.has_data and inputs.height > _MANY_INPUTS:
        brief = [Paragraph(f"{listing(inputs['name'].unique(maintain_order=True), 12)}.")]
    return Detail(lambda: _inputs(inputs), brief, verbose=True)


def _inputs(inputs: pl.DataFrame) -> Iterator[Block]:
    is_part = pl.col("instead").str.starts_with(ONLY_FOR).fill_null(False)
    facts = []
    for row in inputs.filter(~is_part).iter_rows(named=True):
        need = f"if absent, {row['instead']}" if row["instead"] else "required"
        about = filter(None, [row["unit"], row["grain"] and f"per {row['grain']}", need])
        facts.append(Fact(row["name"], row["description"], "; ".join(about)))
    yield Facts(facts)
    if parts := inputs.filter(is_part)["name"].unique(maintain_order=True).to_list():
        yield Paragraph(
            f"Only where the files lack the totals that they feed: {listing(parts, 40)}."
        )


def _revisions(result: DiffResult) -> Iterator[Block]:
    if result.revisions.is_empty():
        return
    library = result._rulebooks[1].library
    revisions = folded(result.revisions, posting_ids(library.all_revisions()), by=["side"])
    table = Grid(revisions.with_columns(pl.col("side") + " only"), most=None)
    yield Detail(lambda: [table], instead=list(_main_revisions(result, revisions)))


def _main_revisions(result: DiffResult, revisions: pl.DataFrame) -> Iterator[Block]:
    """Of many, those that make a change that counts."""
    shown = revisions
    if revisions.height > _FEW_REVISIONS:
        causes = [
            revision
            for change in result.changes
            if change.reaches_result or change.methodology == result.methodology
            for revision in change.revisions
        ]
        shown = revisions.filter(pl.col("revision").is_in(causes)).head(_MOST_REVISIONS)
    facts = []
    for row in shown.iter_rows(named=True):
        status = "" if row["status"] == "in-force" else row["status"].replace("-", " ")
        label = f"{'+' if row['side'] == 'after' else '-'} {row['revision']}"
        facts.append(Fact(label, row["title"], ", ".join(filter(None, [row["effective"], status]))))
    yield Facts(facts)
    if more := result.revisions.height - shown.height:
        yield Paragraph(f"{more} more; --table revisions lists them all.", small=True)
