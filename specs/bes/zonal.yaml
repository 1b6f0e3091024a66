# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: bes
revision: zonal
title: Balancing Energy Service in the zonal market
heading: Balancing Energy Service
summary: The zonal market's Balancing Energy auction and its relief of local congestion
description: >-
  Step 1 clears portfolio bids against the imbalance and the limits between zones (CSCs), and each
  award is shared among the portfolio's units. Where that overloads a local constraint (OC), step 2
  moves output between units at least cost and keeps each portfolio's total.
citation: Zonal Ancillary Service methodology, "Balancing Energy Requirement" and Appendix B
status: in-force
effective: always
order: 10
grain: zone-case

inputs:
  ForecastLoad: {unit: MW, range: [0, 50000], description: ERCOT's load forecast for the zone}
  ScheduledGeneration: {unit: MW, range: [0, 50000], description: Resource schedules in the zone}
  Zone: {type: text, description: The congestion zone}
  QSE: {type: text, grain: portfolio-case, description: The portfolio's QSE}
  Direction: {type: text, grain: bid-case, values: [INC, DEC], description: Up or down}
  BidMW: {unit: MW, grain: bid-case, range: [0, 5000], description: Quantity bid}
  BidPrice:
    unit: $/MWh
    grain: bid-case
    range: [-1000, 1000]
    description: What an INC asks, or what a DEC will pay back
  Output: {unit: MW, grain: resource-case, range: [0, 2000], description: Telemetered output}
  Participation:
    unit: "1"
    grain: resource-case
    range: [0, 1]
    description: The unit's weight when its portfolio's award is shared
  LSL: {unit: MW, grain: resource-case, range: [0, 2000], description: Least output; 0 if not given}
  HSL: {unit: MW, grain: resource-case, range: [0, 2000], description: Most output; none if not given}
  IncPremium:
    unit: $/MWh
    grain: resource-case
    range: [0, 1000]
    description: What the unit asks above the MCPE to move up
  DecPremium:
    unit: $/MWh
    grain: resource-case
    range: [-1000, 1000]
    description: What the unit will pay back to move down
  ConstraintType:
    type: text
    grain: constraint-case
    values: [CSC, OC]
    description: CSC for a limit between zones, OC for a local one
  Limit: {unit: MW, grain: constraint-case, range: [0, 10000], description: The most that may flow}
  BaseFlow:
    unit: MW
    grain: constraint-case
    range: [-10000, 10000]
    default: 0
    description: Flow that shift factors do not account for
  ZoneShiftFactor:
    unit: "1"
    grain: zone-factor
    range: [-1, 1]
    description: Flow on a CSC for each MW injected in the zone
  UnitShiftFactor:
    unit: "1"
    grain: resource-factor
    range: [-1, 1]
    description: Flow on an OC for each MW of the unit's output; 0 where there is no row

solvers:
  step1:
    plugin: zonal_market
    arguments:
      surplus: Surplus
      zone: BidZone
      owner: BidQSE
      direction: Sign
      size: BidMW
      price: BidPrice
      kind: ConstraintType
      enforced: ConstraintType == "CSC"
      limit: Limit
      flow: ScheduledFlow
      zone_factor: ZoneShiftFactor
    optional: [kind, enforced, limit, flow, zone_factor]
  sharing:
    plugin: share_awards
    arguments:
      bid_zone: BidZone
      bid_owner: BidQSE
      award: Award
      zone: UnitZone
      owner: UnitQSE
      output: Output
      participation: Participation
      low: LSL
      high: HSL
    optional: [low, high]
  step2:
    plugin: local_relief
    arguments:
      zone: UnitZone
      owner: UnitQSE
      output: Step1MW
      low: LSL
      high: HSL
      up_price: IncPrice
      down_price: DecPrice
      kind: ConstraintType
      limit: Limit
      flow: Step1Flow
      factor: UnitShiftFactor
    optional: [low, high, up_price, down_price, kind, limit, flow, factor]

variables:
  ZoneBES:
    formula: sum(Award)
    unit: MW
    result: true
    description: Balancing Energy deployed in the zone; negative is down
  MCPE:
    formula: SystemPrice - ZonalCongestion
    unit: $/MWh
    range: [-1000, 1000]
    result: true
    description: Market Clearing Price for Energy in the zone
  Surplus:
    formula: ScheduledGeneration - ForecastLoad
    unit: MW
    description: What the zone would export before Balancing Energy
  ZonalCongestion:
    formula: sum(ZoneShiftFactor * ZonalShadowPrice)
    otherwise: 0
    unit: $/MWh
    description: What a megawatt in the zone costs the CSCs
  Shortage:
    formula: -sum(Surplus)
    grain: case
    unit: MW
    result: true
    description: Balancing Energy that the system needs; negative is down
  SystemPrice:
    solver: step1.system_price
    grain: case
    unit: $/MWh
    range: [-1000, 1000]
    description: Price of energy that affects no CSC

  BidZone: {formula: Zone, grain: bid-case, type: text, description: The bid's zone}
  BidQSE: {formula: QSE, grain: bid-case, type: text, description: The bid's QSE}
  Sign:
    formula: 1 if Direction == "INC" else -1
    grain: bid-case
    unit: "1"
    description: 1 for up, -1 for down
  Cleared:
    solver: step1.cleared
    grain: bid-case
    unit: MW
    range: [0, 5000]
    description: Quantity taken from the bid
  Award:
    formula: Sign * Cleared
    grain: bid-case
    unit: MW
    result: true
    description: The same, negative for a DEC

  PortfolioBES:
    formula: sum(Award)
    grain: portfolio-case
    unit: MW
    result: true
    description: The QSE's Balancing Energy instruction in the zone
  Category1MW:
    formula: sum(FinalMW, where=Category == 1)
    grain: portfolio-case
    unit: MW
    result: true
    description: Total to hold on units that the QSE may dispatch as it likes
  TotalParticipation:
    formula: sum(Participation)
    grain: portfolio-case
    unit: "1"
    description: Sum of the portfolio's participation factors

  UnitZone: {formula: Zone, grain: resource-case, type: text, description: The unit's zone}
  UnitQSE: {formula: QSE, grain: resource-case, type: text, description: The unit's QSE}
  Share:
    solver: sharing.share
    grain: resource-case
    unit: MW
    description: The unit's part of its portfolio's award
  Step1MW:
    formula: Output + Share
    grain: resource-case
    unit: MW
    result: true
    description: Output after step 1
  IncPrice:
    formula: MCPE + IncPremium
    grain: resource-case
    unit: $/MWh
    result: true
    description: Price of moving the unit up in step 2
  DecPrice:
    formula: DecPremium
    grain: resource-case
    unit: $/MWh
    result: true
    description: Price of moving the unit down in step 2
  Move:
    solver: step2.move
    grain: resource-case
    unit: MW
    result: true
    description: Change in step 2
  FinalMW:
    formula: Step1MW + Move
    grain: resource-case
    unit: MW
    result: true
    description: Output after both steps
  Category:
    formula: 2 if count(where=UnitShiftFactor != 0 and IsCongested) > 0 else 1
    otherwise: 1
    grain: resource-case
    unit: "1"
    result: true
    description: >-
      2 for a unit that gets its own instruction. The text leaves the term undefined; it is read
      here as a unit with a shift factor on a congested local constraint.

  ScheduledFlow:
    formula: BaseFlow + sum(ZoneShiftFactor * Surplus)
    otherwise: BaseFlow
    grain: constraint-case
    unit: MW
    description: A CSC's flow before Balancing Energy
  ZonalChange:
    formula: sum(ZoneShiftFactor * ZoneBES)
    otherwise: 0
    grain: constraint-case
    unit: MW
    description: Change in a CSC's flow in step 1
  UnitFlow:
    formula: sum(UnitShiftFactor * Step1MW)
    otherwise: 0
    grain: constraint-case
    unit: MW
    description: Flow that the units put on an OC after step 1
  Step1Flow:
    formula: ScheduledFlow + ZonalChange + UnitFlow
    grain: constraint-case
    unit: MW
    result: true
    description: Flow after step 1
  FinalFlow:
    formula: Step1Flow + sum(UnitShiftFactor * Move)
    otherwise: Step1Flow
    grain: constraint-case
    unit: MW
    result: true
    description: Flow after both steps
  ZonalShadowPrice:
    solver: step1.shadow_price
    grain: constraint-case
    unit: $/MWh
    range: [0, 10000]
    description: Shadow price in step 1
  LocalShadowPrice:
    solver: step2.shadow_price
    grain: constraint-case
    unit: $/MWh
    range: [0, 10000]
    description: Shadow price in step 2
  ShadowPrice:
    formula: ZonalShadowPrice if ConstraintType == "CSC" else LocalShadowPrice
    grain: constraint-case
    unit: $/MWh
    result: true
    description: Cost saved by one more megawatt of limit
  IsCongested:
    formula: round(Step1Flow - Limit, 6) > 0 or LocalShadowPrice > 0
    grain: constraint-case
    type: flag
    description: Step 1 overloads it, or it binds in step 2

notices:
  participation-not-whole:
    when: TotalParticipation > 0 and abs(TotalParticipation - 1) > 0.005
    by: QSE
    message: >-
      A portfolio's participation factors do not add up to 1, so they were scaled. Check each unit's
      QSE and zone

invariants:
  moving-up-earns-the-mcpe:
    holds: IncPrice >= MCPE
    given: [MCPE]
  awards-follow-direction:
    holds: Award >= 0 if Direction == "INC" else Award <= 0
    given: [Cleared]

examples:
  - name: Appendix B, zone B in step 1
    given:
      {ScheduledGeneration: 150, ForecastLoad: 500, SystemPrice: 6.125, ZonalShadowPrice: 3.75,
       LocalShadowPrice: 0, ZoneShiftFactor: -0.5, UnitShiftFactor: 0, Direction: INC, Cleared: 1.25,
       ConstraintType: CSC, BaseFlow: 104.625, Limit: 279, Output: 150, Share: 1.25, Move: 0,
       IncPremium: 5, DecPremium: 2}
    expect:
      {Shortage: 350, MCPE: 8, ZoneBES: 1.25, PortfolioBES: 1.25, ScheduledFlow: 279.625,
       Step1Flow: 279, ShadowPrice: 3.75, IncPrice: 13, DecPrice: 2, Category: 1, Category1MW: 151.25}
  - name: Appendix B, unit A3 in step 2
    given:
      {ScheduledGeneration: 500, ForecastLoad: 200, ZonalShadowPrice: 0, LocalShadowPrice: 7,
       ZoneShiftFactor: 0, UnitShiftFactor: 1, Direction: INC, Cleared: 48.75, ConstraintType: OC,
       BaseFlow: 0, Limit: 100, Output: 100, Share: 9.75, Move: -9.75}
    expect:
      {Step1MW: 109.75, Step1Flow: 109.75, FinalMW: 100, FinalFlow: 100, ShadowPrice: 7, Category: 2,
       Category1MW: 0}
  - name: an overload marks its units even where relief is free
    given: {Step1Flow: 101, Limit: 100, LocalShadowPrice: 0, UnitShiftFactor: 0.5}
    expect: {Category: 2}
  - name: so does a limit that only step 2 reaches
    given: {Step1Flow: 99, Limit: 100, LocalShadowPrice: 2, UnitShiftFactor: 0.5}
    expect: {Category: 2}
  - name: a constraint with room marks none
    given: {Step1Flow: 99, Limit: 100, LocalShadowPrice: 0, UnitShiftFactor: 0.5}
    expect: {Category: 1}
  - name: a decrement is deployed downwards
    given: {Direction: DEC, Cleared: 30, Participation: 1}
    expect: {Award: -30, ZoneBES: -30, TotalParticipation: 1}
