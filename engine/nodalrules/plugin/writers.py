"""Output formats, and what they are given to write."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from nodalrules.problems import (
    Problem,
)

if TYPE_CHECKING:
    import polars as pl

    from nodalrules.document import Document


# How many tables a format holds: only the first, a sheet for each, or any number of any size.
Shape = Literal["one table", "sheets", "any"]


@dataclass(frozen=True)
class Output:
    """What a command produced. The first table is the one that single-table formats hold.

    A format for people is written from `document` alone, and one for programs from `tables`,
    `summary` and `notes`. Times in `tables` are zone-aware, and `summary` is plain JSON data.
    `result` is the object that the Python API returned, and `present` makes the document.
    """

    command: str
    methodology: str
    tables: Mapping[str, pl.DataFrame]
    notes: Sequence[Problem] = ()
    summary: Mapping[str, Any] = field(default_factory=dict)
    result: object = None
    command_line: str = ""
    inputs: Sequence[Path] = ()
    present: Callable[[Output], Document] | None = field(default=None, repr=False, compare=False)

    @cached_property
    def document(self) -> Document:
        """The whole report. It is made when first asked for."""
        from nodalrules.document import plain_document

        if self.present:
            return self.present(self).at_depth("full")
        title = ": ".join(filter(None, [self.methodology, self.command]))
        return plain_document(title, self.tables, str(self.summary.get("finding", "")), self.notes)

    def pieces(self, name: str) -> Iterator[pl.DataFrame]:
        """One table in one or more frames with the same columns. A large one stays on disk."""
        from nodalrules.tables import pieces_of

        return pieces_of(self.tables, name)


@dataclass(frozen=True)
class Writer:
    """Writes an output to a path. `name` is the file extension that chooses it, with no dot.

    One that `gives_way` is left out where another plugin has a writer of its name.
    """

    name: str
    write: Callable[[Output, Path], None]
    description: str = ""
    shape: Shape = "any"
    gives_way: bool = False
