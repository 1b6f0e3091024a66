"""Shares a change among its causes by Shapley value: each one's mean effect over all orders."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import combinations
from operator import or_

import numpy as np
import polars as pl
from sympy import Symbol

from nodalrules import progress
from nodalrules.analysis.diff.causes import Cause, Patchwork, Piece, by_revision, causes_of
from nodalrules.analysis.diff.impact import Outcome
from nodalrules.analysis.diff.measures import Axis
from nodalrules.analysis.diff.result import frame_of
from nodalrules.analysis.diff.sides import Pair
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import MISSING, Expr
from nodalrules.formula.runtime import Floats
from nodalrules.problems import NodalRulesError, counted
from nodalrules.rules.rulebook import Selection

# Every combination is computed, so the cost doubles with each cause.
MOST_CAUSES = 6
_MOST_RANKED = 16

# For each era, the keys that differ between the sides and that a result reads.
Changed = Mapping[Pair, Collection[str]]


class _Game:
    """The worth of a set of causes is the change in each result when only they are applied."""

    def __init__(self, changed: Changed, dataset: Dataset, outcomes: Sequence[Outcome]) -> None:
        self.books, self.dataset, self.outcomes = next(iter(changed)).books, dataset, outcomes
        self.works = {pair.instant: Patchwork(pair, keys) for pair, keys in changed.items()}
        self.total = np.array([each.figure(each.change) for each in outcomes])
        self.worths: dict[frozenset[Piece], Floats | None] = {frozenset(): 0 * self.total}
        self.has_gaps = False

    def worth(self, causes: Collection[Cause]) -> Floats | None:
        """None if these causes do not make sound rules without others."""
        pieces = frozenset(piece for cause in causes for piece in cause.pieces)
        if pieces not in self.worths:
            progress.report("Combinations of causes", len(self.worths))
            try:
                self.worths[pieces] = self._computed(pieces)
            except NodalRulesError:
                self.worths[pieces] = None
        return self.worths[pieces]

    def _computed(self, pieces: frozenset[Piece]) -> Floats | None:
        selections = {instant: work.selection(pieces) for instant, work in self.works.items()}

        def select(instant: int) -> Selection:
            # An instant with no rows matters only to rows with no time, which take the last rules.
            return selections.get(instant, selections[max(selections)])

        def symbols(plan: Plan, outcomes: Sequence[Outcome]) -> list[Expr]:
            rules = plan.rules
            keys = (each.node.key for each in outcomes)
            return [Symbol(key) if rules.stands and rules.entry(key) else MISSING for key in keys]

        def wanted(plan: Plan) -> Iterator[tuple[Expr, str]]:
            for axis, outcomes in by_axis.items():
                yield from ((each, axis.rows.grain.name) for each in symbols(plan, outcomes))

        by_axis: dict[Axis, list[Outcome]] = {}
        for outcome in self.outcomes:
            by_axis.setdefault(outcome.axis, []).append(outcome)
        computation = Computation(self.books[1].reselected(select), self.dataset, wanted)
        figures = {}
        for axis, outcomes in by_axis.items():
            grain = axis.rows.grain.name
            columns = computation.evaluate(
                grain, partial(symbols, outcomes=outcomes), len(outcomes)
            )
            for outcome, column in zip(outcomes, columns, strict=True):
                change = axis.aligned(column, computation.rows(grain)) - outcome.before
                if (missing := np.isnan(change)).any():
                    if missing[outcome.both].all():
                        return None
                    self.has_gaps |= bool(missing[outcome.both].any())
                    change[missing] = 0.0
                figures[outcome] = outcome.figure(change)
        return np.array([figures[each] for each in self.outcomes])


def attribute(
    changed: Changed, dataset: Dataset, outcomes: Sequence[Outcome]
) -> tuple[pl.DataFrame, str]:
    """The shares of each result that changes, and how the causes were formed."""
    moving = [each for each in outcomes if each.is_number and each.change.any()]
    if not moving:
        return frame_of("attribution"), ""
    game = _Game(changed, dataset, moving)
    causes = causes_of(list(game.works.values())) or [Cause(frozenset())]
    game.worths[reduce(or_, causes).pieces] = game.total
    note_log = [
        "Each parameter is a cause, and so is each formula of a revision, together with those of "
        "the same revision that it reads."
    ]
    if len(causes) > MOST_CAUSES:
        causes, rest = _fewer(causes, game)
        note_log = [
            f"To keep to {MOST_CAUSES} causes, those of the same revisions are joined"
            f"{', and the smallest are counted as one' * rest}."
        ]
    if len(sound := _able_to_stand(causes, game)) < len(causes):
        note_log.append("Causes that cannot be computed apart are joined.")
    shares = _shapley(sound, game)
    if game.has_gaps:
        note_log.append(
            "A row that has no value under part of the change counts as unchanged there."
        )
    subject = game.books[0].subject
    shown = (shares != 0).any(axis=1) | (len(sound) == 1)
    if idle := [cause.label(subject) for cause, kept in zip(sound, shown, strict=True) if not kept]:
        note_log.append(f"No effect was measured for {'; '.join(idle)}.")
    labels = [cause.label(subject) or "the order of the revisions" for cause in sound]
    labels = [
        f"{label} ({_revisions(cause)})" if labels.count(label) > 1 else label
        for label, cause in zip(labels, sound, strict=True)
    ]
    rows = [
        {
            "result": outcome.name,
            "cause": labels[at],
            "revisions": _revisions(sound[at]),
            "change": shares[at, column],
            "share": shares[at, column] / total if (total := game.total[column]) else None,
        }
        for column, outcome in enumerate(moving)
        for at in np.argsort(-np.abs(shares[:, 0]), kind="stable")
        if shown[at]
    ]
    return frame_of("attribution", rows), " ".join(note_log)


def _revisions(cause: Cause) -> str:
    ids = cause.ids
    return (
        ", ".join(ids)
        if len(ids) <= 4
        else f"{ids[0]}, ..., {ids[-1]} ({counted(len(ids), 'revision')})"
    )


def _fewer(causes: list[Cause], game: _Game) -> tuple[list[Cause], bool]:
    """Joins by revision, then keeps apart those with the most effect when applied first or last."""
    for parameters in (False, True):
        if len(causes) > (_MOST_RANKED if parameters else MOST_CAUSES):
            causes = by_revision(causes, parameters)
    if len(causes) <= MOST_CAUSES:
        return causes, False
    if len(causes) > _MOST_RANKED:
        causes = [*causes[: _MOST_RANKED - 1], reduce(or_, causes[_MOST_RANKED - 1 :])]

    def effect(cause: Cause) -> tuple[float, ...]:
        first, others = (
            game.worth([cause]),
            game.worth([each for each in causes if each is not cause]),
        )
        if first is None or others is None:
            return (0.0,) * len(game.total)
        return tuple(np.abs(first) + np.abs(game.total - others))

    ranked = sorted(causes, key=effect, reverse=True)
    return [*ranked[: MOST_CAUSES - 1], reduce(or_, ranked[MOST_CAUSES - 1 :])], True


def _subsets(causes: Sequence[Cause]) -> Iterator[tuple[Cause, ...]]:
    for size in range(len(causes) + 1):
        yield from combinations(causes, size)


def _able_to_stand(causes: list[Cause], game: _Game) -> list[Cause]:
    while unsound := next((each for each in _subsets(causes) if game.worth(each) is None), None):
        others = [each for each in causes if each not in unsound]
        mending = (each for each in others if game.worth([*unsound, each]) is not None)
        joined = unsound[-1], next(mending, others[0])
        causes = [*(each for each in causes if each not in joined), joined[0] | joined[1]]
    return causes


def _shapley(causes: Sequence[Cause], game: _Game) -> Floats:
    """A row a cause and a column a result."""
    count = len(causes)
    if count == 1:
        return game.total[None, :]
    shares = np.zeros((count, len(game.total)))
    for at, cause in enumerate(causes):
        for others in _subsets([each for each in causes if each is not cause]):
            with_it, without = game.worth([*others, cause]), game.worth(others)
            assert with_it is not None
            assert without is not None
            shares[at] += (with_it - without) / (count * math.comb(count - 1, len(others)))
    for column, total in zip(shares.T, game.total, strict=True):
        # On a common binary grid, the shares add up exactly in whatever order they are summed.
        step = np.spacing(max(np.abs(column).sum(), abs(total)) * 2)
        column[np.abs(column) < 1e3 * step] = 0.0
        column[:] = np.round(column / step) * step
        column[np.argmax(np.abs(column))] += round(total / step) * step - math.fsum(column)
    return shares
