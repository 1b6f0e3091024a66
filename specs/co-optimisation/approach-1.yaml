# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: co-optimisation
revision: approach-1
title: Co-optimise with reserves valued at VOLL less the marginal offer
heading: The co-optimisation study
summary: Energy and reserves cleared together, beside the energy-only price plus adder
description: >-
  The marginal offer comes from a first pass that clears energy alone, one of the ways that the
  paper suggests. It is the dearest offer taken from a unit that holds reserve, which need not be the
  one that sets the price. The power balance comes before reserves, so its penalty is one price. Offers are
  not mitigated, and loads are part of the demand.
citation: Back Cast of Interim Solution B+ to Improve Real-Time Scarcity Pricing (2013), sections 2 and 6.2
market: ercot
grain: run
status: never-in-force
effective: 2014-06-01
date_provenance: assumed
order: 70

inputs:
  ReserveLimit:
    unit: MW
    grain: resource-run
    range: [0, 2000]
    description: The most reserve that the unit can ramp into. Without it, all its headroom counts.
  RTNCLRRRS: {unit: MW, range: [0, 5000], default: 0, provenance: assumed, description: Responsive Reserve from loads}
  RTOFFCAP: {unit: MW, range: [0, 50000], default: 0, provenance: assumed, description: Off-line reserve capacity}

parameters:
  VOLL: {from: ordc, unit: $/MWh}
  X: {from: ordc, unit: MW}
  DF: {from: ordc}
  delta: {from: ordc}
  sigma: {from: ordc, unit: MW}
  PBPC_MIN: {from: sced}
  SWCAP: {value: VOLL, unit: $/MWh, range: [0, 100000], description: "System-Wide Offer Cap, which the paper takes to be VOLL"}
  PBPC_MAX: {value: SWCAP + 1, unit: $/MWh, range: [0, 250000], description: The price of under-generation}
  OFFER_CAP: {value: SWCAP, unit: $/MWh, range: [0, 100000], description: The most that a resource may offer at}

solvers:
  energy:
    plugin: one_step_dispatch
    arguments: &energy
      demand: Demand
      on_line: IsOnLine
      lsl: LSL
      hsl: HSL
      low: LowLimit
      high: HighLimit
      offer_mw: CurveMW
      offer_price: CurvePrice
      offer_cap: OFFER_CAP
      shortage_price: PBPC_MAX
      surplus_price: PBPC_MIN
      limit: Limit
      base_flow: BaseFlow
      max_shadow_price: MaxShadowPrice
      shift_factor: ShiftFactor
      standing_limit: StandingLimit
      standing_base_flow: StandingBaseFlow
      standing_max_shadow_price: StandingMaxShadowPrice
      standing_shift_factor: StandingShiftFactor
    optional: &optional [limit, base_flow, max_shadow_price, shift_factor, standing_limit, standing_base_flow,
                         standing_max_shadow_price, standing_shift_factor, reserve_limit]
  offers:
    plugin: curve_price
    arguments: {curve_mw: CurveMW, curve_price: CurvePrice, at: EnergyOnlyBasePoint}
  together:
    plugin: co_optimised_dispatch
    arguments:
      <<: *energy
      holds_reserve: HoldsReserve
      reserve_limit: ReserveLimit
      other_reserve: OtherReserve
      off_line_reserve: RTOFFCAP
      minimum: X
      spinning_value: v * delta
      spinning_mean: mu_S
      spinning_deviation: sigma_S
      hourly_value: v * (1 - delta)
      hourly_mean: mu_NS
      hourly_deviation: sigma
    optional: *optional

