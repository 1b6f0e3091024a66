"""One run's dispatch problem, and its answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from nodalrules_plugins.dispatch.segments import Flags, Floats, Ints, Segments

# Keeps the far end of an open-ended segment out of reach.
_MARGIN = 1.0


class UnsolvedError(Exception):
    """The solver gave no answer that meets the optimality conditions."""


class RunError(Exception):
    """Why a run has no answer. `subject` tells one fault of a kind from another."""

    def __init__(self, code: str, subject: str, message: str, fix: str = "") -> None:
        super().__init__(message)
        self.code, self.subject, self.message, self.fix = code, subject, message, fix


@dataclass(frozen=True)
class Network:
    """Constraints `base_flow + factors @ output <= limit`, in the order of their names.

    One may be violated at its `max_price`, or never where that is NaN.
    """

    names: Sequence[str]
    factors: Floats
    base_flow: Floats
    limit: Floats
    max_price: Floats
    competitive: Flags

    @staticmethod
    def none(units: int) -> Network:
        empty = np.empty(0)
        return Network((), np.empty((0, units)), empty, empty, empty, np.empty(0, np.bool_))

    def only(self, which: Flags) -> Network:
        names = [name for name, kept in zip(self.names, which, strict=True) if kept]
        arrays = self.factors, self.base_flow, self.limit, self.max_price
        factors, base_flow, limit, max_price = (array[which] for array in arrays)
        return Network(names, factors, base_flow, limit, max_price, self.competitive[which])

    def flow(self, output: Floats) -> Floats:
        return self.base_flow + self.factors @ output


@dataclass(frozen=True)
class Penalty:
    """The power balance penalty. `prices` has one more step than `ends`: the last has no end."""

    ends: Floats
    prices: Floats
    surplus_price: float


@dataclass(frozen=True)
class Limit:
    """For each unit, `energy * output + uses @ awards <= bound`. A bound of NaN is none."""

    energy: Floats
    uses: Floats
    bound: Floats


@dataclass(frozen=True)
class ReserveOffers:
    """A row for each price of each block. Rows of one `block` share its `block_mw`."""

    unit: Ints
    product: Ints
    mw: Floats
    price: Floats
    block: Ints
    block_mw: Floats

    @staticmethod
    def none() -> ReserveOffers:
        ints, floats = np.empty(0, np.int64), np.empty(0)
        return ReserveOffers(ints, ints, floats, floats, ints, floats)

    @staticmethod
    def joined(*parts: ReserveOffers) -> ReserveOffers:
        columns = zip(*(vars(part).values() for part in parts), strict=True)
        return ReserveOffers(*(np.concatenate(column) for column in columns))

    def take(self, which: Flags) -> ReserveOffers:
        return ReserveOffers(*(column[which] for column in vars(self).values()))


@dataclass(frozen=True)
class ReserveMarket:
    """The services that a run buys, and who can supply them.

    A product is a way to supply a service. `provided` (always awarded) and `most` (beyond that)
    are by unit and product. `unserved` is each demand curve, as the cost of going without.
    """

    services: Sequence[str]
    service_of: Ints
    unserved: Segments
    offers: ReserveOffers
    provided: Floats
    most: Floats
    limits: Sequence[Limit]
    clearing: Callable[[Case, ReserveMarket], Dispatch]

    def by_service(self, by_product: Floats) -> Floats:
        return by_product @ np.eye(len(self.services))[self.service_of]


@dataclass(frozen=True)
class Awards:
    """The MW by unit and service, and each service's price."""

    services: Sequence[str]
    mw: Floats
    prices: Floats


@dataclass(frozen=True)
class Case:
    """Units give `low` and what is taken of their `offers`. A load is a unit below zero."""

    low: Floats
    offers: Segments
    demand: float
    penalty: Penalty
    network: Network
    reserves: ReserveMarket | None = None

    def shortage(self, owner: int) -> Segments:
        """The penalty curve, as one more supplier of energy."""
        most = max(self.demand - self.low.sum(), 0) + _MARGIN
        ends = np.concatenate([[0], np.minimum(self.penalty.ends, most), [most]])
        return Segments.flat(np.full(len(ends) - 1, owner), np.diff(ends), self.penalty.prices)

    def surplus_room(self) -> float:
        return float(max(self.low.sum() + self.offers.width.sum() - self.demand, 0) + _MARGIN)


@dataclass(frozen=True)
class Dispatch:
    """`shortage` is demand less output, so it is negative in over-generation."""

    output: Floats
    price: float
    shadow_prices: Floats
    shortage: float
    reserve_price: float = 0.0
    awards: Awards | None = None

    def lmp(self, factors: Floats) -> Floats:
        return self.price - self.shadow_prices @ factors
