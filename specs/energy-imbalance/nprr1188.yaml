# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: energy-imbalance
revision: nprr1188
title: Controllable loads settle at their node
description: The formula for CLRAMTTOT was not seen, so it is an input.
citation: Nodal Protocols 6.6.3.1(2) and 6.6.3.2, NPRR1188 grey boxes
status: approved

inputs:
  CLRAMTTOT: &load
    unit: $
    range: [-10000000, 10000000]
    unlisted: 0
    description: The value of the energy of the QSE's controllable loads at the node; negative where they pay
  RTAMLCLRL: {<<: *load, unit: MWh, range: [0, 1000], description: Their load that is in RTAML}

variables:
  RTEIAMT: {formula: previous - CLRAMTTOT}
  ZoneEnergy: {formula: previous + RTAMLCLRL}

waive:
  a-closed-position-costs-nothing: A controllable load pays at its node with no position there.

examples:
  - name: 10 MWh move from a zone's price of $31 to a node's of $20, by hand from the grey boxes
    given: {ResourceAmounts: 0, RTSPP: 30, RTSPPEW: 31, DAEP: 0, DAES: 0, RTAML: 100, RTAMLCLRL: 10, CLRAMTTOT: -200}
    expect: {RTEIAMT: 2990}
