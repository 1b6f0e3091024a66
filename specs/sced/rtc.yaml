# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: rtc
title: Energy and Ancillary Services cleared together
description: >-
  Each run buys energy and every service against its demand curve. The Protocols state the inputs and
  the goal in prose, and ERCOT's own algebra was not found, so each reading says that it is one.
  The projection is not capped.
citation: Nodal Protocols 4.4.11, 6.5.7.2, 6.5.7.3 and section 22, Attachment P, 4.1 (December 2025)
status: in-force
effective: 2025-12-05
order: 10
retired: [energy-only]

remove: [X, delta, sigma, mu_S, mu_NS, sigma_S, RTOLCAP, RTOFFCAP, LeftOut, ReserveChange, ProjectedRTOLCAP,
         ProjectedValue, ProjectedFloor, ProjectedRTORPA, ProjectedRTOFFPA, FLOOR_1, FLOOR_1_MW, FLOOR_2, FLOOR_2_MW,
         HoldsReserve, projected-adders-ordered, projected-price-within-voll]

families:
  AS: {from: services}
  # Services whose capability is telemetered as a ramp rate, and the minutes that the rate is for
  RAMPED:
    members:
      RU: {name: Reg-Up, ASType: REGUP, minutes: 5}
      RD: {name: Reg-Down, ASType: REGDN, minutes: 5}
      ECR: {name: ECRS, ASType: ECRS, minutes: 10}
      NS: {name: Non-Spin, ASType: NSPIN, minutes: 30}

