# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: prc
revision: prc-2022
title: Unresponsive capacity leaves PRC, and fast frequency response enters
description: >-
  These changes are in the last text before co-optimisation, and their dates are not known. They are
  placed just before storage became PRC8, though they may be years older.
citation: Nodal Protocols 6.5.7.5, as quoted in the NPRR1290 PRS Report
status: in-force
effective: 2022-10-14
date_provenance: assumed
order: 5

inputs:
  NFRC:
    unit: MW
    grain: resource-run
    range: [0, 2000]
    default: 0
    provenance: assumed
    description: Capacity within HSL that does not respond to frequency; not in the 60-day disclosure
  RRSFFR: {unit: MW, grain: resource-run, range: [0, 2000], description: Fast frequency response on a generator}
  LoadRRSFFR:
    {unit: MW, grain: load-run, columns: [RRSFFR], range: [0, 2000], description: Fast frequency response on a load}
variables:
  Responsive: {formula: previous and Status != "ONHOLD"}
  ResponsiveHSL:
    formula: max(HSL - NFRC, 0)
    unit: MW
    grain: resource-run
    description: The part of HSL that responds to frequency
  PRC1:
    formula: sum(min(max(RDF * ResponsiveHSL - NetOutput, 0), RESPONSE_LIMIT * RDF * ResponsiveHSL), where=Responsive)
  PRC7:
    formula: sum(RRSFFR, where=OnLine) + sum(LoadRRSFFR, where=LoadStatus != "OUTL")
    unit: MW
    result: true
    description: Fast frequency response, read as the amount that resources carry
  PRC: {formula: previous + PRC7}

invariants:
  prc7-not-negative: {holds: PRC7 >= 0}

examples:
  - name: a unit with duct burners, and a load above 150% of its duty
    given: {RDF: 0.9, ResourceType: CCGT90, Status: ON, HSL: 550, NFRC: 50, LSL: 200, NetOutput: 420, RRSFFR: 7,
            LoadStatus: ONRL, Consumption: 100, LPC: 10, LoadRRS: 40, LoadRRSFFR: 2}
    expect: {PRC1: 30, PRC4: 60, PRC7: 9}
  - name: a unit at a fifth of its capacity, and a load within the limit
    given: {RDF: 0.9, Responsive: true, HSL: 550, NFRC: 50, NetOutput: 200,
            LoadStatus: ONRL, Consumption: 60, LPC: 10, LoadRRS: 40}
    expect: {PRC1: 90, PRC4: 50}
  - name: nothing to give
    given: {RDF: 0.9, Responsive: true, HSL: 40, NFRC: 50, NetOutput: 30,
            LoadStatus: ONRL, Consumption: 5, LPC: 10, LoadRRS: 40}
    expect: {ResponsiveHSL: 0, PRC1: 0, PRC4: 0}
  - name: a unit on hold
    given: {RDF: 0.9, ResourceType: CCGT90, Status: ONHOLD, HSL: 550, NFRC: 50, LSL: 200, NetOutput: 420}
    expect: {PRC1: 0}
  - name: resources that are out
    given: {ResourceType: CCGT90, Status: OUT, LSL: 0, NetOutput: 1, RRSFFR: 7,
            LoadStatus: OUTL, Consumption: 100, LPC: 10, LoadRRS: 40, LoadRRSFFR: 2}
    expect: {Responsive: false, PRC4: 0, PRC7: 0}
  - name: the sum of the seven parts
    given: {PRC1: 2000, PRC2: 50, PRC3: 100, PRC4: 1200, PRC5: 30, PRC6: 4, PRC7: 200}
    expect: {PRC: 3584}
