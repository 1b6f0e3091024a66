# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: co-optimisation
revision: approach-2
title: Lower the offer cap, and value reserves at the difference
description: >-
  The demand curves no longer depend on the run. The paper gives no value for the new cap; $2,000
  is the example in ERCOT's slides of 2018.
citation: Back Cast of Interim Solution B+ to Improve Real-Time Scarcity Pricing (2013), section 2
status: never-in-force
effective: 2014-06-01
date_provenance: assumed
order: 71

parameters:
  SWCAP_NEW:
    value: 2000
    unit: $/MWh
    range: [0, 100000]
    provenance: assumed
    description: The smaller offer cap
    citation: Scarcity Pricing using ORDC for reserves and Pricing Run for Out-Of-Market Actions (2018)
  OFFER_CAP: {value: SWCAP_NEW}
variables:
  v: {formula: "max(0, SWCAP - SWCAP_NEW)"}

examples:
  - name: in scarcity, reserves approach the difference and energy the cap
    at: 2014-07-01 16:00
    given: {EnergyOnlyPrice: 2000, RS: 400, RTOFFCAP: 0}
    expect: {OFFER_CAP: 2000, v: 7000, Adder: 7000, OffLineAdder: 3500}
