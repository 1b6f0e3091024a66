"""A sparse program over price curves, and the proof that an answer to it is optimal."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from nodalrules_plugins.dispatch.segments import SAME_MW, SAME_PRICE, Flags, Floats, Segments

PROOF_MW = 1e-5
PROOF_PRICE = 1e-5


@dataclass(frozen=True)
class Answer:
    """The MW taken from each segment, and the price of each row. A limit's is never above 0."""

    taken: Floats
    prices: Floats


@dataclass(frozen=True)
class SparseProgram:
    """Least area under `segments`, such that `matrix @ (MW taken by owner)` equals `target`.

    A row that `is_limit` may also stay below its target. Rows that join many owners come last,
    which keeps a factorisation in the order of the rows sparse.
    """

    segments: Segments
    matrix: sparse.csc_array
    target: Floats
    is_limit: Flags

    @cached_property
    def slope(self) -> Floats:
        return (self.segments.top - self.segments.bottom) / self.segments.width

    @cached_property
    def is_flat(self) -> Flags:
        return self.segments.top - self.segments.bottom <= SAME_PRICE

    @cached_property
    def transposed(self) -> sparse.csr_array:
        return self.matrix.T

    def by_owner(self, values: Floats) -> Floats:
        return self.segments.total(values, self.matrix.shape[1])

    def slack(self, taken: Floats) -> Floats:
        return np.asarray(self.target - self.matrix @ self.by_owner(taken))

    def earnings(self, prices: Floats) -> Floats:
        """What a MW of each segment earns at the rows' prices."""
        return np.asarray(self.transposed @ prices)[self.segments.owner]

    def gain(self, answer: Answer) -> Floats:
        """What each segment would earn on one more MW, less what that MW costs."""
        return self.earnings(answer.prices) - self.segments.bottom - self.slope * answer.taken

    def reach(self) -> tuple[Floats, Floats]:
        """The least and the most that each row can add up to."""
        span = self.by_owner(self.segments.width)
        net, gross = self.matrix @ span, abs(self.matrix) @ span
        return (net - gross) / 2, (net + gross) / 2

    def only(self, rows: Flags) -> SparseProgram:
        kept = sparse.csc_array(self.matrix[np.flatnonzero(rows)])
        return SparseProgram(self.segments, kept, self.target[rows], self.is_limit[rows])

    def is_optimal(self, answer: Answer) -> bool:
        """Every row holds, a slack limit has no price, and no segment would gain by a change."""
        taken, prices, width = answer.taken, answer.prices, self.segments.width
        slack, gain = self.slack(taken), self.gain(answer)
        allowed = PROOF_PRICE + self.slope * SAME_MW
        is_free = self.is_limit & (np.abs(prices) <= PROOF_PRICE)
        return bool(
            ((taken >= -PROOF_MW) & (taken <= width + PROOF_MW)).all()
            and (slack >= -PROOF_MW).all()
            and ((slack <= PROOF_MW) | is_free).all()
            and (prices[self.is_limit] <= PROOF_PRICE).all()
            and ((gain <= allowed) | (taken >= width - PROOF_MW)).all()
            and ((gain >= -allowed) | (taken <= PROOF_MW)).all()
        )


def diagonal(values: Floats) -> sparse.csc_array:
    each = np.arange(len(values) + 1)
    return sparse.csc_array((values, each[:-1], each), (len(values), len(values)))


def factorised(matrix: sparse.csc_array, weights: Floats, ridge: float) -> SuperLU:
    """The factors of `matrix @ diag(weights) @ matrix.T + ridge * I`."""
    used = np.flatnonzero(weights)
    columns = matrix[:, used]
    scaled = columns.copy()
    scaled.data *= np.repeat(weights[used], np.diff(columns.indptr))
    square = scaled @ columns.T + diagonal(np.full(matrix.shape[0], ridge))
    return splu(sparse.csc_array(square), "NATURAL", diag_pivot_thresh=0)
