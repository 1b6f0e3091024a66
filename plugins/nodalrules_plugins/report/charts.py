"""Draws a document's charts. Their text is written as text, and never read as mathematics."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, assert_never
from zoneinfo import ZoneInfo

import matplotlib as mpl
import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from numpy.typing import NDArray

from nodalrules.plugin import document as doc

_DAY = 86_400e6
BEFORE, AFTER, RISE, FALL = "#8793a0", "#1259a6", "#c2571a", "#1b7f79"
PALETTE = (AFTER, RISE, FALL, "#8348a8", "#b08a00", "#c23b6e", "#4c5a67", "#56a0d8")
_INK, _FAINT, _BLANK = "#3e4c59", "#e4e8ec", "#dfe3e8"
WIDE, HALF = 9.4, 4.6
_SCALES = ((1e9, "B"), (1e6, "M"), (1e3, "k"))
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "nodalrules",
    "text.parse_math": False,
    "path.simplify": False,
    "font.size": 9,
    "text.color": _INK,
    "axes.labelcolor": _INK,
    "axes.edgecolor": "#9aa5b1",
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.axisbelow": True,
    "grid.color": _FAINT,
    "xtick.color": "#9aa5b1",
    "xtick.labelcolor": _INK,
    "ytick.labelcolor": _INK,
    "ytick.major.size": 0,
    "ytick.minor.size": 0,
}


_PENS = {"before": BEFORE, "after": AFTER, "rise": RISE, "fall": FALL}
_STEPS = [1, 2, 2.5, 5, 10]


@dataclass(frozen=True)
class Key:
    """One item of a chart's legend."""

    label: str
    colour: str
    stroke: Literal["solid", "dashed", "dot"]


def drawn(chart: doc.Chart, paired: bool, form: Literal["svg", "png"]) -> bytes:
    """The picture, without its title and legend. A `paired` one is half as wide."""
    with mpl.rc_context(), warnings.catch_warnings():
        # The browser sets the text, so a letter that matplotlib's font lacks does no harm.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)  # type: ignore[arg-type]
        canvas = Figure((HALF if paired else WIDE, 1), layout="constrained")
        match chart:
            case doc.LineChart():
                _line_chart(canvas, chart)
            case doc.BarChart():
                _bar_chart(canvas, chart)
            case doc.HeatMap():
                _heat_map(canvas, chart)
            case _:
                assert_never(chart)
        file = io.BytesIO()
        stamps = ("Creator", "Date", "Format", "Type") if form == "svg" else ("Software",)
        canvas.savefig(file, format=form, metadata=dict.fromkeys(stamps), transparent=True, dpi=200)
    return file.getvalue()


def legend(chart: doc.Chart) -> list[Key]:
    if isinstance(chart, doc.LineChart):
        lines = [*chart.lines, *filter(None, [chart.difference])]
        return list(dict.fromkeys(_key(line, chart) for line in lines if line.label))
    if isinstance(chart, doc.HeatMap) and np.isnan(chart.cells).any():
        return [Key("No value", _BLANK, "dot")]
    return []


def _key(line: doc.Line, chart: doc.LineChart) -> Key:
    colour = _PENS[line.pen] if isinstance(line.pen, str) else PALETTE[line.pen % len(PALETTE)]
    if line.dots:
        return Key(line.label, colour, "dot")
    is_dashed = line.pen == "before" and not _is_dense(chart)
    return Key(line.label, colour, "dashed" if is_dashed else "solid")


def _is_dense(chart: doc.LineChart) -> bool:
    return bool(chart.zone) and any(len(line.x) > 1500 and not line.dots for line in chart.lines)


def _label(text: str, most: int = 70) -> str:
    return doc.shortened(doc.printable(" ".join(text.split())), most)


def _tick(value: float, _: object = None) -> str:
    return f"{round(value, 12) + 0.0:,.13g}".replace("-", doc.MINUS)


