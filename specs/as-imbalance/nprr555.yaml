# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr555
title: Controllable Load Resources are settled on their consumption
description: >-
  RTCLRCAP keeps the term RTCLRREG as printed, though the adders' version 2 lacks it. The draft's
  TRMRRESP is read as RTRMRRESP, and the bracket that RTASOFFIMB leaves open is closed.
citation: Nodal Protocols 6.7.4, NPRR568 and NPRR555 text
status: in-force
effective: 2014-06-01
order: 20

remove: [RTCLRRRS, RTCLRRRSR, RTCLRRRS_MW, RTNCLRNS, RTNCLRNSR, RTNCLRNS_MW, RTNCLRNSRESP]
variables:
  RTASOLIMB:
    formula: RTOLCAP - (RTASRESP * QuarterHour - RTASOFF - RTRUCNBBRESP - RTCLRNSRESP - RTRMRRESP)
    citation: Nodal Protocols 6.7.4(6), NPRR568 and NPRR555 text
  RTASOFFIMB:
    formula: RTOFFCAP - (RTASOFF + RTCLRNSRESP)
    citation: Nodal Protocols 6.7.4(6), NPRR568 and NPRR555 text
  RTCLRCAP:
    formula: RTCLRNPF - RTCLRLSL - RTCLRNS + RTCLRREG
    citation: Nodal Protocols 6.7.4(6), NPRR568 and NPRR555 text
  RTOFFCAP:
    formula: 0 if PRC <= EEA1 else RTOFFGEN + RTCLRNS
    citation: Nodal Protocols 6.7.4(5) and (6), NPRR568 and NPRR555 text
  RTCLRNPF:
    formula: sum(RTCLRNPFR, where=IntervalStatus == "ONCLR")
    otherwise: (1 - DF) * time_average(RTCLRNPF_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Net power flow of controllable loads in SCED
  RTCLRLSL:
    formula: sum(RTCLRLSLR, where=IntervalStatus == "ONCLR")
    otherwise: (1 - DF) * time_average(RTCLRLSL_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    columns: [RTCLRLPC]
    description: Low limits of controllable loads in SCED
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
  LoadHeadroom:
    formula: (Consumption - LPC if LoadStatus == "ONCLR" else 0) + (LoadRegUp - LoadNonSpin if Controllable else 0)
  LoadStandby: {formula: LoadNonSpin if Controllable else 0}
  LoadOwedOffLine: {formula: LoadNonSpin if Controllable else 0}
inputs:
  RTCLRNPFR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Net power flow of a controllable load}
  RTCLRLSLR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Low limit of a controllable load}
  Consumption: {unit: MW, grain: load-run, range: [0, 2000], description: Telemetered real power consumption}
  LPC: {unit: MW, grain: load-run, range: [0, 2000], description: Low Power Consumption}

examples:
  - name: a QSE that is long on line and off line
    citation: &by-hand Worked by hand from Nodal Protocols 6.7.4(3) to (6), with a discount of 1%
    given: {PRC: 4000, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLHSL: 250, RTMGQ: 200, RTNCLRRRS: 10, RTCLRREG: 1,
            RTCLRNS: 1.5, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 2, RTCLRNSRESP: 1.5, RTRMRRESP: 1,
            RTCST30HSL: 15, RTOFFNSHSL: 10, RTCLRNPF: 12, RTCLRLSL: 3}
    expect: {RTCLRCAP: 8.5, RTASOLIMB: 41, RTASOFFIMB: 17, RTASIAMT: -4610}
  - name: a QSE that is short, with a schedule below its responsibility
    citation: *by-hand
    given: {PRC: 2301, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLHSL: 250, RTMGQ: 249, RTNCLRRRS: 0, RTCLRNPF: 12, RTCLRLSL: 4,
            RTCLRNS: 1.5, RTCLRREG: 2.5, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 3, RTRMRRESP: 1, RTCLRNSRESP: 5,
            RTOFFGEN: 6}
    expect: {RTASOLIMB: -13, RTASOFFIMB: -5.5, RTASIAMT: 1465}
  - name: no off-line capacity at the emergency level
    citation: *by-hand
    given: {PRC: 2300, RTOFFGEN: 25, RTCLRNS: 1.5}
    expect: {RTOFFCAP: 0}
  - name: determinants of a load in SCED
    citation: *by-hand
    given: {IntervalStatus: ONCLR, RTCLRNPFR: 12, RTCLRLSLR: 3}
    expect: {RTCLRNPF: 12, RTCLRLSL: 3}
  - name: determinants of a load outside it
    citation: *by-hand
    given: {IntervalStatus: ONRGL, RTCLRNPFR: 12, RTCLRLSLR: 3}
    expect: {RTCLRNPF: 0, RTCLRLSL: 0}
  - name: telemetry of a load in SCED
    citation: *by-hand
    given: {LoadStatus: ONCLR, Consumption: 80, LPC: 16}
    expect: {RTCLRNPF: 19.8, RTCLRLSL: 3.96}
  - name: telemetry of a load outside it
    citation: *by-hand
    given: {LoadStatus: ONRGL, Consumption: 80, LPC: 16}
    expect: {RTCLRNPF: 0, RTCLRLSL: 0}
