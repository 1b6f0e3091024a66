# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserves
revision: nprr568-phase2
title: Count telemetered 10-minute and 30-minute capacity
description: >-
  Loads count too. RTOFF10 is on-line reserve, so it leaves out the types and statuses that the on-line
  totals do; the test of output is not applied, as it would leave out every unit that is off line.
citation: Nodal Protocols 6.7.4, NPRR568 Phase 2 text
status: never-in-force
effective: 2014-06-01
order: 25

inputs:
  OFF10: {unit: MW, grain: resource-run, range: [0, 2000], description: Off-line capacity available in 10 minutes}
  OFF30: {unit: MW, grain: resource-run, range: [0, 2000], description: Off-line capacity available in 30 minutes}
  LoadOFF10: {unit: MW, grain: load-run, columns: [OFF10], range: [0, 2000], description: A load's capacity in 10 minutes}
  LoadOFF30: {unit: MW, grain: load-run, columns: [OFF30], range: [0, 2000], description: A load's capacity in 30 minutes}
variables:
  RTOFF10:
    formula: (1 - DF) * (sum(OFF10, where=not OFF10LeftOut) + LoadsOFF10)
    unit: MW
    result: true
    description: Capacity available in 10 minutes
  RTOFF30:
    formula: sum((1 - OFF30DF) * OFF30) + LoadsOFF30
    unit: MW
    result: true
    description: Capacity available in 30 minutes
  OFF10LeftOut:
    formula: ExcludedType or ExcludedStatus
    otherwise: false
    type: flag
    grain: resource-run
    description: Its OFF10 capacity does not count
  OFF30DF: &discount
    formula: DF
    unit: "1"
    grain: resource-run
    range: [0, 1]
    description: >-
      The discount on a resource's OFF30 capacity. The text pending NPRR555 sets it by resource type and
      gives no values, so it is the system-wide one unless a file gives it
  LoadOFF30DF: {<<: *discount, grain: load-run, columns: [OFF30DF], description: The same for a load}
  LoadsOFF10: {formula: sum(LoadOFF10), otherwise: 0, unit: MW, description: "The loads' OFF10, before the discount"}
  LoadsOFF30: {formula: sum((1 - LoadOFF30DF) * LoadOFF30), otherwise: 0, unit: MW, description: "Their OFF30, discounted"}

# Each expected value is worked by hand, with a discount of 1%.
examples:
  - name: both are discounted
    given: {OFF10: 100, OFF30: 300}
    expect: {RTOFF10: 99, RTOFF30: 297}
  - name: a unit under test with a discount of its own, and a load
    given: {ResourceType: SCGT90, Status: ONTEST, OFF10: 100, OFF30: 300, OFF30DF: 0.1, LoadOFF10: 40, LoadOFF30: 50}
    expect: {RTOFF10: 39.6, RTOFF30: 319.5}
