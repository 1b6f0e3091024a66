# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: prc
revision: nprr801
title: A relay load counts for what it can shed, up to 150% of its RRS
description: >-
  ERCOT's notice, issued ahead, gives 27 to 29 June, and speaks of a QSE's responsibility. The limit
  is applied to each load, as in the last text before co-optimisation.
citation: NPRR801; ERCOT market notice M-C052617-01; Nodal Protocols 6.5.7.5
status: in-force
effective: 2017-06-29
date_provenance: assumed
order: 10

inputs:
  Consumption: {unit: MW, grain: load-run, range: [0, 2000], description: Net real power consumption}
  LPC: {unit: MW, grain: load-run, range: [0, 2000], description: Low Power Consumption}
variables:
  RelayDuty:
    formula: LoadRRS
    unit: MW
    grain: load-run
    description: The services for which a relay load can be shed
  PRC4:
    formula: sum(min(max(Consumption - LPC, 0), 1.5 * RelayDuty), where=ResponsiveLoad)
    otherwise: sum(RelayDuty, where=ResponsiveLoad)
    description: Consumption that loads on under-frequency relays can shed

# Each expected value is worked by hand from the notice.
examples:
  - name: more to shed than may count
    given: {LoadStatus: ONRL, Consumption: 100, LPC: 10, LoadRRS: 40}
    expect: {PRC4: 60}
  - name: less to shed than was sold
    given: {LoadStatus: ONRL, Consumption: 45, LPC: 10, LoadRRS: 40}
    expect: {PRC4: 35}
  - name: consumption below the low limit
    given: {LoadStatus: ONRL, Consumption: 5, LPC: 10, LoadRRS: 40}
    expect: {PRC4: 0}
  - name: a controllable load
    given: {LoadStatus: ONCLR, Consumption: 100, LPC: 10, LoadRRS: 40}
    expect: {PRC4: 0}
