"""Reads values on single rows, through the same computation as `run`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from nodalrules.analysis.explain.result import Explanation, Value, value_text
from nodalrules.compute.data.columns import Index, to_python
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import is_gathering
from nodalrules.formula.printing import formula_text
from nodalrules.formula.runtime import Floats
from nodalrules.formula.syntax import Term, key_of
from nodalrules.formula.units import type_of
from nodalrules.formula.vocabulary import FACTS
from nodalrules.plugin import Calendar
from nodalrules.rules.node import checked_expr
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.scope import Scope


@dataclass(frozen=True)
class Cell:
    """One row of a grain."""

    computation: Computation
    grain: str
    row: int

    @property
    def rows(self) -> Rows:
        return self.computation.rows(self.grain)

    @property
    def plan(self) -> Plan:
        eras, time = self.computation.eras, self.rows.time
        return (eras.timeless if time is None else eras.at(int(time[self.row]))).plan

    @property
    def text(self) -> str:
        return self.rows.describe(self.row, self.computation.clock)

    def values(self, exprs: Sequence[Expr]) -> list[float]:
        found = values_at(self.computation, self.grain, np.array([self.row]), exprs)
        return [float(each[0]) for each in found]

    def holder(self, grain: str) -> Cell | None:
        """The row of a coarser grain that this one lies in."""
        if grain == self.grain:
            return self
        row = int(self.computation.link(self.rows, self.computation.rows(grain))[self.row])
        return None if row < 0 else replace(self, grain=grain, row=row)


def values_at(
    computation: Computation, grain: str, rows: Index, exprs: Sequence[Expr]
) -> list[Floats]:
    if not exprs or not len(rows):
        return [np.empty(len(rows)) for _ in exprs]
    only = slice(int(rows.min()), int(rows.max()) + 1)
    columns = computation.filled(grain, lambda _: exprs, len(exprs), only)
    return [column.values[rows] for column in columns]


@dataclass(frozen=True)
class Wording:
    """What the names in one methodology's formulas mean. If `is_old`, under the files' rules."""

    plan: Plan
    methodology: str
    is_old: bool = False

    @property
    def rules(self) -> Ruleset:
        return self.plan.base if self.is_old else self.plan.rules

    def key(self, name: str) -> str:
        key = key_of(name, self.methodology)
        return key + BEFORE if self.is_old and self.plan.movement.changed(key) else key

    def _scope(self, term: Term) -> Scope:
        rules = self.rules
        shapes = {name: rules.node(key_of(name, self.methodology)).shape for name in term.names}
        declared = rules.methodologies[self.methodology].functions
        functions = {name: str(each.body) for name, each in declared.items()}
        return Scope("The formula", shapes, functions, rules.market, rules.registry)

    def compiled(self, term: Term, grain: str) -> tuple[Expr, str]:
        """Any part of a formula as an expression, and its type."""
        expr, unit = checked_expr(term, self.methodology, self._scope(term), grain)
        return self.plan.movement.as_before(expr) if self.is_old else expr, type_of(unit)

    def grain_of(self, term: Term) -> str | None:
        return self._scope(term).finest_in(term)

    def is_fact(self, term: Term) -> bool:
        plugin = self._scope(term).plugin(str(term.value))
        return term.op == "call" and (term.value in FACTS or isinstance(plugin, Calendar))


class Explainer(Protocol):
    """Builds the tree. The parts that explain a column, a sum or a solver call back into it."""

    focus: Mapping[str, str]
    terms: int
    focused: set[str]
    seen: set[tuple[object, ...]]

    def name(self, key: str, owner: str) -> str: ...

    def entry(
        self, key: str, cell: Cell, depth: int, owner: str, number: float | None = None
    ) -> Explanation: ...

    def formula(
        self, found: Explanation, term: Term, wording: Wording, cell: Cell, depth: int
    ) -> Explanation: ...


class Reading:
    """A formula on one row: the value of each name and test in it, and the way that it went."""

    def __init__(self, term: Term, wording: Wording, cell: Cell) -> None:
        self.term, self.wording = term, wording
        asked = [term, *self._asked(term)]
        compiled = [wording.compiled(each, cell.grain) for each in asked]
        self.numbers = dict(zip(asked, cell.values([expr for expr, _ in compiled]), strict=True))
        self.values: dict[Term, Value] = {
            each: to_python(self.numbers[each], kind)
            for each, (_, kind) in zip(asked, compiled, strict=True)
        }
        self.branches: list[str] = []
        self.leaves = list(self._taken(term))

    def _is_leaf(self, term: Term) -> bool:
        return (
            term.op == "name"
            or is_gathering(term)
            or (not term.args and self.wording.is_fact(term))
        )

    def _asked(self, term: Term) -> Iterator[Term]:
        if self._is_leaf(term):
            yield term
            return
        if term.op == "if":
            yield term.test
        for each in term.args:
            yield from self._asked(each)

    def _taken(self, term: Term) -> Iterator[Term]:
        if self._is_leaf(term):
            yield term
            return
        for each in self._chosen(term) if term.op == "if" else term.args:
            yield from self._taken(each)

    def _chosen(self, choice: Term) -> list[Term]:
        """The test, and the branch that it takes. It records the outcome in `branches`."""
        holds, text = self.numbers[choice.test], formula_text(choice.test)
        if np.isnan(holds):
            self.branches.append(f"{text} cannot be decided")
            return [choice.test]
        then, otherwise = choice.branches
        truth, which, taken = ("true", "first", then) if holds else ("false", "else", otherwise)
        if taken.op == "if":
            outcome = ""
        elif len(brief := formula_text(taken)) <= 40:
            outcome = f", so {brief}"
        else:
            outcome = f", so the {which} branch"
        self.branches.append(f"{text} is {truth}{outcome}")
        return [choice.test, taken]

    @property
    def filled(self) -> str:
        """Names in a branch that is not taken stay names."""
        used = set(self.leaves)

        def value(term: Term) -> str | None:
            if term not in used:
                return None
            found = self.values.get(term)
            return f'"{found}"' if isinstance(found, str) else value_text(found)

        return formula_text(self.term, value)
