"""Numbers and names as a reader sees them."""

from __future__ import annotations

import math
import re

MINUS = "\N{MINUS SIGN}"
ARROW = "\N{RIGHTWARDS ARROW}"
NOTHING = "\N{EN DASH}"
# Below this, a value is taken for the rounding of floating-point arithmetic.
NOISE = 1e-10
# Control codes, the marks that reverse text, and the halves of undecodable file names.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text)


def heading(name: str) -> str:
    """
    >>> heading("largest_difference")
    'Largest difference'
    """
    return (name[:1].upper() + name[1:]).replace("_", " ")


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}\N{HORIZONTAL ELLIPSIS}"


def figure(value: float | None, places: int | None = None, signed: bool = False) -> str:
    """By default a whole number has no decimals, and a small one keeps two digits.

    >>> figure(9000.0), figure(1234.567, signed=True), figure(0.00042)
    ('9,000', '+1,234.57', '0.00042')
    """
    if value is None or math.isnan(value):
        return NOTHING
    size = abs(value) if abs(value) > NOISE else 0.0
    if size >= 1e15 or (places is None and 0 < size < 1e-6):
        digits = f"{size:.3g}"
    else:
        if places is None:
            places = _places(size)
        digits = f"{size:,.{places}f}"
    if not digits.strip("0."):
        return digits
    if value < 0:
        return MINUS + digits
    return f"+{digits}" if signed else digits


def _places(size: float) -> int:
    if abs(size - round(size, 2)) < NOISE:
        return 0 if round(size, 2) % 1 == 0 else 2
    return max(2, 1 - math.floor(math.log10(size)))


def amount(value: float | None, unit: str, signed: bool = False) -> str:
    """
    >>> amount(50, "$/MWh"), amount(12.5, "$", signed=True), amount(3000, "MW")
    ('$50/MWh', '+$12.50', '3,000 MW')
    """
    text = figure(round(value, 2) if value and unit == "$" else value, signed=signed)
    if text == NOTHING or not unit:
        return text
    if not unit.startswith("$"):
        return f"{text} {unit}"
    sign = text[0] if text[0] in (MINUS, "+") else ""
    return f"{sign}${text.removeprefix(sign)}{unit[1:]}"


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
