# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: energy-imbalance
revision: rtc
title: Storage is one resource, and meter prices hold one adder
description: >-
  The formulas stay, and from here they rest on ERCOT's own text. That of a hub, 6.6.3.3, was not seen;
  it is taken to be the position alone.
citation: Nodal Protocols 6.6.3.1 and 6.6.3.2, effective 2026-11-06
status: in-force
effective: 2025-12-05
order: 10

variables:
  RTEIAMT:
    formula: -(ResourceAmounts + RTSPP * Position + ZonePrice * ZoneEnergy)
    citation: Nodal Protocols 6.6.3.1(2) and 6.6.3.2

examples:
  - name: a purchase at a hub is sold back, by hand
    given: {ResourceAmounts: 0, RTSPP: 30, DAEP: 100, DAES: 0}
    expect: {RTEIAMT: -750}
