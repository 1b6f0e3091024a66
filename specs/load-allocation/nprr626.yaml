# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: load-allocation
revision: nprr626
title: Load also pays for reliability deployments
description: ERCOT's notice gives the week of 2015-06-22, not the day.
citation: Nodal Protocols 6.7.6(1), in the NPRR1092 PUCT Report; ERCOT market notice M-B052115-04
status: in-force
effective: 2015-06-25
date_provenance: assumed
order: 10

variables:
  LARDASIRNAMT:
    formula: -(RTRDASIAMTTOT + RTRDRUCRSVAMTTOT) * LRS
    unit: $
    result: true
    charged_to: QSE
    description: Load-Allocated Reliability Deployment Ancillary Service Imbalance Revenue Neutrality Amount
  RTRDASIAMTTOT:
    formula: sum(RTRDASIAMT, where=InTotals)
    unit: $
    grain: interval
    range: [-1000000000, 1000000000]
    description: The market's total of RTRDASIAMT
  RTRDRUCRSVAMTTOT:
    formula: sum(RTRDRUCRSVAMT, where=InTotals)
    unit: $
    grain: interval
    range: [-1000000000, 0]
    description: The market's total of RTRDRUCRSVAMT

  RTRDASIAMT: {from: as-imbalance, posted: true}
  RTRDRUCRSVAMT: {from: as-imbalance, posted: true}

invariants:
  load-pays-its-share-of-deployments:
    holds: abs(LARDASIRNAMT + (RTRDASIAMTTOT + RTRDRUCRSVAMTTOT) * LRS) < 0.005
    given: [RTRDASIAMTTOT, RTRDRUCRSVAMTTOT, LRS]

examples:
  - name: half of the load, by hand from 6.7.6(1)
    given: {RTASIAMT: 0, RTRDASIAMT: -297.6, RTRDRUCRSVAMT: -36, LRS: 0.5}
    expect: {LARDASIRNAMT: 166.8}
