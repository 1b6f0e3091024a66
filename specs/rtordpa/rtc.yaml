# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: rtordpa
revision: rtc
title: Adders for energy and for each Ancillary Service
description: >-
  The pricing run clears energy and reserves together, and each price's adder is its rise from the
  dispatch run. Both runs' prices are read as capped at VOLL before they are compared.
citation: Nodal Protocols 6.5.7.3.1 (2025-12-05)
status: in-force
effective: 2025-12-05
order: 10
retired: [energy-only-pricing-run]

remove: [RTORDPA, RTORPA, price-within-voll]

families:
  AS: {from: services}

parameters:
  VOLL: {from: sced, shared: hour}
  TOP_<AS>: {value: VOLL, unit: $/MWh, range: [0, 250000], description: The price of the flat block of <AS.name>}
  TOP_RU: {from: asdc.RU_MAX_PRICE}
  TOP_RR: {from: asdc.RRS_MAX_PRICE}
  TOP_ECR: {from: asdc.ECRS_MAX_PRICE}

solvers:
  # In step 1, all that ERCOT committed is priced at the power balance penalty: 6.5.7.3.1(2)(a)(iii).
  pricing_reference:
    arguments:
      offer_floor: PBPC_MAX if IsRelaxed else OFFER_FLOOR
      offer_cap: PBPC_MAX if IsRelaxed else SWCAP
  pricing:
    arguments:
      wanted: IsDeployed
      eligible_<AS>: Eligible<AS> and not IsRelaxed
      eligible_FFR: EligibleRR and not IsRelaxed
      load_low: PricingLoadLDL
      load_high: PricingLoadHDL

variables:
  KeepsLimits: {formula: "FollowsOwnPath or (not IsStorage and NetOutput < LSL_SHARE * LSL)"}
  PricingLDL:
    formula: LowLimit if IsStorage and not IsRelaxed and BasePoint <= LowLimit + 0.001 else previous
    citation: Nodal Protocols 6.5.7.3.1(2)(a), (c) and (d)
  PricingHDL:
    formula: HighLimit if IsStorage and BasePoint >= HighLimit - 0.001 else previous
    citation: Nodal Protocols 6.5.7.3.1(2)(c) and (d)
  RelaxedMW: {formula: "sum(max(0, LowLimit), where=IsRelaxed and IsOnLine)"}
  PricingLoadLDL:
    formula: min(LoadLDL, max(LPC, Consumption - RAMP_MINUTES * LoadRampUp)) if has_value(LoadRampUp) else LoadLDL
    optional: [LoadRampUp]
    unit: MW
    grain: load-run
    description: The least that a load may consume in the pricing run
    citation: Nodal Protocols 6.5.7.3.1(2)(e)
  PricingLoadHDL:
    formula: max(LoadHDL, min(MPC, Consumption + RAMP_MINUTES * LoadRampDown)) if has_value(LoadRampDown) else LoadHDL
    optional: [LoadRampDown]
    unit: MW
    grain: load-run
    description: The most that a load may consume in the pricing run
    citation: Nodal Protocols 6.5.7.3.1(2)(e)

  lambda_pr: {formula: "SystemLambda + (min(PricingLambda, VOLL) - min(DispatchLambda, VOLL) if IsDeployed else 0)"}
  Room: {formula: "max(0, VOLL - SystemLambda)"}
  RTRDPA:
    formula: Room if FirmLoadShed > 0 else max(0, lambda_pr - SystemLambda)
    unit: $/MWh
    range: [0, 10000]
    result: true
    description: Real-Time Reliability Deployment Price Adder for Energy
    citation: Nodal Protocols 6.5.7.3.1(2)(o)

  MCPC<AS>S: {from: sced.RTMCPC<AS>S, posted: true, range: [0, 10000]}
  PricingMCPC<AS>:
    solver: pricing.mcpc_<AS>
    unit: $/MWh
    range: [0, 50000]
    description: Price of <AS.name> in the pricing run, as solved
  MCPC<AS>S_pr:
    formula: MCPC<AS>S + (min(PricingMCPC<AS>, VOLL) - min(DispatchMCPC<AS>, VOLL) if IsDeployed else 0)
    unit: $/MWh
    range: [0, 10000]
    posted: true
    description: Price of <AS.name> in the pricing run
  CurveTop<AS>:
    formula: highest(DemandPrice, where=has_value(DemandPrice) and CurveType == "<AS.ASType>")
    unit: $/MWh
    grain: hour
    range: [0, 10000]
    description: The highest price on the demand curve of <AS.name>
  LoadShedPrice<AS>:
    formula: CurveTop<AS> if has_value(CurveTop<AS>) else TOP_<AS>
    optional: [CurveTop<AS>]
    unit: $/MWh
    description: The price of <AS.name> with its adder, while firm load is shed
    citation: Nodal Protocols 6.5.7.3.1(2)(p)
  RTRDPA<AS>S:
    formula: max(0, (LoadShedPrice<AS> if FirmLoadShed > 0 else MCPC<AS>S_pr) - MCPC<AS>S)
    unit: $/MWh
    range: [0, 10000]
    result: true
    description: Real-Time Reliability Deployment Price Adder for <AS.name>
    citation: Nodal Protocols 6.5.7.3.1(2)(p)

  DispatchMCPC<AS>: {from: sced}
  Eligible<AS>: {from: sced}
  IsStorage: {from: sced}
  BasePoint: {from: sced}
  DemandPrice: {from: sced}
  CurveType: {from: sced}
  LPC: {from: sced}
  MPC: {from: sced}
  LoadRampUp: {from: sced}
  LoadRampDown: {from: sced}

