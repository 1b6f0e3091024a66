# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: asdc
revision: rtc
title: Ancillary Service Demand Curves under real-time co-optimisation
description: The curves go live, with NPRR1268 and NPRR1269 already in their text.
citation: Nodal Protocols 4.4.12
status: in-force
effective: 2025-12-05
order: 10

examples:
  - name: the end of the ECRS block, as posted for 2026-09-06
    given: {ASType: ECRS, Quantity: 345, Reserve: 0, CurvePlanMW: 1150}
    expect: {Price: 5050}
  - name: the first ECRS step is the third segment, as posted for 2026-09-06
    given: {ASType: ECRS, Quantity: 346, Reserve: 3002, CurvePlanMW: 1150}
    expect: {Price: 3353.06}
