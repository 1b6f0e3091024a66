# yaml-language-server: $schema=../../schemas/layouts.schema.json
market: ercot
title: What ERCOT, its public API and gridstatus call things

# Case, spaces, hyphens and underscores do not count in a header.
headers:
  # The parts of a time
  RepeatedHourFlag: [RepeatHourFlag, DSTFlag]
  DeliveryDate: [Operating Date, OperDay]
  Date: [Day]
  Time: []
  DeliveryHour: [HourEnding]
  Hour: [HE]
  DeliveryInterval: [deliveryInt]
  Interval: []
  IntervalEnd: [IntervalEnding]
  TimeZone: [TZ]
  PostedTime: [postedDatetime, Publish Time, RTDTimestamp, PriceCorrectionTime]

  SystemLambda: [System Lamda, CappedSystemLambda]
  Resource: [Resource Name]
  QSE: [QSE Name]
  SettlementPoint: [SettlementPointName, Location]
  SettlementPointType: [Location Type]
  SPP: [SettlementPointPrice]
  ASType: [AncillaryType]
  PNM: [PeakerNetMargin]
  Determinant: [BillDeterminant, BillDetermCode, ChargeType, AmountCode]
  Value: [Amount, IntervalValue]
  Unit: [Units, UOM, Unit of Measure]

  # Telemetry
  ResourceType: []
  Status: [Telemetered Resource Status, telResStatus]
  NetOutput: [Telemetered Net Output]
  MPC: [Max Power Consumption]
  LPC: [Low Power Consumption]
  Consumption: [Real Power Consumption]
  SOC: [State of Charge]
  MinSOC: [Minimum SOC]
  MaxSOC: [Maximum SOC]

  # Responsibilities, before co-optimisation
  RegUp: [Ancillary Service REGUP, AS Responsibility for RegUp, ASREGUP, ASRespForREGUP]
  RegDown: [Ancillary Service REGDN, Ancillary Service RegDown, AS Responsibility for REGDN,
            AS Responsibility for RegDown, ASREGDN, ASRespForREGDN]
  RRS: [Ancillary Service RRS, AS Responsibility for RRS, ASRRS, ASRespForRRS]
  RRSFFR: [Ancillary Service RRSFFR, AS Responsibility for RRSFFR, ASRRSFFR, ASRespForRRSFFR]
  NonSpin: [Ancillary Service NSRS, Ancillary Service NonSpin, AS Responsibility for NSRS,
            AS Responsibility for NonSpin, ASNSRS, ASRespForNSPIN]
  ECRS: [Ancillary Service ECRS, AS Responsibility for ECRS, ASECRS, ASRespForECRS]

  # Awards and capability, since co-optimisation
  AS Awards {type}: []
  AS Capability {type}: ["ASCap{type}"]
  Self Provided {type}: ["self{type}"]

# By the code in the Protocols' names. A service that is not listed has its type for its code.
service_key: ASType
services:
  RU: {REGUP: [URS]}
  RD: {REGDN: [RegDown, DRS]}
  RR: {RRS: [], RRSPFR: [RRSPF], RRSFFR: [RRSFF], RRSUFR: [RRSUF]}
  NS: {NSPIN: [NonSpin, NSRS, NS], NSPNM: []}
  ECR: {ECRS: [], ECRSSD: [ECRSS], ECRSMD: [ECRSM]}
  DRR: {DRRS: []}

curves:
  Offer: {points: SCED1 Curve, whole: SCED1 Offer Curve}
  Mitigated: {points: SCED2 Curve, whole: SCED2 Offer Curve}
  Submitted: {points: Submitted TPO, whole: SCED TPO Offer Curve}
  Bid: {points: [SCED Bid to Buy Curve, SCED Bid Curve], whole: SCED Bid to Buy Curve}

suffixes:
  # A load zone has two prices under one name.
  - {key: SettlementPoint, where: SettlementPointType, matches: "LZEW|LZ_DCEW|.*Energy Weighted", suffix: _EW}

posted_in_name: '^.*cdr\.[0-9]+\.[0-9]+\.([0-9]{8}\.[0-9]{6})'
