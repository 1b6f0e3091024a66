"""Prints a grid. Only prose is folded to fit, and a number is never cut short."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl
from rich import box
from rich.table import Table

from nodalrules.cli import terminal
from nodalrules.document import Grid
from nodalrules.document.cells import cell_text, places_for

MOST_ROWS, _AT_EACH_END = 50, 10
_NARROWEST_PROSE = 28
_MANY_COLUMNS = 8


@dataclass(frozen=True)
class _Column:
    """A column's text, before it is fitted to the terminal."""

    header: str
    cells: list[str]
    is_number: bool
    folds: bool

    @property
    def width(self) -> int:
        widest = max(map(len, [*self.header.split("\n"), *self.cells]))
        return 2 + (min(widest, _NARROWEST_PROSE) if self.folds else widest)


def cell_texts(
    series: pl.Series, most_places: int = 4, signed: bool = False, unit: str = ""
) -> list[str]:
    """Plain ASCII that can be pasted. Numbers get the fewest decimals that show the column."""
    if isinstance(series.dtype, pl.Datetime):
        texts = series.dt.to_string(
            "%Y-%m-%d %H:%M:%S%:z" if series.dtype.time_zone else "%Y-%m-%d %H:%M:%S"
        )
        return texts.fill_null("").to_list()
    values = series.to_list()
    if not series.dtype.is_numeric():
        return [cell_text(value) for value in values]
    places = places_for(values, most_places, unit)
    return [_number(value, 4 if places is None else places, signed) for value in values]


def _number(value: float | None, places: int, signed: bool) -> str:
    if value is None:
        return ""
    rounded = round(value, places) + 0
    return f"{rounded:{'+' if signed and rounded else ''},.{places}f}"


def print_grid(grid: Grid) -> None:
    frame, caption = grid.frame, grid.caption
    is_cut = grid.most is not None and frame.height > MOST_ROWS
    if is_cut:
        caption += (
            f" {2 * _AT_EACH_END} of {frame.height:,} rows."
            " For all of them, use --format csv or -o FILE."
        )
        frame = pl.concat([frame.head(_AT_EACH_END), frame.tail(_AT_EACH_END)])
    if grid.title:
        terminal.say(grid.title, style="bold")
    columns = [_column(series, grid) for series in frame]
    for at, band in enumerate(_bands(columns, grid.keys)):
        if at:
            terminal.say()
        _print_band(band, is_cut)
    if caption:
        terminal.indented(0, terminal.plain(caption.strip(), "dim"))


def _column(series: pl.Series, grid: Grid) -> _Column:
    name = series.name
    cells = cell_texts(series, grid.places, name in grid.signed, grid.units.get(name, ""))
    title = name.replace("_", " ") if name.islower() and name not in grid.verbatim else name
    role = grid.roles.get(name, "prose")
    is_text = series.dtype == pl.String or series.dtype.is_nested()
    return _Column(
        "\n".join(filter(None, [title, grid.units.get(name)])),
        cells,
        series.dtype.is_numeric() or role in ("figure", "was", "now"),
        is_text and role == "prose" and any(" " in cell for cell in cells),
    )


def _bands(columns: Sequence[_Column], keys: int) -> Iterator[list[_Column]]:
    """A table of many columns is cut into several that fit the screen and repeat the keys."""
    room = terminal.console().width
    is_wide = len(columns) > _MANY_COLUMNS and terminal.console().is_terminal
    band = list(columns[:keys])
    for column in columns[keys:]:
        if is_wide and len(band) > keys and sum(each.width for each in [*band, column]) > room:
            yield band
            band = list(columns[:keys])
        band.append(column)
    yield band


def _print_band(columns: Sequence[_Column], is_cut: bool) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in columns:
        table.add_column(
            terminal.plain(column.header),
            justify="right" if column.is_number else "left",
            no_wrap=not column.folds,
            overflow="fold",
        )
    for at, row in enumerate(zip(*(column.cells for column in columns), strict=True)):
        if is_cut and at == _AT_EACH_END:
            table.add_row("...")
        table.add_row(*map(terminal.plain, row))
    out = terminal.console()
    out.width = max(out.width, sum(column.width for column in columns))
    out.print(table, crop=False)
