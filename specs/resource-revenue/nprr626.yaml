# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: resource-revenue
revision: nprr626
title: The on-line imbalance also earns the reliability deployment price
citation: NPRR626; Nodal Protocols 6.7.5(7)
status: in-force
effective: 2015-06-25
date_provenance: assumed
order: 10

variables:
  ImbalanceRealTime: {formula: previous - RTRDASIAMT_Resource}
  RTRDASIAMT_Resource: {from: as-imbalance}

examples:
  - name: both amounts are paid, by hand
    given: {RTASIAMT_Resource: -100, RTRDASIAMT_Resource: -12}
    expect: {ImbalanceRealTime: 112}
