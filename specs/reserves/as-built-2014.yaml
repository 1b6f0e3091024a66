# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserves
revision: as-built-2014
title: The totals as ERCOT built them
description: >-
  Wind counts; nuclear units and units that are starting or stopping do not, but a starting unit that
  carries Non-Spin does. Every total is discounted. This is the 2016 text, taken back to 2014.
citation: ORDC methodology (June 2016); the columns of report NP6-323-CD
status: in-force
effective: 2014-06-01
order: 50

remove: [HSLGENOFF30, RTOFFCCTH, CCUpside]
inputs:
  LoadBasePoint: {unit: MW, grain: load-run, columns: [BasePoint], range: [0, 2000], description: Base Point of a load}
  LPC: {unit: MW, grain: load-run, range: [0, 2000], description: Low Power Consumption}
variables:
  StartingForNonSpin:
    formula: Status == "STARTUP" and NonSpin > 0
    type: flag
    grain: resource-run
    description: Starting in order to deliver Non-Spin
  ExcludedType: {formula: 'ResourceType in ("NUC", "PVGR")'}
  ExcludedStatus: {formula: 'Status in ("ONTEST", "STARTUP", "SHUTDOWN") and not StartingForNonSpin'}
  BelowLSL: {formula: previous and not StartingForNonSpin}
  RTBP: {formula: (1 - DF) * previous}
  RTOLNSRS: {formula: (1 - DF) * previous}
  RTCLRNS: {formula: (1 - DF) * previous}
  RTNCLRRRS: {formula: (1 - DF) * previous}
  RTCLRBP:
    formula: (1 - DF) * sum(LoadBasePoint, where=LoadStatus == "ONCLR")
    unit: MW
    result: true
    description: Base Points of Controllable Load Resources in SCED
  RTCLRLSL:
    formula: (1 - DF) * sum(LPC, where=LoadStatus == "ONCLR")
    unit: MW
    result: true
    columns: [RTCLRLPC]
    description: Low limits of Controllable Load Resources in SCED
  RTCLRREG:
    formula: (1 - DF) * sum(LoadRegUp, where=LoadStatus == "ONRGL")
    unit: MW
    result: true
    description: Reg-Up on Controllable Load Resources outside SCED
  RTCST30HSL:
    formula: (1 - DF) * sum(HSL, where=Status == "OFF" and ColdStart30 and ResourceType not in ("WIND", "PVGR"))
    unit: MW
    result: true
    description: HSL of off-line units with a cold start within 30 minutes
  RTOFFNSHSL:
    formula: (1 - DF) * sum(HSL, where=Status == "OFFNS")
    unit: MW
    result: true
    description: HSL of units held off line for Non-Spin

invariants:
  a-megawatt-counts-once: {holds: RTOLHSL + RTCST30HSL + RTOFFNSHSL <= (1 - DF) * FleetHSL}

examples:
  - name: wind now counts
    given: {ResourceType: WIND, Status: ON, HSL: 100, LSL: 0, NetOutput: 80, BasePoint: 80, NonSpin: 10}
    expect: {LeftOut: counted, RTOLHSL: 99, RTBP: 79.2, RTOLNSRS: 9.9, RTOFFNSHSL: 0}
  - name: nuclear does not
    given: {ResourceType: NUC, Status: ON, HSL: 1200, LSL: 1000, NetOutput: 1190, NonSpin: 0}
    expect: {LeftOut: resource type}
  - name: a starting unit
    given: {ResourceType: SCGT90, Status: STARTUP, HSL: 90, LSL: 40, NetOutput: 10, NonSpin: 0}
    expect: {LeftOut: status}
  - name: a starting unit that carries Non-Spin
    given: {ResourceType: SCGT90, Status: STARTUP, HSL: 90, LSL: 40, NetOutput: 10, NonSpin: 50}
    expect: {LeftOut: counted}
  - name: Non-Spin does not excuse a running unit below its LSL
    given: {ResourceType: SCGT90, Status: ON, HSL: 90, LSL: 40, NetOutput: 10, NonSpin: 50, ColdStart30: true}
    expect: {LeftOut: output below LSL, RTCST30HSL: 0}
  - name: a quick cold start
    given: {ResourceType: SCGT90, Status: OFF, HSL: 200, ColdStart30: true}
    expect: {RTCST30HSL: 198, RTOFFNSHSL: 0}
  - name: a slow cold start
    given: {ResourceType: CLLIG, Status: OFF, HSL: 200, ColdStart30: false}
    expect: {RTCST30HSL: 0}
  - name: idle wind is no reserve
    given: {ResourceType: WIND, Status: OFF, HSL: 200, ColdStart30: true}
    expect: {RTCST30HSL: 0}
  - name: off-line Non-Spin
    given: {ResourceType: SCGT90, Status: OFFNS, HSL: 200, ColdStart30: true}
    expect: {RTCST30HSL: 0, RTOFFNSHSL: 198}
  - name: a load in SCED
    given: {LoadStatus: ONCLR, LoadBasePoint: 60, LPC: 10, LoadRegUp: 5, LoadNonSpin: 20}
    expect: {RTCLRBP: 59.4, RTCLRLSL: 9.9, RTCLRREG: 0, RTCLRNS: 19.8}
  - name: a regulating load
    given: {LoadStatus: ONRGL, LoadBasePoint: 60, LPC: 10, LoadRegUp: 5}
    expect: {RTCLRBP: 0, RTCLRLSL: 0, RTCLRREG: 4.95}
  - name: a relay load
    given: {LoadStatus: ONRL, LoadRRS: 100}
    expect: {RTNCLRRRS: 99}
