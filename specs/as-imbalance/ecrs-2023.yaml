# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: ecrs-2023
title: Contingency Reserve Service joins the responsibility
description: The settlement part of NPRR863, from the first day of ECRS. RTASRESP given per QSE must include it.
citation: Nodal Protocols 6.7.5(7), grey boxes of NPRR863 as printed in NPRR1131
status: in-force
effective: 2023-06-10
order: 10

variables:
  RTNCLRCAP:
    formula: min(max(RTNCLRNPC - RTNCLRLPC, 0), 1.5 * (RTNCLRECRS + RTNCLRRRS))
    otherwise: RTNCLRECRS + RTNCLRRRS
  RTNCLRECRS:
    formula: SYS_GEN_DISCFACTOR * sum(RTNCLRECRSR, where=RelayRow)
    otherwise: RTNCLRECRS_Estimate
    unit: MWh
    range: [0, 50000]
    posted: true
    description: ECRS responsibility of loads that are not controllable
  RTRMRRESP:
    formula: SYS_GEN_DISCFACTOR * sum(HRRADJ + HECRADJ + HRUADJ + HNSADJ, where=RMRRow) * QuarterHour
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTRMRRESP_MW, absent=0) * QuarterHour
  RTASRESP: {description: "Supply Responsibility for Reg-Up, RRS, Non-Spin and ECRS, before the discount"}
  Planned: {formula: previous + HECRADJ}

  # Telemetry.
  LoadECRS: {from: reserves}
  Duty: {formula: previous + ECRS}
  LoadOwed: {formula: previous + LoadECRS}
  RelayWeight: {formula: LoadRRS + LoadECRS if NonControllable else 0}
  RelayDuty: {formula: previous + LoadECRS}
  RTNCLRECRS_Estimate:
    formula: SYS_GEN_DISCFACTOR * time_average(RTNCLRECRS_MW, absent=0) * QuarterHour
    otherwise: 0
    unit: MWh
    description: RTNCLRECRS from telemetry
  RTNCLRECRS_MW:
    formula: sum(LoadECRS, where=NonControllable)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTNCLRECRS, before the discount

inputs:
  ECRS: {unit: MW, grain: resource-run, range: [0, 2000], description: ECRS carried by a generator}
  HECRADJ: {unit: MW, grain: resource-interval, range: [0, 2000], description: ECRS responsibility}
  RTNCLRECRSR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: ECRS responsibility of a relay load}

# Each expected value is worked by hand from the formulas, with a discount factor of 0.99.
examples:
  - name: telemetry of an RMR Unit and a relay load
    given: {RMR: true, RegUp: 10, RRS: 20, NonSpin: 30, ECRS: 40, LoadStatus: ONECL, LoadRegUp: 5, LoadRRS: 16,
            LoadNonSpin: 15, LoadECRS: 64, Consumption: 200, LPC: 0}
    expect: {RTASRESP: 200, RTRMRRESP: 24.75, RTNCLRRRS: 3.96, RTNCLRECRS: 15.84, RTNCLRCAP: 29.7}
  - name: telemetry of a controllable load
    given: {LoadStatus: ONCLR, LoadRRS: 16, LoadECRS: 64}
    expect: {RTNCLRRRS: 0, RTNCLRECRS: 0}
  - name: determinants of an RMR Unit
    given: {IntervalStatus: ON, IntervalRMR: true, HRUADJ: 10, HRRADJ: 20, HNSADJ: 30, HECRADJ: 40}
    expect: {RTASRESP: 100, RTRMRRESP: 24.75}
  - name: determinants of any other unit
    given: {IntervalStatus: ON, IntervalRMR: false, HRUADJ: 10, HRRADJ: 20, HNSADJ: 30, HECRADJ: 40}
    expect: {RTRMRRESP: 0}
  - name: determinants of a relay load
    given: {IntervalStatus: ONECL, RTNCLRRRSR: 5, RTNCLRECRSR: 2}
    expect: {RTNCLRRRS: 4.95, RTNCLRECRS: 1.98}
