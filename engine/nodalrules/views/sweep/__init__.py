"""The view of `sweep`: each result across the grid."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np
import polars as pl

from nodalrules.analysis.sweep import SweepResult
from nodalrules.analysis.sweep.grid import OPTION
from nodalrules.document import (
    BarChart,
    Block,
    Chart,
    Charts,
    Detail,
    Document,
    Grid,
    Line,
    LineChart,
    Section,
)
from nodalrules.plugin import Output, Shape
from nodalrules.problems import counted, listing
from nodalrules.views.curves import Side, curve_sections
from nodalrules.views.series import MOST_LINES, floats
from nodalrules.views.sheets import summary_sheet
from nodalrules.views.sweep import options
from nodalrules.views.sweep.wording import point_text
from nodalrules.views.titles import subject_title

MOST_CHARTED, MOST_PERIODS, MOST_BARS = 4, 6, 40


def output(result: SweepResult, shape: Shape) -> Output:
    summary = {
        "finding": result.finding,
        "grid": dict(result.grid),
        "complete": not result.unmeasured,
        "limit": result.limit,
        "titles": dict(result.titles),
        "units": dict(result.units),
    }
    tables = {"all-figures": result.frame, **result.tables}
    tables |= {"parties": result.parties} if result.parties.height else {}
    if shape == "sheets":
        facts = {"finding": result.finding, "limit": result.limit, **result.titles}
        tables = {"summary": summary_sheet(facts), **result.tables, **tables}
    return Output("sweep", result.methodology, tables, result.notes, summary)


def document(result: SweepResult) -> Document:
    if list(result.grid) == [OPTION]:
        return _of_options(result)
    blocks: list[Block] = [
        Section(result.titles[name], list(_blocks(result, name, at < MOST_CHARTED)))
        for at, name in enumerate(result.tables)
    ]
    blocks.insert(1, Detail(lambda: _curves(result)))
    book, settings = result._rulebooks[0], counted(len(result._rulebooks), "setting")
    return Document(
        f"Sweep of {result.methodology}",
        f"{subject_title(book.chosen(book.latest()))} under {settings} of {listing(result.grid)}",
        blocks,
        subtitle="; ".join(f"{name} = {', '.join(each)}" for name, each in result.grid.items()),
        finding=result.finding,
        limits=[result.limit],
        unmeasured=result.unmeasured,
        opening="finding",
    )


def _of_options(result: SweepResult) -> Document:
    blocks: list[Block] = [*options.sections(result), Detail(lambda: _curves(result))]
    lead, table = next(iter(result.tables.items()))
    if table.width > 2:
        by_period = Grid(table, places=2, most=None, verbatim=table.columns)
        blocks.append(Section(result.titles[lead], [by_period]))
    rulesets = (book.chosen(book.latest()) for book in result._rulebooks)
    return Document(
        f"Options for {result.methodology}",
        f"{subject_title(*rulesets)}: {listing(result.grid[OPTION][1:])} side by side",
        blocks,
        finding=result.finding,
        limits=[result.limit],
        unmeasured=result.unmeasured,
    )


def _label(names: list[str], values: tuple[str, ...]) -> str:
    return point_text(dict(zip(names, values, strict=True)))


def _curves(result: SweepResult) -> list[Section]:
    if len(result._rulebooks) > MOST_LINES:
        return []
    labels = (_label(list(result.grid), each) for each in product(*result.grid.values()))
    instant = result._instant
    sides = [
        Side(book.chosen(book.latest() if instant is None else instant), (label, pen))
        for pen, (book, label) in enumerate(zip(result._rulebooks, labels, strict=True))
    ]
    return curve_sections(sides, instant)


def _blocks(result: SweepResult, name: str, drawn: bool) -> Iterator[Block]:
    rows = result.frame.filter(result=name).drop_nulls("value")
    table = result.tables[name]
    yield Grid(table, places=2, most=None, verbatim=table.columns)
    periods = rows.partition_by("period", maintain_order=True)
    if drawn and periods:
        many = len(periods) > MOST_PERIODS
        caption = f"The last {MOST_PERIODS} of {len(periods)} periods are drawn." if many else ""
        found = (_chart(result, each) for each in periods[-MOST_PERIODS:])
        yield Charts(list(filter(None, found)), caption, paired=len(periods) > 1)


def _chart(result: SweepResult, rows: pl.DataFrame) -> Chart | None:
    """Lines against the first name where its values are numbers, and otherwise bars."""
    first, *others = result.grid
    name, unit, period, measure = rows.select("result", "unit", "period", "measure").row(0)
    title = f"{name}, {measure}" + ("" if period == "all" else f", {period}")
    groups = rows.partition_by(others, maintain_order=True) if others else [rows]
    is_numeric = not rows[first].cast(pl.Float64, strict=False).has_nulls()
    if not is_numeric or len(groups) > MOST_LINES or len(result.grid[first]) < 2:
        labels = [_label([first, *others], each) for each in rows.select(first, *others).rows()]
        values = rows["value"].to_list()
        few = len(values) <= MOST_BARS
        return BarChart(title, labels, values, unit or "") if few else None
    lines = []
    for pen, group in enumerate(groups):
        x, y = floats(group[first]), floats(group["value"])
        label, order = _label(others, tuple(group[each][0] for each in others)), np.argsort(x)
        lines += [Line(label, x[order], y[order], pen), Line("", x, y, pen, dots=True)]
    return LineChart(title, lines, unit or "", first, zero=True)
