# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr1269
title: Floors under proxy reserve offers, and 5/7 of Regulation within the dispatch limits
description: The values are the Protocols'. That this NPRR set them is from the market monitor's report on 2025.
citation: NPRR1269; Nodal Protocols 6.5.7.3(5)(c) and (12) (December 2025)
status: in-force
effective: 2025-12-05
order: 5

parameters:
  REGULATION_RAMP_SHARE: 5 / 7
  PROXY_FLOOR_CAP: 2000
  PROXY_PLAN_SHARE: 0.95

examples:
  - name: the values of the text
    expect: {REGULATION_RAMP_SHARE: 0.714286, PROXY_FLOOR_CAP: 2000, PROXY_PLAN_SHARE: 0.95}
