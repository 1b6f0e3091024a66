# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: resource-revenue
revision: rtc
title: A resource's revenue by service and day
summary: What each resource earns in a day from energy and from each Ancillary Service, day-ahead and in real time
description: >-
  Income is positive here, unlike on a statement. It adds up the resource's own parts of the settled
  amounts, so it leaves out trades, self-arranged quantities and other charges, such as for deviation.
citation: Nodal Protocols 4.6.4.1, 6.6.3.1 and 6.7.2; these totals are not ERCOT's
heading: Resource Revenue
market: ercot
grain: resource-day
status: in-force
effective: 2025-12-05
order: 10
replaces: true

families: {AS: {from: services}}

parameters:
  QuarterHour: {value: 0.25, unit: h, range: [0, 1], description: Length of a Settlement Interval}

variables:
  Revenue: &total
    formula: EnergyRevenue + sum_over(AS, <AS>Revenue)
    unit: $
    result: true
    description: Revenue from energy and every service
  EnergyRevenue: &part
    <<: *total
    formula: sum(EnergyDayAhead + EnergyRealTime, where=InStatement)
    paid_to: Resource
    description: Revenue from energy, less the cost of charging
  <AS>Revenue:
    <<: *part
    formula: sum(<AS>DayAhead + <AS>RealTime, where=InStatement)
    description: Revenue from <AS.name>
  Intervals:
    formula: count(where=HasRevenue)
    unit: "1"
    result: true
    aggregate: none
    description: Intervals that are in the totals

  EnergyDayAhead: &interval
    formula: QuarterHour * DAEnergyAward * DASPP if DAEnergyAward != 0 else 0
    optional: [DASPP]
    unit: $
    grain: resource-interval
    result: true
    description: The interval's share of the day-ahead payment for energy
  EnergyRealTime: {<<: *interval, formula: -RTEIAMT_Resource, optional: [], description: Metered energy less the day-ahead award}
  <AS>DayAhead:
    <<: *interval
    formula: QuarterHour * PC<AS>R * MCPC<AS> if PC<AS>R != 0 else 0
    optional: [MCPC<AS>]
    description: The interval's share of the day-ahead payment for <AS.name>
  <AS>RealTime:
    <<: *interval
    formula: -RT<AS>IMBAMT_Resource
    optional: []
    description: Real-time awards of <AS.name> less the day-ahead award

  RT<AS>IMBAMT_Resource: {from: as-imbalance}
  PC<AS>R: {from: as-imbalance}
  MCPC<AS>: {from: dam-as}
  RTEIAMT_Resource: {from: energy-imbalance}
  DAEnergyAward: {from: energy-imbalance}

  HasRevenue:
    formula: has_value(RTEIAMT_Resource) or any_over(AS, has_value(RT<AS>IMBAMT_Resource))
    optional: [RT<AS>IMBAMT_Resource, RTEIAMT_Resource]
    type: flag
    grain: resource-interval
    description: The resource has a real-time amount
  Settled: {formula: count(where=HasRevenue) > 0, type: flag, grain: interval, description: Some resource has one}
  DaySettled: {formula: count(where=Settled) > 0, type: flag, grain: day, description: Some interval is settled}
  InStatement:
    formula: Settled or not DaySettled
    type: flag
    grain: interval
    description: The interval is settled. Where none is, all count, so that the total is empty and not 0

inputs:
  DASPP: {unit: $/MWh, grain: point-hour, range: [-251, 50000], description: Day-Ahead Settlement Point Price}

notices:
  left-out-of-statement:
    when: not InStatement
    severity: note
    message: The daily totals leave out intervals that have no amount

examples:
  - name: 20 MW of <AS.name> sold at $12 and half bought back at $8, by hand
    given: {PC<AS>R: 20, MCPC<AS>: 12, RT<AS>IMBAMT_Resource: 20}
    expect: {<AS>DayAhead: 60, <AS>RealTime: -20, <AS>Revenue: 40}
  - name: 40 MW of charging bought day-ahead at $20, by hand
    given: {DAEnergyAward: -40, DASPP: 20, RTEIAMT_Resource: 15}
    expect: {EnergyRevenue: -215}
