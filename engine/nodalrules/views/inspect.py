"""The view of `inspect`: what each kind of file is, and what the files can feed."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import polars as pl

from nodalrules.analysis.inspect import InspectResult
from nodalrules.document import Block, Document, Fact, Facts, Grid, Paragraph, Section
from nodalrules.plugin import Output, Shape
from nodalrules.problems import counted, listing

_MOST_GAPS = 5
# A methodology that lacks no more columns than this is worth a row of its own.
_NEAR = 3


def output(result: InspectResult, shape: Shape) -> Output:
    tables = {"contents": result.frame, "gaps": result.gaps, "methodologies": result.methodologies}
    summary = {"rows": result.frame["rows"].sum(), "gaps": result.gaps.height}
    return Output("inspect", "", tables, result.notes, summary)


def document(result: InspectResult) -> Document:
    kinds, start = [], 0
    for kind in result.frame.iter_rows(named=True):
        gaps = result.gaps.slice(start, kind["gaps"] or 0).select("from", "to").rows()
        start += len(gaps)
        kinds.append(Facts(list(_facts(kind, gaps)), kind["files"]))
    blocks: list[Block] = [
        *kinds,
        Section("What they can feed", list(_feeds(result.methodologies))),
    ]
    return Document("Inspection", "What the files hold", blocks, opening="blocks alone")


def _facts(kind: dict[str, Any], gaps: list[tuple[datetime, ...]]) -> Iterator[Fact]:
    if kind["report"]:
        yield Fact("report", kind["report"])
    if kind["rows"] is None:
        yield Fact("headers", listing(kind["headers"], 12), "none that the rules read")
        return
    by = f"by {listing(kind['by'])}" if kind["by"] else "with no time or key column"
    yield Fact("rows", f"{kind['rows']:,}, {by}")
    if kind["first"]:
        yield Fact("period", _span(kind["first"], kind["last"]))
        longest = sorted(gaps, key=lambda gap: gap[0] - gap[1])[:_MOST_GAPS]
        spans = [_span(*gap) for gap in sorted(longest)]
        if len(gaps) > _MOST_GAPS:
            spans.append(f"and {counted(len(gaps) - _MOST_GAPS, 'other')}, none longer")
        first, *others = spans or ["none"]
        yield Fact("gaps", first)
        yield from (Fact("", each) for each in others)
    yield Fact("columns", listing(kind["columns"], 12) or "none that the rules read")


def _span(*times: datetime) -> str:
    return " to ".join(dict.fromkeys(each.isoformat(" ", "seconds") for each in times))


def _feeds(feeds: pl.DataFrame) -> Iterator[Block]:
    if feeds.is_empty():
        yield Paragraph(
            "No methodology reads this. To name your own columns, use --column NAME=HEADER."
        )
        return
    is_ended = pl.col("status") == "not in force"
    is_far = (pl.col("status") == "needs more") & (pl.col("lacks").list.len() > _NEAR)
    if (near := feeds.filter(~is_ended & ~is_far)).height:
        lists = [name for name in ("computes", "lacks", "verifies") if near[name].list.len().sum()]
        texts = (
            pl.Series(name, [_short(names) for names in near[name].to_list()]) for name in lists
        )
        yield Grid(near.select("methodology", "status", *texts), most=None)
    for rows, lead in (
        (is_far, "Also read, with other files, by"),
        (is_ended, "Not in force then:"),
    ):
        if names := feeds.filter(rows)["methodology"].to_list():
            yield Paragraph(f"{lead} {listing(names, 20)}.")


def _short(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= _NEAR + 1 else listing(names, _NEAR)
