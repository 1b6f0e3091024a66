"""Solves programs with sloped segments: Clarabel comes near, and Newton steps make it exact."""

from __future__ import annotations

from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from nodalrules_plugins.dispatch.case import UnsolvedError
from nodalrules_plugins.dispatch.joint.program import Answer, SparseProgram, diagonal, factorised
from nodalrules_plugins.dispatch.program import settings
from nodalrules_plugins.dispatch.segments import Floats, Segments

# Tolerance and care of each attempt. The first is enough for nearly every run.
_ATTEMPTS = ((1e-9, False), (1e-11, True), (1e-13, True))
# How hard each round of polishing holds on to the MW ($/MWh a MW) and prices (MW a $/MWh) it has.
_HOLDS = (1e-3, 1e-5, 1e-6, 1e-6, 1e-7, 1e-7, 1e-7, 1e-7)
_NEWTON_STEPS = 30
_EXACT = 1e-9


def solve(program: SparseProgram) -> Answer:
    """An answer that meets the optimality conditions, or UnsolvedError."""
    can_bind = ~program.is_limit | (program.reach()[1] > program.target)
    reduced = program if can_bind.all() else program.only(can_bind)
    reason = "no answer met the optimality conditions"
    for tolerance, careful in _ATTEMPTS:
        try:
            answer = _polished(reduced, _approximate(reduced, tolerance, careful=careful))
        except UnsolvedError as fault:
            reason = str(fault)
            continue
        if reduced.is_optimal(answer):
            prices = np.zeros(len(can_bind))
            prices[can_bind] = answer.prices
            return Answer(answer.taken, prices)
    raise UnsolvedError(reason)


def conic_form(program: SparseProgram) -> tuple[Any, ...]:
    """Clarabel's arguments. The variables are each segment's share, then some owners' MW.

    An owner of several segments in several rows has a variable, which keeps those rows short.
    The rows are those owners' sums, the equations, the limits, and the bounds of the shares.
    """
    segments, matrix, count = program.segments, program.matrix, len(program.segments.owner)
    pieces, entries = np.bincount(segments.owner, minlength=matrix.shape[1]), np.diff(matrix.indptr)
    is_summed = pieces * entries > pieces + entries + 2
    summed, each = np.flatnonzero(is_summed), np.arange(count)
    within, direct = each[is_summed[segments.owner]], each[~is_summed[segments.owner]]
    order = np.argsort(program.is_limit, kind="stable")
    place, sums = len(summed) + np.argsort(order), np.arange(len(summed))
    own, bounds = (
        matrix[:, np.append(segments.owner[direct], summed)].tocoo(),
        len(summed) + len(order),
    )
    variable = np.append(direct, count + sums)[own.col]
    scale = np.append(segments.width, np.ones(len(summed)))
    blocks = [
        (np.searchsorted(summed, segments.owner[within]), within, segments.width[within]),
        (sums, count + sums, -np.ones(len(summed))),
        (place[own.row], variable, own.data * scale[variable]),
        (bounds + each, each, -np.ones(count)),
        (bounds + count + each, each, np.ones(count)),
    ]
    row, column, value = (np.concatenate(part) for part in zip(*blocks, strict=True))
    constraints = sparse.csc_array((value, (row, column)), (bounds + 2 * count, len(scale)))
    none, limits = np.zeros(len(summed)), int(program.is_limit.sum())
    return (
        diagonal(np.append(program.slope * segments.width**2, none)),
        np.append(segments.bottom * segments.width, none),
        constraints,
        np.concatenate([none, program.target[order], np.zeros(count), np.ones(count)]),
        [
            clarabel.ZeroConeT(len(summed) + len(order) - limits),
            clarabel.NonnegativeConeT(limits + 2 * count),
        ],
    )


