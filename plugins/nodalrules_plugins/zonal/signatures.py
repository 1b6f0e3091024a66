"""The arguments of each zonal solver. Prices are in any one unit: energy's or capacity's."""

from __future__ import annotations

from nodalrules.plugin import Argument

_ZONE, _BID, _UNIT, _CONSTRAINT = "zone-case", "bid-case", "resource-case", "constraint-case"
_ONCE = Argument.CONSTANT

_SUBJECT = Argument("subject", grain=_ONCE, type="text")
_LIMITS = (
    Argument("kind", grain=_CONSTRAINT, type="text"),
    Argument("limit", "MW", _CONSTRAINT),
    Argument("flow", "MW", _CONSTRAINT),
)
_UNITS = (
    Argument("zone", grain=_UNIT, type="text", required=True),
    Argument("owner", grain=_UNIT, type="text", required=True),
    Argument("output", "MW", _UNIT, required=True),
    Argument("low", "MW", _UNIT),
    Argument("high", "MW", _UNIT),
)
_HISTORY = (
    Argument("value", "<u>", required=True),
    _SUBJECT,
    Argument("recent", "1", _ONCE, required=True),
    Argument("earlier", "1", _ONCE, required=True),
    Argument("use_earlier", grain=_ONCE, type="flag"),
    Argument("last_day", "1", _ONCE),
)

ARGUMENTS: dict[str, tuple[Argument, ...]] = {
    "zonal_market": (
        Argument("surplus", "MW", _ZONE, required=True),
        Argument("spare", "MW", _ZONE),
        Argument("spare_price", "<p>", _ZONE),
        Argument("zone", grain=_BID, type="text", required=True),
        Argument("owner", grain=_BID, type="text"),
        Argument("direction", "1", _BID, required=True),
        Argument("size", "MW", _BID, required=True),
        Argument("price", "<p>", _BID, required=True),
        *_LIMITS,
        Argument("enforced", grain=_CONSTRAINT, type="flag"),
        Argument("zone_factor", "1", "zone-factor"),
        Argument("bid_factor", "1", "bid-factor"),
    ),
    "share_awards": (
        Argument("bid_zone", grain=_BID, type="text", required=True),
        Argument("bid_owner", grain=_BID, type="text", required=True),
        Argument("award", "MW", _BID, required=True),
        *_UNITS,
        Argument("participation", "<u>", _UNIT, required=True),
    ),
    "local_relief": (
        *_UNITS,
        Argument("up_price", "<p>", _UNIT),
        Argument("down_price", "<p>", _UNIT),
        *_LIMITS,
        Argument("factor", "1", "resource-factor"),
    ),
    "history_by_hour": _HISTORY,
    "history_by_month": (*_HISTORY, Argument("base", "<u>", required=True)),
    "least_blocks": (
        Argument("need", "<u>", "month-hour", required=True),
        _SUBJECT,
        Argument("blocks", "1", _ONCE, required=True),
        Argument("wrap", grain=_ONCE, type="flag"),
        Argument("hour", grain="hour"),
        Argument("day", grain="day", type="flag"),
    ),
}
