# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: asdc
revision: nprr1309
title: Dispatchable Reliability Reserve Service
description: >-
  Every service takes evenly spaced segments, down to a least price of its own. Two readings: the
  gaps are backfilled before Non-Spin takes what remains, since otherwise there would be none; and
  a plan that outruns its segments takes the next ones, which its floor then holds up.
citation: NPRR1309; Nodal Protocols 4.4.12(7)(b), (8) and (10), grey boxes (November 2026)
status: approved

inputs:
  ASType: {values: [REGUP, REGDN, RRS, ECRS, NSPIN, DRRS]}

parameters:
  ECRS_MIN_PRICE: {value: 15, unit: $/MWh, range: [0, 100000], description: ECRS takes no segment below this}
  NS_MIN_PRICE: {value: 5, unit: $/MWh, range: [0, 100000], description: "Within its plan, Non-Spin takes no segment below this"}
  DRRS_MIN_PRICE: {value: 0.01, unit: $/MWh, range: [0, 100000], description: DRRS takes no segment below this}
  DRRS_FLOOR: {value: 10, unit: $/MWh, range: [0, 5000], description: Least price within the DRRS plan}
  ECRS_LAST_SEGMENT:
    value: floor(MCL + mu + sigma * normal_tail_inverse(ECRS_MIN_PRICE / VOLL))
    unit: MW
    range: [0, 100000]
    description: The last reserve level that ECRS may take
  NS_LAST_SEGMENT:
    value: floor(MCL + mu + sigma * normal_tail_inverse(NS_MIN_PRICE / VOLL))
    unit: MW
    range: [0, 100000]
    description: The last reserve level that Non-Spin may take for its plan
  DRRS_LAST_SEGMENT:
    value: floor(MCL + mu + sigma * normal_tail_inverse(DRRS_MIN_PRICE / VOLL))
    unit: MW
    range: [0, 100000]
    description: The last reserve level that DRRS may take

solvers:
  deal:
    arguments:
      spread: '"REGUP, RRS, ECRS, NSPIN, DRRS"'
      ECRS_last: ECRS_LAST_SEGMENT
      NSPIN_last: NS_LAST_SEGMENT
      DRRS_last: DRRS_LAST_SEGMENT
      backfill: "True"
      overrun: "True"
      in_turn: '"NSPIN"'

variables:
  BlockMW: {formula: 0 if ASType == "DRRS" else previous}
  LeastPrice: {formula: DRRS_FLOOR if ASType == "DRRS" else previous}

invariants:
  slower-services-reach-lower:
    holds: RRS_MIN_PRICE >= ECRS_MIN_PRICE >= NS_MIN_PRICE >= DRRS_MIN_PRICE

examples:
  - name: $15 and $5 of $5,000 lie 2.748 and 3.090 standard deviations out
    expect: {ECRS_LAST_SEGMENT: 7862, NS_LAST_SEGMENT: 8384, DRRS_LAST_SEGMENT: 10702}
  - name: DRRS has no block, and a floor of its own
    given: {ASType: DRRS, PlanMW: 2000, Quantity: 2000, Reserve: 8247, CurvePlanMW: 2000}
    expect: {BlockMW: 0, Price: 10}
  - name: above that it follows the aggregate curve
    given: {ASType: DRRS, Quantity: 1, Reserve: 3675, CurvePlanMW: 2000}
    expect: {Price: 2500}
---
methodology: asdc
revision: nprr1309-as-filed
title: Dispatchable Reliability Reserve Service, as first filed
description: DRRS has a straight demand curve of its own, and the other curves are untouched.
citation: NPRR1309 PRS Report (2025-12-10), 4.4.12(8) to (10)
status: draft

inputs:
  ASType: {values: [REGUP, REGDN, RRS, ECRS, NSPIN, DRRS]}

parameters:
  DRRS_FIRST_PRICE: {value: 150, unit: $/MWh, range: [0, 5000], description: Price of DRRS at 0 MW}
  DRRS_LAST_PRICE: {value: 10, unit: $/MWh, range: [0, 5000], description: Price of DRRS at its plan}

solvers:
  deal:
    arguments: {stepped: '"DRRS"'}

variables:
  Price:
    formula: >-
      DRRS_FIRST_PRICE - (DRRS_FIRST_PRICE - DRRS_LAST_PRICE) * min(1, Quantity / max(1, CurvePlanMW))
      if ASType == "DRRS" else previous
  LeastPrice: {formula: DRRS_LAST_PRICE if ASType == "DRRS" else previous}

examples:
  - name: a quarter of the way along, by hand from the table
    given: {ASType: DRRS, Quantity: 500, Reserve: 0, CurvePlanMW: 2000}
    expect: {Price: 115}
  - name: the end of the plan
    given: {ASType: DRRS, Quantity: 2000, Reserve: 0, CurvePlanMW: 2000}
    expect: {Price: 10}
