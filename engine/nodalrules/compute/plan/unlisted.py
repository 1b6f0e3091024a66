"""What an entry is worth for a key that its files do not list, and for a name that they lack."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Symbol

from nodalrules.compute.plan.binding import Source
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.rules.node import Node

# Ends the column of a Supplied test that asks about any row of the day, and not the row itself.
THAT_DAY = "@day"


def listed_that_day(sources: Sequence[Source]) -> Expr:
    tests = [algebra.Supplied(Word(each.column + THAT_DAY), Word(each.grain)) for each in sources]
    return tests[0] if len(tests) == 1 else algebra.AnyOf(*tests)


def unlisted_value(node: Node, sources: Sequence[Source], other_days: Expr) -> Expr:
    """The entry's `unlisted` value, on the days for which the files give its column at all."""
    value = algebra.number(node.entry.attributes["unlisted"])
    return algebra.If(listed_that_day(sources), value, other_days)


def without_lacking(expr: Expr, node: Node, lacks: Callable[[str], bool]) -> Expr:
    """The formula with each `optional` name that the files lack made missing.

    Where several are listed, the files must have one. If they have none, the first is asked for.
    """
    names = node.entry.attributes.get("optional", ())
    if not names:
        return expr
    listed = (f"{node.entry.methodology}.{name}" for name in names)
    keys = [key for key in listed if key in algebra.references(expr)]
    lacking = [key for key in keys if lacks(key)]
    if len(lacking) == len(keys) > 1:
        lacking = lacking[1:]
    return expr.xreplace({Symbol(key): algebra.MISSING for key in lacking})
