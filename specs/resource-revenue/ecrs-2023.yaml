# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: resource-revenue
revision: ecrs-2023
title: Contingency Reserve Service is sold day-ahead
citation: NPRR863; Nodal Protocols 4.6.4.1
status: in-force
effective: 2023-06-10
order: 10

families:
  SOLD:
    members: {ECR: {name: ECRS}}

examples:
  - name: 20 MW sold at $12, by hand
    given: {PCECRR: 20, MCPCECR: 12}
    expect: {ECRDayAhead: 60}
