# A part of nprr568: what telemetry gives for each QSE and SCED run. None of these names is the
# Protocols'. Responsibilities stand in for schedules.
variables:
  LowestPRC:
    formula: time_average(RunPRC if RunPRC <= EEA1 else 0) / LowShare if IsLow else lowest(RunPRC)
    unit: MW
    grain: interval
    columns: [PRC]
    description: >-
      The text names one SCED snapshot; it is read as any whose run covers part of the interval, the one
      carried in from before included. This is the mean of those at the emergency level, or else the lowest
    citation: Nodal Protocols 6.7.4(5), NPRR568 text
  LowShare:
    formula: time_average(1 if RunPRC <= EEA1 else 0)
    unit: "1"
    grain: interval
    description: The share of the interval that runs at the emergency level cover
  IsLow: {formula: has_value(LowShare) and LowShare > 0, type: flag, grain: interval, description: There is such a run}
  RunPRC: {from: prc.PRC, grain: run, columns: [PRC], posted: true}

  ResourceType: {from: reserves}
  Status: {from: reserves}
  OnLine: {from: reserves}
  HSL: {from: reserves}
  LSL: {from: reserves}
  NetOutput: {from: reserves}
  NonSpin: {from: reserves}
  ColdStart30: {from: reserves}
  LoadStatus: {from: reserves}
  Controllable: {from: reserves}
  NonControllable: {from: reserves}
  LoadRegUp: {from: reserves}
  LoadRRS: {from: reserves}
  LoadNonSpin: {from: reserves}
  Settled:
    formula: >-
      OnLine and ResourceType not in ("PVGR", "NUC") and Status not in ("ONTEST", "STARTUP", "SHUTDOWN", "ONRUC")
      and NetOutput >= LSL_SHARE * LSL and not RMR
    type: flag
    grain: resource-run
    description: Its HSL and output count
    citation: Nodal Protocols 6.7.4(3) and (4), NPRR568 text
  Duty:
    formula: RegUp + RRS + NonSpin
    unit: MW
    grain: resource-run
    description: A generator's Ancillary Service Resource Responsibility
  LoadOwed: {formula: LoadRegUp + LoadRRS + LoadNonSpin, unit: MW, grain: load-run, description: The same for a load}
  CountedOutput: {formula: NetOutput, unit: MW, grain: resource-run, description: The output that stands in for the meter}
  ColdReserve:
    formula: Status == "OFF" and ColdStart30
    type: flag
    grain: resource-run
    description: Off line, and able to start cold within 30 minutes
  NonSpinReserve: {formula: Status == "OFFNS", type: flag, grain: resource-run, description: Held off line for Non-Spin}

  # Meter data beside telemetry. A resource that the meter file lacks keeps its telemetered output.
  MeterCorrection:
    formula: sum(MeterAdjustment)
    otherwise: 0
    unit: MWh
    description: What the QSE's meters add to its telemetered output
  MeterAdjustment:
    formula: >-
      (CountedMeter - time_average(CountedOutput, absent=0) * QuarterHour) * SettledShare
      if has_value(RTMG) and SettledShare > 0 else 0
    unit: MWh
    grain: resource-interval
    description: A resource's meter less its telemetry, for the part of the interval in which it counts
  CountedMeter: {formula: RTMG, unit: MWh, grain: resource-interval, description: The metered generation that counts}
  SettledShare:
    formula: time_average(1 if Settled else 0, absent=0)
    unit: "1"
    grain: resource-interval
    description: The share of the interval in which its telemetry counts

  RTOLHSL_MW:
    formula: sum(HSL, where=Settled)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTOLHSL, before the discount
  RTMGQ_MW:
    formula: sum(CountedOutput, where=Settled)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTMGQ, before the discount
  RTNCLRRRS_MW:
    formula: sum(LoadRRS, where=NonControllable)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTNCLRRRS, before the discount
  RTNCLRNS_MW:
    formula: sum(LoadNonSpin, where=NonControllable)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTNCLRNS, before the discount
  RTCLRREG_MW:
    formula: sum(LoadRegUp, where=Controllable)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTCLRREG, before the discount
  RTCLRRRS_MW:
    formula: sum(LoadRRS, where=Controllable)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTCLRRRS, before the discount
  RTCLRNS_MW:
    formula: sum(LoadNonSpin, where=Controllable)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTCLRNS, before the discount
  RTCST30HSL_MW:
    formula: sum(HSL, where=ColdReserve)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTCST30HSL, before the discount
  RTOFFNSHSL_MW:
    formula: sum(HSL, where=NonSpinReserve)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTOFFNSHSL, before the discount
  RTASOFF_MW:
    formula: sum(NonSpin, where=not OnLine)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTASOFF, before the discount
  RTASRESP_MW:
    formula: sum(Duty) + LoadDuty_MW
    unit: MW
    grain: qse-run
    description: The telemetry behind RTASRESP, before the discount
  LoadDuty_MW:
    formula: sum(LoadOwed)
    unit: MW
    grain: qse-run
    description: The Ancillary Service Resource Responsibility of the QSE's loads
  RTRMRRESP_MW:
    formula: sum(Duty, where=RMR)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTRMRRESP, before the discount
  RTRUCNBBRESP_MW:
    formula: sum(RUCDuty, where=Status == "ONRUC")
    unit: MW
    grain: qse-run
    description: The telemetry behind RTRUCNBBRESP, before the discount
  RUCDuty:
    formula: StatedRUCAward
    otherwise: Duty
    unit: MW
    grain: resource-run
    description: What RUC awarded to a unit; where no file says, all that the unit carries
  RTRUCRESP_MW:
    formula: sum(RUCAward, where=Status == "ONOPTOUT")
    unit: MW
    grain: qse-run
    description: The telemetry behind RTRUCRESP, before the discount

