# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: spp
revision: nodal-2010
title: Settlement Point Prices at Resource Nodes
heading: Settlement Point Prices
summary: Fifteen-minute Settlement Point Prices from LMPs and adders
description: The day on which the floor began is not known, so it is applied from the start of the nodal market.
citation: Nodal Protocols 6.6.1.1
market: ercot
grain: point-interval
status: in-force
effective: 2010-12-01
order: 10

inputs:
  LMP: {unit: $/MWh, grain: point-run, range: [-50000, 50000], columns: [RTLMP], description: Locational Marginal Price}
parameters:
  PRICE_FLOOR: {value: -251, unit: $/MWh, description: The lowest Settlement Point Price}
variables:
  AverageLMP:
    formula: time_average(LMP)
    unit: $/MWh
    range: [-50000, 50000]
    description: LMPs weighted by their seconds in the interval
  UnflooredPrice:
    formula: AverageLMP
    unit: $/MWh
    range: [-50000, 70000]
    description: The price before the floor
  RTSPP:
    formula: max(PRICE_FLOOR, UnflooredPrice)
    unit: $/MWh
    result: true
    weighted_by: [SystemLoad, RTBP]
    columns: [SPP]
    description: Real-Time Settlement Point Price
  Coverage:
    formula: coverage(LMP)
    unit: "1"
    result: true
    description: Share of the interval that the point's LMPs cover; below 1 it has no price

invariants:
  never-below-floor: {holds: RTSPP >= PRICE_FLOOR, given: [UnflooredPrice]}

examples:
  - name: an ordinary price
    given: {LMP: 25}
    expect: {RTSPP: 25, Coverage: 1}
  - name: the floor
    given: {LMP: -900}
    expect: {RTSPP: -251}
