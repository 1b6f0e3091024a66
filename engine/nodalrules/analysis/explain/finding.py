"""Finds the row that `explain` is asked about, and the batch of days that holds it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from sympy import Symbol

from nodalrules.analysis.explain.cells import Cell
from nodalrules.analysis.explain.choosing import choose_row, matching
from nodalrules.compute.batches.batch import Batch
from nodalrules.compute.batches.fold import Batches
from nodalrules.compute.data.rows import Rows, located, stacked, united
from nodalrules.compute.data.spans import ends_of
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.outputs import outputs_of
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import Expr
from nodalrules.problems import Problem


@dataclass(frozen=True)
class Question:
    """Says which value is to be explained, as the user put it."""

    variable: str
    grain: str
    at: int | None
    keys: Mapping[str, str]

    def computation(self, batch: Batch) -> Computation:
        return Computation(batch.books[0], batch.dataset, self._wanted)

    def _wanted(self, plan: Plan) -> list[tuple[Expr, str]]:
        written = outputs_of(plan.rules, [self.variable]).values()
        return [(Symbol(node.key), grain) for node, grain in written]

    def times_among(self, rows: Rows) -> np.ndarray:
        """The times of the rows that have the keys asked for."""
        assert rows.time is not None
        own = {key: text for key, text in self.keys.items() if key in rows.coded}
        return np.unique(rows.time[matching(rows, own)])


def find_cell(question: Question, batches: Batches) -> tuple[Cell, list[Problem]] | None:
    """None if the variable has no rows. Other days are searched if that of `at` will not do."""
    batch = batches.at(question.at)
    computation = question.computation(batch)
    rows = candidates = computation.rows(question.grain)
    if rows.time is not None and not _settles(question, rows, computation):
        found = list(batches.map(partial(_landmarks, question)))
        candidates = united(stacked(rows.grain, found))[0]
    if not candidates.size:
        return None
    row, notes = choose_row(
        question.variable, candidates, question.at, question.keys, computation.clock
    )
    if candidates.time is None:
        return Cell(computation, question.grain, row), notes
    chosen, time = candidates.take(slice(row, row + 1)), int(candidates.time[row])
    if not batch.window[0] <= time < batch.window[1]:
        computation = question.computation(batches.at(time))
    row = int(located(chosen, computation.rows(question.grain), chosen.times)[0])
    return Cell(computation, question.grain, row), notes


def _settles(question: Question, rows: Rows, computation: Computation) -> bool:
    """Whether one of these rows holds the instant, and the row to name as the next is here too."""
    if question.at is None or not len(times := question.times_among(rows)):
        return False
    if question.at in times:
        return True
    if not times[0] < question.at < times[-1]:
        return False
    start = times[times.searchsorted(question.at) - 1]
    return bool(question.at < ends_of(rows, computation.clock)[rows.times.searchsorted(start)])


def _landmarks(question: Question, batch: Batch) -> Rows:
    """The few rows of a batch that can bear on the choice, or on why there is none."""
    rows = question.computation(batch).rows(question.grain)
    rows = rows.take(batch.own_rows(rows))
    if not rows.size:
        return rows
    times = question.times_among(rows)
    later = 0 if question.at is None else int(times.searchsorted(question.at, "right"))
    marks = np.concatenate([times[:1], times[max(later - 1, 0) : later + 1], times[-1:]])
    # A run lasts until the next, whichever keys that has.
    following = np.minimum(rows.times.searchsorted(marks, "right"), len(rows.times) - 1)
    kept = np.isin(rows.spread(rows.times), [*marks, *rows.times[following], rows.times[0]])
    if rows.coded:
        kinds = np.zeros(rows.size, dtype=np.int64)
        for coded in rows.coded.values():
            kinds = kinds * (len(coded.labels) + 1) + coded.codes + 1
        kept[np.unique(kinds, return_index=True)[1]] = True
    return rows.take(np.flatnonzero(kept))
