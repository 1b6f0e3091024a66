"""A claim as an SMT problem whose solutions include every case that breaks it."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import inf, isnan, prod

import numpy as np

from nodalrules.analysis.validate.smt_rows import Gathered, Where
from nodalrules.analysis.validate.smt_sums import equal_totals
from nodalrules.analysis.validate.space import Free, Space
from nodalrules.clock import HOUR, microseconds
from nodalrules.compute.evaluate.point import DURATION, PointPlan
from nodalrules.formula import algebra, smt_functions
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import on_one_row
from nodalrules.formula.nodes import Named
from nodalrules.formula.operators import Computed, Decided, meaning_of
from nodalrules.formula.smt import FALSE, TRUE, Script, Test, Value, numeral
from nodalrules.formula.smt_forms import decided, opaque
from nodalrules.plugin import Calendar, Function

_MOST_CELLS = 20_000
_HOURS_IN = {"1d": (22, 26), "1mo": (670, 746), "1y": (8758, 8786)}
_NOTHING = Value("0.0", FALSE)


class Translation:
    """Writes the formulas behind one claim as SMT terms.

    Unless `exact`, it assumes less, which is quicker: a table is any value between its extremes.
    With `one_row`, each grain has one row, as in an example: such a solution can be run.
    """

    def __init__(self, space: Space, exact: bool, one_row: bool) -> None:
        self.space, self.exact, self.one_row = space, exact, one_row
        self.script = Script()
        self.functions = smt_functions.Functions(self.script, whole=exact)
        self._gathered = Gathered(self, space.rules.market.grains)
        self._constants = PointPlan(space.rules, space.free_at)
        self._along = space.free_at.get(space.claim.along or "")
        self._values: dict[tuple[Expr, Where], Value] = {}
        self._numbers: dict[Expr, Fraction | None] = {}
        self.start = Where(space.rules.market.grains.get(space.claim.grain or ""))

    def violation(self) -> str:
        claim, script = self.space.claim, self.script
        sides = [replace(self.start, side=side) for side in ((0, 1) if claim.along else (0,))]
        applies = [self.test(claim.when, where) for where in sides]
        if claim.along:
            before, after = (self.value(claim.subject, where) for where in sides)
            moved = script.compare(">" if claim.slope > 0 else "<", before.number, after.number)
            broken = script.any(
                script.all(before.known, after.known, moved), before.fault, after.fault
            )
        else:
            holds = self.test(claim.subject, self.start)
            self._combine_totals()
            broken = holds.no if claim.defines else script.any(holds.no, holds.fault)
        return script.any(script.all(*(each.yes for each in applies), broken), applies[0].fault)

    def _combine_totals(self) -> None:
        script = self.script
        for pair in () if self.one_row else equal_totals(self.space, self.constant):
            apart, together = (self.value(each, self.start) for each in pair)
            is_same = script.compare("=", apart.number, together.number)
            script.assume(script.all(together.known, is_same), apart.known)

    def value(self, expr: Expr, where: Where) -> Value:
        if where.side and not (
            self._along and self.space.reads(expr).intersection(self._along.keys)
        ):
            where = replace(where, side=0)
        if (expr, where) not in self._values:
            self._values[expr, where] = self._value(expr, where)
        return self._values[expr, where]

    def _value(self, expr: Expr, where: Where) -> Value:
        script = self.script
        if isinstance(expr, algebra.Word):
            return Value(numeral(self.space.words.index(expr.name)))
        if expr == algebra.MISSING:
            return _NOTHING
        if (constant := self.constant(expr)) is not None:
            return Value(numeral(constant))
        if algebra.is_reference(expr):
            return self._entry(expr.name, where)
        if isinstance(expr, algebra.Fact):
            return self._fact(expr.called, where)
        if isinstance(expr, algebra.Gather):
            if not self.one_row:
                return self._gathered.value(expr, where)
            source = self.space.rules.market.grains[expr.source]
            return self.value(on_one_row(expr), replace(where, grain=source))
        if isinstance(expr, algebra.Call):
            plugin = self.space.rules.registry.functions.get(expr.called)
            assert isinstance(plugin, Function)
            return opaque(plugin)(_OnRow(self, where), expr)
        meaning = meaning_of(expr)
        if isinstance(meaning, Computed):
            return meaning.smt(_OnRow(self, where), expr)
        if isinstance(meaning, Decided):
            return script.choice(self.test(expr, where), Value("1.0"), Value("0.0"))
        raise TypeError(f"No operator translates {type(expr).__name__}.")

    def test(self, expr: Expr, where: Where) -> Test:
        if isinstance(meaning := meaning_of(expr), Decided):
            return meaning.smt(_OnRow(self, where), expr)
        script, flag = self.script, self.value(expr, where)
        is_true = script.all(flag.known, script.compare(">", flag.number, "0.0"))
        return decided(script, is_true, [flag])

    def _entry(self, key: str, where: Where) -> Value:
        node = self.space.rules.node(key)
        where = where.at(self.space.rules.market.grains.get(node.grain or ""))
        if free := self.space.free_at.get(key):
            return self.free(free, where if node.grain else replace(where, rows=()))
        if node.table:
            return self._by_calendar(key, where)
        first, *others = (self.value(formula, where) for formula in node.formulas)
        for other in others:
            is_first = self.script.variable((key, "route"), "Bool")
            first = self.script.choice(Test(is_first, self.script.no(is_first)), first, other)
        return first

    def free(self, free: Free, where: Where) -> Value:
        script = self.script
        identity = (free, where.rows, where.side if free is self._along else 0)
        is_new, number = identity not in script.variables, script.variable(identity)
        if is_new and free.is_number:
            script.assume(script.between(number, free.low, free.high))
        elif is_new and (free.codes or free.type == "flag"):
            choices = [self.space.words.index(code) for code in free.codes] or [0, 1]
            script.assume(script.any(*(script.compare("=", number, numeral(at)) for at in choices)))
        if is_new and identity[2]:
            script.assume(
                script.compare("<=", self.free(free, replace(where, side=0)).number, number)
            )
        known = script.variable((free, where.rows, "known"), "Bool") if free.optional else TRUE
        return Value(number, known)

    def _fact(self, name: str, where: Where) -> Value:
        if isinstance(self.space.rules.registry.functions.items.get(name), Calendar):
            return self._by_calendar(name, where)
        if name != DURATION:
            return Value(self.script.variable((name, None if self.one_row else where.moment)))
        grain = where.grain
        if grain and grain.period and grain.period not in _HOURS_IN:
            return Value(numeral(Fraction(microseconds(grain.period), HOUR)))
        longest = grain.longest_gap / HOUR * (1 + 1e-9) if grain and grain.longest_gap else inf
        # Two grains with one time column may have different rows, and so different gaps.
        hours = self.script.variable((name, grain, where.rows))
        low, high = _HOURS_IN.get(grain.period or "" if grain else "", (0, longest))
        self.script.assume(self.script.between(hours, low, high, "<"))
        return Value(hours)

    def _by_calendar(self, name: str, where: Where) -> Value:
        """A table or a calendar's label. All of one moment come from the same cell."""
        script, moment = self.script, None if self.one_row else where.moment
        if ("cell", name, moment) not in script.variables:
            names, cells = self._cells()
            numbers = [script.variable(("cell", each, moment)) for each in names]
            for number, column in zip(numbers, cells, strict=True):
                script.assume(script.between(number, min(column), max(column)))
            if self.exact and self._size() <= _MOST_CELLS:
                rows = dict.fromkeys(zip(*cells, strict=True))
                tests = (zip(numbers, map(numeral, row), strict=True) for row in rows)
                script.assume(
                    script.any(
                        *(
                            script.all(*(script.compare("=", *pair) for pair in test))
                            for test in tests
                        )
                    )
                )
        return Value(script.variables["cell", name, moment])

    def _size(self) -> int:
        return prod(len(axis.labels) for axis in self.space.calendars)

    def _cells(self) -> tuple[list[str], list[list[float]]]:
        """The values of each table and called calendar: cell by cell, unless there are too many."""
        space, axes = self.space, self.space.calendars
        lookups = {
            node.key: (node.table.axes, node.table.values) for node in space.tables if node.table
        }
        for axis in (each for each in axes if each.name in space.facts):
            labels = [space.words.index(at) if isinstance(at, str) else at for at in axis.labels]
            lookups[axis.name] = ((axis,), np.array(labels, dtype=np.float64))
        if self._size() > _MOST_CELLS:
            return list(lookups), [
                values[~np.isnan(values)].tolist() for _, values in lookups.values()
            ]
        positions = dict(
            zip(
                axes,
                np.array(list(product(*(range(len(axis.labels)) for axis in axes)))).T,
                strict=True,
            )
        )
        cells = np.array(
            [values[tuple(positions[axis] for axis in by)] for by, values in lookups.values()]
        )
        # A cell with no value is one that no hour falls in, such as summer in January.
        return list(lookups), cells[:, ~np.isnan(cells).any(axis=0)].tolist()

    def constant(self, expr: Expr) -> Fraction | None:
        """The value of a number that is the same in every case: exact, or else the engine's."""
        if expr not in self._numbers:
            self._numbers[expr] = self._constant(expr)
        return self._numbers[expr]

    def _constant(self, expr: Expr) -> Fraction | None:
        if expr.is_Rational:
            return Fraction(expr.p, expr.q)
        if algebra.is_reference(expr):
            node = self.space.nodes.get(expr.name)
            return self.constant(node.expr) if node and node.formulas == (node.expr,) else None
        meaning, is_call = meaning_of(expr), isinstance(expr, Named)
        if isinstance(expr, algebra.If) or not (is_call or isinstance(meaning, Computed)):
            return None
        found = [self.constant(each) for each in (expr.operands if is_call else expr.args)]
        if len(values := [each for each in found if each is not None]) < len(found):
            return None
        exact = meaning.exact(values) if isinstance(meaning, Computed) and meaning.exact else None
        if exact is not None and max(abs(exact.numerator), exact.denominator) < 10**60:
            return exact
        value = float(np.ravel(self._constants.evaluate([expr], {})[0])[0])
        return None if isnan(value) else Fraction(repr(value))


class _OnRow:
    """A translation on one row: the `Prover` that an operator's SMT form is given."""

    def __init__(self, translation: Translation, where: Where) -> None:
        self.translation, self.where = translation, where
        self.script, self.functions = translation.script, translation.functions

    def value(self, expr: Expr) -> Value:
        return self.translation.value(expr, self.where)

    def test(self, expr: Expr) -> Test:
        return self.translation.test(expr, self.where)

    def constant(self, expr: Expr) -> Fraction | None:
        return self.translation.constant(expr)
