# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nodal-2010
title: Security Constrained Economic Dispatch
heading: Security Constrained Economic Dispatch
summary: Base points, System Lambda, LMPs and shadow prices from offers and a network
description: >-
  The text is that of 2013, read as holding from the start of the nodal market. The penalty curve
  and the dispatch limits are defined in other sections, and each entry says how far it is known.
citation: Nodal Protocols 6.5.7.3 (2013)
market: ercot
grain: run
status: in-force
effective: 2010-12-01
order: 10

inputs:
  GTBD: {unit: MW, range: [0, 150000], description: Generation to be dispatched}

  Status:
    type: text
    grain: resource-run
    default: ON
    provenance: assumed
    description: Telemetered Resource Status
    values: [StatusesBeforeRTC, StatusesSinceRTC]
  ResourceType: {type: text, grain: resource-run, description: "ERCOT's code, such as WIND, NUC or CCGT90"}
  HSL: {unit: MW, grain: resource-run, range: [0, 2000], description: High Sustained Limit}
  LSL: {unit: MW, grain: resource-run, range: [0, 2000], description: Low Sustained Limit}
  NetOutput: {unit: MW, grain: resource-run, range: [-100, 2000], description: Telemetered net real power}
  OutputSchedule: {unit: MW, grain: resource-run, range: [0, 2000], description: Output Schedule}
  PostedBasePoint:
    unit: MW
    grain: resource-run
    range: [0, 2000]
    columns: [BasePoint]
    description: The base point in the file
  ProxyExtension: {type: flag, grain: resource-run, description: ERCOT marked its posted curve as a proxy}
  RampUp: {unit: MW/min, grain: resource-run, range: [0, 1000], columns: [Ramp Rate Up], description: Ramp rate up}
  RampDown: {unit: MW/min, grain: resource-run, range: [0, 1000], columns: [Ramp Rate Down], description: Ramp rate down}
  RegUp: &service {unit: MW, grain: resource-run, range: [0, 2000], default: 0, provenance: assumed, description: Reg-Up carried}
  RegDown: {<<: *service, description: Reg-Down carried}
  RRS: {<<: *service, description: Responsive Reserve held back from SCED}
  NonSpin: {<<: *service, description: Non-Spin held back from SCED}

  SubmittedMW: &mw {unit: MW, grain: offer-point, range: [-2000, 2000], description: A point of the Energy Offer Curve}
  SubmittedPrice: &price {unit: $/MWh, grain: offer-point, range: [-250, 9000], description: The price at that point}
  OfferMW: {<<: *mw, description: A point of the curve that ERCOT posted for step 1}
  OfferPrice: *price
  IncrementalMW: {<<: *mw, description: "A point of a DSR's incremental curve, as a level of output"}
  IncrementalPrice: *price
  DecrementalMW: {<<: *mw, description: "A point of a DSR's decremental curve, as a level of output"}
  DecrementalPrice: *price
  MOCMW: {<<: *mw, description: A point of the Mitigated Offer Cap curve}
  MOCPrice: *price

  MitigatedOfferCap: {<<: *price, grain: resource-run, description: Mitigated Offer Cap where it is one price}
  MitigatedOfferFloor: {<<: *price, grain: resource-run, description: Mitigated Offer Floor}
  SubjectToMitigation:
    type: flag
    grain: resource-run
    description: The outcome of the competitiveness test of 3.19.4. Without the column, every resource with a cap is.

  Limit: &limit {unit: MW, grain: constraint-run, range: [-20000, 20000], description: The most that may flow}
  BaseFlow: &flow {<<: *limit, description: The flow with every dispatched resource at 0 MW}
  MaxShadowPrice: &most
    {unit: $/MWh, grain: constraint-run, range: [1, 10000], description: The price at which it may be violated}
  Competitive: &competitive {type: flag, grain: constraint-run, description: A Competitive Constraint}
  ShiftFactor: &factor {unit: "1", grain: resource-factor-run, range: [-1, 1], description: Flow for each MW injected}
  PointShiftFactor: {<<: *factor, grain: point-factor-run, columns: [ShiftFactor]}
  # The same columns, in files with no time.
  StandingLimit: {<<: *limit, grain: standing-constraint, columns: [Limit]}
  StandingBaseFlow: {<<: *flow, grain: standing-constraint, columns: [BaseFlow]}
  StandingMaxShadowPrice: {<<: *most, grain: standing-constraint, columns: [MaxShadowPrice]}
  StandingCompetitive: {<<: *competitive, grain: standing-constraint, columns: [Competitive]}
  StandingShiftFactor: {<<: *factor, grain: standing-resource-factor, columns: [ShiftFactor]}
  StandingPointShiftFactor: {<<: *factor, grain: standing-point-factor, columns: [ShiftFactor]}

  ProjectedDemand: {unit: MW, grain: projection, range: [0, 150000], description: Forecast generation requirement}

