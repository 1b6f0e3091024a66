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

  # Extracts, from the same schemas. Only a row of NP1-300 was seen.
  - &series
    name: A settlement extract's header table
    marks: [SAVERECORDER, UIDBILLDETERMINANT]
    extract:
      Link: UID{table}HEADER
      Series: SAVERECORDER
      Run: SAVECHANNEL
      QSE: QSECODE
      Site: GENSITECODE
      DeterminantId: UIDBILLDETERMINANT
      SettlementPointId: UIDSETLPOINT
      ResourceId: UIDRESOURCE
      OtherKey: [UIDSOURCESETLPOINT, UIDSINKSETLPOINT, ERSCONTRACTPERIODCODE]
  - <<: *series
    file: RTMOUTPUTHEADER
    headerless: [UIDRTMOUTPUTHEADER, SAVERECORDER, SAVECHANNEL, UIDBILLDETERMINANT, QSECODE, UIDSETLPOINT,
                 UIDSOURCESETLPOINT, UIDSINKSETLPOINT, UIDASMARKET, UIDRESOURCE, GENSITECODE, LSTIME,
                 ERSCONTRACTPERIODCODE]
  - &days
    name: A settlement extract's table of intervals
    marks: [STARTTIME, SPI, INTERVALCOUNT]
    extract: {Link: "UID{table}HEADER", DeliveryDate: STARTTIME, Seconds: SPI, Value: "INT{n}"}
  - <<: *days
    file: RTMOUTPUTINTERVAL
    headerless: [UIDRTMOUTPUTINTERVAL, UIDRTMOUTPUTHEADER, STARTTIME, STOPTIME, UIDSTATEMENTSCHED, CALCGROUP, SPI,
                 UOMCODE, DSTPARTICIPANT, ORIGIN, CHNLCUTTIMESTAMP, TZSTDNAME, TOTAL, MAXIMUM, MINIMUM, INTERVALCOUNT,
                 INT001, INT002, INT003, INT004, INT005, INT006, INT007, INT008, INT009, INT010,
                 INT011, INT012, INT013, INT014, INT015, INT016, INT017, INT018, INT019, INT020,
                 INT021, INT022, INT023, INT024, INT025, INT026, INT027, INT028, INT029, INT030,
                 INT031, INT032, INT033, INT034, INT035, INT036, INT037, INT038, INT039, INT040,
                 INT041, INT042, INT043, INT044, INT045, INT046, INT047, INT048, INT049, INT050,
                 INT051, INT052, INT053, INT054, INT055, INT056, INT057, INT058, INT059, INT060,
                 INT061, INT062, INT063, INT064, INT065, INT066, INT067, INT068, INT069, INT070,
                 INT071, INT072, INT073, INT074, INT075, INT076, INT077, INT078, INT079, INT080,
                 INT081, INT082, INT083, INT084, INT085, INT086, INT087, INT088, INT089, INT090,
                 INT091, INT092, INT093, INT094, INT095, INT096, INT097, INT098, INT099, INT100,
                 LSTIME]
  - name: The reference extract's determinants
    marks: [UIDBILLDETERMINANT, BILLDETERMCODE]
    extract: {DeterminantId: UIDBILLDETERMINANT, Determinant: BILLDETERMCODE}
  - name: The reference extract's settlement points
    marks: [UIDSETLPOINT, SETLPOINTCODE]
    extract: {SettlementPointId: UIDSETLPOINT, SettlementPoint: SETLPOINTCODE}
  - name: The reference extract's resources
    marks: [UIDRESOURCE, RESOURCECODE]
    extract: {ResourceId: UIDRESOURCE, Resource: RESOURCECODE}
  - name: NP1-300 posted Adjusted Metered Load
    marks: [SAVERECORDER, STARTTIME, INT001]
    extract: {Series: SAVERECORDER, Run: SAVECHANNEL, DeliveryDate: STARTTIME, Seconds: SPI, Value: "INT{n}"}
    series: {RTAML: "POSTEDAML_(?P<QSE>[0-9]+_[0-9]+)_(?P<SettlementPoint>.+)"}
    caution:
      code: doubtful-report
      columns: [RTAML]
      since: 2010-12-01
      message: POSTEDAML is read as RTAML, and the two numbers in its name stand together for the QSE.
      fix: They match no other file's QSEs, and one QSE may have several such pairs.
  # What the tables of an extract are joined into.
  - <<: *determinants
    name: Settlement determinants from an extract
    marks: [Determinant, Value, Series, PeriodOfDay, PeriodsInDay]
    columns: {QSE: QSE, Resource: Resource, SettlementPoint: SettlementPoint, Site: Site}
