# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr568
title: Real-Time Ancillary Service imbalance
heading: Real-Time Ancillary Service imbalance
summary: What each QSE is paid or charged for holding more or less reserve than it owes
description: >-
  The text pending NPRR555; ERCOT never settled on it. A negative amount is paid to the QSE. These
  slips in the printed draft are mended: RTASIAMT gains its outer bracket, and
  responsibilities that are multiplied by a quarter hour are in MWh.
citation: Nodal Protocols 6.7.4, NPRR568 text
market: ercot
grain: qse-interval
status: indicative
effective: 2013-11-20
order: 10

parameters:
  DF: {from: ordc}
  EEA1: {from: ordc}
  LSL_SHARE: {value: 0.95, unit: "1", range: [0, 1], description: Share of its LSL below which a unit is left out}
  QuarterHour: {value: 0.25, unit: h, range: [0, 1], description: Length of a Settlement Interval}

variables:
  RTASIAMT:
    formula: -(RTASOLIMB * RTRSVPOR + RTASOFFIMB * RTRSVPOFF)
    unit: $
    round: 2
    result: true
    charged_to: QSE
    description: Real-Time Ancillary Service Imbalance Amount
  RTRUCRSVAMT:
    formula: -(RTRUCRESP * RTRSVPOR)
    unit: $
    round: 2
    result: true
    charged_to: QSE
    description: Real-Time RUC Ancillary Service Reserve Amount
  RTASOLIMB:
    formula: RTOLCAP - (RTASRESP * QuarterHour - RTASOFF - RTRUCNBBRESP - (RTNCLRNSRESP + RTCLRNSRESP) - RTRMRRESP)
    unit: MWh
    range: [-50000, 50000]
    description: On-line reserve imbalance
  RTASOFFIMB:
    formula: RTOFFCAP - (RTASOFF + RTNCLRNSRESP + RTCLRNSRESP)
    unit: MWh
    range: [-50000, 50000]
    description: Off-line reserve imbalance
  RTOLCAP:
    formula: RTOLHSL - RTMGQ + RTCLRCAP + RTNCLRRRS
    unit: MWh
    description: The QSE's on-line reserve capacity
  RTCLRCAP:
    formula: RTCLRREG + RTCLRRRS
    unit: MWh
    description: On-line capacity of its Controllable Load Resources
  RTOFFCAP:
    formula: 0 if PRC <= EEA1 else RTOFFGEN + RTNCLRNS + RTCLRNS
    unit: MWh
    description: The QSE's off-line reserve capacity
    citation: Nodal Protocols 6.7.4(5) and (6), NPRR568 text
  RTOFFGEN:
    formula: RTCST30HSL + RTOFFNSHSL
    unit: MWh
    description: The off-line generation terms of RTOFFCAP (not a Protocol name)

  # System-wide values, which a QSE's file may repeat on each of its rows.
  RTRSVPOR: {from: reserve-prices, grain: qse-interval, range: [0, 10000], posted: true}
  RTRSVPOFF: {from: reserve-prices, grain: qse-interval, range: [0, 10000], posted: true}
  PRC:
    formula: LowestPRC
    unit: MW
    range: [0, 50000]
    posted: true
    description: Physical Responsive Capability in the interval
  LowestPRC:
    formula: lowest(RunPRC)
    unit: MW
    grain: interval
    columns: [PRC]
    description: The text names one SCED snapshot; it is read as the lowest of those taken in the interval
  RunPRC: {from: prc.PRC, grain: run, columns: [PRC], posted: true}

  # The statement.
  RTASIAMT_Day:
    formula: sum(RTASIAMT, where=InStatement)
    unit: $
    grain: qse-day
    round: 2
    result: true
    description: The day's total of RTASIAMT
  RTRUCRSVAMT_Day:
    formula: sum(RTRUCRSVAMT, where=InStatement)
    unit: $
    grain: qse-day
    round: 2
    result: true
    description: The day's total of RTRUCRSVAMT
  Intervals:
    formula: count(RTASIAMT)
    unit: "1"
    grain: qse-day
    result: true
    description: Intervals that have an amount
  IntervalsInDay:
    formula: duration() / QuarterHour
    unit: "1"
    grain: qse-day
    result: true
    description: 96, or 92 or 100 when the clocks change
  # A day's first and last runs seldom cover whole intervals, which must not empty its totals.
  InStatement:
    formula: has_value(RTASIAMT) or Intervals == 0
    type: flag
    description: The interval has an amount. Where none has, all count, so that the total is empty and not 0

  # Determinants: given per QSE, else summed from resources' determinants, else from telemetry.
  RTOLHSL:
    formula: sum(RTOLHSLR, where=IntervalSettled)
    otherwise: (1 - DF) * time_average(RTOLHSL_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: HSL of on-line generation
  RTMGQ:
    formula: (1 - DF) * sum(RTMG, where=IntervalSettled)
    otherwise: (1 - DF) * time_average(RTMGQ_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Metered generation; telemetered output stands in where there is no meter data
  RTNCLRRRS:
    formula: sum(RTNCLRRRSR, where=IntervalNCLR)
    otherwise: (1 - DF) * time_average(RTNCLRRRS_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RRS Schedule of loads that are not controllable
  RTNCLRNS:
    formula: sum(RTNCLRNSR, where=IntervalNCLR)
    otherwise: (1 - DF) * time_average(RTNCLRNS_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin Schedule of loads that are not controllable
  RTCLRREG:
    formula: sum(RTCLRREGR, where=IntervalCLR)
    otherwise: (1 - DF) * time_average(RTCLRREG_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Reg-Up Schedule of controllable loads
  RTCLRRRS:
    formula: sum(RTCLRRRSR, where=IntervalCLR)
    otherwise: (1 - DF) * time_average(RTCLRRRS_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RRS Schedule of controllable loads
  RTCLRNS:
    formula: sum(RTCLRNSR, where=IntervalCLR)
    otherwise: (1 - DF) * time_average(RTCLRNS_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin Schedule of controllable loads
  RTCST30HSL:
    formula: sum(RTCST30HSLR, where=IntervalGenerator)
    otherwise: (1 - DF) * time_average(RTCST30HSL_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: HSL of off-line units with a cold start within 30 minutes
  RTOFFNSHSL:
    formula: sum(RTOFFNSHSLR, where=IntervalGenerator)
    otherwise: (1 - DF) * time_average(RTOFFNSHSL_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: HSL of units held off line for Non-Spin
  RTASOFF:
    formula: sum(RTASOFFR, where=IntervalGenerator)
    otherwise: (1 - DF) * time_average(RTASOFF_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Ancillary Service Schedule of off-line generation
  RTASRESP:
    formula: (1 - DF) * sum(HRUADJ + HRRADJ + HNSADJ)
    otherwise: (1 - DF) * time_average(RTASRESP_MW)
    unit: MW
    range: [0, 50000]
    posted: true
    description: Supply Responsibility for Reg-Up, RRS and Non-Spin
  RTNCLRNSRESP:
    formula: (1 - DF) * sum(HNSADJ, where=IntervalNCLR) * QuarterHour
    otherwise: (1 - DF) * time_average(RTNCLRNS_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin responsibility of loads that are not controllable
  RTCLRNSRESP:
    formula: (1 - DF) * sum(HNSADJ, where=IntervalCLR) * QuarterHour
    otherwise: (1 - DF) * time_average(RTCLRNS_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Non-Spin responsibility of controllable loads
  RTRMRRESP:
    formula: (1 - DF) * sum(HRUADJ + HRRADJ + HNSADJ, where=IntervalGenerator and IntervalRMR) * QuarterHour
    otherwise: (1 - DF) * time_average(RTRMRRESP_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: Responsibility of RMR Units
  RTRUCNBBRESP:
    formula: (1 - DF) * sum(RTRUCASA, where=IntervalStatus == "ONRUC") * QuarterHour
    otherwise: (1 - DF) * time_average(RTRUCNBBRESP_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RUC awards in hours that were not bought back
  RTRUCRESP:
    formula: (1 - DF) * sum(RTRUCASA, where=IntervalStatus == "ONOPTOUT") * QuarterHour
    otherwise: (1 - DF) * time_average(RTRUCRESP_MW) * QuarterHour
    unit: MWh
    range: [0, 50000]
    posted: true
    description: RUC awards in hours that were bought back

  # Each resource in an interval.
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
    otherwise: time_average(1 if Settled else 0) > 0.5
    type: flag
    grain: resource-interval
    description: Its HSL and metered generation count
    citation: Nodal Protocols 6.7.4(3) and (4), NPRR568 text

  # Telemetry, totalled for each QSE and SCED run. Responsibilities stand in for schedules.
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
  RTOLHSL_MW:
    formula: sum(HSL, where=Settled)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTOLHSL, before the discount
  RTMGQ_MW:
    formula: sum(NetOutput, where=Settled)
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
    formula: sum(HSL, where=Status == "OFF" and ColdStart30)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTCST30HSL, before the discount
  RTOFFNSHSL_MW:
    formula: sum(HSL, where=Status == "OFFNS")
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
    formula: sum(LoadRegUp + LoadRRS + LoadNonSpin)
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
  RTRUCASA: {unit: MW, grain: resource-interval, range: [0, 2000], description: Ancillary Service awarded by RUC}

  # Telemetry that the system totals do not need.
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
  off-line-reserve-at-low-prc:
    when: PRC <= EEA1 and RTOFFCAP != 0
    message: PRC is at or below the EEA Level 1 threshold, where RTOFFCAP should be 0; the file's value was used
  left-out-of-statement:
    when: not InStatement
    message: The daily statement leaves out intervals that have no amount

invariants:
  long-is-paid:
    when: RTASOLIMB >= 0 and RTASOFFIMB >= 0
    holds: RTASIAMT <= 0
    given: [RTASOLIMB, RTASOFFIMB, RTRSVPOR, RTRSVPOFF]
  short-is-charged:
    when: RTASOLIMB <= 0 and RTASOFFIMB <= 0
    holds: RTASIAMT >= 0
    given: [RTASOLIMB, RTASOFFIMB, RTRSVPOR, RTRSVPOFF]
  ruc-reserve-is-paid:
    holds: RTRUCRSVAMT <= 0
    given: [RTRUCRESP, RTRSVPOR]
  # On-line reserve can do all that off-line reserve can, and its price is never the lower.
  on-line-reserve-covers-off-line:
    when: RTASOLIMB >= 0 and RTASOLIMB + RTASOFFIMB >= 0 and RTRSVPOR >= RTRSVPOFF
    holds: RTASIAMT <= 0
    given: [RTASOLIMB, RTASOFFIMB, RTRSVPOR, RTRSVPOFF]
  on-line-capacity-is-credited: {of: RTASOLIMB, never_falls_with: RTOLCAP, given: [RTASRESP, RTASOFF]}
  responsibility-is-debited: {of: RTASOLIMB, never_rises_with: RTASRESP, given: [RTOLCAP, RTASOFF]}
  off-line-capacity-is-credited: {of: RTASOFFIMB, never_falls_with: RTOFFCAP, given: [RTASOFF]}
  off-line-schedules-are-debited: {of: RTASOFFIMB, never_rises_with: RTASOFF, given: [RTOFFCAP]}
  off-line-schedules-are-debited-once: {of: RTASOLIMB, never_falls_with: RTASOFF, given: [RTOLCAP, RTASRESP]}
  generation-uses-up-reserve: {of: RTOLCAP, never_rises_with: RTMGQ, given: &terms [RTOLHSL, RTMGQ, RTCLRCAP]}
  capacity-adds-to-reserve: {of: RTOLCAP, never_falls_with: RTOLHSL, given: *terms}
  controllable-loads-add-to-reserve: {of: RTOLCAP, never_falls_with: RTCLRCAP, given: *terms}

examples:
  - name: a QSE that is long on line and off line
    given: {PRC: 4000, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLHSL: 250, RTMGQ: 200, RTNCLRRRS: 10, RTCLRREG: 1,
            RTCLRNS: 1.5, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 2, RTCLRNSRESP: 1.5, RTRMRRESP: 1,
            RTCST30HSL: 15, RTOFFNSHSL: 10, RTCLRRRS: 2, RTNCLRNS: 2.5, RTNCLRNSRESP: 2.5, RTRUCRESP: 3}
    expect: {RTASOLIMB: 38, RTASOFFIMB: 17, RTASIAMT: -4310, RTRUCRSVAMT: -300, RTASIAMT_Day: -4310,
             RTRUCRSVAMT_Day: -300, Intervals: 1}
  - name: a QSE that is short, with schedules below its responsibilities
    given: {PRC: 2301, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLCAP: 9, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 3,
            RTRMRRESP: 1, RTNCLRNSRESP: 7, RTCLRNSRESP: 5, RTOFFGEN: 6, RTNCLRNS: 2.5, RTCLRNS: 1.5}
    expect: {RTASOLIMB: -7, RTASOFFIMB: -10, RTASIAMT: 1000}
  - name: no off-line capacity at the emergency level
    given: {RunPRC: 2300, RTOFFGEN: 25, RTNCLRNS: 2.5, RTCLRNS: 1.5}
    expect: {PRC: 2300, RTOFFCAP: 0}
  - name: half a cent rounds away from zero
    given: {RTASOLIMB: 0.5, RTASOFFIMB: 0, RTRSVPOR: 2.01, RTRSVPOFF: 0}
    expect: {RTASIAMT: -1.01}
  - name: a day with no amount has no total
    given: {RTASOLIMB: 5, RTASOFFIMB: 0, RTRSVPOR: null, RTRSVPOFF: 0}
    expect: {Intervals: 0, RTASIAMT_Day: null}
  - name: an interval with no amount stays out of a day that has some
    given: {RTASOLIMB: 5, RTASOFFIMB: 0, RTRSVPOR: null, RTRSVPOFF: 0, Intervals: 95}
    expect: {InStatement: false}
  - name: the day on which the clocks go back
    at: 2014-11-02 12:00
    given: {RTASOLIMB: 0, RTASOFFIMB: 0, RTRSVPOR: 0, RTRSVPOFF: 0}
    expect: {IntervalsInDay: 100}

  - name: determinants of a unit that bought back its commitment, at exactly 95% of its LSL
    given: {IntervalType: CCGT90, IntervalStatus: ONOPTOUT, IntervalRMR: false, IntervalOutput: 190, IntervalLSL: 200,
            RTOLHSLR: 99, RTMG: 50, RTCST30HSLR: 3, RTOFFNSHSLR: 5, RTASOFFR: 2, HRUADJ: 10, HRRADJ: 30, HNSADJ: 60,
            RTRUCASA: 40}
    expect: {RTOLHSL: 99, RTMGQ: 49.5, RTCST30HSL: 3, RTOFFNSHSL: 5, RTASOFF: 2, RTASRESP: 99, RTRMRRESP: 0,
             RTRUCRESP: 9.9, RTRUCNBBRESP: 0, RTCLRNSRESP: 0, RTNCLRNSRESP: 0}
  - name: determinants of a RUC unit
    given: {IntervalType: CCGT90, IntervalStatus: ONRUC, IntervalRMR: false, IntervalOutput: 200, IntervalLSL: 200,
            RTOLHSLR: 99, RTMG: 50, RTRUCASA: 40}
    expect: {RTOLHSL: 0, RTMGQ: 0, RTRUCRESP: 0, RTRUCNBBRESP: 9.9}
  - name: determinants of an RMR Unit
    given: {IntervalType: GSREH, IntervalStatus: ON, IntervalRMR: true, IntervalOutput: 200, IntervalLSL: 200,
            HRUADJ: 10, HRRADJ: 30, HNSADJ: 60}
    expect: {IntervalSettled: false, RTRMRRESP: 24.75}
  - name: determinants of a solar plant
    given: {IntervalType: PVGR, IntervalStatus: ON, IntervalRMR: false, IntervalOutput: 200, IntervalLSL: 0}
    expect: {IntervalSettled: false}
  - name: determinants of a unit below its LSL
    given: {IntervalType: CLLIG, IntervalStatus: ON, IntervalRMR: false, IntervalOutput: 189, IntervalLSL: 200}
    expect: {IntervalSettled: false}
  - name: determinants of a controllable load
    given: {IntervalType: OTHER, IntervalStatus: ONCLR, IntervalRMR: false, IntervalOutput: 0, IntervalLSL: 0,
            RTCLRREGR: 1, RTCLRRRSR: 2, RTCLRNSR: 3, RTNCLRRRSR: 5, RTNCLRNSR: 7, HNSADJ: 40, RTASOFFR: 9}
    expect: {RTCLRREG: 1, RTCLRRRS: 2, RTCLRNS: 3, RTNCLRRRS: 0, RTNCLRNS: 0, RTCLRNSRESP: 9.9, RTNCLRNSRESP: 0,
             RTASOFF: 0, IntervalSettled: false}
  - name: determinants of a relay load
    given: {IntervalStatus: ONRL, RTCLRREGR: 1, RTCLRRRSR: 2, RTCLRNSR: 3, RTNCLRRRSR: 5, RTNCLRNSR: 7, HNSADJ: 40,
            RTCST30HSLR: 3, RTOFFNSHSLR: 5}
    expect: {RTCLRREG: 0, RTCLRRRS: 0, RTCLRNS: 0, RTNCLRRRS: 5, RTNCLRNS: 7, RTCLRNSRESP: 0, RTNCLRNSRESP: 9.9,
             RTCST30HSL: 0, RTOFFNSHSL: 0}
  - name: a load that is out is no generator
    given: {IntervalStatus: OUTL}
    expect: {IntervalGenerator: false}

  - name: telemetry of a unit that bought back its commitment, and of a controllable load
    given: {ResourceType: CCGT90, Status: ONOPTOUT, RMR: false, ColdStart30: true, HSL: 400, LSL: 200, NetOutput: 190,
            RegUp: 10, RRS: 30, NonSpin: 60, RUCAward: 40, LoadStatus: ONCLR, LoadRegUp: 4, LoadRRS: 16, LoadNonSpin: 80}
    expect: {RTOLHSL: 99, RTMGQ: 47.025, RTASRESP: 198, RTRUCRESP: 9.9, RTRUCNBBRESP: 0, RTRMRRESP: 0, RTASOFF: 0,
             RTCST30HSL: 0, RTOFFNSHSL: 0, RTCLRREG: 0.99, RTCLRRRS: 3.96, RTCLRNS: 19.8, RTCLRNSRESP: 19.8,
             RTNCLRRRS: 0, RTNCLRNS: 0, RTNCLRNSRESP: 0}
  - name: telemetry of a RUC unit, and of a relay load
    given: {ResourceType: CCGT90, Status: ONRUC, RMR: false, HSL: 400, LSL: 200, NetOutput: 200, RegUp: 10, RRS: 30,
            NonSpin: 60, RUCAward: 40, LoadStatus: ONRL, LoadRegUp: 4, LoadRRS: 16, LoadNonSpin: 80}
    expect: {RTOLHSL: 0, RTMGQ: 0, RTRUCRESP: 0, RTRUCNBBRESP: 24.75, RTCLRREG: 0, RTCLRRRS: 0, RTCLRNS: 0,
             RTNCLRRRS: 3.96, RTNCLRNS: 19.8, RTNCLRNSRESP: 19.8}
  - name: telemetry of an RMR Unit
    given: {ResourceType: GSREH, Status: ON, RMR: true, LSL: 200, NetOutput: 200, RegUp: 10, RRS: 30, NonSpin: 60}
    expect: {Settled: false, RTRMRRESP: 24.75}
  - name: telemetry of off-line Non-Spin
    given: {ResourceType: SCGT90, Status: OFFNS, RMR: false, ColdStart30: true, HSL: 80, LSL: 0, NetOutput: 0, NonSpin: 60}
    expect: {Settled: false, RTOFFNSHSL: 19.8, RTCST30HSL: 0, RTASOFF: 14.85}
  - name: telemetry of a quick cold start
    given: {Status: OFF, ColdStart30: true, HSL: 80}
    expect: {RTCST30HSL: 19.8}
  - name: telemetry of a slow one
    given: {Status: OFF, ColdStart30: false, HSL: 80}
    expect: {RTCST30HSL: 0}
  - name: telemetry of a nuclear unit
    given: {ResourceType: NUC, Status: ON, RMR: false, LSL: 200, NetOutput: 1200}
    expect: {Settled: false}
  - name: telemetry of a unit below its LSL
    given: {ResourceType: CLLIG, Status: ON, RMR: false, LSL: 200, NetOutput: 189}
    expect: {Settled: false}
  - name: Non-Spin on an on-line unit that is left out is not off-line reserve
    given: {OnLine: true, Settled: false, NonSpin: 60}
    expect: {RTASOFF_MW: 0}
