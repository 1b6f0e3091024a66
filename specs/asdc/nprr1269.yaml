# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: asdc
revision: nprr1269
title: A floor of $15 under every demand curve, within its plan
description: The floor is the Protocols'. That this NPRR set it is from the market monitor's report on 2025.
citation: NPRR1269; Nodal Protocols 4.4.12(9)
status: in-force
effective: 2025-12-05
order: 5

parameters:
  FLOOR: 15

examples:
  - name: three standard deviations out, the floor holds to the end of the plan
    given: {ASType: NSPIN, Quantity: 4000, Reserve: 8247, CurvePlanMW: 4000}
    expect: {AORDC: 6.7495, Price: 15}
  - name: past its plan, Non-Spin has no floor
    given: {ASType: NSPIN, Quantity: 4001, Reserve: 8247, CurvePlanMW: 4000}
    expect: {Price: 6.75}
