"""Shares out one hour's aggregate curve, so that each 1 MW segment goes to one service."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from heapq import heapreplace
from itertools import cycle
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from nodalrules.plugin import error

Levels: TypeAlias = NDArray[np.float64]
Names: TypeAlias = tuple[str, ...]


@dataclass(frozen=True)
class Claim:
    """A flat block, then this many segments. Posted points do not tell the plan."""

    block: int
    segments: int
    plan: int | None = None


@dataclass(frozen=True)
class Deal:
    """The rules of one hour. Each spread service has the last reserve level that it may take.

    With `overrun`, one that needs more than that leaves it takes the next segments too.
    """

    first: int
    last: int
    spread: Mapping[str, int]
    in_turn: Names
    flat: Names
    stepped: Names = ()
    backfill: bool = False
    overrun: bool = False

    @property
    def services(self) -> Names:
        return tuple(dict.fromkeys((*self.spread, *self.in_turn, *self.flat, *self.stepped)))


def deal_hour(
    deal: Deal, claims: Mapping[str, Claim], when: str = ""
) -> tuple[dict[str, Levels], Names]:
    """The reserve levels of each service, and the services that stop at their first.

    A service with no claim is taken to want at least one segment. Whatever it wants, its first is
    the first one free, so each later service's first segment is known, and no other.
    """
    dealt, free = _spread(deal, claims, when)
    # Backfilling moves the points of every spread service, so each then depends on them all.
    unknown_before = _after_first_absent(tuple(deal.spread), claims)
    is_known = all(service in claims for service in deal.spread)
    if deal.backfill and is_known:
        dealt, free = _backfilled(dealt, free)
    unsure = [*deal.spread] if deal.backfill and not is_known else unknown_before

    for service, levels in _in_turn(deal, claims, free[free <= deal.last], when).items():
        dealt[service] = np.sort(np.append(dealt.get(service, []), levels))
    if not is_known or any(taker not in claims for taker in deal.in_turn[:-1]):
        unsure = [*unsure, *deal.in_turn]
    cut_short = [each for each in dict.fromkeys(unsure) if len(dealt[each]) > 1 and each in claims]
    return dealt | {service: dealt[service][:1] for service in unsure}, tuple(cut_short)


def _after_first_absent(services: Names, claims: Mapping[str, Claim]) -> list[str]:
    absent = [at for at, service in enumerate(services) if service not in claims]
    return list(services[absent[0] :]) if absent else []


def _wanted(service: str, claims: Mapping[str, Claim]) -> int:
    return claims[service].segments if service in claims else 1


def _spread(deal: Deal, claims: Mapping[str, Claim], when: str) -> tuple[dict[str, Levels], Levels]:
    """Each spread service's evenly spaced segments, and those that are left."""
    beyond = sum(_wanted(service, claims) for service in deal.spread) if deal.overrun else 0
    free = np.arange(deal.first, deal.last + beyond + 1.0)
    dealt = {}
    for service, last in deal.spread.items():
        wanted, pool = _wanted(service, claims), int(np.searchsorted(free, last, side="right"))
        if deal.overrun:
            pool = max(pool, wanted)
        _check_supply(service, wanted, pool, when)
        picks = np.round(np.linspace(0, pool - 1, wanted)).astype(np.int64)
        dealt[service], free = free[picks], np.delete(free, picks)
    return dealt, free


def _backfilled(dealt: Mapping[str, Levels], free: Levels) -> tuple[dict[str, Levels], Levels]:
    """Each service in turn moves its last point to the first gap, while any lies before a point.

    A slot that a point leaves may lie before another service's last point, so it is a gap too.
    """
    kept = {service: levels.tolist() for service, levels in dealt.items()}
    moved: dict[str, list[float]] = {service: [] for service in dealt}
    gaps, passes = free.tolist(), 0
    for service in cycle(dealt):
        if passes == len(dealt) or not gaps:
            break
        if kept[service] and kept[service][-1] > gaps[0]:
            moved[service].append(heapreplace(gaps, kept[service].pop()))
            passes = 0
        else:
            passes += 1
    filled = {service: np.sort(kept[service] + moved[service]) for service in dealt}
    return filled, np.sort(gaps)


def _in_turn(deal: Deal, claims: Mapping[str, Claim], free: Levels, when: str) -> dict[str, Levels]:
    """The services alternate until each has what it wants, and the last takes all that is left."""
    takers = deal.in_turn[:-1]
    wants = [_wanted(service, claims) for service in takers]
    rounds = np.arange(max(wants, default=0))[:, np.newaxis] < [*wants, np.inf]
    turns = np.nonzero(rounds)[1][: len(free)]
    owners = np.append(turns, np.full(len(free) - len(turns), len(takers)))
    dealt = {service: free[owners == seat] for seat, service in enumerate(deal.in_turn)}
    for service, wanted in zip(takers, wants, strict=True):
        _check_supply(service, wanted, len(dealt[service]), when)
    return dealt


def _check_supply(service: str, wanted: int, left: int, when: str) -> None:
    if wanted > left:
        raise error(
            "infeasible",
            f"In the hour from {when}, {service} needs {wanted:,} MW beyond its flat block, "
            f"but the aggregate curve has {left:,} MW left for it.",
            fix="Check its plan quantity and its minimum price.",
        )
