"""Tells whether two formulas over one methodology's names give the same values.

Both are evaluated on the same made-up numbers, with two rows for each key and each time, so that
a sum differs from its term. This shows a difference for certain, and agreement beyond fair doubt.
"""

from __future__ import annotations

import operator
import zlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term
from nodalrules.spec.market import Grain, Market

Values = NDArray[np.float64]

_CASES = 48
_MOST_COLUMNS = 20
_HOURS_IN_PERIOD = {"15min": 0.25, "5min": 1 / 12, "1h": 1.0}
_FOLDS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "max": np.maximum,
    "min": np.minimum,
}
_GATHERS: dict[str, Callable[..., Any]] = {"sum": np.sum, "highest": np.max, "lowest": np.min}


@dataclass(frozen=True)
class Meaning:
    """What a name stands for: a formula at a grain, or with no formula a given value."""

    grain: str | None
    formula: Term | None = None
    is_never_negative: bool = False


class Trial:
    """Evaluates formulas. Names in `given` keep made-up values even where they have a formula.

    With `ignores_conditions`, every row passes a `where`, and a branch that is a bare number is
    never taken. A rule book states such conditions in prose, outside its formulas.
    """

    def __init__(
        self,
        market: Market,
        meanings: Mapping[str, Meaning],
        given: Collection[str],
        ignores_conditions: bool,
    ) -> None:
        self._market, self._meanings, self._given = market, meanings, given
        self._ignores_conditions = ignores_conditions
        self._axes: dict[str, int] = {}
        self._values: dict[str, Values] = {}

    def agree(self, first: Term, second: Term, grain: str | None) -> bool:
        with np.errstate(all="ignore"):
            one, other = self._value(first, grain), self._value(second, grain)
            is_close = np.isclose(one, other, rtol=1e-9, atol=1e-12, equal_nan=True)
        return bool(is_close.all() and np.isfinite(one).any())

    def _value(self, term: Term, grain: str | None) -> Values:
        if term.op in ("number", "flag"):
            return np.full((1,) * (_MOST_COLUMNS + 1), float(term.value or 0))
        if term.op == "name":
            return self._named(str(term.value))
        if term.op == "neg":
            return -self._value(term.operand, grain)
        if term.op == "if":
            return self._chosen(term, grain)
        function = str(term.value) if term.op == "call" else term.op
        if function in _FOLDS:
            values = (self._value(each, grain) for each in term.args)
            return np.asarray(reduce(_FOLDS[function], values), dtype=np.float64)
        if function in (*_GATHERS, "time_average") and term.positional:
            return self._gathered(function, term, grain)
        if function == "abs":
            return np.abs(self._value(term.operand, grain))
        if function == "duration" and (period := self._period(grain)) in _HOURS_IN_PERIOD:
            return np.full((1,) * (_MOST_COLUMNS + 1), _HOURS_IN_PERIOD[period])
        # Anything else is the same only where it is written the same.
        return self._made_up(formula_text(term), set())

    def _period(self, grain: str | None) -> str:
        return (self._market.grains[grain].period or "") if grain else ""

    def _named(self, name: str) -> Values:
        if name not in self._values:
            meaning = self._meanings.get(name, Meaning(None))
            values = self._made_up(name, self._columns(meaning.grain))
            self._values[name] = np.abs(values) if meaning.is_never_negative else values
            if meaning.formula and name not in self._given:
                self._values[name] = self._value(meaning.formula, meaning.grain)
        return self._values[name]

    def _chosen(self, term: Term, grain: str | None) -> Values:
        test, *branches = term.args
        telling = [each for each in branches if each.op != "number"]
        if self._ignores_conditions and len(telling) == 1:
            return self._value(telling[0], grain)
        then, otherwise = (self._value(each, grain) for each in branches)
        return np.where(self._value(test, grain) > 0, then, otherwise)

    def _gathered(self, function: str, term: Term, grain: str | None) -> Values:
        values = self._value(term.positional[0], grain)
        kept = self._columns(grain)
        if term.keywords and not self._ignores_conditions:
            options = ", ".join(formula_text(each) for each in term.args if each.op == "keyword")
            # One factor for all rows would cancel in a ratio of two sums.
            rows = {each for each in self._axes if each not in kept and self._varies(values, each)}
            values = values * self._made_up(options, rows)
        over = tuple(axis for column, axis in self._axes.items() if column not in kept)
        if function != "time_average":
            return np.asarray(_GATHERS[function](values, axis=over, keepdims=True))
        finer = set(self._market.times) & set(self._axes) - kept
        weights = np.abs(self._made_up("", {each for each in finer if self._varies(values, each)}))
        total = np.sum(values * weights, axis=over, keepdims=True)
        return np.asarray(total / np.sum(weights, axis=over, keepdims=True))

    def _varies(self, values: Values, column: str) -> bool:
        return bool(values.shape[self._axes[column]] > 1)

    def _columns(self, name: str | None) -> set[str]:
        if name is None:
            return set()
        grain = self._market.grains[name]
        times = (Grain(time, time, period) for time, period in self._market.times.items())
        own = Grain(grain.time or "", grain.time, grain.period)
        # Coarser periods add nothing to tell apart, and each would double the work.
        within = [
            each.name for each in times if each.period in _HOURS_IN_PERIOD and own.within(each)
        ]
        return {*grain.columns, *grain.labels[:1], *within}

    def _made_up(self, seed: str, columns: set[str]) -> Values:
        """Of either sign. Half the cases are near 1, and half span the sizes that caps have."""
        shape = [_CASES] + [1] * _MOST_COLUMNS
        for column in sorted(columns):
            axis = self._axes.setdefault(column, min(len(self._axes) + 1, _MOST_COLUMNS))
            shape[axis] = 2
        generator = np.random.default_rng(zlib.crc32(seed.encode()))
        values = generator.uniform(-1, 3, shape)
        values[::2] *= 10 ** generator.uniform(-4, 5, shape)[::2]
        return values