def _approximate(program: SparseProgram, tolerance: float, *, careful: bool) -> Answer:
    chosen = settings(tolerance)
    chosen.iterative_refinement_enable = careful
    solution = clarabel.DefaultSolver(*conic_form(program), chosen).solve()
    shares, duals = np.array(solution.x), np.array(solution.z)
    if "Infeasible" in str(solution.status) or not np.isfinite(shares.sum() + duals.sum()):
        raise UnsolvedError(str(solution.status))
    width, rows = program.segments.width, len(program.target)
    end = len(duals) - 2 * len(width)
    prices = np.empty(rows)
    prices[np.argsort(program.is_limit, kind="stable")] = -duals[end - rows : end]
    return Answer(np.clip(shares[: len(width)], 0, 1) * width, prices)


def _polished(program: SparseProgram, rough: Answer) -> Answer:
    """Proximal steps: each solves, exactly, the program with a small pull to where it began."""
    whole, answer = _with_slacks(program, rough)
    for hold in _HOLDS:
        before, answer = answer, _proximal_step(whole, answer, hold)
        pull = hold * np.abs(answer.taken - before.taken).max(initial=0)
        if max(pull, np.abs(whole.slack(answer.taken)).max(initial=0)) <= _EXACT:
            break
    return Answer(answer.taken[: len(rough.taken)], answer.prices)


def _with_slacks(program: SparseProgram, answer: Answer) -> tuple[SparseProgram, Answer]:
    """Each limit becomes an equation, with an owner that takes up its slack at no cost."""
    (rows, owners), limits = program.matrix.shape, np.flatnonzero(program.is_limit)
    width = np.maximum(program.target - program.reach()[0], 0)[limits] + 1
    slacks = Segments.flat(owners + np.arange(len(limits)), width, np.zeros(len(limits)))
    matrix = program.matrix
    widened = (
        np.append(matrix.data, np.ones(len(limits))),
        np.append(matrix.indices, limits).astype(np.int64),
        np.append(matrix.indptr, matrix.nnz + 1 + np.arange(len(limits))).astype(np.int64),
    )
    whole = SparseProgram(
        Segments.joined(program.segments, slacks),
        sparse.csc_array(widened, (rows, owners + len(limits))),
        program.target,
        np.zeros(rows, np.bool_),
    )
    slack = np.maximum(program.slack(answer.taken)[limits], 0)
    return whole, Answer(np.append(answer.taken, slack), answer.prices)


def _proximal_step(program: SparseProgram, start: Answer, hold: float) -> Answer:
    width, per_dollar = program.segments.width, 1 / (program.slope + hold)
    wanted = start.taken + program.gain(start) * per_dollar
    move = np.zeros(len(program.target))
    for _ in range(_NEWTON_STEPS):
        residual = program.slack(np.clip(wanted, 0, width)) - hold * move
        if np.abs(residual).max(initial=0) <= _EXACT / 2:
            break
        weights = program.by_owner(per_dollar * ((wanted > 0) & (wanted < width)))
        ridge = hold + 1e-15 * weights.sum()
        direction = factorised(program.matrix, weights, ridge).solve(residual)
        pull = program.earnings(direction)
        rate = pull * per_dollar
        stiffness = hold * float(direction @ direction)
        step = _step(wanted, rate, pull, width, float(direction @ residual), stiffness)
        move += step * direction
        wanted += step * rate
    return Answer(np.clip(wanted, 0, width), start.prices + move)


def _step(
    wanted: Floats, rate: Floats, pull: Floats, width: Floats, ascent: float, stiffness: float
) -> float:
    """How far to go, at most 1, before the dual objective stops rising.

    Its slope starts at `ascent`, and falls faster for each segment that is inside its bounds.
    """
    moves = np.flatnonzero(np.clip(wanted, 0, width) != np.clip(wanted + rate, 0, width))
    ends = np.array([-wanted[moves], width[moves] - wanted[moves]]) / rate[moves]
    enters, leaves = np.clip(np.sort(ends, axis=0), 0, 1)
    weight = pull[moves] * rate[moves]
    corners = np.concatenate([[0], enters, leaves, [1]])
    order = np.argsort(corners, kind="stable")
    corners, changes = corners[order], np.concatenate([[0], weight, -weight, [0]])[order]
    falls = np.maximum(np.cumsum(changes)[:-1], 0) + stiffness
    lost = np.append(0, np.cumsum(falls * np.diff(corners)))
    return float(np.interp(ascent, lost, corners))
