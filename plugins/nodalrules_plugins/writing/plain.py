"""CSV, Parquet and JSON."""

from __future__ import annotations

import io
import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from itertools import chain, islice
from pathlib import Path
from typing import IO

import polars as pl

from nodalrules.plugin import Output
from nodalrules_plugins.writing.columns import flat, portable

_SLICE_ROWS = 250_000
# A spreadsheet runs a cell that starts like this. The readers take the apostrophe off again.
_FORMULA = r"^(\s*'*[=+@-])"


def _pieces(output: Output) -> Iterator[pl.DataFrame]:
    """Those of the first table."""
    first = next(iter(output.tables), None)
    return iter([pl.DataFrame()]) if first is None else output.pieces(first)


def _slices(pieces: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    for frame in pieces:
        for start in range(0, max(frame.height, 1), _SLICE_ROWS):
            yield frame.slice(start, _SLICE_ROWS)


def write_csv(output: Output, path: Path) -> None:
    with path.open("wb") as file:
        for number, part in enumerate(_slices(_pieces(output))):
            _safe(flat(part)).write_csv(file, include_header=number == 0)


def _safe(frame: pl.DataFrame) -> pl.DataFrame:
    texts = frame.select(pl.selectors.string(include_categorical=True) | pl.selectors.enum())
    risky = [
        each.name for each in texts if each.unique().cast(pl.String).str.contains(_FORMULA).any()
    ]
    return portable(frame).with_columns(
        pl.col(name).str.replace(_FORMULA, "'${1}") for name in risky
    )


def write_parquet(output: Output, path: Path) -> None:
    pieces = _pieces(output)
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

    return register_io_source(lambda *_: _slices(pieces), schema=schema)


def write_json(output: Output, path: Path) -> None:
    with path.open("wb") as file:
        file.write(
            b'{"command": %b,\n"methodology": %b,\n'
            % (_json(output.command), _json(output.methodology))
        )
        file.write(b'"summary": %b,\n"tables": {' % _json(output.summary))
        for number, name in enumerate(output.tables):
            file.write(b"%b\n%b: [" % (b"," if number else b"", _json(name)))
            _write_rows(output.pieces(name), file)
            file.write(b"]")
        file.write(b'},\n"notes": %b}\n' % _json([each.to_json() for each in output.notes]))


def _write_rows(pieces: Iterable[pl.DataFrame], file: IO[bytes]) -> None:
    for number, part in enumerate(each for each in _slices(pieces) if each.height):
        lines = io.BytesIO()
        portable(part).write_ndjson(lines)
        file.write(b",\n" if number else b"\n")
        file.write(lines.getvalue().rstrip().replace(b"\n", b",\n"))


def _json(value: object) -> bytes:
    return json.dumps(_plain(value), ensure_ascii=False, allow_nan=False, default=str).encode(
        errors="replace"
    )


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat()
    return _plain(value.tolist()) if hasattr(value, "tolist") else value
