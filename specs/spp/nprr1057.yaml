# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: spp
revision: nprr1057
title: A hub's price follows its LMP
description: This changes a price only where a Hub Bus goes dead, or comes back, within the interval.
citation: Nodal Protocols 3.5.2.1(4), NPRR1057 grey box
status: approved

remove: [HubBusAverage, HubBusPrice, LiveShare]
variables:
  AverageLMP: {formula: time_average(PointLMP)}

examples:
  - name: a hub of one bus, by hand from the grey box
    given: {SettlementPoint: HB_NORTH, HubMemberLMP: 28, RTRDP: 2}
    expect: {RTSPP: 30}