invariants:
  adder-not-negative: {holds: RTRDPA >= 0, given: &free [lambda_pr, SystemLambda]}
  adder-follows-the-pricing-run: {of: RTRDPA, never_falls_with: lambda_pr, given: *free}
  load-shed-prices-at-voll: {holds: SystemLambda + RTRDPA >= VOLL, when: FirmLoadShed > 0, given: *free}
  adder-not-negative-<AS>: {holds: RTRDPA<AS>S >= 0, given: &both [MCPC<AS>S, MCPC<AS>S_pr, CurveTop<AS>]}
  adder-follows-the-pricing-run-<AS>: {of: RTRDPA<AS>S, never_falls_with: MCPC<AS>S_pr, given: *both}
  limits-only-widen:
    holds: PricingLDL <= LowLimit and PricingHDL >= HighLimit
    given: [LowLimit, HighLimit, LASL, HASL, BasePoint]

examples:
  - name: each price rises in the pricing run
    given: &prices {FirmLoadShed: 0, lambda_pr: 400, SystemLambda: 300, MCPCRUS: 10, MCPCRUS_pr: 11, MCPCRDS: 20,
                    MCPCRDS_pr: 22, MCPCRRS: 30, MCPCRRS_pr: 33, MCPCECRS: 40, MCPCECRS_pr: 44, MCPCNSS: 50, MCPCNSS_pr: 55}
    expect: {RTRDPA: 100, RTRDPARUS: 1, RTRDPARDS: 2, RTRDPARRS: 3, RTRDPAECRS: 4, RTRDPANSS: 5}
  - name: load shed lifts energy to VOLL and each service to the top of its curve, by hand from 6.5.7.3.1(2)(p)
    given: {<<: *prices, FirmLoadShed: 100}
    expect: {RTRDPA: 4700, RTRDPARUS: 9042, RTRDPARDS: 4980, RTRDPARRS: 7021, RTRDPAECRS: 5010, RTRDPANSS: 4950}
  - name: a cheaper pricing run takes nothing off
    given: {<<: *prices, lambda_pr: 250, MCPCRUS_pr: 0, MCPCRDS_pr: 0, MCPCRRS_pr: 0, MCPCECRS_pr: 0, MCPCNSS_pr: 0}
    expect: {RTRDPA: 0, RTRDPARUS: 0, RTRDPARDS: 0, RTRDPARRS: 0, RTRDPAECRS: 0, RTRDPANSS: 0}
  - name: a posted curve gives its own top
    given: {<<: *prices, FirmLoadShed: 100, CurveType: NSPIN, DemandPrice: 2000}
    expect: {RTRDPANSS: 1950}
  - name: the solved runs of <AS.name> are compared under the cap
    given: {IsDeployed: true, PricingLambda: 9000, DispatchLambda: 4000, SystemLambda: 3900, FirmLoadShed: 0,
            PricingMCPC<AS>: 7000, DispatchMCPC<AS>: 4500, MCPC<AS>S: 4400}
    expect: {RTRDPA: 1000, RTRDPA<AS>S: 500}
  - name: a battery at its high limit keeps it, and gets an hour's ramp down
    given: &battery {Status: ON, RMR: false, IsStorage: true, LSL: -100, HSL: 100, LowLimit: -10, HighLimit: 10, NetOutput: 0,
                     UpRate: 2, DownRate: 1, BasePoint: 10}
    expect: {PricingLDL: -60, PricingHDL: 10}
  - name: a battery at its low limit keeps that
    given: {<<: *battery, BasePoint: -10}
    expect: {PricingLDL: -10, PricingHDL: 100}
  - name: a load gets an hour's ramp
    given: {LoadLDL: 495, LoadHDL: 510, LPC: 0, MPC: 600, Consumption: 500, LoadRampUp: 1, LoadRampDown: 2}
    expect: {PricingLoadLDL: 440, PricingLoadHDL: 600}
