# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr1282
title: Ancillary Service durations under co-optimisation
description: Storage must sustain Regulation and RRS for 30 minutes, not 15, and ECRS for one hour, not two.
citation: >-
  NPRR1282; Nodal Protocols 8.1.1.3.1(2), 8.1.1.3.2(4) and 8.1.1.3.4(2), as slide 22 of ERCOT's RTC+B
  Overview of the "+ Batteries" Portion of the Project (July 2025) gives them
status: in-force
effective: 2025-12-05
order: 6

parameters:
  HOURS_RU: 0.5
  HOURS_RD: 0.5
  HOURS_RR: 0.5
  HOURS_ECR: 1

examples:
  - name: the durations of ERCOT's slide
    expect: {HOURS_RU: 0.5, HOURS_RD: 0.5, HOURS_RR: 0.5, HOURS_ECR: 1, HOURS_NS: 4, HOURS_FFR: 0.25}
