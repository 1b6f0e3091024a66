# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr1309
title: Dispatchable Reliability Reserve Service
description: Generators may be awarded DRRS, on line or off, and storage need sustain Non-Spin for only two hours.
citation: NPRR1309; Nodal Protocols 3.18(3) and (4), and 6.5.7.3(5) and (14), as its PRS Report (2025-12-10) prints them
status: approved

inputs:
  Status:
    values: [StatusesBeforeRTC, StatusesSinceRTC, DRRS]
  DRRCapability: {columns: [DRRSCapability, AS Capability DRRS]}

parameters:
  HOURS_NS: {value: 2, citation: "NPRR1309 PUCT Report, item 13, as quoted by others"}

solvers:
  dispatch:
    # 3.18(3) puts Reg-Down too in the sum that must fit under HSL.
    arguments: {takes_headroom_RD: OffersDRRS}

variables:
  IsOnLine: {formula: previous and Status != "DRRS"}
  EligibleDRR:
    formula: not IsStorage and (EligibleNS or Status == "DRRS")
    citation: Nodal Protocols 6.5.7.3(14)(a)
  LoadEligibleDRR: {formula: "False"}
  LoadMostDRR: {formula: 0}
  OffersDRRS:
    formula: HasProxyDRR or (EligibleDRR and HighestDRR > 0)
    type: flag
    grain: resource-run
    description: Read as being eligible for DRRS, which it shows by a capability or a priced offer

examples:
  - name: a unit held off line for DRRS gives nothing else
    given: {Status: DRRS, IsStorage: false, DRRCapability: 100, HighestDRR: 0}
    expect: {IsOnLine: false, EligibleDRR: true, EligibleNS: false, OffersDRRS: true, LoadEligibleDRR: false, LoadMostDRR: 0, HOURS_NS: 2}
  - name: storage may not give it
    given: {Status: ON, IsStorage: true, DRRCapability: 100, HighestDRR: 5}
    expect: {EligibleDRR: false, OffersDRRS: false}
---
methodology: sced
revision: nprr1309-as-filed
title: Dispatchable Reliability Reserve Service, as first filed
description: Generators may be awarded DRRS, on line or off. Non-Spin keeps its four hours.
citation: NPRR1309 PRS Report (2025-12-10), 3.18(3) and (4), and 6.5.7.3(5) and (14)
status: draft

inputs:
  Status:
    values: [StatusesBeforeRTC, StatusesSinceRTC, DRRS]
  DRRCapability: {columns: [DRRSCapability, AS Capability DRRS]}

solvers:
  dispatch:
    # 3.18(3) puts Reg-Down too in the sum that must fit under HSL.
    arguments: {takes_headroom_RD: OffersDRRS}

variables:
  IsOnLine: {formula: previous and Status != "DRRS"}
  EligibleDRR:
    formula: not IsStorage and (EligibleNS or Status == "DRRS")
    citation: Nodal Protocols 6.5.7.3(14)(a)
  LoadEligibleDRR: {formula: "False"}
  LoadMostDRR: {formula: 0}
  OffersDRRS:
    formula: HasProxyDRR or (EligibleDRR and HighestDRR > 0)
    type: flag
    grain: resource-run
    description: Read as being eligible for DRRS, which it shows by a capability or a priced offer

examples:
  - name: a unit held off line for DRRS gives nothing else
    given: {Status: DRRS, IsStorage: false, DRRCapability: 100, HighestDRR: 0}
    expect: {IsOnLine: false, EligibleDRR: true, EligibleNS: false, OffersDRRS: true, LoadEligibleDRR: false, LoadMostDRR: 0, HOURS_NS: 4}
  - name: storage may not give it
    given: {Status: ON, IsStorage: true, DRRCapability: 100, HighestDRR: 5}
    expect: {EligibleDRR: false, OffersDRRS: false}
