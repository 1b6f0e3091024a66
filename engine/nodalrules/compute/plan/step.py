"""How one entry gets its value, and what the files lack for it."""

from __future__ import annotations

from dataclasses import dataclass, field

from nodalrules.compute.plan.binding import Source
from nodalrules.formula.algebra import MISSING, Expr
from nodalrules.rules.node import Node


@dataclass(frozen=True)
class Lack:
    """The columns to ask for, and the inputs (with grains) from which those could be computed."""

    columns: frozenset[str] = frozenset()
    inputs: frozenset[tuple[str, str]] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.columns)

    def __or__(self, other: Lack) -> Lack:
        return Lack(self.columns | other.columns, self.inputs | other.inputs) if other else self

    @staticmethod
    def of(column: str, grain: str | None) -> Lack:
        return Lack(frozenset([column]), frozenset([(column, grain or "")]))


@dataclass(frozen=True, eq=False)
class Step:
    """How one entry gets its value under one plan.

    `how` is given, moved, dated, formula, otherwise, default, table or missing.

    A `constant` step has one value on all rows. Where a column is given, `sources` names it and
    `unsupplied` is the step for rows whose file lacks it. For a moved column, `moved` is the value
    under the chosen rules (missing where that cannot be measured) and `changes` its differences.
    `dated` has the columns that give a parameter, or one that it reads, a value for each time.
    """

    key: str
    node: Node | None = field(repr=False)
    how: str
    expr: Expr = MISSING
    lack: Lack = Lack()
    constant: bool = False
    makes_rows: bool = False
    sources: tuple[Source, ...] = ()
    unsupplied: Step | None = None
    moved: Expr | None = None
    changes: tuple[Expr, ...] = ()
    dated: tuple[Source, ...] = ()

    @property
    def grain(self) -> str | None:
        return self.node.grain if self.node else None
