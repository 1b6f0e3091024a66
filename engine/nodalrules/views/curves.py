"""The curves that specs ask for with `plot`, under one set of rules or several."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl
from sympy import Symbol

from nodalrules.clock import parse_moment
from nodalrules.compute.evaluate.hours import Wall
from nodalrules.compute.evaluate.point import PointPlan
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.document import Block, Charts, Line, LineChart, Paragraph, Section, amount
from nodalrules.document.figures import with_unit
from nodalrules.formula.runtime import Floats, Values
from nodalrules.problems import NodalRulesError, error, listing
from nodalrules.rules.entry import Entry
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.setting import Setting
from nodalrules.spec.market import Grain
from nodalrules.views.series import ALONE, Stroke, floats
from nodalrules.views.thinning import thinned

POINTS = 1801
MOST_PANELS = 12


@dataclass(frozen=True)
class Side:
    """In `tables`, by grain, this side's results have `suffix` after their names."""

    rules: Ruleset
    stroke: Stroke = ALONE
    tables: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    suffix: str = ""


def curve_sections(sides: Sequence[Side], instant: int | None = None) -> list[Section]:
    """Tables are read at `instant`. Another methodology's curve shows only if the sides differ."""
    plotted = {
        entry.key: (entry, side.rules)
        for side in sides
        for entry in side.rules.entries()
        if "plot" in entry.attributes and entry.name == entry.column
    }
    groups: dict[str, dict[str, list[LineChart]]] = {}
    for entry, rules in sorted(plotted.values(), key=lambda each: not each[0].is_result):
        plot = entry.attributes["plot"]
        title = str(plot.get("title", "Curves"))
        try:
            grain = rules.market.grains.get(rules.node(entry.key).grain or "")
            if grain and plot["against"] in grain.keys:
                found = list(_from_rows(entry, rules, grain, sides))
            else:
                found = list(_from_rules(entry, rules, sides, instant))
        except NodalRulesError as fault:
            cause = " ".join(f"{each.message} {each.fix}" for each in fault.problems)
            groups.setdefault(title, {})[f"{entry.name} cannot be drawn. {cause}"] = []
            continue
        for caption, chart in found:
            groups.setdefault(title, {}).setdefault(caption, []).append(chart)
    return [Section(title, list(_blocks(captions))) for title, captions in groups.items()]


def _blocks(captions: Mapping[str, list[LineChart]]) -> Iterator[Block]:
    for caption, panels in captions.items():
        yield Charts(panels, caption, len(panels) > 1) if panels else Paragraph(caption)


def curve_chart(title: str, lines: Sequence[Line], y_label: str, x_label: str) -> LineChart:
    """Where the lines are before and after, a strip shows the change on a scale of its own."""
    is_pair = [line.pen for line in lines] == ["before", "after"]
    difference = _difference(*lines) if is_pair else None
    return LineChart(title, lines, y_label, x_label, zero=True, difference=difference)


def _difference(before: Line, after: Line) -> Line | None:
    """After minus before, taken just either side of each point, since a curve may drop there."""
    points = np.union1d(before.x, after.x)
    if np.array_equal(before.x, after.x):
        x, change = before.x, after.y - before.y
    else:
        step = np.ptp(points) * 1e-9
        x = np.column_stack([points - step, points + step]).ravel()
        old, new = (np.interp(x, each.x, each.y, np.nan, np.nan) for each in (before, after))
        change = (new - old).round(4)
    return Line("Change", x, change, "rise") if np.nan_to_num(change).round(9).any() else None


def curve_values(
    rules: Ruleset, key: str, fixed: Mapping[str, Values], wall: Wall | None
) -> tuple[Floats, list[str]]:
    """An entry's values with some entries of its methodology fixed, and the table axes it reads."""
    owner = key.rpartition(".")[0]
    given: dict[str, Values] = {}
    for name, value in fixed.items():
        chains = Setting(name, "").chains(rules.methodologies, owner)
        if not chains:
            raise error("unknown-name", f"{owner} has no {name}.", fix="Correct its `plot`.")
        given |= {entry.key: value for chain in chains for entry in chain}
    plan = PointPlan(rules, given)
    if lack := plan.step(key).lack:
        fix = "Give a value with --set, or under `holding` in its `plot`."
        raise error("missing-column", f"It needs {lack_text(lack)}.", fix=fix)
    tables = (step.node.table for step in plan.reach([Symbol(key)]) if step.node)
    axes = {axis: None for table in tables if table for axis in table.axes}
    if axes and wall is None:
        raise error("missing-column", "It reads a table.", fix="Give its `plot` an `at`.")
    values = plan.evaluate([Symbol(key)], given, wall)[0]
    cells = (
        {} if wall is None else {axis.name: axis.labels[axis.positions(wall)[0]] for axis in axes}
    )
    labels = [f"{name.replace('_', ' ')} {label}" for name, label in cells.items()]
    return np.asarray(values), [label.removeprefix("season ") for label in labels]


def _wall(plot: Mapping[str, Any], rules: Ruleset, instant: int | None) -> Wall | None:
    if instant is None and "at" not in plot:
        return None
    moment = parse_moment(plot["at"]) if instant is None else rules.market.clock.moment(instant)
    return np.array([moment.replace(tzinfo=None)], dtype="datetime64[us]")


def _gaps(curves: Floats) -> Floats:
    """How far apart the curves lie at each point."""
    return np.asarray(np.ptp(np.nan_to_num(curves), axis=0).round(9))


