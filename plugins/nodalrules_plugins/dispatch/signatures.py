"""The arguments that each dispatch solver takes. A `*` stands for a service's code."""

from __future__ import annotations

from nodalrules.plugin import Argument

_PRICE, _ONE, _FLAG, _TEXT = "$/MWh", "1", "flag", "text"
_RESOURCE, _LOAD = "resource-run", "load-run"
_POINTS = ("offer-point", "sced-offer", "sced-bid")


def _each(
    names: str,
    kind: str,
    grain: str | tuple[str, ...],
    *,
    required: bool = False,
    absent: bool = False,
) -> tuple[Argument, ...]:
    """Arguments of one grain. `kind` is their unit, or else flag or text."""
    unit = None if kind in (_FLAG, _TEXT) else kind
    return tuple(
        Argument(
            name,
            unit=unit,
            grain=grain,
            required=required,
            type="flag" if kind == _FLAG else "text" if kind == _TEXT else None,
            may_be_absent=absent,
        )
        for name in names.split()
    )


def _curves(*names: str) -> tuple[Argument, ...]:
    mw, price = (" ".join(f"{name}_{part}" for name in names) for part in ("mw", "price"))
    return (*_each(mw, "MW", _POINTS), *_each(price, _PRICE, _POINTS))


def _network(prefix: str, lines: str, resources: str, points: str) -> tuple[Argument, ...]:
    return (
        *_each(f"{prefix}limit {prefix}base_flow", "MW", lines),
        *_each(f"{prefix}max_shadow_price", _PRICE, lines),
        *_each(f"{prefix}competitive", _FLAG, lines),
        *_each(f"{prefix}shift_factor", _ONE, resources),
        *_each(f"{prefix}point_factor", _ONE, points),
    )


_ENERGY = (
    *_each("demand", "MW", "run", required=True),
    *_each("low high", "MW", _RESOURCE, required=True),
    *_each("shortage_price surplus_price", _PRICE, "run", required=True),
    *_each("shortage_steps", _TEXT, "run"),
    *_each("on_line", _FLAG, _RESOURCE),
    *_each("lsl hsl", "MW", _RESOURCE),
    *_each("offer_floor offer_cap", _PRICE, _RESOURCE),
    *_curves("offer", "bid"),
    *_each("lpc mpc load_low load_high load_in_demand", "MW", _LOAD),
    *_each("bid_cap", _PRICE, _LOAD),
    *_each("deployed_load", "MW", "run"),
    *_each("deployed_first_price deployed_last_price", _PRICE, "run"),
    *_each("stored_energy storage_room", "MWh", _RESOURCE, absent=True),
    *_each("discharge_hours charge_hours", "h", _RESOURCE),
    *_network("", "constraint-run", "resource-factor-run", "point-factor-run"),
    *_network(
        "standing_", "standing-constraint", "standing-resource-factor", "standing-point-factor"
    ),
)
_MITIGATION = (
    *_each("floor_bound cap_bound", _PRICE, _RESOURCE, absent=True),
    *_each("mitigated_cap mitigated_floor", _PRICE, _RESOURCE),
    *_each("cap_margin", _ONE, _RESOURCE),
    *_each("subject_to_mitigation", _FLAG, _RESOURCE),
    *_curves("cap_curve"),
)
_PRODUCTS = _each("as_type_* part_of_* direction_*", _TEXT, Argument.CONSTANT)
_RESERVES = (
    *_PRODUCTS,
    *_each("demand_price", _PRICE, "curve-point", absent=True),
    *_each("plan_*", "MW", "hour", absent=True),
    *_each("as_offer_mw", "MW", "as-offer", absent=True),
    *_each("as_offer_price", _PRICE, "as-offer", absent=True),
    *_each("as_offer_type", _TEXT, "as-offer", absent=True),
    *_each("as_offer_off_line", _FLAG, "as-offer", absent=True),
    *_each("eligible_* takes_headroom_* proxy_replaces_offers", _FLAG, _RESOURCE),
    *_each("load_eligible_*", _FLAG, _LOAD, absent=True),
    *_each("capability_* provided_*", "MW", _RESOURCE, absent=True),
    *_each("load_capability_* load_provided_*", "MW", _LOAD, absent=True),
    *_each("proxy_price_*", _PRICE, _RESOURCE, absent=True),
    *_each("load_proxy_price_*", _PRICE, _LOAD, absent=True),
    *_each("ramp_share_*", _ONE, "run"),
    *_each("hours_*", "h", _RESOURCE),
)

DISPATCH = (*_ENERGY, *_MITIGATION, *_RESERVES, *_each("wanted", _FLAG, "run"))
PROJECTION = (
    *DISPATCH,
    *_each("forecast", "MW", "projection", required=True),
    *_each("lowest highest", "MW", _RESOURCE, required=True),
    *_each("up_rate down_rate", "MW/min", _RESOURCE, required=True),
    *_each("pinned holds_reserve", _FLAG, _RESOURCE),
)
NESTED_CURVES = (
    *_ENERGY,
    *_each("holds_reserve", _FLAG, _RESOURCE),
    *_each("reserve_limit", "MW", _RESOURCE),
    *_each("other_reserve off_line_reserve", "MW", "run"),
    *_each("spinning_value hourly_value", _PRICE, "run", required=True),
    *_each("minimum spinning_mean hourly_mean", "MW", "run", required=True),
    *_each("spinning_deviation hourly_deviation", "MW", "run", required=True),
)
HIGHEST_OFFERS = (
    *_PRODUCTS,
    *_each("as_offer_mw", "MW", "as-offer", required=True),
    *_each("as_offer_price", _PRICE, "as-offer", required=True),
    *_each("as_offer_type", _TEXT, "as-offer", required=True),
    *_each("hsl", "MW", _RESOURCE, absent=True),
    *_each("mpc", "MW", _LOAD, absent=True),
)
CURVE_PRICE = (*_curves("curve"), *_each("at", "MW", _RESOURCE, required=True))
OFFER_CURVES = (
    *_each("lsl hsl", "MW", _RESOURCE, required=True),
    *_each("on_line is_wind needs_no_offer posted_is_proxy", _FLAG, _RESOURCE),
    *_each("schedule wind_knee step splice_step", "MW", _RESOURCE),
    *_each("floor near_floor near_cap cap", _PRICE, _RESOURCE),
    *_each("knee_price no_offer_price least_price", _PRICE, _RESOURCE),
    *_each("below_*_mw above_*_mw", "MW", _RESOURCE),
    *_each("below_*_price above_*_price", _PRICE, _RESOURCE),
    *_curves("submitted", "posted", "incremental", "decremental"),
)
BID_CURVES = (
    *_each("available needs_no_bid", _FLAG, _LOAD),
    *_each("lpc mpc shift", "MW", _LOAD),
    *_each("cap no_bid_price", _PRICE, _LOAD),
    *_each("below_*_mw", "MW", _LOAD),
    *_each("below_*_price", _PRICE, _LOAD),
    *_curves("bid"),
)
