"""A change as the rule book would print it: one text, with what goes and what comes marked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from nodalrules.document.formulas import Mark, Run


@dataclass(frozen=True)
class TrackedRow:
    """A table's row, or a formula's two sides. With a `mark`, it comes or goes whole."""

    cells: Sequence[Sequence[Run]]
    mark: Mark = ""


@dataclass(frozen=True)
class TrackedTable:
    """A table of the rule book, with its changes tracked."""

    lead: str
    headers: Sequence[str]
    rows: Sequence[TrackedRow]


@dataclass(frozen=True)
class Clause:
    """What changes in one section. `number` is empty where no citation gives one.

    `formulas` are by paragraph label, such as "(7)", or "" for none. Each of `remarks` tells in
    words of a change that has no formula.
    """

    number: str
    title: str
    formulas: Sequence[tuple[str, TrackedRow]]
    tables: Sequence[TrackedTable]
    remarks: Sequence[Sequence[Run]] = ()
