# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserve-prices
revision: rtc
title: A clearing price for each Ancillary Service
description: >-
  The reserve price adders end. The 15-minute adders of the services are named as in ERCOT's report
  NP6-324-CD. A price in $/MWh is one in $/MW for an hour.
citation: Nodal Protocols 6.6.1.1 and 6.6.1.6, Real-Time Co-optimization text
status: in-force
effective: 2025-12-05
order: 10

families: {AS: {from: services}}
remove: [RTORPA, RTOFFPA, RTORDPA, RTRSVPOR, RTRSVPOFF, SystemLambda, VOLL, deployment-adder-past-voll]

variables:
  RTMCPC<AS>:
    formula: time_average(RTMCPC<AS>S + RTRDPA<AS>S)
    unit: $/MWh
    range: [0, 20000]
    result: true
    description: Real-Time Market Clearing Price for Capacity for <AS.name>
    citation: Nodal Protocols 6.6.1.6
  RTRDP:
    formula: time_average(RTRDPA)
    description: Real-Time Reliability Deployment Price for energy
    citation: Nodal Protocols 6.6.1.2(1)
  <AS.adder>:
    formula: time_average(RTRDPA<AS>S)
    unit: $/MWh
    range: [0, 10000]
    result: true
    description: The part of RTMCPC<AS> that is the reliability deployment adder
    citation: Nodal Protocols 6.6.1.7; report NP6-324-CD
  Coverage: {formula: coverage(RTRDPA)}

  # Each run's prices: as posted, or else from the dispatch.
  RTMCPC<AS>S:
    from: sced
    unit: $/MWh
    grain: run
    range: [0, 10000]
    posted: true
    description: The run's clearing price for <AS.name>
  RTRDPA<AS>S:
    from: rtordpa
    unit: $/MWh
    grain: run
    range: [0, 10000]
    posted: true
    description: The run's reliability deployment adder for <AS.name>
  RTRDPA:
    from: rtordpa
    unit: $/MWh
    grain: run
    range: [0, 10000]
    posted: true
    description: The run's reliability deployment adder for energy

invariants:
  price-holds-its-adder-<AS>:
    holds: RTMCPC<AS> >= <AS.adder> >= 0
    given: [RTMCPC<AS>S, RTRDPA<AS>S]

examples:
  - name: one run that covers the interval, by hand
    given: {RTRDPA: 12, RTRDPARUS: 1, RTRDPARDS: 2, RTRDPARRS: 3, RTRDPAECRS: 4, RTRDPANSS: 5}
    expect: {RTRDP: 12, RTRDPRU: 1, RTRDPRD: 2, RTRDPRRS: 3, RTRDPECRS: 4, RTRDPNS: 5, Coverage: 1}
  - name: the price of <AS.name> holds its adder, by hand from 6.6.1.6
    given: {RTMCPC<AS>S: 20, RTRDPA<AS>S: 5}
    expect: {RTMCPC<AS>: 25}
