"""What a period gets of a reading that the files give for a longer one."""

from __future__ import annotations

from fractions import Fraction

from nodalrules.clock import microseconds, nests
from nodalrules.spec.market import Grain


def share_of(longer: Grain, grain: Grain) -> Fraction | None:
    """None unless the keys agree and the length is fixed, which a day's is not."""
    if not (longer.period and grain.period and longer.keys == grain.keys):
        return None
    if longer.period == grain.period or not grain.within(longer) or not nests(longer.period, "1h"):
        return None
    return Fraction(microseconds(grain.period), microseconds(longer.period))
