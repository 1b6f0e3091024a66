"""Finds the values that replay a sample to its rounding, and how closely the sample fixes them.

A miss is a residual divided by its tolerance, so a value matches where its miss is within 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

import numpy as np
from scipy.optimize import least_squares, linprog

from nodalrules.analysis.fit.recipe import Unknown
from nodalrules.analysis.fit.sample import Sample
from nodalrules.compute.data.columns import Mask
from nodalrules.formula.runtime import Floats

# The share of the informative rows that must match. The rest may be corrections or overrides.
AGREEMENT = 0.9
# A row is informative if moving the unknowns by this many times `within` would show in it.
REACH = 100.0
# A miss beyond this is not rounding, and has no say in the last steps.
OUTLIER = 3.0
# Widens the tolerances for the bounds, which a few lucky rows could otherwise pinch shut.
MARGIN = 1.1
_FAR = 1e4
_CUTS_A_ROUND = 200


@dataclass(frozen=True)
class Replay:
    """A sample under some values. `slopes` are of the misses, per `within` of each unknown."""

    values: Floats
    computed: Floats
    tolerance: Floats
    misses: Floats
    slopes: Floats

    @staticmethod
    def of(sample: Sample, unknowns: Sequence[Unknown], values: Floats) -> Replay:
        computed, tolerance = sample.replay(values), sample.tolerance(values)
        steps = np.diag([each.within for each in unknowns]) / 100
        rises = [sample.replay(values + step) - sample.replay(values - step) for step in steps]
        slopes = np.nan_to_num(np.stack(rises, axis=-1) * 50 / tolerance[..., None])
        misses = _gaps(computed, sample.published) / tolerance
        return Replay(values, computed, tolerance, misses, slopes)

    @property
    def matched(self) -> Mask:
        return np.asarray((np.abs(self.misses) <= 1).all(axis=0))

    @property
    def informative(self) -> Mask:
        """A row that does not match counts too, since it speaks against the values."""
        return np.asarray(
            (np.abs(self.slopes).sum(axis=-1) * REACH > 1).any(axis=0) | ~self.matched
        )

    @property
    def agreement(self) -> float:
        return float(self.matched[self.informative].mean()) if self.informative.any() else 1.0


def _gaps(computed: Floats, published: Floats) -> Floats:
    """0 where nothing is published, and large where trial values leave a result undefined."""
    return np.where(np.isnan(published), 0, np.nan_to_num(computed - published, nan=1e6))


def solved(
    residuals: Callable[[Floats], Floats],
    unknowns: Sequence[Unknown],
    start: Floats,
    outliers_beyond: float | None = None,
) -> Floats:
    lowest, highest = np.array([(each.lowest, each.highest) for each in unknowns]).T

    def flat(values: Floats) -> Any:
        return residuals(values).ravel()

    found = least_squares(
        flat,
        np.clip(start, lowest, highest),
        bounds=(lowest, highest),
        x_scale=np.array([each.within for each in unknowns], dtype=np.float64),
        loss="linear" if outliers_beyond is None else "soft_l1",
        f_scale=outliers_beyond or 1.0,
        xtol=1e-12,
        ftol=1e-10,
        max_nfev=60,
    )
    return np.asarray(found.x, dtype=np.float64)


def search(sample: Sample, unknowns: Sequence[Unknown], start: Floats) -> Replay:
    """The best of the attempts from `start` and, while the rows disagree, from around it."""
    best = None
    for each in _starts(start):
        found = _attempt(sample, unknowns, each)
        if best is None or found.agreement > best.agreement:
            best = found
        if best.agreement >= AGREEMENT:
            break
    assert best is not None
    return best


def _starts(start: Floats) -> Iterator[Floats]:
    yield start
    for signs in islice(product((1, -1), repeat=len(start)), 4):
        yield start + np.array(signs) * (np.abs(start).max() or 1) / 2


def _attempt(sample: Sample, unknowns: Sequence[Unknown], start: Floats) -> Replay:
    # Results may span many powers of ten. On a logarithmic scale they lead to the answer from afar.
    def compressed(results: Floats) -> Floats:
        return np.asarray(np.arcsinh(results / np.maximum(sample.rounding, 1e-12)))

    published = compressed(sample.published)
    values = solved(
        lambda at: _gaps(compressed(sample.replay(at)), published), unknowns, start, 0.05
    )

    def weighted(weights: Floats) -> Callable[[Floats], Floats]:
        return lambda at: _gaps(sample.replay(at), sample.published) * weights

    values = solved(weighted(1 / sample.tolerance(values)), unknowns, values, 1.0)
    found = Replay.of(sample, unknowns, values)
    near = np.abs(found.misses) < OUTLIER
    values = solved(weighted(near / found.tolerance), unknowns, values)
    return nudged(sample, unknowns, Replay.of(sample, unknowns, values))


def nudged(sample: Sample, unknowns: Sequence[Unknown], found: Replay) -> Replay:
    """Brings in near misses. Rounding errors are bounded, which least squares does not know."""
    mendable = 1 + np.abs(found.slopes).sum(axis=-1)
    near = np.abs(found.misses) < np.minimum(OUTLIER, mendable)
    if (np.abs(found.misses[near]) <= 1).all():
        return found
    moves = _to_centre(found.misses[near], found.slopes[near])
    other = Replay.of(sample, unknowns, found.values + moves * [each.within for each in unknowns])
    return other if other.matched.sum() > found.matched.sum() else found


def _to_centre(misses: Floats, slopes: Floats) -> Floats:
    """The move to the values that lie farthest inside every row's tolerance."""
    both = np.vstack([slopes, -slopes])
    sides = np.column_stack([both, np.linalg.norm(both, axis=1)])
    best = _lowest(-np.eye(sides.shape[1])[-1], sides, 1 + np.concatenate([-misses, misses]))
    return np.zeros(slopes.shape[1]) if best is None else best[:-1]


def uncertainty(found: Replay, unknowns: Sequence[Unknown]) -> Floats:
    """How far each unknown could move, with the others free, while the matching rows still match.

    Unlike a standard error, it does not shrink when rows repeat.
    """
    matched = np.abs(found.misses) <= 1
    misses, slopes = found.misses[matched], found.slopes[matched]
    sides, room = np.vstack([slopes, -slopes]), MARGIN + np.concatenate([-misses, misses])
    reaches = []
    for direction in np.eye(len(unknowns)):
        ends = [_lowest(sign * direction, sides, room) for sign in (1, -1)]
        reach = max(np.inf if end is None else abs(float(end @ direction)) for end in ends)
        reaches.append(reach if reach < REACH else np.inf)
    return np.asarray(np.array(reaches) * [each.within for each in unknowns])


def _lowest(cost: Floats, sides: Floats, room: Floats) -> Floats | None:
    """A linear program in a few unknowns. Of its many constraints, only broken ones are added."""
    sizes = np.maximum(np.abs(sides).max(axis=1, initial=0), 1)
    sides, room = sides / sizes[:, None], room / sizes
    active = np.zeros(len(room), dtype=bool)
    while True:
        answer = linprog(cost, sides[active], room[active], bounds=(-_FAR, _FAR))
        if not answer.success:
            return None
        point = np.asarray(answer.x, dtype=np.float64)
        excess = np.where(active, 0, sides @ point - room)
        broken = np.flatnonzero(excess > 1e-9)
        if not len(broken):
            return point
        ranked = broken[np.argsort(-excess[broken])]
        active[ranked[:: -(-len(ranked) // _CUTS_A_ROUND)]] = True
