# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: nprr1176
title: Energy Emergency Alert Level 1 begins at 2,500 MW
citation: NPRR1176; Nodal Protocols 6.5.7.3(12), which ties the cut-off to the alert level
status: in-force
effective: 2023-11-01
order: 20

parameters:
  EEA1:
    value: 2500
    unconfirmed: The new alert level and its date are known from press reports.

examples:
  - name: no off-line reserve at the new level
    given: {PRC: 2500, RTOFFGEN: 2130, RTCLRNS: 12, RTOLNSRS: 300, RTNCLRNSCAP: 40}
    expect: {RTOFFCAP: 0}
  - name: just above it
    given: {PRC: 2501, RTOFFGEN: 2130, RTCLRNS: 12, RTOLNSRS: 300, RTNCLRNSCAP: 40}
    expect: {RTOFFCAP: 2482}
