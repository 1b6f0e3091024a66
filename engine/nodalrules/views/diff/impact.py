"""What a change does to the numbers: in all, by cause, by party and in time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import polars as pl

from nodalrules.analysis.diff.quantity import HALF_CENT
from nodalrules.analysis.diff.result import DiffResult
from nodalrules.document import BarChart, Block, Charts, Detail, Grid, Paragraph, Section, filled
from nodalrules.problems import counted, listing
from nodalrules.spec.market import Grain
from nodalrules.tables import height_of
from nodalrules.views.diff.curves import curve_sections
from nodalrules.views.diff.finding import adding_up, moved_curves
from nodalrules.views.diff.impact_in_time import SIDES, Lead, by_period, over_time
from nodalrules.views.diff.parties import party_sections
from nodalrules.views.diff.upstream import upstream_sections

MOST_CHARTED, MOST_ATTRIBUTED, FEW_ROWS, MANY_RESULTS = 2, 4, 5, 20
_SHAPLEY = "Shapley values: each cause's effect, averaged over every order."
_IS_MOVED = pl.sum_horizontal("rows_affected", "rows_only_before", "rows_only_after") > 0


def extent(result: DiffResult) -> str:
    if not result.has_data:
        return ""
    grain, clock = next(iter(result.tables)), result._rulebooks[1].clock
    days = f", {clock.days(*result._span)}" if result._span else ""
    return f"Data: {counted(height_of(result.tables, grain), 'row')} by {grain}{days}."


def sections(result: DiffResult) -> list[Section]:
    """Charts are of the leading results that change, or of the first if none does."""
    impact = plain_impact(result)
    moved = impact.filter(pl.col("rows_affected") > 0)
    # Another grain's results mostly restate these, and one with no unit is mostly a count.
    alike = (pl.col("grain") == pl.col("grain").first()) & (pl.col("unit") != "")
    leads = moved.filter(alike | (pl.int_range(pl.len()) == 0)).head(MOST_CHARTED).to_dicts()
    drawn = leads or impact.filter(pl.col("rows") > 0).head(1).to_dicts()
    main, every = _main_results(impact), Detail(lambda: _summary(impact), verbose=True)
    most_affected = Detail(
        lambda: _most_affected(result, leads), list(_most_affected(result, leads[:1], FEW_ROWS))
    )
    return [
        Section("Impact", [*_summary(main), *_rest(impact, main)]),
        *party_sections(result),
        *upstream_sections(result),
        *curve_sections(result),
        Section("Attribution", list(_attribution(result, leads))),
        Section("Over time", [Detail(lambda: over_time(result, drawn))]),
        Section("By month and hour", list(by_period(result, leads))),
        Section("Most affected", [most_affected]),
        Section("Every result", [every] if main.height < impact.height else []),
    ]


def plain_impact(result: DiffResult) -> pl.DataFrame:
    """Curves have a section of their own, and what only numbers things has no figure."""
    plain = [name for name, it in result._quantities.items() if it.is_summed_up and not it.curve]
    return result.impact.filter(pl.col("result").is_in(plain))


def _main_results(impact: pl.DataFrame) -> pl.DataFrame:
    """Of many, those of the leading grain with a net change. Other grains mostly restate them."""
    if impact.height <= MANY_RESULTS:
        return impact
    main = impact.filter(pl.col("grain") == pl.col("grain").first())
    is_net = pl.col("change").abs().fill_null(1.0) >= HALF_CENT
    moved = main.filter(_IS_MOVED & (is_net | (pl.int_range(pl.len()) == 0)))
    return moved if moved.height else main


def main_figures(result: DiffResult) -> list[Block]:
    """For a report that has no room for every result."""
    impact = plain_impact(result)
    main = _main_results(impact)
    blocks = list(_summary(main))
    others = impact.filter(_IS_MOVED & ~pl.col("result").is_in(main["result"].to_list()))
    if others.height:
        blocks.append(Paragraph(f"It also moves {listing(others['result'], 12)}.", small=True))
    return blocks


def _rest(impact: pl.DataFrame, main: pl.DataFrame) -> Iterator[Block]:
    if rest := impact.height - main.height:
        moving = impact.filter(_IS_MOVED).height - main.filter(_IS_MOVED).height
        verb = "moves" if moving == 1 else "move"
        text = f"Of {counted(rest, 'more result')}, {moving:,} {verb} on some row"
        brief = Paragraph(f"{text}; --verbose lists them.", small=True)
        yield Detail(lambda: [Paragraph(f"{text}; see below.", small=True)], [brief], verbose=True)


def _summary(impact: pl.DataFrame) -> Iterator[Block]:
    moved, still = impact.filter(_IS_MOVED), impact.filter(~_IS_MOVED)
    if moved.height:
        rows = [line for row in moved.iter_rows(named=True) for line in _figures(row)]
        schema = {
            **dict.fromkeys(("result", "unit", "figure"), pl.String),
            **dict.fromkeys(SIDES, pl.Float64),
            "affected": pl.String,
        }
        frame = pl.DataFrame(rows, schema)
        yield Grid(frame, most=None, signed=["change"], places=2, roles={"result": "name"})
    for complete, words in ((True, "Unchanged"), (False, "Not measured")):
        if names := still.filter(complete=complete)["result"].to_list():
            yield Paragraph(f"{words}: {listing(names, 40)}.")
    if names := moved.filter(~pl.col("complete"))["result"].to_list():
        text = f"Part of the change to {listing(names, 20)} is not measured; see the warnings."
        yield Paragraph(text, tone="doubtful")


def _figures(row: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A result's total or mean, then its weighted mean and its maximum where it has them."""
    is_single = row["rows"] + row["rows_only_before"] + row["rows_only_after"] == 1
    has_figure = row["before"] is not None or row["after"] is not None
    measure = "value" if is_single else row["measure"]
    yield {
        "result": row["result"],
        "unit": row["unit"],
        "figure": measure if has_figure else "",
        **{side: row[side] for side in SIDES},
        "affected": ", ".join(_affected(row)),
    }
    if row["weight"]:
        weighted = {side: row[f"weighted_{side}"] for side in SIDES}
        yield {"figure": f"{row['weight']}-weighted mean", **weighted}
    if row["change"] is not None and row["measure"] != "total" and row["rows"] > 1:
        old, new = row["max_before"], row["max_after"]
        yield {"figure": "maximum", "before": old, "after": new, "change": new - old}


