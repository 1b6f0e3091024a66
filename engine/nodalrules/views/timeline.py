"""The view of `timeline`: the revisions in order, with routine postings as one row."""

from __future__ import annotations

from dataclasses import dataclass

import polars as pl

from nodalrules.analysis.timeline import methodologies, timeline
from nodalrules.document import Block, Detail, Document, Grid, Section
from nodalrules.plugin import Output, Shape
from nodalrules.result import Result
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import load_library
from nodalrules.views.postings import folded, posting_ids


@dataclass(frozen=True)
class Timeline(Result):
    """What `timeline` was asked for. In Python, the function gives the frame alone."""

    view = "timeline"

    methodology: str | None
    rules: Rules


def output(result: Timeline, shape: Shape) -> Output:
    frame = timeline(result.methodology, rules=result.rules)
    return Output("timeline", result.methodology or "", {"revisions": frame})


def document(result: Timeline) -> Document:
    frame = timeline(result.methodology, rules=result.rules)
    postings = posting_ids(load_library(result.rules)[0].all_revisions())
    short = folded(frame, postings, by=["methodology"])
    whole = _grid(frame, result)
    blocks: list[Block] = [whole]
    if short.height < frame.height:
        blocks = [
            Section("Revisions", [_grid(short, result, "--verbose lists every posting.")]),
            Section("With every posting", [Detail(lambda: [whole], verbose=True)]),
        ]
    if not result.methodology:
        blocks.append(Section("Methodologies", [Grid(methodologies(result.rules), most=None)]))
    title = f"The revisions of {result.methodology or 'every methodology'}"
    return Document("Timeline", title, blocks, opening="blocks alone")


def _grid(frame: pl.DataFrame, result: Timeline, caption: str = "") -> Grid:
    effective = pl.concat_str(
        pl.col("effective").fill_null("undated"),
        pl.when(pl.col("date_provenance") == "assumed").then(pl.lit(" (assumed)")),
        " to " + pl.col("ends"),
        ignore_nulls=True,
    )
    shown = frame.with_columns(effective.alias("effective"))
    if result.methodology:
        shown = shown.select("effective", "revision", "status", "title")
    else:
        patched = pl.col("methodology").str.join(", ").alias("methodologies")
        shown = shown.group_by("effective", "revision", "status", maintain_order=True).agg(
            patched, pl.col("title").first()
        )
    return Grid(shown, caption=caption, most=None, roles={"effective": "short", "revision": "name"})
