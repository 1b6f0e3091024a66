"""What `diff` has found out about a change, besides its two definitions."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

# None where there is no value.
Value: TypeAlias = float | str | bool | date | None


@dataclass(frozen=True)
class DivisorsDiffer:
    """The formulas are equal, but one has no value where its divisor is 0."""


@dataclass(frozen=True)
class AgreeOnTrials:
    """The formulas are not proved equal, and none of these trial inputs tells them apart."""

    cases: int


@dataclass(frozen=True)
class PartsAdded:
    """A list of tests or choices gains these."""

    parts: tuple[str, ...]


@dataclass(frozen=True)
class PartsDropped:
    """A list of tests or choices loses these."""

    parts: tuple[str, ...]


@dataclass(frozen=True)
class PartReplaced:
    """The one part of a long formula that differs."""

    before: str
    after: str


@dataclass(frozen=True)
class DifferingCase:
    """Inputs, by name, on which the formulas give different values."""

    inputs: tuple[tuple[str, Value], ...]
    before: Value
    after: Value


@dataclass(frozen=True)
class CellsDiffer:
    """How many of a table's cells differ."""

    differing: int
    cells: int


@dataclass(frozen=True)
class AttributeChanged:
    """The entry's grain, unit or type."""

    attribute: str
    before: str
    after: str


@dataclass(frozen=True)
class ListChanged:
    """Each of the entry's `values` or `columns` that differs, and whether it is new."""

    attribute: str
    items: tuple[tuple[str, bool], ...]


@dataclass(frozen=True)
class ResultChanged:
    """The entry becomes a result, or stops being one."""

    is_result: bool


@dataclass(frozen=True)
class ColumnUseChanged:
    """Whether a column of the entry's name is now ignored, or now read."""

    is_ignored: bool


@dataclass(frozen=True)
class Renamed:
    """The first side has the entry under another name."""

    former: str


@dataclass(frozen=True)
class Lapsed:
    """The revision that set the old value does not apply on the second side."""

    revision: str


@dataclass(frozen=True)
class Variant:
    """The two definitions for the rows of some days."""

    days: str
    before: str | None
    after: str | None
    is_table: bool


@dataclass(frozen=True)
class VariesByEra:
    """The change is that for the rows of `days`. Rows before them had the `earlier` ones."""

    days: str
    earlier: tuple[Variant, ...]


Remark: TypeAlias = (
    DivisorsDiffer
    | AgreeOnTrials
    | PartsAdded
    | PartsDropped
    | PartReplaced
    | DifferingCase
    | CellsDiffer
    | AttributeChanged
    | ListChanged
    | ResultChanged
    | ColumnUseChanged
    | Renamed
    | Lapsed
    | VariesByEra
)
