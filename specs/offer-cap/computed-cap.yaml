# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: computed-cap
title: VOLL and the offer cap follow the prices in the files
description: >-
  Add it to any methodology to price each hour at the VOLL and cap that `offer-cap` computes. The prices
  that lower them are taken as posted, though a lower VOLL would in turn have lowered them.
citation: Nodal Protocols 4.4.11.1
status: never-in-force
effective: 2014-06-01
order: 90

variables:
  VOLL: {formula: "min(previous, ReducedCap) if CapReduced else previous", range: [2000, 9000]}
  SWCAP: {formula: "min(previous, ReducedCap) if CapReduced else previous", range: [2000, 9000]}

examples:
  - name: under a lowered cap, from 4.4.11.1
    given: {CapReduced: true, ReducedCap: 2000}
    expect: {VOLL: 2000, SWCAP: 2000}
