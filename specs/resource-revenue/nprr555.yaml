# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: resource-revenue
revision: nprr555
title: A resource's revenue by service and day, before co-optimisation
heading: Resource Revenue
summary: What each resource earns in a day from energy and from each Ancillary Service, day-ahead and in real time
description: >-
  Income is positive here, unlike on a statement. The real-time imbalance was one amount for all
  services and a whole QSE; each resource's part of it is worked out from its telemetry.
citation: Nodal Protocols 4.6.4.1, 6.6.3.1 and 6.7.5; these totals are not ERCOT's
since: 0.2.0
market: ercot
grain: resource-day
status: in-force
effective: 2014-06-01
order: 60

families:
  SOLD:
    members: {RU: {name: Reg-Up}, RD: {name: Reg-Down}, RR: {name: RRS}, NS: {name: Non-Spin}}

parameters:
  QuarterHour: {value: 0.25, unit: h, range: [0, 1], description: Length of a Settlement Interval}

variables:
  Revenue: &total
    formula: EnergyRevenue + sum_over(SOLD, <SOLD>Revenue) + ImbalanceRevenue
    unit: $
    result: true
    description: Revenue from energy and every service
  EnergyRevenue: &part
    <<: *total
    formula: sum(EnergyDayAhead + EnergyRealTime, where=InStatement)
    paid_to: Resource
    description: Revenue from energy, less the cost of charging
  <SOLD>Revenue: {<<: *part, formula: "sum(<SOLD>DayAhead, where=InStatement)", description: Day-ahead revenue from <SOLD.name>}
  ImbalanceRevenue:
    <<: *part
    formula: sum(ImbalanceRealTime, where=InStatement)
    description: Revenue from holding more reserve in real time than it owed
  Intervals: {formula: count(where=HasRevenue), unit: "1", result: true, aggregate: none, description: Intervals that are in the totals}

  EnergyDayAhead: &interval
    formula: QuarterHour * DAEnergyAward * DASPP if DAEnergyAward != 0 else 0
    optional: [DASPP]
    unit: $
    grain: resource-interval
    result: true
    description: The interval's share of the day-ahead payment for energy
  EnergyRealTime: {<<: *interval, formula: -RTEIAMT_Resource, optional: [], description: Metered energy less the day-ahead award}
  <SOLD>DayAhead:
    <<: *interval
    formula: QuarterHour * PC<SOLD>R * MCPC<SOLD> if PC<SOLD>R != 0 else 0
    optional: [MCPC<SOLD>]
    description: The interval's share of the day-ahead payment for <SOLD.name>
  ImbalanceRealTime: {<<: *interval, formula: -RTASIAMT_Resource, optional: [], description: Its part of the reserve imbalance}

  RTASIAMT_Resource: {from: as-imbalance}
  RTASIAMT_Unassigned: {from: as-imbalance}
  RTEIAMT_Resource: {from: energy-imbalance}
  DAEnergyAward: {from: energy-imbalance}

  HasRevenue:
    formula: has_value(RTEIAMT_Resource) or has_value(RTASIAMT_Resource)
    optional: [RTASIAMT_Resource, RTEIAMT_Resource]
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
  MCPC<SOLD>: {unit: $/MWh, grain: hour, range: [0, 50000], description: Day-ahead clearing price for <SOLD.name>}
  PC<SOLD>R: {unit: MW, grain: resource-interval, range: [0, 2000], unlisted: 0, description: <SOLD.name> that the resource sold day-ahead}

notices:
  left-out-of-statement:
    when: not InStatement
    severity: note
    message: The daily totals leave out intervals that have no amount
  not-all-assigned:
    when: abs(RTASIAMT_Unassigned) > 0.01
    by: QSE
    message: The resources' imbalances come from telemetry, and do not add up to RTASIAMT, which uses other files too

examples:
  - name: 20 MW of <SOLD.name> sold at $12, by hand
    given: {PC<SOLD>R: 20, MCPC<SOLD>: 12}
    expect: {<SOLD>DayAhead: 60}
  - name: charging bought day-ahead at $20, with reserve to spare, by hand
    given: {DAEnergyAward: -40, DASPP: 20, RTEIAMT_Resource: 15, ImbalanceRealTime: 30}
    expect: {EnergyRevenue: -215, ImbalanceRevenue: 30}
