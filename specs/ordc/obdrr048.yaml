# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: obdrr048
title: Floors of $20 and $10 under the on-line adder
description: The price with its adders may not pass the cap, so the floor is read as giving way near VOLL.
citation: OBDRR048; 2024 Biennial ERCOT Report on the Operating Reserve Demand Curve
status: in-force
effective: 2023-11-01
order: 10

parameters:
  FLOOR_1: {value: 20, unit: $/MWh, range: [0, 100000], description: The higher floor}
  FLOOR_1_MW: {value: 6500, unit: MW, range: [0, 50000], description: RTOLCAP up to which the higher floor applies}
  FLOOR_2: {value: 10, unit: $/MWh, range: [0, 100000], description: The lower floor}
  FLOOR_2_MW: {value: 7000, unit: MW, range: [0, 50000], description: RTOLCAP up to which the lower floor applies}
variables:
  RTORPA_FLOOR:
    formula: FLOOR_1 if RTOLCAP <= FLOOR_1_MW else FLOOR_2 if RTOLCAP <= FLOOR_2_MW else 0
    unit: $/MWh
    description: The floor at this level of on-line reserve
  RTORPA: {formula: "max(previous, min(RTORPA_FLOOR, v))"}

examples:
  - name: the higher floor
    given: {mu: 300, sigma: 1200, SystemLambda: 30, RTOLCAP: 6500, RTOFFCAP: 4000}
    expect: {RTORPA: 20, RTOFFPA: 0}
  - name: the lower floor
    given: {mu: 300, sigma: 1200, SystemLambda: 30, RTOLCAP: 7000, RTOFFCAP: 4000}
    expect: {RTORPA: 10}
  - name: above both floors
    given: {mu: 300, sigma: 1200, SystemLambda: 30, RTOLCAP: 7001, RTOFFCAP: 4000}
    expect: {RTORPA: 0.0354}
  - name: the floor gives way near VOLL
    given: {mu: 300, sigma: 1200, SystemLambda: 4995, RTOLCAP: 6500, RTOFFCAP: 4000}
    expect: {RTORPA: 5}
  - name: the curve above the floor
    given: {mu: 237.5, sigma: 1333, SystemLambda: 100, RTOLCAP: 5000, RTOFFCAP: 1000}
    expect: {RTORPA: 265.0083}
