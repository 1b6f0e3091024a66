# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: asdc
revision: nprr1268
title: Ancillary Service Demand Curves under real-time co-optimisation
heading: Ancillary Service Demand Curves
summary: Demand curves for each Ancillary Service, from the hourly plan
description: >-
  The section as it stands after NPRR1268, whose own text was not found, less the floor of NPRR1269.
  The first 3,000 MW of reserve are shared among the services at flat prices. The rest of the
  aggregate curve is dealt to them in 1 MW segments. The Protocols do not say how to round or how to
  space the segments; the reading here is the one that the ercot-rtcb-bench project reports as
  matching 114 days of posted curves.
citation: Nodal Protocols 4.4.12
status: in-force
effective: 2025-12-05
order: 2
grain: curve-point

inputs:
  ASType:
    type: text
    grain: service-hour
    values: [REGUP, REGDN, RRS, ECRS, NSPIN]
    description: The Ancillary Service
  PlanMW:
    unit: MW
    grain: service-hour
    range: [0, 10000]
    description: Quantity in the Ancillary Service Plan (NP4-33-CD)
  Quantity:
    unit: MW
    range: [0, 15000]
    description: Position of a point on its service's curve

parameters:
  VOLL: {value: 5000, unit: $/MWh, range: [0, 100000], shared: hour, description: Value of lost load; 2000 while a low cap applies}
  MCL: {value: 3000, unit: MW, range: [0, 20000], description: Minimum Contingency Level}
  mu:
    value: 675
    unit: MW
    range: [-20000, 20000]
    description: Mean of ERCOT's fit to past reserve prices
    citation: ERCOT's AORDC regression fit parameters, as ercot-rtcb-bench reports them
  sigma:
    value: 1524
    unit: MW
    range: [0, 20000]
    description: Standard deviation of the same fit
    citation: ERCOT's AORDC regression fit parameters, as ercot-rtcb-bench reports them
  RUPCT: {value: 0.9, unit: "1", range: [0, 1], description: Share of the Reg-Up plan inside the MCL}
  RRSPCTMAX: {value: 0.9, unit: "1", range: [0, 1], description: Largest share of the RRS plan inside the MCL}
  ECRSPCTMAX: {value: 0.3, unit: "1", range: [0, 1], description: Largest share of the ECRS plan inside the MCL}
  ECRSMWMIN: {value: 40, unit: MW, range: [0, 20000], description: Least ECRS inside the MCL}
  NSMWMIN: {value: 10, unit: MW, range: [0, 20000], description: Least Non-Spin inside the MCL}
  RU_MAX_PRICE: {value: VOLL + 4052, unit: $/MWh, range: [0, 250000], description: Price of Reg-Up's flat block}
  RRS_MAX_PRICE: {value: VOLL + 2051, unit: $/MWh, range: [0, 250000], description: Price of RRS's flat block}
  ECRS_MAX_PRICE: {value: VOLL + 50, unit: $/MWh, range: [0, 250000], description: Price of ECRS's flat block}
  RU_MIN_PRICE: {value: 250, unit: $/MWh, range: [0, 100000], description: Reg-Up takes no segment below this}
  RRS_MIN_PRICE: {value: 100, unit: $/MWh, range: [0, 100000], description: RRS takes no segment below this}
  LAST_PRICE: {value: 0.01, unit: $/MWh, range: [0, 100000], description: The aggregate curve ends at this price}
  FLOOR: {value: 0, unit: $/MWh, range: [0, 5000], description: Least price within a plan quantity}
  RU_LAST_SEGMENT:
    value: floor(MCL + mu + sigma * normal_tail_inverse(RU_MIN_PRICE / VOLL))
    unit: MW
    range: [0, 100000]
    description: The last reserve level that Reg-Up may take
  RRS_LAST_SEGMENT:
    value: floor(MCL + mu + sigma * normal_tail_inverse(RRS_MIN_PRICE / VOLL))
    unit: MW
    range: [0, 100000]
    description: The last reserve level that RRS may take
  LAST_SEGMENT:
    value: floor(MCL + mu + sigma * normal_tail_inverse(LAST_PRICE / VOLL))
    unit: MW
    range: [0, 100000]
    description: The last reserve level of the aggregate curve

solvers:
  deal:
    plugin: deal_segments
    arguments:
      service: ASType
      plan: PlanMW
      block: BlockMW
      posted: Quantity
      first: MCL
      last: LAST_SEGMENT
      spread: '"REGUP, RRS"'
      REGUP_last: RU_LAST_SEGMENT
      RRS_last: RRS_LAST_SEGMENT
      in_turn: '"ECRS, NSPIN"'
      flat: '"REGDN"'
    optional: [service, plan, block, posted]

variables:
  Service:
    formula: ASType if has_value(ASType) else "other"
    grain: service-hour
    type: text
    description: The ASType. A row of a service that these rules lack leaves the others' curves whole.
  PointService:
    formula: ASType if has_value(ASType) and (not has_value(Points) or Points > 0) else "other"
    optional: [Points]
    type: text
    description: The same for each point of a curve, which may be posted with no plan
  Points: {formula: count(Quantity), grain: service-hour, unit: "1", description: "The number of points on the curve, where curves are posted"}
  RUREQ:
    formula: first(PlanMW, where=Service == "REGUP")
    grain: hour
    unit: MW
    range: [0, 1500]
    description: The hour's Reg-Up plan
  RRSREQ:
    formula: first(PlanMW, where=Service == "RRS")
    grain: hour
    unit: MW
    range: [0, 5000]
    description: The hour's RRS plan
  ECRSREQ:
    formula: first(PlanMW, where=Service == "ECRS")
    grain: hour
    unit: MW
    range: [0, 5000]
    description: The hour's ECRS plan
  FullShares:
    formula: >-
      RUPCT * sum(PlanMW, where=Service == "REGUP")
      + RRSPCTMAX * sum(PlanMW, where=Service == "RRS")
      + ECRSPCTMAX * sum(PlanMW, where=Service == "ECRS")
    grain: hour
    unit: MW
    range: [0, 11500]
    description: What the listed services would take of the MCL if there were room
  Excess:
    formula: FullShares + NSMWMIN - MCL
    grain: hour
    unit: MW
    description: How far the full shares overrun the MCL; negative where they fit
  SharesAssumedToFit:
    formula: >-
      Excess < 0 and count(PlanMW, where=Service in ("RRS", "ECRS")) > 0
      and count(PlanMW, where=Service in ("REGUP", "RRS", "ECRS")) < 3
    grain: hour
    type: flag
    description: A block is at its full share, but a service that could shorten it is not listed
  ECRSAtMinimum:
    formula: Excess >= 0 and RUPCT * RUREQ + RRSPCTMAX * RRSREQ + ECRSMWMIN + NSMWMIN > MCL
    grain: hour
    type: flag
    description: Reg-Up and RRS leave ECRS no more than its minimum
  RUMW:
    formula: round_half_even(RUPCT * RUREQ)
    grain: hour
    unit: MW
    description: Reg-Up inside the MCL
  RRSMW:
    formula: >-
      round_half_even(MCL - RUPCT * RUREQ - ECRSMWMIN - NSMWMIN if ECRSAtMinimum
      else RRSPCTMAX * RRSREQ - max(Excess, 0) / 2)
    grain: hour
    unit: MW
    description: RRS inside the MCL
  ECRSMW:
    formula: >-
      round_half_even(ECRSMWMIN if ECRSAtMinimum else ECRSPCTMAX * ECRSREQ - max(Excess, 0) / 2)
    grain: hour
    unit: MW
    description: ECRS inside the MCL
  NSMW:
    formula: MCL - RUMW - RRSMW - ECRSMW if Excess < 0 else NSMWMIN
    grain: hour
    unit: MW
    description: Non-Spin inside the MCL
  BlockMW:
    formula: >-
      RUMW if ASType == "REGUP" else RRSMW if ASType == "RRS" else ECRSMW if ASType == "ECRS"
      else NSMW if ASType == "NSPIN" else PlanMW
    grain: service-hour
    unit: MW
    description: Length of the service's flat block; all of Reg-Down is flat
  HasSteps:
    formula: BlockMW < PlanMW or ASType == "NSPIN"
    grain: service-hour
    type: flag
    description: Its curve goes on past the flat block, with segments of the aggregate curve
  DemandCurvePoint:
    solver: deal.point
    unit: "1"
    result: true
    aggregate: none
    description: Number of the point on its curve, from 1; 0 for a posted point that is not on it
  Reserve:
    solver: deal.reserve
    unit: MW
    range: [0, 15000]
    description: Where the point's segment lies on the aggregate curve; 0 in the flat block
  CurvePlanMW:
    solver: deal.plan
    unit: MW
    range: [0, 10000]
    description: The plan behind the point's curve; missing where there are only posted points
  AORDC:
    formula: VOLL * normal_tail((Reserve - MCL - mu) / sigma)
    unit: $/MWh
    description: The aggregate Operating Reserve Demand Curve at the point's segment
    plot: {title: The aggregate curve, against: Reserve, range: [3000, 10000]}
  MaxPrice:
    formula: >-
      RU_MAX_PRICE if ASType == "REGUP" else RRS_MAX_PRICE if ASType == "RRS"
      else ECRS_MAX_PRICE if ASType == "ECRS" else VOLL
    unit: $/MWh
    description: Price of the service's flat block
  LeastPrice: {formula: FLOOR, unit: $/MWh, description: Least price within the service's plan}
  WithinPlan:
    formula: ASType != "NSPIN" or Quantity <= CurvePlanMW
    type: flag
    description: Only the Non-Spin curve runs past its plan
  Price:
    formula: MaxPrice if Reserve < MCL else LeastPrice if AORDC < LeastPrice and WithinPlan else AORDC
    unit: $/MWh
    round: 2
    result: true
    description: What the market will pay for this megawatt of the service
    plot: {title: The demand curves by service, against: Quantity, plan: CurvePlanMW, shortfalls: [100, 500]}

notices:
  shares-assumed-to-fit:
    when: SharesAssumedToFit
    message: >-
      The plan lacks Reg-Up, RRS or ECRS, so the RRS and ECRS blocks are given their full shares.
      They are shorter if the whole plan overruns the Minimum Contingency Level

invariants:
  price-within-bounds:
    holds: 0 <= Price <= MaxPrice
    when: &real Reserve < MCL or HasSteps
    given: [Reserve, CurvePlanMW]
  floor-within-plan:
    holds: Price >= LeastPrice
    when: Quantity <= CurvePlanMW
    given: [Reserve, CurvePlanMW]
  price-falls-along-the-curve:
    of: Price
    never_rises_with: Reserve
    when: *real
    given: [Reserve, CurvePlanMW]
  faster-services-are-worth-more:
    holds: RU_MAX_PRICE >= RRS_MAX_PRICE >= ECRS_MAX_PRICE >= VOLL and RU_MIN_PRICE >= RRS_MIN_PRICE >= LAST_PRICE
  # The last segments invert the aggregate curve, so a draft that gives it a new shape must move them.
  last-segments-follow-the-curve:
    holds: AORDC == VOLL * normal_tail((Reserve - MCL - mu) / sigma)
    when: >-
      Reserve >= MCL
      and (RU_LAST_SEGMENT == floor(MCL + mu + sigma * normal_tail_inverse(RU_MIN_PRICE / VOLL))
      or RRS_LAST_SEGMENT == floor(MCL + mu + sigma * normal_tail_inverse(RRS_MIN_PRICE / VOLL))
      or LAST_SEGMENT == floor(MCL + mu + sigma * normal_tail_inverse(LAST_PRICE / VOLL)))
    given: [Reserve]
  # Each of the blocks is rounded by itself.
  a-megawatt-counts-once:
    holds: abs(RUMW + RRSMW + ECRSMW + NSMW - MCL) <= 2
    when: abs(FullShares - RUPCT * RUREQ - RRSPCTMAX * RRSREQ - ECRSPCTMAX * ECRSREQ) < 0.01
    given: [RUREQ, RRSREQ, ECRSREQ, FullShares]
  blocks-within-plans:
    holds: RUMW <= RUREQ + 1 and RRSMW <= RRSREQ + 1
    when: abs(FullShares - RUPCT * RUREQ - RRSPCTMAX * RRSREQ - ECRSPCTMAX * ECRSREQ) < 0.01
    given: [RUREQ, RRSREQ, ECRSREQ, FullShares]
  blocks-are-priced-in-order:
    holds: >-
      MaxPrice >= RRS_MAX_PRICE if ASType == "REGUP"
      else ECRS_MAX_PRICE <= MaxPrice <= RU_MAX_PRICE if ASType == "RRS"
      else VOLL <= MaxPrice <= RRS_MAX_PRICE if ASType == "ECRS" else MaxPrice <= ECRS_MAX_PRICE
    when: ASType in ("REGUP", "RRS", "ECRS", "NSPIN")

examples:
  - name: an ECRS plan of 1150 MW has a block of 345 MW
    given: {ASType: ECRS, PlanMW: 1150}
    expect: {ECRSREQ: 1150, FullShares: 345, Excess: -2645, BlockMW: 345, SharesAssumedToFit: true}
  - name: Reg-Up's block is 90% of its plan, and a half goes to the even megawatt
    given: {ASType: REGUP, PlanMW: 445, Quantity: 0, Reserve: 0, CurvePlanMW: 445}
    expect: {RUREQ: 445, FullShares: 400.5, BlockMW: 400, Price: 9052, SharesAssumedToFit: false}
  - name: RRS's block is 90% of its plan where there is room
    given: {ASType: RRS, PlanMW: 2300, Quantity: 0, Reserve: 0, CurvePlanMW: 2300}
    expect: {RRSREQ: 2300, FullShares: 2070, BlockMW: 2070, Price: 7051}
  - name: Reg-Down is flat at VOLL over its plan
    given: {ASType: REGDN, PlanMW: 392, Quantity: 392, Reserve: 0, CurvePlanMW: 392}
    expect: {BlockMW: 392, Price: 5000}
  - name: the full shares fit, and Non-Spin takes the rest
    given: {ASType: NSPIN, PlanMW: 1878, RUREQ: 400, RRSREQ: 2300, ECRSREQ: 1150, FullShares: 2775}
    expect: {RUMW: 360, RRSMW: 2070, ECRSMW: 345, NSMW: 225, BlockMW: 225}
  - name: RRS and ECRS each give up half of an excess of 190 MW
    given: {RUREQ: 500, RRSREQ: 2700, ECRSREQ: 1000, FullShares: 3180}
    expect: {RUMW: 450, RRSMW: 2335, ECRSMW: 205, NSMW: 10}
  - name: ECRS is just held to its minimum
    given: {RUREQ: 500, RRSREQ: 2780, ECRSREQ: 1000, FullShares: 3252}
    expect: {RUMW: 450, RRSMW: 2500, ECRSMW: 40, NSMW: 10}
  - name: the last segments lie 1.645, 2.054 and 4.611 standard deviations out
    expect: {RU_LAST_SEGMENT: 6181, RRS_LAST_SEGMENT: 6804, LAST_SEGMENT: 10702}
  - name: the first segment is at the MCL
    given: {ASType: REGUP, Quantity: 361, Reserve: 3000, CurvePlanMW: 400}
    expect: {Price: 3355.43}
  - name: only Non-Spin loses its floor beyond the plan
    given: {ASType: RRS, Quantity: 3000, CurvePlanMW: 2500}
    expect: {WithinPlan: true}
