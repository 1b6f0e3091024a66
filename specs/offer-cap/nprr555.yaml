# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: nprr555
title: VOLL, and the reserve price adder
description: NPRR568 brought both, and went live together with NPRR555.
citation: Nodal Protocols 4.4.11.1; ERCOT market notice M-A050114-02
status: in-force
effective: 2014-06-01
order: 20

parameters:
  VOLL: {from: ordc, unit: $/MWh, shared: hour, description: Value of Lost Load}
variables:
  ComputedVOLL:
    formula: min(VOLL, ReducedCap) if CapReduced else VOLL
    unit: $/MWh
    result: true
    description: The VOLL that these prices would bring
  RunPrice: {formula: previous + RTORPA}
  RTORPA: {from: ordc, unit: $/MWh, grain: run, range: [0, 10000], posted: true, feeds_back: true}

invariants:
  voll-is-never-raised: {holds: ComputedVOLL <= VOLL, given: [CapReduced, ReducedCap]}

examples:
  - name: VOLL follows the low cap, as ERCOT's 2022 report on the ORDC says it did in 2021
    given: {CapReduced: true, ReducedCap: 2000}
    expect: {ComputedVOLL: 2000}
