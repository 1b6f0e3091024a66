"""Curves before and after: unit by unit, at the plan, and drawn so that small changes show."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.analysis.diff.result import DiffResult
from nodalrules.document import Block, Charts, Detail, Grid, Line, LineChart, Paragraph, Section
from nodalrules.document.charts import Pen
from nodalrules.document.figures import with_unit
from nodalrules.problems import listing
from nodalrules.views.diff.finding import moved_curves
from nodalrules.views.series import floats
from nodalrules.views.thinning import thinned

MOST_PANELS = 12
_SIDES = ("before", "after", "change")


def curve_sections(result: DiffResult) -> list[Section]:
    sections = []
    for rows in result.curves.partition_by("result", maintain_order=True):
        quantity = result._quantities[rows["result"][0]]
        title = quantity.curve.title if quantity.curve else ""
        sections.append(Section(title or quantity.name, list(_blocks(result, rows, quantity))))
    return sections


def _blocks(result: DiffResult, rows: pl.DataFrame, quantity: Quantity) -> Iterator[Block]:
    assert quantity.curve is not None
    moved = moved_curves(rows)["curve"].to_list()
    yield Detail(lambda: _charts(result, quantity, moved))
    if moved:
        unit = quantity.curve.along_unit
        lines = [_line(it, unit) for it in rows.filter(pl.col("curve").is_in(moved)).to_dicts()]
        schema = {
            "curve": pl.String,
            "at": pl.String,
            **dict.fromkeys((*_SIDES, "largest_change"), pl.Float64),
        }
        caption = (
            f"Means over time. A whole curve is compared {unit or 'unit'} by {unit or 'unit'}, and "
            "counts as 0 past its end."
        )
        units = dict.fromkeys((*_SIDES, "largest_change"), quantity.unit)
        signed = ["change", "largest_change"]
        yield Grid(
            pl.DataFrame(lines, schema),
            "",
            units,
            caption=caption,
            most=None,
            signed=signed,
            places=2,
        )
    still = rows.filter(pl.col("shortfall").is_null(), ~pl.col("curve").is_in(moved))
    if names := [name or quantity.name for name in still.drop_nulls("change")["curve"]]:
        yield Paragraph(f"Unchanged: {listing(names, 20)}.")


def _line(row: dict[str, Any], unit: str) -> dict[str, Any]:
    if row["shortfall"] is None:
        status = ""
        if row["change"] is None:
            status = " (new)" if row["before"] is None else " (ends)"
        return {**row, "curve": f"{row['curve'] or row['result']}{status}", "at": "whole curve"}
    short = f"{row['shortfall']:,g} {unit}".strip()
    return {**row, "curve": None, "at": f"{short} short" if row["shortfall"] else "the plan"}


def step_line(label: str, points: pl.DataFrame, column: str, pen: Pen) -> Line:
    """Each value holds back to the point before it. The zeros past the end are left out."""
    x, y = floats(points["x"]), floats(points[column])
    drawn = np.flatnonzero(np.nan_to_num(y))
    size = int(drawn[-1]) + 1 if len(drawn) else 0
    if column == "change":
        size = len(x)
    starts = np.concatenate([[min(x[0], 0.0)], x[:-1]])
    x, y = np.column_stack([starts, x])[:size].ravel(), np.repeat(y[:size], 2)
    kept = thinned(x, y) if size else slice(None)
    return Line(label, x[kept], y[kept], pen)


def _charts(result: DiffResult, quantity: Quantity, moved: list[str]) -> Iterator[Block]:
    assert quantity.curve is not None
    points = result.curve_points.filter(result=quantity.name)
    points = points.with_columns(change=pl.col("after") - pl.col("before"))
    curves = points.partition_by("curve", maintain_order=True)
    curves.sort(key=lambda each: each["curve"][0] not in moved)
    x_label = with_unit(quantity.curve.along, quantity.curve.along_unit)
    panels = []
    for curve in curves[:MOST_PANELS]:
        lines = [
            step_line("Before", curve, "before", "before"),
            step_line("After", curve, "after", "after"),
        ]
        change = step_line("Change", curve, "change", "rise")
        is_new = curve["before"].null_count() == curve.height
        title = f"{curve['curve'][0] or quantity.name}{' (new)' if is_new else ''}"
        panels.append(
            LineChart(
                title,
                [each for each in lines if len(each.x)],
                quantity.unit,
                x_label,
                zero=True,
                log_y=_spans_decades(curve),
                difference=change if np.nan_to_num(change.y).any() else None,
            )
        )
    if not panels:
        return
    caption = "Drawn from the results."
    if time := points["time"][0]:
        which = ", when the sides lie furthest apart" if moved else ""
        caption = f"The curves of {time:%Y-%m-%d %H:%M %Z}{which}."
    if any(each.log_y for each in panels):
        caption += " Above 10, a scale is logarithmic where a curve spans several powers of ten."
    if len(curves) > MOST_PANELS:
        caption += f" The first {MOST_PANELS} of {len(curves):,} are drawn."
    yield Charts(panels, caption, paired=len(panels) > 1)


def _spans_decades(curve: pl.DataFrame) -> bool:
    values = np.concatenate([floats(curve["before"]), floats(curve["after"])])
    positive = values[values > 0]
    return bool(len(positive) and positive.max() > 30 * max(positive.min(), 10.0))
