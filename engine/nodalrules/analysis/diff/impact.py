"""Turns tallies into the frames that sum up how the sides differ."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import polars as pl

from nodalrules.analysis.diff.graph import Graph
from nodalrules.analysis.diff.measuring import Measured
from nodalrules.analysis.diff.result import frame_of
from nodalrules.analysis.diff.tally import SIDES, Tally


def leading_first(tallies: Sequence[Tally], graph: Graph) -> list[Tally]:
    """The rules may name the leader. Otherwise it is the whole that a moving result is part of."""
    figures = [it for it in tallies if it.quantity.is_number and not it.quantity.is_part_of_curve]

    def whole_of(part: Tally) -> Tally:
        above, grain = graph.above(part.quantity.key), part.quantity.grain
        alike = {it.quantity.key: it for it in figures if it.quantity.grain == grain}
        wholes = (alike[key] for key in reversed(above) if key in alike)
        return next((it for it in wholes if it.is_moving or not it.counts["rows"]), part)

    tops = [whole_of(each) for each in figures if each.is_moving]
    wholes = [each for each in figures if any(each is top for top in tops)]
    named = [each for each in figures if each.quantity.is_headline]
    money = [each for each in wholes if "$" in each.quantity.unit]
    money.sort(key=_only_changes_hands)
    preferred = [*(each for each in named if each.is_moving), *named, *money, *wholes, *figures]
    return sorted(tallies, key=lambda each: not preferred or each is not preferred[0])


def _only_changes_hands(tally: Tally) -> bool:
    """Whether its rows move, and its total stays."""
    if not (tally.quantity.is_total and tally.counts["rows"]):
        return False
    return abs(tally.figures(tally.scheme())["change"]) < tally.quantity.least_change


def figures_of(tally: Tally, is_complete: bool) -> dict[str, float | None]:
    """Before, after and change. What is only unchanged for want of data gets no figure."""
    found: dict[str, float | None] = {}
    if not tally.quantity.is_number:
        return found
    if not tally.counts["rows"]:
        for side in ("before", "after"):
            if (scheme := tally.scheme("before" if side == "before" else "after")) in tally.sums:
                found[side] = tally.figures(scheme)[side]
        return found
    found |= tally.figures(tally.scheme())
    found["largest_change"] = tally.largest_change
    if not (is_complete or tally.counts["affected"]):
        found |= dict.fromkeys(("after", "change", "largest_change"))
    return found


def impact_row(tally: Tally, is_complete: bool) -> dict[str, Any]:
    quantity, counts = tally.quantity, tally.counts
    row: dict[str, Any] = {
        "result": quantity.name,
        "unit": quantity.unit,
        "grain": quantity.grain,
        "measure": tally.measure,
        "rows": counts["rows"],
        "rows_affected": counts["affected"],
        "rows_only_before": counts["only before"],
        "rows_only_after": counts["only after"],
        "complete": is_complete,
        **figures_of(tally, is_complete),
    }
    if counts["rows"] and tally.has_lengths:
        row["hours_affected"] = float(tally.cells_of("both").hours_affected.sum())
    for side in SIDES:
        if row.get(side) is not None:
            cells = tally.cells_of("both" if counts["rows"] else side)
            row[f"max_{side}"] = float(np.nanmax(getattr(cells, f"highest_{side}")))
    if row.get("change") is not None and (scheme := tally.weighted_scheme()):
        row["weight"] = scheme.entry
        row |= {f"weighted_{side}": value for side, value in tally.figures(scheme).items()}
    return row


def upstream_frame(tallies: Sequence[Tally], incomplete: Collection[str]) -> pl.DataFrame:
    rows = []
    for tally in tallies:
        quantity = tally.quantity
        if quantity.role == "upstream" and not quantity.curve:
            row = impact_row(tally, quantity.key not in incomplete)
            rows.append({**row, "methodology": quantity.key.rpartition(".")[0]})
    return frame_of("upstream", rows)


def curves_frame(tallies: Sequence[Tally], incomplete: Collection[str]) -> pl.DataFrame:
    cut_up = {each.quantity.key for each in tallies if each.quantity.series}
    rows = [
        {
            "result": it.name,
            "curve": it.series or "",
            "unit": it.unit,
            "shortfall": it.shortfall,
            **_curve_figures(tally, it.key not in incomplete),
        }
        for tally in tallies
        if (it := tally.quantity).curve and (it.is_part_of_curve or it.key not in cut_up)
    ]
    return frame_of("curves", rows)


def _curve_figures(tally: Tally, is_complete: bool) -> dict[str, float | None]:
    """A figure on one side alone means a curve that is new or ends, so one withheld has neither."""
    found = figures_of(tally, is_complete)
    return {} if tally.counts["rows"] and found.get("after") is None else found


def curve_points_frame(measured: Measured, zone: str) -> pl.DataFrame:
    empty = frame_of("curve_points")
    drawn = (each.points.select(empty.columns) for each in measured.drawings.values())
    return pl.concat([empty, *drawn]).with_columns(pl.col("time").dt.convert_time_zone(zone))


def replay_frame(measured: Measured) -> pl.DataFrame:
    rows = []
    for tally in measured.valued():
        quantity, count = tally.quantity, tally.counts["rows"]
        if quantity.role == "replay" and count:
            means = tally.figures(tally.scheme()._replace(by_time=False))
            row = {
                "result": quantity.name,
                "unit": quantity.unit,
                "grain": quantity.grain,
                "posted": means["before"],
                "replayed": means["after"],
                "mean_error": math.fsum(measured.distances[quantity.id]) / count,
                "largest_error": abs(tally.largest_change),
                "rows": count,
            }
            rows.append(row)
    return frame_of("replay", rows)
