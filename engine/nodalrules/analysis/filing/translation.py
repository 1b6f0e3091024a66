"""Says a document's formula in the spec language."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction

from nodalrules import filing
from nodalrules.analysis.filing.changes import Placed
from nodalrules.analysis.filing.checks.table import VariableTable, time_of
from nodalrules.analysis.filing.checks.units import PRICE, Dimension, constant_value, dimension
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.weights import Untranslatable, Weights
from nodalrules.clock import microseconds
from nodalrules.filing import Expression
from nodalrules.formula.parser import parse
from nodalrules.formula.printing import number_text
from nodalrules.formula.syntax import Term
from nodalrules.problems import NodalRulesError, listing
from nodalrules.spec.market import Grain
from nodalrules.spec.nodes import Text

_GATHERING = {"sum": "sum", "max": "highest", "min": "lowest", "time_average": "time_average"}
_HOURS = Dimension(hours=1)
_PER_MW = Dimension(money=1, power=-1)
_CHOICE = "{} if {} else {}"
_DURATION = filing.Phrase("duration()")


@dataclass(frozen=True)
class Helper:
    """A sum that needs an entry of its own, being inside another or of another grain.

    With no grain it is a price, since a number in a spec's product has no unit.
    """

    formula: Term
    grain: str | None
    unit: Dimension | None


class Translator:
    """Translates one formula, or parts of it, for one home. `helpers` fills as it goes."""

    def __init__(self, placed: Placed, home: Home) -> None:
        self.formula, self.table, self._home = placed.formula, VariableTable(placed.passage), home
        self._market, self._notation = home.market, home.market.notation
        self.weights = Weights(self._notation, self._right_side)
        self.helpers: dict[str, Helper] = {}

    def defining(self, name: str) -> filing.Formula | None:
        """The passage's formula for a name, if it has one that always holds."""
        named = [each for each in self.table.passage.formulas if each.name == name]
        boxed = [each for each in named if each.location.box == self.formula.location.box]
        found = boxed or [each for each in named if not each.location.box] or named
        return found[0] if len(found) == 1 and not found[0].condition else None

    def _right_side(self, name: str) -> Expression | None:
        formula = self.defining(name)
        return formula.right if formula else None

    def uses(self) -> list[filing.Name]:
        """The names that it reads, once the shares of seconds are written out."""
        return self.weights.averaged(self.formula.right).names if self.formula.right else []

    def whole(self) -> Term:
        left, right = self.formula.left, self.formula.right
        if left is None or right is None:
            raise Untranslatable(self.formula.unread)
        if self.formula.condition:
            raise Untranslatable(f'it holds under a condition in prose, "{self.formula.condition}"')
        if self.defining(left.name) is None:
            raise Untranslatable("it has several formulas, chosen by conditions in prose")
        right, grain = self.weights.averaged(right), self.grain(left)
        if grain.period == "1h":
            right = self._for_the_hour(right, self._dimension(left))
        return _parsed(self._text(right, grain, is_gathered=False))

    def _for_the_hour(self, expression: Expression, wanted: Dimension | None) -> Expression:
        """An hour of so many MW is as many MWh, which a spec must say with the hour's length."""
        if isinstance(expression, filing.Total | filing.Negative | filing.Call):
            parts = tuple(self._for_the_hour(each, wanted) for each in expression.parts)
            return replace(expression, parts=parts)
        computed = self._dimension(expression)
        if computed is None or not expression.names:
            return expression
        if computed.times(_HOURS) == wanted:
            return filing.Product(parts=(expression, _DURATION))
        if computed.times(_HOURS, -1) == wanted:
            return filing.Product(parts=(expression, filing.Reciprocal(parts=(_DURATION,))))
        return expression

    def part(self, expression: Expression) -> Term:
        assert self.formula.left is not None
        grain = self.grain(self.formula.left)
        return _parsed(self._text(self.weights.averaged(expression), grain, is_gathered=False))

    def grain(self, name: filing.Name) -> Grain:
        home = self._home
        twin = home.twin(name.name)
        entry = home.entries.get(name.name) or (twin and twin.entry)
        if entry and (known := home.grain_of(entry)):
            return self._market.grains[known]
        if declared := home.declared_grains.get(name.name):
            return self._market.grains[declared]
        row = self.table.row(name.name, self.formula)
        time = time_of(row, name.indices, self._notation) or self._time_nearby()
        return self._grain_of(
            name.name, frozenset(name.indices or (row.indices if row else ())), time
        )

    def _time_nearby(self) -> str | None:
        """A row that names no period is taken to have that of the passage's first formula."""
        first = next(iter(self.table.passage.formulas), self.formula)
        row = self.table.row(first.name, first)
        periods = [
            each.time
            for each in self._notation.indices.values()
            if each.phrases and not each.weight
        ]
        return (
            time_of(row, (), self._notation) or self._home.usual_time or next(iter(periods), None)
        )

    def _grain_of(self, name: str, indices: frozenset[str], time: str | None) -> Grain:
        known = self._notation.indices
        if strange := sorted(each for each in indices if each not in known and not each.isupper()):
            raise Untranslatable(f"{name} has the index {strange[0]}, for which there is no grain")
        own = indices - self._notation.implied(indices)
        keys = sorted(known[each].key for each in own if each in known and known[each].key)
        # Several may have the same indices, so one that the passage's known names have is meant.
        entries = (self._home.entries.get(each) for each in self.table.by_name)
        nearby = Counter(self._home.grain_of(each) for each in entries if each)
        grains = sorted(self._market.grains.values(), key=lambda each: -nearby[each.name])
        for grain in grains:
            is_usable = nearby[grain.name] or not grain.marked_by
            if (grain.time, sorted(grain.keys)) == (time, keys) and is_usable:
                return grain
        raise Untranslatable(f"no grain has rows by {listing([time, *keys])}, as {name} needs")

    def unit(self, name: str) -> str:
        """As a spec writes it. The specs' own unit wins, so that old and new terms add up."""
        twin = self._home.twin(name)
        entry = self._home.entries.get(name) or (twin and twin.entry)
        if entry and (stated := self._home.unit_of(entry)):
            return stated
        row = self.table.row(name, self.formula)
        written = row.unit if row else ""
        if (known := dimension(written)) is not None:
            # A price for capacity is for each hour, though rule books often leave that unsaid.
            return spec_unit(PRICE if known == _PER_MW else known)
        words = written.replace(" per ", "/").replace("Start", "start")
        return "".join(words.split()) or "1"

    def _text(self, expression: Expression, grain: Grain, is_gathered: bool) -> str:
        if isinstance(expression, filing.Over):
            return self._gathered(expression, grain, is_gathered)
        if isinstance(expression, filing.Product):
            return self._product(expression, grain, is_gathered)
        parts = [self._text(part, grain, is_gathered) for part in expression.parts]
        match expression:
            case filing.Number():
                return _number(expression)
            case filing.Name():
                return self._name(expression)
            case filing.Total():
                return f"({' + '.join(parts)})"
            case filing.Negative():
                return f"(-{parts[0]})"
            case filing.Call():
                return f"{expression.function}({', '.join(parts)})"
            case filing.Phrase():
                text = expression.template.format(*parts)
                is_keyword = expression.template.removesuffix("={}").isidentifier()
                return text if is_keyword else f"({text})"
        raise TypeError(expression)

    def _name(self, name: filing.Name) -> str:
        row = self.table.row(name.name, self.formula)
        known = self._notation.indices
        tabled = set(row.indices if row else name.indices)
        if odd := [each for each in name.indices if each not in known and each not in tabled]:
            raise Untranslatable(f"{name.name} is taken at {odd[0]}, which picks one of its rows")
        # Two letters for one key, such as a source and a sink, are two different rows.
        others = {
            each for use in self.formula.uses if use.name == name.name for each in use.indices
        }
        keys = [known[each].key for each in others if each in known and known[each].key]
        if len(keys) > len(set(keys)):
            raise Untranslatable(f"{name.name} is taken at two different rows")
        is_percentage = row and row.unit.lower() in ("%", "percent", "percentage")
        if is_percentage and row and row.value is None and name.name not in self._home.entries:
            raise Untranslatable(f"{name.name} is a percentage, and its scale is not stated")
        return name.name

    def _product(self, product: filing.Product, grain: Grain, is_gathered: bool) -> str:
        sign, text = "", ""
        for part in product.parts:
            if constant_value(part) == -1 and not text and len(product.parts) > 1:
                sign = "" if sign else "-"
                continue
            operator, factor = self._factor(part, product, grain, is_gathered)
            text = f"{text} {operator} {factor}" if text or operator == "/" else factor
        text = f"1{text}" if not text or text.startswith(" /") else text
        return f"({sign}{text})"

    def _factor(
        self, part: Expression, product: filing.Product, grain: Grain, is_gathered: bool
    ) -> tuple[str, str]:
        if hours := self._hours_in(part, product):
            value = abs(constant_value(part) or Fraction(1))
            return "*" if hours > 0 else "/", self._length(value**hours, grain)
        if isinstance(part, filing.Number) and self._is_price(part, product):
            # Named by its value, so that the baseline's and the proposal's cannot be confused.
            name = f"Price_{number_text(part.value).replace('.', '_')}"
            self.helpers[name] = Helper(_parsed(_number(part)), None, PRICE)
            return "*", name
        if isinstance(part, filing.Reciprocal):
            return "/", self._text(part.parts[0], grain, is_gathered)
        return "*", self._text(part, grain, is_gathered)

    def _dimension_without_constants(self, product: filing.Product) -> Dimension | None:
        others = (each for each in product.parts if constant_value(each) is None)
        return self._dimension(filing.Product(parts=tuple(others)))

    def _is_price(self, part: Expression, product: filing.Product) -> bool:
        """Whether it is a number of dollars that multiplies MW or MWh."""
        if not (isinstance(part, filing.Number) and part.is_money):
            return False
        rest = self._dimension_without_constants(product)
        return rest is not None and (rest.money, rest.power) == (0, 1)

    def _hours_in(self, part: Expression, product: filing.Product) -> int:
        """1 where a constant is the period's length in hours, -1 where one over it, else 0."""
        value = constant_value(part)
        lengths = {_hours(period) for period in self._market.times.values()} - {None, 1}
        if not value or not {value, 1 / value} & lengths:
            return 0
        # A redline names the period's length, so its numbers are only numbers.
        if self.table.passage.methodology or (isinstance(part, filing.Number) and part.is_money):
            return 0
        if _is_decimal(part):
            # Beside a quarter that is written as a fraction, 0.25 is a share.
            fractions = {constant_value(each) for each in product.parts if not _is_decimal(each)}
            if fractions & lengths or self._gives_power():
                return 0
        rest = self._dimension_without_constants(product)
        if value < 1:
            return int(rest in (Dimension(power=1), Dimension(money=1, hours=-1)))
        return -int(rest == Dimension(power=1, hours=1))

    def _gives_power(self) -> bool:
        """Whether the left side is in MW, so that a decimal such as 0.25 is a share of MW."""
        return dimension(self.unit(self.formula.name)) == Dimension(power=1)

    def _length(self, hours: Fraction, grain: Grain) -> str:
        for name, entry in self._home.entries.items():
            is_constant = entry.kind == "parameter" and entry.formula is not None
            if (
                is_constant
                and self._home.unit_of(entry) == "h"
                and entry.formula
                and entry.formula.value == hours
            ):
                return name
        if _hours(grain.period) != hours:
            raise Untranslatable(
                f"it takes {hours} of an hour, which is not the length of its period"
            )
        return "duration()"

    def _gathered(self, over: filing.Over, grain: Grain, is_gathered: bool) -> str:
        if over.limits:
            raise Untranslatable(f'a sum in it is limited to "{over.limits}"')
        body = over.parts[0]
        while isinstance(body, filing.Over) and body.function == over.function and not body.limits:
            body = body.parts[0]
        if not body.free_indices & set(over.indices) and not self._is_over_time(over):
            raise Untranslatable(f"nothing in its sum has the index {over.indices[0]}")
        kept = over.free_indices | self._implied_keys(over)
        own = self._grain_of(self.formula.name, kept, self._time_after(over, grain))
        text = f"{_GATHERING[over.function]}({self._text(body, own, is_gathered=True)})"
        if not is_gathered and (own.time, own.keys) == (grain.time, grain.keys):
            return text
        name = f"{self.formula.name}_Part{len(self.helpers) + 1}"
        self.helpers[name] = Helper(_parsed(text), own.name, self._dimension(over))
        return name

    def _implied_keys(self, over: filing.Over) -> frozenset[str]:
        """The left side's indices that the terms of a sum lack, but that its own index fixes.

        A redline means only the rows that belong to them. Another document may mean all rows.
        """
        left = frozenset(self.formula.left.indices if self.formula.left else ())
        sums = (each for each in over.walk() if isinstance(each, filing.Over))
        summed = frozenset(index for each in sums for index in each.indices)
        implied = left & self._notation.implied(summed) - summed - over.free_indices
        if not implied or left & summed:
            return frozenset()
        if not self.table.passage.methodology:
            raise Untranslatable(
                f"the terms of its sum over {over.indices[0]} lack {listing(sorted(implied))}, "
                "so it is not clear which rows count"
            )
        return implied

    def _is_over_time(self, over: filing.Over) -> bool:
        known = self._notation.indices
        return any(each in known and known[each].time for each in over.indices)

    def _time_after(self, over: filing.Over, outer: Grain) -> str | None:
        """A sum over keys alone has the time of the finest value in it."""
        if any(self._is_over_time(each) for each in over.walk() if isinstance(each, filing.Over)):
            return outer.time
        grains = [self.grain(name) for name in over.names if not self.is_parameter(name)]
        times = [Grain(each.time or "", each.time, each.period) for each in grains]
        return next((each.time for each in times if all(map(each.within, times))), outer.time)

    def is_parameter(self, name: filing.Name) -> bool:
        entry, row = self._home.entries.get(name.name), self.table.row(name.name, self.formula)
        return entry.kind == "parameter" if entry else bool(row and row.value is not None)

    def _dimension(self, expression: Expression) -> Dimension | None:
        if isinstance(expression, filing.Name):
            return dimension(self.unit(expression.name))
        if isinstance(expression, filing.Phrase) and expression.template == _CHOICE:
            then, _, otherwise = expression.parts
            return self._dimension(then if then.names else otherwise)
        if isinstance(expression, filing.Phrase):
            return _HOURS if "duration()" in expression.template else None
        if not isinstance(expression, filing.Product):
            parts = (self._dimension(each) for each in expression.parts if each.names)
            found = next(parts, None) if expression.names else Dimension()
            is_inverse = found is not None and isinstance(expression, filing.Reciprocal)
            return Dimension().times(found, -1) if is_inverse and found else found
        total = Dimension()
        for part in expression.parts:
            if (unit := self._dimension(part)) is None:
                return None
            unit = PRICE if self._is_price(part, expression) else unit
            total = total.times(unit).times(Dimension(hours=self._hours_in(part, expression)))
        return total


def spec_unit(unit: Dimension) -> str:
    """
    >>> spec_unit(Dimension(1, -1, -1)), spec_unit(Dimension(1, 0, -1)), spec_unit(Dimension())
    ('$/MWh', '$/h', '1')
    """
    powers = dict(zip(("$", "MW", "h"), unit, strict=True))
    above = "*".join(name for name, power in powers.items() for _ in range(power))
    below = "".join(f"/{name}" for name, power in powers.items() for _ in range(-power))
    return f"{above or 1}{below}".replace("MW*h", "MWh").replace("/MW/h", "/MWh")


def _hours(period: str | None) -> Fraction | None:
    if period is None or not period.endswith(("min", "h")):
        return None
    return Fraction(microseconds(period), microseconds("1h"))


def _is_decimal(part: Expression) -> bool:
    return isinstance(part, filing.Number) and part.is_decimal


def _number(number: filing.Number) -> str:
    value = number.value
    if number.is_decimal or value.denominator == 1:
        return number_text(value)
    return f"({value.numerator} / {value.denominator})"


def _parsed(text: str) -> Term:
    try:
        return parse(Text(text))
    except NodalRulesError as fault:
        raise Untranslatable(fault.problems[0].message.rstrip(".").lower()) from None
