"""Chooses among equally cheap dispatches, and among equally valid prices, by fixed rules."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nodalrules_plugins.dispatch import exact
from nodalrules_plugins.dispatch.case import UnsolvedError
from nodalrules_plugins.dispatch.program import Answer, Program
from nodalrules_plugins.dispatch.segments import SAME_PRICE, Flags, Floats

# Against an offer's weight of at most 1, this makes a violation the last resort.
_VIOLATION_WEIGHT = 1e3
_AT_BOUND = 1e-6


def share_quantities(program: Program, answer: Answer, slack: Flags, violation: Flags) -> Answer:
    """Tied flat offers share in proportion to their widths, as nearly as the rows allow.

    `slack` and `violation` mark owners. The least sum of MW squared over width is that sharing.
    """
    segments = program.segments
    is_tied = (segments.top - segments.bottom <= SAME_PRICE) & (
        np.abs(program.earnings(answer.prices) - segments.bottom) <= SAME_PRICE
    )
    tied = segments.take(is_tied)
    owners, owner = np.unique(tied.owner, return_inverse=True)
    columns = program.matrix[:, owners]
    rank = len(columns) - exact.null_space(columns).shape[1]
    if rank == len(owner):
        return answer
    bottom = np.where(violation[tied.owner], _VIOLATION_WEIGHT, 0.0)
    weights = replace(tied, owner=owner, bottom=bottom, top=bottom + ~slack[tied.owner])
    # Rows that repeat others would leave the solver's system singular.
    basis = np.linalg.svd(columns, full_matrices=False)[0][:, :rank].T
    carried = columns @ weights.total(answer.taken[is_tied], len(owners))
    taken = answer.taken.copy()
    taken[is_tied] = exact.solve(Program(weights, basis @ columns, basis @ carried)).taken
    return Answer(taken, answer.prices)


def choose_prices(program: Program, answer: Answer, aims: Floats) -> Answer:
    """Of the prices that support the dispatch, those with the least `aims @ prices`, in turn."""
    segments, taken = program.segments, answer.taken
    can_fall, can_rise = taken > _AT_BOUND, taken < segments.width - _AT_BOUND
    free = exact.null_space(program.matrix[:, np.unique(segments.owner[can_fall & can_rise])])
    if not free.size:
        return answer
    from scipy.optimize import linprog

    gap = segments.price_at(segments.start + taken) - program.earnings(answer.prices)
    room = np.full((2, program.matrix.shape[1]), np.inf)
    np.minimum.at(room[0], segments.owner[can_rise], np.maximum(gap[can_rise], 0))
    np.minimum.at(room[1], segments.owner[can_fall], np.maximum(-gap[can_fall], 0))
    response = program.matrix.T @ free
    left, right = np.vstack([response, -response]), room.ravel()
    matters = np.isfinite(right) & (np.abs(left).max(axis=1) > 1e-9)
    left, right = left[matters], right[matters]
    prices, open_ways = answer.prices, np.eye(free.shape[1])
    for aim in aims @ free:
        if not open_ways.size or np.abs(aim @ open_ways).max() < 1e-9:
            continue
        found = linprog(aim @ open_ways, left @ open_ways, right, bounds=(None, None))
        if found.x is None or not found.success:
            raise UnsolvedError(f"the prices are not bounded: {found.message}")
        move = open_ways @ found.x
        prices, right = prices + free @ move, np.maximum(right - left @ move, 0)
        open_ways = open_ways @ exact.null_space((aim @ open_ways)[:, None])
    return Answer(taken, prices)
