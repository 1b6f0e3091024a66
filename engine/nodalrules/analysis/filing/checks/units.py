"""MW against MWh, and other units that cannot be added.

A rule book is loose with hours: a quarter may be a quarter of an hour or a plain number, a price
per MW is also per hour, and MW held for an hour stand for MWh. So each expression has a set of
units that it may be in, and only terms with none in common are a slip.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from nodalrules import filing
from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.checks.table import VariableTable, time_of
from nodalrules.clock import microseconds
from nodalrules.spec.market import Market

_HOUR = microseconds("1h")
_HOURS_OF_DAY_OR_YEAR = (24, 8760, 8784)


class Dimension(NamedTuple):
    money: int = 0
    power: int = 0
    hours: int = 0

    def times(self, other: Dimension, sign: int = 1) -> Dimension:
        return Dimension(*(mine + sign * its for mine, its in zip(self, other, strict=True)))

    def __str__(self) -> str:
        if self in _NAMES:
            return _NAMES[self]
        powers = zip(("$", "MW", "h"), self, strict=True)
        return "*".join(f"{name}^{n}".removesuffix("^1") for name, n in powers if n)


_ONE, _HOURS, _POWER = Dimension(), Dimension(hours=1), Dimension(power=1)
_RATE = Dimension(money=1, hours=-1)
PRICE = Dimension(money=1, power=-1, hours=-1)
_NAMES = {
    _ONE: "no unit",
    Dimension(0, 1, 1): "MWh",
    PRICE: "$/MWh",
    Dimension(1, -1, 0): "$/MW",
    Dimension(1, 0, -1): "$ per hour",
}
_WORDS = {
    "$": Dimension(money=1),
    "mw": Dimension(power=1),
    "mwh": Dimension(0, 1, 1),
    **dict.fromkeys(("h", "hour", "hours", "second", "seconds", "s"), _HOURS),
    **dict.fromkeys(("none", "1", "%", "percent", "percentage"), _ONE),
}


@lru_cache(maxsize=256)
def dimension(unit: str) -> Dimension | None:
    """None for a unit with any other word in it.

    >>> str(dimension("$/MW per hour")), dimension("$/start")
    ('$/MWh', None)
    """
    above, *below = re.split(r"/| per ", unit.lower())
    found = _ONE
    for sign, part in [(1, above), *((-1, each) for each in below)]:
        for word in map(str.strip, part.strip(" ()").split("*")):
            if word not in _WORDS:
                return None
            found = found.times(_WORDS[word], sign)
    return found


@lru_cache(maxsize=16)
def _hours_in(period: str) -> Fraction:
    is_within_day = period.endswith(("min", "h"))
    return Fraction(microseconds(period), _HOUR) if is_within_day else Fraction(24)


@dataclass(frozen=True)
class _Measure:
    """The units that an expression may be in, the plainest first. None at all means any."""

    units: tuple[Dimension, ...] = ()
    name: str = ""
    is_constant: bool = False
    is_name: bool = False

    def fits(self, other: _Measure) -> bool:
        return not (self.units and other.units) or bool(set(self.units) & set(other.units))


def unit_slips(table: VariableTable, market: Market) -> Iterator[Slip]:
    told: set[str] = set()
    for formula in table.passage.formulas:
        if formula.left and formula.right:
            for slip in _Weighing(formula, table, market).slips(formula.left, formula.right):
                if slip.subject[0] not in told:
                    told.add(slip.subject[0])
                    yield slip


class _Weighing:
    """Works out the units of one formula. `hours` is the length of the period, where known."""

    def __init__(self, formula: filing.Formula, table: VariableTable, market: Market) -> None:
        self._formula, self._table, self._market = formula, table, market
        self._found: list[Slip] = []
        row = table.row(formula.name, formula)
        self._tabled = dimension(row.unit) if row else None
        periods = (self._hours(time) for time in market.times)
        self._parts_of_hour = {each for each in periods if each and each < 1}

    @cached_property
    def _is_scaled_later(self) -> bool:
        """Whether another formula takes a quarter of this one, which is then really for an hour."""
        rights = (each.right for each in self._table.passage.formulas if each.right)
        products = (it for right in rights for it in right.walk() if isinstance(it, filing.Product))
        return any(
            any(getattr(part, "name", "") == self._formula.name for part in each.parts)
            and any(constant_value(part) in self._parts_of_hour for part in each.parts)
            for each in products
        )

    def slips(self, left: filing.Name, right: filing.Expression) -> list[Slip]:
        row = self._table.row(left.name, self._formula)
        hours = self._hours(time_of(row, left.indices, self._market.notation))
        tabled, computed = self._name(left, hours), self._measure(right, hours)
        if not (self._found or tabled.fits(computed)):
            message = (
                f"{left.name} is in {tabled.units[0]} by its row, "
                f"but the formula gives {computed.units[0]}."
            )
            self._report(left.name, message)
        return self._found

    def _report(self, name: str, message: str) -> None:
        fix = "Mend the unit in the table, or the factor for the length of the interval."
        formula = self._formula
        self._found.append(Slip("unit-mismatch", formula.location, formula, (name,), message, fix))

    def _hours(self, time: str | None) -> Fraction | None:
        period = self._market.times.get(time or "")
        return None if period is None else _hours_in(period)

    def _measure(self, expression: filing.Expression, hours: Fraction | None) -> _Measure:
        match expression:
            case filing.Number():
                return _Measure(is_constant=True)
            case filing.Name():
                return self._name(expression, hours)
            case filing.Negative():
                return self._measure(expression.parts[0], hours)
            case filing.Total() | filing.Call(function="max" | "min" | "abs"):
                return self._added([self._measure(part, hours) for part in expression.parts])
            case filing.Product():
                return self._multiplied(expression, hours)
            case filing.Over():
                return self._summed(expression, hours)
            case filing.Call() | filing.Phrase() | filing.Reciprocal():
                for part in expression.parts:
                    self._measure(part, hours)
                return _Measure()
        raise TypeError(expression)

    def _name(self, name: filing.Name, hours: Fraction | None) -> _Measure:
        row = self._table.row(name.name, self._formula)
        if not row or (unit := dimension(row.unit)) is None:
            return _Measure(name=name.name)
        units = [unit]
        if unit == Dimension(money=1, power=-1):
            units = [unit._replace(hours=-1)]
        is_short = hours is not None and hours < 1 and not self._is_scaled_later
        if unit.money and unit.power and not is_short:
            units += [unit._replace(hours=0), unit._replace(hours=-1)]
        elif hours == 1 and (unit == _RATE or unit == _POWER != self._tabled):
            units.append(unit.times(_HOURS))
        return _Measure(tuple(dict.fromkeys(units)), name.name, is_name=True)

    def _summed(self, over: filing.Over, hours: Fraction | None) -> _Measure:
        known = self._market.notation.indices
        periods = [self._hours(known[index].time) for index in over.indices if index in known]
        return self._measure(over.parts[0], next(filter(None, periods), hours))

    def _added(self, measures: list[_Measure]) -> _Measure:
        known = [each for each in measures if each.units]
        if not known:
            return _Measure(is_constant=all(each.is_constant for each in measures))
        self._power_beside_energy(known)
        candidates = [unit for each in known for unit in each.units]
        support = {unit: sum(unit in each.units for each in known) for unit in candidates}
        if common := [unit for unit, count in support.items() if count == len(known)]:
            return _Measure(tuple(common), known[0].name)
        usual = max(support, key=lambda unit: (support[unit], unit == self._tabled))
        beside = next(each.name for each in known if usual in each.units)
        for odd in (each for each in known if usual not in each.units):
            message = (
                f"The term with {odd.name} is in {odd.units[0]}, but is added to or compared "
                f"with the term with {beside}, in {usual}."
            )
            self._report(odd.name, message)
        return _Measure(name=beside)

    def _power_beside_energy(self, measures: list[_Measure]) -> None:
        """Even for an hour, the rows of two names that are set side by side have one unit."""
        bare = [each for each in measures if each.is_name]
        powers = [each for each in bare if each.units[0] == _POWER and len(each.units) > 1]
        energies = [each for each in bare if each.units[0] == _POWER.times(_HOURS)]
        if powers and energies:
            odd, usual = sorted([energies, powers], key=len)
            message = (
                f"{odd[0].name} is in {odd[0].units[0]}, but is added to or compared with "
                f"{usual[0].name}, in {usual[0].units[0]}."
            )
            self._report(odd[0].name, message)

    def _multiplied(self, whole: filing.Product, hours: Fraction | None) -> _Measure:
        units, name, quantity, constant = [_ONE], "", "", Fraction(1)
        for part in whole.parts:
            sign = -1 if isinstance(part, filing.Reciprocal) else 1
            if isinstance(part, filing.Number) and part.is_money:
                units = [unit.times(each) for unit in units for each in _money_units(hours)]
                continue
            if (value := constant_value(part)) is not None:
                constant *= abs(value)
                continue
            measure = self._measure(part.parts[0] if sign < 0 else part, hours)
            if not measure.is_constant:
                pairs = product(units, measure.units)
                units = list(dict.fromkeys(unit.times(other, sign) for unit, other in pairs))
                name = name or measure.name
                if sign > 0 and measure.units and measure.units[0].power > 0:
                    quantity = measure.name
        if not name:
            return _Measure(is_constant=True)
        # Of money or a price alone, a quarter may be a share or a mean.
        scaled = (it for unit in units for it in self._scaled(unit, constant, whole, not quantity))
        return _Measure(tuple(dict.fromkeys(scaled)), quantity or name)

    def _scaled(
        self, unit: Dimension, by: Fraction, whole: filing.Product, may_be_share: bool
    ) -> list[Dimension]:
        """A quarter turns MW into MWh and four turns them back, unless they may be a share."""
        sign = 1 if by < 1 else -1
        part = by**sign if by else by
        converted = unit.times(_HOURS, sign)
        if part and 1 / part in _HOURS_OF_DAY_OR_YEAR:
            return [unit, unit.times(_HOURS, -sign)]
        if part not in self._parts_of_hour:
            # A factor such as 1.5/4 may hide the quarter, and minutes are not told from hours.
            values = [constant_value(each) for each in whole.parts]
            hides = any(each and abs(each) in self._parts_of_hour for each in values)
            if hides:
                return [unit.times(_HOURS), unit]
            return [converted, unit] if part == Fraction(1, 60) else [unit]
        is_share = any(isinstance(each, filing.Number) and each.is_decimal for each in whole.parts)
        is_mean = any(self._is_over_periods(each) for each in whole.parts)
        if may_be_share or is_share or is_mean:
            return [unit, converted]
        return [converted]

    def _is_over_periods(self, part: filing.Expression) -> bool:
        known = self._market.notation.indices
        indices = part.indices if isinstance(part, filing.Over) else ()
        return any(index in known and known[index].time for index in indices)


def _money_units(hours: Fraction | None) -> list[Dimension]:
    """A number of dollars that multiplies something is a price, or an amount that is shared."""
    is_short = hours is not None and hours < 1
    return [PRICE, Dimension(money=1), *([] if is_short else [PRICE.times(_HOURS)])]


def constant_value(expression: filing.Expression) -> Fraction | None:
    """The value of arithmetic on numbers alone."""
    if isinstance(expression, filing.Number):
        return expression.value
    values = [constant_value(part) for part in expression.parts]
    known = [value for value in values if value is not None]
    if not values or len(known) < len(values):
        return None
    match expression:
        case filing.Negative():
            return -known[0]
        case filing.Reciprocal() if known[0]:
            return 1 / known[0]
        case filing.Product():
            return Fraction(prod(known))
    return None
