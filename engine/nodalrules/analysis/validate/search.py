"""Looks for a case that breaks a claim: at random, and on both sides of every threshold."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from nodalrules.analysis.validate.space import Free
from nodalrules.analysis.validate.trial import AFTER, HOUR, Case, Cases, Trial
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.runtime import Floats, code_of

# How far a value with no declared range is searched.
FAR = 1e6
_MOST_GAPS = 500
_OFFSETS = np.array([0, 0, 0, 1e-3, -1e-3, 0.1, -0.1, 0.25, -0.25, 1, -1])
_RISES = np.array([2e-3, 0.2, 0.3, 1, 2, 10, 100, 1000])


@dataclass(frozen=True)
class Effort:
    """`rounds` of `cases`; each aims at one more threshold, in `steps` of root finding."""

    cases: int
    rounds: int
    steps: int


LIGHT, THOROUGH = Effort(1000, 1, 4), Effort(4000, 8, 40)
ON_ROWS, AT_RANDOM = Effort(1500, 2, 4), Effort(500, 0, 0)


class Search:
    """Seeded, so the same claim always meets the same cases."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.random = np.random.default_rng(0)
        self.gaps = _gaps(trial)
        self.tried = 0
        self.applied = False

    def breaking(self, cases: Cases) -> Iterator[Case]:
        """A few of the cases that break the claim."""
        self.tried += len(cases[HOUR])
        self.applied = self.applied or bool(self.trial.applies(cases).any())
        rows = np.flatnonzero(self.trial.broken(cases))
        # A breach that shows in the cents makes the better example.
        clear = rows[self.trial.broken(cases, 0.01)[rows]] if len(rows) else rows
        for row in (clear if len(clear) else rows)[:2]:
            yield {name: float(values[row]) for name, values in cases.items()}

    def batches(self, effort: Effort, deadline: float) -> Iterator[Cases]:
        if not self.trial.frees:
            yield {HOUR: np.arange(len(self.trial.hours), dtype=np.float64)}
            return
        cases = self._sampled(effort.cases)
        for done in range(effort.rounds + 1):
            if time.monotonic() >= deadline:
                return
            if done:
                fresh = self._sampled(effort.cases) if done % 3 == 1 else cases
                cases = self._aimed(fresh, effort.steps, deadline)
            yield self._paired(cases)

    def _sampled(self, size: int) -> dict[str, Floats]:
        cases = {free.key: self._drawn(free, size) for free in self.trial.frees}
        hours = self.random.permutation(max(size, len(self.trial.hours)))[:size]
        return {**cases, HOUR: (hours % len(self.trial.hours)).astype(np.float64)}

    def _drawn(self, free: Free, size: int) -> Floats:
        random = self.random
        if free.type == "text":
            values = random.choice(
                [code_of(word) for word in free.codes or self.trial.space.words], size
            )
        elif free.type == "flag":
            values = random.integers(0, 2, size).astype(np.float64)
        else:
            low, high = limits(free)
            scaled = (
                max(-low, high)
                * 10 ** random.uniform(-5, 0, size)
                * random.choice([1, 1, -1], size)
            )
            kinds = [
                random.uniform(low, high, size),
                scaled,
                random.choice([low, high, 0, 1], size),
            ]
            values = np.choose(random.choice([0, 0, 1, 1, 2], size), kinds)
            values = np.where((low <= values) & (values <= high), values, kinds[0])
            values = np.where(
                random.random(size) < 0.5, values, np.clip(np.round(values), low, high)
            )
        values = np.round(values) if free.type == "date" else values
        return np.where(random.random(size) < 0.2 * free.optional, np.nan, values)

    def near(self, lead: Case, size: int) -> Cases:
        """The solver's case in every hour, and with a few of its values moved."""
        cases = dict(self._paired(self._sampled(size)))
        kept = np.arange(size) < size // 2
        for name in (name for name in lead if name in cases):
            chosen = kept | (self.random.random(size) < 0.7)
            cases[name] = np.where(chosen, lead[name], cases[name])
        return cases

    def _paired(self, cases: Cases) -> Cases:
        """For a slope: gives each case a second value to compare, above or below its own."""
        if (along := self.trial.along) is None:
            return cases
        values, (low, high) = cases[along.key], limits(along)
        rise = np.where(
            self.random.random(len(values)) < 0.8,
            self.random.choice(_RISES, len(values)),
            self.random.uniform(0, high - low, len(values)),
        )
        start = np.where(
            self.random.random(len(values)) < 0.5, values, np.maximum(values - rise, low)
        )
        return {**cases, along.key: start, AFTER: np.minimum(start + rise, high)}

    def _aimed(self, cases: Cases, steps: int, deadline: float) -> dict[str, Floats]:
        """Moves one value of each case to where one threshold is crossed, or just beside it."""
        space, size = self.trial.space, len(cases[HOUR])
        numbers = [free for free in self.trial.frees if free.is_number]
        aims = [
            (target, mover)
            for target, gap in enumerate(self.gaps)
            for mover, free in enumerate(numbers)
            if space.reads(gap).intersection(free.keys) or free.key not in space.free_at
        ]
        if not aims:
            return self._sampled(size)
        targets, movers = np.array(aims)[self.random.permutation(size) % len(aims)].T
        low, high = np.array([limits(free) for free in numbers])[movers].T

        def moved(values: Floats) -> dict[str, Floats]:
            changed = {
                free.key: np.where(
                    movers == at,
                    np.round(values) if free.type == "date" else values,
                    cases[free.key],
                )
                for at, free in enumerate(numbers)
            }
            return {**cases, **changed}

        def gap_at(values: Floats) -> Floats:
            return np.array(self.trial.values(self.gaps, moved(values)))[targets, np.arange(size)]

        now = np.array([cases[free.key] for free in numbers])[movers, np.arange(size)]
        here, at_low = gap_at(now), gap_at(low)
        with np.errstate(all="ignore"):
            is_below = np.sign(at_low) != np.sign(here)
            far = np.where(is_below, low, high)
            there = np.where(is_below, at_low, gap_at(high))
            crosses, near, root = np.sign(there) != np.sign(here), now, now
            for step in range(steps):
                # A straight line lands on a linear threshold at once; halving copes with any other.
                line = near + (far - near) * here / (here - there)
                root = line if step % 2 == 0 else np.where(here == 0, near, (near + far) / 2)
                root = np.where(crosses & np.isfinite(root), root, (near + far) / 2)
                gap = gap_at(root)
                same = (np.sign(gap) == np.sign(here)) | (gap == 0)
                near, here = np.where(same, root, near), np.where(same, gap, here)
                far, there = np.where(same, far, root), np.where(same, there, gap)
                if time.monotonic() >= deadline:
                    break
            root = np.where(np.abs(there) < np.abs(here), far, near)
        root = np.where(self.random.random(size) < 0.5, np.round(root, 6), root)
        beside = root + self.random.choice(_OFFSETS, size) * np.minimum((high - low) / 100, 1)
        return moved(np.where(crosses, np.clip(beside, low, high), now))


def limits(free: Free) -> tuple[float, float]:
    if free.type == "date":
        return max(free.low, 0.0), min(free.high, 40_000.0)
    return (free.low, free.high) if np.isfinite(free.low) else (-FAR, FAR)


def _gaps(trial: Trial) -> list[Expr]:
    """Expressions that are 0 where a formula changes its branch or stops having a value."""
    gaps: list[Expr] = []
    for part in (part for formula in trial.formulas for part in algebra.parts(formula)):
        args = [arg for arg in part.args if not isinstance(arg, algebra.Word)]
        if isinstance(part, algebra.Below | algebra.AtMost | algebra.Equal | algebra.Among):
            gaps += [args[0] - other for other in args[1:]]
        elif isinstance(part, algebra.Least | algebra.Greatest):
            gaps += [first - second for first, second in islice(combinations(args, 2), 30)]
        elif isinstance(part, algebra.Ratio):
            gaps.append(args[1])
        elif isinstance(part, algebra.Apply | algebra.Call | algebra.Power):
            gaps += args[:1]
    free = trial.space.free_at.keys()
    return [gap for gap in dict.fromkeys(gaps) if trial.space.reads(gap) & free][:_MOST_GAPS]
