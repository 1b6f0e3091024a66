# yaml-language-server: $schema=../../schemas/spec.schema.json
# How the Nodal Protocols write formulas, for reading revision requests.
# Source: the variable tables of sections 4 to 6 and 9, as printed in the NPRR1309 PRS Report.
market: ercot

notation:
  rule_book: Nodal Protocols
  indices:
    q: {key: QSE}
    r: {key: Resource, implies: [q, p]}
    g: {key: Resource, implies: [q, r, p]}
    p: {key: SettlementPoint}
    j: {key: SettlementPoint}
    k: {key: SettlementPoint}
    # Times, from the shortest.
    y: {time: SCEDTimestamp, weight: TLMP, phrases: [per SCED interval, for the SCED interval]}
    i: {time: IntervalStart, phrases: [Settlement Interval, 15-minute]}
    h: {time: HourStart, phrases: [Operating Hour, the hour, each hour, per hour, hourly]}
    d: {time: OperatingDay, phrases: [Operating Day]}
  # A service that is not listed here is learnt from the document that introduces it.
  services:
    Reg-Up: {codes: [RU], phrases: [Reg-Up, Regulation Up]}
    Reg-Down: {codes: [RD], phrases: [Reg-Down, Regulation Down]}
    RRS: {codes: [RR], phrases: [RRS, Responsive Reserve]}
    Non-Spin: {codes: [NS], phrases: [Non-Spin, Non-Spinning]}
    ECRS: {codes: [ECR], phrases: [ECRS, Contingency Reserve]}
    DRRS: {codes: [DRR, DR], phrases: [DRRS, Dispatchable Reliability Reserve]}
