"""The Current Value column of a document's tables, as the values of parameters."""

from __future__ import annotations

import re
from fractions import Fraction

from nodalrules import filing
from nodalrules.analysis.filing.checks.units import constant_value, dimension
from nodalrules.analysis.filing.entries import DraftEntry
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.formula.printing import number_text
from nodalrules.formula.syntax import Term

_VALUE = re.compile(r"(-?)\$?((?:\d{1,3}(?:,\d{3}){1,6}|\d{1,20})(?:\.\d{1,20})?) ?([%A-Za-z/]*)")
_FRACTION = re.compile(r"\d{1,20} ?/ ?[1-9]\d{0,20}")


def changed_parameter(before: filing.Row, after: filing.Row, spec: Term | None) -> DraftEntry:
    """The new value, on the scale that the specs use for the old: 50% may be 50 or 0.5."""
    if {before.value, after.value} == {"True", "False"}:
        return DraftEntry("parameters", {"value": after.value == "True"})
    new, scale = _value(after), scale_of(before, spec)
    if new is None:
        raise Untranslatable(f'its new value, "{after.value}", is no plain number')
    if scale is None:
        raise Untranslatable(f'its old value, "{before.value}", is not that of the specs')
    if not is_same_unit(before.unit, after.unit):
        raise Untranslatable(f"its unit changes from {before.unit} to {after.unit}")
    on_old_scale = new * _parts_in_whole(before) / _parts_in_whole(after)
    return DraftEntry("parameters", {"value": _plain(on_old_scale / scale)})


def is_same_unit(one: str, other: str) -> bool:
    # A price for capacity is for each hour, though rule books often leave that unsaid.
    first, second = (re.sub(r"(?i)^\$/MW$", "$/MWh", each) for each in (one, other))
    is_alike = dimension(first) is not None and dimension(first) == dimension(second)
    # Hours and seconds have one dimension.
    is_on_one_scale = is_in_seconds(one) == is_in_seconds(other)
    return (is_alike and is_on_one_scale) or first.lower() == second.lower()


def is_in_seconds(unit: str) -> bool:
    return bool(re.search(r"(?i)\bs(ec\w*)?\b", unit))


def refuse_unclear_scale(row: filing.Row, formula: filing.Formula) -> None:
    """A new name must have one size in its row and in the formula that reads it."""
    if is_in_seconds(row.unit) and dimension(row.unit) is not None:
        raise Untranslatable(f"{row.name} is in seconds, and the specs count hours")
    if row.value is None or _parts_in_whole(row) == 1 or formula.right is None:
        return
    products = (each for each in formula.right.walk() if isinstance(each, filing.Product))
    holding = (each for each in products if any(it.name == row.name for it in each.names))
    if any(_is_hundredth(part) for each in holding for part in each.parts):
        raise Untranslatable(f"{row.name} is a percentage, and is also divided by 100")


def _is_hundredth(factor: filing.Expression) -> bool:
    return constant_value(factor) == Fraction(1, 100)


def _parts_in_whole(row: filing.Row) -> int:
    is_percentage = "%" in f"{row.value}{row.unit}" or row.unit.lower().startswith("percent")
    return 100 if is_percentage else 1


def scale_of(row: filing.Row, spec: Term | None) -> int | None:
    """What the row's value is divided by to give the specs'. None if they differ."""
    value, stated = _value(row), spec.value if spec and spec.op == "number" else None
    return next((each for each in (1, 100) if value is not None and stated == value / each), None)


def _value(row: filing.Row) -> Fraction | None:
    found = _VALUE.fullmatch(row.value or "")
    if not (found and _repeats_unit(found[3], row.unit)):
        return None
    return Fraction(found[1] + found[2].replace(",", ""))


def _repeats_unit(words: str, unit: str) -> bool:
    """Any other word after a number, such as "million" or "GW", may change its size."""
    stated = re.findall("[a-z]+", unit.lower())
    return all(
        any(word.removesuffix("s") == each.removesuffix("s") for each in stated)
        for word in re.findall("[a-z]+", words.lower())
    )


def _plain(value: Fraction) -> int | float:
    return int(value) if value.denominator == 1 else float(number_text(value))


def new_parameter(row: filing.Row, unit: str) -> DraftEntry:
    value = _value(row)
    if _FRACTION.fullmatch(row.value or "") and _parts_in_whole(row) == 1:
        return DraftEntry("parameters", {"value": row.value, "unit": unit})
    if value is None:
        raise Untranslatable(f'the value of {row.name}, "{row.value}", is no plain number')
    value /= _parts_in_whole(row)
    return DraftEntry(
        "parameters", {"value": _plain(value), "unit": unit, "description": row.description}
    )
