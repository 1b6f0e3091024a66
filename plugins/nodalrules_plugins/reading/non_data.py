"""Rows that are not data: blanks, repeated headers, units, totals and remarks."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from nodalrules.plugin import (
    FILE,
    ROW,
    Place,
    Problem,
    ReadRequest,
    counted,
    error,
    listing,
    note,
    warning,
)
from nodalrules_plugins.reading import units
from nodalrules_plugins.reading.cells import OWN_WAY, Cells, Habits
from nodalrules_plugins.reading.layout import SLOT, Layout

_SUMMARY = r"(?i)^(?:(?:grand |sub-?)?totals?|sum|average|mean):?$"
_SUMMARY_KEY = rf"{_SUMMARY}|^(?:sub-?)?totals? (?:for|of) |. (?:sub-?)?total:?$"
_ROW_COUNT = r"(?i)^\(?[0-9][0-9,]* (?:rows?|records?)(?:\(s\))?(?: \w+)?\)?\.?$"
# "$000" and "UTC-6" are units and zones, and no numbers.
_OFFSET = r"(?i)(?:UTC|GMT) ?[-+][0-9:]+"
_NUMBER = r"^[^\pL$]*[0-9]|^\$ ?(?:[1-9.]|0(?:$|[.,]))"
_RULE = r"^[-=_+ ]{3,}$"
_ENDS_IN_A_DATE = r"[0-9]{4},? [0-9]+:[0-9]{2}.{0,9}$|^\pL+\.? [0-9]+,? [0-9]{4}$"
# "Run time: 10:00 UTC" says nothing of the rows.
_ZONE_IN_TITLE = re.compile(
    r"(?i)\b(?:times|time ?stamps?|time ?zone)\b(?:[ :=(]+(?:are|is|shown|given|in)\b)*[ :=(]+"
    r"((?:UTC|GMT) ?[-+][0-9:]+|[\w/]+)"
)


def drop_non_data_rows(cells: Cells) -> None:
    """Leave out empty rows, repeated headers and, with a note, units, totals and footnotes.

    `cells` must hold every column of its source, or a row could look emptier than it is.
    """
    frame, clock = cells.frame, cells.layout.clock
    suspects = frame.with_row_index("at")
    if clock and frame.height:
        # A row with a date is data, whatever else it holds.
        dated = cells.text(clock.stamp).str.contains(r"^\W*[0-9][^ ]*(?:$| [^rR])")
        suspects = suspects.filter(~dated.fill_null(False))
    if suspects.is_empty():
        return
    found = suspects.select("at", FILE, ROW, _kind(cells).alias("kind")).drop_nulls("kind")
    for (what,), rows in found.filter(pl.col("kind") != "").group_by("kind", maintain_order=True):
        _say_left_out(cells, rows, str(what))
        if what == "units":
            _honour_units(cells, rows["at"][0])
    if found.height:
        is_other = pl.int_range(pl.len()).is_in(found["at"].cast(pl.Int64).implode())
        cells.frame = frame.filter(~is_other)


def drop_total_keys(cells: Cells) -> None:
    """A row whose key is "Total" adds up others, though it has a time and numbers as they do."""
    for name, position in cells.layout.columns.items():
        if name not in cells.request.keys or cells.layout.types[position] != "text":
            continue
        labels = cells.labels(position)
        totals = labels.filter(labels.str.strip_chars().str.contains(_SUMMARY_KEY))
        if len(totals):
            is_total = (
                cells.column(position).cast(pl.String).is_in(totals.implode()).fill_null(False)
            )
            _say_left_out(cells, cells.frame.filter(is_total), f'totals ({name} "{totals[0]}")')
            cells.frame = cells.frame.filter(~is_total)


def drop_rows_without_periods(cells: Cells) -> None:
    """A statement may list a charge and none of its periods, so that nothing places its amount."""
    layout = cells.layout
    if not (layout.clock and layout.clock.ordinal is not None and SLOT in layout.aids):
        return
    is_bare = cells.text(layout.clock.ordinal).is_null()
    for position in layout.spread.values():
        is_bare &= cells.text(position).is_null()
    if is_bare.any():
        names = cells.text(layout.aids[SLOT]).filter(is_bare).drop_nulls().unique().sort().to_list()
        message = f"Left out {listing(names)}, listed with no intervals."
        fix = "Any amount for it is not read or checked."
        place = Place(cells.frame[FILE].filter(is_bare)[0])
        cells.notes.append(warning("no-periods", message, place, fix, names))
        cells.frame = cells.frame.filter(~is_bare)


def _say_left_out(cells: Cells, rows: pl.DataFrame, what: str) -> None:
    message = f"Left out {counted(rows.height, 'row')} of {what}."
    said = note("row-skipped", message, Place(rows[FILE][0], rows[ROW][0]))
    cells.notes.append(replace(said, rows=rows.height))


def _kind(cells: Cells) -> pl.Expr:
    """What a row is: null for data, and no text for one that is left out with no note."""
    frame, layout = cells.frame, cells.layout
    names = [name for name in frame.columns if name not in (FILE, ROW)]
    text = {name: pl.col(name).cast(pl.String).str.strip_chars().fill_null("") for name in names}
    filled = pl.sum_horizontal(cell != "" for cell in text.values())
    first = pl.coalesce(cell.replace("", None) for cell in text.values())
    is_header = pl.all_horizontal(
        text[str(at)].str.strip_prefix("\ufeff") == layout.headers[at] for at in layout.types
    )
    is_fence = (filled == 1) & first.str.contains("^(?:```|\x1a)")
    is_rule = pl.all_horizontal((cell == "") | cell.str.contains(_RULE) for cell in text.values())
    has_number = pl.any_horizontal(cell.str.contains(_NUMBER) for cell in text.values())
    if layout.clock:
        is_unplaced = ~text[str(layout.clock.stamp)].str.replace(_OFFSET, "").str.contains("[0-9]")
        may_be_total, prose = is_unplaced, r"^[#*]|^\pL.*[ :]"
    else:
        keys = [
            text[str(at)] == "" for key, at in layout.columns.items() if key in cells.request.keys
        ]
        is_unplaced = pl.all_horizontal(keys or [False])
        may_be_total, prose = pl.col("at") == pl.col("at").filter(filled > 0).max(), "^#"
    is_top = pl.col(ROW) == pl.lit(frame[ROW][0])
    is_alone = (filled == 1) & (text[names[0]] != "") & (len(names) > 1)
    is_remark = first.str.contains(prose) & ~first.str.contains(_ENDS_IN_A_DATE)
    return (
        pl.when((filled == 0) | is_header | is_fence | is_rule)
        .then(pl.lit(""))
        .when(first.str.contains(_SUMMARY) & may_be_total)
        .then(pl.lit("totals"))
        .when(is_top & is_unplaced & ~has_number)
        .then(pl.lit("units"))
        .when(is_alone & (is_remark | first.str.contains(_ROW_COUNT)))
        .then(pl.lit("remarks"))
    )


def _honour_units(cells: Cells, at: int) -> None:
    """Converts from the units and the zone that a row beneath the header states, or refuses."""
    row = cells.frame.slice(at, 1)
    place = Place(row[FILE][0], row[ROW][0])
    stated = {int(name): row[name][0] or "" for name in row.columns if name.isdigit()}
    cells.notes += _take_units(stated, place, cells.layout, cells.request, cells.habits)
    if (cells.habits.scales or cells.habits.zone) and cells.frame[FILE].n_unique() > 1:
        raise error(OWN_WAY, "It has units of its own.", place)


def honour_titles(
    rows: Sequence[Sequence[str]], name: str, layout: Layout, request: ReadRequest, habits: Habits
) -> list[Problem]:
    """Above the header, a title may state the zone of all times, and a row each column's unit."""
    notes = []
    for line, row in enumerate(rows, 1):
        for match in _ZONE_IN_TITLE.finditer(" ".join(row)):
            if units.zone_of(match[1]):
                habits.zone = match[1]
        over_numbers = [row[at] for _, at in layout.numbers() if at < len(row) and row[at].strip()]
        is_units = any(units.unit_of(each) for each in over_numbers if not each.strip().isdigit())
        if is_units and line == len(rows):
            notes += _take_units(dict(enumerate(row)), Place(name, line), layout, request, habits)
    return notes


def _take_units(
    stated: Mapping[int, str], place: Place, layout: Layout, request: ReadRequest, habits: Habits
) -> list[Problem]:
    time = layout.clock.name if layout.clock else None
    has_units = any(map(units.unit_of, stated.values()))
    scales, notes = dict(habits.scales), []
    for name, position in layout.numbers():
        written = stated.get(position, "").strip().strip("()[]")
        if has_units and written not in ("", "-") and position not in layout.scales:
            wanted = units.expected(request, name, time)
            scales[position] = units.scale(written, wanted, name, layout.headers[position], place)
            if scales[position] != 1:
                notes.append(units.converted(layout.headers[position], written, name, place))
    zones = (
        stated.get(at, "").strip() for at in (layout.clock.positions() if layout.clock else ())
    )
    habits.zone = next((each for each in zones if units.zone_of(each)), habits.zone)
    habits.scales = {position: factor for position, factor in scales.items() if factor != 1}
    return notes
