# yaml-language-server: $schema=../../schemas/layouts.schema.json
market: ercot
title: ERCOT's price corrections, mappings and statements

nested: {Statement: Interval}

reports:
  # A correction feeds the name of the price that it corrects. The latest wins.
  - &correction
    name: NP4-197-M real-time settlement point price corrections
    marks: [DeliveryHour, DeliveryInterval, SettlementPoint, SPPCorrected, PriceCorrectionTime]
    only: true
    corrects: true
    reissued: [SettlementPoint]
    columns: {SettlementPoint: SettlementPoint, SPP: SPPCorrected}
  - {<<: *correction, marks: [IntervalStart, SettlementPoint, SPPCorrected]}
  - <<: *correction
    name: NP4-197-M LMP corrections
    marks: [SCEDTimestamp, SettlementPoint, LMPCorrected]
    columns: {SettlementPoint: SettlementPoint, LMP: LMPCorrected}
  - <<: *correction
    name: NP4-197-M corrections for settlement-only generators
    marks: [SCEDTimestamp, MeterLMPCorrected]
    columns: {RTORPA: RTORPACorrected, RTORDPA: RTORDPACorrected, RTRDPA: RTRDPACorrected}
    distinct: true
  - &interval-correction
    <<: *correction
    name: NP4-197-M 15-minute MCPC corrections
    marks: [DeliveryHour, DeliveryInterval, ASType, MCPCCorrected]
    columns: {}
    spread: {by: ASType, columns: {"RTMCPC{service}": MCPCCorrected}}
  - {<<: *interval-correction, marks: [IntervalStart, ASType, MCPCCorrected]}
  - &run-correction
    <<: *interval-correction
    name: NP4-197-M MCPC corrections by SCED run
    marks: [SCEDTimestamp, ASType, MCPCCorrected, PriceCorrectionTime]
    spread:
      by: ASType
      columns:
        RTMCPC{service}S: [CappedMCPCCorrected, MCPCCorrected]
        UncappedMCPC{service}: UncappedMCPCCorrected
  - {<<: *run-correction, marks: [SCEDTimestamp, ASType, CappedMCPCCorrected]}
  - &day-ahead-correction
    <<: *correction
    name: NP4-196-M day-ahead settlement point price corrections
    marks: [DeliveryHour, SettlementPoint, SPPCorrected]
    columns: {SettlementPoint: SettlementPoint, DASPP: SPPCorrected}
  - {<<: *day-ahead-correction, marks: [IntervalStart, IntervalEnd, SettlementPoint, SPPCorrected], lasts: 1h}
  - &day-ahead-capacity-correction
    <<: *interval-correction
    name: NP4-196-M day-ahead MCPC corrections
    marks: [DeliveryHour, ASType, MCPCCorrected]
    spread: {by: ASType, columns: {"MCPC{service}": MCPCCorrected}}
  - {<<: *day-ahead-capacity-correction, marks: [IntervalStart, IntervalEnd, ASType, MCPCCorrected], lasts: 1h}
  - {name: NP4-196-M or NP4-197-M price corrections of another kind, marks: [PriceCorrectionTime], only: true}

  # Mappings
  - name: NP4-160-SG resource nodes by unit
    marks: [RESOURCE_NODE, UNIT_SUBSTATION, UNIT_NAME]
    only: true
    columns: {SettlementPoint: RESOURCE_NODE}
    joined: {Resource: [UNIT_SUBSTATION, UNIT_NAME]}
  - name: NP4-160-SG settlement points by bus
    marks: [ELECTRICAL_BUS, SETTLEMENT_LOAD_ZONE]
    only: true
    columns: {ElectricalBus: ELECTRICAL_BUS, LoadZone: SETTLEMENT_LOAD_ZONE, ResourceNode: RESOURCE_NODE, Hub: HUB}
  - name: NP3-988-ER resource owners and decision-making entities
    marks: [OWNER RE, Resource Name, DME]
    only: true
    columns: {Resource: Resource Name, Owner: OWNER RE, DME: DME}

  # Each determinant is read as the column of its name.
  - &determinants
    name: Settlement determinants, a row for each
    marks: [Determinant, Value]
    only: true
    columns: {QSE: QSE, Resource: Resource, SettlementPoint: SettlementPoint}
    spread: {by: Determinant, columns: {"{Determinant}": Value}}
  # From ERCOT's schema of 2022: no statement was seen.
  - <<: *determinants
    name: A QSE's settlement statement
    marks: [ParticipantName, AmountCode, NUM, IntervalValue]
    columns:
      QSE: ParticipantName
      PeriodOfDay: NUM
      PeriodsInDay: NumberOfIntervals
      PostedTime: BatchDate
    spread: {by: AmountCode, columns: {"{AmountCode}": IntervalValue}}
    reissued: [QSE]
  - {name: NP1-300 or an extract of settlement determinants, marks: [SAVERECORDER, STARTTIME, INT001], only: true}
