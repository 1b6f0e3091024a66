"""The view of `verify`: what matched, what did not, and when."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from nodalrules.analysis.verify import MISMATCH, VerifyResult
from nodalrules.document import (
    Block,
    Charts,
    Detail,
    Document,
    Grid,
    Line,
    LineChart,
    Paragraph,
    Pen,
    Section,
    Tile,
    Tone,
)
from nodalrules.plugin import Output, Shape
from nodalrules.problems import listing
from nodalrules.views.series import floats
from nodalrules.views.thinning import thinned
from nodalrules.views.titles import subject_title

MOST_CHARTED, MOST_LISTED = 6, 40
_TOLERANCE = (
    "A value matches if it lies within the rounding of the published column and of the inputs "
    "behind it. Differences are computed minus published."
)


def output(result: VerifyResult, shape: Shape) -> Output:
    tables = {"rows": result.rows, "steps": result.steps, "worst": result.worst}
    summary = {"passed": result.passed, "finding": result.finding}
    return Output("verify", result.methodology, tables, result.notes, summary)


def document(result: VerifyResult) -> Document:
    steps, book = result.steps, result._rulebook
    confirmed, doubtful = (steps.filter(confirmed=each).drop("confirmed") for each in (True, False))
    tiles = [
        Tile(label, float(confirmed[column].sum()), "", "published values")
        for label, column in (
            ("Match", "match"),
            ("Do not match", "mismatch"),
            ("Could not be computed", "not_computed"),
        )
    ]
    blocks: list[Block] = [Grid(confirmed, most=None)] if confirmed.height else []
    blocks.append(Detail(lambda: [Paragraph(_TOLERANCE, small=True)], verbose=True))
    if doubtful.height:
        title = "Steps with an unconfirmed formula, which do not decide the outcome"
        blocks.append(Grid(doubtful, title, most=None))
    worst = [_listed(result.worst.drop("status"))] if result.worst.height else []
    few = [_listed(result.rows)] if result.rows.height <= MOST_LISTED else []
    tone: Tone = "good" if confirmed["match"].sum() else ""
    return Document(
        f"Verification of {result.methodology}",
        f"{subject_title(book.chosen(book.latest()))}: published values beside the rules",
        [
            Section("Steps", blocks),
            Section("Worst rows", worst),
            Section("Published and computed", [Detail(lambda: _charts(result))]),
            Section("Every value", [Detail(lambda: few, verbose=True)]),
        ],
        finding=result.finding,
        tone=tone if result.passed else "bad",
        tiles=tiles if confirmed.height else (),
        opening="finding",
    )


def _listed(rows: pl.DataFrame) -> Block:
    """Steps of several grains leave each other's key columns empty."""
    unused = [each.name for each in rows if not each.count() and not each.dtype.is_float()]
    return Grid(rows.drop(*unused, *(["confirmed"] if rows["confirmed"].all() else [])))


def _dots(label: str, rows: pl.DataFrame, time: str, name: str, pen: Pen) -> Line:
    known = rows.filter(pl.col(name).is_finite())
    x, y = floats(known[time].dt.epoch("us")), floats(known[name]).round(9)
    kept = thinned(x, y, 300)
    return Line(label if len(x) else "", x[kept], y[kept], pen, dots=True)


def _charts(result: VerifyResult) -> Iterator[Block]:
    book = result._rulebook
    order = result.steps.sort(pl.col("mismatch") == 0, ~pl.col("confirmed"), maintain_order=True)
    names = order["name"].unique(maintain_order=True).to_list()
    times = [time for time in book.market.times if time in result.rows.columns]
    drawn = []
    for name in names[:MOST_CHARTED]:
        rows = result.rows.filter(name=name)
        time = next((each for each in times if rows[each].drop_nulls().n_unique() > 1), None)
        if time is None:
            continue
        rows = rows.drop_nulls(time).sort(time)
        rules = book.chosen(rows[time].dt.epoch("us")[-1])
        unit = rules.node(key).unit if rules.stands and (key := rules.find(name)) else ""
        failed = pl.col("status") == MISMATCH
        values = [
            _dots("Published", rows, time, "published", "before"),
            _dots("Computed", rows, time, "computed", "after"),
        ]
        differences = [
            _dots("Match", rows.filter(~failed), time, "difference", "fall"),
            _dots("Mismatch", rows.filter(failed), time, "difference", "rise"),
        ]
        drawn += [
            LineChart(title, lines, unit, zone=book.clock.zone)
            for title, lines in ((name, values), (f"{name}: difference", differences))
            if any(np.size(line.x) for line in lines)
        ]
    if drawn:
        caption = f"{book.clock.zone} time. Long series are thinned; every peak and trough is kept."
        yield Charts(drawn, caption, paired=True)
        if len(names) > MOST_CHARTED:
            yield Paragraph(f"Not drawn: {listing(names[MOST_CHARTED:], 30)}.", small=True)
