# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: rtordpa
revision: nprr626
title: The reliability deployment price adder
heading: Reliability deployment price adder
summary: The adder that undoes the price effect of RUC, RMR and deployed load
description: >-
  SCED runs again as if ERCOT had deployed nothing, and the adder is the rise in System Lambda.
  The text is that of 2025. DC tie and block load transfers were added at an unknown date after
  2018; a file from before then has no such columns, and they count as 0.
citation: >-
  Nodal Protocols 6.5.7.3.1 (2025, before co-optimisation); Scarcity Pricing using ORDC for
  reserves and Pricing Run for Out-Of-Market Actions (2018)
market: ercot
grain: run
status: in-force
effective: 2015-06-25
date_provenance: assumed
order: 10

inputs:
  RMR: {type: flag, grain: resource-run, default: false, provenance: assumed, description: A Reliability Must-Run unit}
  RTDNCLR: &deployed
    {unit: MW, range: [0, 10000], default: 0, provenance: assumed, description: Deployed Load Resources that are not controllable}
  ERSDeployed: {<<: *deployed, description: Emergency Response Service deployed or last recalled}
  HoursSinceRecall: {<<: *deployed, unit: h, range: [0, 48], description: Time since that ERS was recalled; 0 until then}
  RTDCTIEIMPORT: {<<: *deployed, description: Emergency imports over the DC ties}
  RTDCTIEEXPORT: {<<: *deployed, description: Emergency exports over the DC ties}
  RTBLTIMPORT: {<<: *deployed, range: [0, 30000], description: Imports by Block Load Transfer}
  RTBLTEXPORT: {<<: *deployed, description: Exports by Block Load Transfer}

parameters:
  VOLL: {from: ordc, unit: $/MWh, shared: hour}
  RAMP_MINUTES: {value: 60, unit: min, range: [0, 1440], description: The ramp that other units are given in the pricing run}
  LSL_SHARE: {value: 0.95, unit: "1", range: [0, 1], description: Share of LSL below which a unit keeps its limits}
  LOAD_FIRST_PRICE: {value: 300, unit: $/MWh, range: [0, 100000], description: Bid of the first MW of deployed load}
  LOAD_LAST_PRICE: {value: 700, unit: $/MWh, range: [0, 100000], description: Bid of the last MW of deployed load}
  TIE_LIMIT: {value: 1250, unit: MW, range: [0, 20000], description: The most that DC tie imports add}
  RHours: {value: 10, unit: h, range: [0, 24], description: Time over which recalled ERS returns to service}
  SWCAP: {from: sced}
  OFFER_FLOOR: {from: sced}
  PBPC: {from: sced}
  PBPC_MAX: {from: sced}
  PBPC_MIN: {from: sced}
  CAP_MARGIN: {from: sced}

solvers:
  pricing_reference:
    plugin: reference_dispatch
    like: pricing
    without: [floor_bound, cap_bound]
  pricing:
    like: sced.dispatch
    arguments:
      # What differs from the dispatch run
      demand: PricingDemand
      low: PricingLDL
      high: PricingHDL
      offer_floor: PricingFloor
      deployed_load: RTDNCLR
      deployed_first_price: LOAD_FIRST_PRICE
      deployed_last_price: LOAD_LAST_PRICE
      floor_bound: PricingFloorBound
      cap_bound: PricingCapBound
      # What is the same, under names that a draft of this methodology alone may change
      on_line: IsOnLine
      lsl: LSL
      hsl: HSL
      offer_mw: CurveMW
      offer_price: CurvePrice
      offer_cap: SWCAP
      shortage_steps: PBPC
      shortage_price: PBPC_MAX
      surplus_price: PBPC_MIN
      mitigated_cap: MitigatedOfferCap
      cap_curve_mw: MOCMW
      cap_curve_price: MOCPrice
      subject_to_mitigation: SubjectToMitigation
      limit: Limit
      base_flow: BaseFlow
      max_shadow_price: MaxShadowPrice
      competitive: Competitive
      shift_factor: ShiftFactor
      standing_limit: StandingLimit
      standing_base_flow: StandingBaseFlow
      standing_max_shadow_price: StandingMaxShadowPrice
      standing_competitive: StandingCompetitive
      standing_shift_factor: StandingShiftFactor
      bid_mw: BidCurveMW
      bid_price: BidCurvePrice
      load_low: LoadLDL
      load_high: LoadHDL
      load_in_demand: Consumption

