# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr568
title: Project the reserve price adders too
description: >-
  The text does not say how reserves are projected. Here the on-line reserve falls by the rise in
  base points of the resources that count towards it, and the off-line reserve stays as it is.
citation: Nodal Protocols 6.5.7.3(7), as replaced by NPRR568
status: in-force
effective: 2013-11-20
order: 10

solvers:
  projection:
    arguments: {holds_reserve: HoldsReserve}

parameters:
  VOLL: {from: ordc, unit: $/MWh, shared: hour}
  X: {from: ordc, unit: MW}
  delta: {from: ordc}
  sigma: {from: ordc, unit: MW}

variables:
  mu_S: {from: ordc, unit: MW}
  mu_NS: {from: ordc, unit: MW}
  sigma_S: {from: ordc, unit: MW}
  RTOLCAP: {from: ordc, posted: true, range: [-5000, 100000]}
  RTOFFCAP: {from: ordc, posted: true, range: [0, 50000]}
  LeftOut: {from: reserves}
  HoldsReserve:
    formula: LeftOut == "counted"
    otherwise: "True"
    type: flag
    grain: resource-run
    description: Its headroom is part of RTOLCAP
  ReserveChange:
    solver: projection.reserve_change
    unit: MW
    grain: projection
    range: [-20000, 20000]
    description: The change in on-line reserve since the binding run
  ProjectedRTOLCAP:
    formula: RTOLCAP + ReserveChange
    unit: MW
    grain: projection
    range: [-5000, 100000]
    description: Non-binding on-line reserve
  ProjectedValue:
    formula: max(0, VOLL - ProjectedLambda)
    unit: $/MWh
    grain: projection
    description: Net value of load curtailment
  ProjectedRTORPA:
    formula: >-
      ProjectedRTOFFPA + ProjectedValue * delta
      * (1 if ProjectedRTOLCAP <= X else normal_tail((ProjectedRTOLCAP - X - mu_S) / sigma_S))
    unit: $/MWh
    grain: projection
    result: true
    description: Non-binding On-Line Reserve Price Adder
  ProjectedRTOFFPA:
    formula: >-
      ProjectedValue * (1 - delta)
      * (1 if ProjectedRTOLCAP + RTOFFCAP <= X else normal_tail((ProjectedRTOLCAP + RTOFFCAP - X - mu_NS) / sigma))
    unit: $/MWh
    grain: projection
    result: true
    description: Non-binding Off-Line Reserve Price Adder

invariants:
  projected-adders-ordered:
    holds: 0 <= ProjectedRTOFFPA <= ProjectedRTORPA
    given: [ProjectedLambda, ProjectedRTOLCAP, RTOFFCAP]
  projected-price-within-voll:
    holds: ProjectedLambda + ProjectedRTORPA <= max(VOLL, ProjectedLambda)
    given: [ProjectedLambda, ProjectedRTOLCAP, RTOFFCAP]

examples:
  - name: ERCOT's look-ahead to 00:15 on 2014-06-01, from report NP6-325-CD
    at: 2014-06-01 00:10:01
    given: {ProjectedLambda: 33.8459, ProjectedRTOLCAP: 6762.25, RTOFFCAP: 1987.92}
    expect: {ProjectedRTORPA: 0.0882, ProjectedRTOFFPA: 0.0503}
  - name: rising demand uses up reserve
    at: 2014-07-01 16:00
    given: {ProjectedLambda: 50, RTOLCAP: 4600, ReserveChange: -600, RTOFFCAP: 1000, LeftOut: counted}
    expect: {ProjectedRTORPA: 66.3928, ProjectedRTOFFPA: 24.4336, HoldsReserve: true}
  - name: all reserve at X
    at: 2014-07-01 16:00
    given: {ProjectedLambda: 50, ProjectedRTOLCAP: 1500, RTOFFCAP: 500}
    expect: {ProjectedRTORPA: 8950, ProjectedRTOFFPA: 4475}
  - name: on-line reserve at X
    at: 2014-07-01 16:00
    given: {ProjectedLambda: 50, ProjectedRTOLCAP: 2000, RTOFFCAP: 1000}
    expect: {ProjectedRTORPA: 5197.2020}
  - name: an unevenly split hour, with each curve at its middle
    given: {delta: 0.25, mu_S: 100, mu_NS: 400, sigma: 1000, sigma_S: 316, ProjectedLambda: 1000, ProjectedRTOLCAP: 2100,
            RTOFFCAP: 300}
    expect: {ProjectedRTOFFPA: 3000, ProjectedRTORPA: 4000}
