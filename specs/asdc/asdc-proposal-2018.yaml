# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: asdc
revision: asdc-proposal-2018
title: The 2018 proposal to split the two reserve demand curves
heading: Ancillary Service Demand Curves
summary: Demand curves for each Ancillary Service, from the hourly plan
description: >-
  The slides name the four services, weight each curve by 0.5 and ask that the parts add back to the
  two curves. They give no formula, so the order of the cuts is a reading. Reg-Up, RRS and Spinning
  Operating Reserve (SOR) are fast, so they earn both curves and lie end to end in that order.
  Non-Spin Operating Reserve (NSOR) earns only the whole-hour curve, from where SOR starts.
citation: >-
  Scarcity Pricing using ORDC for reserves and Pricing Run for Out-Of-Market Actions (2018),
  "Real-Time Energy and AS Co-Optimization using ORDC"
status: never-in-force
effective: 2018-01-01
date_provenance: assumed
order: 10
grain: curve-point

inputs:
  ASType:
    type: text
    grain: service-hour
    values: [REGUP, REGDN, RRS, ECRS, NSPIN, SOR, NSOR]
    description: The Ancillary Service
  PlanMW:
    unit: MW
    grain: service-hour
    range: [0, 10000]
    description: Quantity in the Ancillary Service Plan (NP4-33-CD)

