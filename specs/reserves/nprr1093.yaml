# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserves
revision: nprr1093
title: Load Resources that are not controllable may carry Non-Spin
citation: NPRR1093; Nodal Protocols 6.7.5(7) and the Market Rules Notes, as printed in NPRR1131
status: in-force
effective: 2022-05-27
order: 10

variables:
  Sheddable: {formula: NonControllable and LoadRRS + LoadNonSpin > 0}
  RTNCLRNSCAP:
    formula: min(max(RTNCLRNPC - RTNCLRLPC, 0), 1.5 * RTNCLRNS)
    otherwise: RTNCLRNS
    unit: MW
    result: true
    description: Non-Spin capacity of Load Resources that are not controllable
    unconfirmed: This is settlement's formula; the adders' own text was not available.
  RTNCLRNS:
    formula: (1 - DF) * sum(LoadNonSpin, where=NonControllable)
    unit: MW
    description: Non-Spin on Load Resources that are not controllable

# Each expected value is worked by hand from the formula, with a discount of 1%.
examples:
  - name: a relay load with more to shed than may count
    given: {LoadStatus: ONRL, LoadRRS: 0, LoadNonSpin: 100, Consumption: 300, LPC: 10}
    expect: {RTNCLRNSCAP: 148.5}
  - name: one with less to shed than it has sold
    given: {LoadStatus: ONRL, LoadRRS: 0, LoadNonSpin: 100, Consumption: 60, LPC: 10}
    expect: {RTNCLRNSCAP: 49.5}
  - name: one below its low limit
    given: {LoadStatus: ONRL, LoadRRS: 20, LoadNonSpin: 100, Consumption: 5, LPC: 10}
    expect: {RTNCLRNSCAP: 0, Sheddable: true}
  - name: one whose consumption is not known
    given: {LoadStatus: ONRL, LoadNonSpin: 100}
    expect: {RTNCLRNSCAP: 99}
  - name: a controllable load
    given: {LoadStatus: ONCLR, LoadRRS: 0, LoadNonSpin: 100, Consumption: 300, LPC: 10}
    expect: {RTNCLRNSCAP: 0}
