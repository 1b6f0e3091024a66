# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: prc
revision: nprr568
title: Physical Responsive Capability in three parts
heading: Physical Responsive Capability
summary: Physical Responsive Capability and the capacity monitor's totals
description: >-
  PRC is older than NPRR568; this is the text as that revision found it. A synchronous condenser's
  qualified output is read as the Responsive Reserve that it carries.
citation: Nodal Protocols 6.5.7.5(1), Ancillary Services Capacity Monitor
market: ercot
grain: run
status: indicative
effective: 2013-11-20
order: 10
parts: [monitor.part.yaml]

# These repeat the inputs of `reserves`, which ends with co-optimisation while PRC goes on.
inputs:
  RDF: {unit: "1", range: [0, 1], description: Reserve Discount Factor; the Protocols give no value}
  ResourceType: {type: text, grain: resource-run, description: "ERCOT's code, such as WIND, PVGR, NUC or CCGT90"}
  Status:
    type: text
    grain: resource-run
    description: Telemetered Resource Status
    values: [StatusesBeforeRTC]
  HSL: {unit: MW, grain: resource-run, range: [0, 2000], description: High Sustained Limit}
  LSL: {unit: MW, grain: resource-run, range: [0, 2000], description: Low Sustained Limit}
  NetOutput: {unit: MW, grain: resource-run, range: [-100, 2000], description: Telemetered net real power}
  RRS: {unit: MW, grain: resource-run, range: [0, 2000], description: RRS carried by a generator}
  LoadStatus:
    type: text
    grain: load-run
    columns: [Status]
    values: [LoadStatusesBeforeRTC]
    description: Telemetered Resource Status of a Load Resource
  LoadRRS: {unit: MW, grain: load-run, columns: [RRS], range: [0, 2000], description: RRS carried by a load}

parameters:
  SMALLEST_FLEET:
    value: 10000
    unit: MW
    range: [0, 200000]
    provenance: assumed
    description: Less capacity than this cannot be all of ERCOT's. It only decides a warning
  LSL_SHARE: {value: 0.95, unit: "1", range: [0, 1], description: Share of its LSL at or below which a unit is left out}
  RESPONSE_LIMIT: {value: 0.2, unit: "1", range: [0, 1], description: Share of its capacity that one resource can respond with}

variables:
  FleetHSL:
    formula: sum(HSL)
    unit: MW
    description: HSL of every generator in the files (not a Protocol name)
  OnLine:
    formula: Status not in ("OFF", "OFFNS", "OFFQS", "EMR", "EMRSWGR", "OUT")
    type: flag
    grain: resource-run
    description: Synchronised to the grid
  Condensing:
    formula: Status in ("ONRR", "ONECRS")
    type: flag
    grain: resource-run
    description: Running as a synchronous condenser
  Responsive:
    formula: >-
      OnLine and not Condensing and ResourceType not in ("WIND", "NUC")
      and Status not in ("ONTEST", "STARTUP", "SHUTDOWN") and NetOutput > max(LSL_SHARE * LSL, 0)
    type: flag
    grain: resource-run
    description: Part of PRC1
  ResponsiveLoad:
    formula: LoadStatus != "OUTL"
    type: flag
    grain: load-run
    description: A load whose Responsive Reserve is part of PRC
  PRC:
    formula: PRC1 + PRC2 + PRC3
    unit: MW
    range: [0, 50000]
    result: true
    headline: true
    description: Physical Responsive Capability
  PRC1:
    formula: sum(min(max(RDF * HSL - NetOutput, 0), RESPONSE_LIMIT * RDF * HSL), where=Responsive)
    unit: MW
    result: true
    description: Headroom of on-line generation
  PRC2:
    formula: sum(RRS, where=Condensing)
    unit: MW
    result: true
    description: Hydro synchronous condenser output
  PRC3:
    formula: sum(LoadRRS, where=ResponsiveLoad)
    unit: MW
    result: true
    description: Responsive Reserve from Load Resources

invariants:
  prc1-not-negative: {holds: PRC1 >= 0}
  prc2-not-negative: {holds: PRC2 >= 0}
  prc3-not-negative: {holds: PRC3 >= 0}
  prc-not-negative: {holds: PRC >= 0}

notices:
  fleet-too-small:
    when: FleetHSL < SMALLEST_FLEET
    about: PRC1
    message: >-
      The generators in the files are too few to be the whole system, yet its totals are made from them. Add the
      others, or ERCOT's posted values

examples:
  - name: a unit near its limit, and a load
    given: {RDF: 0.9, ResourceType: CCGT90, Status: ON, HSL: 500, LSL: 200, NetOutput: 420, RRS: 25,
            LoadStatus: ONCLR, LoadRRS: 14}
    expect: {PRC1: 30, PRC2: 0, PRC3: 14, PRC: 44}
  - name: a unit responds with at most a fifth of its capacity
    given: {RDF: 0.9, ResourceType: CCGT90, Status: ON, HSL: 500, LSL: 200, NetOutput: 191}
    expect: {PRC1: 90}
  - name: a unit above its discounted limit
    given: {RDF: 0.9, ResourceType: CCGT90, Status: ON, HSL: 500, LSL: 200, NetOutput: 480}
    expect: {PRC1: 0}
  - name: a unit at exactly 95% of its LSL
    given: {RDF: 0.9, ResourceType: CCGT90, Status: ON, HSL: 500, LSL: 200, NetOutput: 190}
    expect: {PRC1: 0}
  - name: a unit with no output, though it is above its LSL
    given: {ResourceType: PWRSTR, Status: ON, LSL: -50, NetOutput: 0}
    expect: {Responsive: false}
  - name: nuclear
    given: {ResourceType: NUC, Status: ON, LSL: 200, NetOutput: 420}
    expect: {Responsive: false}
  - name: a unit that is shutting down
    given: {ResourceType: CCGT90, Status: SHUTDOWN, LSL: 200, NetOutput: 420}
    expect: {Responsive: false}
  - name: a unit on outage
    given: {ResourceType: CCGT90, Status: OUT, LSL: 0, NetOutput: 1}
    expect: {Responsive: false}
  - name: a condenser, and a load that is out
    given: {RDF: 0.9, ResourceType: HYDRO, Status: ONRR, HSL: 30, LSL: 0, NetOutput: 1, RRS: 25,
            LoadStatus: OUTL, LoadRRS: 14}
    expect: {PRC1: 0, PRC2: 25, PRC3: 0, PRC: 25}
