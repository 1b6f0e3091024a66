# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: puct-51871
title: The low cap no longer follows gas
description: The day is not known. The low cap was $2,000 for all of the time that it applied, from 2021-03-04.
citation: PUCT Project 51871; Nodal Protocols 4.4.11
status: in-force
effective: 2021-03-04
date_provenance: assumed
order: 10

remove: [LCAP_HEAT_RATE, GasPrice]
variables:
  LowCapPrice: {formula: LCAP}

examples:
  - name: the low cap, from 4.4.11
    expect: {LowCapPrice: 2000}
