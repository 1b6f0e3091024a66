"""CSV, in which text that a spreadsheet would run stays text."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from nodalrules.plugin import Output, Writer

if TYPE_CHECKING:
    import polars as pl

# A spreadsheet runs a cell that starts like this. The readers take the apostrophe off again.
_FORMULA = r"^(\s*'*[=+@-])"


def write(output: Output, path: Path) -> None:
    from nodalrules_plugins.writing.columns import flat
    from nodalrules_plugins.writing.slices import first_table, slices

    with path.open("wb") as file:
        for number, part in enumerate(slices(first_table(output))):
            _safe(flat(part)).write_csv(file, include_header=number == 0)


def _safe(frame: pl.DataFrame) -> pl.DataFrame:
    import polars as pl

    from nodalrules_plugins.writing.columns import portable

    texts = frame.select(pl.selectors.string(include_categorical=True) | pl.selectors.enum())
    risky = [
        each.name for each in texts if each.unique().cast(pl.String).str.contains(_FORMULA).any()
    ]
    return portable(frame).with_columns(
        pl.col(name).str.replace(_FORMULA, "'${1}") for name in risky
    )


WRITER = Writer("csv", write, "The first table, with times in ISO 8601", "one table")
