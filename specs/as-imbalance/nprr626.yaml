# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr626
title: The on-line imbalance is also priced at the reliability deployment price
description: ERCOT's notice gives the week of 2015-06-22, not the day.
citation: NPRR626; ERCOT market notice M-B052115-04
status: in-force
effective: 2015-06-25
date_provenance: assumed
order: 10

variables:
  RTRDP: {from: reserve-prices, grain: qse-interval, range: [0, 10000], posted: true}
  RTRDASIAMT:
    formula: -(RTASOLIMB * RTRDP)
    unit: $
    round: 2
    result: true
    charged_to: QSE
    description: Real-Time Reliability Deployment Ancillary Service Imbalance Amount
    citation: Nodal Protocols 6.7.5(7), as printed in NPRR1131
  RTRDRUCRSVAMT:
    formula: -(RTRUCRESP * RTRDP)
    unit: $
    round: 2
    result: true
    charged_to: QSE
    description: Real-Time Reliability Deployment RUC Ancillary Service Reserve Amount
    citation: Nodal Protocols 6.7.5(8), as printed in NPRR1131
  RTRDASIAMT_Day:
    formula: sum(RTRDASIAMT, where=InStatement)
    unit: $
    grain: qse-day
    round: 2
    result: true
    description: The day's total of RTRDASIAMT
  RTRDRUCRSVAMT_Day:
    formula: sum(RTRDRUCRSVAMT, where=InStatement)
    unit: $
    grain: qse-day
    round: 2
    result: true
    description: The day's total of RTRDRUCRSVAMT

  RTRDASIAMT_Resource:
    formula: -(RTASOLIMB_Resource * RTRDP)
    unit: $
    grain: resource-interval
    description: The resource's part of RTRDASIAMT

invariants:
  long-is-paid-for-deployments:
    when: RTASOLIMB >= 0
    holds: RTRDASIAMT <= 0
    given: [RTASOLIMB, RTRDP]
  short-is-charged-for-deployments:
    when: RTASOLIMB <= 0
    holds: RTRDASIAMT >= 0
    given: [RTASOLIMB, RTRDP]

examples:
  - name: a QSE that is long on line
    citation: &by-hand Worked by hand from Nodal Protocols 6.7.5(7) and (8)
    given: {RTASOLIMB: 41, RTRUCRESP: 3, RTRDP: 12}
    expect: {RTRDASIAMT: -492, RTRDRUCRSVAMT: -36, RTRDASIAMT_Day: -492, RTRDRUCRSVAMT_Day: -36}
