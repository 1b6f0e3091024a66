"""The function that carries a value forward from another series."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import sympy

from nodalrules.clock import DAY, HOUR
from nodalrules.formula.gathering.context import Members, RowMap, ValuesAt, Witnesses
from nodalrules.formula.gathering.function import (
    MOST_DAYS,
    NO_ROWS,
    GatheringFunction,
    LookBack,
    is_span,
    some_row_is,
)
from nodalrules.formula.nodes import Expr, Gather
from nodalrules.formula.runtime import Floats
from nodalrules.formula.syntax import Term
from nodalrules.spec.market import Grain


class Latest(GatheringFunction):
    """The most recent value of another series, carried for at most `days` after its period ends."""

    name = "latest"
    takes = "a series with no key that it lacks, and a number of days above 0"
    option = "days"
    default_option = sympy.Integer(7)
    makes_rows = None
    picks = True

    def fits(self, call: Term, source: Grain, target: Grain, grains: Mapping[str, Grain]) -> bool:
        has_keys = set(source.keys) <= {*target.keys, *target.labels}
        has_times = source.time is not None and target.time is not None
        return has_times and has_keys and is_span(call.keywords.get("days"), MOST_DAYS)

    def compute(self, gather: Gather, rows: RowMap, *operands: Floats) -> Floats:
        (values,) = operands
        found = rows.latest_rows(~np.isnan(values), float(gather.option))
        return np.where(found < 0, np.nan, values[found])

    def look_back(self, gather: Gather) -> LookBack:
        # Its days are local ones, and count from the end of the row that has the value.
        return LookBack(microseconds=round(float(gather.option) * DAY) + HOUR + 1)

    def on_one_row(self, gather: Gather) -> Expr:
        return gather.value

    def on_two_rows(self, first: Expr, second: Expr) -> Expr:
        return first

    def assume(self, gather: Gather, proof: Witnesses) -> None:
        proof.script.assume(some_row_is(proof, "="), proof.result.known)

    def members(self, gather: Gather, rows: RowMap, row: int, values_at: ValuesAt) -> Members:
        having = ~np.isnan(values_at(np.arange(len(rows.series().rows))))
        found = rows.latest_rows(having, None)[row : row + 1]
        if found[0] < 0:
            return Members(NO_ROWS, f"No earlier row of {gather.source} has a value.")
        days = f"{float(gather.option):g} days"
        return Members(found, f"The last value of {gather.source}, if it is at most {days} old.")


FUNCTIONS = (Latest(),)
