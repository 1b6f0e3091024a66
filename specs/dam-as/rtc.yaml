# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: dam-as
revision: rtc
title: Day-ahead Ancillary Service payments, charges and true-up
summary: What each QSE is paid and charged for the reserves bought in the Day-Ahead Market
description: >-
  A negative amount is paid to the QSE. The charges rest on sums over the whole market; a lone QSE
  gives the price to load, the market's quantity and its HLRS as columns.
citation: Nodal Protocols 4.6.4 and 6.7.1, Real-Time Co-optimization text
heading: Day-Ahead Ancillary Service Settlement
since: 0.2.0
market: ercot
grain: qse-hour
status: in-force
effective: 2025-12-05
order: 10

families: {AS: {from: services}}

parameters:
  OneHour: {value: 1, unit: h, range: [0, 1], description: Length of an Operating Hour}

variables:
  # The Protocols.
  PC<AS>AMT: &amount
    formula: -MCPC<AS> * PC<AS> * OneHour
    unit: $
    result: true
    charged_to: QSE
    description: Procured Capacity for <AS.name> Amount
    citation: Nodal Protocols 4.6.4.1, paragraph (1) for each service
  PC<AS>:
    formula: sum(PC<AS>R)
    unit: MW
    range: [0, 10000]
    unlisted: 0
    description: <AS.name> that the QSE's resources sold
    citation: Nodal Protocols 4.6.4.1, paragraph (1) for each service
  DAPC<AS>OAMT:
    <<: *amount
    formula: -MCPC<AS> * DA<AS>OAWD * OneHour
    description: Day-Ahead Procured Capacity for <AS.name> Only Amount
    citation: Nodal Protocols 4.6.4.1, paragraph (2) for each service
  DA<AS>AMT:
    <<: *amount
    formula: DA<AS>PR * DA<AS>Q * OneHour
    description: Day-Ahead <AS.name> Amount
    citation: &charge Nodal Protocols 4.6.4.2, paragraph (1) for each service
  # The text has no rule for a total of 0 MW. With nothing paid there is nothing to charge.
  DA<AS>PR:
    formula: 0 if DAPC<AS>AMTTOT == 0 else -DAPC<AS>AMTTOT / (DA<AS>QTOT * OneHour)
    unit: $/MWh
    grain: hour
    range: [0, 50000]
    posted: true
    description: Day-Ahead <AS.name> Price to load
    citation: *charge
  DAPC<AS>AMTTOT:
    formula: sum(PC<AS>AMT + DAPC<AS>OAMT)
    unit: $
    grain: hour
    range: [-1000000000, 0]
    description: The market's payments for <AS.name>
    citation: *charge
  DA<AS>QTOT:
    formula: sum(DA<AS>Q)
    unit: MW
    grain: hour
    range: [1, 20000]
    posted: true
    description: The market's total of DA<AS>Q
    citation: *charge
  DA<AS>Q:
    formula: DA<AS>O - DASA<AS>Q
    unit: MW
    description: The QSE's obligation that it did not self-arrange
    citation: *charge
  DARTPC<AS>AMT:
    <<: *amount
    formula: (DA<AS>NOBL - DASA<AS>Q) * DA<AS>PR * OneHour - DA<AS>AMT
    description: Day-Ahead Updated Real-Time Procured Capacity for <AS.name> Amount
    citation: Nodal Protocols 6.7.1(1)
  DA<AS>NOBL:
    formula: DAPC<AS>QTOT * HLRS
    unit: MW
    range: [0, 20000]
    description: The QSE's obligation by its actual load
    citation: Nodal Protocols 6.7.1(1)
  OwnSupply<AS>:
    formula: sum(PC<AS> + DA<AS>OAWD + DASA<AS>Q)
    unit: MW
    grain: hour
    description: The <AS.name> that QSEs sold or arranged, against which the market's total is checked (not a Protocol name)
  DAPC<AS>QTOT:
    formula: sum(PC<AS> + DA<AS>OAWD + DASA<AS>Q)
    unit: MW
    grain: hour
    range: [0, 20000]
    description: All of the <AS.name> that was bought or self-arranged
    citation: Nodal Protocols 6.7.1(1)
  HLRS: {from: load-allocation, range: [0, 1], posted: true}

  # The statement: each resource's part, and totals by day.
  PC<AS>AMT_Resource:
    formula: -MCPC<AS> * PC<AS>R * OneHour
    unit: $
    grain: resource-hour
    result: true
    description: The resource's part of PC<AS>AMT
  PC<AS>AMT_ResourceDay:
    formula: sum(PC<AS>AMT_Resource)
    unit: $
    grain: resource-day
    result: true
    description: The day's total of the resource's part of PC<AS>AMT
  PC<AS>AMT_Day: &day {formula: sum(PC<AS>AMT), unit: $, grain: qse-day, result: true, description: The day's total of PC<AS>AMT}
  DAPC<AS>OAMT_Day: {<<: *day, formula: sum(DAPC<AS>OAMT), description: The day's total of DAPC<AS>OAMT}
  DA<AS>AMT_Day: {<<: *day, formula: sum(DA<AS>AMT), description: The day's total of DA<AS>AMT}
  DARTPC<AS>AMT_Day: {<<: *day, formula: sum(DARTPC<AS>AMT), description: The day's total of DARTPC<AS>AMT}
  LoneQSE<AS>:
    formula: count(where=has_value(DA<AS>O)) == 1 and DA<AS>PR * sum(DA<AS>Q) * OneHour == -sum(PC<AS>AMT + DAPC<AS>OAMT) != 0
    type: flag
    grain: hour
    description: The price to load comes from a single QSE's rows

inputs:
  MCPC<AS>: {unit: $/MWh, grain: hour, range: [0, 50000], description: Day-ahead clearing price for <AS.name>}
  PC<AS>R: {unit: MW, grain: resource-hour, range: [0, 2000], unlisted: 0, description: <AS.name> that the resource sold}
  DA<AS>O: {unit: MW, range: [0, 10000], unlisted: 0, description: The QSE's obligation for <AS.name> by its past load}
  DA<AS>OAWD: &position
    unit: MW
    range: [0, 10000]
    unlisted: 0
    default: 0
    provenance: assumed
    description: <AS.name> sold with no resource behind it
  DASA<AS>Q: {<<: *position, range: [-10000, 10000], description: <AS.name> that the QSE self-arranged}

notices:
  lone-qse-<AS>:
    when: LoneQSE<AS>
    message: The files hold one QSE, whose payments are taken for the market's; give the prices to load, such as DARUPR

invariants:
  sellers-are-paid-<AS>:
    holds: PC<AS>AMT <= 0 and DAPC<AS>OAMT <= 0
    given: [PC<AS>]
  charges-recover-payments-<AS>:
    holds: abs(DA<AS>PR * DA<AS>QTOT * OneHour + DAPC<AS>AMTTOT) < 0.005
    given: [DAPC<AS>AMTTOT, DA<AS>QTOT]
  true-up-leaves-the-actual-share-<AS>:
    holds: abs(DA<AS>AMT + DARTPC<AS>AMT - (DA<AS>NOBL - DASA<AS>Q) * DA<AS>PR * OneHour) < 0.005
    given: [DA<AS>NOBL, DA<AS>PR]
  the-market-total-is-its-own-supply-<AS>:
    holds: DAPC<AS>QTOT == OwnSupply<AS>

examples:
  - name: payments for <AS.name>, by hand from 4.6.4.1
    given: {MCPC<AS>: 12, PC<AS>R: 20, DA<AS>OAWD: 10}
    expect: {PC<AS>AMT: -240, DAPC<AS>OAMT: -120, DAPC<AS>AMTTOT: -360, PC<AS>AMT_Resource: -240}
  - name: a charge for <AS.name> and its true-up, by hand from 4.6.4.2 and 6.7.1
    given: {DAPC<AS>AMTTOT: -4800, DA<AS>QTOT: 400, DAPC<AS>QTOT: 500, DA<AS>O: 50, DASA<AS>Q: 5, HLRS: 0.12}
    expect: {DA<AS>PR: 12, DA<AS>AMT: 540, DA<AS>NOBL: 60, DARTPC<AS>AMT: 120}
  - name: the market's <AS.name> counts each kind of supply, by hand from 6.7.1
    given: {PC<AS>R: 20, DA<AS>OAWD: 10, DASA<AS>Q: 5}
    expect: {DAPC<AS>QTOT: 35}
