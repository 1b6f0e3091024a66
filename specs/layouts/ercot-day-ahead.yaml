# yaml-language-server: $schema=../../schemas/layouts.schema.json
market: ercot
title: ERCOT's day-ahead reports

reports:
  - &capacity-prices
    name: NP4-188-CD day-ahead MCPCs
    marks: [DeliveryHour, ASType, MCPC]
    spread: {by: ASType, columns: {"MCPC{service}": MCPC}}
  - {<<: *capacity-prices, marks: [HourStart, ASType, MCPC]}
  - {<<: *capacity-prices, marks: [IntervalStart, IntervalEnd, ASType, MCPC], lasts: 1h}
  # Its columns are prices, though their headers are those of MW elsewhere.
  - name: NP4-181-ER yearly day-ahead MCPCs
    marks: [RRS, NSPIN]
    order: [DeliveryDate, DeliveryHour, RepeatedHourFlag, REGDN, REGUP]
    only: true
    columns: {"MCPC{service}": "{type}"}

  - &energy-prices
    name: NP4-190-CD day-ahead settlement point prices
    marks: [DeliveryHour, SettlementPoint, SPP]
    columns: {DASPP or SPP: SPP}
  - {<<: *energy-prices, marks: [IntervalStart, IntervalEnd, Location, SPP], lasts: 1h}

  - name: NP4-33-CD Ancillary Service plan
    marks: [AncillaryType, Quantity]
    columns: {PlanMW: Quantity}
    reissued: [ASType]
  - name: NP4-33-CD Ancillary Service plan
    marks: [IntervalStart, Publish Time, REGUP, REGDN, RRS, NSPIN]
    only: true
    stacked: PlanMW
    reissued: [ASType]
  - name: NP4-212-CD Ancillary Service Demand Curves
    marks: [ASType, DemandCurvePoint]
    reissued: [ASType]

  # Reliability Unit Commitment has curves of its own, which price nothing in real time.
  - &ruc-curves
    name: NP4-213-CD, NP4-214-CD or NP4-215-CD RUC demand curves
    marks: [ASType, DemandCurvePoint, RUCTimestamp]
    only: true
  - {<<: *ruc-curves, name: NP4-213-CD hourly RUC demand curves, file: np4-?213|00026382|HRUC}
  - {<<: *ruc-curves, name: NP4-214-CD daily RUC demand curves, file: np4-?214|00026383|DRUC}
  - {<<: *ruc-curves, name: NP4-215-CD weekly RUC demand curves, file: np4-?215|00026384|WRUC}
