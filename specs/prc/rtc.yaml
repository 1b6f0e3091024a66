# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: prc
revision: rtc
title: PRC under real-time co-optimisation
description: >-
  Awards replace responsibilities, and generators telemeter their frequency-responsive capacity. The
  capacity monitor's other totals rested on limits that ended here; their successors are not encoded.
citation: Nodal Protocols 6.5.7.5, Real-Time Co-optimization text
status: in-force
effective: 2025-12-05
order: 10

remove: [RRSCapGen, RRSCapNCLR, RRSCapCLR, RRSRespGen, RRSRespNCLR, RRSRespCLR, RRSDeployed, NSCapOffer, NSCapLoad,
         NSCapOffLine, NSCapSchedule, NSRespOffer, NSRespSchedule, NSRespLoad, NSRespOffLine, NSRespQSGR,
         RegUpUndeployed, RegDownUndeployed, RegUpResp, RegDownResp, UpWithOffer, DownWithOffer, UpWithoutOffer,
         DownWithoutOffer, DownCLR, UpCLR, OnSchedule, WithOffer, RelayLoad, ControllableLoad, BasePoint, HASL, LASL,
         RegUp, RegDown, NonSpin, RRSSchedule, NonSpinSchedule, LoadBasePoint, LoadHASL, LoadLASL, LoadRRSSchedule,
         LoadNonSpinSchedule, RegUpDeployed, RegDownDeployed, ResponsiveHSL, NFRC]
inputs:
  Status:
    values: [StatusesSinceRTC]
  LoadStatus: {values: [LoadStatusesSinceRTC]}
  FRCHL: {unit: MW, grain: resource-run, range: [0, 2000], description: Frequency Responsive Capacity High Limit}
  FRCO: {unit: MW, grain: resource-run, range: [0, 2000], description: Frequency Responsive Capacity Output}
  MDRR: {unit: MW, grain: resource-run, range: [0, 4000], description: Maximum Droop Response Range of storage}
  CLR: {type: flag, grain: load-run, description: "A Controllable Load Resource, which the status no longer tells"}
  RRS: {columns: [AS Awards RRSPFR]}
  RRSFFR: {columns: [AS Awards RRSFFR]}
  ECRS: {columns: [AS Awards ECRS]}
  LoadRRS: {columns: [RRS, AS Awards RRSUFR]}
  LoadRRSPFR:
    unit: MW
    grain: load-run
    columns: [AS Awards RRSPFR]
    range: [0, 2000]
    description: RRS that a load gives by Primary Frequency Response
  LoadRRSFFR: {columns: [RRSFFR, AS Awards RRSFFR]}
  LoadECRS: {columns: [ECRS, AS Awards ECRS]}
  LoadRegUp: {columns: [RegUp, AS Awards REGUP]}
  LoadRegDown: {columns: [RegDown, AS Awards REGDN]}
  LoadNonSpin: {columns: [NonSpin, AS Awards NSPIN]}
variables:
  OnLine: {formula: 'Status not in ("OFF", "OFFQS", "EMR", "EMRSWGR", "OUT")'}
  Condensing: {formula: Status == "ONSC"}
  ResponsiveLoad: {formula: LoadStatus == "ONL" and not CLR}
  InSCED: {formula: LoadStatus == "ONL" and CLR, grain: load-run}
  LoadDuty: {formula: previous + LoadRRSPFR}
  StorageResponse: {formula: "min(DroopShare * MDRR, HSL - NetOutput, SustainableMW)"}
  PRC1:
    formula: sum(min(max(RDF * FRCHL - FRCO, 0), RESPONSE_LIMIT * RDF * FRCHL), where=Responsive)

examples:
  - name: a unit near its limit, and a relay load
    given: {RDF: 0.9, ResourceType: CCGT90, Status: ON, LSL: 200, NetOutput: 460, FRCHL: 500, FRCO: 420,
            LoadStatus: ONL, CLR: false}
    expect: {PRC1: 30, ResponsiveLoad: true, InSCED: false}
  - name: a unit at a fifth of its capacity, and a controllable load
    given: {RDF: 0.9, Responsive: true, FRCHL: 500, FRCO: 200, LoadStatus: ONL, CLR: true, LoadRegUp: 1,
            LoadRegDown: 2, LoadRRS: 4, LoadNonSpin: 8, LoadECRS: 16, LoadRRSPFR: 32}
    expect: {PRC1: 90, ResponsiveLoad: false, InSCED: true, LoadDuty: 63}
  - name: a unit past its limit, and a controllable load that is out
    given: {RDF: 0.9, Responsive: true, FRCHL: 500, FRCO: 480, LoadStatus: OUTL, CLR: true}
    expect: {PRC1: 0, InSCED: false}
  - name: a condenser, and a relay load that is out
    given: {RDF: 0.9, ResourceType: HYDRO, Status: ONSC, LSL: 0, NetOutput: 1, FRCHL: 30, FRCO: 1, RRS: 25, ECRS: 0,
            LoadStatus: OUTL, CLR: false}
    expect: {PRC1: 0, PRC3: 25, ResponsiveLoad: false}
  - name: a quick start is not synchronised
    given: {Status: OFFQS}
    expect: {OnLine: false}
  - name: a battery limited by its droop
    given: {DroopShare: 0.2, MDRR: 180, HSL: 100, NetOutput: 10, SustainableMW: 70}
    expect: {StorageResponse: 36}
  - name: one limited by its headroom
    given: {DroopShare: 0.2, MDRR: 180, HSL: 100, NetOutput: 90, SustainableMW: 70}
    expect: {StorageResponse: 10}
  - name: one limited by its charge
    given: {DroopShare: 0.2, MDRR: 180, HSL: 100, NetOutput: 10, SustainableMW: 12}
    expect: {StorageResponse: 12}
