"""Rewrites sums that are weighted by seconds as the spec language's `time_average`.

A rule book gives each short run's seconds inside the period a name, and builds shares from it.
The language has no value for a run within a period, so such shares are written out and cancelled.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from nodalrules import filing
from nodalrules.filing import Expression, Notation

_SECONDS = filing.Phrase("3600 * duration()")
_ONE = filing.Number(Fraction(1))
_MOST_DEPTH = 8


class Untranslatable(Exception):
    """A formula cannot be said in the spec language. Its argument says why."""


class Weights:
    """`definition` gives the right side of a name's formula, if the passage has just one."""

    def __init__(self, notation: Notation, definition: Callable[[str], Expression | None]) -> None:
        self._names = {at: each.weight for at, each in notation.indices.items() if each.weight}
        self._definition = definition

    def is_share(self, name: filing.Name, depth: int = 0) -> bool:
        """Whether a name is a run's seconds, or is for each run and made from them."""
        if name.name in self._names.values():
            return True
        right = self._definition(name.name)
        if right is None or depth > _MOST_DEPTH or not set(name.indices) & set(self._names):
            return False
        return any(self.is_share(each, depth + 1) for each in right.names)

    def averaged(self, expression: Expression) -> Expression:
        result = self._rewritten(expression, 0)
        if left := [each.name for each in result.names if self.is_share(each)]:
            raise Untranslatable(f"{left[0]} is used outside a sum that it weights")
        return result

    def _rewritten(self, expression: Expression, depth: int) -> Expression:
        if isinstance(expression, filing.Name):
            right = self._definition(expression.name)
            if right and self.is_share(expression) and depth < _MOST_DEPTH:
                return self._rewritten(right, depth + 1)
            return expression
        parts = tuple(self._rewritten(part, depth) for part in expression.parts)
        expression = replace(expression, parts=parts)
        if isinstance(expression, filing.Over) and set(expression.indices) & set(self._names):
            return self._average(expression)
        if isinstance(expression, filing.Product) and _SECONDS in expression.walk():
            return _product(*_cancelled(*_factors(expression)))
        return expression

    def _average(self, over: filing.Over) -> Expression:
        index = next(each for each in over.indices if each in self._names)
        if over.function != "sum" or over.limits:
            raise Untranslatable(f"it takes only some of the rows over {index}")
        if others := tuple(each for each in over.indices if each != index):
            inner = self._average(replace(over, indices=(index,)))
            return replace(over, indices=others, parts=(inner,))
        above, below = _factors(over.parts[0])
        weights = [each for each in above if getattr(each, "name", "") == self._names[index]]
        if len(weights) != 1:
            raise Untranslatable(f"its sum over {index} is not weighted by {self._names[index]}")
        above.remove(weights[0])

        def split(factors: list[Expression]) -> tuple[list[Expression], list[Expression]]:
            varying = [each for each in factors if index in each.free_indices]
            return varying, [each for each in factors if each not in varying]

        (inside_above, above), (inside_below, below) = split(above), split(below)
        if inside_above or inside_below:
            body = _product(inside_above, inside_below)
            above.append(filing.Over("time_average", (index,), parts=(body,)))
        return _product(*_cancelled([_SECONDS, *above], below))


def _factors(expression: Expression) -> tuple[list[Expression], list[Expression]]:
    """Those above the line and those below it."""
    if isinstance(expression, filing.Reciprocal):
        above, below = _factors(expression.parts[0])
        return below, above
    if not isinstance(expression, filing.Product):
        return [expression], []
    each = [_factors(part) for part in expression.parts]
    return [it for above, _ in each for it in above], [it for _, below in each for it in below]


def _cancelled(
    above: list[Expression], below: list[Expression]
) -> tuple[list[Expression], list[Expression]]:
    while _SECONDS in above and _SECONDS in below:
        above.remove(_SECONDS)
        below.remove(_SECONDS)
    return above, below


def _product(above: list[Expression], below: list[Expression]) -> Expression:
    parts = (*(above or [_ONE]), *(filing.Reciprocal(parts=(each,)) for each in below))
    return parts[0] if len(parts) == 1 else filing.Product(parts=parts)