def _affected(row: dict[str, Any]) -> Iterator[str]:
    if row["rows"]:
        yield f"{row['rows_affected']:,} of {row['rows']:,} rows"
    if hours := row["hours_affected"]:
        yield f"{hours:,.2f} h" if hours < 100 else f"{hours:,.0f} h"
    for side, word in (("before", "ends"), ("after", "new")):
        if count := row[f"rows_only_{side}"]:
            is_whole = row["rows"] == count or (row["complete"] and not row["rows"])
            yield word if is_whole else f"{count:,} only {side}"


def _attribution(result: DiffResult, leads: list[Lead]) -> Iterator[Block]:
    names = plain_impact(result).filter(_IS_MOVED)["result"].to_list()
    curves = moved_curves(result.curves).select("result", "curve").iter_rows()
    names += [f"{name}[{curve}]" if curve else name for name, curve in curves]
    names = names[:MOST_ATTRIBUTED]
    shares = result.attribution.filter(pl.col("result").is_in(names)).drop_nulls("change")
    causes = shares.select("cause", "revisions").unique(maintain_order=True)
    if causes.height == 1:
        extent = "All that is measured" if result.unmeasured else "All of it"
        yield Paragraph(f"{extent} is due to {_cause_text(*causes.row(0))}.")
    if causes.height <= 1:
        return
    bars = [
        BarChart(
            f"{lead['result']}: change in the {lead['measure']}",
            [*own["cause"], "Total"],
            [*own["change"], lead["change"]],
            lead["unit"] or "",
            signed=True,
            total=True,
        )
        for lead in leads
        if (own := shares.filter(result=lead["result"])).height
    ]
    yield Charts(bars, paired=len(bars) > 1 and max(map(len, causes["cause"])) <= 14)
    frame = pl.concat([causes, pl.DataFrame({"cause": ["total"], "revisions": [""]})])
    for (name,), rows in shares.group_by("result", maintain_order=True):
        by_cause = dict(rows.select("cause", "change").iter_rows())
        changes = [by_cause.get(cause, 0.0) for cause in causes["cause"]]
        parts = adding_up(changes, 4 if max(map(abs, changes)) < 0.095 else 2)
        frame = frame.with_columns(pl.Series(name, [*parts, sum(parts)], pl.Float64))
    caption = f"{_SHAPLEY} {result.grouping}".strip()
    units = {name: result._quantities[name].unit for name in names}
    yield Grid(frame, "", units, caption=caption, most=None, signed=names, verbatim=names)


def _cause_text(cause: str, revisions: str) -> str:
    if revisions.startswith(f"{cause}="):
        return revisions
    return f"{cause} ({revisions})" if revisions and revisions != cause else cause


def _most_affected(result: DiffResult, leads: list[Lead], most: int = 60) -> Iterator[Block]:
    for lead in leads:
        rows = result.most_affected.filter(result=lead["result"]).drop("result").head(most)
        if rows.height:
            grain = result._rulebooks[1].market.grains.get(lead["grain"], Grain(""))
            names = {"time": grain.time or "time", "keys": ", ".join(grain.keys) or "keys"}
            units = dict.fromkeys(SIDES, lead["unit"] or "")
            yield Grid(
                filled(rows.rename(names)), lead["result"], units, signed=["change"], places=2
            )
