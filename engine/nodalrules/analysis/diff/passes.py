"""Runs a comparison over all the batches of an input."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

import polars as pl

from nodalrules.analysis.diff.coalitions import Coalition, Worth, worths
from nodalrules.analysis.diff.history import History
from nodalrules.analysis.diff.measuring import BatchComparison, Measured, Question, side_of
from nodalrules.analysis.diff.products import Product
from nodalrules.analysis.diff.sides import Books, Pair
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.batches.batch import Batch
from nodalrules.compute.batches.fold import Batches
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.stored import StoredTable
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.results import compute_results
from nodalrules.memo import remembered
from nodalrules.rules.rulebook import Rulebook


def history_of(books: Books, outline: Dataset) -> History | None:
    """What differs in each era that has rows. None if neither side has rules for any."""
    eras = [Eras(book, outline) for book in books]
    live = [Pair(books, era.start, era.span) for era in eras[1].live]
    if not any(each.span for each in live):
        # Rows with no time take each side's last rules, which for a pinned side are any.
        live = [Pair(books, min(each.timeless.start for each in eras))]
    pairs = [each for each in live if any(rules.stands for rules in each.rulesets)]
    return History(pairs) if pairs else None


def question_of(
    history: History,
    books: tuple[int, int],
    products: frozenset[Product],
    shortfalls: Sequence[float] | None,
    period: str = "h",
) -> Question:
    return Question(
        books=books,
        changed={pair.instant: frozenset(history.moving(pair)) for pair in history.pairs},
        reached=history.reached(),
        renamed=history.renamed(),
        products=products,
        shortfalls=None if shortfalls is None else tuple(sorted(set(map(float, shortfalls)))),
        period=period,
    )


def refuse(batches: Batches, books: Iterable[Rulebook]) -> None:
    """No side has any value. Running one in earnest raises the reason."""
    dataset = batches.at().dataset

    def stands(book: Rulebook) -> bool:
        return any(era.plan.rules.stands for era in Eras(book, dataset).live)

    compute_results(max(books, key=stands), dataset)


@dataclass
class _FirstPass:
    """What the first pass over the data measures."""

    measured: Measured = field(default_factory=Measured)
    tables: dict[str, pl.DataFrame] = field(default_factory=dict)
    worths: dict[Coalition, Worth] = field(default_factory=dict)


def first_pass(
    batches: Batches, question: Question, coalitions: Sequence[Coalition]
) -> tuple[Measured, dict[str, StoredTable], dict[Coalition, Worth]]:
    """The comparison, the rows of its results, and the worths that were asked for along with it."""
    found, tables = _FirstPass(), defaultdict[str, StoredTable](StoredTable)
    for part in batches.map(partial(_first_step, question, coalitions)):
        found.measured.absorb(part.measured)
        _absorb_worths(found.worths, part.worths)
        for grain, frame in part.tables.items():
            tables[grain].append(frame)
    return found.measured, tables, found.worths


def further_pass(
    batches: Batches, question: Question, coalitions: Sequence[Coalition]
) -> dict[Coalition, Worth]:
    found: dict[Coalition, Worth] = {}
    for part in batches.map(partial(_further_step, question, coalitions)):
        _absorb_worths(found, part)
    return found


def _absorb_worths(found: dict[Coalition, Worth], later: dict[Coalition, Worth]) -> None:
    for coalition, worth in later.items():
        found.setdefault(coalition, Worth()).absorb(worth)


def _first_step(question: Question, coalitions: Sequence[Coalition], batch: Batch) -> _FirstPass:
    comparison = _comparison(batch, question)
    return _FirstPass(comparison.measured(), comparison.tables(), worths(comparison, coalitions))


def _further_step(
    question: Question, coalitions: Sequence[Coalition], batch: Batch
) -> dict[Coalition, Worth]:
    return worths(_comparison(batch, question), coalitions)


def _comparison(batch: Batch, question: Question) -> BatchComparison:
    """An input in one piece stays in memory between passes, and so can its comparison."""
    is_whole = batch.window == (MIN_INSTANT, MAX_INSTANT)
    return remembered(_compared)(batch, question) if is_whole else _compared(batch, question)


def _compared(batch: Batch, question: Question) -> BatchComparison:
    before, after = (side_of(batch, book, question.products) for book in question.books)
    return BatchComparison(batch, question, (before, after))
