# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr1093
title: Load Resources that are not controllable may carry Non-Spin
description: One pool of headroom feeds both RTNCLRCAP and RTNCLRNSCAP, as printed.
citation: Nodal Protocols 6.7.5(7), grey boxes of NPRR1093 as printed in NPRR1131
status: in-force
effective: 2022-05-27
order: 10

variables:
  RTASOLIMB:
    formula: >-
      RTOLCAP - (SYS_GEN_DISCFACTOR * RTASRESP * QuarterHour
      - RTASOFF - RTRUCNBBRESP - RTCLRNSRESP - RTNCLRNSRESP - RTRMRRESP)
  RTASOFFIMB: {formula: RTOFFCAP - (RTASOFF + RTCLRNSRESP + RTNCLRNSRESP)}
  RTOFFCAP: {formula: 0 if PRC <= EEA1 else RTOFFGEN + RTCLRNS + RTNCLRNSCAP}
  RTNCLRNSCAP:
    formula: min(max(RTNCLRNPC - RTNCLRLPC, 0), 1.5 * RTNCLRNS)
    otherwise: RTNCLRNS
    unit: MWh
    range: [0, 50000]
    description: Off-line capacity of its loads that are not controllable
  RTNCLRNS: &determinant
    formula: SYS_GEN_DISCFACTOR * sum(RTNCLRNSR, where=RelayRow)
    otherwise: RelayNonSpin
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin Schedule of loads that are not controllable
  RTNCLRNSRESP:
    <<: *determinant
    formula: SYS_GEN_DISCFACTOR * sum(RTNCLRNSRESPR, where=RelayRow)
    description: Non-Spin responsibility of loads that are not controllable

  # Where a file lacks them, the responsibility and the schedule stand in for each other.
  RTNCLRNSRESPR:
    formula: HNSADJ * QuarterHour
    otherwise: RTNCLRNSR
    unit: MWh
    grain: resource-interval
    range: [0, 2000]
    posted: true
    description: Non-Spin responsibility of a relay load
  RelayNonSpin:
    formula: SYS_GEN_DISCFACTOR * time_average(RTNCLRNS_MW, absent=0) * QuarterHour
    otherwise: RelayNonSpinOwed
    unit: MWh
    description: The Non-Spin of relay loads, from telemetry
  RelayNonSpinOwed:
    formula: SYS_GEN_DISCFACTOR * sum(RTNCLRNSRESPR, where=RelayRow)
    otherwise: 0
    unit: MWh
    description: The Non-Spin of relay loads, from their responsibility
  RelayDuty: {formula: previous + LoadNonSpin}
  RTNCLRNS_MW:
    formula: sum(LoadNonSpin, where=NonControllable)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTNCLRNS, before the discount

  # Each resource's part.
  LoadOwedOffLine: {formula: LoadNonSpin if Controllable or NonControllable else 0}
  LoadOffLineCapacity:
    formula: previous + (RTNCLRNSCAP * OwnRelayNonSpin / QSERelayNonSpin if QSERelayNonSpin > 0 else 0)
    otherwise: 0
  OwnRelayNonSpin:
    formula: time_average(LoadNonSpin if NonControllable else 0, absent=0)
    unit: MW
    grain: resource-interval
    description: The Non-Spin by which a relay load shares in RTNCLRNSCAP
  QSERelayNonSpin: {formula: "time_average(RTNCLRNS_MW, absent=0)", unit: MW, description: The QSE's total of it}

inputs:
  RTNCLRNSR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Non-Spin Schedule of a relay load}

# Each expected value is worked by hand from the formulas, with a discount factor of 0.99.
examples:
  - name: a QSE whose relay load has sold Non-Spin
    given: {PRC: 4000, RTOLCAP: 60, RTASRESP: 200, RTASOFF: 8, RTRUCNBBRESP: 0, RTCLRNSRESP: 1.5, RTRMRRESP: 0,
            RTOFFGEN: 20, RTCLRNS: 1, RTNCLRNPC: 20, RTNCLRLPC: 2, RTNCLRNS: 4, RTNCLRNSRESP: 5}
    expect: {RTNCLRNSCAP: 6, RTASOLIMB: 25, RTOFFCAP: 27, RTASOFFIMB: 12.5}
  - name: telemetry of a relay load with Non-Spin alone
    given: {LoadStatus: ONRL, Consumption: 50, LPC: 10, LoadRRS: 0, LoadNonSpin: 40}
    expect: {RTNCLRNS: 9.9, RTNCLRNSRESP: 9.9, RTNCLRNSCAP: 9.9, RTNCLRCAP: 0}
