"""Rival drafts side by side: what each does to the results, the parties and the curves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import polars as pl

from nodalrules.analysis.diff.quantity import HALF_CENT
from nodalrules.analysis.sweep import SweepResult
from nodalrules.analysis.sweep.grid import BASE, OPTION
from nodalrules.document import BarChart, Block, Charts, Detail, Grid, LineChart, Section
from nodalrules.document.figures import with_unit
from nodalrules.views.diff.curves import step_line

_MOST_PARTIES, _MANY_RESULTS = 20, 12


def sections(result: SweepResult) -> list[Section]:
    whole = result.frame.filter(pl.col("period") == pl.col("period").max().over("result"))
    about = result._quantities
    moving = whole.filter(
        (pl.col("change").abs().max().over("result").fill_null(1.0) > 1e-6)
        | (pl.len().over("result") < len(result.grid[OPTION]))
    )["result"].unique(maintain_order=True)
    own = [name for name in result.units if not about[name].curve]
    curves = [name for name in moving if about[name].is_part_of_curve]
    curves.sort(key=lambda name: (about[name].name, about[name].series))
    upstream = [it for it in moving if about[it].role == "upstream" and not about[it].curve]
    main = own
    if len(own) > _MANY_RESULTS:
        # Other grains mostly restate the leading one.
        net = set(whole.filter(pl.col("change").abs().fill_null(0) >= HALF_CENT)["result"])
        main = [it for it in own if about[it].grain == about[own[0]].grain and it in net] or own
    every = Detail(lambda: _side_by_side(result, whole, own), verbose=True)
    drawn = Detail(lambda: _curve_charts(result))
    return [
        Section("Results", list(_side_by_side(result, whole, main))),
        Section("Winners and losers", list(_parties(result))),
        Section("Prices and awards on the way", list(_side_by_side(result, whole, upstream))),
        Section("Curves", [*_side_by_side(result, whole, curves), drawn]),
        Section("Every result", [every] if main != own else []),
    ]


def _side_by_side(
    result: SweepResult, whole: pl.DataFrame, names: Sequence[str]
) -> Iterator[Block]:
    """The base's value, then each option's change. What the base lacks shows its own value."""
    if not names:
        return
    options = list(result.grid[OPTION][1:])
    found = {(row["result"], row[OPTION]): row for row in whole.iter_rows(named=True)}
    rows = []
    for name in names:
        cases = {it: found[name, it] for it in (BASE, *options) if (name, it) in found}
        first = next(iter(cases.values()))
        figure = first["measure"] if BASE in cases else "new: its own value"
        changes = {
            it: row["value" if row["change"] is None else "change"] for it, row in cases.items()
        }
        rows.append({"result": name, "unit": first["unit"], "figure": figure, **changes})
    schema = dict.fromkeys(("result", "unit", "figure"), pl.String)
    frame = pl.DataFrame(rows, {**schema, **dict.fromkeys((BASE, *options), pl.Float64)})
    caption = "Under each option stands its change from the base."
    yield Grid(
        frame,
        caption=caption,
        most=None,
        signed=options,
        places=2,
        verbatim=options,
        roles={"result": "name"},
    )


def _parties(result: SweepResult) -> Iterator[Block]:
    for rows in result.parties.partition_by("key", "unit", maintain_order=True):
        key, unit = rows["key"][0], rows["unit"][0]
        options = rows[OPTION].unique(maintain_order=True).to_list()
        bases = rows.group_by("party", maintain_order=True).agg(base=pl.col("before").first())
        table = bases.join(rows.pivot(OPTION, index="party", values="change"), on="party")
        size = pl.max_horizontal(pl.col(options).abs())
        table = table.filter(size >= HALF_CENT).sort(size, "party", descending=[True, False])
        if not table.height:
            continue
        shown = table.head(_MOST_PARTIES).sort(options[0], "party").rename({"party": key})
        bars = [
            BarChart(
                f"{it}: change in net charge",
                list(shown[key]),
                list(shown[it].fill_null(0)),
                unit,
                True,
            )
            for it in options
        ]
        yield Charts(bars, paired=len(bars) > 1)
        caption = f"Each {key}'s net charge in the base, and its change. A fall is a gain."
        if table.height > shown.height:
            caption += f" These are the {shown.height} that change most, of {table.height:,}."
        units = dict.fromkeys((BASE, *options), unit)
        yield Grid(
            shown, "", units, caption=caption, signed=options, places=2, verbatim=[key, *options]
        )


def _curve_charts(result: SweepResult) -> Iterator[Block]:
    """Options are drawn together where they differ most from the base at the same time."""
    for points in result.curve_points.partition_by("result", "time", maintain_order=True):
        quantity, time = result._quantities[points["result"][0]], points["time"][0]
        assert quantity.curve is not None
        x_label = with_unit(quantity.curve.along, quantity.curve.along_unit)
        panels = []
        for curve in points.partition_by("curve", maintain_order=True):
            options = curve.partition_by(OPTION, maintain_order=True)
            lines = [step_line("Base", options[0], "before", "before")]
            for each in options:
                pen = result.grid[OPTION].index(each[OPTION][0]) - 1
                lines.append(step_line(each[OPTION][0], each, "after", pen))
            title, drawn = curve["curve"][0] or quantity.name, [it for it in lines if len(it.x)]
            panels.append(LineChart(title, drawn, quantity.unit, x_label, zero=True, log_y=True))
        caption = f"The curves of {time:%Y-%m-%d %H:%M %Z}." if time else ""
        yield Charts(panels, caption, paired=len(panels) > 1)
