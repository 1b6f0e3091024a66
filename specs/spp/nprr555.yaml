# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: spp
revision: nprr555
title: The on-line reserve adder enters the price
description: >-
  NPRR568 made this change and went live together with NPRR555. The floor is read as applying last,
  after the adders.
citation: Nodal Protocols 6.5.7.3(8); ERCOT market notice M-A050114-02
status: in-force
effective: 2014-06-01
order: 20

variables:
  RTRSVPOR: {from: reserve-prices}
  PriceAdder: {formula: previous + RTRSVPOR}

examples:
  - name: LMP plus adder, by hand from 6.6.1.1
    given: {LMP: 25, RTRSVPOR: 100}
    expect: {RTSPP: 125}
  - name: the floor comes last, by hand from 6.6.1.1
    given: {LMP: -300, RTRSVPOR: 20}
    expect: {RTSPP: -251}
