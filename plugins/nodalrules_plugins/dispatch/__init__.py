"""Solvers for real-time dispatch: proxy curves, SCED, its projection and co-optimisation."""

from __future__ import annotations

from importlib import import_module

from nodalrules.plugin import Argument, Solution, Solver, SolverInput, hookimpl
from nodalrules_plugins.dispatch import signatures

_ENDS = ("first_mw", "first_price", "last_mw", "last_price")
_DISPATCH = (
    *("price", "reference_price", "shortage"),
    *("base_point", "lmp", "reference_lmp", "is_mitigated"),
    *("load_base_point", "load_lmp"),
    *("shadow_price", "flow", "violation", "point_lmp"),
    *("mcpc_*", "awarded_*", "award_*", "load_award_*"),
)
_PROJECTION = ("price", "shortage", "reserve_change", "base_point", "lmp", "point_lmp")
_CO_OPTIMISATION = (
    *("price", "shortage", "reserve_price", "off_line_price", "reserve", "ramp_binds"),
    *("base_point", "lmp", "award"),
    *("load_base_point", "load_lmp"),
    *("shadow_price", "flow", "violation", "point_lmp"),
)


def _solver(
    module: str,
    name: str,
    arguments: tuple[Argument, ...],
    outputs: tuple[str, ...],
    description: str,
) -> Solver:
    def call(given: SolverInput) -> Solution:
        solution: Solution = getattr(import_module(f"{__name__}.{module}"), name)(given)
        return solution

    return Solver(
        name,
        call,
        outputs,
        description,
        by_day=True,
        by_time=True,
        arguments=arguments,
        categorical_keys=True,
    )


@hookimpl
def nodalrules_functions() -> list[Solver]:
    return [
        _solver(
            "own_curves",
            "offer_curve_ends",
            signatures.OFFER_CURVES,
            (*_ENDS, "has_curve"),
            "The first and last point of each resource's own offer curve",
        ),
        _solver(
            "own_curves",
            "bid_curve_ends",
            signatures.BID_CURVES,
            _ENDS,
            "The first and last point of each load's own bid",
        ),
        _solver(
            "own_curves",
            "curve_price",
            signatures.CURVE_PRICE,
            ("price",),
            "The price on each resource's curve at a given output",
        ),
        _solver(
            "highest",
            "highest_offers",
            signatures.HIGHEST_OFFERS,
            ("highest_*", "load_highest_*"),
            "Each resource's highest submitted price for each Ancillary Service",
        ),
        _solver(
            "sced",
            "reference_dispatch",
            signatures.DISPATCH,
            _DISPATCH,
            "Least-cost dispatch that observes only the Competitive Constraints",
        ),
        _solver(
            "proxies",
            "proxy_offer_curves",
            signatures.OFFER_CURVES,
            ("mw", "price", "is_proxy_point", "is_proxy", "kind", "lowest_price"),
            "Offer curves over each resource's whole range, with their proxy parts marked",
        ),
        _solver(
            "proxies",
            "proxy_bid_curves",
            signatures.BID_CURVES,
            ("mw", "price", "is_proxy_point", "is_proxy", "has_bid"),
            "Bid curves over each load's whole range, with their proxy parts marked",
        ),
        _solver(
            "sced",
            "two_step_dispatch",
            signatures.DISPATCH,
            _DISPATCH,
            "Least-cost dispatch on a network, with offers mitigated at Reference LMPs",
        ),
        _solver(
            "sced",
            "one_step_dispatch",
            signatures.DISPATCH,
            _DISPATCH,
            "Least-cost dispatch on a network, without mitigation",
        ),
        _solver(
            "projection",
            "projected_dispatch",
            signatures.PROJECTION,
            _PROJECTION,
            "The two-step dispatch carried forward through forecast demand at the ramp rates",
        ),
        _solver(
            "reserves",
            "co_optimised_dispatch",
            signatures.NESTED_CURVES,
            _CO_OPTIMISATION,
            "Energy and reserves cleared together against two nested demand curves",
        ),
    ]