variables:
  IsRelaxed:
    formula: Status == "ONRUC" or RMR
    type: flag
    grain: resource-run
    description: Committed by ERCOT, so that its low limit is taken away
  KeepsLimits:
    formula: FollowsOwnPath or NetOutput < LSL_SHARE * LSL
    type: flag
    grain: resource-run
    description: Gets no more ramp in the pricing run
  WidenedLDL:
    formula: LowLimit if KeepsLimits else min(LowLimit, max(LASL, NetOutput - RAMP_MINUTES * DownRate))
    otherwise: LowLimit
    unit: MW
    grain: resource-run
    description: The low limit with an hour's ramp
  WidenedHDL:
    formula: HighLimit if KeepsLimits else max(HighLimit, min(HASL, NetOutput + RAMP_MINUTES * UpRate))
    otherwise: HighLimit
    unit: MW
    grain: resource-run
    description: The high limit with an hour's ramp
  PricingLDL: {formula: "min(0, LowLimit) if IsRelaxed else WidenedLDL", unit: MW, grain: resource-run, description: Low limit in the pricing run}
  PricingHDL: {formula: HighLimit if IsRelaxed else WidenedHDL, unit: MW, grain: resource-run, description: High limit in the pricing run}
  PricingFloor:
    formula: LowestOffer if IsRelaxed else OFFER_FLOOR
    unit: $/MWh
    grain: resource-run
    description: The least price of its offer. A proxy at the floor would keep a relaxed unit running.
    unconfirmed: A reading; NPRR665, which says how these curves are extended, was not available.
  RelaxedMW:
    formula: sum(LowLimit - PricingLDL, where=IsRelaxed and IsOnLine)
    unit: MW
    range: [0, 20000]
    description: Low limits taken away, which ERCOT posts as RTRRUC and RTRRMR
  RTDERS:
    formula: ERSDeployed * max(0, 1 - HoursSinceRecall / RHours)
    unit: MW
    range: [0, 10000]
    posted: true
    description: ERS that is still off the system
  Imports:
    formula: min(RTDCTIEIMPORT, TIE_LIMIT) + RTBLTIMPORT
    unit: MW
    description: Emergency supply from outside SCED
  Exports: {formula: RTDCTIEEXPORT + RTBLTEXPORT, unit: MW, description: Emergency supply to other systems}
  PricingDemand:
    formula: Demand + RTDNCLR + RTDERS + Imports - Exports
    unit: MW
    description: Demand as it would be with nothing deployed
  IsDeployed:
    formula: max(RelaxedMW, RTDNCLR, RTDERS, Imports, Exports) > 0
    type: flag
    description: There is a pricing run
  PricingReferenceLMP: {solver: pricing_reference.lmp, unit: $/MWh, grain: resource-run, description: LMP of its step 1}
  PricingFloorBound:
    formula: min(PricingReferenceLMP, MitigatedOfferFloor)
    unit: $/MWh
    grain: resource-run
    description: The least price of its offer in step 2
  PricingCapBound:
    formula: PricingReferenceLMP + CAP_MARGIN * CapAtLSL
    unit: $/MWh
    grain: resource-run
    description: In step 2 its offer is capped at the greater of this and the Mitigated Offer Cap
  PricingLambda: {solver: pricing.price, unit: $/MWh, range: [-251, 50000], description: System Lambda of the pricing run as solved}
  # Both solved runs share the model's error, so only their difference is laid on a posted lambda.
  lambda_pr:
    formula: SystemLambda + (PricingLambda - DispatchLambda if IsDeployed else 0)
    unit: $/MWh
    range: [-251, 50000]
    columns: [PricingRunLambda]
    posted: true
    description: System Lambda of the pricing run
  Room:
    formula: max(0, VOLL - SystemLambda - RTORPA)
    unit: $/MWh
    description: What is left below VOLL
  RTORDPA:
    formula: min(max(0, lambda_pr - SystemLambda), Room)
    unit: $/MWh
    range: [0, 10000]
    result: true
    description: Real-Time On-Line Reliability Deployment Price Adder

  RTORPA: {from: ordc, posted: true, range: [0, 10000]}
  SystemLambda: {from: sced, posted: true, range: [-251, 50000]}
  DispatchLambda: {from: sced}
  Demand: {from: sced}
  Status: {from: sced}
  IsOnLine: {from: sced}
  FollowsOwnPath: {from: sced}
  NetOutput: {from: sced}
  LSL: {from: sced}
  HSL: {from: sced}
  LASL: {from: sced}
  HASL: {from: sced}
  LowLimit: {from: sced}
  HighLimit: {from: sced}
  UpRate: {from: sced}
  DownRate: {from: sced}
  CurveMW: {from: sced}
  CurvePrice: {from: sced}
  LowestOffer: {from: sced}
  MitigatedOfferCap: {from: sced}
  MitigatedOfferFloor: {from: sced}
  CapAtLSL: {from: sced}
  MOCMW: {from: sced}
  MOCPrice: {from: sced}
  SubjectToMitigation: {from: sced}
  BidCurveMW: {from: sced}
  BidCurvePrice: {from: sced}
  LoadLDL: {from: sced}
  LoadHDL: {from: sced}
  Consumption: {from: sced}
  Limit: {from: sced}
  BaseFlow: {from: sced}
  MaxShadowPrice: {from: sced}
  Competitive: {from: sced}
  ShiftFactor: {from: sced}
  StandingLimit: {from: sced}
  StandingBaseFlow: {from: sced}
  StandingMaxShadowPrice: {from: sced}
  StandingCompetitive: {from: sced}
  StandingShiftFactor: {from: sced}