inputs:
  # A battery is one resource, whose output is negative while it charges.
  HSL: &signed {range: [-2000, 2000]}
  LSL: *signed
  NetOutput: *signed
  OutputSchedule: *signed
  PostedBasePoint: *signed
  SOC: &energy {unit: MWh, grain: resource-run, range: [0, 10000], description: State of Charge}
  MinSOC: {<<: *energy, description: Minimum State of Charge}
  MaxSOC: {<<: *energy, description: Maximum State of Charge}

  ASType:
    type: text
    grain: as-offer
    values: [<AS.ASType>, RRSPFR, RRSUFR, RRSFFR]
    description: The service that a price is offered for
  ASOfferMW: {unit: MW, grain: as-offer, range: [0, 5000], description: "The size of the block, which its services share"}
  ASOfferPrice: {unit: $/MWh, grain: as-offer, range: [0, 9000], description: The block's price for the service}
  ASOfferType:
    type: text
    grain: as-offer
    values: [ONRES, OFFNS, REGDN]
    description: OFFNS for a block that holds while the resource is off line

  <AS>Capability: &capability
    {unit: MW, grain: resource-run, range: [0, 5000], description: The <AS.name> that it is qualified and able to give}
  RRCapability: {columns: [AS Capability RRSPFR]}
  FFRCapability: {<<: *capability, columns: [AS Capability RRSFFR], description: The same for Fast Frequency Response}
  <RAMPED>Ramp:
    unit: MW/min
    grain: resource-run
    range: [0, 1000]
    columns: [AS Capability <RAMPED.ASType>]
    description: Its ramp rate for <RAMPED.name>, over <RAMPED.minutes> minutes
    citation: ERCOT, RTC+B Telemetry Changes (2024-06-14), slide 4

  Load<AS>Capability: &load
    unit: MW
    grain: load-run
    range: [0, 5000]
    columns: [<AS>Capability]
    description: The <AS.name> that the load is qualified and able to give
  LoadRRCapability: {columns: [RRCapability, AS Capability RRSPFR]}
  LoadUFRCapability: {<<: *load, columns: [UFRCapability, AS Capability RRSUFR], description: The same for RRS by relay}
  LoadFFRCapability: {<<: *load, columns: [FFRCapability, AS Capability RRSFFR], description: The same for Fast Frequency Response}
  Load<RAMPED>Ramp:
    unit: MW/min
    grain: load-run
    range: [0, 1000]
    columns: [<RAMPED>Ramp, AS Capability <RAMPED.ASType>]
    description: The load's ramp rate for <RAMPED.name>
  SelfProvidedUFR: {<<: *load, columns: [Self Provided RRSUFR], description: RRS by relay that is always awarded}
  SelfProvidedFFR: {<<: *load, columns: [Self Provided RRSFFR], description: Fast Frequency Response that is always awarded}
  SelfProvidedECRS: {<<: *load, columns: [Self Provided ECRS], description: ECRS that is always awarded}
  LoadRampUp: &rate {unit: MW/min, grain: load-run, range: [0, 1000], columns: [RampUp, Ramp Rate Up], description: How fast it can shed}
  LoadRampDown: {<<: *rate, columns: [RampDown, Ramp Rate Down], description: How fast it can take on}

parameters:
  SWCAP: {value: 2000}
  VOLL: {from: asdc, unit: $/MWh, shared: hour}
  PBPC: {value: none}
  PBPC_MAX: {value: VOLL + SWCAP + 4052.01}
  WIND_PROXY_PRICE:
    value: 1500
    unit: $/MWh
    range: [0, 100000]
    description: The price at HSL of wind or solar that has no offer
    citation: Nodal Protocols 6.5.7.3(4)(c)(i)
  RUC_FLOOR:
    value: 250
    unit: $/MWh
    range: [0, 100000]
    description: The least price of energy or reserve from a resource that ERCOT committed
    citation: Nodal Protocols 6.5.7.3(4)(d) and (5)(e)
  BID_CAP: {value: SWCAP, unit: $/MWh, range: [0, 50000], description: The most that a load may bid}
  PROXY_UNDERCUT:
    value: 0.01
    unit: $/MWh
    range: [0, 100000]
    description: How far the floor of a proxy reserve offer lies under the demand curve
    citation: Nodal Protocols 6.5.7.3(5)(c)
  MINUTES_<RAMPED>:
    value: <RAMPED.minutes>
    unit: min
    range: [0, 1440]
    description: The time within which <RAMPED.name> must be delivered
    citation: ERCOT, RTC+B Telemetry Changes (2024-06-14), slide 4
  PLAN_FLOOR: {from: asdc.FLOOR}
  ENERGY_HOURS:
    value: 5 / 60
    unit: h
    range: [0.01, 24]
    provenance: assumed
    description: How long storage must be able to sustain its base point. No text that was found gives it.
  CHARGE_EFFICIENCY:
    value: 0.9
    unit: "1"
    range: [0.01, 1]
    provenance: assumed
    description: The share of charging that counts as stored. One battery's awards of 2026-08-05 imply 0.894.

solvers:
  own:
    arguments:
      needs_no_offer: IsStorage or IsRUC
      knee_price: OFFER_FLOOR if IsStorage else PROXY_LOW
  # The tables of 6.5.7.3(4) and (6)
  offers:
    arguments:
      below_1_mw: min(0, LSL) if IsRUC else LSL
      below_1_price: OwnFirstPrice if IsRUC or (IsStorage and LSL >= 0) else OFFER_FLOOR
      below_2_mw: ProxyLowMW
      below_2_price: OwnFirstPrice if IsRUC else OFFER_FLOOR if IsStorage else PROXY_LOW
      below_3_mw: ProxyLowMW if IsStorage else OwnFirstMW
      below_3_price: OwnFirstPrice
      above_3_mw: ProxyHighMW if IsStorage else OwnLastMW
      above_3_price: OwnLastPrice
      above_2_mw: ProxyHighMW
      above_2_price: SWCAP if IsStorage else OwnLastPrice if KeepsLastPrice else PROXY_HIGH
      above_1_price: OwnLastPrice if KeepsLastPrice else WIND_PROXY_PRICE if TakesWindProxy else SWCAP
      least_price: RUC_FLOOR if IsRUC else OFFER_FLOOR
  submitted:
    plugin: highest_offers
    arguments: &offers
      as_offer_mw: ASOfferMW
      as_offer_price: ASOfferPrice
      as_offer_type: OfferedService
      as_type_<AS>: '"<AS.ASType>"'
      direction_<AS>: '"<AS.direction>"'
      as_type_FFR: '"RRSFFR"'
      part_of_FFR: '"RR"'
      hsl: HSL
      mpc: MPC
  dispatch:
    arguments:
      <<: *offers
      as_offer_off_line: ASOfferType == "OFFNS"
      demand_price: DemandPrice
      plan_<AS>: Planned<AS>
      bid_cap: BID_CAP

      eligible_<AS>: Eligible<AS>
      capability_<AS>: Most<AS>
      proxy_price_<AS>: max(RUC_FLOOR, Highest<AS>) if IsRUC else ProxyPrice<AS>
      proxy_replaces_offers: IsRUC
      eligible_FFR: EligibleRR
      capability_FFR: FFRCapability
      proxy_price_FFR: max(RUC_FLOOR, HighestRR) if IsRUC else ProxyPriceRR
      ramp_share_RU: REGULATION_RAMP_SHARE
      ramp_share_RD: REGULATION_RAMP_SHARE

      load_eligible_<AS>: LoadEligible<AS>
      load_capability_<AS>: LoadMost<AS>
      load_proxy_price_<AS>: LoadProxyPrice<AS>
      load_eligible_FFR: LoadEligibleRR
      load_capability_FFR: LoadFFRCapability
      load_proxy_price_FFR: LoadProxyPriceRR
      load_provided_RR: SelfProvidedUFR
      load_provided_FFR: SelfProvidedFFR
      load_provided_ECR: SelfProvidedECRS

      # A reading: the base point and all the awards draw on the same stored energy.
      stored_energy: SOC - MinSOC
      storage_room: MaxSOC - SOC
      discharge_hours: ENERGY_HOURS
      charge_hours: CHARGE_EFFICIENCY * ENERGY_HOURS
      hours_RU: HOURS_RU
      hours_RD: HOURS_RD
      hours_RR: HOURS_RR
      hours_FFR: HOURS_FFR
      hours_ECR: HOURS_ECR
      hours_NS: HOURS_NS
  projection:
    arguments: {holds_reserve: IsOnLine}

variables:
  IsStorage:
    formula: has_value(SOC) or (ResourceType == "ESR" if has_value(ResourceType) else LSL < 0)
    optional: [SOC, ResourceType, LSL]
    type: flag
    grain: resource-run
    description: An Energy Storage Resource. Without a type or a State of Charge, a negative LSL shows it.
  LacksStateOfCharge:
    formula: IsStorage and IsOnLine and not has_value(SOC + MinSOC + MaxSOC)
    optional: [SOC, MinSOC, MaxSOC, IsStorage]
    type: flag
    grain: resource-run
    description: A battery whose stored energy cannot limit it
  IsRUC: {formula: Status == "ONRUC", type: flag, grain: resource-run, description: Committed by ERCOT}

  # Dispatch limits. Nothing is held back for reserves any more.
  LASL: {formula: LSL, range: [-2000, 2000], citation: Nodal Protocols 6.5.7.2}
  HASL: {formula: "max(LSL, HSL)", range: [-2000, 2000], citation: Nodal Protocols 6.5.7.2}
  IsHeld:
    formula: Status in ("STARTUP", "SHUTDOWN") or (IsStorage and Status in ("ONHOLD", "ONTEST"))
    type: flag
    grain: resource-run
    description: Its status leaves it one base point
  HeldAt:
    formula: >-
      NetOutput + SCED_MINUTES * RampUp if Status == "STARTUP"
      else max(0, NetOutput - SCED_MINUTES * RampDown) if Status == "SHUTDOWN"
      else 0 if Status == "ONHOLD" else max(min(NetOutput, HSL), LSL)
    unit: MW
    grain: resource-run
    description: That base point
    citation: Nodal Protocols 6.5.7.2(2) to (5)
  HDL: &limit
    formula: HeldAt if IsHeld else max(min(HASL, NetOutput + SCED_MINUTES * RampUp), NetOutput - SCED_MINUTES * RampDown)
    range: [-2000, 2000]
    citation: Nodal Protocols 6.5.7.2; where its two limits would cross, the ramp rate is read as holding
  LDL:
    <<: *limit
    formula: HeldAt if IsHeld else min(max(LASL, NetOutput - SCED_MINUTES * RampDown), NetOutput + SCED_MINUTES * RampUp)
  LoadLDL:
    otherwise: min(MPC, max(LPC, Consumption - SCED_MINUTES * LoadRampUp)) if has_value(LoadRampUp) else LPC
    optional: [LoadRampUp]
    citation: Nodal Protocols 6.5.7.2(7)
  LoadHDL:
    otherwise: max(LPC, min(MPC, Consumption + SCED_MINUTES * LoadRampDown)) if has_value(LoadRampDown) else MPC
    optional: [LoadRampDown]
    citation: Nodal Protocols 6.5.7.2(6)

  # Proxy energy offers
  OwnFirstPrice: {solver: own.first_price, unit: $/MWh, grain: resource-run, description: The first price of its own curve}
  OwnLastPrice: {solver: own.last_price, unit: $/MWh, grain: resource-run, description: The last price of its own curve}
  KeepsLastPrice:
    formula: IsRUC or (HasOwnCurve and (HSL <= 0 or not IsStorage))
    type: flag
    grain: resource-run
    description: Its own last price holds up to HSL
    citation: Nodal Protocols 6.5.7.3(4)(b) to (d) and (6)(a)
  TakesWindProxy:
    formula: has_value(IsWind) and IsWind
    optional: [IsWind]
    type: flag
    grain: resource-run
    description: Known to be wind or solar
  ProxyLowMW:
    formula: min(0, OwnFirstMW) if IsStorage and HasOwnCurve else OwnFirstMW - PROXY_STEP if HasOwnCurve else OwnFirstMW
    unit: MW
    grain: resource-run
    description: Where its proxy leaves the floor
    citation: Nodal Protocols 6.5.7.3(4) and (6)
  ProxyHighMW:
    formula: max(0, OwnLastMW) if IsStorage and HasOwnCurve else OwnLastMW if IsStorage or KeepsLastPrice else OwnLastMW + PROXY_STEP
    unit: MW
    grain: resource-run
    description: Where its proxy reaches the cap
    citation: Nodal Protocols 6.5.7.3(4) and (6)
  CurveKind: {values: [submitted, extended, output schedule, dynamic schedule, wind, posted, no offer, none]}
  UnbidPrice: {formula: BidFirstPrice, citation: Nodal Protocols 6.5.7.3(8)}

  # The demand curves, and the floor that each puts under proxy offers
  DemandPrice: {from: asdc.Price, posted: true}
  DemandMW: {from: asdc.Quantity}
  PlanType: {from: asdc.Service}
  PlanMW: {from: asdc}
  CurveType: {from: asdc.PointService}
  Planned<AS>: &hourly
    formula: first(PlanMW, where=PlanType == "<AS.ASType>")
    unit: MW
    grain: hour
    range: [0, 10000]
    description: The hour's plan for <AS.name>
  Plan<AS>:
    <<: *hourly
    formula: >-
      Planned<AS> if has_value(Planned<AS>)
      else highest(DemandMW, where=CurveType == "<AS.ASType>" and has_value(DemandPrice) and DemandPrice >= PLAN_FLOOR)
    optional: [Planned<AS>]
    description: The plan for <AS.name>; without one, it is read as ending where the posted curve falls below its floor
  NearPlanPrice<AS>:
    formula: highest(DemandPrice, where=has_value(DemandPrice) and CurveType == "<AS.ASType>" and DemandMW >= PROXY_PLAN_SHARE * Plan<AS>)
    unit: $/MWh
    grain: hour
    range: [0, 10000]
    description: The demand curve of <AS.name> just short of its plan
  ProxyFloor<AS>:
    formula: max(0, min(PROXY_FLOOR_CAP, NearPlanPrice<AS>) - PROXY_UNDERCUT) if has_value(NearPlanPrice<AS>) else 0
    unit: $/MWh
    grain: hour
    range: [0, 10000]
    description: The least price of a proxy offer of <AS.name>
    citation: Nodal Protocols 6.5.7.3(5)(c)

  # What each generator and battery may be awarded
  OfferedService:
    formula: '"RRS" if ASType in ("RRSPFR", "RRSUFR") else ASType'
    type: text
    grain: as-offer
    description: RRS by governor and by relay are alike to the dispatch
  Eligible<AS>:
    formula: IsOnLine and not FollowsOwnPath and Status != "OFFQS"
    type: flag
    grain: resource-run
    description: Its status allows <AS.name>. Which statuses do is a reading of Nodal Protocols 3.18.
  EligibleECR: {formula: IsOnLine and not FollowsOwnPath}
  EligibleNS: {formula: 'EligibleECR or Status in ("OFF", "OFFNS")'}
  Most<AS>:
    formula: <AS>Capability
    unit: MW
    grain: resource-run
    range: [0, 30000]
    description: The most <AS.name> that it may be awarded, where that is known
    citation: Nodal Protocols 6.5.7.3(12)
  Most<RAMPED>:
    formula: >-
      <RAMPED>Capability
      if not has_value(<RAMPED>Ramp) or has_value(<RAMPED>Capability) and <RAMPED>Capability < MINUTES_<RAMPED> * <RAMPED>Ramp
      else MINUTES_<RAMPED> * <RAMPED>Ramp
    optional: [<RAMPED>Capability, <RAMPED>Ramp]
  Highest<AS>:
    solver: submitted.highest_<AS>
    otherwise: 0
    unit: $/MWh
    grain: resource-run
    range: [0, 9000]
    description: Its highest submitted price for <AS.name>, or 0
  HasProxy<AS>:
    formula: Eligible<AS> and has_value(Most<AS>) and Most<AS> > 0
    optional: [Most<AS>]
    type: flag
    grain: resource-run
    description: Qualified for <AS.name>, so that a proxy offers whatever it has not
  OwnProxy<AS>:
    formula: max(ProxyFloor<AS>, Highest<AS>)
    unit: $/MWh
    grain: resource-run
    description: Its proxy price for <AS.name>, before those of slower services raise it
  # A reading: a service that it is not qualified for drops out of the maximum.
  ProxyPrice<AS>:
    formula: OwnProxy<AS>
    unit: $/MWh
    grain: resource-run
    description: The price of its proxy offer of <AS.name>
    citation: Nodal Protocols 6.5.7.3(5)(b)
  ProxyPriceECR: {formula: "max(OwnProxyECR, ProxyPriceNS * HasProxyNS)"}
  ProxyPriceRR: {formula: "max(OwnProxyRR, ProxyPriceECR * HasProxyECR, ProxyPriceNS * HasProxyNS)"}
  ProxyPriceRU: {formula: "max(OwnProxyRU, ProxyPriceECR * HasProxyECR, ProxyPriceNS * HasProxyNS)"}

  # The same for loads
  LoadEligible<AS>:
    formula: not has_value(LoadStatus) or LoadStatus not in ("OUTL", "ONTEST", "ONHOLD")
    optional: [LoadStatus]
    type: flag
    grain: load-run
    description: The load's status allows <AS.name>
  LoadMost<AS>:
    formula: Load<AS>Capability
    unit: MW
    grain: load-run
    range: [0, 30000]
    description: The most <AS.name> that the load may be awarded, where that is known
    citation: Nodal Protocols 6.5.7.3(12)
  LoadMost<RAMPED>:
    formula: >-
      Load<RAMPED>Capability
      if not has_value(Load<RAMPED>Ramp)
      or has_value(Load<RAMPED>Capability) and Load<RAMPED>Capability < MINUTES_<RAMPED> * Load<RAMPED>Ramp
      else MINUTES_<RAMPED> * Load<RAMPED>Ramp
    optional: [Load<RAMPED>Capability, Load<RAMPED>Ramp]
  LoadMostRR:
    formula: >-
      LoadRRCapability + LoadUFRCapability if has_value(LoadRRCapability + LoadUFRCapability)
      else LoadRRCapability if has_value(LoadRRCapability) else LoadUFRCapability
    optional: [LoadRRCapability, LoadUFRCapability]
  LoadHighest<AS>:
    solver: submitted.load_highest_<AS>
    otherwise: 0
    unit: $/MWh
    grain: load-run
    range: [0, 9000]
    description: The load's highest submitted price for <AS.name>, or 0
  LoadHasProxy<AS>:
    formula: LoadEligible<AS> and has_value(LoadMost<AS>) and LoadMost<AS> > 0
    optional: [LoadMost<AS>]
    type: flag
    grain: load-run
    description: The load is qualified for <AS.name>
  LoadOwnProxy<AS>:
    formula: max(ProxyFloor<AS>, LoadHighest<AS>)
    unit: $/MWh
    grain: load-run
    description: The load's proxy price for <AS.name>, before those of slower services raise it
  LoadProxyPrice<AS>:
    formula: LoadOwnProxy<AS>
    unit: $/MWh
    grain: load-run
    description: The price of the load's proxy offer of <AS.name>
    citation: Nodal Protocols 6.5.7.3(5)(b)
  LoadProxyPriceECR: {formula: "max(LoadOwnProxyECR, LoadProxyPriceNS * LoadHasProxyNS)"}
  LoadProxyPriceRR: {formula: "max(LoadOwnProxyRR, LoadProxyPriceECR * LoadHasProxyECR, LoadProxyPriceNS * LoadHasProxyNS)"}
  LoadProxyPriceRU: {formula: "max(LoadOwnProxyRU, LoadProxyPriceECR * LoadHasProxyECR, LoadProxyPriceNS * LoadHasProxyNS)"}

  # Awards and prices
  RT<AS>AWDS:
    solver: dispatch.award_<AS>
    unit: MW
    grain: resource-run
    range: [0, 2000]
    result: true
    description: Real-Time <AS.name> award
  LoadRT<AS>AWDS:
    solver: dispatch.load_award_<AS>
    unit: MW
    grain: load-run
    range: [0, 2000]
    columns: [RT<AS>AWDS]
    result: true
    description: Real-Time <AS.name> award of a Load Resource
  Awarded<AS>:
    solver: dispatch.awarded_<AS>
    unit: MW
    range: [0, 20000]
    description: All the <AS.name> that the run bought
  DispatchMCPC<AS>:
    solver: dispatch.mcpc_<AS>
    unit: $/MWh
    range: [0, 50000]
    description: Price of <AS.name>, as solved
  StepTwoMCPC<AS>:
    formula: min(DispatchMCPC<AS>, VOLL)
    unit: $/MWh
    description: Price of <AS.name> from step 2, under the paragraph that caps System Lambda
    citation: Nodal Protocols 6.5.7.3(14)(d)
  RTMCPC<AS>S:
    formula: StepTwoMCPC<AS>
    unit: $/MWh
    range: [0, 50000]
    result: true
    description: Real-Time price of <AS.name>
    citation: Nodal Protocols 6.5.7.3(14)(d)
  SystemLambda: {formula: "min(previous, VOLL)", citation: Nodal Protocols 6.5.7.3(14)(d)}
  Excess: {formula: "max(0, DispatchLambda - VOLL)", unit: $/MWh, description: What the cap takes off System Lambda}
  UncappedLMP: {solver: dispatch.lmp, unit: $/MWh, grain: resource-run, description: LMP as solved}
  UncappedLoadLMP: {solver: dispatch.load_lmp, unit: $/MWh, grain: load-run, description: LMP as solved}
  UncappedPointLMP: {solver: dispatch.point_lmp, unit: $/MWh, grain: point-run, description: LMP as solved}
  # A reading of 6.5.7.3(14)(d): every LMP is the capped System Lambda plus its congestion.
  LMP: {formula: UncappedLMP - Excess}
  LoadLMP: {formula: UncappedLoadLMP - Excess}
  PointLMP: {formula: UncappedPointLMP - Excess}

notices:
  no-state-of-charge:
    when: LacksStateOfCharge
    by: Resource
    message: A battery lacks SOC, MinSOC or MaxSOC, so it may be given more energy and reserve than it can sustain

invariants:
  lambda-within-voll: {holds: SystemLambda <= VOLL, given: [DispatchLambda]}
  reserve-price-within-voll-<AS>: {holds: 0 <= RTMCPC<AS>S <= VOLL, given: [DispatchMCPC<AS>]}
  reserve-price-follows-the-dispatch-<AS>: {of: RTMCPC<AS>S, never_falls_with: DispatchMCPC<AS>, given: [DispatchMCPC<AS>]}
  proxy-undercuts-no-offer-<AS>:
    holds: ProxyPrice<AS> >= max(Highest<AS>, ProxyFloor<AS>)
    given: &free [Highest<AS>, ProxyFloor<AS>]
  faster-services-cost-more:
    holds: ProxyPriceNS <= ProxyPriceECR <= min(ProxyPriceRR, ProxyPriceRU)
    when: HasProxyNS and HasProxyECR
    given: *free

examples:
  - name: any shortage reaches the cap
    given: {DispatchLambda: 11052.01, UncappedLMP: 11052.01}
    expect: {PBPC_MAX: 11052.01, SystemLambda: 5000, LMP: 5000}
  - name: every LMP falls by what the cap takes off System Lambda, by hand from 6.5.7.3(14)(d)
    given: {DispatchLambda: 6000, UncappedLMP: 4000, UncappedLoadLMP: 5500, UncappedPointLMP: 7500}
    expect: {Excess: 1000, LMP: 3000, LoadLMP: 4500, PointLMP: 6500}
  - name: a dispatch price below VOLL is not capped
    given: {DispatchLambda: 40, DispatchMCPC<AS>: 12}
    expect: {Excess: 0, SystemLambda: 40, RTMCPC<AS>S: 12}
  - name: the price of <AS.name> is capped at VOLL
    given: {DispatchMCPC<AS>: 9052}
    expect: {RTMCPC<AS>S: 5000}
  - name: a proxy floor lies a cent under the curve, or under $2,000
    given: {NearPlanPriceRD: 5000, NearPlanPriceNS: 15}
    expect: {ProxyFloorRD: 1999.99, ProxyFloorNS: 14.99}
  - name: the floor of <AS.name> is read at 95% of its plan
    given: {PlanType: <AS.ASType>, CurveType: <AS.ASType>, PlanMW: 1000, DemandMW: 950, DemandPrice: 300}
    expect: {Plan<AS>: 1000, ProxyFloor<AS>: 299.99}
  - name: a point short of that gives no floor
    given: {PlanType: RRS, CurveType: RRS, PlanMW: 1000, DemandMW: 949, DemandPrice: 300}
    expect: {ProxyFloorRR: 0}
  - name: without a plan, a posted point at the floor lies within it
    given: {CurveType: NSPIN, DemandMW: 2900, DemandPrice: 15}
    expect: {PlanNS: 2900}
  - name: a high price for Non-Spin raises the faster services' proxies, by hand from 6.5.7.3(5)(b)
    given: &proxies
      {Status: ON, LoadStatus: ONL, NSCapability: 10, ECRCapability: 10, LoadNSCapability: 10, LoadECRCapability: 10,
       ProxyFloorRU: 400, ProxyFloorRD: 30, ProxyFloorRR: 200, ProxyFloorECR: 50, ProxyFloorNS: 15,
       HighestRU: 0, HighestRD: 35, HighestRR: 0, HighestECR: 250, HighestNS: 300,
       LoadHighestRU: 0, LoadHighestRD: 35, LoadHighestRR: 0, LoadHighestECR: 250, LoadHighestNS: 300}
    expect: {ProxyPriceNS: 300, ProxyPriceECR: 300, ProxyPriceRR: 300, ProxyPriceRU: 400, ProxyPriceRD: 35,
             LoadProxyPriceNS: 300, LoadProxyPriceECR: 300, LoadProxyPriceRR: 300, LoadProxyPriceRU: 400, LoadProxyPriceRD: 35}
  - name: not if the resource is not qualified for Non-Spin
    given: {<<: *proxies, NSCapability: 0, LoadNSCapability: 0, ProxyFloorRU: 100}
    expect: {ProxyPriceECR: 250, ProxyPriceRR: 250, ProxyPriceRU: 250, LoadProxyPriceECR: 250, LoadProxyPriceRR: 250, LoadProxyPriceRU: 250}
  - name: ramp rates as capability; 6 MW/min of ECRS and 2 of Non-Spin are 60 MW in ERCOT's load resource slides
    given: {<RAMPED>Ramp: 6, NSRamp: 2, Load<RAMPED>Ramp: 6, LoadNSRamp: 2, RUCapability: 12, RDCapability: 40,
            LoadRRCapability: 3, LoadUFRCapability: 4}
    expect: {MostECR: 60, MostNS: 60, MostRU: 12, MostRD: 30, LoadMostECR: 60, LoadMostNS: 60, LoadMostRU: 30, LoadMostRR: 7}
  - name: off line, only Non-Spin is open to it
    given: {Status: OFF, LoadStatus: OUTL}
    expect: {EligibleNS: true, EligibleECR: false, EligibleRU: false, LoadEligibleRR: false}
  - name: a quick-start unit may also give ECRS
    given: {Status: OFFQS, LoadStatus: ONL, ASType: RRSUFR}
    expect: {EligibleNS: true, EligibleECR: true, EligibleRR: false, LoadEligibleRR: true, OfferedService: RRS}
  - name: five minutes of ramp, by hand from 6.5.7.2
    given: &unit {Status: ON, ResourceType: CCGT90, HSL: 400, LSL: 100, NetOutput: 380, RampUp: 6, RampDown: 8,
                  MPC: 100, LPC: 10, Consumption: 50, LoadRampUp: 2, LoadRampDown: 3}
    expect: {HDL: 400, LDL: 340, LoadLDL: 40, LoadHDL: 65}
  - name: a unit that is shutting down
    given: {<<: *unit, Status: SHUTDOWN, NetOutput: 90}
    expect: {HDL: 50, LDL: 50}
  - name: a unit that is starting
    given: {<<: *unit, Status: STARTUP, NetOutput: 20}
    expect: {HDL: 50, LDL: 50}
  - name: a battery on hold
    given: {<<: *unit, Status: ONHOLD, ResourceType: ESR, LSL: -400}
    expect: {HDL: 0, LDL: 0}
  - name: a battery on test
    given: {<<: *unit, Status: ONTEST, ResourceType: ESR, LSL: -400, NetOutput: -450}
    expect: {HDL: -400, LDL: -400}
  - name: a battery's own prices hold out to 0 MW, by hand from 6.5.7.3(6)(a)
    given: {Status: ON, ResourceType: ESR, HSL: 50, LSL: -50, HasOwnCurve: true, OwnFirstMW: 10, OwnLastMW: -10}
    expect: {ProxyLowMW: 0, ProxyHighMW: 0, KeepsLastPrice: false}
  - name: a generator's short offer stays flat, by hand from 6.5.7.3(4)(b)
    given: &short {Status: ON, ResourceType: CCGT90, HSL: 200, LSL: 50, HasOwnCurve: true, OwnFirstMW: 80, OwnLastMW: 150}
    expect: {ProxyLowMW: 79, ProxyHighMW: 150, KeepsLastPrice: true, TakesWindProxy: false}
  - name: an Output Schedule turns to the cap in 1 MW, by hand from 6.5.7.3(4)(a)
    given: {<<: *short, HasOwnCurve: false, OwnLastMW: 80}
    expect: {ProxyLowMW: 80, ProxyHighMW: 81, KeepsLastPrice: false}
