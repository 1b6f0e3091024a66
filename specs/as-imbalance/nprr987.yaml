# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr987
title: Storage counts by its headroom and its charge
description: >-
  With NPRR1069. It was approved, but no proof was found that these terms ever ran in settlement; the
  date is that of its change to PRC. Without it a battery counts as a generator and a load.
  RTESRCAP has no discount and no floor, as printed. A battery's two halves are given as one row.
citation: Nodal Protocols 6.7.5(3), (6) and (7), grey boxes of NPRR987 and NPRR1069 as printed in NPRR1131
status: in-force
effective: 2022-10-14
date_provenance: assumed
order: 10

variables:
  RTOLCAP:
    formula: >-
      RTOLHSL - RTMGQ - SYS_GEN_DISCFACTOR * (UnderGeneration + UnderPerformance)
      + RTCLRCAP + RTNCLRCAP + RTESRCAP
  RTESRCAP:
    formula: sum(RTESRCAPR, where=StorageRow)
    otherwise: RTESRCAP_Estimate
    unit: MWh
    range: [-50000, 50000]
    posted: true
    description: On-line capacity of its Energy Storage Resources
  RTESRCAPR:
    formula: min(RTOLHSLRA - RTMGA + RTCLRNPCR, RTCLRNPCR + SOCT - SOCOM)
    unit: MWh
    grain: resource-interval
    description: One battery's capacity, within its stored energy
  UnderPerformance:
    formula: sum(UPESRA, where=has_value(UPESRA))
    otherwise: 0
    unit: MWh
    range: [0, 50000]
    description: The QSE's total of UPESRA

  # Storage leaves the other sums, but only where the files let it be counted here instead.
  StorageRow:
    formula: >-
      IntervalType in ("PWRSTR", "ESR") if has_value(IntervalType)
      else has_value(SOCT) and SOCT + SOCOM > 0
    optional: [IntervalType]
    type: flag
    grain: resource-interval
    description: An Energy Storage Resource, by its type or else by its state of charge
  CountedAsStorage:
    formula: StorageRow and has_value(RTESRCAPR)
    otherwise: false
    type: flag
    grain: resource-interval
    description: It is in RTESRCAP
  GeneratorRow:
    formula: IntervalGenerator and not CountedAsStorage
    otherwise: Generates and not CountedAsStorage
  DispatchedLoadRow:
    formula: IntervalStatus == "ONCLR" and not CountedAsStorage
    otherwise: has_value(RTCLRNPCR) and not CountedAsStorage

  # Telemetry, in which a battery's output is negative while it charges.
  RTESRCAP_Estimate:
    formula: time_average(RTESRCAP_MW, absent=0) * QuarterHour
    otherwise: 0
    unit: MWh
    description: RTESRCAP from telemetry
  RTESRCAP_MW:
    formula: sum(StorageHeadroom, where=Storage and Eligible)
    unit: MW
    grain: qse-run
    description: The telemetry behind RTESRCAP
  StorageHeadroom:
    formula: min(HSL - NetOutput, max(-NetOutput, 0) + StoredPower)
    otherwise: HSL - NetOutput
    unit: MW
    grain: resource-run
    description: What a battery can add, within its charge where that is given
  StoredPower:
    formula: (SOC - MinSOC) / QuarterHour
    otherwise: SustainableMW
    unit: MW
    grain: resource-run
    description: The output that its charge can hold for a quarter of an hour
  Storage:
    formula: ResourceType in ("PWRSTR", "ESR")
    type: flag
    grain: resource-run
    description: An Energy Storage Resource
  Settled: {formula: previous and not Storage}
  ColdReserve: {formula: previous and not Storage}
  NonSpinReserve: {formula: previous and not Storage}
  UnitHeadroom: {formula: StorageHeadroom if Storage and Eligible else previous}

inputs:
  SOCT: {unit: MWh, grain: resource-interval, range: [0, 10000], description: Average telemetered state of charge}
  SOCOM: {unit: MWh, grain: resource-interval, range: [0, 10000], description: Its operating minimum}
  UPESRA: {unit: MWh, grain: resource-interval, range: [0, 2000], description: A battery's shortfall against dispatch}
  SOC: {unit: MWh, grain: resource-run, range: [0, 10000], description: State of charge}
  MinSOC: {unit: MWh, grain: resource-run, range: [0, 10000], description: Minimum state of charge}
  SustainableMW: {unit: MW, grain: resource-run, range: [0, 2000], description: Output that storage's charge can hold}

# Each expected value is worked by hand from the formulas.
examples:
  - name: a charging battery that is limited by its charge
    given: {IntervalType: PWRSTR, IntervalStatus: ON, RTOLHSLRA: 25, RTMGA: 0, RTCLRNPCR: 5, RTCLRLPCR: 0, SOCT: 14, SOCOM: 4}
    expect: {RTESRCAP: 15, RTOLHSL: 0, RTMGQ: 0, RTCLRNPC: 0}
  - name: one that is limited by its HSL, and falls short of its dispatch
    given: {IntervalType: PWRSTR, IntervalStatus: ON, RTOLHSLRA: 25, RTMGA: 10, RTCLRNPCR: 0, SOCT: 90, SOCOM: 4, UPESRA: 1,
            RTCLRCAP: 0, RTNCLRCAP: 0}
    expect: {RTESRCAP: 15, RTOLCAP: 14.01}
  - name: telemetry of a battery that charges at its limit
    given: {ResourceType: PWRSTR, Status: ON, RMR: false, NonSpin: 0, HSL: 100, LSL: -100, NetOutput: -96, SOC: 14, MinSOC: 4}
    expect: {RTESRCAP: 34, RTOLHSL: 0}
