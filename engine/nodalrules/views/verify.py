"""The view of `verify`: what matched, what did not, and when."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from nodalrules.analysis.verify import VerifyResult
from nodalrules.analysis.verify.judging import MISMATCH
from nodalrules.analysis.verify.ledger import COUNTS, DOLLARS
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
)
from nodalrules.plugin import Output, Shape
from nodalrules.problems import listing
from nodalrules.views.series import floats
from nodalrules.views.thinning import thinned
from nodalrules.views.titles import subject_title

MOST_CHARTED, MOST_SHOWN, MOST_LISTED, MOST_REPORTED = 6, 12, 40, 500
_TOLERANCE = (
    "A value matches if it lies within the rounding of the published column and of the inputs "
    "behind it. Differences are computed minus published."
)


def output(result: VerifyResult, shape: Shape) -> Output:
    summary = {"passed": result.passed, "finding": result.finding, "in_dispute": result.in_dispute}
    return Output("verify", result.methodology, result.tables, result.notes, summary)


def document(result: VerifyResult) -> Document:
    book = result._rulebook
    decides = pl.col("confirmed") | pl.col("name").is_in(result._results)
    deciding, apart = result.steps.filter(decides), result.steps.filter(~decides)
    steps: list[Block] = [_counts(deciding)] if deciding.height else []
    steps.append(Detail(lambda: [Paragraph(_TOLERANCE, small=True)], verbose=True))
    if apart.height:
        steps.append(_counts(apart, "Steps with an unconfirmed formula, which decide nothing"))
    has_few = result.steps.select(pl.sum_horizontal(COUNTS).sum()).item() <= MOST_LISTED
    every = [Grid(_filled(result.rows.drop("fails")))] if has_few else []
    return Document(
        f"Verification of {result.methodology}",
        f"{subject_title(book.chosen(book.latest()))}: published values beside the rules",
        [
            Section("Steps", steps),
            Section("Dollars", _dollars(result)),
            Section("Disputes", _disputes(result)),
            Section("Published and computed", [Detail(lambda: _charts(result))]),
            Section("Every value", [Detail(lambda: every, verbose=True)]),
        ],
        finding=result.finding,
        tone="good" if result.passed else "bad",
        tiles=_tiles(result, deciding),
        opening="finding",
    )


def _tiles(result: VerifyResult, steps: pl.DataFrame) -> list[Tile]:
    tiles = [
        Tile("Match", float(steps["match"].sum()), "", "published values"),
        Tile("Do not match", float(steps["mismatch"].sum()), "", "published values"),
        Tile("Could not be computed", float(steps["not_computed"].sum()), "", "published values"),
    ]
    if result.totals.height:
        tiles.insert(0, Tile("In dispute", result.in_dispute, "$", "whatever the sign"))
    return tiles if steps.height else []


def _counts(steps: pl.DataFrame, title: str = "") -> Grid:
    shown = [name for name in COUNTS if name in COUNTS[:3] or steps[name].sum()]
    return Grid(steps.select("name", *shown, "largest_difference", "versions"), title, most=None)


def _dollars(result: VerifyResult) -> list[Block]:
    totals = result.totals
    if totals.is_empty():
        return []
    keys = [name for name in totals.columns if name not in DOLLARS]
    differing = totals.filter((pl.col("difference") != 0) | (pl.col("in_dispute") != 0))

    def grid(frame: pl.DataFrame, title: str, most: int = MOST_LISTED) -> Grid:
        units, count = dict.fromkeys(DOLLARS, "$"), frame.width - len(DOLLARS)
        return Grid(frame, title, units, signed=["difference"], places=2, keys=count, most=most)

    def summed(*by: str) -> pl.DataFrame:
        return totals.group_by(by).agg(pl.col(DOLLARS).sum()).sort(by)

    if totals.height <= MOST_SHOWN:
        return [grid(totals, "")]
    blocks: list[Block] = [grid(summed("charge"), "By charge")]
    if differing.height:
        largest = differing.sort("in_dispute", descending=True, maintain_order=True)
        title = f"By {listing(keys)}, the largest first"
        by_key = [grid(summed(key, "charge"), f"By {key}", 200) for key in keys[:-1]]
        brief = [grid(largest.head(MOST_SHOWN), title)]
        blocks.append(Detail(lambda: [*by_key, grid(largest, title, 200)], brief, verbose=True))
    return blocks


def _disputes(result: VerifyResult) -> list[Block]:
    if not (count := result.disputes.height):
        return []
    size = (pl.col("computed").fill_null(0) - pl.col("published").fill_null(0)).abs()
    order = ["fails", pl.col("name").is_in(result._results), pl.col("status") == MISMATCH, size]
    ranked = result.disputes.sort(order, descending=True, maintain_order=True)

    def listed(most: int, *left_out: str) -> list[Block]:
        rows = _filled(ranked.head(most).drop("tolerance", "confirmed", "fails", *left_out))
        caption = ""
        if count > most:
            caption = f"{most} of {count:,}. For all of them: --table disputes -o FILE.csv"
        return [Grid(rows, caption=caption, signed=["difference"], most=None)]

    brief = listed(MOST_SHOWN, "version", "possible_cause")
    return [Detail(lambda: listed(MOST_REPORTED), brief, verbose=True)]


def _filled(rows: pl.DataFrame) -> pl.DataFrame:
    """Steps of several grains leave each other's key columns empty."""
    kept = ("published", "computed")
    return rows.select(each.name for each in rows if each.count() or each.name in kept)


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
