"""The functions that the language has without any plugin."""

from __future__ import annotations

from nodalrules.formula.gathering import GATHERING
from nodalrules.formula.operators import FUNCTIONS
from nodalrules.formula.units import DATE, HOURS

# What a formula may ask of its own row, with the unit of the answer.
FACTS = {"date": DATE, "duration": HOURS}
BUILT_IN = (*FUNCTIONS, *FACTS, *GATHERING)
# The language has always had these. A plugin may have used any other name before it did.
ORIGINAL = frozenset({
    "abs", "ceil", "count", "coverage", "date", "duration", "exp", "first", "floor", "has_value",
    "highest", "last", "latest", "log", "lowest", "max", "mean", "min", "round", "running_total",
    "sqrt", "stdev", "sum", "time_average",
})  # fmt: skip
