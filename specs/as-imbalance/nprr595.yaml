# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr595
title: Loads count by what they consume
description: >-
  NPRR595 and NPRR698 went live together. Their settlement text was not seen. RTCLRCAP is as printed
  in 2022, and RTNCLRCAP follows the notices' words.
citation: NPRR595 and NPRR698; ERCOT market notices of 2015-10-09; Nodal Protocols 6.7.5(7)
status: in-force
effective: 2015-10-22
order: 20

variables:
  RTOLCAP: {formula: RTOLHSL - RTMGQ + RTCLRCAP + RTNCLRCAP}
  RTCLRCAP: {formula: RTCLRNPC - RTCLRLPC - RTCLRNS + RTCLRREG}
  RTNCLRCAP:
    formula: min(max(RTNCLRNPC - RTNCLRLPC, RTNCLRRRS), 1.5 * RTNCLRRRS)
    otherwise: RTNCLRRRS
    unit: MWh
    range: [0, 50000]
    description: On-line capacity of its loads that are not controllable
    unconfirmed: Read from a notice, by which relay loads count above their RRS, up to 150% of it.
  RTCLRNPC: &determinant
    formula: (1 - DF) * sum(RTCLRNPCR, where=DispatchedLoadRow)
    otherwise: RTCLRNPF
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Consumption of controllable loads in SCED
  RTCLRLPC:
    <<: *determinant
    formula: (1 - DF) * sum(RTCLRLPCR, where=DispatchedLoadRow)
    otherwise: RTCLRLSL
    description: Low Power Consumption of controllable loads in SCED
  RTNCLRNPC:
    <<: *determinant
    formula: (1 - DF) * sum(RTNCLRNPCR, where=RelayRow)
    otherwise: (1 - DF) * time_average(RTNCLRNPC_MW, absent=0) * QuarterHour
    description: Consumption of the loads that are not controllable and carry a service
  RTNCLRLPC:
    <<: *determinant
    formula: (1 - DF) * sum(RTNCLRLPCR, where=RelayRow)
    otherwise: (1 - DF) * time_average(RTNCLRLPC_MW, absent=0) * QuarterHour
    description: Low Power Consumption of the same loads

  # The 2013 draft's names for RTCLRNPC and RTCLRLPC, restated so that NPRR555 can be left out.
  RTCLRNPF:
    <<: *determinant
    formula: sum(RTCLRNPFR, where=IntervalStatus == "ONCLR")
    otherwise: (1 - DF) * time_average(RTCLRNPF_MW, absent=0) * QuarterHour
    description: Net power flow of controllable loads in SCED
  RTCLRLSL:
    <<: *determinant
    formula: sum(RTCLRLSLR, where=IntervalStatus == "ONCLR")
    otherwise: (1 - DF) * time_average(RTCLRLSL_MW, absent=0) * QuarterHour
    description: Low limits of controllable loads in SCED
  RelayConsumptionAbsent:
    formula: RTNCLRRRS > 0 and not has_value(RTNCLRNPC)
    optional: [RTNCLRNPC]
    type: flag
    description: It has relay loads, and no file says what they consumed
  RelayRow:
    formula: IntervalNCLR
    otherwise: has_value(RTNCLRRRSR)
    type: flag
    grain: resource-interval
    description: It is summed with the loads that are not controllable
  DispatchedLoadRow:
    formula: IntervalStatus == "ONCLR"
    otherwise: has_value(RTCLRNPCR)
    type: flag
    grain: resource-interval
    description: It is summed with the controllable loads in SCED

  # Telemetry.
  RelayDuty: {formula: LoadRRS, unit: MW, grain: load-run, description: The services for which a relay load is counted}
  RTNCLRNPC_MW:
    formula: sum(Consumption, where=NonControllable and RelayDuty > 0)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTNCLRNPC, before the discount
  RTNCLRLPC_MW:
    formula: sum(LPC, where=NonControllable and RelayDuty > 0)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTNCLRLPC, before the discount
  RTCLRNPF_MW:
    formula: sum(Consumption, where=LoadStatus == "ONCLR")
    unit: MW
    grain: qse-run
    description: The telemetry behind RTCLRNPF, before the discount
  RTCLRLSL_MW:
    formula: sum(LPC, where=LoadStatus == "ONCLR")
    unit: MW
    grain: qse-run
    description: The telemetry behind RTCLRLSL, before the discount

  # Each resource's part.
  RelayCapacity: {formula: RTNCLRCAP}

inputs:
  RTCLRNPFR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Net power flow of a controllable load}
  RTCLRLSLR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Low limit of a controllable load}
  Consumption: {unit: MW, grain: load-run, range: [0, 2000], description: Telemetered real power consumption}
  LPC: {unit: MW, grain: load-run, range: [0, 2000], description: Low Power Consumption}
  RTCLRNPCR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Consumption of a controllable load in SCED}
  RTCLRLPCR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Its Low Power Consumption}
  RTNCLRNPCR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Consumption of a relay load that carries a service}
  RTNCLRLPCR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Its Low Power Consumption}

notices:
  relay-consumption-absent:
    when: RelayConsumptionAbsent
    severity: note
    message: No file gives what relay loads consumed (RTNCLRNPC and RTNCLRLPC), so they count for what they have sold

# Each expected value is worked by hand from the formulas, with a discount factor of 0.99.
examples:
  - name: a relay load that consumes less than it has sold
    given: {RTNCLRNPC: 7, RTNCLRLPC: 2, RTNCLRRRS: 8}
    expect: {RTNCLRCAP: 8}
  - name: telemetry of a relay load that consumes twice what it has sold
    given: {LoadStatus: ONRL, Consumption: 90, LPC: 10, LoadRRS: 40}
    expect: {RTNCLRNPC: 22.275, RTNCLRLPC: 2.475, RTNCLRCAP: 14.85}
  - name: determinants of a load in SCED
    given: {IntervalStatus: ONCLR, RTCLRNPCR: 20, RTCLRLPCR: 5, RTCLRNSR: 4, RTCLRREGR: 1}
    expect: {RTCLRCAP: 11.85}
  - name: a QSE's totals with no relay load's consumption
    given: {RTOLHSL: 250, RTMGQ: 200, RTCLRNPF: 12, RTCLRLSL: 3, RTCLRNS: 1.5, RTCLRREG: 1, RTNCLRRRS: 10}
    expect: {RTOLCAP: 68.5}
