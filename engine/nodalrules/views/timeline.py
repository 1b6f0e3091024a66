"""The view of `timeline`: the revisions in order, with routine postings as one row."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import polars as pl

from nodalrules.analysis.timeline import methodologies, timeline
from nodalrules.document import Block, Detail, Document, Fact, Facts, Grid, Paragraph, Section
from nodalrules.plugin import Output, Shape
from nodalrules.problems import listing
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
    listed = _listed(short, result)
    blocks: list[Block] = [listed]
    if short.height < frame.height:
        hint = Paragraph("--verbose lists every posting.", small=True)
        every = Section("With every posting", [_listed(frame, result)])
        blocks = [Section("Revisions", [listed, Detail(lambda: [every], [hint], verbose=True)])]
    if not result.methodology:
        blocks.append(Section("Methodologies", [Grid(methodologies(result.rules), most=None)]))
    title = f"The revisions of {result.methodology or 'every methodology'}"
    return Document("Timeline", title, blocks, opening="blocks alone")


def _listed(frame: pl.DataFrame, result: Timeline) -> Block:
    """A revision that patches several methodologies has one row."""
    effective = pl.concat_str(
        pl.col("effective").fill_null("undated"),
        pl.when(pl.col("date_provenance") == "assumed").then(pl.lit(" (assumed)")),
        " to " + pl.col("ends"),
        ignore_nulls=True,
    )
    groups = frame.group_by(effective.alias("effective"), "revision", "status", maintain_order=True)
    rows = groups.agg(pl.col("title").first(), methodologies=pl.col("methodology"))
    if result.methodology:
        rows = rows.drop("methodologies")
    grid = Grid(rows, most=None, roles={"revision": "name"})
    return Detail(lambda: [grid], instead=[Facts([_fact(row) for row in rows.to_dicts()])])


def _fact(row: dict[str, Any]) -> Fact:
    """The day and the name lead. The rest of the date follows the title, to keep the line short."""
    start, _, end = row["effective"].replace(" (assumed)", "").partition(" to ")
    day, _, time = start.partition(" ")
    about = [
        "" if row["status"] == "in-force" else row["status"].replace("-", " "),
        time and f"from {time}",
        "date assumed" if "(assumed)" in row["effective"] else "",
        end and f"until {end}",
        listing(row.get("methodologies", ()), 3),
    ]
    return Fact(f"{day:<10}  {row['revision']}", row["title"], "; ".join(filter(None, about)))
