"""Turns cells into tables: each row gets its time, and each column its type."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from nodalrules.plugin import FILE, Place, Table, listing, note, warning
from nodalrules_plugins.reading import clock, extracts, non_data
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import NO_SECONDS, VERSION, Layout
from nodalrules_plugins.reading.reshaping import Piece
from nodalrules_plugins.reading.vocabulary import Vocabulary

_CHANGED = re.compile(r"(?:^| )[-+]\w")


def tables(cells: Cells, vocabulary: Vocabulary) -> Iterator[Table]:
    """The first table of a piece has its notes."""
    if (report := cells.layout.report) and report.extract:
        yield extracts.as_table(cells, report)
        return
    if "layout" not in cells.habits.said:
        cells.habits.said.add("layout")
        cells.notes += cells.layout.notes
    non_data.drop_total_keys(cells)
    non_data.drop_rows_without_periods(cells)
    _note_saved_results(cells)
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
            if cells.habits.lacks_seconds:
                frame = frame.with_columns(pl.lit(None).alias(NO_SECONDS))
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


def _note_saved_results(cells: Cells) -> None:
    """A file that a run saved says which rules made it. A change to them shows after a space."""
    layout = cells.layout
    names = [name for name, _ in layout.numbers()]
    if VERSION not in layout.aids or VERSION in cells.habits.said or not names:
        return
    pairs = pl.DataFrame([cells.frame[FILE], cells.text(layout.aids[VERSION]).alias(VERSION)])
    pairs = pairs.drop_nulls().unique(maintain_order=True)
    for file, versions in pairs.group_by(FILE, maintain_order=True).all().iter_rows():
        changed = [each for each in versions if _CHANGED.search(each)]
        message = f"Its {listing(names, 4)} came from a run under version"
        if changed:
            cells.habits.said.add(VERSION)
            message += f" {listing(changed, 2)}: a what-if, not what the market published."
            fix = "Leave the file out, unless the results are meant to build on that what-if."
            cells.notes.append(warning("saved-what-if", message, Place(file), fix, names))
        else:
            message += f" {listing(versions, 2)}, and are used as given."
            cells.notes.append(note("saved-result", message, Place(file), subject=names))
