"""The functions that the language has without any plugin."""

from __future__ import annotations

from nodalrules.formula.gathering import GATHERING
from nodalrules.formula.operators import FUNCTIONS
from nodalrules.formula.units import DATE, HOURS

# What a formula may ask of its own row, with the unit of the answer.
FACTS = {"date": DATE, "duration": HOURS}
BUILT_IN = (*FUNCTIONS, *FACTS, *GATHERING)
