"""Who pays for a change. Every amount is a charge, so it has one sign wherever it stands."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from nodalrules.analysis.diff.result import DiffResult
from nodalrules.document import BarChart, Block, Charts, Detail, Grid, Paragraph, Section, amount
from nodalrules.problems import counted
from nodalrules.views.diff.impact_in_time import SIDES

_AT_EACH_END = 10


def party_sections(result: DiffResult) -> list[Section]:
    groups = result.parties.partition_by("key", "unit", maintain_order=True)
    return [
        Section(f"Net charge by {rows['key'][0]}", list(_blocks(rows, result)))
        for rows in groups
        if (rows["outcome"] != "unchanged").any()
    ]


def _blocks(rows: pl.DataFrame, result: DiffResult) -> Iterator[Block]:
    key, unit = rows["key"][0], rows["unit"][0]
    yield Paragraph(" ".join(_standing(rows, key, unit)))
    moved = _ends(rows.filter(pl.col("outcome") != "unchanged").drop_nulls("change"))
    if moved.height:
        labels, values = moved["party"].to_list(), moved["change"].to_list()
        title = f"Change in each {key}'s net charge"
        yield Charts([BarChart(title, labels, values, unit, signed=True)])

    def grid(shown: pl.DataFrame) -> Grid:
        total = rows.select(pl.lit("total").alias("party"), pl.col(SIDES).sum(), outcome=pl.lit(""))
        frame = pl.concat([shown.select(total.columns), total]).rename({"party": key})
        caption = f"{_sum_text(result, key)}A negative amount is paid to the {key}."
        if shown.height < rows.height:
            caption += (
                f" The {_AT_EACH_END} at each end, of {rows.height:,}; --table parties lists all."
            )
        units = dict.fromkeys(SIDES, unit)
        return Grid(frame, "", units, caption=caption, most=None, signed=["change"], places=2)

    yield Detail(lambda: [grid(rows)], instead=[grid(_ends(rows))], verbose=True)


def _ends(rows: pl.DataFrame) -> pl.DataFrame:
    if rows.height <= 2 * _AT_EACH_END:
        return rows
    return pl.concat([rows.head(_AT_EACH_END), rows.tail(_AT_EACH_END)])


def _standing(rows: pl.DataFrame, key: str, unit: str) -> Iterator[str]:
    for word, outcome in (("Gains", "gains"), ("Losses", "loses")):
        if (part := rows.filter(outcome=outcome)).height:
            size = amount(abs(float(part["change"].sum())), unit)
            yield f"{word} come to {size} for {counted(part.height, key)}."
        else:
            yield f"No {key} {outcome}."


def _sum_text(result: DiffResult, key: str) -> str:
    """The results that make up the net charge."""
    amounts = (it for it in result._quantities.values() if it.party == key and it.is_own)
    parts = [f"{'+' if each.sign > 0 else '-'} {each.name}" for each in amounts]
    if len(parts) > _AT_EACH_END:
        return f"The sum of {len(parts)} amounts. "
    return f"{' '.join(parts).removeprefix('+ ')}. " if parts else ""