def _lone_points(line: doc.Line) -> NDArray[np.intp]:
    """The positions of pieces too short to be seen as a line."""
    known = np.isfinite(line.x) & np.isfinite(line.y)
    edges = np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2)
    if not len(edges):
        return np.empty(0, np.intp)
    width = np.ptp(line.x[known])
    return edges[np.abs(line.x[edges[:, 1] - 1] - line.x[edges[:, 0]]) <= width / 2000, 0]


def _height(line: doc.Line) -> float:
    return float(np.nansum(np.abs(line.y))) / max(len(line.y), 1)


def _line_chart(canvas: Figure, chart: doc.LineChart) -> None:
    width = canvas.get_figwidth()
    height = 2.2 if width == HALF or chart.zone else 2.5
    if chart.difference:
        canvas.set_figheight(height + 1)
        axes, lowest = canvas.subplots(2, sharex=True, height_ratios=[2, 1])
        _plot(lowest, [chart.difference], chart, "Change", zero=True)
        lowest.yaxis.set_major_locator(ticker.MaxNLocator(3, steps=_STEPS))
        lowest.fill_between(_across(chart.difference, chart), chart.difference.y, color="#f6e3d8")
    else:
        canvas.set_figheight(height)
        axes = lowest = canvas.add_subplot()
    _plot(axes, chart.lines, chart, chart.y_label, chart.zero)
    if chart.log_y:
        axes.set_yscale("symlog", linthresh=10, linscale=0.6)
        axes.autoscale(axis="y")
        axes.yaxis.set_minor_locator(ticker.NullLocator())
        axes.yaxis.set_major_formatter(_tick)
    lowest.set_xlabel(_label(chart.x_label))
    if chart.zone:
        _time_axis(lowest, ZoneInfo(chart.zone), width)
        return
    if chart.log_x:
        lowest.set_xscale("log")
        lowest.xaxis.set_minor_formatter(ticker.NullFormatter())
    else:
        lowest.xaxis.set_major_locator(ticker.MaxNLocator(6, steps=_STEPS))
    lowest.xaxis.set_major_formatter(_tick)


def _across(line: doc.Line, chart: doc.LineChart) -> NDArray[np.float64]:
    return line.x / _DAY if chart.zone else line.x


def _plot(
    axes: Axes, lines: Sequence[doc.Line], chart: doc.LineChart, label: str, zero: bool
) -> None:
    is_dense = _is_dense(chart)
    # Dense lines fill their area, so the lower goes in front.
    for line in sorted(lines, key=_height, reverse=True) if is_dense else lines:
        key, x = _key(line, chart), _across(line, chart)
        if not line.dots:
            dashes = (0, (3.5, 1.8)) if key.stroke == "dashed" else "-"
            axes.plot(x, line.y, color=key.colour, lw=0.8 if is_dense else 1.7, ls=dashes)
        dotted = np.arange(len(x)) if line.dots else _lone_points(line)
        size = 3.5 if len(dotted) < 200 else 1.6
        if line.pen == "before":
            # A dot that another may cover exactly is the larger.
            size *= 1.7
        axes.plot(x[dotted], line.y[dotted], "o", color=key.colour, ms=size)
    axes.update_datalim([(0, 0)], updatex=False, updatey=zero)
    axes.margins(x=0.015)
    axes.grid(axis="y")
    axes.set_ylabel(_label(label, 36))
    axes.yaxis.set_major_locator(ticker.MaxNLocator(6, steps=_STEPS))
    axes.yaxis.set_major_formatter(_tick)


def _time_axis(axes: Axes, zone: ZoneInfo, width: float) -> None:
    first, last = axes.dataLim.intervalx
    if first == last:
        axes.set_xlim(first - 1 / 48, last + 1 / 48)
    locator = dates.AutoDateLocator(zone, minticks=3, maxticks=12 if width > HALF else 7)  # type: ignore[no-untyped-call]
    days = ["", "%Y", "%Y", "%Y-%m-%d", "%Y-%m-%d", "%Y-%m-%d %H:%M"]
    formats = ["%Y", "%b", "%b %d", "%H:%M", "%H:%M", "%H:%M:%S"]
    formatter = dates.ConciseDateFormatter(  # type: ignore[no-untyped-call]
        locator, zone, formats, days, ["", "%Y", "%b %d", "%b %d", "%H:%M", "%H:%M:%S"], False
    )
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(formatter)


