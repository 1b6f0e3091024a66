# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: spp
revision: nprr626
title: The reliability deployment adder enters the price
citation: NPRR626; Scarcity Pricing using ORDC for reserves and Pricing Run for Out-Of-Market Actions (2018)
status: in-force
effective: 2015-06-25
date_provenance: assumed
order: 10

variables:
  RTRDP: {from: reserve-prices}
  PriceAdder: {formula: previous + RTRDP}

examples:
  - name: LMP plus both adders, by hand from 6.6.1.1
    given: {LMP: 25, RTRSVPOR: 100, RTRDP: 12}
    expect: {RTSPP: 137}
