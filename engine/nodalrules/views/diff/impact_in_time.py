"""When a change has its effect: over time, by month and by hour."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from nodalrules.analysis.diff.result import DiffResult
from nodalrules.document import Block, Charts, Detail, Grid, HeatMap, LineChart, filled
from nodalrules.document.figures import with_unit
from nodalrules.views.series import Stroke, Timed, is_money

STROKES: dict[str, Stroke] = {"_before": ("Before", "before"), "_after": ("After", "after")}
MOST_PERIODS = 24
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
SIDES = ("before", "after", "change")
Lead = dict[str, Any]


def over_time(result: DiffResult, leads: list[Lead]) -> Iterator[Block]:
    market = result._rulebooks[1].market
    series: list[LineChart] = []
    durations: list[tuple[Timed, str, dict[str, Stroke], str]] = []
    tables: dict[str, Timed] = {}
    for lead in leads:
        grain, name, unit = market.grains.get(lead["grain"]), lead["result"], lead["unit"] or ""
        if grain is None or not grain.time or result._quantities[name].role != "result":
            continue
        if grain.name not in tables:
            tables[grain.name] = Timed(result.tables[grain.name], grain, market.clock)
        whole = timed = tables[grain.name]
        if not timed.has_several_times or any(key in market.number_keys for key in grain.keys):
            continue
        pens, title = {name + suffix: pen for suffix, pen in STROKES.items()}, name
        if timed.keys:
            # Both sides must cover the same keys, or their totals could not be compared.
            both = pl.all_horizontal(pl.col(*pens).is_not_null())
            how = "total" if is_money(unit) else "mean"
            timed = timed.gathered(
                {each: _gathered(pl.col(each).filter(both), how) for each in pens}
            )
            title = f"{name}, {how} of every {' and '.join(whole.keys)}"
        lines = [timed.line(each, pen) for each, pen in pens.items()]
        difference = None
        if lead is leads[0] and lead["rows_affected"]:
            before, after = (timed.frame[each].cast(float) for each in pens)
            difference = timed.line(after - before, ("Change", "rise"))
        series.append(LineChart(title, lines, unit, zone=market.clock.zone, difference=difference))
        durations.append((timed, title, pens, unit))
        caption = timed.caption()
    if series:
        yield Charts(series, caption)
        paired = len(durations) > 1
        drawn = (timed.duration(title, pens, unit) for timed, title, pens, unit in durations)
        yield Charts(list(filter(None, drawn)), paired=paired)


def _gathered(values: pl.Expr, how: str) -> pl.Expr:
    return values.mean() if how == "mean" else pl.when(values.count() > 0).then(values.sum())


def by_period(result: DiffResult, leads: list[Lead]) -> Iterator[Block]:
    if not leads:
        return
    name, unit, measure = leads[0]["result"], leads[0]["unit"] or "", leads[0]["measure"]
    yield Detail(lambda: _heat_map(result, leads[0]))
    for title, frame in (("month", result.by_month), ("hour", result.by_hour)):
        own = frame.filter(result=name).drop("result")
        if own.height > MOST_PERIODS:
            heading = with_unit(f"{name}: change in the {measure} by month", unit)
            yield Grid(_by_year(own), heading, signed=_MONTHS, places=2, most=None)
        elif own.height > 1:
            shown = filled(own.with_columns(pl.nth(0).cast(pl.String)))
            heading, units = f"{name}: {measure} by {title}", dict.fromkeys(SIDES, unit)
            yield Grid(shown, heading, units, signed=["change"], places=2)


def _heat_map(result: DiffResult, lead: Lead) -> Iterator[Block]:
    cells = result.by_month_hour.filter(result=lead["result"]).drop_nulls()
    if cells.height > 1:
        months = cells["month"].to_numpy().astype("datetime64[M]")
        labels = np.arange(months.min(), months.max() + 1).astype(str).tolist()
        changes = np.full((len(labels), 24), np.nan)
        at = (months - months.min()).astype(int), cells["hour_ending"].to_numpy() - 1
        changes[at] = cells["change"].to_numpy()
        title = f"{lead['result']}: change in the {lead['measure']}"
        yield Charts([HeatMap(title, labels, changes, lead["unit"] or "", signed=True)])


def _by_year(months: pl.DataFrame) -> pl.DataFrame:
    """The changes, with a row a year and a column a month."""
    month = pl.col("month")
    cells = {
        name: pl.col("change").filter(month.str.ends_with(f"-{number:02}")).first()
        for number, name in enumerate(_MONTHS, 1)
    }
    return months.group_by(year=month.str.head(4), maintain_order=True).agg(**cells)
