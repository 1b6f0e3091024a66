"""A dispatch as a quadratic program, and Clarabel's approximate answer to it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from nodalrules_plugins.dispatch.case import UnsolvedError
from nodalrules_plugins.dispatch.segments import Floats, Ints, Segments

EMPTY, MARGINAL, FULL = 0, 1, 2


@dataclass(frozen=True)
class Program:
    """Least area under `segments`, such that `matrix @ (MW taken by owner) == target`.

    An inequality has an owner of its own that takes up the slack at no cost.
    """

    segments: Segments
    matrix: Floats
    target: Floats

    def by_owner(self, taken: Floats) -> Floats:
        return self.segments.total(taken, self.matrix.shape[1])

    def shortfall(self, taken: Floats) -> Floats:
        return self.target - self.matrix @ self.by_owner(taken)

    def earnings(self, prices: Floats) -> Floats:
        """What a MW of each segment earns at the rows' prices."""
        return (prices @ self.matrix)[self.segments.owner]


@dataclass(frozen=True)
class Answer:
    """The MW taken from each segment, and the price of each row."""

    taken: Floats
    prices: Floats


def conic_form(program: Program) -> tuple[Any, ...]:
    """Clarabel's arguments. The variables are each segment's share, then each owner's MW.

    The owners' variables keep the dense rows as short as the list of owners.
    """
    segments = program.segments
    count, (rows, owners) = len(segments.owner), program.matrix.shape
    each = np.arange(count)
    height = rows + owners + 2 * count
    shares = sparse.csc_array(
        (
            np.column_stack([segments.width, -np.ones(count), np.ones(count)]).ravel(),
            np.column_stack([segments.owner, owners + each, owners + count + each]).ravel() + rows,
            3 * np.arange(count + 1),
        ),
        shape=(height, count),
    )
    totals = sparse.vstack(
        [sparse.csc_array(program.matrix), -sparse.eye_array(height - rows, owners, format="csc")],
        format="csc",
    )
    curvature = np.append((segments.top - segments.bottom) * segments.width, np.zeros(owners))
    return (
        sparse.diags_array(curvature, format="csc"),
        np.append(segments.bottom * segments.width, np.zeros(owners)),
        sparse.hstack([shares, totals], format="csc"),
        np.concatenate([program.target, np.zeros(owners + count), np.ones(count)]),
        [clarabel.ZeroConeT(rows + owners), clarabel.NonnegativeConeT(2 * count)],
    )


def settings(tolerance: float | None = None) -> Any:
    chosen = clarabel.DefaultSettings()
    chosen.verbose = False
    # One thread and one factorisation, so that every machine takes the same steps.
    chosen.direct_solve_method = "qdldl"
    if tolerance is not None:
        chosen.tol_gap_abs = chosen.tol_gap_rel = chosen.tol_feas = tolerance
    return chosen


def approximate(program: Program, tolerance: float, *, careful: bool) -> tuple[Answer, Ints]:
    """An interior-point answer, and which segments it leaves empty, marginal or full."""
    chosen = settings(tolerance)
    chosen.iterative_refinement_enable = careful
    solution = clarabel.DefaultSolver(*conic_form(program), chosen).solve()
    shares, duals = np.array(solution.x), np.array(solution.z)
    if "Infeasible" in str(solution.status) or not np.isfinite([*duals[:1], shares.sum()]).all():
        raise UnsolvedError(str(solution.status))
    width = program.segments.width
    count = len(width)
    share = np.clip(shares[:count], 0, 1)
    # Of a bound's slack (MW) and its dual ($/MWh), one tends to zero: the smaller.
    down, up = duals[len(duals) - 2 * count :].reshape(2, count) / width
    state = np.full(count, MARGINAL)
    state[(down > share * width) & (share < 0.5)] = EMPTY
    state[(up > (1 - share) * width) & (share >= 0.5)] = FULL
    return Answer(share * width, -duals[: len(program.target)]), state
