# A part of nprr568. Each determinant is taken as a file gives it per QSE. Or else its formula, which is
# the Protocols', sums those of the resources. Or else its `otherwise` estimates it from telemetry.
variables:
  RTOLHSL:
    formula: sum(RTOLHSLR, where=IntervalSettled)
    otherwise: (1 - DF) * time_average(RTOLHSL_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: HSL of on-line generation
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTMGQ:
    formula: (1 - DF) * sum(RTMG, where=IntervalSettled)
    otherwise: (1 - DF) * (time_average(RTMGQ_MW, absent=0) * QuarterHour + MeterCorrection)
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Metered generation; telemetered output stands in where there is no meter data
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTNCLRRRS:
    formula: sum(RTNCLRRRSR, where=IntervalNCLR)
    otherwise: (1 - DF) * time_average(RTNCLRRRS_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RRS Schedule of loads that are not controllable
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTNCLRNS:
    formula: sum(RTNCLRNSR, where=IntervalNCLR)
    otherwise: (1 - DF) * time_average(RTNCLRNS_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin Schedule of loads that are not controllable
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTCLRREG:
    formula: sum(RTCLRREGR, where=IntervalCLR)
    otherwise: (1 - DF) * time_average(RTCLRREG_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Reg-Up Schedule of controllable loads
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTCLRRRS:
    formula: sum(RTCLRRRSR, where=IntervalCLR)
    otherwise: (1 - DF) * time_average(RTCLRRRS_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RRS Schedule of controllable loads
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTCLRNS:
    formula: sum(RTCLRNSR, where=IntervalCLR)
    otherwise: (1 - DF) * time_average(RTCLRNS_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin Schedule of controllable loads
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTCST30HSL:
    formula: sum(RTCST30HSLR, where=IntervalGenerator)
    otherwise: (1 - DF) * time_average(RTCST30HSL_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: HSL of off-line units with a cold start within 30 minutes
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTOFFNSHSL:
    formula: sum(RTOFFNSHSLR, where=IntervalGenerator)
    otherwise: (1 - DF) * time_average(RTOFFNSHSL_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: HSL of units held off line for Non-Spin
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTASOFF:
    formula: sum(RTASOFFR, where=IntervalGenerator)
    otherwise: (1 - DF) * time_average(RTASOFF_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Ancillary Service Schedule of off-line generation
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTASRESP:
    formula: HourlyRTASRESP
    otherwise: ResourcesRTASRESP
    unit: MW
    range: [0, 50000]
    posted: true
    description: Supply Responsibility for Reg-Up, RRS and Non-Spin
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  ResourcesRTASRESP:
    formula: (1 - DF) * sum(Responsibility)
    otherwise: (1 - DF) * time_average(RTASRESP_MW, absent=0)
    unit: MW
    description: RTASRESP from the responsibilities of the QSE's resources
  RTNCLRNSRESP:
    formula: (1 - DF) * sum(HNSADJ, where=IntervalNCLR) * QuarterHour
    otherwise: (1 - DF) * time_average(RTNCLRNS_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin responsibility of loads that are not controllable
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTCLRNSRESP:
    formula: (1 - DF) * sum(HNSADJ, where=IntervalCLR) * QuarterHour
    otherwise: (1 - DF) * time_average(RTCLRNS_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin responsibility of controllable loads
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTRMRRESP:
    formula: (1 - DF) * sum(HRUADJ + HRRADJ + HNSADJ, where=IntervalGenerator and IntervalRMR) * QuarterHour
    otherwise: (1 - DF) * time_average(RTRMRRESP_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Responsibility of RMR Units
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTRUCNBBRESP:
    formula: (1 - DF) * sum(RTRUCASA, where=IntervalStatus == "ONRUC") * QuarterHour
    otherwise: (1 - DF) * time_average(RTRUCNBBRESP_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RUC awards in hours that were not bought back
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTRUCRESP:
    formula: (1 - DF) * sum(RTRUCASA, where=IntervalStatus == "ONOPTOUT") * QuarterHour
    otherwise: (1 - DF) * time_average(RTRUCRESP_MW, absent=0) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RUC awards in hours that were bought back
    citation: Nodal Protocols 6.7.4, the second paragraph (6), NPRR568 text

  # Each resource in an interval.
  Planned:
    formula: HRUADJ + HRRADJ + HNSADJ
    unit: MW
    grain: resource-interval
    description: Its responsibility in the last operating plan before the hour
  Responsibility:
    formula: Planned if has_value(Planned) else time_average(Duty, absent=0) + time_average(LoadOwed, absent=0)
    otherwise: Planned
    unit: MW
    grain: resource-interval
    description: The same, or its telemetry where the plan does not list it
  IntervalCLR:
    formula: IntervalStatus in ("ONRGL", "ONCLR")
    type: flag
    grain: resource-interval
    description: An available Controllable Load Resource
  IntervalNCLR:
    formula: IntervalStatus in ("ONRL", "ONECL")
    type: flag
    grain: resource-interval
    description: Any other available Load Resource
  IntervalGenerator:
    formula: not (IntervalCLR or IntervalNCLR or IntervalStatus == "OUTL")
    type: flag
    grain: resource-interval
    description: A Generation Resource
  IntervalSettled:
    formula: >-
      IntervalGenerator and IntervalType not in ("PVGR", "NUC")
      and IntervalStatus not in ("ONTEST", "STARTUP", "SHUTDOWN", "ONRUC")
      and IntervalOutput >= LSL_SHARE * IntervalLSL and not IntervalRMR
    type: flag
    grain: resource-interval
    description: Its HSL and metered generation count
    citation: Nodal Protocols 6.7.4(3) and (4), NPRR568 text

inputs:
  # Each resource in an interval. The values in MWh whose names end in R come discounted.
  IntervalType: {type: text, grain: resource-interval, columns: [ResourceType], description: ERCOT's resource type}
  IntervalStatus:
    type: text
    grain: resource-interval
    columns: [Status]
    description: Telemetered Resource Status in the interval
    values: [StatusesBeforeRTC, LoadStatusesBeforeRTC]
  IntervalRMR:
    type: flag
    grain: resource-interval
    columns: [RMR]
    default: false
    provenance: assumed
    description: A Reliability Must-Run Unit
  IntervalOutput: {unit: MW, grain: resource-interval, range: [0, 2000], columns: [NetOutput], description: Net real power}
  IntervalLSL: {unit: MW, grain: resource-interval, range: [0, 2000], columns: [LSL], description: Low Sustained Limit}
  RTOLHSLR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: HSL while available to SCED}
  RTMG: {unit: MWh, grain: resource-interval, range: [0, 2000], description: "Metered generation, not discounted"}
  RTNCLRRRSR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: RRS Schedule of a relay load}
  RTNCLRNSR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Non-Spin Schedule of a relay load}
  RTCLRREGR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Reg-Up Schedule of a controllable load}
  RTCLRRRSR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: RRS Schedule of a controllable load}
  RTCLRNSR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Non-Spin Schedule of a controllable load}
  RTCST30HSLR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: HSL while OFF with a 30-minute start}
  RTOFFNSHSLR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: HSL while OFFNS}
  RTASOFFR: {unit: MWh, grain: resource-interval, range: [0, 2000], description: Schedule of an off-line generator}
  HRUADJ: {unit: MW, grain: resource-interval, range: [0, 2000], description: Reg-Up responsibility}
  HRRADJ: {unit: MW, grain: resource-interval, range: [0, 2000], description: RRS responsibility}
  HNSADJ: {unit: MW, grain: resource-interval, range: [0, 2000], description: Non-Spin responsibility}
  HourlyRTASRESP: {unit: MW, grain: qse-hour, range: [0, 50000], columns: [RTASRESP], description: RTASRESP given by the hour}
  RTRUCASA: {unit: MW, grain: resource-interval, range: [0, 2000], description: Ancillary Service awarded by RUC}

notices:
  not-planned:
    when: not has_value(Planned) and Responsibility > 0
    about: Responsibility
    by: Resource
    message: The operating plan lacks a resource that carries a service, so its telemetry stands in

examples:
  - name: determinants of a unit that bought back its commitment, at exactly 95% of its LSL
    citation: &by-hand Worked by hand from Nodal Protocols 6.7.4(3) to (6), with a discount of 1%
    given: {IntervalType: CCGT90, IntervalStatus: ONOPTOUT, IntervalRMR: false, IntervalOutput: 190, IntervalLSL: 200,
            RTOLHSLR: 99, RTMG: 50, RTCST30HSLR: 3, RTOFFNSHSLR: 5, RTASOFFR: 2, HRUADJ: 10, HRRADJ: 30, HNSADJ: 60,
            RTRUCASA: 40}
    expect: {RTOLHSL: 99, RTMGQ: 49.5, RTCST30HSL: 3, RTOFFNSHSL: 5, RTASOFF: 2, RTASRESP: 99, RTRMRRESP: 0,
             RTRUCRESP: 9.9, RTRUCNBBRESP: 0, RTCLRNSRESP: 0, RTNCLRNSRESP: 0}
  - name: determinants of a RUC unit
    citation: *by-hand
    given: {IntervalType: CCGT90, IntervalStatus: ONRUC, IntervalRMR: false, IntervalOutput: 200, IntervalLSL: 200,
            RTOLHSLR: 99, RTMG: 50, RTRUCASA: 40}
    expect: {RTOLHSL: 0, RTMGQ: 0, RTRUCRESP: 0, RTRUCNBBRESP: 9.9}
  - name: determinants of an RMR Unit
    citation: *by-hand
    given: {IntervalType: GSREH, IntervalStatus: ON, IntervalRMR: true, IntervalOutput: 200, IntervalLSL: 200,
            HRUADJ: 10, HRRADJ: 30, HNSADJ: 60}
    expect: {IntervalSettled: false, RTRMRRESP: 24.75}
  - name: determinants of a solar plant
    citation: *by-hand
    given: {IntervalType: PVGR, IntervalStatus: ON, IntervalRMR: false, IntervalOutput: 200, IntervalLSL: 0}
    expect: {IntervalSettled: false}
  - name: determinants of a unit below its LSL
    citation: *by-hand
    given: {IntervalType: CLLIG, IntervalStatus: ON, IntervalRMR: false, IntervalOutput: 189, IntervalLSL: 200}
    expect: {IntervalSettled: false}
  - name: determinants of a controllable load
    citation: *by-hand
    given: {IntervalType: OTHER, IntervalStatus: ONCLR, IntervalRMR: false, IntervalOutput: 0, IntervalLSL: 0,
            RTCLRREGR: 1, RTCLRRRSR: 2, RTCLRNSR: 3, RTNCLRRRSR: 5, RTNCLRNSR: 7, HNSADJ: 40, RTASOFFR: 9}
    expect: {RTCLRREG: 1, RTCLRRRS: 2, RTCLRNS: 3, RTNCLRRRS: 0, RTNCLRNS: 0, RTCLRNSRESP: 9.9, RTNCLRNSRESP: 0,
             RTASOFF: 0, IntervalSettled: false}
  - name: determinants of a relay load
    citation: *by-hand
    given: {IntervalStatus: ONRL, RTCLRREGR: 1, RTCLRRRSR: 2, RTCLRNSR: 3, RTNCLRRRSR: 5, RTNCLRNSR: 7, HNSADJ: 40,
            RTCST30HSLR: 3, RTOFFNSHSLR: 5}
    expect: {RTCLRREG: 0, RTCLRRRS: 0, RTCLRNS: 0, RTNCLRRRS: 5, RTNCLRNS: 7, RTCLRNSRESP: 0, RTNCLRNSRESP: 9.9,
             RTCST30HSL: 0, RTOFFNSHSL: 0}
  - name: a load that is out is no generator
    citation: *by-hand
    given: {IntervalStatus: OUTL}
    expect: {IntervalGenerator: false}
