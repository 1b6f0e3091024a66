# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: rtordpa
revision: slides-2018
title: The pricing run as ERCOT's slides of 2018 describe it
description: >-
  The slides take away the low limits of RUC and RMR units and add deployed load and ERS to demand.
  They give no other unit more ramp, no bid to the deployed load, and nothing for emergency imports or
  exports. They do not mention the cap at VOLL, which is kept. The Protocols' text of that time was not
  available, so this is offered beside it and applies only when named.
citation: Scarcity Pricing using ORDC for reserves and Pricing Run for Out-Of-Market Actions (2018)
status: never-in-force
effective: 2015-06-25
date_provenance: assumed
order: 20

solvers:
  pricing:
    arguments: {deployed_load: 0}
variables:
  WidenedLDL: {formula: LowLimit, description: "The low limit, as in the dispatch run"}
  WidenedHDL: {formula: HighLimit, description: "The high limit, as in the dispatch run"}
  Imports: {formula: 0}
  Exports: {formula: 0}

# Each expected value is worked by hand from the slides' words.
examples:
  - name: a unit keeps its dispatch limits
    given: {Status: ON, RMR: false, LowLimit: 290, HighLimit: 315}
    expect: {PricingLDL: 290, PricingHDL: 315}
  - name: only deployed load and ERS are added back
    given: {Demand: 60000, RTDNCLR: 900, RTDERS: 400, RTDCTIEIMPORT: 1400, RTDCTIEEXPORT: 30}
    expect: {PricingDemand: 61300}
