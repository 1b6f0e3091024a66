# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: lolp
revision: lolp-convolution
title: Convolve the errors of load, renewables and forced outages
description: >-
  Option 1, which ERCOT describes but did not adopt. The slides give no formula. Each part is read
  as the history of its own group, signed so that a positive value uses up reserve, and the three as
  independent.
citation: Scarcity Pricing using ORDC for reserves and Pricing Run for Out-Of-Market Actions (2018)
status: never-in-force
order: 70

remove: [few-runs, error-rises-with-forecast, error-falls-with-outcome]
inputs:
  LoadError: {unit: MW, grain: hour, range: [-20000, 20000], description: Actual load less its forecast}
  RenewableError: {unit: MW, grain: hour, range: [-20000, 20000], description: Forecast renewable output less the actual}
  ForcedOutage: {unit: MW, grain: hour, range: [0, 50000], description: Capacity forced out after the forecast was made}
  ReserveMW: {unit: MW, grain: season-block-level, range: [0, 20000], description: A level of reserve}

parameters:
  CURVE_STEP:
    value: 500
    unit: MW
    range: [1, 20000]
    description: Spacing of the reserve levels at which the curve is listed
    citation: A choice of this project; it changes no value

solvers:
  estimate:
    plugin: error_convolution
    arguments: {demand: LoadError, renewable: RenewableError, outage: ForcedOutage, step: CURVE_STEP}

variables:
  ReserveError: {formula: LoadError + RenewableError + ForcedOutage}
  LOLP:
    solver: estimate.exceedance
    unit: "1"
    grain: season-block-level
    result: true
    description: Chance that the three together exceed the reserve, with no normal curve assumed
  NormalLOLP:
    formula: normal_tail((ReserveMW - mu) / sigma)
    unit: "1"
    grain: season-block-level
    result: true
    description: The same chance on the normal curve with this mu and sigma

invariants:
  normal-chance-falls-with-reserve: {of: NormalLOLP, never_rises_with: ReserveMW, when: sigma > 0, given: [mu, sigma]}

waive:
  NormalLOLP-defined: Errors that never vary have no normal curve.

examples:
  - name: each part uses up reserve
    given: {LoadError: 300, RenewableError: -120, ForcedOutage: 45}
    expect: {ReserveError: 225}
  - name: one standard deviation above the mean
    given: {mu: 200, sigma: 1300, ReserveMW: 1500}
    expect: {NormalLOLP: 0.158655}
