# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: load-allocation
revision: nodal-2010
title: Load Ratio Shares
summary: Each QSE's share of the load, and of what real-time reserves cost
description: >-
  The sums run over the whole market. A lone QSE gives its LRS, or RTAMLTOT, and the market's totals
  as columns. The shares are those of the current Protocols, read back to the start of the nodal market.
citation: Nodal Protocols 6.6.2
heading: Allocation to Load
since: 0.2.0
market: ercot
grain: qse-interval
status: in-force
effective: 2010-12-01
order: 10

variables:
  LRS:
    formula: max(0, RTAML) / RTAMLTOT
    unit: "1"
    range: [0, 1]
    result: true
    as_given: true
    posted: true
    unlisted: 0
    aggregate: none
    description: Load Ratio Share
    citation: Nodal Protocols 6.6.2.2
  RTAMLTOT:
    formula: sum(max(0, RTAML))
    unit: MWh
    grain: interval
    range: [1, 50000]
    posted: true
    description: Real-Time Adjusted Metered Load of the whole market
  HLRS:
    formula: max(0, HourlyAML) / HRTAMLTOT
    unit: "1"
    grain: qse-hour
    range: [0, 1]
    unlisted: 0
    description: Hourly Load Ratio Share
  HourlyAML: {formula: sum(RTAML), unit: MWh, grain: qse-hour, description: The QSE's load in the hour (not a Protocol name)}
  HRTAMLTOT:
    formula: sum(max(0, HourlyAML))
    unit: MWh
    grain: hour
    range: [1, 200000]
    posted: true
    description: Real-Time Adjusted Metered Load of the whole market in the hour

  # Load comes by QSE, or by QSE and Load Zone.
  RTAML:
    formula: sum(ZoneAML)
    unit: MWh
    range: [-1000, 30000]
    posted: true
    unlisted: 0
    metered: true
    description: Real-Time Adjusted Metered Load
  WholeMarket:
    formula: count(where=has_value(LRS)) > 1 and abs(sum(LRS) - 1) < 0.0001
    type: flag
    grain: interval
    description: The files hold several QSEs, whose shares add up to 1
  OneLoad:
    formula: has_value(Loads) and Loads == 1
    optional: [Loads]
    type: flag
    grain: interval
    description: Only one QSE has load, whatever others have resources
  Loads: {formula: count(where=RTAML != 0), unit: "1", grain: interval, description: The QSEs that have load}

inputs:
  ZoneAML:
    unit: MWh
    grain: qse-point-interval
    range: [-1000, 30000]
    columns: [RTAML]
    unlisted: 0
    metered: true
    description: Real-Time Adjusted Metered Load in one Load Zone

notices:
  lone-share:
    when: LRS == 1 and (OneLoad or not WholeMarket)
    message: The files hold the load of one QSE, which is taken to serve all of it; give its LRS, or RTAMLTOT

invariants:
  share-not-negative: {holds: LRS >= 0, given: [RTAML, RTAMLTOT]}
  share-rises-with-load: {of: LRS, never_falls_with: RTAML, given: [RTAML, RTAMLTOT]}

examples:
  - name: a tenth of the load, by hand from 6.6.2
    given: {ZoneAML: 1200, RTAMLTOT: 12000, HRTAMLTOT: 48000}
    expect: {LRS: 0.1, HLRS: 0.025}
  - name: a net exporter has no share, by hand from 6.6.2
    given: {RTAML: -50, RTAMLTOT: 12000, HRTAMLTOT: 48000}
    expect: {LRS: 0, HLRS: 0}