variables:
  HoldsReserve:
    formula: IsOnLine and ResourceType not in ("WIND", "NUC")
    otherwise: IsOnLine
    type: flag
    grain: resource-run
    description: Its headroom is reserve
    citation: Back Cast of Interim Solution B+ (2013), 6.1.1.1
  OtherReserve:
    formula: RTNCLRRRS - DF * sum(HSL, where=HoldsReserve)
    unit: MW
    description: On-line reserve that no dispatch changes, less the discount on HSL
  OfferTaken: {solver: offers.price, unit: $/MWh, grain: resource-run, range: [-251, 50000], description: Its offer at that Base Point}
  IsRaised:
    formula: HoldsReserve and round(EnergyOnlyBasePoint - LowLimit, 3) > 0
    type: flag
    grain: resource-run
    description: It holds reserve, and energy alone takes it above its low limit
  MarginalOffer:
    formula: >-
      highest(OfferTaken, where=IsRaised) if count(where=IsRaised) > 0
      else lowest(OfferTaken, where=HoldsReserve) if count(where=HoldsReserve) > 0 else EnergyOnlyPrice
    unit: $/MWh
    range: [-251, 50000]
    description: The marginal offer of the units that hold reserve; where all are at their low limits, their next megawatt
  v:
    formula: max(0, VOLL - MarginalOffer)
    unit: $/MWh
    description: The top of the reserve demand curves

  EnergyPrice: {solver: together.price, unit: $/MWh, result: true, weighted_by: [Demand],
                description: Co-optimised System Lambda}
  OnLinePrice: {solver: together.reserve_price, unit: $/MWh, result: true, description: Price of on-line reserve}
  OffLinePrice: {solver: together.off_line_price, unit: $/MWh, result: true, description: Price of off-line reserve}
  OnLineReserve: {solver: together.reserve, unit: MW, result: true, description: On-line reserve cleared}
  PowerImbalance: {solver: together.shortage, unit: MW, description: "Under-generation, or over-generation where negative"}
  BasePoint: {solver: together.base_point, unit: MW, grain: resource-run, result: true, description: Co-optimised Base Point}
  ReserveAward: {solver: together.award, unit: MW, grain: resource-run, result: true, description: On-line reserve awarded}
  LMP: {solver: together.lmp, unit: $/MWh, grain: resource-run, result: true, description: Co-optimised LMP}
  ShadowPrice: {solver: together.shadow_price, unit: $/MWh, grain: constraint-run, result: true, description: Shadow Price}

  # The comparison: energy alone, and then the adder that the same curves give.
  EnergyOnlyPrice: {solver: energy.price, unit: $/MWh, range: [-251, 50000], result: true, description: System Lambda of energy alone}
  EnergyOnlyBasePoint: {solver: energy.base_point, unit: MW, grain: resource-run, result: true, description: Base Point of energy alone}
  RS:
    formula: OtherReserve + sum(max(0, HSL - EnergyOnlyBasePoint), where=HoldsReserve)
    unit: MW
    range: [-5000, 100000]
    description: On-line reserve that the energy-only dispatch leaves
  Room:
    formula: max(0, VOLL - EnergyOnlyPrice)
    unit: $/MWh
    description: The most that an adder can be, since price and adder together stop at VOLL
    citation: Back Cast of Interim Solution B+ (2013), section 3
  OffLineAdder:
    formula: >-
      min(Room, v * (1 - delta) * (1 if RS + RTOFFCAP <= X else normal_tail((RS + RTOFFCAP - X - mu_NS) / sigma)))
    unit: $/MWh
    description: Off-line reserve price adder
  Adder:
    formula: min(Room, OffLineAdder + v * delta * (1 if RS <= X else normal_tail((RS - X - mu_S) / sigma_S)))
    unit: $/MWh
    result: true
    description: On-line reserve price adder
  PriceGap:
    formula: EnergyPrice - (EnergyOnlyPrice + Adder)
    unit: $/MWh
    round: 2
    result: true
    description: The co-optimised price less the energy-only price and its adder
  RampBinds:
    solver: together.ramp_binds
    type: flag
    result: true
    description: A unit's reserve is at its limit

  mu_S: {from: ordc, unit: MW}
  mu_NS: {from: ordc, unit: MW}
  sigma_S: {from: ordc, unit: MW}
  Demand: {from: sced}
  IsOnLine: {from: sced}
  ResourceType: {from: sced}
  LSL: {from: sced}
  HSL: {from: sced}
  LowLimit: {from: sced}
  HighLimit: {from: sced}
  CurveMW: {from: sced}
  CurvePrice: {from: sced}
  Limit: {from: sced}
  BaseFlow: {from: sced}
  MaxShadowPrice: {from: sced}
  ShiftFactor: {from: sced}
  StandingLimit: {from: sced, grain: standing-constraint}
  StandingBaseFlow: {from: sced, grain: standing-constraint}
  StandingMaxShadowPrice: {from: sced, grain: standing-constraint}
  StandingShiftFactor: {from: sced, grain: standing-resource-factor}

