"""Decides, run by run, which services are bought with energy, and from which offers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from nodalrules.plugin import listing
from nodalrules_plugins.dispatch.arguments import Arguments, Run
from nodalrules_plugins.dispatch.case import Case, Dispatch, ReserveMarket, ReserveOffers, RunError
from nodalrules_plugins.dispatch.demand import Steps, demand_curves
from nodalrules_plugins.dispatch.fleet import Fleet
from nodalrules_plugins.dispatch.limits import capacity, unit_limits
from nodalrules_plugins.dispatch.products import (
    by_product,
    proxy_offers,
    read_products,
    submitted_offers,
)
from nodalrules_plugins.dispatch.results import Results
from nodalrules_plugins.dispatch.segments import Floats, Segments

_ALONE = "so energy is cleared alone and its prices leave out the value of reserves."


class Markets:
    """Makes each run's case. It keeps the hour's demand curves and the solver between runs."""

    def __init__(self, arguments: Arguments) -> None:
        self.products = read_products(arguments.given.constants)
        self.services = [each for each in self.products if each.service == each.code]
        self._hour: int | None = None
        self._curves: dict[str, Steps] = {}

    @cached_property
    def clearing(self) -> Callable[[Case, ReserveMarket], Dispatch]:
        from nodalrules_plugins.dispatch.joint.clearing import JointClearing

        return JointClearing()

    def case(
        self, run: Run, results: Results, fleet: Fleet, demand: float, low: Floats, high: Floats
    ) -> Case:
        """`low` and `high` are the dispatch limits."""
        case = fleet.case(demand, low, high)
        if not self.products:
            return case
        return replace(case, reserves=self._market(run, results, fleet, low, high))

    def _market(
        self, run: Run, results: Results, fleet: Fleet, low: Floats, high: Floats
    ) -> ReserveMarket | None:
        curves = self._demand_curves(run)
        submitted = submitted_offers(run, results, fleet, self.products)
        bought = [each for each in self.services if each.as_type in curves]
        codes = [each.code for each in bought]
        is_bought = np.array([each.service in codes for each in self.products])
        is_eligible = (by_product(fleet, "eligible", self.products, 1) == 1) & is_bought
        provided = np.nan_to_num(by_product(fleet, "provided", self.products, 0)) * is_eligible
        capability = by_product(fleet, "capability", self.products, np.nan)
        is_negative = ((provided < 0) | (capability < 0)).any(axis=1)
        fleet.refuse(is_negative, "no-limit", "has a negative reserve capability or self-provision")
        most = np.where(np.isnan(capability), np.inf, np.maximum(capability - provided, 0))
        least_output, most_output = capacity(fleet, low, high)
        room = np.minimum(most, (most_output - least_output)[:, None]) * is_eligible

        # Without a known capability there is no telling what a proxy would cover.
        proxies = proxy_offers(fleet, self.products, np.where(np.isinf(most), 0, room))
        if not self._co_optimises(run, results, len(submitted.unit), len(proxies.unit), codes):
            return None
        self._check_whole(run, curves)
        is_replaced = np.zeros(room.shape, np.bool_)
        replaces = fleet.per_unit("proxy_replaces_offers", 0) == 1
        is_replaced[proxies.unit, proxies.product] = replaces[proxies.unit]
        kept = submitted.take(~is_replaced[submitted.unit, submitted.product])
        offers = ReserveOffers.joined(kept, proxies)
        offers = replace(offers, mw=np.minimum(offers.mw, room[offers.unit, offers.product]))
        service_of = [codes.index(p.service) if p.service in codes else 0 for p in self.products]
        return ReserveMarket(
            codes,
            np.array(service_of),
            _unserved([curves[each.as_type] for each in bought]),
            offers.take(offers.mw > 0),
            provided,
            most,
            unit_limits(run, fleet, self.products, low, high),
            self.clearing,
        )

    def _co_optimises(
        self, run: Run, results: Results, submitted: int, proxies: int, bought: Sequence[str]
    ) -> bool:
        """Whether there is reserve to buy and to sell. It warns of whatever is lacking."""
        offers = "the reserve offers (60d_SCED_Resource_AS_OFFERS)"
        curves = "the plan (NP4-33-CD) or the demand curves (NP4-212-CD)"
        if not submitted and not proxies:
            fix = f"Add {offers}." if bought else f"Add {offers}, and {curves}."
            message = f"There are no reserve offers, {_ALONE}"
            results.note(run, RunError("energy-only", "offers", message, fix))
            return False
        if not bought:
            message = f"There are reserve offers but no demand curves, {_ALONE}"
            results.note(run, RunError("energy-only", "curves", message, f"Add {curves}."))
            return False
        if not submitted:
            message = "No reserve offer was submitted, so all reserve is priced by proxy offers."
            results.note(run, RunError("only-proxies", "", message, f"Add {offers}."))
        if absent := [each.as_type for each in self.services if each.code not in bought]:
            names = listing(absent)
            message = f"There is no demand curve for {names}: none is bought, and none is priced."
            results.note(run, RunError("no-demand-curve", names, message, f"Add it to {curves}."))
        return True

    def _check_whole(self, run: Run, curves: Mapping[str, Steps]) -> None:
        """Curves that depend on a service with no plan stop early, and would price too low."""
        absent = [each.as_type for each in self.services if each.as_type not in curves]
        short = [
            each.as_type
            for each in self.services
            if each.as_type in curves and curves[each.as_type].end < run.number(f"plan_{each.code}")
        ]
        if absent and short:
            names = listing(absent)
            message = (
                f"The plan lacks {names}, so the demand curve is not known as far as the plan "
                f"for {listing(short)}."
            )
            fix = f"Add {names} to the plan, with 0 MW if none is to be bought."
            raise RunError("short-demand-curve", names, message, fix)

    def _demand_curves(self, run: Run) -> dict[str, Steps]:
        if run.hour != self._hour:
            self._curves, self._hour = demand_curves(run.holding("demand_price")), run.hour
        return self._curves


def _unserved(curves: Sequence[Steps]) -> Segments:
    """Going without reserve costs the least at the far end of its curve."""
    owner = np.repeat(np.arange(len(curves)), [len(curve.mw) for curve in curves])
    mw = np.concatenate([curve.mw[::-1] for curve in curves])
    return Segments.flat(owner, mw, np.concatenate([curve.price[::-1] for curve in curves]))
