# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: posted-curves
title: Dispatch on the mitigated curves that ERCOT posted
description: >-
  Not a rule but a way to replay a 60-day file: its SCED2 curves already hold ERCOT's proxies and
  mitigation, so they are dispatched as they stand, in one step. Use it with `--with posted-curves`.
citation: ERCOT report NP3-965-ER, 60-Day SCED Disclosure
status: never-in-force
effective: 2010-12-01
order: 90

inputs:
  MitigatedMW: {unit: MW, grain: offer-point, range: [-2000, 2000], description: A point of the curve that ERCOT posted for step 2}
  MitigatedPrice: {unit: $/MWh, grain: offer-point, range: [-250, 9000], description: The price at that point}

solvers:
  dispatch:
    plugin: one_step_dispatch
    arguments: {offer_mw: MitigatedMW, offer_price: MitigatedPrice}

remove: [IsMitigated]
variables:
  IsProxy: {formula: ProxyExtension}

examples:
  - name: ERCOT's own mark is kept
    given: {ProxyExtension: true}
    expect: {IsProxy: true}
