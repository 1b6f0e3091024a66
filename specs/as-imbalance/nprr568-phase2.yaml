# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr568-phase2
title: Count telemetered 10-minute and 30-minute capacity
description: >-
  It applies to either version of the text. NPRR710 deleted it before it ever ran. Both terms take all
  Resources, loads too. Paragraphs (3) and (4) leave units out of RTOFF10; their test of output is read
  as one for on-line units, since it would leave out every unit that is off line.
citation: Nodal Protocols 6.7.4, NPRR568 Phase 2 text
status: never-in-force
effective: 2014-06-01
order: 25

remove: [RTCST30HSL, RTCST30HSLR, RTCST30HSL_MW, RTOFFNSHSL, RTOFFNSHSLR, RTOFFNSHSL_MW, ColdStart30,
         ColdReserve, NonSpinReserve]
variables:
  RTOLCAP: {formula: previous + RTOFF10}
  RTOFFGEN: {formula: RTOFF30}
  RTOFF10:
    formula: sum(RTOFF10R, where=IntervalOFF10Counts)
    otherwise: (1 - DF) * time_average(RTOFF10_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Reserve capacity available in 10 minutes
  RTOFF30:
    formula: sum(RTOFF30R)
    otherwise: time_average(RTOFF30_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Reserve capacity available in 30 minutes
  IntervalOFF10Counts:
    formula: >-
      not IntervalGenerator or IntervalSettled
      or (IntervalStatus in ("OFF", "OFFNS", "OFFQS") and IntervalType not in ("PVGR", "NUC") and not IntervalRMR)
    otherwise: true
    type: flag
    grain: resource-interval
    description: Its OFF10 capacity counts. In a file with no status, the exclusions are taken to have been made
    citation: Nodal Protocols 6.7.4(3) and (4), NPRR568 text
  OFF10Counts:
    formula: Settled or (Status in ("OFF", "OFFNS", "OFFQS") and ResourceType not in ("PVGR", "NUC") and not RMR)
    type: flag
    grain: resource-run
    description: Its OFF10 capacity counts
    citation: Nodal Protocols 6.7.4(3) and (4), NPRR568 text
  RTOFF10_MW:
    formula: sum(OFF10, where=OFF10Counts) + LoadOFF10_MW
    unit: MW
    grain: qse-run
    description: The telemetry behind RTOFF10, before the discount
  RTOFF30_MW:
    formula: sum((1 - OFF30DF) * OFF30) + LoadOFF30_MW
    unit: MW
    grain: qse-run
    description: The telemetry behind RTOFF30, after each resource's discount
  OFF10: {from: reserves}
  OFF30: {from: reserves}
  OFF30DF: {from: reserves}
  LoadOFF10: {from: reserves}
  LoadOFF30: {from: reserves}
  LoadOFF30DF: {from: reserves}
  LoadOFF10_MW: {formula: sum(LoadOFF10), otherwise: 0, unit: MW, grain: qse-run, description: The loads' part of RTOFF10_MW}
  LoadOFF30_MW:
    {formula: sum((1 - LoadOFF30DF) * LoadOFF30), otherwise: 0, unit: MW, grain: qse-run, description: Their part of RTOFF30_MW}

  # Each resource's part.
  UnitHeadroom: {formula: previous + (KEPT_SHARE * OFF10 if OFF10Counts else 0)}
  UnitStandby: {formula: (1 - OFF30DF) * OFF30}
  LoadHeadroom: {formula: previous + (LoadOFF10 if has_value(LoadOFF10) else 0), optional: [LoadOFF10]}
  LoadStandby: {formula: previous + ((1 - LoadOFF30DF) / KEPT_SHARE * LoadOFF30 if has_value(LoadOFF30) and KEPT_SHARE > 0 else 0), optional: [LoadOFF30]}
inputs:
  RTOFF10R: {unit: MWh, grain: resource-interval, range: [0, 2000], description: A resource's OFF10 capacity}
  RTOFF30R: {unit: MWh, grain: resource-interval, range: [0, 2000], description: A resource's OFF30 capacity}

examples:
  - name: Phase 2 with NPRR555
    citation: &by-hand Worked by hand from Nodal Protocols 6.7.4(3) to (6), with a discount of 1%
    given: {PRC: 4000, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLHSL: 250, RTMGQ: 200, RTNCLRRRS: 10, RTCLRREG: 1,
            RTCLRNS: 1.5, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 2, RTCLRNSRESP: 1.5, RTRMRRESP: 1,
            RTOFF10: 4, RTOFF30: 19, RTCLRNPF: 12, RTCLRLSL: 3}
    expect: {RTASIAMT: -4830}
  - name: Phase 2 without NPRR555
    citation: *by-hand
    without: [nprr555]
    given: {PRC: 4000, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLHSL: 250, RTMGQ: 200, RTNCLRRRS: 10, RTCLRREG: 1,
            RTCLRNS: 1.5, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 2, RTCLRNSRESP: 1.5, RTRMRRESP: 1,
            RTOFF10: 4, RTOFF30: 19, RTCLRRRS: 2, RTNCLRNS: 2.5, RTNCLRNSRESP: 2.5}
    expect: {RTASIAMT: -4530}
  - name: from determinants
    citation: *by-hand
    given: {RTOFF10R: 4, RTOFF30R: 19}
    expect: {RTOFF10: 4, RTOFF30: 19}
  - name: from telemetry
    citation: *by-hand
    given: {ResourceType: SCGT90, Status: OFF, RMR: false, LSL: 40, NetOutput: 0, OFF10: 16, OFF30: 80}
    expect: {RTOFF10: 3.96, RTOFF30: 19.8}
  - name: a unit under test with a discount of its own, and a load
    citation: *by-hand
    given: {ResourceType: SCGT90, Status: ONTEST, RMR: false, LSL: 40, NetOutput: 40, OFF10: 16, OFF30: 80, OFF30DF: 0.1,
            LoadOFF10: 40, LoadOFF30: 20}
    expect: {RTOFF10: 9.9, RTOFF30: 22.95}
  - name: determinants of an RMR Unit
    citation: *by-hand
    given: {IntervalType: SCGT90, IntervalStatus: ON, IntervalRMR: true, IntervalOutput: 40, IntervalLSL: 40, RTOFF10R: 4}
    expect: {RTOFF10: 0}
