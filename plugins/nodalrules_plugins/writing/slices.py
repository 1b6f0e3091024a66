"""Tables a slice at a time, so that writing a large one takes little memory."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import polars as pl

from nodalrules.plugin import Output

_SLICE_ROWS = 250_000


def first_table(output: Output) -> Iterator[pl.DataFrame]:
    """Its pieces."""
    first = next(iter(output.tables), None)
    return iter([pl.DataFrame()]) if first is None else output.pieces(first)


def slices(pieces: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    for frame in pieces:
        for start in range(0, max(frame.height, 1), _SLICE_ROWS):
            yield frame.slice(start, _SLICE_ROWS)
