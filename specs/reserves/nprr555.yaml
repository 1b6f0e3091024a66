# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserves
revision: nprr555
title: Controllable Load Resources count by their Base Points
description: All three terms of RTCLRCAP are read as sums over the same loads, those in SCED.
citation: ORDC methodology (2013-09-19), 5.2.1, Version 2
status: in-force
effective: 2014-06-01
order: 20

remove: [RTCLRREG, RTCLRRRS, RTNCLRNS]
inputs:
  LoadBasePoint: {unit: MW, grain: load-run, columns: [BasePoint], range: [0, 2000], description: Base Point of a load}
  LPC: {unit: MW, grain: load-run, range: [0, 2000], description: Low Power Consumption}
variables:
  RTCLRBP:
    formula: sum(LoadBasePoint, where=LoadStatus == "ONCLR")
    unit: MW
    result: true
    description: Base Points of Controllable Load Resources in SCED
  RTCLRLSL:
    formula: sum(LPC, where=LoadStatus == "ONCLR")
    unit: MW
    result: true
    columns: [RTCLRLPC]
    description: Low limits of Controllable Load Resources in SCED
  RTCLRNS:
    formula: sum(LoadNonSpin, where=LoadStatus == "ONCLR")
    description: Non-Spin on Controllable Load Resources in SCED

examples:
  - name: a load in SCED
    given: {LoadStatus: ONCLR, LoadBasePoint: 60, LPC: 10, LoadNonSpin: 20}
    expect: {RTCLRBP: 60, RTCLRLSL: 10, RTCLRNS: 20}
  - name: a load outside it
    given: {LoadStatus: ONRGL, LoadBasePoint: 60, LPC: 10, LoadNonSpin: 20}
    expect: {RTCLRBP: 0, RTCLRLSL: 0, RTCLRNS: 0}
