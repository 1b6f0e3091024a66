"""Chooses among equally cheap awards, and among equally valid prices, by fixed rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from nodalrules_plugins.dispatch.joint import interior, simplex
from nodalrules_plugins.dispatch.joint.program import Answer, SparseProgram, factorised
from nodalrules_plugins.dispatch.segments import SAME_PRICE, Flags, Floats

# Against an offer's weight of at most 1, this makes a shortage or a violation the last resort.
_LAST_RESORT_WEIGHT = 1e3
_AT_BOUND = 1e-6
_RIDGE = 1e-10
_NOISE = 1e-7


def share_quantities(program: SparseProgram, answer: Answer, last_resort: Flags) -> Answer:
    """Tied flat offers share in proportion to their widths, as nearly as the rows allow.

    The least sum of MW squared over width is that sharing. `last_resort` marks owners.
    """
    segments = program.segments
    tied = np.flatnonzero(program.is_flat & (np.abs(program.gain(answer)) <= SAME_PRICE))
    is_priced = ~program.is_limit | (answer.prices < -SAME_PRICE)
    columns = program.matrix[:, segments.owner[tied]]
    tied = tied[_free_columns(sparse.csc_array(columns[np.flatnonzero(is_priced)]))]
    if not len(tied):
        return answer
    columns = program.matrix[:, segments.owner[tied]]
    rows = np.unique(columns.indices)
    room = np.where(is_priced, 0, np.maximum(program.slack(answer.taken), 0))
    weight = np.where(last_resort[segments.owner[tied]], _LAST_RESORT_WEIGHT, 0.0)
    shares = replace(segments.take(tied), owner=np.arange(len(tied)), bottom=weight, top=weight + 1)
    target = columns @ answer.taken[tied] + room
    sharing = SparseProgram(shares, sparse.csc_array(columns[rows]), target[rows], ~is_priced[rows])
    taken = answer.taken.copy()
    taken[tied] = interior.solve(sharing).taken
    return Answer(taken, answer.prices)


def choose_prices(program: SparseProgram, answer: Answer, aims: Sequence[Floats]) -> Answer:
    """Of the prices that support the answer, those with the greatest `aim @ prices`, in turn."""
    segments, taken = program.segments, answer.taken
    can_fall, can_rise = taken > _AT_BOUND, taken < segments.width - _AT_BOUND
    binding = np.flatnonzero(~program.is_limit | (program.slack(taken) <= _AT_BOUND))
    marginal = program.matrix[:, np.unique(segments.owner[can_fall & can_rise])]
    free = binding[_free_rows(sparse.csc_array(marginal[binding]))]
    open_aims = [aim[free] for aim in aims if aim[free].any()]
    if not open_aims:
        return answer

    # Each owner's earnings may move only until one of its segments would want to move too.
    gain = program.gain(answer)
    down, up = np.full((2, program.matrix.shape[1]), np.inf)
    np.minimum.at(up, segments.owner[can_rise], np.maximum(-gain[can_rise], 0))
    np.minimum.at(down, segments.owner[can_fall], np.maximum(gain[can_fall], 0))
    response = sparse.csc_array(program.matrix[free])
    owners = np.flatnonzero(np.diff(response.indptr))
    model = simplex.new_model(-down[owners], up[owners])
    highest = np.where(program.is_limit, np.maximum(-answer.prices, 0), np.inf)[free]
    simplex.add_columns(
        model, sparse.csc_array(response[:, owners].T), np.full(len(free), -np.inf), highest
    )
    every, move = np.arange(len(free), dtype=np.int32), np.zeros(len(free))
    for aim in open_aims:
        model.changeColsCost(len(every), every, -aim)
        move = np.array(simplex.run(model).col_value)
        named = np.flatnonzero(aim).astype(np.int32)
        model.addRow(float(aim @ move) - 1e-10, np.inf, len(named), named, aim[named])
    prices = answer.prices.copy()
    prices[free] += move
    return Answer(taken, prices)


def _free_columns(matrix: sparse.csc_array) -> Flags:
    """Which columns' values can change without changing any row."""
    rest, transposed = _probe(matrix.shape[1]), matrix.T
    factors = factorised(matrix, np.ones(len(rest)), _RIDGE)
    for _ in range(3):
        rest = rest - transposed @ factors.solve(matrix @ rest)
    return np.abs(rest) > _NOISE


def _free_rows(matrix: sparse.csc_array) -> Flags:
    """Which rows' prices can change without changing what any column earns."""
    rest, transposed = _probe(matrix.shape[0]), matrix.T
    factors = factorised(matrix, np.ones(matrix.shape[1]), _RIDGE)
    for _ in range(3):
        rest = rest - factors.solve(matrix @ (transposed @ rest))
    return np.abs(rest) > _NOISE


def _probe(size: int) -> Floats:
    """A direction in no special position: what projection leaves of it shows the null space."""
    return np.random.default_rng(0).uniform(1e3, 2e3, size)
