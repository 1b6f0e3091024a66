"""What a solver makes of a change on its way to the results, and how well it replays the files."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from nodalrules.analysis.diff.result import DiffResult
from nodalrules.document import Block, Grid, Paragraph, Section
from nodalrules.problems import listing

_SIDES = ("before", "after", "change")


def upstream_sections(result: DiffResult) -> list[Section]:
    return [
        Section("Prices and awards on the way", list(_on_the_way(result))),
        Section("How near the replay comes", list(_replay(result))),
    ]


def _on_the_way(result: DiffResult) -> Iterator[Block]:
    least = pl.when(pl.col("unit").str.contains("$", literal=True)).then(0.005).otherwise(1e-6)
    is_one_sided = pl.col("before").is_null() | (pl.col("after").is_null() & pl.col("complete"))
    is_moved = is_one_sided | (pl.col("largest_change").abs() >= least).fill_null(False)
    moved, still = result.upstream.filter(is_moved), result.upstream.filter(~is_moved)
    if moved.height:
        name = pl.when(pl.col("before").is_null()).then(pl.col("result") + " (new)")
        frame = moved.select(
            name.otherwise("result").alias("result"), "unit", *_SIDES, "largest_change"
        )
        caption = (
            f"From {listing(moved['methodology'].unique(maintain_order=True))}: means over time. "
            "Megawatts are totals for the system."
        )
        signed = ["change", "largest_change"]
        yield Grid(
            frame, caption=caption, most=None, signed=signed, places=2, roles={"result": "name"}
        )
    if names := still.filter("complete")["result"].to_list():
        yield Paragraph(f"Unchanged as means or system totals: {listing(names, 12)}.")


def _replay(result: DiffResult) -> Iterator[Block]:
    if result.replay.height:
        caption = (
            "The files' own values, beside the solver's under the rules in force. A change that is "
            "small beside the error says little."
        )
        changes = pl.concat(
            it.select("result", "change") for it in (result.impact, result.upstream)
        )
        prices = pl.col("unit").str.contains("/", literal=True)
        frame = result.replay.join(
            changes.unique("result"), "result", "left", maintain_order="left"
        )
        frame = frame.with_columns(change=pl.when(prices).then("change")).drop("grain")
        yield Grid(
            frame, caption=caption, most=None, signed=["change"], places=2, roles={"result": "name"}
        )
