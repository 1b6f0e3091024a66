# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: rtordpa
revision: nprr1311
title: In firm load shed, a reserve price with its adder is VOLL
description: >-
  It was the top of the service's demand curve, $9,052 for Reg-Up. The NPRR was pending on
  2025-12-10, and its day of effect was not found: the date is that of the first text seen with it.
citation: NPRR1311; Nodal Protocols 6.5.7.3.1(2)(p) (2026-11-06)
status: in-force
effective: 2026-11-06
date_provenance: assumed
order: 10

variables:
  LoadShedPrice<AS>: {formula: VOLL}

invariants:
  load-shed-price-is-voll-<AS>:
    holds: MCPC<AS>S + RTRDPA<AS>S == max(VOLL, MCPC<AS>S)
    when: FirmLoadShed > 0
    given: [MCPC<AS>S, MCPC<AS>S_pr]

examples:
  - name: load shed lifts <AS.name> to VOLL
    given: {FirmLoadShed: 100, MCPC<AS>S: 10}
    expect: {RTRDPA<AS>S: 4990}