parameters:
  SWCAP:
    value: 3000
    unit: $/MWh
    range: [0, 100000]
    shared: hour
    description: System-Wide Offer Cap
    citation: P.U.C. Substantive Rule 25.505(g), as it stood before 2012-08-01
    unconfirmed: The cap was lower in the first months of the nodal market, which are not stated here.
  OFFER_FLOOR: {value: -250, unit: $/MWh, range: [-100000, 0], description: The lowest price of an offer}
  PROXY_LOW: {value: OFFER_FLOOR + 0.01, unit: $/MWh, range: [-100000, 100000], description: A proxy's price just below the offered range}
  PROXY_HIGH: {value: SWCAP - 0.01, unit: $/MWh, range: [-100000, 100000], description: A proxy's price just above the offered range}
  PROXY_STEP: {value: 1, unit: MW, range: [0, 2000], description: How far from the offered range those prices stand}
  CAP_MARGIN:
    value: 0.01
    unit: "1"
    range: [0, 1]
    provenance: assumed
    description: Share of the Mitigated Offer Cap at LSL that is added to the Reference LMP; the text gives this as its most
  PBPC:
    type: text
    value: "5: 250, 10: 300, 20: 400, 30: 500, 40: 1000, 50: 2250, 100: 4500"
    provenance: assumed
    description: Power Balance Penalty Curve, as the price up to each MW of under-generation
    citation: Nodal Protocols section 22, Attachment P, 4.3 (April 2025), carried back to earlier years
  PBPC_MAX:
    value: SWCAP + 1
    unit: $/MWh
    range: [0, 250000]
    description: The penalty beyond the last step, and the most that any step costs
    citation: ORDC methodology (2013-09-19), section 5
  PBPC_MIN:
    value: OFFER_FLOOR
    unit: $/MWh
    range: [-100000, 0]
    description: The price in over-generation
    citation: Nodal Protocols section 22, Attachment P, 4.3
  SCED_MINUTES: {value: 5, unit: min, range: [1, 60], description: The time in which a base point is to be reached}

solvers:
  own:
    plugin: offer_curve_ends
    arguments:
      on_line: IsOnLine
      lsl: LSL
      hsl: HSL
      submitted_mw: SubmittedMW
      submitted_price: SubmittedPrice
      incremental_mw: IncrementalMW
      incremental_price: IncrementalPrice
      decremental_mw: DecrementalMW
      decremental_price: DecrementalPrice
      splice_step: PROXY_STEP
      posted_mw: OfferMW
      posted_price: OfferPrice
      posted_is_proxy: ProxyExtension
      # A resource with no curve brings one point, its knee.
      schedule: OutputSchedule
      is_wind: IsWind
      wind_knee: WindKnee
      knee_price: PROXY_LOW
      no_offer_price: PROXY_HIGH
    optional: [schedule, is_wind, submitted_mw, submitted_price, incremental_mw, incremental_price, decremental_mw,
               decremental_price, posted_mw, posted_price, posted_is_proxy]
  # The tables of 6.5.7.3(3): points on each side of the resource's own, from the outermost in.
  offers:
    plugin: proxy_offer_curves
    like: own
    arguments:
      below_1_mw: LSL
      below_1_price: OFFER_FLOOR
      below_2_mw: OwnFirstMW - PROXY_STEP if HasOwnCurve else OwnFirstMW
      below_2_price: PROXY_LOW
      above_2_mw: OwnLastMW + PROXY_STEP
      above_2_price: PROXY_HIGH
      above_1_mw: HSL
      above_1_price: SWCAP
  cap_at_lsl:
    plugin: curve_price
    arguments: {curve_mw: MOCMW, curve_price: MOCPrice, at: LSL}
  reference:
    plugin: reference_dispatch
    like: dispatch
    without: [floor_bound, cap_bound]
  dispatch:
    plugin: two_step_dispatch
    arguments:
      demand: Demand
      on_line: IsOnLine
      lsl: LSL
      hsl: HSL
      low: LowLimit
      high: HighLimit
      offer_mw: CurveMW
      offer_price: CurvePrice
      offer_cap: SWCAP
      shortage_steps: PBPC
      shortage_price: PBPC_MAX
      surplus_price: PBPC_MIN
      floor_bound: FloorBound
      cap_bound: CapBound
      mitigated_cap: MitigatedOfferCap
      cap_curve_mw: MOCMW
      cap_curve_price: MOCPrice
      subject_to_mitigation: SubjectToMitigation
      limit: Limit
      base_flow: BaseFlow
      max_shadow_price: MaxShadowPrice
      competitive: Competitive
      shift_factor: ShiftFactor
      point_factor: PointShiftFactor
      standing_limit: StandingLimit
      standing_base_flow: StandingBaseFlow
      standing_max_shadow_price: StandingMaxShadowPrice
      standing_competitive: StandingCompetitive
      standing_shift_factor: StandingShiftFactor
      standing_point_factor: StandingPointShiftFactor
    # The loads' arguments and holds_reserve come with later revisions.
    optional: [mitigated_cap, mitigated_floor, cap_curve_mw, cap_curve_price, subject_to_mitigation, limit,
               base_flow, max_shadow_price, competitive, shift_factor, point_factor, standing_limit,
               standing_base_flow, standing_max_shadow_price, standing_competitive, standing_shift_factor,
               standing_point_factor, bid_mw, bid_price, lpc, mpc, load_low, load_high, load_in_demand]
  projection:
    plugin: projected_dispatch
    like: dispatch
    # Each interval starts from the one before, so the solver bounds the offers by itself.
    without: [floor_bound, cap_bound]
    arguments:
      mitigated_floor: MitigatedOfferFloor
      cap_margin: CAP_MARGIN
      forecast: ProjectedDemand
      lowest: LASL
      highest: HASL
      up_rate: UpRate
      down_rate: DownRate
      pinned: FollowsOwnPath

variables:
  IsOnLine:
    formula: Status not in ("OFF", "OFFNS", "EMR", "EMRSWGR", "OUT")
    type: flag
    grain: resource-run
    description: Available to SCED
  FollowsOwnPath:
    formula: Status in ("ONTEST", "ONHOLD", "STARTUP", "SHUTDOWN")
    type: flag
    grain: resource-run
    description: In a status in which its dispatch limits do not follow from its ramp rates
  IsWind:
    formula: ResourceType in ("WIND", "PVGR")
    type: flag
    grain: resource-run
    description: Takes the proxy of a Wind-powered Generation Resource. Solar, which the text predates, is read as doing so.
  WindKnee:
    formula: max(LSL, HSL - 1)
    unit: MW
    grain: resource-run
    description: The output up to which wind with no offer is priced at the floor
    citation: Nodal Protocols 6.5.7.3(3)(d)(i)
  Demand:
    formula: GTBD
    otherwise: sum(PostedBasePoint)
    unit: MW
    range: [0, 150000]
    description: The generation requirement, or else the sum of the file's base points

  # Dispatch limits: columns of the file where it has them.
  LASL: &limits
    formula: LSL + RegDown
    unit: MW
    grain: resource-run
    range: [0, 2000]
    posted: true
    description: Low Ancillary Service Limit
    citation: Nodal Protocols 6.5.7.2
    unconfirmed: A reading of the Resource Limit Calculator, whose text was not available; it keeps no ramp for Regulation.
  HASL:
    <<: *limits
    formula: max(LASL, HSL - HeldBack)
    description: High Ancillary Service Limit
  HeldBack: {formula: RegUp + RRS + NonSpin, unit: MW, grain: resource-run, description: Capacity kept from SCED}
  HDL:
    <<: *limits
    formula: max(min(HASL, NetOutput + SCED_MINUTES * RampUp), NetOutput - SCED_MINUTES * RampDown)
    description: High Dispatch Limit
  LDL:
    <<: *limits
    formula: min(max(LASL, NetOutput - SCED_MINUTES * RampDown), NetOutput + SCED_MINUTES * RampUp)
    description: Low Dispatch Limit
  HighLimit: {formula: HDL, otherwise: HASL, unit: MW, grain: resource-run, description: "HDL, or HASL where no ramp is known"}
  LowLimit: {formula: LDL, otherwise: LASL, unit: MW, grain: resource-run, description: "LDL, or LASL where no ramp is known"}
  ImpliedRate:
    formula: max(HDL - NetOutput, NetOutput - LDL) / SCED_MINUTES
    unit: MW/min
    grain: resource-run
    description: The least ramp rate that the dispatch limits imply
  UpRate: {formula: RampUp, otherwise: ImpliedRate, unit: MW/min, grain: resource-run, description: Ramp rate up}
  DownRate: {formula: RampDown, otherwise: ImpliedRate, unit: MW/min, grain: resource-run, description: Ramp rate down}

  OwnFirstMW: {solver: own.first_mw, unit: MW, grain: resource-run, description: Where its own curve begins}
  OwnLastMW: {solver: own.last_mw, unit: MW, grain: resource-run, description: Where its own curve ends}
  HasOwnCurve: {solver: own.has_curve, type: flag, grain: resource-run, description: "It has a curve, not just a knee"}
  CurveMW: {solver: offers.mw, unit: MW, grain: sced-offer, description: A point of the curve that step 1 uses}
  CurvePrice: {solver: offers.price, unit: $/MWh, grain: sced-offer, description: The price at that point}
  IsProxyPoint: {solver: offers.is_proxy_point, type: flag, grain: sced-offer, description: ERCOT adds this point}
  CurveKind:
    solver: offers.kind
    type: text
    grain: resource-run
    values: [submitted, extended, output schedule, dynamic schedule, wind, posted, none]
    description: What the curve was made from
  LowestOffer:
    solver: offers.lowest_price
    unit: $/MWh
    grain: resource-run
    description: Its own lowest price above the floor, or the proxy's high price where it has none

  DispatchLambda:
    solver: dispatch.price
    unit: $/MWh
    range: [-251, 50000]
    description: Price of the power balance constraint, as solved
  SystemLambda: {formula: DispatchLambda, unit: $/MWh, result: true, weighted_by: [Demand], description: System Lambda}
  PowerImbalance:
    solver: dispatch.shortage
    unit: MW
    result: true
    description: Under-generation, or over-generation where negative
  ReferenceLambda: {solver: reference.price, unit: $/MWh, description: System Lambda of step 1}
  BasePoint: {solver: dispatch.base_point, unit: MW, grain: resource-run, result: true, description: Base Point}
  LMP: {solver: dispatch.lmp, unit: $/MWh, grain: resource-run, result: true, weighted_by: [BasePoint],
        description: LMP at the Resource Node}
  ReferenceLMP:
    solver: reference.lmp
    unit: $/MWh
    grain: resource-run
    range: [-10000, 50000]
    description: LMP of step 1, which observes only the Competitive Constraints
    citation: Nodal Protocols 6.5.7.3(6)(a)
  CapCurveAtLSL: {solver: cap_at_lsl.price, unit: $/MWh, grain: resource-run, description: The MOC curve at LSL}
  CapAtLSL:
    formula: CapCurveAtLSL if has_value(CapCurveAtLSL) else MitigatedOfferCap
    optional: [CapCurveAtLSL, MitigatedOfferCap]
    unit: $/MWh
    grain: resource-run
    range: [-250, 9000]
    description: The Mitigated Offer Cap at LSL
  FloorBound:
    formula: min(ReferenceLMP, MitigatedOfferFloor)
    unit: $/MWh
    grain: resource-run
    description: The least price of its offer in step 2
    citation: Nodal Protocols 6.5.7.3(6)(b)
  CapBound:
    formula: ReferenceLMP + CAP_MARGIN * CapAtLSL
    unit: $/MWh
    grain: resource-run
    description: In step 2 its offer is capped at the greater of this and the Mitigated Offer Cap
    citation: Nodal Protocols 6.5.7.3(6)(b)
  IsProxy:
    solver: offers.is_proxy
    type: flag
    grain: resource-run
    result: true
    description: The curve is a proxy in whole or in part
    citation: Nodal Protocols 6.5.7.3(3) and (5)
  IsMitigated:
    solver: dispatch.is_mitigated
    type: flag
    grain: resource-run
    result: true
    description: Step 2 changed the curve within the dispatch limits
    citation: Nodal Protocols 6.5.7.3(6)(b)
  ShadowPrice: {solver: dispatch.shadow_price, unit: $/MWh, grain: constraint-run, result: true, description: Shadow Price}
  Flow: {solver: dispatch.flow, unit: MW, grain: constraint-run, result: true, description: Flow at the base points}
  Violation: {solver: dispatch.violation, unit: MW, grain: constraint-run, result: true, description: Flow above the limit}
  PointLMP:
    solver: dispatch.point_lmp
    unit: $/MWh
    grain: point-run
    columns: [LMP]
    result: true
    description: LMP at a Hub, Load Zone or other Settlement Point

  ProjectedLambda: &projected
    solver: projection.price
    unit: $/MWh
    grain: projection
    range: [-251, 50000]
    result: true
    description: Non-binding System Lambda
    citation: Nodal Protocols 6.5.7.3(7)
  ProjectedImbalance:
    {<<: *projected, solver: projection.shortage, unit: MW, range: [-150000, 150000], description: Non-binding under-generation}
  ProjectedBasePoint:
    {<<: *projected, solver: projection.base_point, unit: MW, range: [0, 2000], grain: resource-projection, description: Non-binding Base Point}
  ProjectedLMP: {<<: *projected, solver: projection.lmp, grain: resource-projection, description: Non-binding LMP}
  ProjectedPointLMP:
    {<<: *projected, solver: projection.point_lmp, grain: point-projection, description: Non-binding LMP at a Settlement Point}

invariants:
  proxies-rise: {holds: OFFER_FLOOR <= PROXY_LOW <= PROXY_HIGH <= SWCAP}
  shortage-costs-more-than-any-offer: {holds: PBPC_MAX > SWCAP}
  surplus-pays-no-more-than-any-offer: {holds: PBPC_MIN <= OFFER_FLOOR}
  mitigation-spares-the-reference-price:
    holds: FloorBound <= ReferenceLMP <= CapBound
    when: CapAtLSL >= 0
    given: [ReferenceLMP, CapAtLSL]
  service-limits-ordered: {holds: LSL <= LASL <= HASL}
  dispatch-limits-ordered: {holds: LDL <= HDL}

examples:
  - name: the proxy prices and penalties
    expect: {PROXY_LOW: -249.99, PROXY_HIGH: 2999.99, PBPC_MAX: 3001, PBPC_MIN: -250}
  - name: ramp rates set the dispatch limits
    given: &unit {HSL: 400, LSL: 100, RegUp: 20, RegDown: 15, RRS: 40, NonSpin: 7, NetOutput: 250, RampUp: 6, RampDown: 8}
    expect: {LASL: 115, HASL: 333, HighLimit: 280, LowLimit: 210, WindKnee: 399, ImpliedRate: 8, UpRate: 6, DownRate: 8}
  - name: Ancillary Services set them
    given: {<<: *unit, RampUp: 60, RampDown: 30}
    expect: {HDL: 333, LDL: 115, ImpliedRate: 27}
  - name: a unit above its limits comes down as fast as it can
    given: {<<: *unit, NetOutput: 390}
    expect: {HDL: 350, LDL: 350}
  - name: a unit below them rises as fast as it can
    given: {<<: *unit, NetOutput: 40}
    expect: {HDL: 70, LDL: 70, ImpliedRate: 6}
  - name: with no ramp rates, only the services limit it
    given: {HASL: 333, LASL: 115}
    expect: {HighLimit: 333, LowLimit: 115}
  - name: an off-line quick-start unit is available
    given: {Status: OFFQS, ResourceType: SCGT90}
    expect: {IsOnLine: true, FollowsOwnPath: false, IsWind: false}
  - name: wind that is out
    given: {Status: OUT, ResourceType: WIND, HSL: 0.5, LSL: 0}
    expect: {IsOnLine: false, IsWind: true, WindKnee: 0}
  - name: demand is the sum of the base points, unless it is given
    given: {PostedBasePoint: 900, DispatchLambda: 31}
    expect: {Demand: 900, SystemLambda: 31}
  - name: a given generation requirement
    given: {GTBD: 950, PostedBasePoint: 900}
    expect: {Demand: 950}
  - name: with one ramp rate absent, the implied rate stands in for it alone
    given: {RampUp: 7, ImpliedRate: 3}
    expect: {UpRate: 7, DownRate: 3}
  - name: the same with the other absent
    given: {RampDown: 7, ImpliedRate: 3}
    expect: {UpRate: 3, DownRate: 7}
  - name: the bounds of step 2, by hand from 6.5.7.3(6)(b)
    given: {ReferenceLMP: 30, MitigatedOfferFloor: -20, MitigatedOfferCap: 80}
    expect: {CapAtLSL: 80, FloorBound: -20, CapBound: 30.8}
  - name: a cap curve comes before one cap price, and a low Reference LMP before the floor
    given: {ReferenceLMP: -50, MitigatedOfferFloor: -20, MitigatedOfferCap: 80, CapCurveAtLSL: 60}
    expect: {FloorBound: -50, CapBound: -49.4}
