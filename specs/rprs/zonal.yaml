# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: rprs
revision: zonal
title: Replacement Reserve Service in the zonal market
heading: Replacement Reserve Service
summary: The zonal market's Replacement Reserve auction, with zonal and shadow prices
description: >-
  Buys capacity at least bid cost to cover the load forecast and hold zonal (CSC) and local (OC)
  limits. The document names the constraints and works five examples; the free decrement in every
  zone is the reading that reproduces their prices.
citation: Zonal Ancillary Service methodology, "Replacement Reserve Requirements" and Appendix A
status: in-force
effective: always
order: 10
grain: zone-case

inputs:
  GenPlan: {unit: MW, range: [0, 50000], description: Generation in the zone's Resource Plans}
  ScheduledLoad: {unit: MW, range: [0, 50000], description: Load that QSEs have scheduled in the zone}
  ForecastLoad: {unit: MW, range: [0, 50000], description: ERCOT's load forecast for the zone}
  Zone: {type: text, grain: bid-case, description: The zone of the unit that bids}
  BidMW: {unit: MW, grain: bid-case, range: [0, 2000], description: Capacity bid}
  BidPrice: {unit: $/MW, grain: bid-case, range: [0, 1000], description: Price bid}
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
    description: Flow that shift factors do not account for; all of an OC's flow before the auction
  ZoneShiftFactor:
    unit: "1"
    grain: zone-factor
    range: [-1, 1]
    description: Flow on a CSC for each MW injected in the zone
  BidShiftFactor:
    unit: "1"
    grain: bid-factor
    range: [-1, 1]
    description: Flow on an OC for each MW of the bid; 0 where there is no row

parameters:
  DECREMENT_PRICE:
    value: 0
    unit: $/MW
    range: [-100000, 100000]
    provenance: fitted
    description: What planned generation gives back when it is backed down

solvers:
  auction:
    plugin: zonal_market
    arguments:
      surplus: Surplus
      spare: GenPlan
      spare_price: DECREMENT_PRICE
      zone: Zone
      direction: 1
      size: BidMW
      price: BidPrice
      kind: ConstraintType
      enforced: "True"
      limit: Limit
      flow: ForecastFlow
      zone_factor: ZoneShiftFactor
      bid_factor: BidShiftFactor
    optional: [kind, limit, flow, zone_factor, bid_factor]

variables:
  Deficiency:
    formula: max(ForecastLoad - ScheduledLoad, 0)
    unit: MW
    result: true
    description: Forecast load that no QSE has scheduled
  Surplus:
    formula: GenPlan - ForecastLoad
    unit: MW
    description: What the zone would export at the forecast load, before the auction
  MCPC:
    formula: SystemPrice - ZonalCongestion
    unit: $/MW
    range: [-1000, 1000]
    result: true
    description: Market Clearing Price for Capacity in the zone
  Procured:
    formula: sum(Cleared, where=not IsLocal)
    unit: MW
    result: true
    description: Capacity bought at the zone's price
  Payment:
    formula: MCPC * Procured
    unit: $
    result: true
    description: Payment for that capacity
  Released:
    solver: auction.released
    unit: MW
    range: [0, 50000]
    description: Planned generation that is backed down
  ZonalCongestion:
    formula: sum(ZoneShiftFactor * ShadowPrice)
    otherwise: 0
    unit: $/MW
    description: What a megawatt in the zone costs the CSCs

  Cleared:
    solver: auction.cleared
    grain: bid-case
    unit: MW
    range: [0, 2000]
    result: true
    description: Capacity bought from the bid
  LocalCongestion:
    formula: sum(BidShiftFactor * ShadowPrice)
    otherwise: 0
    grain: bid-case
    unit: $/MW
    range: [-1000, 1000]
    description: What a megawatt of the bid costs the local constraints
  IsLocal:
    formula: LocalCongestion != 0
    grain: bid-case
    type: flag
    description: A local constraint gives the bid a price of its own
  BidMCPC:
    formula: MCPC - LocalCongestion
    grain: bid-case
    unit: $/MW
    result: true
    description: The price that the bid is paid
  BidPayment:
    formula: BidMCPC * Cleared
    grain: bid-case
    unit: $
    result: true
    paid_to: QSE
    description: Payment to the bid

  InitialFlow:
    formula: BaseFlow + ScheduledZonalFlow
    grain: constraint-case
    unit: MW
    result: true
    description: Flow under the QSEs' schedules
  Violation:
    formula: max(InitialFlow - Limit, 0)
    grain: constraint-case
    unit: MW
    result: true
    description: How far that flow is over the limit
  SolvedFlow:
    formula: ForecastFlow + ZonalRelief + LocalRelief
    grain: constraint-case
    unit: MW
    result: true
    description: Flow at the forecast load, after the auction
  ShadowPrice:
    solver: auction.shadow_price
    grain: constraint-case
    unit: $/MW
    range: [0, 10000]
    result: true
    description: Cost saved by one more megawatt of limit
  ScheduledZonalFlow:
    formula: sum(ZoneShiftFactor * (GenPlan - ScheduledLoad))
    otherwise: 0
    grain: constraint-case
    unit: MW
    description: Flow that the zones' schedules cause
  ForecastFlow:
    formula: BaseFlow + sum(ZoneShiftFactor * Surplus)
    otherwise: BaseFlow
    grain: constraint-case
    unit: MW
    description: Flow at the forecast load, before the auction
  NetCleared:
    formula: sum(Cleared) - Released
    unit: MW
    description: Change in the zone's generation
  ZonalRelief:
    formula: sum(ZoneShiftFactor * NetCleared)
    otherwise: 0
    grain: constraint-case
    unit: MW
    description: Change in a CSC's flow
  LocalRelief:
    formula: sum(BidShiftFactor * Cleared)
    otherwise: 0
    grain: constraint-case
    unit: MW
    description: Change in an OC's flow

  TotalProcured:
    formula: sum(Cleared)
    grain: case
    unit: MW
    result: true
    description: All capacity bought
  TotalPayment:
    formula: sum(BidPayment)
    grain: case
    unit: $
    result: true
    description: All payments
  SystemPrice:
    solver: auction.system_price
    grain: case
    unit: $/MW
    range: [-1000, 1000]
    description: Price of capacity that affects no constraint

invariants:
  shortfalls-not-negative:
    holds: Deficiency >= 0
  relief-is-paid-more:
    holds: BidMCPC >= MCPC
    when: LocalCongestion <= 0
    given: [MCPC, LocalCongestion]
  payment-follows-price:
    of: BidPayment
    never_falls_with: MCPC
    given: [MCPC, LocalCongestion, Cleared]

examples:
  - name: Appendix A, example 1, zone A
    given: {GenPlan: 1500, ScheduledLoad: 1000, ForecastLoad: 1800}
    expect: {Deficiency: 800, Surplus: -300}
  - name: a forecast below the schedule is no deficiency
    given: {ScheduledLoad: 1000, ForecastLoad: 900}
    expect: {Deficiency: 0}
  - name: Appendix A, example 2, zone C
    given: {SystemPrice: 3.36, ShadowPrice: 40, ZoneShiftFactor: -0.166, BidShiftFactor: 0, Cleared: 66.4}
    expect: {MCPC: 10, Procured: 66.4, Payment: 664, TotalProcured: 66.4, TotalPayment: 664}
  - name: Appendix A, example 4, the unit that relieves OC-1
    given:
      {SystemPrice: 10, ShadowPrice: 250, ZoneShiftFactor: 0, BidShiftFactor: -0.08, Cleared: 125,
       Released: 0, GenPlan: 2000, ScheduledLoad: 3500, ForecastLoad: 3500, BaseFlow: 400, Limit: 390}
    expect:
      {BidMCPC: 30, BidPayment: 3750, Procured: 0, InitialFlow: 400, Violation: 10, SolvedFlow: 390}
  - name: one zone's part in a CSC's flow
    given:
      {ZoneShiftFactor: -0.17, BidShiftFactor: 0, GenPlan: 1500, ScheduledLoad: 1000,
       ForecastLoad: 1300, BaseFlow: 500, Limit: 450, Cleared: 110, Released: 10}
    expect: {InitialFlow: 415, Violation: 0, ForecastFlow: 466, SolvedFlow: 449}
