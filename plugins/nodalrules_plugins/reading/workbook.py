"""Spreadsheets: each sheet is searched for its header, and its cells are read as text."""

from __future__ import annotations

import io
from collections.abc import Iterator
from dataclasses import dataclass

import fastexcel
import polars as pl

from nodalrules.plugin import FILE, ROW, Place, Problem, ReadRequest, error, listing, note, warning
from nodalrules_plugins.reading import survey
from nodalrules_plugins.reading.cells import Cells, Habits, numbered
from nodalrules_plugins.reading.layout import HEADER_ROWS, Layout
from nodalrules_plugins.reading.matching import Matcher
from nodalrules_plugins.reading.non_data import drop_non_data_rows, honour_titles
from nodalrules_plugins.reading.sources import Source, unreadable

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_MANY_DECIMALS = r"\.[0-9]{7}"


@dataclass(frozen=True)
class Sheet:
    """`cells` is None where the sheet has nothing that was asked for."""

    title: str
    layout: Layout
    cells: Cells | None
    is_hidden: bool


def sheets(source: Source, matcher: Matcher) -> Iterator[Sheet]:
    """Every sheet that is not blank, the hidden ones last."""
    data = source.stream.read()
    faults = survey.faulty_cells(source.name, io.BytesIO(data)) if data.startswith(b"PK") else {}
    hidden = []
    try:
        book = fastexcel.read_excel(data)
        for title in book.sheet_names:
            sheet = _sheet(book, title, f"{source.name}[{title}]", faults.get(title, []), matcher)
            if sheet and sheet.is_hidden:
                hidden.append(sheet)
            elif sheet:
                yield sheet
    except fastexcel.FastExcelError as fault:
        if _ENCRYPTED in data:
            place, fix = Place(source.name), "Save a copy without one."
            raise error("unreadable-file", "It needs a password.", place, fix) from fault
        raise unreadable(source.name, fault) from fault
    yield from hidden


def _sheet(
    book: fastexcel.ExcelReader, title: str, name: str, faults: list[survey.Fault], matcher: Matcher
) -> Sheet | None:
    loaded = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="string")
    if not loaded.width or not loaded.height:
        return None
    margin = loaded.selected_columns[0].absolute_index
    frame = _by_position(pl.DataFrame(loaded), margin)
    top = [[cell or "" for cell in row] for row in frame.head(HEADER_ROWS).iter_rows()]
    header = matcher.header_row(top)
    layout = matcher.layout(top[header], Place(name, header + 1))
    is_hidden = loaded.visible != "visible"
    if not layout.is_wanted:
        return Sheet(title, layout, None, is_hidden)
    numbers = [str(at) for at, kind in layout.types.items() if kind == "number"]
    if any(frame[at].str.contains(_MANY_DECIMALS).any() for at in numbers):
        exact = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="float")
        frame = _with_all_digits(frame, _by_position(pl.DataFrame(exact), margin), numbers)
    faults = [each for each in faults if each.column in layout.types and each.row > header]
    cells = _cells(name, frame, header, faults, layout, matcher.request)
    if any(cells.frame[at].str.contains(",", literal=True).any() for at in numbers):
        # Read as flags, stored numbers have a value and text has none.
        flags = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="boolean")
        _tell_stored_from_typed(cells, _by_position(pl.DataFrame(flags), margin), numbers)
    return Sheet(title, layout, cells, is_hidden)


def _tell_stored_from_typed(cells: Cells, flags: pl.DataFrame, numbers: list[str]) -> None:
    """Beside text such as 12,5 it matters whether 1.234 is a stored number or more such text.

    In one column with such text, a stored 1.234 may be what a spreadsheet made of 1234.
    """
    frame = cells.frame.select(*map(str, cells.layout.types), FILE, ROW)
    for name in numbers:
        is_stored = flags[name].gather(frame[ROW] - 1).is_not_null()
        values = frame[name].cast(pl.Float64, strict=False)
        if ((is_stored & values.is_not_null()) | frame[name].is_null()).all():
            frame = frame.with_columns(values)
        elif (is_stored & (values != values.floor())).any():
            cells.habits.stores_numbers = True
    cells.frame = frame


def _by_position(frame: pl.DataFrame, margin: int) -> pl.DataFrame:
    """With the blank columns at the left put back, so that messages count as the sheet does."""
    frame.columns = [str(margin + at) for at in range(frame.width)]
    return frame.select(*(pl.lit(None, pl.String).alias(str(at)) for at in range(margin)), pl.all())


def _with_all_digits(text: pl.DataFrame, exact: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    """fastexcel rounds a number to nine places when it makes text of it."""
    for name in names:
        shown = text[name]
        differs = shown.cast(pl.Float64, strict=False) != exact[name]
        is_rounded = (differs | shown.str.contains(_MANY_DECIMALS)) & exact[name].is_not_null()
        digits = exact[name].cast(pl.String).zip_with(is_rounded.fill_null(False), shown)
        text = text.with_columns(digits)
    return text


def _cells(
    name: str,
    frame: pl.DataFrame,
    header: int,
    faults: list[survey.Fault],
    layout: Layout,
    request: ReadRequest,
) -> Cells:
    """A faulty cell is refused only if its row is data, and not a row of totals."""
    columns: dict[int, list[survey.Fault]] = {}
    for fault in faults:
        if fault.row < frame.height:
            columns.setdefault(fault.column, []).append(fault)
    frame = frame.with_columns(
        frame[str(at)].scatter([each.row for each in found], [each.text for each in found])
        for at, found in columns.items()
    )
    rows = numbered(frame.slice(header + 1), name, header + 2)
    cells = Cells(name, rows, layout, request, Habits("workbook"))
    above = [[cell or "" for cell in row] for row in frame.head(header).iter_rows()]
    cells.notes += honour_titles(above, name, layout, request, cells.habits)
    drop_non_data_rows(cells)
    for at, found in columns.items():
        cells.refuse(
            "not-a-number" if layout.types[at] == "number" else "bad-cell",
            cells.frame[ROW].is_in([each.row + 1 for each in found]),
            at,
            "is a spreadsheet's error, or a formula that was never calculated",
            "Correct or empty the cell, and save the workbook from a spreadsheet.",
        )
    return cells


def left_out(name: str, unread: list[Sheet]) -> list[Problem]:
    """Notes on the sheets that were not read, beside others that were."""
    unused = [each.title for each in unread if not each.cells and _is_table(each.layout)]
    hidden = [each.title for each in unread if each.cells and each.cells.frame.height]
    notes = []
    if unused:
        message = f"Left out {_named(unused)}, with no column that these rules use."
        notes.append(note("sheet-skipped", message, Place(name)))
    if hidden:
        message = f"Left out {_named(hidden)}, hidden in the workbook."
        notes.append(warning("sheet-hidden", message, Place(name), "Unhide what should be read."))
    return notes


def _is_table(layout: Layout) -> bool:
    """A cover sheet has a line of text, or labels beside their values."""
    return layout.report is not None or sum(map(bool, layout.headers)) > 2


def _named(titles: list[str]) -> str:
    return f"the sheet{'s' if len(titles) > 1 else ''} {listing(titles)}"
