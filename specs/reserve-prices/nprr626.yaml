# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserve-prices
revision: nprr626
title: A price for reliability deployments
description: ERCOT's notice gives the week of 2015-06-22, not the day.
citation: NPRR626; ERCOT market notice M-B052115-04
status: in-force
effective: 2015-06-25
date_provenance: assumed
order: 10

inputs:
  # Not read from `rtordpa`, which would rerun the dispatch whenever telemetry is among the files.
  RTORDPA:
    unit: $/MWh
    grain: run
    range: [0, 10000]
    description: Real-Time On-Line Reliability Deployment Price Adder, held as given under any rules
parameters:
  VOLL: {from: ordc, shared: hour}
variables:
  SystemLambda: {from: ordc}
  RTRDP:
    formula: time_average(RTORDPA)
    unit: $/MWh
    range: [0, 10000]
    result: true
    description: Real-Time On-Line Reliability Deployment Price

notices:
  deployment-adder-past-voll:
    when: RTORDPA > max(0, VOLL - SystemLambda - RTORPA) + 0.01
    message: RTORDPA was used as given, but lifts the price past VOLL; the rtordpa methodology recomputes it

examples:
  - name: one run that covers the interval
    given: {RTORPA: 100, RTOFFPA: 30, RTORDPA: 12}
    expect: {RTRDP: 12}