invariants:
  adders-ordered: {holds: 0 <= OffLineAdder <= Adder, given: &free [EnergyOnlyPrice, MarginalOffer, RS]}
  adder-falls-with-reserve: {of: Adder, never_rises_with: RS, given: *free}
  balance-comes-first:
    holds: EnergyOnlyPrice + Adder < PBPC_MAX
    when: EnergyOnlyPrice <= OFFER_CAP
    given: *free

examples:
  - name: a tight summer afternoon
    at: 2014-07-01 16:00
    given: {IsOnLine: true, ResourceType: CCGT90, HSL: 10000, EnergyOnlyBasePoint: 7100, EnergyOnlyPrice: 50,
            MarginalOffer: 50, RTNCLRRRS: 1200, RTOFFCAP: 1000, EnergyPrice: 116.3928}
    expect: {OtherReserve: 1100, RS: 4000, v: 8950, Adder: 66.3928, OffLineAdder: 24.4336, PriceGap: 0}
  - name: on-line reserve at X
    at: 2014-07-01 16:00
    given: {EnergyOnlyPrice: 50, MarginalOffer: 50, RS: 2000, RTOFFCAP: 1000}
    expect: {Adder: 5197.2020, OffLineAdder: 722.2020}
  - name: an unevenly split hour, with each curve at its middle
    given: {delta: 0.25, mu_S: 100, mu_NS: 400, sigma: 1000, sigma_S: 316, EnergyOnlyPrice: 1000, MarginalOffer: 1000,
            RS: 2100, RTOFFCAP: 300}
    expect: {OffLineAdder: 3000, Adder: 4000}
  - name: with all reserve at X, the price reaches VOLL
    at: 2014-07-01 16:00
    given: {EnergyOnlyPrice: 50, MarginalOffer: 50, RS: 1500, RTOFFCAP: 500, EnergyPrice: 8000}
    expect: {Adder: 8950, OffLineAdder: 4475, PriceGap: -1000, PBPC_MAX: 9001, OFFER_CAP: 9000}
  - name: wind sets the price, and gas at its low limit the value of reserve
    given: {HoldsReserve: true, EnergyOnlyBasePoint: 500, LowLimit: 500, OfferTaken: 40, EnergyOnlyPrice: -25}
    expect: {MarginalOffer: 40, v: 8960}
  - name: a shortage of ramp leaves reserve its value, and the adder no room
    at: 2014-07-01 16:00
    given: {HoldsReserve: true, EnergyOnlyBasePoint: 2500, LowLimit: 2000, OfferTaken: 50, EnergyOnlyPrice: 9001, RS: 1400,
            RTOFFCAP: 0}
    expect: {v: 8950, Adder: 0, OffLineAdder: 0}
  - name: wind holds no reserve
    given: {IsOnLine: true, ResourceType: WIND, HSL: 200, EnergyOnlyBasePoint: 150, RTNCLRRRS: 1200}
    expect: {HoldsReserve: false, RS: 1200}
  - name: a unit that is off line holds no reserve
    given: {IsOnLine: false, ResourceType: CCGT90}
    expect: {HoldsReserve: false}
  - name: a unit above its HSL takes no reserve away
    given: {OtherReserve: 500, HoldsReserve: true, HSL: 100, EnergyOnlyBasePoint: 120}
    expect: {RS: 500}
