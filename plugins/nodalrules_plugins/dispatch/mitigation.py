"""The two steps: Reference LMPs under competitive constraints, then mitigated offers under all."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from nodalrules_plugins.dispatch.case import Case, Dispatch
from nodalrules_plugins.dispatch.clearing import clear
from nodalrules_plugins.dispatch.segments import SAME_MW, Flags, Floats, Points, Segments

_SAME_COST = 1e-6


@dataclass(frozen=True)
class Mitigation:
    """Each unit's floor (NaN for none), cap curve, and margin above its Reference LMP."""

    floor: Floats
    caps: Points
    margin: Floats


@dataclass(frozen=True)
class TwoSteps:
    """The reference dispatch, and the final one on mitigated offers."""

    reference: Dispatch
    reference_lmp: Floats
    final: Dispatch
    is_mitigated: Flags


def two_steps(case: Case, rules: Mitigation) -> TwoSteps:
    network = case.network
    competitive = network.only(network.competitive)
    reference = clear(replace(case, network=competitive))
    lmp = reference.lmp(competitive.factors)
    floor, threshold = np.minimum(lmp, rules.floor), lmp + rules.margin
    offers, is_mitigated = mitigated(case, floor, rules.caps, threshold)
    is_secure = (network.flow(reference.output) < network.limit - SAME_MW) | network.competitive
    if is_mitigated.any() or not is_secure.all():
        return TwoSteps(reference, lmp, clear(replace(case, offers=offers)), is_mitigated)
    shadow_prices = np.zeros(len(network.names))
    shadow_prices[network.competitive] = reference.shadow_prices
    return TwoSteps(reference, lmp, replace(reference, shadow_prices=shadow_prices), is_mitigated)


def mitigated(case: Case, floor: Floats, caps: Points, threshold: Floats) -> tuple[Segments, Flags]:
    """The offers within their bounds, and which of them that changes."""
    if np.isnan(floor).all() and not len(caps.owner):
        return case.offers, np.zeros(len(floor), np.bool_)
    floored = case.offers.at_least(floor)
    offers = _capped(floored, case.low, caps, threshold)
    before, between, after = (each.cost(len(floor)) for each in (case.offers, floored, offers))
    return offers, (between > before + _SAME_COST) | (after < between - _SAME_COST)


def _capped(offers: Segments, low: Floats, caps: Points, threshold: Floats) -> Segments:
    """Each offer that has a cap curve, held to the greater of that curve and its threshold."""
    units = len(low)
    is_subject = caps.owners(units)[offers.owner]
    if not is_subject.any():
        return offers
    subject = offers.take(is_subject).in_order()
    span = subject.total(subject.width, units)
    ceiling = caps.between(low, low + span).at_least(threshold).in_order()
    # Laid end to end, both sets of curves cover one axis, which is cut at the corners of either.
    shift = np.cumsum(span) - span - low
    starts = [each.start + shift[each.owner] for each in (subject, ceiling)]
    cuts = np.unique(np.concatenate([*starts, [span.sum()]]))
    middle = (cuts[:-1] + cuts[1:]) / 2
    offer, cap = (
        each.take(np.maximum(np.searchsorted(start, middle, "right") - 1, 0))
        for each, start in zip((subject, ceiling), starts, strict=True)
    )
    start, end = cuts[:-1] - shift[offer.owner], cuts[1:] - shift[offer.owner]
    pieces = Segments(offer.owner, start, end - start, offer.price_at(start), offer.price_at(end))
    is_real = (pieces.width > 1e-9) & (offer.owner == cap.owner)
    at_start, at_end = cap.price_at(start)[is_real], cap.price_at(end)[is_real]
    held = pieces.take(is_real).bounded(np.fmin, at_start, at_end)
    return Segments.joined(offers.take(~is_subject), held)
