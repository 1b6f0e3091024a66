"""Text that means something other than it says: keys that need a suffix, and stand-in codes."""

from __future__ import annotations

from dataclasses import replace

import polars as pl

from nodalrules.plugin import FILE, ROW, Place, counted, listing, warning
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import fold
from nodalrules_plugins.reading.vocabulary import Vocabulary


def as_meant(column: pl.Series, cells: Cells, vocabulary: Vocabulary) -> pl.Series:
    if column.dtype == pl.Boolean:
        return column
    return _with_stand_ins(_suffixed(column, cells, vocabulary), cells, vocabulary)


def _suffixed(column: pl.Series, cells: Cells, vocabulary: Vocabulary) -> pl.Series:
    for rule in vocabulary.layouts.suffixes:
        if rule.key == column.name and rule.where in cells.layout.aids:
            kinds = cells.text(cells.layout.aids[rule.where])
            marked = kinds.unique().str.extract(f"(?i)^(?:{rule.matches})$", 0).drop_nulls()
            if len(marked):
                text = column.cast(pl.String)
                takes = kinds.is_in(marked.implode()) & ~text.str.ends_with(rule.suffix)
                column = (text + rule.suffix).zip_with(takes.fill_null(False), text)
    return column


def _with_stand_ins(column: pl.Series, cells: Cells, vocabulary: Vocabulary) -> pl.Series:
    for rule in (each for each in vocabulary.layouts.stand_ins if each.column == column.name):
        tokens = {token for header in cells.layout.headers for token in vocabulary.tokens(header)}
        if rule.beside and tokens.isdisjoint(map(fold, rule.beside)):
            continue
        # Only in a known report can an empty cell be taken for the market's own.
        takes_empty = "" in rule.codes and cells.layout.report is not None
        is_odd = column.is_in([code for code in rule.codes if code]).fill_null(takes_empty)
        if not is_odd.any():
            continue
        column = column.cast(pl.String).set(is_odd, rule.read_as)
        rows, keys = cells.frame.filter(is_odd), _first_key(cells, is_odd)
        odd = " or ".join(code or "empty" for code in rule.codes)
        whose = f" of {listing(keys, 6)}" if keys else ""
        message = (
            f"{column.name} is {odd} on {counted(rows.height, 'row')}{whose}:"
            f" {rule.reason} ({rule.read_as})."
        )
        place, fix = Place(rows[FILE][0], rows[ROW][0]), "If you know the real code, fill it in."
        said = warning("stand-in-code", message, place, fix, [column.name, *keys])
        cells.notes.append(replace(said, rows=rows.height))
    return column


def _first_key(cells: Cells, rows: pl.Series) -> list[str]:
    """The values on these rows of the key that tells most of the file's rows apart."""
    positions = [at for name, at in cells.layout.columns.items() if name in cells.request.keys]
    if not positions:
        return []
    finest = max(map(cells.text, sorted(positions, reverse=True)), key=pl.Series.n_unique)
    return finest.filter(rows).drop_nulls().unique().sort().to_list()
