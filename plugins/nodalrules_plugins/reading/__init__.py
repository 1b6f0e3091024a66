"""Readers: files, zips, folders and frames become tables of typed columns with times in UTC.

sources -> one module a format -> cells, under a layout -> tidy -> tables -> stages

A header row gets its layout from matching, by way of vocabulary, found, timing and planning.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from nodalrules.plugin import (
    Input,
    Layouts,
    Reader,
    ReadRequest,
    Table,
    bundled_layouts,
    hookimpl,
)


def read_table(inputs: Sequence[Input], request: ReadRequest) -> Iterator[Table]:
    from nodalrules_plugins.reading.stages import read

    return read(inputs, request, request.layouts or Layouts(), knows_hours=False)


def read_ercot(inputs: Sequence[Input], request: ReadRequest) -> Iterator[Table]:
    """A market with this reader and no layouts of its own has ERCOT's."""
    from nodalrules_plugins.reading.stages import read

    return read(inputs, request, request.layouts or bundled_layouts("ercot"), knows_hours=True)


@hookimpl
def nodalrules_readers() -> list[Reader]:
    return [
        Reader(
            "ercot",
            read_ercot,
            "ERCOT's reports, API replies and gridstatus frames",
            takes_hints=True,
        ),
        Reader(
            "table",
            read_table,
            "Any table whose headers are the names in the specs",
            takes_hints=True,
        ),
    ]
