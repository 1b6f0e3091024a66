"""Computes, on one batch of days, what each result would be with only part of a change made."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from nodalrules import progress
from nodalrules.analysis.diff.causes import Patchwork, Piece
from nodalrules.analysis.diff.measures import same_rows
from nodalrules.analysis.diff.measuring import BatchComparison, Id
from nodalrules.analysis.diff.pairing import Paired, paired
from nodalrules.analysis.diff.products import foreign_to
from nodalrules.analysis.diff.quantity import Quantity
from nodalrules.analysis.diff.side import Side
from nodalrules.analysis.diff.sides import Pair
from nodalrules.analysis.diff.tally import Tally
from nodalrules.memo import remembered
from nodalrules.problems import NodalRulesError
from nodalrules.rules.rulebook import Rulebook, Selection

Coalition = frozenset[Piece]


@dataclass
class Worth:
    """What one part of a change does: each day's change by quantity, plain and weighted by time.

    `rows_lost` counts the rows that have a value under both sides, and none under this part.
    """

    is_sound: bool = True
    changes: dict[tuple[Id, bool], list[float]] = field(default_factory=dict)
    rows_lost: Counter[Id] = field(default_factory=Counter)

    def absorb(self, later: Worth) -> None:
        self.is_sound &= later.is_sound
        for key, sums in later.changes.items():
            self.changes.setdefault(key, []).extend(sums)
        self.rows_lost.update(later.rows_lost)

    def has_nothing_for(self, tally: Tally) -> bool:
        return self.rows_lost[tally.quantity.id] >= tally.counts["rows"]

    def change_in(self, tally: Tally) -> float:
        scheme = tally.scheme()
        sums = self.changes.get((tally.quantity.id, scheme.by_time), ())
        return math.fsum(sums) / tally.weight(scheme)


def is_attributed(quantity: Quantity, reached: frozenset[str], renamed: set[str]) -> bool:
    """A renamed result means different things under different parts of the change."""
    is_figure = quantity.is_own and quantity.is_number and quantity.shortfall is None
    return is_figure and quantity.key in reached - renamed


def worths(comparison: BatchComparison, coalitions: Sequence[Coalition]) -> dict[Coalition, Worth]:
    if not coalitions:
        return {}
    question, batch = comparison.question, comparison.batch
    books = batch.books[question.books[0]], batch.books[question.books[1]]
    changed = tuple(question.changed.items())
    whole = {
        each.quantity.id: each
        for each in comparison.paired
        if is_attributed(each.quantity, question.reached, question.renamed_keys) and each.both.any()
    }
    found = {}
    for done, coalition in enumerate(coalitions):
        if batch.is_first:
            progress.report("Combinations of causes", done, len(coalitions))
        try:
            book = _book_of(books[1], books[0], changed, coalition)
            found[coalition] = _worth(whole, _partly_changed(comparison, book, whole))
        except NodalRulesError:
            found[coalition] = Worth(is_sound=False)
    return found


@remembered
def _book_of(
    after: Rulebook,
    before: Rulebook,
    changed: tuple[tuple[int, frozenset[str]], ...],
    coalition: Coalition,
) -> Rulebook:
    """It is kept, so that its plans serve every batch."""
    works = {at: Patchwork(Pair((before, after), at), keys) for at, keys in changed}
    selections = {at: work.selection(coalition) for at, work in works.items()}

    def select(instant: int) -> Selection:
        # An instant with no rows matters only to rows with no time, which take the last rules.
        return selections.get(instant, selections[max(selections)])

    return after.reselected(select)


def _partly_changed(
    comparison: BatchComparison, book: Rulebook, whole: dict[Id, Paired]
) -> Iterator[Paired]:
    question, dataset = comparison.question, comparison.batch.dataset
    quantities = [each for each in comparison.quantities if each.id in whole]
    foreign = foreign_to(book, dataset, question.products)
    partly = Side.with_only(book, dataset, foreign, quantities, comparison.sides)
    sides = comparison.sides[0], partly
    found = list(paired(sides, quantities, {}, weighted=False))
    return comparison.in_figures(found, sides, None)


def _worth(whole: dict[Id, Paired], partly: Iterator[Paired]) -> Worth:
    worth = Worth(rows_lost=Counter({key: int(each.both.sum()) for key, each in whole.items()}))
    for part in partly:
        key, axis = part.quantity.id, part.axis
        if key not in whole or not axis.rows.size:
            continue
        change = part.change if axis.widths is None else part.change * axis.widths
        if same_rows(axis.rows, whole[key].axis.rows):
            change = np.where(whole[key].both, change, 0.0)
            worth.rows_lost[key] = int(np.count_nonzero(whole[key].both & ~part.both))
        elif part.both.any():
            worth.rows_lost[key] = 0
        days = axis.cells("D")[0]
        worth.changes[key, False] = np.add.reduceat(change, days).tolist()
        worth.changes[key, True] = np.add.reduceat(change * axis.durations, days).tolist()
    return worth
