# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: rtc-baseline
title: The terms of co-optimisation before NPRR1269 and NPRR1282
description: >-
  These values never ran: both revisions were approved first, and went live with co-optimisation.
  They are what `--without nprr1269` and `--without nprr1282` return to. The text that NPRR1269
  replaced was not found, so its absence is read as no scaling and no floor under proxy offers.
citation: ERCOT, RTC+B Overview of the "+ Batteries" Portion of the Project (July 2025), slide 22
status: in-force
effective: 2025-12-05
order: 2

parameters:
  HOURS_RU: &hours {value: 0.25, unit: h, range: [0, 24], description: How long storage must be able to sustain Reg-Up}
  HOURS_RD: {<<: *hours, description: The same for Reg-Down}
  HOURS_RR: {<<: *hours, description: The same for RRS}
  HOURS_ECR: {<<: *hours, value: 2, description: The same for ECRS}
  HOURS_NS: {<<: *hours, value: 4, description: The same for Non-Spin}
  HOURS_FFR:
    <<: *hours
    description: The same for RRS as Fast Frequency Response
    citation: Nodal Protocols 3.18(3)(d) (December 2025)
  REGULATION_RAMP_SHARE:
    value: 1
    unit: "1"
    range: [0, 1]
    provenance: assumed
    description: The share of a Regulation award that must fit within the dispatch limits
  PROXY_FLOOR_CAP:
    value: 0
    unit: $/MWh
    range: [0, 20000]
    provenance: assumed
    description: The most that the floor under a proxy reserve offer can be
  PROXY_PLAN_SHARE:
    value: 0.95
    unit: "1"
    range: [0, 1]
    provenance: assumed
    description: The share of the plan at which the demand curve gives that floor
