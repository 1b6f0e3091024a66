# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr1323
title: Restore the cap on reserve prices that phase 2 of NPRR1290 removed
description: It took effect with that phase, and stands first so that the cap holds at every point of the timeline.
citation: NPRR1323; Nodal Protocols 6.5.7.3(14)(d) (2026-11-06)
status: in-force
effective: 2026-08-27
date_provenance: assumed
order: 10

variables:
  RTMCPC<AS>S: {formula: "min(previous, VOLL)"}

examples:
  - name: the price of <AS.name> is capped at VOLL again
    with: [nprr1290]
    given: {DispatchMCPC<AS>: 9052}
    expect: {RTMCPC<AS>S: 5000}