inputs:
  RegUp: {unit: MW, grain: resource-run, range: [0, 2000], description: Reg-Up carried by a generator}
  RRS: {unit: MW, grain: resource-run, range: [0, 2000], description: RRS carried by a generator}
  RMR:
    type: flag
    grain: resource-run
    default: false
    provenance: assumed
    description: A Reliability Must-Run Unit; not in the 60-day disclosure
  StatedRUCAward: {unit: MW, grain: resource-run, range: [0, 2000], columns: [RTRUCASA], description: Ancillary Service awarded by RUC}
  RUCAward:
    unit: MW
    grain: resource-run
    range: [0, 2000]
    columns: [RTRUCASA]
    default: 0
    provenance: assumed
    description: Ancillary Service awarded by RUC; not in the 60-day disclosure

notices:
  not-metered:
    when: SettledShare > 0 and not has_value(RTMG) and MeterAdjustment == 0
    about: MeterAdjustment
    by: Resource
    message: The meter data lack a resource, so its telemetered output stands in

examples:
  - name: telemetry of a unit that bought back its commitment, and of a controllable load
    citation: &by-hand Worked by hand from Nodal Protocols 6.7.4(3) to (6), with a discount of 1%
    given: {ResourceType: CCGT90, Status: ONOPTOUT, RMR: false, ColdStart30: true, HSL: 400, LSL: 200, NetOutput: 190,
            RegUp: 10, RRS: 30, NonSpin: 60, RUCAward: 40, LoadStatus: ONCLR, LoadRegUp: 4, LoadRRS: 16, LoadNonSpin: 80}
    expect: {RTOLHSL: 99, RTMGQ: 47.025, RTASRESP: 198, RTRUCRESP: 9.9, RTRUCNBBRESP: 0, RTRMRRESP: 0, RTASOFF: 0,
             RTCST30HSL: 0, RTOFFNSHSL: 0, RTCLRREG: 0.99, RTCLRRRS: 3.96, RTCLRNS: 19.8, RTCLRNSRESP: 19.8,
             RTNCLRRRS: 0, RTNCLRNS: 0, RTNCLRNSRESP: 0}
  - name: telemetry of a RUC unit, and of a relay load
    citation: *by-hand
    given: {ResourceType: CCGT90, Status: ONRUC, RMR: false, HSL: 400, LSL: 200, NetOutput: 200, RegUp: 10, RRS: 30,
            NonSpin: 60, RUCAward: 40, LoadStatus: ONRL, LoadRegUp: 4, LoadRRS: 16, LoadNonSpin: 80}
    expect: {RTOLHSL: 0, RTMGQ: 0, RTRUCRESP: 0, RTRUCNBBRESP: 24.75, RTCLRREG: 0, RTCLRRRS: 0, RTCLRNS: 0,
             RTNCLRRRS: 3.96, RTNCLRNS: 19.8, RTNCLRNSRESP: 19.8}
  - name: telemetry of an RMR Unit
    citation: *by-hand
    given: {ResourceType: GSREH, Status: ON, RMR: true, LSL: 200, NetOutput: 200, RegUp: 10, RRS: 30, NonSpin: 60}
    expect: {Settled: false, RTRMRRESP: 24.75}
  - name: telemetry of off-line Non-Spin
    citation: *by-hand
    given: {ResourceType: SCGT90, Status: OFFNS, RMR: false, ColdStart30: true, HSL: 80, LSL: 0, NetOutput: 0, NonSpin: 60}
    expect: {Settled: false, RTOFFNSHSL: 19.8, RTCST30HSL: 0, RTASOFF: 14.85}
  - name: telemetry of a quick cold start
    citation: *by-hand
    given: {Status: OFF, ColdStart30: true, HSL: 80}
    expect: {RTCST30HSL: 19.8}
  - name: telemetry of a slow one
    citation: *by-hand
    given: {Status: OFF, ColdStart30: false, HSL: 80}
    expect: {RTCST30HSL: 0}
  - name: telemetry of a nuclear unit
    citation: *by-hand
    given: {ResourceType: NUC, Status: ON, RMR: false, LSL: 200, NetOutput: 1200}
    expect: {Settled: false}
  - name: telemetry of a unit below its LSL
    citation: *by-hand
    given: {ResourceType: CLLIG, Status: ON, RMR: false, LSL: 200, NetOutput: 189}
    expect: {Settled: false}
  - name: Non-Spin on an on-line unit that is left out is not off-line reserve
    citation: *by-hand
    given: {OnLine: true, Settled: false, NonSpin: 60}
    expect: {RTASOFF_MW: 0}
  - name: a meter that reads more than the telemetry
    citation: *by-hand
    given: {Settled: true, NetOutput: 200, RTMG: 54}
    expect: {MeterCorrection: 4, RTMGQ: 53.46}
  - name: a responsibility that is given by the hour
    citation: *by-hand
    given: {HourlyRTASRESP: 80}
    expect: {RTASRESP: 80}
