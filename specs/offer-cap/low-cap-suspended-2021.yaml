# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: low-cap-suspended-2021
title: The Commission suspends the low cap
description: Peaker Net Margin passed its threshold on 2021-02-16, but the cap stayed until an order of March 3.
citation: ERCOT market notice M-C021521-01; 2021 State of the Market Report for the ERCOT Electricity Markets
status: in-force
effective: 2021-02-15
ends: 2021-03-04
order: 10

parameters:
  LOW_CAP_APPLIES: {value: false}

examples:
  - name: Day 3 of the storm kept the high cap, as that report says
    at: 2021-02-18 12:00
    given: {Passed: true, LowCapDay: 2021-02-18}
    expect: {LowCap: false}
