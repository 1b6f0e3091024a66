"""Breaks a change down by month and hour, by row and by party."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from nodalrules.analysis.diff.measures import ratio
from nodalrules.analysis.diff.quantity import HALF_CENT
from nodalrules.analysis.diff.result import frame_of
from nodalrules.analysis.diff.tally import Tally
from nodalrules.clock import Clock
from nodalrules.spec.market import Grain, Market


def calendar_frames(tallies: Sequence[Tally], market: Market) -> dict[str, pl.DataFrame]:
    frames = {name: [frame_of(name)] for name in ("by_month", "by_hour", "by_month_hour")}
    for tally in tallies:
        grain = market.grains[tally.quantity.grain]
        if tally.quantity.is_number and grain.time and tally.counts["rows"]:
            for name, frame in _by_calendar(tally, grain):
                frames[name].append(frame.select(frames[name][0].columns))
    return {name: pl.concat(parts) for name, parts in frames.items()}


def _by_calendar(tally: Tally, grain: Grain) -> Iterator[tuple[str, pl.DataFrame]]:
    sums = tally.summed(tally.scheme())
    months = sums.hour.astype("datetime64[h]").astype("datetime64[M]")
    cells = 24 * (months - months[0]).astype(np.intp) + sums.hour % 24
    labels = np.arange(months[0], months[-1] + 1).astype(str)
    parts = sums.weight, sums.before, sums.after, tally.cells_of("both").hours_affected
    grid = np.array([np.bincount(cells, each, 24 * len(labels)) for each in parts])
    grid = grid.reshape(len(parts), -1, 24)
    ending = np.arange(1, 25)
    layouts = {"by_month": (grid.sum(axis=2), {"month": labels})} if grain.period != "1y" else {}
    if grain.period not in ("1d", "1mo", "1y"):
        both = {"month": np.repeat(labels, 24), "hour_ending": np.tile(ending, len(labels))}
        layouts["by_hour"] = grid.sum(axis=1), {"hour_ending": ending}
        layouts["by_month_hour"] = grid.reshape(len(parts), -1), both
    for name, ((weight, old, new, covered), keys) in layouts.items():
        if not tally.quantity.is_total:
            old, new = ratio(old, weight), ratio(new, weight)
        frame = pl.DataFrame({**keys, "before": old, "after": new, "change": new - old})
        hours = pl.Series(covered) if tally.has_lengths else pl.lit(None, pl.Float64)
        frame = frame.with_columns(result=pl.lit(tally.quantity.label), hours_affected=hours)
        yield name, frame.filter(pl.Series(weight > 0))


def most_affected(tallies: Sequence[Tally], clock: Clock) -> pl.DataFrame:
    records = [
        {
            **row._asdict(),
            "result": tally.quantity.name,
            "time": None if row.time is None else clock.moment(row.time),
            "change": row.change,
        }
        for tally in tallies
        for row in tally.most_affected
    ]
    frame = frame_of("most_affected", records)
    return frame.with_columns(pl.col("time").dt.convert_time_zone(clock.zone))


def parties(tallies: Sequence[Tally]) -> pl.DataFrame:
    """The net charge to each party, over all the amounts that are charged or paid to it."""
    amounts: dict[tuple[str, str, str], list[tuple[float, float]]] = {}
    for tally in tallies:
        quantity = tally.quantity
        for party, before, after in (row for days in tally.parties for row in days.iter_rows()):
            whose = quantity.party or "", party, quantity.unit
            amounts.setdefault(whose, []).append((quantity.sign * before, quantity.sign * after))
    records = []
    for (key, party, unit), days in amounts.items():
        # Adding 0.0 turns a negative zero into zero.
        before, after = (round(math.fsum(side), 6) + 0.0 for side in zip(*days, strict=True))
        change = round(after - before, 6) + 0.0
        figures = {"before": before, "after": after, "change": change, "outcome": _fate(change)}
        records.append({"key": key, "party": party, "unit": unit, **figures})
    return frame_of("parties", records).sort("key", "change", "party")


def _fate(change: float) -> str:
    if abs(change) < HALF_CENT:
        return "unchanged"
    return "loses" if change > 0 else "gains"
