"""Numbers, flags and text, as people and spreadsheets write them."""

from __future__ import annotations

import math
from collections.abc import Iterable

import polars as pl

from nodalrules_plugins.reading.cells import Cells

_EXPONENT = r"(?:[eE][-+]?[0-9]+)?$"
_WITH_POINT = r"^[-+]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:[, '][0-9]{3})+)(?:\.[0-9]*)?|\.[0-9]+)"
_WITH_COMMA = r"^[-+]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:[. '][0-9]{3})+)(?:,[0-9]*)?|,[0-9]+)"
_SHAPES = {".": _WITH_POINT + _EXPONENT, ",": _WITH_COMMA + _EXPONENT}
_MARKS = {".": "point", ",": "comma"}
# What programs write for a missing value. A person's "n/a" or "-" could as well mean 0.
_MISSING = r"^(?:(?i:[-+]?nan|null)|NA|<NA>|None)$"
_YES = ("y", "yes", "true", "t", "1", "1.0")
_NO = ("n", "no", "false", "f", "0", "0.0")
_MOST_DECIMALS = 10
_UNTIDY = r"^[\s']|\s$|^$|\pM"


def bare(text: pl.Series) -> pl.Series:
    """Numbers without currency signs, accountants' brackets and typographic characters."""
    if not text.str.contains(r"[^0-9.,eE+-]|-$").any():
        return text
    return (
        text.str.normalize("NFKC")
        .str.replace_many({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
        .str.replace(r"^'", "")
        .str.replace(r'^="(.*)"$', "${1}")
        .str.replace(r"\s*(?:US\$|USD|[$€£])\s*", "")
        .str.replace(r"^\(\s*([0-9.,][^()]*?)\s*\)$", "-${1}")
        .str.replace(r"^([0-9.,][0-9., ]*)-$", "-${1}")
    )


def _only(text: pl.Series, mark: str) -> pl.Series:
    """Where a cell is a number with this decimal mark, and is none with the other."""
    other = "," if mark == "." else "."
    return text.str.contains(_SHAPES[mark]) & ~text.str.contains(_SHAPES[other])


def learn_decimal_mark(cells: Cells, positions: Iterable[int]) -> None:
    """Let the whole file say whether 1,234 is above a thousand, by cells such as 12,5 or 0.25."""
    if cells.habits.decimal_mark:
        return
    texts = [
        bare(cells.text(at).head(5000)) for at in positions if cells.column(at).dtype == pl.String
    ]
    if texts:
        sample = pl.concat(texts)
        points, commas = (_only(sample, mark).sum() for mark in _SHAPES)
        if points or commas:
            cells.habits.decimal_mark = "," if commas > points else "."


def numbers(cells: Cells, position: int) -> tuple[pl.Series, int | None]:
    """A column as finite floats, and the most decimal places written if that is wanted."""
    column = cells.column(position)
    written = None
    if column.dtype.is_numeric() or column.dtype == pl.Null:
        # Through text, a 32-bit 0.1 becomes the 0.1 that was meant.
        values = (column.cast(pl.String) if column.dtype == pl.Float32 else column).cast(pl.Float64)
    else:
        written = _plain(cells, position)
        values = written.cast(pl.Float64, strict=False)
    if not math.isfinite(values.sum()):
        fix = "Write a finite number, or leave the cell empty."
        cells.refuse("not-a-number", values.is_infinite(), position, "is infinite", fix)
        values = values.fill_nan(None)
    if factor := cells.habits.scales.get(position) or cells.layout.scales.get(position):
        values, written = _scaled(values, factor), None
    if not cells.request.wants_decimals:
        return values, None
    return values, _shortest_decimals(values) if written is None else _written_decimals(written)


def _scaled(values: pl.Series, factor: float) -> pl.Series:
    """Dividing by 1,000 gives the float nearest the decimal; multiplying by 0.001 may not."""
    if factor >= 1:
        return values * factor
    # polars would multiply by the reciprocal.
    return pl.Series(values.name, values.to_numpy() / (1 / factor), nan_to_null=True)


def _plain(cells: Cells, position: int) -> pl.Series:
    """A column of text in the form 1234.5."""
    text = cells.text(position)
    habits = cells.habits
    is_usual = habits.decimal_mark == "." or (not habits.decimal_mark and habits.separator == ",")
    if is_usual and text.cast(pl.Float64, strict=False).null_count() == text.null_count():
        return text
    text = bare(text.set(text.str.contains(_MISSING).fill_null(False), None))
    learn_decimal_mark(
        cells, range(cells.frame.width - 2) if _is_whole(cells) else cells.layout.types
    )
    mark = habits.decimal_mark or _unproven_mark(cells, position, text)
    other = "," if mark == "." else "."
    cells.refuse(
        "not-a-number",
        ~text.str.contains(_SHAPES[mark]) & ~text.str.contains(_SHAPES[other]),
        position,
        "is not a number",
        "Correct it, or leave the cell empty if the value is missing.",
    )
    # Where numbers are stored as numbers, their text has a point whatever the typed cells have.
    has_stored = mark == "," and habits.stores_numbers
    cells.refuse(
        "ambiguous-number",
        text.str.contains(r"^[^.,]*\.[^.,]*$") if has_stored else _only(text, other),
        position,
        f"has a decimal {_MARKS[other]}, but other numbers in the file have a {_MARKS[mark]}",
        "Use one decimal mark throughout.",
    )
    return text.str.replace_all(f"[{other} ']", "").str.replace(",", ".", literal=True)


def _is_whole(cells: Cells) -> bool:
    return all(str(at) in cells.frame.schema for at in range(cells.frame.width - 2))


def _unproven_mark(cells: Cells, position: int, text: pl.Series) -> str:
    """The decimal point, unless the file's separator leaves room for doubt."""
    doubtful = {",": "", ";": "[.,]"}.get(cells.habits.separator, ",")
    if doubtful:
        cells.refuse(
            "ambiguous-number",
            text.str.contains(doubtful) & text.str.contains(_SHAPES["."]) & ~_only(text, "."),
            position,
            "could hold a decimal mark or a thousands separator, and no other cell shows which",
            "Save the file with decimal points, commas between cells and no thousands separators.",
        )
    return "."


def _written_decimals(text: pl.Series) -> int | None:
    places = (text.str.len_bytes() - text.str.find(".", literal=True) - 1).cast(pl.Int64)
    scientific = text.str.contains("[eE]")
    if scientific.any():
        digits = text.str.extract(r"\.([0-9]*)").str.len_bytes().fill_null(0).cast(pl.Int64)
        exponent = text.str.extract(r"[eE]([-+]?[0-9]+)").cast(pl.Int64, strict=False)
        places = digits - exponent.fill_null(0)
    if text.null_count() == len(text):
        return None
    return max(int(places.fill_null(0).top_k(1)[0]), 0)


def _shortest_decimals(values: pl.Series) -> int | None:
    """The fewest places that hold every value, for sources that store numbers and not digits."""
    if values.null_count() == len(values):
        return None
    slack = values.abs() * 1e-14
    for places in range(_MOST_DECIMALS + 1):
        if ((values.round(places) - values).abs() <= slack).all():
            return places
    return None


def flags(cells: Cells, position: int) -> pl.Series:
    column = cells.column(position)
    if column.dtype == pl.Boolean:
        return column
    if column.dtype == pl.String:
        yes = column == "Y"
        if (yes | (column == "N")).all():
            return yes
    text = cells.text(position).str.to_lowercase()
    yes = text.is_in(_YES)
    unknown = ~yes & ~text.is_in(_NO)
    cells.refuse("not-a-flag", unknown, position, "is not a flag", "Write Y or N, true or false.")
    return yes


def texts(cells: Cells, position: int) -> pl.Series:
    column = cells.column(position)
    if column.dtype == pl.String and len(column) > 10_000:
        # A long column has few distinct values, and only those need a look.
        column = column.cast(pl.Categorical)
    is_coded = isinstance(column.dtype, pl.Categorical)
    if is_coded and not cells.labels(position).str.contains(_UNTIDY).any():
        return column
    text = cells.text(position)
    if text.str.contains(r"\pM").any():
        # A Mac writes an accent as a character of its own.
        text = text.str.normalize("NFC")
    if cells.habits.kind == "text" and text.str.starts_with("'").any():
        # The CSV writer puts an apostrophe before what a spreadsheet would run as a formula.
        return text.str.replace(r"^'('*[=+@-])", "${1}")
    return text