def _bar_chart(canvas: Figure, chart: doc.BarChart) -> None:
    values, is_wide = chart.values, canvas.get_figwidth() > HALF
    canvas.set_figheight(0.65 + 0.27 * len(values))
    axes = canvas.add_subplot()
    colours = [AFTER] * len(values)
    if chart.signed:
        colours = [RISE if each > 0 else FALL for each in values]
    starts = np.zeros(len(values))
    if chart.total:
        starts[1:-1], colours[-1] = np.cumsum(values[:-2]), AFTER
    bars = axes.barh(range(len(values)), values, 0.62, starts, color=colours)
    axes.bar_label(bars, [doc.figure(each, signed=chart.signed) for each in values], padding=4)
    axes.set_yticks(range(len(values)), [_label(each, 28) for each in chart.labels])
    axes.axvline(0, color=_FAINT if chart.total else _INK, lw=0.7)
    axes.use_sticky_edges = False
    ends = [0, *(starts + values)]
    room = (max(ends) - min(ends) or 1) * (0.13 if is_wide else 0.36)
    low, high = min(ends) - room * (min(values) < 0), max(ends) + room * (max(values) >= 0)
    axes.set(xlabel=_label(chart.unit), xlim=(low, high), ylim=(len(values) - 0.4, -0.6))
    axes.xaxis.set_major_locator(ticker.MaxNLocator(6 if is_wide else 4))
    axes.xaxis.set_major_formatter(_tick)
    axes.grid(axis="x")


def _brief(value: float, signed: bool) -> str:
    """A number in the width of a heat map's cell."""
    scale, suffix = next((each for each in _SCALES if abs(value) >= each[0]), (1, ""))
    return doc.figure(value / scale, int(abs(value / scale) < 10), signed) + suffix


def _heat_map(canvas: Figure, chart: doc.HeatMap) -> None:
    months, cells = chart.months, chart.cells
    largest = float(np.nanmax(np.abs(cells))) or 1.0
    two_sided = bool(np.nanmin(cells) < 0)
    shades = [FALL, "#ffffff", RISE] if two_sided else ["#ffffff", RISE]
    colours = LinearSegmentedColormap.from_list("", shades).with_extremes(bad=_BLANK)
    upright, filled = len(months) <= 24, np.argwhere(np.isfinite(cells))
    hours, rows = np.arange(25) + 0.5, np.arange(len(months) + 1) - 0.5
    canvas.set_figheight(max(0.55 + 0.21 * len(months), 1.15) if upright else 3.0)
    axes = canvas.add_subplot()
    mesh = axes.pcolormesh(
        *((hours, rows, cells) if upright else (rows, hours, cells.T)),
        cmap=colours,
        vmin=-largest if two_sided else 0,
        vmax=largest,
        edgecolors="#cbd2d9" if upright else "none",
        linewidth=0.4,
        rasterized=not upright,
    )
    for row, column in filled if upright and len(filled) <= 96 else ():
        value = cells[row, column]
        ink = "white" if abs(value) > 0.7 * largest else _INK
        text = _brief(value, chart.signed)
        axes.text(column + 1, row, text, ha="center", va="center", size=7, color=ink)
    by_hour, by_month = (axes.xaxis, axes.yaxis) if upright else (axes.yaxis, axes.xaxis)
    by_hour.set_ticks(range(1, 25, 1 if upright else 3))
    by_hour.set_label_text("Hour ending")
    named = range(0, len(months), 1 if upright else -(-len(months) // 72) * 6)
    by_month.set_ticks(named, [months[at] for at in named])
    axes.invert_yaxis()
    axes.tick_params(length=0 if upright else 2)
    axes.spines[:].set_visible(False)
    few = len(months) < 5
    bar = axes.figure.colorbar(
        mesh, ax=axes, pad=0.015, aspect=8 if few else 18, ticks=ticker.MaxNLocator(4)
    )
    bar.formatter = ticker.FuncFormatter(_tick)
    bar.set_label(_label(chart.unit, 16))
    bar.outline.set_visible(False)
