"""What solvers and files' columns need of the computation that asks for them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

from nodalrules.clock import Clock
from nodalrules.compute.data.columns import Index
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import Expr
from nodalrules.formula.runtime import Floats
from nodalrules.rules.rulebook import Rulebook
from nodalrules.spec.market import Market

# What is wanted under a plan: expressions, each with its grain. It decides which rows exist.
Wanted = Callable[[Plan], Iterable[tuple[Expr, str]]]


class Evaluator(Protocol):
    """The face of a `Computation` that its own parts see."""

    rulebook: Rulebook
    dataset: Dataset
    market: Market
    clock: Clock
    eras: Eras
    note_log: NoteLog

    def branch(self, wanted: Wanted) -> Evaluator: ...

    def rows(self, grain: str) -> Rows: ...

    def link(self, rows: Rows, target: Rows) -> Index: ...

    def evaluate(
        self, grain: str, exprs: Callable[[Plan], Sequence[Expr]], count: int
    ) -> list[Floats]: ...
