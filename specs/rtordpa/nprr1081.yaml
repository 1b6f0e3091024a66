# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: rtordpa
revision: nprr1081
title: The price is VOLL while firm load is shed
description: >-
  Until 2021-09-15, ERCOT ran this by adding 20,000 MW to the posted RTBLTIMPORT during load shed, so that
  much is taken as load shed. From then on the column includes the MW shed, and cannot tell them apart.
citation: NPRR1081; Nodal Protocols 6.5.7.3.1(2); ERCOT market notice of 2021-09-09
status: in-force
effective: 2021-07-01
order: 10

inputs:
  FirmLoadShed: {unit: MW, range: [0, 30000], default: 0, provenance: assumed, description: Firm load shed in EEA Level 3}
variables:
  RTORDPA: {formula: Room if FirmLoadShed > 0 or RTBLTIMPORT >= 20000 else previous}

invariants:
  load-shed-prices-at-voll:
    holds: SystemLambda + RTORPA + RTORDPA >= VOLL
    when: FirmLoadShed > 0
    given: [lambda_pr, SystemLambda, RTORPA]

examples:
  - name: load shed under the low cap of 2021
    given: {FirmLoadShed: 100, lambda_pr: 400, SystemLambda: 300, RTORPA: 500}
    expect: {RTORDPA: 1200}
  - name: load shed as ERCOT posted it in the summer of 2021
    given: {RTBLTIMPORT: 20000, lambda_pr: 400, SystemLambda: 300, RTORPA: 500}
    expect: {RTORDPA: 1200}
  - name: no load shed
    given: {FirmLoadShed: 0, lambda_pr: 400, SystemLambda: 300, RTORPA: 500}
    expect: {RTORDPA: 100}
