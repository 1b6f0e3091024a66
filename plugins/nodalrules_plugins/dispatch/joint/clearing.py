"""Writes a case with reserves as a program, solves it, and reads the dispatch from the answer."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from nodalrules_plugins.dispatch.case import (
    Awards,
    Case,
    Dispatch,
    ReserveMarket,
    UnsolvedError,
)
from nodalrules_plugins.dispatch.joint import interior, ties
from nodalrules_plugins.dispatch.joint.program import Answer, SparseProgram
from nodalrules_plugins.dispatch.joint.simplex import Simplex
from nodalrules_plugins.dispatch.segments import Floats, Ints, Segments

# Keeps the far end of an open-ended segment out of reach.
_MARGIN = 1.0


class JointClearing:
    """Clears one run after another. No result depends on which runs came before."""

    def __init__(self) -> None:
        self.models: dict[int, Simplex] = {}

    def __call__(self, case: Case, market: ReserveMarket) -> Dispatch:
        program = formulate(case, market)
        if program.is_flat.all():
            # The two steps observe different constraints, so each keeps a model of its own.
            answer = self.models.setdefault(len(case.network.names), Simplex()).solve(program)
        else:
            answer = interior.solve(program)
        owners = _Owners.of(case, market)
        last_resort = np.arange(owners.count) >= owners.shortage
        answer = ties.share_quantities(program, answer, last_resort)
        answer = ties.choose_prices(program, answer, _aims(program, case, market))
        if not program.is_optimal(answer):
            raise UnsolvedError("breaking a tie lost the optimum")
        return _dispatch(program, answer, case, market)


@dataclass(frozen=True)
class _Owners:
    """Where each kind of owner begins. The units' energy comes first."""

    offers: int
    shortage: int
    surplus: int
    unserved: int
    violations: int
    count: int

    @staticmethod
    def of(case: Case, market: ReserveMarket) -> _Owners:
        services, lines = len(market.services), len(case.network.names)
        sizes = [len(case.low), len(market.offers.unit), 1, 1, services, lines]
        return _Owners(*np.cumsum(sizes).tolist())


class _Rows:
    """Gathers a sparse matrix, a group of rows at a time."""

    def __init__(self) -> None:
        self.entries: list[tuple[Ints, Ints, Floats]] = []
        self.targets: list[Floats] = []
        self.start = self.count = 0

    def begin(self, targets: Floats) -> None:
        self.targets.append(targets)
        self.start, self.count = self.count, self.count + len(targets)

    def put(self, row: Ints | int, owner: Ints | int, value: Floats | float) -> None:
        """`row` counts from the first of the group."""
        rows, owners, values = np.broadcast_arrays(np.atleast_1d(row), owner, value)
        self.entries.append((rows + self.start, owners, values.astype(np.float64)))

    def matrix(self, owners: int) -> sparse.csc_array:
        row, owner, value = (np.concatenate(part) for part in zip(*self.entries, strict=True))
        return sparse.csc_array((value, (row, owner)), (self.count, owners))


def formulate(case: Case, market: ReserveMarket) -> SparseProgram:
    """The rows are the resources' own limits, each service, each constraint, and the balance."""
    owners, rows, offers = _Owners.of(case, market), _Rows(), market.offers
    units, services = len(case.low), len(market.services)
    each_offer = owners.offers + np.arange(len(offers.unit))
    pair = offers.unit * market.most.shape[1] + offers.product
    _shared_sizes(rows, each_offer, offers.block, offers.block_mw)
    _shared_sizes(rows, each_offer, pair, market.most[offers.unit, offers.product])
    _resource_limits(rows, each_offer, case, market)

    demand = market.unserved.total(market.unserved.width, services)
    rows.begin(market.by_service(market.provided).sum(axis=0) - demand)
    rows.put(market.service_of[offers.product], each_offer, -1)
    rows.put(np.arange(services), owners.unserved + np.arange(services), -1)

    network, lines = case.network, np.arange(len(case.network.names))
    room = network.limit - network.flow(case.low)
    rows.begin(room)
    line, unit = np.nonzero(network.factors)
    rows.put(line, unit, network.factors[line, unit])
    rows.put(lines, owners.violations + lines, -1)

    rows.begin(np.array([case.demand - case.low.sum()]))
    rows.put(0, np.append(np.arange(units), owners.shortage), 1)
    rows.put(0, owners.surplus, -1)

    span = case.offers.total(case.offers.width, units)
    overload = np.maximum(np.maximum(network.factors, 0) @ span - room, 0) + _MARGIN
    overload[np.isnan(network.max_price)] = 0
    surplus = np.array([case.surplus_room()]), np.array([-case.penalty.surplus_price])
    segments = Segments.joined(
        case.offers,
        Segments.flat(each_offer, offers.mw, offers.price),
        case.shortage(owners.shortage),
        Segments.flat(np.array([owners.surplus]), *surplus),
        replace(market.unserved, owner=market.unserved.owner + owners.unserved),
        Segments.flat(owners.violations + lines, overload, network.max_price),
    )
    is_limit = np.arange(rows.count) < rows.count - 1
    return SparseProgram(
        segments, rows.matrix(owners.count), np.concatenate(rows.targets), is_limit
    )


def _shared_sizes(rows: _Rows, owner: Ints, group: Ints, size: Floats) -> None:
    """Offers of one group add up to at most its size. A lone offer is already cut to it."""
    is_shared = np.isfinite(size) & (np.bincount(group)[group] > 1)
    _, first, row = np.unique(group[is_shared], return_index=True, return_inverse=True)
    rows.begin(size[is_shared][first])
    rows.put(row, owner[is_shared], 1)


def _resource_limits(rows: _Rows, owner: Ints, case: Case, market: ReserveMarket) -> None:
    offers, span = market.offers, case.offers.total(case.offers.width, len(case.low))
    for limit in market.limits:
        uses = limit.uses[offers.unit, offers.product]
        applies = (uses != 0) & np.isfinite(limit.bound[offers.unit])
        units, row = np.unique(offers.unit[applies], return_inverse=True)
        room = limit.bound - limit.energy * case.low - (limit.uses * market.provided).sum(axis=1)
        # What is self-provided is always awarded, even if it leaves less than no room.
        rows.begin(np.maximum(room, np.minimum(limit.energy * span, 0))[units])
        rows.put(row, owner[applies], uses[applies])
        rows.put(np.arange(len(units)), units, limit.energy[units])


def _aims(program: SparseProgram, case: Case, market: ReserveMarket) -> list[Floats]:
    """The least total shadow price, the highest System Lambda, then each lowest reserve price."""
    lines, services = len(case.network.names), len(market.services)
    each = np.eye(
        services + lines + 1, len(program.target), len(program.target) - services - lines - 1
    )
    shadow = each[services:-1]
    return [shadow.sum(axis=0), each[-1], *each[:services], *shadow[::-1]]


def _dispatch(
    program: SparseProgram, answer: Answer, case: Case, market: ReserveMarket
) -> Dispatch:
    owners, totals = _Owners.of(case, market), program.by_owner(answer.taken)
    services, lines = len(market.services), len(case.network.names)
    costs = np.maximum(-answer.prices[-1 - lines - services : -1], 0)
    awards = market.provided.copy()
    np.add.at(
        awards, (market.offers.unit, market.offers.product), totals[owners.offers : owners.shortage]
    )
    return Dispatch(
        case.low + totals[: owners.offers],
        float(answer.prices[-1]),
        costs[services:],
        totals[owners.shortage] - totals[owners.surplus],
        awards=Awards(market.services, market.by_service(awards), costs[:services]),
    )
