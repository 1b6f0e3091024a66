"""Judges one period and block: its values, or the reason that it gets none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nodalrules.analysis.fit.recipe import Period, Unknown
from nodalrules.analysis.fit.sample import Observations
from nodalrules.analysis.fit.search import AGREEMENT, Replay, nudged, search, uncertainty
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.formula.runtime import Floats
from nodalrules.problems import counted, listing

FITTED, POSTED, UNDETERMINED, CONTRADICTED = "fitted", "posted", "undetermined", "contradicted"
HOLD_OUT_EVERY = 5


@dataclass(frozen=True)
class BlockFit:
    """The values found for one period and block, or the reason that there are none.

    `block` is empty where the period has none. `held_out` marks some of `rows`.
    `replay` is of all the rows, under values in which the held-out ones had no say. `missed` are
    the rows that the final `values` do not match.
    """

    period: Period
    block: str
    status: str
    reason: str = ""
    values: Floats | None = None
    uncertainty: Floats | None = None
    provenance: str = "fitted"
    rows: Index = field(default_factory=lambda: np.empty(0, np.intp))
    held_out: Mask = field(default_factory=lambda: np.empty(0, bool))
    replay: Replay | None = None
    missed: Index = field(default_factory=lambda: np.empty(0, np.intp))

    def refused(self, status: str, reason: str) -> BlockFit:
        return replace(self, status=status, reason=reason, values=None)


def fitted(seen: Observations, period: Period, block: str, rows: Index) -> BlockFit:
    unknowns, sample = period.recipe.unknowns, seen.sample.take(rows)
    # Counting down from the largest published value spreads the held-out rows over all sizes.
    by_size = np.argsort(-np.nansum(np.abs(sample.published), axis=0), kind="stable")
    held_out = np.zeros(len(rows), dtype=bool)
    held_out[by_size[HOLD_OUT_EVERY // 2 :: HOLD_OUT_EVERY]] = True
    found = search(sample.take(~held_out), unknowns, np.median(seen.current[:, rows], axis=1))
    outcome = BlockFit(period, block, FITTED, rows=rows, held_out=held_out)
    if found.agreement < AGREEMENT:
        outcome = replace(outcome, replay=Replay.of(sample, unknowns, found.values))
        return outcome.refused(CONTRADICTED, f"The best values found, {_disagreement(outcome)}")

    reaches = uncertainty(found, unknowns)
    replay = Replay.of(sample, unknowns, _rounded(found.values, reaches))
    outcome = replace(outcome, values=replay.values, uncertainty=reaches, replay=replay)
    if not found.informative.any():
        names = listing(each.name for each in unknowns)
        reason = f"No published value in its {counted(len(rows), 'row')} depends enough on {names}"
        return outcome.refused(UNDETERMINED, reason)
    if loose := [
        f"{each.name} open"
        if np.isinf(reach)
        else f"{each.name} at {value:.6g} give or take {_amount(reach, each, '.3g')}"
        for each, value, reach in zip(unknowns, found.values, reaches, strict=True)
        if reach > each.within
    ]:
        limits = dict.fromkeys(_amount(each.within, each, "g") for each in unknowns)
        reason = f"Its rows leave {listing(loose)}; the limit is {listing(limits)}"
        return outcome.refused(UNDETERMINED, reason)
    if not (checked := held_out & replay.informative).any():
        return outcome.refused(UNDETERMINED, "Too few informative rows are left to check a fit")
    if replay.matched[checked].mean() <= 0.5:
        return outcome.refused(CONTRADICTED, f"The best values found, {_disagreement(outcome)}")
    # Once checked, the values may heed held-out rows that they only just miss.
    if (final := nudged(sample, unknowns, replay)) is not replay:
        reaches = uncertainty(final, unknowns)
        final = Replay.of(sample, unknowns, _rounded(final.values, reaches))
    return replace(outcome, values=final.values, uncertainty=reaches, missed=rows[~final.matched])


def checked(seen: Observations, posted: BlockFit, rows: Index) -> BlockFit:
    """Posted values beside the published rows of their period, none of which had a say in them."""
    if posted.values is None or not len(rows):
        return posted
    replay = Replay.of(seen.sample.take(rows), posted.period.recipe.unknowns, posted.values)
    outcome = replace(posted, rows=rows, held_out=np.ones(len(rows), dtype=bool), replay=replay)
    if replay.agreement < AGREEMENT:
        return outcome.refused(CONTRADICTED, f"The posted values, {_disagreement(outcome)}")
    return replace(outcome, missed=rows[~replay.matched])


def _rounded(values: Floats, reaches: Floats) -> Floats:
    """To two more decimal places than the rows can tell."""
    places = 2 - int(np.floor(np.log10(np.clip(reaches.min(), 1e-9, 1))))
    return np.asarray(values.round(places))


def _amount(value: float, unknown: Unknown, form: str) -> str:
    return f"{value:{form}} {unknown.unit}".strip()


def _values_text(unknowns: Sequence[Unknown], values: Floats) -> str:
    pairs = zip(unknowns, values, strict=True)
    return listing(f"{each.name} = {_amount(value, each, '.6g')}" for each, value in pairs)


def _disagreement(outcome: BlockFit) -> str:
    replay = outcome.replay
    assert replay is not None
    informative = counted(int(replay.informative.sum()), "informative row")
    return (
        f"{_values_text(outcome.period.recipe.unknowns, replay.values)}, miss "
        f"{(~replay.matched).sum():,} of its {informative}"
        f" by up to {np.abs(replay.misses * replay.tolerance).max():,.4f}"
    )
