"""Units as products of named factors. Nothing is converted: unlike units are an error."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

_TOKEN = re.compile(r"\s*(\*\*|[*/()^]|[^\s*/()^]+)")
_VARIABLE = re.compile("<[a-z]>")


@dataclass(frozen=True)
class Unit:
    """A product of named factors, each to a power."""

    factors: tuple[tuple[str, Fraction], ...] = ()

    def __mul__(self, other: Unit) -> Unit:
        powers = dict(self.factors)
        for name, power in other.factors:
            powers[name] = powers.get(name, Fraction(0)) + power
        return Unit(tuple(sorted((name, power) for name, power in powers.items() if power)))

    def __pow__(self, exponent: Fraction | int) -> Unit:
        return Unit(tuple((name, power * exponent) for name, power in self.factors if exponent))

    def __str__(self) -> str:
        powers = dict(self.factors)
        for watts in [name for name in powers if name.endswith("W")]:
            if powers[watts] == powers.get("h"):
                powers[f"{watts}h"] = powers.pop(watts)
                del powers["h"]
        written = {
            name: name if abs(power) == 1 else f"{name}^{abs(power)}"
            for name, power in powers.items()
        }
        above = "*".join(written[name] for name in powers if powers[name] > 0) or "1"
        return "/".join([above, *(written[name] for name in powers if powers[name] < 0)])


def named(name: str) -> Unit:
    return Unit(((name, Fraction(1)),))


ONE = Unit()
FLAG, TEXT, DATE, HOURS = named("true or false"), named("text"), named("date"), named("h")


def type_of(unit: Unit | None) -> str:
    return {TEXT: "text", FLAG: "flag", DATE: "date"}.get(unit or ONE, "number")


def described(unit: Unit | None) -> str:
    if unit in (FLAG, TEXT):
        return str(unit)
    return "a pure number" if unit in (None, ONE) else f"in {unit}"


class UnitPatterns:
    """The units of one call to a plugin, where `<u>` stands for the first unit given for it."""

    def __init__(self) -> None:
        self._bound: dict[str, Unit] = {}

    @staticmethod
    def is_readable(pattern: str) -> bool:
        """One that is not would let any unit through, as an empty one is meant to."""
        return not pattern or parse_unit(_VARIABLE.sub("1", pattern)) is not None

    def unit_of(self, pattern: str) -> Unit | None:
        if not set(_VARIABLE.findall(pattern)) <= self._bound.keys():
            return None
        return parse_unit(_VARIABLE.sub(lambda each: f"({self._bound[each[0]]})", pattern))

    def misfit(self, pattern: str, unit: Unit | None) -> Unit | None:
        """The unit that was wanted, if this is not it. A bare number fits any."""
        if unit is None:
            return None
        if _VARIABLE.fullmatch(pattern):
            self._bound.setdefault(pattern, unit)
        wanted = self.unit_of(pattern)
        return None if wanted == unit else wanted


@cache
def parse_unit(text: str) -> Unit | None:
    """None where the text is not a unit.

    >>> str(parse_unit("$/(MW*h)")), parse_unit("MW*") is None
    ('$/MWh', True)
    """
    tokens = _TOKEN.findall(text)[::-1]
    if len(tokens) > 60:
        return None

    def product() -> Unit:
        unit = factor()
        while tokens and tokens[-1] in ("*", "/"):
            power = 1 if tokens.pop() == "*" else -1
            unit *= factor() ** power
        return unit

    def factor() -> Unit:
        token = tokens.pop()
        if token == "(":
            unit = product()
            if tokens.pop() != ")":
                raise ValueError(text)
        elif token in ("*", "/", ")", "^", "**"):
            raise ValueError(text)
        elif token.endswith("Wh"):
            unit = named(token[:-1]) * HOURS
        else:
            unit = ONE if token == "1" else named(token)
        if tokens and tokens[-1] in ("^", "**"):
            tokens.pop()
            unit **= int(tokens.pop())
        return unit

    try:
        unit = product()
    except (IndexError, ValueError):
        return None
    return None if tokens else unit
