# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr801
title: A relay load counts for what it can shed, up to 150% of its RRS
description: ERCOT's notice, issued ahead, gives 27 to 29 June.
citation: NPRR801; ERCOT market notice M-C052617-01; Nodal Protocols 6.7.5(7)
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
  - name: less to shed than was sold
    given: {RTNCLRNPC: 7, RTNCLRLPC: 2, RTNCLRRRS: 8}
    expect: {RTNCLRCAP: 5}
  - name: more to shed than may count
    given: {RTNCLRNPC: 20, RTNCLRLPC: 2, RTNCLRRRS: 8}
    expect: {RTNCLRCAP: 12}
  - name: consumption below the low limit
    given: {RTNCLRNPC: 1, RTNCLRLPC: 2, RTNCLRRRS: 8}
    expect: {RTNCLRCAP: 0}
