# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr1135
title: Off-line Non-Spin counts only on a unit that is off line
description: Neither its text nor its date was found. It came after 2022-09-15.
citation: NPRR1135, by ERCOT's page for it; Nodal Protocols 6.7.5(7)
status: in-force
effective: 2022-10-14
date_provenance: assumed
order: 20

variables:
  NonSpinReserve:
    formula: previous and NetOutput <= 0
    unconfirmed: A unit is taken to be off line when it has no output.

# The expected values follow from the description above.
examples:
  - name: a unit that is off line
    given: {ResourceType: SCGT90, Status: OFFNS, HSL: 80, NetOutput: 0}
    expect: {RTOFFNSHSL: 20}
  - name: one that says so and is running
    given: {ResourceType: SCGT90, Status: OFFNS, HSL: 80, NetOutput: 30}
    expect: {RTOFFNSHSL: 0}
