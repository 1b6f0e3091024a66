"""Passes over the blocks of a large file that have no row in the span that is asked for."""

from __future__ import annotations

import re
from copy import deepcopy
from dataclasses import replace

import numpy as np
import polars as pl

from nodalrules.plugin import NodalRulesError, ReadRequest
from nodalrules_plugins.reading import clock, parsing
from nodalrules_plugins.reading.cells import Cells, Habits, numbered
from nodalrules_plugins.reading.layout import Layout
from nodalrules_plugins.reading.parsing import Block, Dialect
from nodalrules_plugins.reading.zone import HOUR

_DATE = re.compile(rb'"?[0-9]{1,4}[-/][0-9]{1,2}[-/][0-9]{1,4}[ T,"]')
# How far apart two times with one date can be, if their offsets differ.
_ONE_DATE = 50 * HOUR


def skim(
    month_first: bool,
    name: str,
    block: Block,
    dialect: Dialect,
    request: ReadRequest,
    habits: Habits,
) -> Cells | None:
    """As `parsing.if_clean`, but a block outside the span gives only its first and last line."""
    data, (file, line, _) = block.data, block.spans[0]
    learnt = deepcopy(habits)
    if block.shape.lines < 3 or not _is_outside(month_first, name, block, dialect, request, learnt):
        return parsing.if_clean(name, block, dialect, request, habits)
    vars(habits).update(vars(learnt))
    ends = data[: data.index(b"\n") + 1] + data[data.rindex(b"\n", 0, -1) + 1 :]
    spans = [(file, line, 1), (file, line + block.shape.lines - 1, 1)]
    cells = parsing.parse(name, Block(ends, spans, dialect.measure(ends)), dialect, request, habits)
    return replace(cells, is_skimmed=True)


def _is_outside(
    month_first: bool,
    name: str,
    block: Block,
    dialect: Dialect,
    request: ReadRequest,
    habits: Habits,
) -> bool:
    """Parses the times alone. Any doubt about them is left for a full reading to report."""
    layout = dialect.layout
    if not (request.span and layout.clock and block.shape.is_regular and dialect.separator == ","):
        return False
    if layout.clock.per_day is not None or request.times[layout.clock.name] in ("1mo", "1y"):
        return False
    start, end = request.span
    try:
        if layout.clock.stamp == 0 and _has_one_date(block):
            first_line = block.data[: block.data.index(b"\n") + 1]
            cells = Cells(name, _stamps(name, first_line, layout, 1), layout, request, habits)
            time = clock.instants(cells, layout.clock, month_first).to_physical()[0]
            if not start - _ONE_DATE <= time < end + _ONE_DATE:
                return not (cells.notes or habits.doubts)
        stamps = _stamps(name, block.data, layout, block.shape.lines)
        cells = Cells(name, stamps, layout, request, habits)
        times = clock.instants(cells, layout.clock, month_first).to_physical()
    except (NodalRulesError, pl.exceptions.PolarsError):
        return False
    return not (cells.notes or habits.doubts or times.is_between(start, end, "left").any())


def _has_one_date(block: Block) -> bool:
    """Whether every line starts with the first one's date."""
    date, data = _DATE.match(block.data), block.data
    starts = block.shape.line_ends[: block.shape.lines - 1] + 1
    if date is None or starts[-1] + date.end() > len(data):
        return False
    # Each item is the bytes from one position on, so all the dates are fetched in one step.
    openings = np.ndarray(len(data) - date.end() + 1, f"S{date.end()}", data, strides=(1,))
    return openings[starts].tobytes() == date[0] * len(starts)


def _stamps(name: str, data: bytes, layout: Layout, lines: int) -> pl.DataFrame:
    """The cells that make a time, once for each stretch of lines that share them."""
    assert layout.clock is not None
    schema = {str(at): pl.String for at in range(len(layout.headers))}
    names = [str(at) for at in layout.clock.positions()]
    stamps = pl.scan_csv(data, has_header=False, schema=schema).select(names).collect()
    if stamps.height != lines:
        raise pl.exceptions.ShapeError("A cell holds a line end.")
    if lines > 1:
        stamps = stamps.filter(pl.any_horizontal(pl.col(names).ne_missing(pl.col(names).shift())))
    return numbered(stamps, name, 0)
