# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: rtc
title: The cap that falls is the day-ahead one
description: The real-time offer cap is $2,000 at all times. One adder is left in the watched price.
citation: Nodal Protocols 4.4.11 and 4.4.11.1, Real-Time Co-optimization text
status: in-force
effective: 2025-12-05
order: 10

remove: [RTORPA, RTORDPA]
parameters:
  HCAP: {value: 5000, description: High System-Wide Offer Cap of the Day-Ahead Market}
  VOLL: {from: asdc}
variables:
  RunPrice: {formula: SystemLambda + RTRDPA}
  SystemLambda: {from: sced, posted: true, feeds_back: true}
  RTRDPA: {from: rtordpa, unit: $/MWh, grain: run, range: [0, 10000], posted: true, feeds_back: true}

examples:
  - name: Lambda and its adder, by hand
    given: {SystemLambda: 4200, RTRDPA: 800}
    expect: {EnergyPrice: 5000}
  - name: both fall under the low cap, from 4.4.11.1
    given: {LowCap: true, EmergencyPricing: false}
    expect: {ComputedCap: 2000, ComputedVOLL: 2000}
