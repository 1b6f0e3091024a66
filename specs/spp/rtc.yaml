# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: spp
revision: rtc
title: Co-optimisation puts the value of reserves in the LMP
citation: Nodal Protocols 6.6.1.1, Real-Time Co-optimization text
status: in-force
effective: 2025-12-05
order: 10

remove: [RTRSVPOR]
variables:
  PriceAdder: {formula: RTRDP}
  RTRDP: {from: reserve-prices}

  # LMPs: as posted, or else from the dispatch.
  LMP:
    formula: NetworkLMP if has_value(NetworkLMP) else ResourcesLMP
    optional: [NetworkLMP, ResourcesLMP]
    posted: true
  NetworkLMP: {from: sced.PointLMP, unit: $/MWh, grain: point-run, range: [-50000, 50000]}
  ResourcesLMP: {formula: mean(ResourceLMP), unit: $/MWh, grain: point-run, description: The LMP of the resources at the point}
  ResourceLMP: {from: sced.LMP, unit: $/MWh, grain: resource-run, range: [-50000, 50000]}

examples:
  - name: LMP plus the one remaining adder, by hand from 6.6.1.1
    given: {LMP: 25, RTRDP: 12}
    expect: {RTSPP: 37}
  - name: the floor comes after the adder, by hand from 6.6.1(1)
    given: {LMP: -300, RTRDP: 12}
    expect: {RTSPP: -251}
