"""Parquet, written a piece at a time."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING

from nodalrules.plugin import Output, Writer

if TYPE_CHECKING:
    import polars as pl


def write(output: Output, path: Path) -> None:
    import polars as pl

    from nodalrules_plugins.writing.slices import first_table

    pieces = first_table(output)
    opening = list(islice(pieces, 2))
    with path.open("wb") as file:
        try:
            if len(opening) == 1:
                opening[0].write_parquet(file, compression="snappy")
            else:
                source = _as_query(chain(opening, pieces), opening[0].schema)
                source.sink_parquet(file, compression="snappy")
        except pl.exceptions.ComputeError as fault:
            # polars gives a full disk as its own kind of error.
            if number := re.search(r"\(os error (\d+)\)", str(fault)):
                raise OSError(int(number[1]), os.strerror(int(number[1]))) from fault
            raise


def _as_query(pieces: Iterable[pl.DataFrame], schema: pl.Schema) -> pl.LazyFrame:
    """polars then asks for each piece only when it has room for it."""
    from polars.io.plugins import register_io_source

    from nodalrules_plugins.writing.slices import slices

    return register_io_source(lambda *_: slices(pieces), schema=schema)


WRITER = Writer("parquet", write, "The first table, with zone-aware times", "one table")