invariants:
  adder-not-negative: {holds: RTORDPA >= 0, given: &free [lambda_pr, SystemLambda, RTORPA]}
  price-within-voll:
    holds: SystemLambda + RTORPA + RTORDPA <= max(VOLL, SystemLambda + RTORPA)
    given: *free
  adder-follows-the-pricing-run: {of: RTORDPA, never_falls_with: lambda_pr, given: *free}
  limits-only-widen:
    holds: PricingLDL <= LowLimit and PricingHDL >= HighLimit
    given: [LowLimit, HighLimit, LASL, HASL]

examples:
  - name: a given pricing run
    given: {lambda_pr: 310, SystemLambda: 45, RTORPA: 20}
    expect: {RTORDPA: 265}
  - name: the cap at VOLL
    given: {lambda_pr: 9001, SystemLambda: 1200, RTORPA: 3000}
    expect: {RTORDPA: 4800}
  - name: a cheaper pricing run takes nothing off
    given: {lambda_pr: 40, SystemLambda: 45, RTORPA: 20}
    expect: {RTORDPA: 0}
  - name: no room once the price has passed VOLL
    given: {lambda_pr: 9500, SystemLambda: 9001, RTORPA: 0}
    expect: {RTORDPA: 0}
  - name: a solved pricing run
    given: {PricingLambda: 80, DispatchLambda: 35, SystemLambda: 31, IsDeployed: true}
    expect: {lambda_pr: 76}
  - name: nothing is deployed
    given: {PricingLambda: 80, DispatchLambda: 35, RelaxedMW: 0, RTDNCLR: 0, RTDERS: 0, Imports: 0, Exports: 0}
    expect: {IsDeployed: false, lambda_pr: 35}
  - name: everything is added back
    given: {Demand: 60000, RTDNCLR: 900, ERSDeployed: 500, HoursSinceRecall: 2, RTDCTIEIMPORT: 1400, RTBLTIMPORT: 70,
            RTDCTIEEXPORT: 30, RTBLTEXPORT: 5, RelaxedMW: 0}
    expect: {RTDERS: 400, PricingDemand: 62585, IsDeployed: true}
  - name: a RUC unit loses its low limit
    given: &unit {Status: ONRUC, RMR: false, LSL: 100, LASL: 110, HASL: 500, LowLimit: 290, HighLimit: 315, NetOutput: 300,
                  UpRate: 3, DownRate: 2, LowestOffer: 1500}
    expect: {PricingLDL: 0, PricingHDL: 315, PricingFloor: 1500, RelaxedMW: 290}
  - name: another unit gets an hour's ramp
    given: {<<: *unit, Status: ON}
    expect: {PricingLDL: 180, PricingHDL: 480, PricingFloor: -250, RelaxedMW: 0}
  - name: the ramp ends at the Ancillary Service limits
    given: {<<: *unit, Status: ON, UpRate: 30, DownRate: 20}
    expect: {PricingLDL: 110, PricingHDL: 500}
  - name: a unit below its LSL keeps its limits
    given: {<<: *unit, Status: ON, NetOutput: 94, LowLimit: 109, HighLimit: 109}
    expect: {PricingLDL: 109, PricingHDL: 109}
  - name: RelaxedMW alone is a deployment
    given: {RelaxedMW: 10, RTDNCLR: 0, RTDERS: 0, Imports: 0, Exports: 0}
    expect: {IsDeployed: true}
  - name: RTDNCLR alone is a deployment
    given: {RelaxedMW: 0, RTDNCLR: 10, RTDERS: 0, Imports: 0, Exports: 0}
    expect: {IsDeployed: true}
  - name: RTDERS alone is a deployment
    given: {RelaxedMW: 0, RTDNCLR: 0, RTDERS: 10, Imports: 0, Exports: 0}
    expect: {IsDeployed: true}
  - name: Imports alone is a deployment
    given: {RelaxedMW: 0, RTDNCLR: 0, RTDERS: 0, Imports: 10, Exports: 0}
    expect: {IsDeployed: true}
  - name: Exports alone is a deployment
    given: {RelaxedMW: 0, RTDNCLR: 0, RTDERS: 0, Imports: 0, Exports: 10}
    expect: {IsDeployed: true}
  - name: an RMR Unit is relaxed from its low limit to 0
    given: {Status: ON, RMR: true, IsOnLine: true, LowLimit: 60}
    expect: {IsRelaxed: true, RelaxedMW: 60}
  - name: a low limit below 0 leaves nothing to relax
    given: {IsRelaxed: true, IsOnLine: true, LowLimit: -20}
    expect: {RelaxedMW: 0}
  - name: an off-line unit relaxes nothing
    given: {IsRelaxed: true, IsOnLine: false, LowLimit: 60}
    expect: {RelaxedMW: 0}
  - name: a unit just under its LSL does not keep its limits
    given: {FollowsOwnPath: false, NetOutput: 96, LSL: 100}
    expect: {KeepsLimits: false}
  - name: a unit on its own path keeps them at any output
    given: {FollowsOwnPath: true, NetOutput: 150, LSL: 100}
    expect: {KeepsLimits: true}
  - name: the pricing run bounds offers by its own Reference LMP
    given: {PricingReferenceLMP: 30, MitigatedOfferFloor: -20, CapAtLSL: 80}
    expect: {PricingFloorBound: -20, PricingCapBound: 30.8}
