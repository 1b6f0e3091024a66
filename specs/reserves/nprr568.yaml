# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserves
revision: nprr568
title: System reserve totals from resource telemetry
heading: System reserve totals
summary: The system totals that the adders read, and which resources are left out of them
description: >-
  The text speaks of Ancillary Service Schedules. The 60-day disclosure has responsibilities, which
  are the same until the service is deployed. A load's status is read as telling its kind.
citation: ORDC methodology (2013-09-19), 5.2.1
market: ercot
grain: run
status: indicative
effective: 2013-11-20
order: 10

inputs:
  ResourceType: {type: text, grain: resource-run, description: "ERCOT's code, such as WIND, PVGR, NUC or CCGT90"}
  Status:
    type: text
    grain: resource-run
    description: Telemetered Resource Status
    values: [StatusesBeforeRTC]
  HSL: {unit: MW, grain: resource-run, range: [0, 2000], description: High Sustained Limit}
  LSL: {unit: MW, grain: resource-run, range: [0, 2000], description: Low Sustained Limit}
  BasePoint: {unit: MW, grain: resource-run, range: [0, 2000], description: SCED Base Point}
  NetOutput: {unit: MW, grain: resource-run, range: [-100, 2000], description: Telemetered net real power}
  NonSpin: {unit: MW, grain: resource-run, range: [0, 2000], description: Non-Spin carried by a generator}
  ColdStart30:
    type: flag
    grain: resource-run
    default: false
    provenance: assumed
    description: Can start from cold within 30 minutes; not in the 60-day disclosure
  CCUpside:
    unit: MW
    grain: resource-run
    range: [0, 2000]
    default: 0
    provenance: assumed
    description: HSL that a Combined Cycle Train can add within 30 minutes; not in the 60-day disclosure
  LoadStatus:
    type: text
    grain: load-run
    columns: [Status]
    values: [LoadStatusesBeforeRTC]
    description: Telemetered Resource Status of a Load Resource
  LoadRegUp: {unit: MW, grain: load-run, columns: [RegUp], range: [0, 2000], description: Reg-Up carried by a load}
  LoadRRS: {unit: MW, grain: load-run, columns: [RRS], range: [0, 2000], description: RRS carried by a load}
  LoadNonSpin: {unit: MW, grain: load-run, columns: [NonSpin], range: [0, 2000], description: Non-Spin carried by a load}

parameters:
  SMALLEST_FLEET:
    value: 10000
    unit: MW
    range: [0, 200000]
    provenance: assumed
    description: Less capacity than this cannot be all of ERCOT's. It only decides a warning
  DF: {from: ordc}
  LSL_SHARE: {value: 0.95, unit: "1", range: [0, 1], description: Share of its LSL below which a unit is left out}

variables:
  FleetHSL:
    formula: sum(HSL)
    unit: MW
    description: HSL of every generator in the files (not a Protocol name)
  OnLine:
    formula: Status not in ("OFF", "OFFNS", "EMR", "EMRSWGR", "OUT")
    type: flag
    grain: resource-run
    description: Available to SCED, which includes a quick-start unit with status OFFQS
  ExcludedType:
    formula: ResourceType in ("WIND", "PVGR")
    type: flag
    grain: resource-run
    description: Of a type that the on-line totals leave out
  ExcludedStatus:
    formula: Status == "ONTEST"
    type: flag
    grain: resource-run
    description: In a status that the on-line totals leave out
  BelowLSL:
    formula: NetOutput < LSL_SHARE * LSL
    type: flag
    grain: resource-run
    description: Left out for running below its Low Sustained Limit
  Counted:
    formula: OnLine and not (ExcludedType or ExcludedStatus or BelowLSL)
    type: flag
    grain: resource-run
    description: Part of RTHSL and RTBP
  LeftOut:
    formula: >-
      "counted" if Counted else "off line" if not OnLine else "resource type" if ExcludedType
      else "status" if ExcludedStatus else "output below LSL"
    type: text
    grain: resource-run
    result: true
    description: Why a generator is not in the on-line totals, or "counted"
  Controllable:
    formula: LoadStatus in ("ONRGL", "ONCLR")
    type: flag
    grain: load-run
    description: An available Controllable Load Resource
  NonControllable:
    formula: LoadStatus in ("ONRL", "ONECL")
    type: flag
    grain: load-run
    description: Any other available Load Resource

  RTHSL:
    formula: sum(HSL, where=Counted)
    unit: MW
    result: true
    description: HSL of on-line generation, before the discount
  RTOLHSL:
    formula: (1 - DF) * RTHSL
    unit: MW
    result: true
    description: Discounted HSL of on-line generation
  RTBP:
    formula: sum(BasePoint, where=Counted)
    unit: MW
    result: true
    description: Base Points of on-line generation
  RTOLNSRS:
    formula: sum(NonSpin, where=OnLine)
    unit: MW
    result: true
    description: Non-Spin on on-line generation
  HSLGENOFF30:
    formula: sum(HSL, where=Status == "OFFNS" or (Status == "OFF" and ColdStart30))
    unit: MW
    result: true
    description: HSL of off-line generation that can start within 30 minutes
  RTOFFCCTH:
    formula: sum(CCUpside, where=OnLine)
    unit: MW
    result: true
    columns: [RTOFFCCH]
    description: Capacity that on-line Combined Cycle Trains can add within 30 minutes
  RTCLRREG:
    formula: sum(LoadRegUp, where=Controllable)
    unit: MW
    result: true
    description: Reg-Up on Controllable Load Resources
  RTCLRRRS:
    formula: sum(LoadRRS, where=Controllable)
    unit: MW
    result: true
    description: Responsive Reserve on Controllable Load Resources
  RTCLRNS:
    formula: sum(LoadNonSpin, where=Controllable)
    unit: MW
    result: true
    description: Non-Spin on Controllable Load Resources
  RTNCLRRRS:
    formula: sum(LoadRRS, where=NonControllable)
    unit: MW
    result: true
    description: Responsive Reserve on other Load Resources
  RTNCLRNS:
    formula: sum(LoadNonSpin, where=NonControllable)
    unit: MW
    result: true
    description: Non-Spin on other Load Resources

