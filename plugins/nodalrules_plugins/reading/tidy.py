"""Turns cells into tables: rows that are not data go, and the rest get their types."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from nodalrules.plugin import FILE, ROW, Place, Table, counted, note
from nodalrules_plugins.reading import clock
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import Layout
from nodalrules_plugins.reading.reshaping import Piece
from nodalrules_plugins.reading.vocabulary import Vocabulary

_SUMMARY = r"(?i)^(?:(?:grand |sub)?totals?|sum|average|mean):?$"


def tables(cells: Cells, vocabulary: Vocabulary) -> Iterator[Table]:
    """The first table of a piece has its notes."""
    if "layout" not in cells.habits.said:
        cells.habits.said.add("layout")
        cells.notes += cells.layout.notes
    found = [each for part in clock.by_period(cells) for each in _tables(part, vocabulary)]
    if not found:
        found = [Table(cells.name, pl.DataFrame(), cells.layout.headers, cells.layout.title)]
    yield replace(found[0], notes=tuple(cells.notes))
    yield from found[1:]


def _tables(cells: Cells, vocabulary: Vocabulary) -> Iterator[Table]:
    layout, times = cells.layout, None
    if layout.clock:
        times = clock.instants(cells, layout.clock, month_first=vocabulary.knows_hours)
        lasting = layout.if_lasting
        if lasting and lasting.report and lasting.report.lasts == cells.request.times[times.name]:
            layout = lasting
    wanted = [each for each in (layout, *layout.others) if each.gives_values]
    if not wanted:
        yield _unread(cells, layout)
    for each in wanted:
        piece = Piece(
            replace(cells, layout=replace(each, types=cells.layout.types)), times, vocabulary
        )
        piece.caution()
        for frame in piece.frames():
            decimals = {name: n for name, n in piece.decimals.items() if name in frame.columns}
            yield Table(
                cells.name,
                frame,
                layout.headers,
                layout.title,
                decimals,
                corrects=layout.corrects,
                is_skimmed=cells.is_skimmed,
            )


def _unread(cells: Cells, layout: Layout) -> Table:
    """The length of its rows has shown a file to be a report that the rules do not read."""
    if "file-skipped" not in cells.habits.said:
        cells.habits.said.add("file-skipped")
        message = f"Left out {layout.title}, with no column that these rules use."
        cells.notes.append(note("file-skipped", message, Place(cells.name)))
    return Table(cells.name, pl.DataFrame(), layout.headers, layout.title)


def drop_non_data_rows(cells: Cells) -> None:
    """Leave out empty rows, repeated headers and, with a note, units, totals and footnotes.

    `cells` must hold every column of its source, or a row could look emptier than it is.
    """
    frame, layout = cells.frame, cells.layout
    if frame.is_empty():
        return
    names = [name for name in frame.columns if name not in (FILE, ROW)]
    anchor = layout.clock.stamp if layout.clock else None
    suspects = frame.with_row_index("at")
    if anchor is not None:
        # A row with a date is data, whatever else it holds.
        suspects = suspects.filter(~cells.text(anchor).str.contains(r"^\W*[0-9]").fill_null(False))
    if suspects.is_empty():
        return
    text = {name: pl.col(name).cast(pl.String).str.strip_chars().fill_null("") for name in names}
    filled = pl.sum_horizontal(cell != "" for cell in text.values())
    first = pl.coalesce(cell.replace("", None) for cell in text.values())
    is_header = pl.all_horizontal(
        text[str(at)].str.strip_prefix("\ufeff") == layout.headers[at] for at in layout.types
    )
    is_fence = (filled == 1) & first.str.contains("^(?:```|\x1a)")
    dated = pl.lit(False) if anchor is None else text[str(anchor)].str.contains("[0-9]")
    keys = [text[str(at)] == "" for key, at in layout.columns.items() if key in cells.request.keys]
    unplaced = pl.all_horizontal(keys or [False]) if anchor is None else ~dated
    has_digit = pl.any_horizontal(cell.str.contains("[0-9]") for cell in text.values())
    is_top = pl.col(ROW) == pl.lit(frame[ROW][0])
    is_last = pl.col("at") == pl.col("at").filter(filled > 0).max()
    is_remark = (filled == 1) & (text[names[0]] != "") & (len(names) > 1)
    is_prose = (
        first.str.contains(r"^[#*]|^\pL.*[ :]")
        if anchor is not None
        else first.str.starts_with("#")
    )
    kind = (
        pl.when((filled == 0) | is_header | is_fence)
        .then(pl.lit(""))
        .when(first.str.contains(_SUMMARY) & (is_last if anchor is None else ~dated))
        .then(pl.lit("totals"))
        .when(is_top & unplaced & ~has_digit)
        .then(pl.lit("units"))
        .when(
            is_remark
            & is_prose
            & ~first.str.contains(r"[0-9]{4},? [0-9]+:[0-9]{2}.{0,9}$|^\pL+\.? [0-9]+,? [0-9]{4}$")
        )
        .then(pl.lit("remarks"))
    )
    found = suspects.select("at", FILE, ROW, kind.alias("kind")).drop_nulls("kind")
    for (what,), rows in found.filter(pl.col("kind") != "").group_by("kind", maintain_order=True):
        message = f"Left out {counted(rows.height, 'row')} of {what}."
        cells.notes.append(note("row-skipped", message, Place(rows[FILE][0], rows[ROW][0])))
    if found.height:
        cells.frame = frame.filter(
            ~pl.int_range(pl.len()).is_in(found["at"].cast(pl.Int64).implode())
        )
