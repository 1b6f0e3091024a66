"""Summation signs that run over the wrong index, and those that are missing."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from nodalrules.analysis.filing.checks.table import VariableTable, time_of
from nodalrules.filing import (
    Call,
    Expression,
    Formula,
    Name,
    Notation,
    Over,
    Product,
    Reciprocal,
    Wording,
)
from nodalrules.formula.gathering import GATHERING
from nodalrules.problems import listing

# The indices that a formula sums away, by where it stands in the document and its name.
Sums = Mapping[tuple[int, str], set[str]]
_PERIOD = re.compile(r"(?i)\b(hour|interval|day|month)s?\b")


def sums_by_formula(wording: Wording) -> Sums:
    return {
        (each.location.position, each.name): _summed(each) - each.right.free_indices
        for each in wording.formulas
        if each.right
    }


def sums_in(formula: Formula) -> list[Over]:
    parts = formula.right.walk() if formula.right else ()
    return [each for each in parts if isinstance(each, Over)]


def _summed(formula: Formula) -> set[str]:
    return {index for each in sums_in(formula) if not each.guessed for index in each.indices}


def _free(expression: Expression) -> frozenset[str]:
    """A function that gathers rows, as a redline may print, names no index but leaves none."""
    if isinstance(expression, Call) and expression.function in GATHERING:
        return frozenset()
    if not expression.parts:
        return expression.free_indices
    inside = frozenset(index for part in expression.parts for index in _free(part))
    return inside - set(expression.indices) if isinstance(expression, Over) else inside


def sum_faults(
    formula: Formula, table: VariableTable, notation: Notation, earlier: Sums
) -> dict[str, str]:
    """A message for each index that is at fault in a formula that has been read."""
    assert formula.left is not None
    assert formula.right is not None
    left, free = formula.left, _free(formula.right)
    read = (each for each in sums_in(formula) if not each.guessed)
    faults = dict(fault for each in read for fault in _of_sum(each, notation))
    for index in sorted(_summed(formula) & set(left.indices) - free - notation.implied(free)):
        faults[index] = f"{left.name} is for one {index}, but the formula sums over {index}."
    faults |= dict(_shares_of_themselves(formula))
    was_summed = earlier.get((formula.location.position, formula.name), set())
    return faults or dict(_Sides(formula, left, table, notation, was_summed).left_over(free))


def _of_sum(over: Over, notation: Notation) -> Iterator[tuple[str, str]]:
    body = over.parts[0]
    inside = {index.partition("-")[0] for use in body.names for index in use.indices}
    if over.function != "sum" or not inside:
        return
    for index in over.indices:
        known = notation.indices.get(index)
        # A value need not show the period that it is for.
        if index in body.free_indices or (known and known.time and not known.weight):
            continue
        if index in inside:
            yield index, f"Two summation signs run over {index}."
        else:
            names = listing(dict.fromkeys(use.name for use in body.names), 3)
            yield index, f"A summation runs over {index}, which is no index of {names}."


def _shares_of_themselves(formula: Formula) -> Iterator[tuple[str, str]]:
    """A share of a total that has lost its summation sign."""
    parts = formula.right.walk() if formula.right else ()
    for product in (each for each in parts if isinstance(each, Product)):
        for below in (each.parts[0] for each in product.parts if isinstance(each, Reciprocal)):
            if below in product.parts and below.free_indices:
                message = f"{below.names[0].name} is divided by itself, and not by its sum."
                yield min(below.free_indices), message


@dataclass(frozen=True)
class _Sides:
    """Finds the indices of a right side that its left side lacks, and that no sum covers."""

    formula: Formula
    left: Name
    table: VariableTable
    notation: Notation
    was_summed: set[str]

    def left_over(self, free: frozenset[str]) -> Iterator[tuple[str, str]]:
        own = frozenset(self.left.indices)
        settled = own | {index for each in sums_in(self.formula) for index in each.indices}
        for index in sorted(free - own - self.notation.implied(settled)):
            uses = (use for use in self.formula.uses if index in use.indices)
            if name := next((use.name for use in uses if self._needs_sum(index, use)), ""):
                said = f"{name} is for each {index}, but {self.left.name} is not"
                yield index, f"{said}, and no sum covers it."

    def _needs_sum(self, index: str, use: Name) -> bool:
        if index in self.was_summed:
            return True
        row = self.table.row(use.name, self.formula)
        # The one subscript of a total "for all" of a kind only says which kind.
        if row and len(use.indices) == 1 and " for all " in row.long_name:
            return False
        known = self.notation.indices.get(index)
        if known is None or self._means_another_thing(index):
            return self._is_undetermined(index, use)
        stated = (self.notation.indices.get(each) for each in self.left.indices)
        if (known.key or known.time) in {each.key or each.time for each in stated if each}:
            return False
        return bool(known.key or known.weight) or self._is_shorter(known.time)

    def _means_another_thing(self, index: str) -> bool:
        """Whether the table's row gives a letter of the notation a meaning of its own."""
        rows, known = self.table.by_name.get(index), self.notation.indices[index]
        if not (rows and known.key):
            return False
        words = rows[0].description.split()
        is_named = known.key.lower() in "".join(words).lower()
        # "An IRR" is a kind of Resource, and "ERS Contract Term" is not.
        return not (is_named or words[:1] in (["A"], ["An"], ["The"], []))

    def _is_shorter(self, time: str) -> bool:
        """Periods are listed from the shortest, and a left side need not state its own."""
        periods = [each.time for each in self.notation.indices.values() if each.time]
        row = self.table.row(self.left.name, self.formula)
        own = time_of(row, self.left.indices, self.notation)
        return own in periods[periods.index(time) + 1 :]

    def _is_undetermined(self, index: str, use: Name) -> bool:
        """For an index that the notation does not list, so that nothing says what fixes it."""
        own = frozenset(self.left.indices)
        if not index.islower() or "-" in index:
            return False
        is_plain = len(index) == 1 and not self.formula.condition
        if is_plain and own <= set(self.notation.indices):
            return True
        rows = [row for row in self.table.by_name.get(index, ()) if row.is_index]
        if not (rows and own < set(use.indices)):
            return False
        said = rows[0].description
        if _PERIOD.search(said.partition(" for ")[0]):
            return True
        # One plant fixes much, and a condition or "The ..." may leave only one to choose from.
        return not (self.notation.implied(own) or self.formula.condition or said.startswith("The "))
