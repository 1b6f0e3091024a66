# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: nprr801
title: Relay loads count up to 150% of their RRS
description: >-
  ERCOT's notice, issued ahead, gives 27 to 29 June. It prints the formula for settlement, and says
  that the reserves of the adders changed with it.
citation: NPRR801; ERCOT market notice M-C052617-01
status: in-force
effective: 2017-06-29
date_provenance: assumed
order: 10

variables:
  RTNCLRCAP:
    formula: min(max(RTNCLRNPC - RTNCLRLPC, 0), 1.5 * RTNCLRRRS)
    otherwise: RTNCLRRRS

# Each expected value is worked by hand from the notice's formula.
examples:
  - name: more to shed than may count
    given: {RTNCLRNPC: 2500, RTNCLRLPC: 60, RTNCLRRRS: 1000}
    expect: {RTNCLRCAP: 1500}
  - name: loads within the limit
    given: {RTNCLRNPC: 1500, RTNCLRLPC: 60, RTNCLRRRS: 1000}
    expect: {RTNCLRCAP: 1440}
  - name: loads already shed
    given: {RTNCLRNPC: 40, RTNCLRLPC: 60, RTNCLRRRS: 1000}
    expect: {RTNCLRCAP: 0}
