# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserves
revision: ecrs-2023
title: Contingency Reserve Service and storage enter the reserves
description: ECRS began on this date. When storage gained its own term is not known.
citation: 2024 Biennial ERCOT Report on the Operating Reserve Demand Curve; the columns of report NP6-323-CD
status: in-force
effective: 2023-06-10
order: 10

inputs:
  LoadECRS: {unit: MW, grain: load-run, columns: [ECRS], range: [0, 2000], description: ECRS carried by a load}
  SustainableMW: {unit: MW, grain: resource-run, range: [0, 2000], description: Output that storage's charge can hold}
  SOC: {unit: MWh, grain: resource-run, range: [0, 10000], description: State of charge}
  MinSOC: {unit: MWh, grain: resource-run, range: [0, 10000], description: Minimum state of charge}
parameters:
  STORAGE_HOURS:
    value: 0.25
    unit: h
    range: [0.01, 24]
    description: The time over which stored energy is spread
    citation: Nodal Protocols 6.7.5(7), as printed in NPRR1131
variables:
  Storage:
    formula: ResourceType in ("PWRSTR", "ESR")
    type: flag
    grain: resource-run
    description: An Energy Storage Resource, which counts in RTESRCAP
  ExcludedType:
    formula: previous or Storage
    unconfirmed: Storage leaves the generators' sums in settlement; the adders' own text was not available.
  StoredPower:
    formula: (SOC - MinSOC) / STORAGE_HOURS
    otherwise: SustainableMW
    unit: MW
    grain: resource-run
    description: The output that its charge can hold for that time
  StorageLimit:
    formula: min(HSL, max(BasePoint, 0) + StoredPower)
    otherwise: HSL
    unit: MW
    grain: resource-run
    description: The output that it can rise to, within its charge where that is given
  RTESRCAP:
    formula: sum(StorageLimit - BasePoint, where=Storage and OnLine and not ExcludedStatus)
    unit: MW
    result: true
    description: Headroom of on-line storage
    unconfirmed: This is settlement's formula, with no discount and no floor. ERCOT does not post the total.
  Sheddable:
    formula: NonControllable and LoadRRS + LoadECRS + LoadNonSpin > 0
    unconfirmed: These are the loads that settlement counts; the adders' own text was not available.
  RTNCLRECRS:
    formula: (1 - DF) * sum(LoadECRS, where=NonControllable)
    unit: MW
    result: true
    description: ECRS on Load Resources that are not controllable

invariants:
  storage-counts-once: {holds: RTHSL + RTESRCAP <= FleetHSL}
  storage-is-not-generation: {holds: not (Counted and Storage)}

examples:
  - name: a battery limited by its charge
    given: {ResourceType: PWRSTR, Status: ON, HSL: 200, LSL: 0, NetOutput: 20, BasePoint: 20, SustainableMW: 120,
            NonSpin: 0, DayAheadAward: false}
    expect: {RTESRCAP: 120, RTHSL: 0, LeftOut: resource type}
  - name: a full battery
    given: {HSL: 200, BasePoint: 0, SustainableMW: 400}
    expect: {StorageLimit: 200}
  - name: a battery of unknown charge
    given: {HSL: 200}
    expect: {StorageLimit: 200}
  - name: a battery with ten megawatt-hours to give
    given: {Storage: true, OnLine: true, ExcludedStatus: false, HSL: 100, BasePoint: 0, SOC: 14, MinSOC: 4}
    expect: {RTESRCAP: 40}
  - name: a battery under test
    given: {Storage: true, OnLine: true, ExcludedStatus: true, StorageLimit: 200, BasePoint: 20}
    expect: {RTESRCAP: 0}
  - name: a battery on outage
    given: {Storage: true, OnLine: false, ExcludedStatus: false, StorageLimit: 200, BasePoint: 20}
    expect: {RTESRCAP: 0}
  - name: nuclear is still left out, and is not storage
    given: {ResourceType: NUC, OnLine: true, ExcludedStatus: false, StorageLimit: 200, BasePoint: 20}
    expect: {ExcludedType: true, RTESRCAP: 0}
  - name: a load with ECRS alone
    given: {LoadStatus: ONECL, LoadRRS: 0, LoadNonSpin: 0, LoadECRS: 100}
    expect: {Sheddable: true, RTNCLRECRS: 99}
  - name: a load with Responsive Reserve alone
    given: {LoadStatus: ONRL, LoadRRS: 100, LoadNonSpin: 0, LoadECRS: 0}
    expect: {Sheddable: true}
  - name: a load with neither
    given: {LoadStatus: ONRL, LoadRRS: 0, LoadNonSpin: 0, LoadECRS: 0}
    expect: {Sheddable: false}
  - name: a controllable load
    given: {LoadStatus: ONCLR, LoadRRS: 0, LoadNonSpin: 0, LoadECRS: 100}
    expect: {Sheddable: false, RTNCLRECRS: 0}
