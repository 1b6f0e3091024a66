"""Turns an interior-point answer into an exact one, and proves it before it is used.

Once it is known which segments are empty, marginal and full, the optimality conditions are a
small linear system in the rows' prices.
"""

from __future__ import annotations

import numpy as np

from nodalrules_plugins.dispatch.case import UnsolvedError
from nodalrules_plugins.dispatch.program import (
    EMPTY,
    FULL,
    MARGINAL,
    Answer,
    Program,
    approximate,
)
from nodalrules_plugins.dispatch.segments import SAME_MW, SAME_PRICE, Floats, Ints

# Tolerance and care of each attempt. The first is enough for nearly every run.
_ATTEMPTS = ((1e-7, False), (1e-10, True), (1e-12, True), (1e-13, False))
_CORRECTIONS = 25
_PROOF_MW = 1e-5
_PROOF_PRICE = 1e-5


def solve(program: Program) -> Answer:
    """An answer that meets the optimality conditions, or UnsolvedError."""
    reason, fallback = "no answer met the optimality conditions", None
    for tolerance, careful in _ATTEMPTS:
        try:
            rough, state = approximate(program, tolerance, careful=careful)
        except UnsolvedError as fault:
            reason = str(fault)
            continue
        for guess in (state, _state_by_price(program, rough, state)):
            answer = _polish(program, rough, guess)
            if is_optimal(program, answer):
                return answer
        if is_optimal(program, rough):
            fallback = rough
    if fallback is None:
        raise UnsolvedError(reason)
    return fallback


def is_optimal(program: Program, answer: Answer) -> bool:
    """Every row balances, and no segment would gain by giving more or less."""
    segments, taken = program.segments, answer.taken
    slope = (segments.top - segments.bottom) / segments.width
    gain = program.earnings(answer.prices) - segments.bottom - slope * taken
    allowed = _PROOF_PRICE + slope * SAME_MW
    return bool(
        (np.abs(program.shortfall(taken)) <= _PROOF_MW).all()
        and ((gain <= allowed) | (taken >= segments.width - _PROOF_MW)).all()
        and ((gain >= -allowed) | (taken <= _PROOF_MW)).all()
    )


def null_space(columns: Floats) -> Floats:
    """The directions in which prices may move without changing what these columns earn."""
    rows = columns.shape[0]
    if not columns.size:
        return np.eye(rows)
    square = np.linalg.qr(columns.T, mode="r") if columns.shape[1] > rows else columns.T
    _, sizes, directions = np.linalg.svd(square)
    return np.asarray(directions[np.count_nonzero(sizes > 1e-9) :].T)


def _state_by_price(program: Program, rough: Answer, state: Ints) -> Ints:
    """Along a gentle slope, the price says more about a segment than its MW do."""
    segments, earns = program.segments, program.earnings(rough.prices)
    by_price = np.select([earns <= segments.bottom, earns >= segments.top], [EMPTY, FULL], MARGINAL)
    return np.where(segments.top - segments.bottom > SAME_PRICE, by_price, state)


def _polish(program: Program, answer: Answer, state: Ints) -> Answer:
    segments = program.segments
    for _ in range(_CORRECTIONS):
        answer = _meet_conditions(program, answer, state)
        earns, before = program.earnings(answer.prices), state
        state = before.copy()
        state[(before == MARGINAL) & (answer.taken < -SAME_MW)] = EMPTY
        state[(before == MARGINAL) & (answer.taken > segments.width + SAME_MW)] = FULL
        state[(before == EMPTY) & (earns > segments.bottom + SAME_PRICE)] = MARGINAL
        state[(before == FULL) & (earns < segments.top - SAME_PRICE)] = MARGINAL
        if (state == before).all() and not _free_next(program, answer, state):
            break
    return Answer(np.clip(answer.taken, 0, segments.width), answer.prices)


def _free_next(program: Program, answer: Answer, state: Ints) -> bool:
    """Where the marginal segments cannot balance the rows, adds the first that would help."""
    shortfall = program.shortfall(answer.taken)
    if np.abs(shortfall).max() <= SAME_MW:
        return False
    segments = program.segments
    pull = program.earnings(shortfall / np.abs(shortfall).max())
    helps = np.flatnonzero(((state == EMPTY) & (pull > 1e-6)) | ((state == FULL) & (pull < -1e-6)))
    if not helps.size:
        return False
    gap = np.where(state == EMPTY, segments.bottom, segments.top) - program.earnings(answer.prices)
    state[helps[np.argmin(gap[helps] / pull[helps])]] = MARGINAL
    return True


def _meet_conditions(program: Program, near: Answer, state: Ints) -> Answer:
    """The answer nearest to `near` in which every marginal segment earns its own price."""
    segments = program.segments
    rise = segments.top - segments.bottom
    flat = np.flatnonzero((state == MARGINAL) & (rise <= SAME_PRICE))
    sloped = np.flatnonzero((state == MARGINAL) & (rise > SAME_PRICE))
    flats, slopes = (program.matrix[:, segments.owner[which]] for which in (flat, sloped))
    per_dollar = segments.width[sloped] / rise[sloped]

    prices = near.prices + _least(flats.T, segments.bottom[flat] - near.prices @ flats)
    taken = np.where(state == FULL, segments.width, 0.0)
    taken[flat] = np.clip(near.taken[flat], 0, segments.width[flat])
    taken[sloped] = (prices @ slopes - segments.bottom[sloped]) * per_dollar

    free = null_space(flats)
    response = slopes.T @ free
    response[np.abs(response) < 1e-12] = 0
    root = np.sqrt(per_dollar)[:, None] * response
    # The second pass removes the rounding of the first: slopes span ten orders of magnitude.
    inverse = np.linalg.pinv(root, rcond=1e-9)
    for _ in range(2):
        move = inverse @ (inverse.T @ (free.T @ program.shortfall(taken)))
        prices = prices + free @ move
        taken[sloped] += per_dollar * (response @ move)

    room = np.sqrt(np.clip(np.minimum(taken[flat], segments.width[flat] - taken[flat]), 1e-3, 1e3))
    taken[flat] += room * _least(flats * room, program.shortfall(taken))
    return Answer(taken, prices)


def _least(matrix: Floats, target: Floats) -> Floats:
    return np.asarray(np.linalg.lstsq(matrix, target, rcond=1e-10)[0], np.float64)