notices:
  fleet-too-small:
    when: FleetHSL < SMALLEST_FLEET
    about: RTHSL
    message: >-
      The generators in the files are too few to be the whole system, yet its totals are made from them. Add the
      others, or ERCOT's posted values
  left-out:
    when: OnLine and not Counted
    about: RTHSL
    by: LeftOut
    severity: note
    message: On-line generators are left out of RTHSL and RTBP
  unknown-resource-type:
    when: >-
      ResourceType not in ("CCGT90", "CCLE90", "SCGT90", "SCLE90", "CLLIG", "GSREH", "GSNONR", "GSSUP", "DSL",
      "HYDRO", "NUC", "WIND", "PVGR", "RENEW", "PWRSTR", "ESR", "OTHER")
    by: ResourceType
    message: A resource type that is not one of ERCOT's codes is treated as conventional generation

invariants:
  off-line-units-are-not-counted: {holds: not Counted, when: 'Status in ("OFF", "OFFNS", "OUT")'}
  a-load-is-of-one-kind: {holds: not (Controllable and NonControllable)}
  totals-are-not-negative: {holds: RTOLHSL >= 0 and RTBP >= 0 and RTOLNSRS >= 0 and RTNCLRRRS >= 0}

examples:
  - name: an on-line unit at exactly 95% of its LSL
    given: {ResourceType: CCGT90, Status: ON, HSL: 400, LSL: 200, NetOutput: 190, BasePoint: 210, NonSpin: 30,
            ColdStart30: true, CCUpside: 80}
    expect: {LeftOut: counted, RTHSL: 400, RTOLHSL: 396, RTBP: 210, RTOLNSRS: 30, RTOFFCCTH: 80, HSLGENOFF30: 0}
  - name: a unit below it
    given: {ResourceType: CCGT90, Status: ON, HSL: 400, LSL: 200, NetOutput: 189, BasePoint: 210, NonSpin: 30,
            CCUpside: 80}
    expect: {LeftOut: output below LSL, RTHSL: 0, RTBP: 0, RTOLNSRS: 30, RTOFFCCTH: 80}
  - name: wind
    given: {ResourceType: WIND, Status: ON, HSL: 100, LSL: 0, NetOutput: 80, BasePoint: 80}
    expect: {LeftOut: resource type, RTHSL: 0}
  - name: a unit under test
    given: {ResourceType: CLLIG, Status: ONTEST, HSL: 400, LSL: 200, NetOutput: 300, BasePoint: 300}
    expect: {LeftOut: status, RTHSL: 0}
  - name: off-line Non-Spin
    given: {ResourceType: SCGT90, Status: OFFNS, HSL: 90, LSL: 0, NetOutput: 0, NonSpin: 70, ColdStart30: false,
            CCUpside: 5}
    expect: {LeftOut: off line, RTHSL: 0, HSLGENOFF30: 90, RTOLNSRS: 0, RTOFFCCTH: 0}
  - name: an off-line unit with a quick cold start
    given: {Status: OFF, HSL: 90, ColdStart30: true}
    expect: {HSLGENOFF30: 90}
  - name: an off-line unit with a slow one
    given: {Status: OFF, HSL: 90, ColdStart30: false}
    expect: {HSLGENOFF30: 0}
  - name: a controllable load
    given: {LoadStatus: ONRGL, LoadRegUp: 5, LoadRRS: 20, LoadNonSpin: 8}
    expect: {RTCLRREG: 5, RTCLRRRS: 20, RTCLRNS: 8, RTNCLRRRS: 0, RTNCLRNS: 0}
  - name: a relay load
    given: {LoadStatus: ONRL, LoadRegUp: 5, LoadRRS: 20, LoadNonSpin: 8}
    expect: {RTCLRREG: 0, RTCLRRRS: 0, RTCLRNS: 0, RTNCLRRRS: 20, RTNCLRNS: 8}
