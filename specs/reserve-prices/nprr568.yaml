# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserve-prices
revision: nprr568
title: Fifteen-minute reserve prices
heading: Fifteen-minute reserve prices
summary: The adders of SCED runs, weighted by their seconds in each Settlement Interval
citation: Nodal Protocols 6.7.4(6), NPRR568 text
market: ercot
grain: interval
status: indicative
effective: 2013-11-20
order: 10

variables:
  RTORPA: {from: ordc, posted: true}
  RTOFFPA: {from: ordc, posted: true}
  RTRSVPOR:
    formula: time_average(RTORPA)
    unit: $/MWh
    range: [0, 10000]
    result: true
    weighted_by: [SystemLoad, RTBP]
    description: Real-Time Reserve Price for On-Line Reserves
  RTRSVPOFF:
    formula: time_average(RTOFFPA)
    unit: $/MWh
    range: [0, 10000]
    result: true
    weighted_by: [SystemLoad, RTBP]
    description: Real-Time Reserve Price for Off-Line Reserves
  Coverage:
    formula: coverage(RTORPA)
    unit: "1"
    result: true
    description: Share of the interval that SCED runs cover; below 1 it has no price

examples:
  - name: one run that covers the interval
    given: {RTORPA: 100, RTOFFPA: 30}
    expect: {RTRSVPOR: 100, RTRSVPOFF: 30, Coverage: 1}
