# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr1290
title: Phase 2, in which only LMPs above VOLL are cut
description: >-
  The approved text replaced the paragraph that also capped the reserve prices, and left that cap
  out. NPRR1323 restored it before either took effect. The date is that from which ERCOT's reports
  have uncapped prices, as the gridstatus project records it.
citation: NPRR1290, phase 2; Nodal Protocols 6.5.7.3(14)(d), grey box (December 2025)
status: in-force
effective: 2026-08-27
date_provenance: assumed
order: 20

variables:
  LMP: {formula: "min(UncappedLMP, max(VOLL, UncappedLMP - Excess))"}
  LoadLMP: {formula: "min(UncappedLoadLMP, max(VOLL, UncappedLoadLMP - Excess))"}
  PointLMP: {formula: "min(UncappedPointLMP, max(VOLL, UncappedPointLMP - Excess))"}
  StepTwoMCPC<AS>: {formula: DispatchMCPC<AS>}

examples:
  - name: congestion keeps an LMP above VOLL, by hand from the text
    given: {DispatchLambda: 6000, UncappedLMP: 7500, UncappedLoadLMP: 6200, UncappedPointLMP: 6100}
    expect: {Excess: 1000, LMP: 6500, LoadLMP: 5200, PointLMP: 5100}
  - name: an LMP is not cut below VOLL
    given: {DispatchLambda: 6000, UncappedLMP: 5500, UncappedLoadLMP: 5400, UncappedPointLMP: 5300}
    expect: {LMP: 5000, LoadLMP: 5000, PointLMP: 5000}
  - name: prices below VOLL stay
    given: {DispatchLambda: 6000, UncappedLMP: 4000, UncappedLoadLMP: 4100, UncappedPointLMP: 4200}
    expect: {LMP: 4000, LoadLMP: 4100, PointLMP: 4200}