parameters:
  VOLL: {value: 9000, unit: $/MWh, range: [0, 100000], description: Value of lost load}
  SWCAP: {value: 2000, unit: $/MWh, range: [0, 100000], description: The offer cap in the slides' example}
  MAX_PRICE: {value: VOLL - SWCAP, unit: $/MWh, range: [0, 100000], description: Top of the demand curves}
  MCL: {value: 2000, unit: MW, range: [0, 20000], description: Minimum Contingency Level}
  WEIGHT: {value: 0.5, unit: "1", range: [0, 1], description: Weight of each of the two curves}
  FAST_MEAN: {value: 0.5, unit: "1", range: [0, 1], description: Mean of the first half hour over the whole hour's}
  FAST_SPREAD: {value: 0.707, unit: "1", range: [0, 1], description: The same for the standard deviation}
  # Not read from ordc, so that the proposal can be applied to days after ordc ended.
  mu:
    unit: MW
    range: [-20000, 20000]
    provenance: assumed
    description: Mean of the hour-ahead reserve error
    citation: ORDC methodology (2013-09-19), Table 1; the slides give no values
    by: [season, hour_ending]
    table:
      winter: {23-2: 185.14, 3-6: 76.28, 7-10: 136.32, 11-14: -218.26, 15-18: -53.67, 19-22: -183.00}
      spring: {23-2: 245.76, 3-6: 460.41, 7-10: 348.16, 11-14: -491.91, 15-18: -253.77, 19-22: -436.09}
      summer: {23-2: 374.88, 3-6: 1044.81, 7-10: 339.01, 11-14: -695.94, 15-18: -270.54, 19-22: -730.33}
      fall: {23-2: 15.90, 3-6: 478.97, 7-10: 322.65, 11-14: -473.16, 15-18: -422.21, 19-22: -177.76}
  sigma:
    unit: MW
    range: [0, 20000]
    provenance: assumed
    description: Its standard deviation
    citation: ORDC methodology (2013-09-19), Table 1; the slides give no values
    by: [season, hour_ending]
    table:
      winter: {23-2: 1217.89, 3-6: 1253.93, 7-10: 1434.64, 11-14: 1441.00, 15-18: 1349.52, 19-22: 1129.31}
      spring: {23-2: 1174.61, 3-6: 1313.46, 7-10: 1292.36, 11-14: 1332.05, 15-18: 1382.60, 19-22: 1280.47}
      summer: {23-2: 1503.97, 3-6: 1252.25, 7-10: 1679.70, 11-14: 1251.05, 15-18: 1284.96, 19-22: 1331.49}
      fall: {23-2: 1044.88, 3-6: 1014.02, 7-10: 1036.07, 11-14: 1293.83, 15-18: 1246.49, 19-22: 1231.14}
  LAST_PRICE:
    value: 0.01
    unit: $/MWh
    range: [0, 100000]
    provenance: assumed
    description: The curves are written out until the whole-hour curve falls to this price

solvers:
  cut:
    plugin: slice_curve
    arguments:
      REGUP_from: 0
      REGUP_to: RUREQ
      RRS_from: RUREQ
      RRS_to: RUREQ + RRSREQ
      SOR_from: RUREQ + RRSREQ
      SOR_to: LastReserve
      NSOR_from: RUREQ + RRSREQ
      NSOR_to: LastReserve

variables:
  RUREQ:
    formula: first(PlanMW, where=ASType == "REGUP")
    grain: hour
    unit: MW
    range: [0, 1500]
    description: The hour's Reg-Up plan
  RRSREQ:
    formula: first(PlanMW, where=ASType == "RRS")
    grain: hour
    unit: MW
    range: [0, 5000]
    description: The hour's RRS plan
  LastReserve:
    formula: >-
      max(RUREQ + RRSREQ,
      floor(MCL + mu + sigma * normal_tail_inverse(LAST_PRICE / (WEIGHT * MAX_PRICE))))
    grain: hour
    unit: MW
    description: Where the SOR and NSOR curves end on the aggregate curves
  DemandCurvePoint:
    solver: cut.point
    unit: "1"
    result: true
    description: Number of the point on its curve, from 1
  Reserve:
    solver: cut.reserve
    unit: MW
    range: [0, 15000]
    description: Where the point lies on the aggregate curves
  FastCurve:
    formula: >-
      WEIGHT * MAX_PRICE * (1 if Reserve <= MCL
      else normal_tail((Reserve - MCL - FAST_MEAN * mu) / (FAST_SPREAD * sigma)))
    unit: $/MWh
    description: The curve for the first half hour, weighted
  HourCurve:
    formula: >-
      WEIGHT * MAX_PRICE * (1 if Reserve <= MCL else normal_tail((Reserve - MCL - mu) / sigma))
    unit: $/MWh
    description: The curve for the whole hour, weighted
  Price:
    formula: HourCurve if ASType == "NSOR" else FastCurve + HourCurve
    unit: $/MWh
    round: 2
    result: true
    description: What the market will pay for this megawatt of the service
    plot: {title: The demand curves by service, against: Quantity}

notices:
  service-not-split:
    when: PlanMW > 0 and ASType not in ("REGUP", "RRS")
    by: ASType
    severity: note
    message: Only the Reg-Up and RRS quantities of a plan shape the proposal's curves

invariants:
  price-within-bounds:
    holds: 0 <= Price <= MAX_PRICE
    given: [Reserve]
  price-falls-along-the-curve:
    of: Price
    never_rises_with: Reserve
    given: [Reserve]

examples:
  - name: up to the MCL, on-line reserve is worth the slides' maximum
    given: {ASType: REGUP, PlanMW: 400, Reserve: 2000, mu: 200, sigma: 1000}
    expect: {RUREQ: 400, RRSREQ: null, Price: 7000}
  - name: off-line reserve is worth half of that
    given: {ASType: NSOR, Reserve: 2000, mu: 200, sigma: 1000}
    expect: {Price: 3500}
  - name: one standard deviation along the fast curve
    given: {ASType: RRS, PlanMW: 2600, Reserve: 2907, mu: 400, sigma: 1000}
    expect: {RRSREQ: 2600, FastCurve: 555.29, HourCurve: 1071.27, Price: 1626.57}
    tolerance: 0.01
  - name: the curves end 4.537 standard deviations out
    given: {RUREQ: 400, RRSREQ: 2300, mu: 400, sigma: 1000}
    expect: {LastReserve: 6936}
  - name: a plan beyond that leaves nothing for SOR
    given: {RUREQ: 1000, RRSREQ: 4000, mu: 0, sigma: 500}
    expect: {LastReserve: 5000}