def _from_rules(
    entry: Entry, rules: Ruleset, sides: Sequence[Side], instant: int | None
) -> Iterator[tuple[str, LineChart]]:
    is_own = entry.methodology == rules.subject
    if not is_own and len(sides) == 1:
        return
    plot = entry.attributes["plot"]
    axis = rules.node(rules.require(f"{entry.methodology}.{plot['against']}"))
    if not (ends := plot.get("range") or axis.entry.attributes.get("range")):
        raise error("schema", f"{axis.entry.name} has no range.", fix="Give the `plot` one.")
    x = np.linspace(float(ends[0]), float(ends[1]), POINTS)
    holding = {str(name): np.float64(value) for name, value in plot.get("holding", {}).items()}
    sides = [side for side in sides if side.rules.entry(entry.key)]
    hour: dict[str, None] = {}

    def on_each_side(x: Floats, wall: Wall | None) -> Floats:
        hour.clear()
        curves = []
        for side in sides:
            names = side.rules.methodologies[entry.methodology].entries
            # A draft may hold an entry that the other side does not have yet.
            held = {name: holding[name] for name in holding if name in names or side.rules is rules}
            y, labels = curve_values(side.rules, entry.key, {**held, axis.entry.name: x}, wall)
            hour.update(dict.fromkeys(labels))
            curves.append(np.broadcast_to(y, x.shape))
        return np.array(curves)

    ys = on_each_side(x, wall := _wall(plot, rules, instant))
    if len(sides) > 1 and hour and wall is not None and not _gaps(ys).any():
        # A table may change in other seasons or hours, so look through a year of them.
        months = wall.astype("datetime64[Y]").astype("datetime64[M]") + np.arange(12)
        hours = (months.astype("datetime64[h]")[:, None] + np.arange(24)).ravel().astype(wall.dtype)
        coarse = x[:: POINTS // 60]
        year = on_each_side(np.tile(coarse, len(hours)), np.repeat(hours, len(coarse)))
        gaps = _gaps(year).reshape(len(hours), -1).sum(axis=1)
        ys = on_each_side(x, hours[[gaps.argmax()]] if gaps.any() else wall)
    lines = [Line(side.stroke[0], x, y, side.stroke[1]) for side, y in zip(sides, ys, strict=True)]
    same = not _gaps(ys).any()
    if same and not is_own:
        return
    values = (
        f"{name} at {amount(value, rules.node(rules.require(f'{entry.methodology}.{name}')).unit)}"
        for name, value in holding.items()
    )
    caption = "Drawn from the rules"
    caption += f", holding {listing(values)}." if holding else "."
    caption += f" Tables are read for {', '.join(hour)}." if hour else ""
    caption += " With these held, the sides coincide." if same and len(lines) > 1 else ""
    about = axis.entry.description
    x_label = f"{axis.entry.name}: {about}" if 0 < len(about) <= 36 else axis.entry.name
    title = entry.name if is_own else f"{entry.name} in {entry.methodology}"
    unit, x_label = rules.node(entry.key).unit, with_unit(x_label, axis.unit)
    yield caption, curve_chart(title, lines, unit, x_label)


def _from_rows(
    entry: Entry, rules: Ruleset, grain: Grain, sides: Sequence[Side]
) -> Iterator[tuple[str, LineChart]]:
    """A panel for each value of the grain's other keys, at one time."""
    frame, against = sides[0].tables.get(grain.name), str(entry.attributes["plot"]["against"])
    if frame is None or entry.methodology != rules.subject or frame.is_empty():
        return
    pens = {
        name: side.stroke for side in sides if (name := entry.name + side.suffix) in frame.columns
    }
    if not pens:
        return
    if not frame[against].dtype.is_numeric():
        raise error("type-mismatch", f"{against} is text.", fix="List it in `number_keys`.")
    caption = "Drawn from the results."
    if grain.time:
        instant, why = _telling_time(frame, grain.time, list(pens))
        frame = frame.filter(pl.col(grain.time).dt.epoch("us") == instant)
        when = rules.market.clock.moment(instant)
        caption = f"The curves of {when:%Y-%m-%d %H:%M %Z}{why}."
    others = [key for key in grain.keys if key != against]
    parts = frame.partition_by(others, maintain_order=True) if others else [frame]
    if len(parts) > MOST_PANELS:
        caption += f" The first {MOST_PANELS} of {len(parts):,} are drawn."
    axis = rules.find(against)
    x_label = with_unit(against, rules.node(axis).unit if axis else "")
    y_label = with_unit(entry.name, rules.node(entry.key).unit)
    for part in parts[:MOST_PANELS]:
        lines = []
        for name, (label, pen) in pens.items():
            points = part.drop_nulls(name).sort(against)
            x, y = floats(points[against]), floats(points[name])
            kept = thinned(x, y)
            lines += [Line(label, x[kept], y[kept], pen)] if len(x) else []
        title = ", ".join(str(part[key][0]) for key in others) or entry.name
        if lines:
            yield caption, curve_chart(title, lines, y_label, x_label)


def _telling_time(frame: pl.DataFrame, time: str, names: Sequence[str]) -> tuple[int, str]:
    """The time at which the sides differ most, or else the first, and the words that say so."""
    gap = (pl.col(names[-1]).fill_null(0) - pl.col(names[0]).fill_null(0)).abs().sum()
    gaps = frame.group_by(pl.col(time).dt.epoch("us")).agg(gap=gap).sort(time)
    instant, largest = gaps.row(gaps["gap"].arg_max() or 0)
    if gaps.height == 1:
        return instant, ""
    which = "the one at which the two sides differ most" if largest else "the first"
    return instant, f": of {gaps.height:,} times in the data, {which}"
