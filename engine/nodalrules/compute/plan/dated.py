"""Parameters whose true value a file gives, by day or by any other time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sympy import Symbol

from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Word
from nodalrules.problems import error, listing
from nodalrules.spec.market import Market

# Ends the key of a table's own cells, which stand in where no file gives the parameter.
OWN = "@own"


def dated_step(own: Step, sources: Sequence[Source]) -> Step:
    """The files' value where they have a row, and otherwise that of the rules."""
    assert own.node is not None
    expr = Symbol(own.key + OWN) if own.how == "table" else own.expr
    for source in reversed(sources):
        names = Word(source.column), Word(source.grain)
        expr = algebra.If(algebra.Supplied(*names), algebra.Given(*names), expr)
    node = replace(own.node, entry=replace(own.node.entry, provenance="given"), table=None)
    return Step(own.key, node, "dated", expr, dated=(*sources, *own.dated))


def check_dated(step: Step, grain: str, market: Market) -> None:
    """Each row that reads the parameter must have one value of it."""
    reader = market.grains[grain]
    for source in step.dated:
        giver = market.grains[source.grain]
        if not (reader.within(giver) or giver.within(reader)) or reader.time is None:
            message = (
                f"The files give {source.column} by {giver.time}, but it is read on rows by "
                f"{listing(reader.columns) or grain}."
            )
            fix = f"Give it for longer periods, or use --given {source.column}=VALUE."
            raise error("grain-mismatch", message, fix=fix, subject=[source.column])
