# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: prc
revision: nprr555
title: Controllable Load Resources in SCED count by their consumption
description: >-
  The text prints NPRR555 and NPRR573 as one; these are the parts about loads. PRC6 is printed with an
  unbalanced bracket and is read like PRC5. Status ONCLR is read as active in SCED.
citation: Nodal Protocols 6.5.7.5(1), NPRR555 and NPRR573 text
status: in-force
effective: 2014-06-01
order: 20

inputs:
  LRDF_1: {unit: "1", range: [0, 1], description: Discount factor for controllable loads with an Ancillary Service}
  LRDF_2: {unit: "1", range: [0, 1], description: Discount factor for controllable loads without one}
  Consumption: {unit: MW, grain: load-run, range: [0, 2000], description: Telemetered real power consumption}
  LPC: {unit: MW, grain: load-run, range: [0, 2000], description: Low Power Consumption}
variables:
  ResponsiveLoad:
    formula: LoadStatus in ("ONRL", "ONECL")
    description: A load on an under-frequency relay
  InSCED:
    formula: LoadStatus == "ONCLR"
    type: flag
    grain: load-run
    description: A Controllable Load Resource that is active in SCED
  LoadDuty:
    formula: LoadRegUp + LoadRegDown + LoadRRS + LoadNonSpin
    unit: MW
    grain: load-run
    description: A load's Ancillary Service Resource Responsibility
  PRC5:
    formula: >-
      sum(min(max(LRDF_1 * Consumption - LPC, 0), RESPONSE_LIMIT * LRDF_1 * Consumption),
      where=InSCED and LoadDuty > 0)
    unit: MW
    result: true
    description: Controllable loads in SCED with an Ancillary Service
  PRC6:
    formula: >-
      sum(min(max(LRDF_2 * Consumption - LPC, 0), RESPONSE_LIMIT * LRDF_2 * Consumption),
      where=InSCED and LoadDuty <= 0)
    unit: MW
    result: true
    description: Controllable loads in SCED without one
  PRC: {formula: previous + PRC5 + PRC6}
  DownCLR: {result: true}
  UpCLR: {result: true}

invariants:
  prc5-not-negative: {holds: PRC5 >= 0}
  prc6-not-negative: {holds: PRC6 >= 0}

examples:
  - name: a controllable load with a duty, near its low limit
    given: {LRDF_1: 0.9, LRDF_2: 0.8, LoadStatus: ONCLR, Consumption: 100, LPC: 78, LoadRegUp: 1, LoadRegDown: 2,
            LoadRRS: 4, LoadNonSpin: 8}
    expect: {LoadDuty: 15, PRC3: 0, PRC5: 12, PRC6: 0}
  - name: one without a duty, near its low limit
    given: {LRDF_1: 0.9, LRDF_2: 0.8, LoadStatus: ONCLR, Consumption: 100, LPC: 78, LoadDuty: 0}
    expect: {PRC5: 0, PRC6: 2}
  - name: with a duty, at most a fifth of consumption
    given: {LRDF_1: 0.9, LRDF_2: 0.8, LoadStatus: ONCLR, Consumption: 100, LPC: 10, LoadDuty: 0.5}
    expect: {PRC5: 18, PRC6: 0}
  - name: without a duty, at most a fifth of consumption
    given: {LRDF_1: 0.9, LRDF_2: 0.8, LoadStatus: ONCLR, Consumption: 100, LPC: 10, LoadDuty: 0}
    expect: {PRC6: 16}
  - name: with a duty, below the low limit once discounted
    given: {LRDF_1: 0.9, LoadStatus: ONCLR, Consumption: 100, LPC: 95, LoadDuty: 5}
    expect: {PRC5: 0}
  - name: without a duty, below the low limit once discounted
    given: {LRDF_2: 0.8, LoadStatus: ONCLR, Consumption: 100, LPC: 95, LoadDuty: 0}
    expect: {PRC6: 0}
  - name: a relay load
    given: {LRDF_1: 0.9, LoadStatus: ONRL, Consumption: 100, LPC: 10, LoadRRS: 40, LoadDuty: 40}
    expect: {PRC3: 40, PRC5: 0}
  - name: a relay load without a duty
    given: {LRDF_2: 0.8, LoadStatus: ONRL, Consumption: 100, LPC: 10, LoadDuty: 0}
    expect: {PRC6: 0}
  - name: the sum of the parts
    given: {PRC1: 2000, PRC2: 100, PRC3: 1200, PRC5: 30, PRC6: 4}
    expect: {PRC: 3334}
