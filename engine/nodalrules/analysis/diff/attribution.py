"""Shares a change among its causes by Shapley value: each one's mean effect over all orders."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations
from operator import or_

import numpy as np
import polars as pl

from nodalrules.analysis.diff.causes import Cause, by_revision
from nodalrules.analysis.diff.coalitions import Coalition, Worth
from nodalrules.analysis.diff.result import Grouping, frame_of
from nodalrules.analysis.diff.tally import Tally
from nodalrules.formula.runtime import Floats
from nodalrules.problems import counted

# Every combination is computed, so the cost doubles with each cause.
MOST_CAUSES = 6
_MOST_RANKED = 16

Worths = Mapping[Coalition, Worth]


def coalition_of(causes: Iterable[Cause]) -> Coalition:
    return frozenset(piece for cause in causes for piece in cause.pieces)


def partial_coalitions(causes: Sequence[Cause]) -> list[Coalition]:
    """Every combination of some causes but not all."""
    return [coalition_of(each) for each in _subsets(causes) if 0 < len(each) < len(causes)]


class _Game:
    """The worth of a set of causes is the change in each result when only they are applied."""

    def __init__(
        self,
        tallies: Sequence[Tally],
        causes: Sequence[Cause],
        known: Worths,
        compute: Callable[[Sequence[Coalition]], Worths],
    ) -> None:
        self.tallies, self.compute = tallies, compute
        self.total = np.array([each.figures(each.scheme())["change"] for each in tallies])
        self.has_gaps = False
        self.worths = {coalition: self._figures(worth) for coalition, worth in known.items()}
        self.worths |= {frozenset(): 0 * self.total, coalition_of(causes): self.total}

    def prepare(self, coalitions: Iterable[Coalition]) -> None:
        """Computes them in one pass over the rows."""
        if pending := [each for each in dict.fromkeys(coalitions) if each not in self.worths]:
            found = self.compute(pending)
            self.worths |= {each: self._figures(found[each]) for each in pending}

    def worth(self, causes: Collection[Cause]) -> Floats | None:
        """None if these causes do not make sound rules without others."""
        self.prepare([coalition := coalition_of(causes)])
        return self.worths[coalition]

    def _figures(self, worth: Worth) -> Floats | None:
        if not worth.is_sound or any(worth.has_nothing_for(each) for each in self.tallies):
            return None
        self.has_gaps |= any(worth.rows_lost[each.quantity.id] for each in self.tallies)
        return np.array([worth.change_in(each) for each in self.tallies])


def attribute(
    subject: str,
    causes: list[Cause],
    tallies: Sequence[Tally],
    known: Worths,
    compute: Callable[[Sequence[Coalition]], Worths],
) -> tuple[pl.DataFrame, Grouping]:
    """The shares of each of the results that change, and how the causes were formed."""
    causes = causes or [Cause(frozenset())]
    game = _Game(tallies, causes, known, compute)
    fewer, smallest_joined = _fewer(causes, game)
    game.prepare(partial_coalitions(fewer))
    sound = _able_to_stand(fewer, game)
    shares = _shapley(sound, game)
    shown = (shares != 0).any(axis=1) | (len(sound) == 1)
    labels = _labels(sound, subject)
    rows = [
        {
            "result": tally.quantity.label,
            "cause": labels[at],
            "revisions": _revisions(sound[at]),
            "change": shares[at, column],
            "share": shares[at, column] / total if (total := game.total[column]) else None,
        }
        for column, tally in enumerate(tallies)
        for at in np.argsort(-np.abs(shares[:, 0]), kind="stable")
        if shown[at]
    ]
    grouping = Grouping(
        by_revision=len(causes) > MOST_CAUSES,
        smallest_joined=smallest_joined,
        inseparable_joined=len(sound) < len(fewer),
        has_gaps=game.has_gaps,
        idle=tuple(it.label(subject) for it, kept in zip(sound, shown, strict=True) if not kept),
    )
    return frame_of("attribution", rows), grouping


def _labels(causes: Sequence[Cause], subject: str) -> list[str]:
    """Causes with the same names are told apart by their revisions."""
    labels = [cause.label(subject) or "the order of the revisions" for cause in causes]
    return [
        f"{label} ({_revisions(cause)})" if labels.count(label) > 1 else label
        for label, cause in zip(labels, causes, strict=True)
    ]


def _revisions(cause: Cause) -> str:
    ids = cause.ids
    if len(ids) <= 4:
        return ", ".join(ids)
    return f"{ids[0]}, ..., {ids[-1]} ({counted(len(ids), 'revision')})"


def _fewer(causes: list[Cause], game: _Game) -> tuple[list[Cause], bool]:
    """Joins by revision, then keeps apart those with the most effect when applied first or last."""
    for parameters in (False, True):
        if len(causes) > (_MOST_RANKED if parameters else MOST_CAUSES):
            causes = by_revision(causes, parameters)
    if len(causes) <= MOST_CAUSES:
        return causes, False
    if len(causes) > _MOST_RANKED:
        causes = [*causes[: _MOST_RANKED - 1], reduce(or_, causes[_MOST_RANKED - 1 :])]

    rests = {cause: [each for each in causes if each is not cause] for cause in causes}
    game.prepare(coalition_of(each) for cause in causes for each in ([cause], rests[cause]))

    def effect(cause: Cause) -> tuple[float, ...]:
        first, others = game.worth([cause]), game.worth(rests[cause])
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
