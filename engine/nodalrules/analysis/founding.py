"""Writes the first revision of a new methodology, as a small example that already validates."""

from __future__ import annotations

import json
from datetime import date

from nodalrules.problems import listing
from nodalrules.spec.market import Market

_TEMPLATE = """\
# The first revision of a new methodology. Put your own entries in place of the example's.
#   nodalrules validate THIS_FILE
#   nodalrules run {methodology} FILES --with THIS_FILE
methodology: {quoted}
revision: {name}
title: Say in a line what it is
summary: Say in a line what it computes
citation: A proposal, not yet filed
market: {market}
# What one row stands for, unless an entry says otherwise.
# The market has {grains}.
grain: {grain}
status: draft
{dated}

parameters:
  RATE: {{value: 2.5, unit: $/MWh, provenance: assumed, description: A made-up rate}}

inputs:
  Quantity_MWh: {{unit: MWh, range: [0, 10000], description: A column of the files}}

variables:
  Charge:
    formula: RATE * Quantity_MWh
    unit: $
    result: true
    description: What run writes
  # To read another methodology's entry:
  # NAME: {{from: METHODOLOGY}}

examples:
  - name: a case with values that you work out yourself
    given: {{Quantity_MWh: 100}}
    expect: {{Charge: 250}}

invariants:
  never-negative: {{holds: Charge >= 0}}
"""


def founding_text(methodology: str, name: str, market: Market, effective: str | date | None) -> str:
    clock = market.clock
    # The first grain of a party and a period is the likeliest for a charge.
    likely = [each.name for each in market.grains.values() if each.period and len(each.keys) == 1]
    dated = "# effective: 2030-01-01"
    if effective:
        dated = f"effective: {clock.text(clock.instant(effective))}"
    return _TEMPLATE.format(
        methodology=methodology,
        quoted=json.dumps(methodology),
        name=json.dumps(name),
        market=market.name,
        grains=listing(market.grains, 6),
        grain=next(iter([*likely, *market.grains])),
        dated=dated,
    )
