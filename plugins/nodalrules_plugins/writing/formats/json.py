"""JSON, with a row a line."""

from __future__ import annotations

import io
import json
import math
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import IO, TYPE_CHECKING

from nodalrules.plugin import Output, Writer

if TYPE_CHECKING:
    import polars as pl


def write(output: Output, path: Path) -> None:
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
    from nodalrules_plugins.writing.columns import portable
    from nodalrules_plugins.writing.slices import slices

    for number, part in enumerate(each for each in slices(pieces) if each.height):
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


WRITER = Writer("json", write, "The summary, every table and the notes")
