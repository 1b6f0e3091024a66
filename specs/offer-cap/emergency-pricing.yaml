# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: emergency-pricing
title: The Emergency Pricing Program
description: >-
  The date is second-hand, as is the reading that the watched price held RTORPA until
  co-optimisation.
citation: 16 Texas Administrative Code 25.509(c); Nodal Protocols 4.4.11.1
status: in-force
effective: 2023-12-20
order: 10

parameters:
  EPP_APPLIES: {value: true}
variables:
  LowCapPrice: {formula: LCAP, citation: Nodal Protocols 4.4.11}

examples:
  - name: the 24th hour of the program, from 4.4.11.1
    given: {SinceActivation: 23, SinceAlert: null, SinceLapse: 24, LowCap: false}
    expect: {Held: true, EmergencyPricing: true, ComputedCap: 2000, ComputedVOLL: 2000}
  - name: it ends 24 hours after activation, from 4.4.11.1
    given: {SinceActivation: 24, SinceAlert: null, SinceLapse: 0, LowCap: false}
    expect: {Held: false, EmergencyPricing: false, ComputedCap: 5000}
  - name: or 24 hours after an alert, if that is later, from 4.4.11.1
    given: {SinceActivation: 40, SinceAlert: 24}
    expect: {Held: true}
