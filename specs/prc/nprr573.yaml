# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: prc
revision: nprr573
title: Frequency-responsive wind counts
description: >-
  Wind becomes PRC2, so condensers move to PRC3 and relay loads to PRC4. The day on which it went
  live is not known.
citation: Nodal Protocols 6.5.7.5(1), NPRR555 and NPRR573 text
status: in-force
effective: 2014-06-01
date_provenance: assumed
order: 30

inputs:
  RDFW: {unit: "1", range: [0, 1], description: Reserve Discount Factor for wind; the Protocols give no value}
  FrequencyResponsive:
    type: flag
    grain: resource-run
    default: false
    provenance: assumed
    description: A wind resource capable of Primary Frequency Response; not in the 60-day disclosure
variables:
  PRC2:
    formula: >-
      sum(min(max(RDFW * HSL - NetOutput, 0), RESPONSE_LIMIT * RDFW * HSL),
      where=OnLine and ResourceType == "WIND" and FrequencyResponsive and NetOutput > 0)
    description: Headroom of frequency-responsive wind
  PRC3:
    formula: sum(RRS, where=Condensing)
    description: Hydro synchronous condenser output
  PRC4:
    formula: sum(LoadRRS, where=ResponsiveLoad)
    unit: MW
    result: true
    description: Responsive Reserve from loads on under-frequency relays
  PRC: {formula: previous + PRC4}

invariants:
  prc4-not-negative: {holds: PRC4 >= 0}

examples:
  - name: slightly curtailed wind, and a relay load
    given: {RDFW: 0.8, ResourceType: WIND, Status: ON, FrequencyResponsive: true, HSL: 200, NetOutput: 150, RRS: 3,
            LoadStatus: ONRL, LoadRRS: 40}
    expect: {PRC2: 10, PRC3: 0, PRC4: 40}
  - name: deeply curtailed wind
    given: {RDFW: 0.8, ResourceType: WIND, Status: ON, FrequencyResponsive: true, HSL: 200, NetOutput: 50}
    expect: {PRC2: 32}
  - name: wind at its limit
    given: {RDFW: 0.8, ResourceType: WIND, Status: ON, FrequencyResponsive: true, HSL: 200, NetOutput: 200}
    expect: {PRC2: 0}
  - name: wind that cannot respond
    given: {RDFW: 0.8, ResourceType: WIND, Status: ON, FrequencyResponsive: false, HSL: 200, NetOutput: 50}
    expect: {PRC2: 0}
  - name: wind that is on line and idle
    given: {RDFW: 0.8, ResourceType: WIND, Status: ON, FrequencyResponsive: true, HSL: 200, NetOutput: 0}
    expect: {PRC2: 0}
  - name: wind on outage
    given: {RDFW: 0.8, ResourceType: WIND, Status: OUT, FrequencyResponsive: true, HSL: 200, NetOutput: 0}
    expect: {PRC2: 0}
  - name: a condenser, and a controllable load
    given: {RDFW: 0.8, ResourceType: HYDRO, Status: ONRR, FrequencyResponsive: true, HSL: 30, NetOutput: 0, RRS: 25,
            LoadStatus: ONCLR, LoadRRS: 40}
    expect: {PRC2: 0, PRC3: 25, PRC4: 0}
  - name: the sum of the six parts
    given: {PRC1: 2000, PRC2: 50, PRC3: 100, PRC4: 1200, PRC5: 30, PRC6: 4}
    expect: {PRC: 3384}
