"""Solves programs whose segments are all flat with HiGHS, each from the basis of the last."""

from __future__ import annotations

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nodalrules_plugins.dispatch.case import UnsolvedError
from nodalrules_plugins.dispatch.joint.program import Answer, SparseProgram
from nodalrules_plugins.dispatch.segments import Floats, Ints

# Exact edge weights take longer to set up than a warm run takes to solve.
_DEVEX = 1


def new_model(lower: Floats, upper: Floats) -> highspy.Highs:
    """A silent model on one thread, with these bounds on its rows and no columns yet."""
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("parallel", "off")
    model.setOptionValue("presolve", "off")
    model.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
    model.setOptionValue("dual_feasibility_tolerance", 1e-9)
    model.setOptionValue("primal_feasibility_tolerance", 1e-8)
    none = np.empty(0, np.int32)
    model.addRows(len(lower), lower, upper, 0, none, none, np.empty(0))
    return model


def add_columns(
    model: highspy.Highs, columns: sparse.csc_array, lower: Floats, upper: Floats
) -> None:
    count = columns.shape[1]
    starts, rows = columns.indptr[:-1].astype(np.int32), columns.indices.astype(np.int32)
    model.addCols(count, np.zeros(count), lower, upper, columns.nnz, starts, rows, columns.data)


def run(model: highspy.Highs) -> highspy.HighsSolution:
    model.run()
    status = model.getModelStatus()
    if status != highspy.HighsModelStatus.kOptimal:
        raise UnsolvedError(model.modelStatusToString(status))
    return model.getSolution()


class Simplex:
    """Keeps one model while the matrix stays the same, so that a run takes a few pivots.

    A column is an owner's nth segment. One that a program lacks has no width.
    """

    def __init__(self) -> None:
        self.model: highspy.Highs | None = None
        self.matrix = sparse.csc_array((0, 0))
        self.keys: Ints = np.empty(0, np.int64)
        self.cost = self.width = self.target = np.empty(0)

    def solve(self, program: SparseProgram) -> Answer:
        """An answer that meets the optimality conditions, or UnsolvedError."""
        if self.model is not None and _same(self.matrix, program.matrix):
            try:
                return self._solved(self.model, program)
            except UnsolvedError:
                pass  # A stale basis may be at fault, so start afresh.
        self.matrix, self.keys = program.matrix, np.empty(0, np.int64)
        self.cost = self.width = self.target = np.empty(0)
        self.model = new_model(program.target, program.target)
        return self._solved(self.model, program)

    def _solved(self, model: highspy.Highs, program: SparseProgram) -> Answer:
        segments, columns = program.segments, self._columns(model, program)
        cost, width = np.zeros((2, len(self.keys)))
        cost[columns], width[columns] = segments.bottom, segments.width
        # Only what has changed is handed over, since that costs more than the pivots do.
        at = _changed(self.cost, cost)
        model.changeColsCost(len(at), at, cost[at])
        at = _changed(self.width, width)
        model.changeColsBounds(len(at), at, np.zeros(len(at)), width[at])
        at = _changed(self.target, program.target)
        lower = np.where(program.is_limit, -np.inf, program.target)
        model.changeRowsBounds(len(at), at, lower[at], program.target[at])  # type: ignore[attr-defined]
        self.cost, self.width, self.target = cost, width, program.target
        solution = run(model)
        taken = np.clip(np.array(solution.col_value)[columns], 0, segments.width)
        answer = Answer(taken, np.array(solution.row_dual))
        if not program.is_optimal(answer):
            raise UnsolvedError("no answer met the optimality conditions")
        return answer

    def _columns(self, model: highspy.Highs, program: SparseProgram) -> Ints:
        """Each segment's column, which is added to the model if it is new."""
        owner, owners = program.segments.owner, program.matrix.shape[1]
        order = np.argsort(owner, kind="stable")
        counts = np.bincount(owner, minlength=owners)
        rank = np.empty(len(owner), np.int64)
        rank[order] = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
        keys = owner << 32 | rank
        new = keys[~np.isin(keys, self.keys, assume_unique=True, kind="sort")]
        if len(new):
            closed = np.zeros(len(new))
            add_columns(model, program.matrix[:, new >> 32], closed, closed)
            self.keys = np.append(self.keys, new)
        by_key = np.argsort(self.keys, kind="stable")
        return by_key[np.searchsorted(self.keys[by_key], keys)]


def _changed(before: Floats, now: Floats) -> NDArray[np.int32]:
    """Where the values differ, or are new."""
    padded = np.append(before, np.full(len(now) - len(before), np.nan))
    return np.flatnonzero(padded != now).astype(np.int32)


def _same(one: sparse.csc_array, other: sparse.csc_array) -> bool:
    return (
        one.shape == other.shape
        and np.array_equal(one.indptr, other.indptr)
        and np.array_equal(one.indices, other.indices)
        and np.array_equal(one.data, other.data)
    )
