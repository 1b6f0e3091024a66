# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: load-allocation
revision: nprr555
title: Load pays for the reserve imbalance
description: NPRR568 made this change and went live together with NPRR555. The formula is that of the 2022 text.
citation: Nodal Protocols 6.7.6(1), in the NPRR1092 PUCT Report
status: in-force
effective: 2014-06-01
order: 20

variables:
  LAASIRNAMT:
    formula: -(RTASIAMTTOT + RTRUCRSVAMTTOT) * LRS
    unit: $
    result: true
    charged_to: QSE
    description: Load-Allocated Ancillary Service Imbalance Revenue Neutrality Amount
  RTASIAMTTOT:
    formula: sum(RTASIAMT, where=InTotals)
    unit: $
    grain: interval
    range: [-1000000000, 1000000000]
    description: The market's total of RTASIAMT
  RTRUCRSVAMTTOT:
    formula: sum(RTRUCRSVAMT, where=InTotals)
    unit: $
    grain: interval
    range: [-1000000000, 0]
    description: The market's total of RTRUCRSVAMT

  RTASIAMT: {from: as-imbalance, posted: true}
  RTRUCRSVAMT: {from: as-imbalance, posted: true}
  RTOLCAP: {from: as-imbalance}
  RTOFFCAP: {from: as-imbalance}
  RTASRESP: {from: as-imbalance}
  # A QSE that only serves load is in no file of reserves.
  HoldsReserves:
    formula: has_value(RTASIAMT) or has_value(RTOLCAP) or has_value(RTOFFCAP) or has_value(RTASRESP)
    optional: [RTASIAMT, RTOLCAP, RTOFFCAP, RTASRESP]
    type: flag
    description: The files say something of the QSE's reserves
  AnyReserves: {formula: count(where=HoldsReserves) > 0, type: flag, grain: interval, description: They do so of some QSE}
  InTotals:
    formula: HoldsReserves or not AnyReserves
    type: flag
    description: The QSE counts. Where none has reserves, all do, so that the total is empty and not 0
  FilesTotal:
    formula: sum(RTASIAMT, where=InTotals)
    unit: $
    grain: interval
    description: The total of RTASIAMT over the QSEs in the files

notices:
  no-reserves:
    when: not InTotals and WholeMarket
    by: QSE
    severity: note
    message: A QSE of whose reserves the files say nothing adds nothing to the market's totals
  part-of-the-market:
    when: not WholeMarket and RTASIAMTTOT == FilesTotal != 0
    message: The files do not hold every QSE, yet their amounts are taken for the market's; give RTASIAMTTOT and the other totals

invariants:
  load-pays-its-share:
    holds: abs(LAASIRNAMT + (RTASIAMTTOT + RTRUCRSVAMTTOT) * LRS) < 0.005
    given: [RTASIAMTTOT, RTRUCRSVAMTTOT, LRS]

examples:
  - name: a quarter of the load, by hand from 6.7.6(1)
    given: {RTASIAMTTOT: -9000, RTRUCRSVAMTTOT: -1000, LRS: 0.25}
    expect: {LAASIRNAMT: 2500}
  - name: all of the load pays all of the amounts, by hand from 6.7.6(1)
    given: {RTASIAMT: -2774, RTRUCRSVAMT: -300, RTAML: 100}
    expect: {LAASIRNAMT: 3074}
