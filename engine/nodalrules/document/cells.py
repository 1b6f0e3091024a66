"""A grid's cells as text, so that every report writes a number in the same way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from nodalrules.document.blocks import Grid
from nodalrules.document.figures import NOISE, NOTHING, figure, heading

_SHORT = 22


@dataclass(frozen=True)
class Column:
    """A column written out. `role` is the grid's, or else figure, short or prose."""

    header: str
    unit: str
    role: str
    cells: Sequence[str]

    @property
    def is_figure(self) -> bool:
        return self.role in ("figure", "was", "now")


def columns_of(grid: Grid) -> tuple[list[Column], str]:
    """The columns, and the caption, which says so if they are cut short."""
    frame, caption = grid.frame, grid.caption
    shown = frame if grid.most is None else frame.head(grid.most)
    if shown.height < frame.height:
        caption += (
            f" The first {shown.height:,} of {frame.height:,} rows."
            " An .xlsx or .csv output has them all."
        )
    columns = []
    for series in shown:
        name = series.name
        cells = _cells(series, grid)
        header = heading(name) if name.islower() and name not in grid.verbatim else name
        role = grid.roles.get(name) or _role(series, cells)
        columns.append(Column(header, grid.units.get(name, ""), role, cells))
    return columns, caption.strip()


def filled(frame: pl.DataFrame) -> pl.DataFrame:
    """Without the columns that have nothing in them."""
    return frame.select(
        each for each in frame if each.count() and (each.dtype != pl.String or (each != "").any())
    )


def _role(series: pl.Series, texts: list[str]) -> str:
    if series.dtype.is_numeric():
        return "figure"
    is_short = series.dtype.is_temporal() or all(len(text) <= _SHORT for text in texts)
    return "short" if is_short else "prose"


def _cells(series: pl.Series, grid: Grid) -> list[str]:
    if isinstance(series.dtype, pl.Datetime):
        return series.dt.to_string(_time_format(series)).fill_null(NOTHING).to_list()
    values = series.to_list()
    if series.dtype.is_numeric():
        places = places_for(values, grid.places, grid.units.get(series.name, ""))
        return [figure(each, places, series.name in grid.signed) for each in values]
    return [cell_text(each) for each in values]


def places_for(values: Sequence[float | None], most: int, unit: str = "") -> int | None:
    """Cents for money, and else the fewest decimals that show a column.

    None lets tiny values keep their digits.
    """
    if unit == "$":
        return 2
    sizes = [abs(each) for each in values if each and abs(each) > NOISE]
    if sizes and max(sizes) < 10 ** (1 - most):
        return None
    exact = (
        places for places in (0, 2) if all(abs(round(each, places) - each) < 1e-9 for each in sizes)
    )
    return next(exact, most)


def cell_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(cell_text, value))
    return "" if value is None else str(value)


def _time_format(times: pl.Series) -> str:
    """Local times, with the zone's short name so that a repeated hour reads as two."""
    if not (times.dt.time().to_physical() != 0).any():
        return "%Y-%m-%d"
    seconds = ":%S" if (times.dt.second() != 0).any() else ""
    zone = " %Z" if getattr(times.dtype, "time_zone", None) else ""
    return f"%Y-%m-%d %H:%M{seconds}{zone}"
