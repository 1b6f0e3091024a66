# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: load-allocation
revision: rtc
title: Load pays for each Ancillary Service
citation: Nodal Protocols 6.7.3 and 6.7.2.8, Real-Time Co-optimization text
status: in-force
effective: 2025-12-05
order: 10

families: {AS: {from: services}}
remove: [LAASIRNAMT, RTASIAMTTOT, RTRUCRSVAMTTOT, RTASIAMT, RTRUCRSVAMT, LARDASIRNAMT, RTRDASIAMTTOT, RTRDRUCRSVAMTTOT,
         RTRDASIAMT, RTRDRUCRSVAMT, RTOLCAP, RTOFFCAP, RTASRESP, HoldsReserves, AnyReserves, InTotals, FilesTotal,
         no-reserves, part-of-the-market, load-pays-its-share, load-pays-its-share-of-deployments]

variables:
  # The Protocols.
  LART<AS>AMT:
    formula: -(RT<AS>IMBAMTTOT + RT<AS>OAMTTOT + RT<AS>TOAMTTOT) * LRS
    unit: $
    result: true
    charged_to: QSE
    description: Load-Allocated Real-Time <AS.name> Amount
    citation: Nodal Protocols 6.7.3(1)
  RT<AS>IMBAMTTOT: &total
    formula: sum(RT<AS>IMBAMT)
    unit: $
    grain: interval
    range: [-1000000000, 1000000000]
    description: The market's total of RT<AS>IMBAMT
    citation: Nodal Protocols 6.7.3(1)
  RT<AS>OAMTTOT: {<<: *total, formula: sum(RT<AS>OAMT), description: The market's total of RT<AS>OAMT}
  RT<AS>TOAMTTOT: {<<: *total, formula: sum(RT<AS>TOAMT), description: The market's total of RT<AS>TOAMT}
  LARTDASAMT:
    formula: -RTDASAMTTOT * LRS
    unit: $
    result: true
    charged_to: QSE
    description: Load-Allocated Real-Time Derated Ancillary Service Amount
    citation: Nodal Protocols 6.7.2.8(1)
  RTDASAMTTOT:
    {<<: *total, formula: sum(RTDASAMT), description: The market's total of RTDASAMT, citation: Nodal Protocols 6.7.2.8(1)}

  # The amounts to be shared, and checks on their totals.
  RT<AS>IMBAMT: {from: as-imbalance, posted: true}
  RT<AS>OAMT: {from: as-imbalance, posted: true}
  RT<AS>TOAMT: {from: as-imbalance, posted: true}
  RTDASAMT: {from: as-imbalance}
  LoadCost:
    formula: sum_over(AS, LART<AS>AMT) + LARTDASAMT
    unit: $
    compared: true
    headline: true
    description: The cost of real-time reserves to load
  Residual<AS>:
    formula: sum(RT<AS>IMBAMT + RT<AS>OAMT + RT<AS>TOAMT + LART<AS>AMT)
    unit: $
    grain: interval
    description: What is left with ERCOT once <AS.name> is settled with every QSE
  FilesTotal<AS>:
    formula: sum(RT<AS>IMBAMT)
    unit: $
    grain: interval
    description: The total of RT<AS>IMBAMT over the QSEs in the files

notices:
  part-of-the-market-<AS>:
    when: not WholeMarket and RT<AS>IMBAMTTOT == FilesTotal<AS> != 0
    message: The files do not hold every QSE, yet their amounts are taken for the market's; give the totals, such as RTRUIMBAMTTOT

invariants:
  # With shares that add up to 1, this makes each service net to zero over all QSEs.
  load-pays-its-share-<AS>:
    holds: abs(LART<AS>AMT + (RT<AS>IMBAMTTOT + RT<AS>OAMTTOT + RT<AS>TOAMTTOT) * LRS) < 0.005
    given: [RT<AS>IMBAMTTOT, RT<AS>OAMTTOT, RT<AS>TOAMTTOT, LRS]
  load-pays-its-share-of-derates:
    holds: abs(LARTDASAMT + RTDASAMTTOT * LRS) < 0.005
    given: [RTDASAMTTOT, LRS]

examples:
  - name: a lone QSE gives the totals of <AS.name>, by hand from 6.7.3(1)
    given: {RT<AS>IMBAMTTOT: -5000, RT<AS>OAMTTOT: 800, RT<AS>TOAMTTOT: 200, LRS: 0.05}
    expect: {LART<AS>AMT: 200}
  - name: <AS.name> nets to zero, by hand from 6.7.3(1)
    given: {RT<AS>IMBAMT: -167.5, RT<AS>OAMT: 67.5, RT<AS>TOAMT: 13.5, RTAML: 100}
    expect: {LART<AS>AMT: 86.5, Residual<AS>: 0}
  - name: a fifth of a derate payment, by hand from 6.7.2.8(1)
    given: {RTDASAMT: -200, LRS: 0.2}
    expect: {LARTDASAMT: 40}
