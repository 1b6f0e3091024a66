"""Runs a claim through the engine on many made-up cases at once."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nodalrules.analysis.validate.claims import hazards
from nodalrules.analysis.validate.space import Free, Space
from nodalrules.compute.evaluate.point import DURATION, PointPlan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import AnyOf, AtMost, Below, Expr, Has, Not
from nodalrules.formula.runtime import Floats
from nodalrules.plugin import Calendar
from nodalrules.rules.node import Node
from nodalrules.rules.scope import Shape

# Columns beside the free values: the raised value of a slope's variable, and a position in `hours`.
AFTER, HOUR = "_after", "_hour"
# A smaller breach is taken for the noise of floating-point arithmetic.
NOISE = 1e-6

Case = dict[str, float]
Cases = Mapping[str, Floats]


class _Plan(PointPlan):
    """Remembers the work that each evaluation would repeat."""

    def __init__(self, space: Space, frees: Sequence[Free]) -> None:
        super().__init__(space.rules, [key for free in frees for key in free.keys])
        self._flat: dict[Step, Expr] = {}
        self._reached: dict[tuple[Expr, ...], list[Step]] = {}

    def flattened(self, step: Step) -> Expr:
        if step not in self._flat:
            self._flat[step] = super().flattened(step)
        return self._flat[step]

    def reach(self, exprs: Iterable[Expr]) -> list[Step]:
        if (wanted := tuple(exprs)) not in self._reached:
            self._reached[wanted] = super().reach(wanted)
        return self._reached[wanted]


class Trial:
    """`frees` are the values to give. The hours of its cases start at the day `since`."""

    def __init__(self, space: Space, frees: Sequence[Free], since: date) -> None:
        self.space, self.claim, self.since = space, space.claim, since
        self.plan = _Plan(space, frees)
        self.frees = [*frees, *self._duration()]
        self.along = space.free_at.get(self.claim.along or "")
        self.when, self.subject = self.flat(self.claim.when), self.flat(self.claim.subject)

    def _duration(self) -> list[Free]:
        grains = self.space.rules.market.grains.values()
        gaps = [grain.longest_gap / 3.6e9 for grain in grains if grain.longest_gap]
        if DURATION not in self.space.facts:
            return []
        return [Free((DURATION,), "number", 1 / 3600, min(gaps, default=1.0))]

    def flat(self, expr: Expr) -> Expr:
        """An expression of the claim's grain, on one row."""
        if not algebra.instances(expr, algebra.Gather, algebra.Fact):
            return expr
        node = Node(next(self.space.rules.entries()), "", Shape(self.claim.grain))
        return self.plan.flattened(Step("", node, "formula", expr))

    @cached_property
    def formulas(self) -> list[Expr]:
        """The claim and every formula that the engine evaluates for it."""
        own = [self.flat(expr) for expr in self.claim.exprs]
        steps = (step for step in self.plan.reach(own) if step.key in self.space.nodes)
        return [*(self.plan.flattened(step) for step in steps if step.how != "table"), *own]

    @cached_property
    def operations(self) -> list[tuple[Expr, Expr]]:
        return [each for formula in self.formulas for each in hazards(formula)]

    @cached_property
    def hours(self) -> NDArray[np.datetime64]:
        """The first hour in each cell of the calendar; every day for years, where dates matter."""
        return _hours(
            tuple(self.space.calendars),
            self.since,
            bool({"date", DURATION} & set(self.space.facts)),
        )

    def values(self, exprs: Sequence[Expr], cases: Cases, after: bool = False) -> list[Floats]:
        given = {key: cases[free.key] for free in self.frees for key in free.keys}
        if after and self.along:
            given |= dict.fromkeys(self.along.keys, cases[AFTER])
        found = self.plan.evaluate(exprs, given, self.hours[cases[HOUR].astype(np.intp)])
        return [np.broadcast_to(each, cases[HOUR].shape) for each in found]

    def applies(self, cases: Cases) -> NDArray[np.bool_]:
        return np.asarray(self.values([self.when], cases)[0] == 1)

    def broken(self, cases: Cases, margin: float = NOISE) -> NDArray[np.bool_]:
        """Where the claim fails by more than `margin`, or has no value through a fault."""
        subject = self.subject if self.along else lenient(self.subject, margin)
        faults = [test for _, test in self.operations if not self.claim.defines]
        exprs = [self.when, subject, AnyOf(algebra.NO, *faults)]
        when, value, fault = self.values(exprs, cases)
        undefined = (fault == 1) & (np.isnan(when) | ((when == 1) & np.isnan(value)))
        if not self.along:
            return np.asarray(undefined | ((when == 1) & (value == 0)))
        still, raised, _ = self.values(exprs, cases, after=True)
        with np.errstate(all="ignore"):
            moved = (value - raised) * self.claim.slope > margin + 1e-9 * np.abs(value)
        rises = cases[AFTER] > cases[self.along.key]
        return np.asarray(undefined | ((when == 1) & (still == 1) & moved & rises))


@lru_cache(maxsize=1024)
def lenient(test: Expr, margin: float, wanted: bool = True) -> Any:
    """The test, with the benefit of the doubt for values within `margin` of each other."""
    if isinstance(test, Not):
        return Not(lenient(test.test, margin, not wanted))
    if isinstance(test, algebra.AllOf | AnyOf):
        return type(test)(*(lenient(arg, margin, wanted) for arg in test.args))
    if isinstance(test, algebra.If):
        branches = (lenient(each, margin, wanted) for each in (test.then, test.otherwise))
        return algebra.If(test.test, *branches)
    if isinstance(test, Has) or not isinstance(test, (AtMost, algebra.Equal) if wanted else Below):
        return test
    left, right = test.left, test.right
    if any(isinstance(side, algebra.Word) for side in (left, right)):
        return test
    slack = algebra.number(margin) + algebra.Apply(algebra.Word("abs"), right) / 10**9
    if isinstance(test, algebra.Equal):
        return algebra.AllOf(AtMost(left, right + slack), AtMost(right, left + slack))
    return AtMost(left, right + slack) if wanted else Below(left + slack, right)


@lru_cache(maxsize=256)
def _hours(calendars: tuple[Calendar, ...], since: date, daily: bool) -> NDArray[np.datetime64]:
    hours = (np.datetime64(since, "h") + np.arange(366 * 24)).astype("datetime64[us]")
    cells = np.zeros(len(hours), dtype=np.int64)
    for calendar in calendars:
        cells = cells * len(calendar.labels) + calendar.positions(hours)
    firsts = hours[np.sort(np.unique(cells, return_index=True)[1])]
    # Every 25th hour goes round the clock as well as through the years.
    spread = np.datetime64(since, "h") + 25 * np.arange(3000)
    return np.concatenate([firsts, spread.astype("datetime64[us]")]) if daily else firsts
