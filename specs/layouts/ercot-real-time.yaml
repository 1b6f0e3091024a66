# yaml-language-server: $schema=../../schemas/layouts.schema.json
market: ercot
title: ERCOT's real-time reports

reports:
  # Adders and System Lambda, by run
  - {name: NP6-323-CD adders by SCED run, marks: [SCEDTimestamp, BatchID, RTOLCAP]}
  - {name: NP6-323-CD adders by SCED run, marks: [SCEDTimestamp, SystemLambda, RTOLCAP, RTORPA]}
  - {name: "NP6-323-CD adders by SCED run, co-optimised", marks: [SCEDTimestamp, SystemLambda, RTRDPA]}
  - name: NP6-792-ER adders by SCED run
    marks: [SCEDTimestamp, System Lamda]
  - name: NP6-792-ER adders by SCED run
    marks: [SCEDTimestamp, SystemLambda, System Lamda, RTOLCAP, RTORPA]
  - name: NP6-792-ER adders by SCED run
    marks: [SCEDTimestamp, SystemLambda, System Lamda, RTRDPA]
  - name: NP6-792-ER adders by SCED run
    marks: [SCEDTimestamp, BatchID, RTOLCAP, RTORPA]
    file: np6-?792|RTM_ORDC_REL_DPLY
  - {name: "NP6-792-ER reserves, by five minutes", marks: [slot, rtolcap_mw], columns: {SCEDTimestamp: slot}}
  - {name: NP6-322-CD System Lambda, marks: [SCEDTimestamp, CappedSystemLambda]}
  - {name: NP6-322-CD System Lambda, marks: [SCEDTimestamp, UncappedSystemLambda]}
  - {name: NP6-322-CD System Lambda, exactly: [SCEDTimestamp, RepeatedHourFlag, SystemLambda]}
  - {name: NP6-322-CD System Lambda, exactly: [IntervalStart, IntervalEnd, SCEDTimestamp, SystemLambda]}

  # Adders, by interval
  - {name: NP6-324-CD 15-minute reserve prices, marks: [DeliveryInterval, RTRSVPOR, RTRSVPOFF]}
  - name: NP6-793-ER 15-minute reserve prices
    marks: [RTRSVPOR, RTRSVPOFF]
    order: [DeliveryInterval, RepeatedHourFlag]
  - &interval-adders
    name: NP6-324-CD 15-minute prices, co-optimised
    marks: [DeliveryInterval, RTRDPA]
    columns: {RTRDP: RTRDPA, RTRDPECR: RTRDPECRS, RTRDPECRS: RTRDPECRS, RTRDPRR: RTRDPRRS, RTRDPRRS: RTRDPRRS}
  - &yearly-adders
    <<: *interval-adders
    name: NP6-793-ER 15-minute prices, co-optimised
    order: [DeliveryInterval, RepeatedHourFlag]
    caution:
      code: doubtful-report
      since: 2026-01-01
      columns: ["RTRDP{service}", "RTRDP{type}"]
      message: >-
        NP6-793-ER of 2026 seems to hold each service's whole MCPC under the name of its adder: its RTRDPECRS
        equals NP6-796-ER's MCPC where the runs' adders are 0. Added to an MCPC, it would count twice.
      fix: Take the services' adders from NP6-324-CD, or compute them from NP6-323-CD or NP6-792-ER.
  - {<<: *yearly-adders, order: [], file: "np6-?793|00013240|\\.xlsx"}

  # Clearing prices for capacity. The capped price continues the one column of older files.
  - &run-prices
    name: NP6-332-CD MCPCs by SCED run
    marks: [SCEDTimestamp, ASType, MCPC]
    spread:
      by: ASType
      columns:
        RTMCPC{service}S: [CappedMCPC, MCPC]
        UncappedMCPC{service}: UncappedMCPC
  - {<<: *run-prices, marks: [SCEDTimestamp, ASType, CappedMCPC]}
  - &yearly-run-prices
    <<: *run-prices
    name: NP6-795-ER MCPCs by SCED run
    order: [SCEDTimestamp, ASType, MCPC, RepeatedHourFlag]
  - {<<: *yearly-run-prices, marks: [], order: [SCEDTimestamp, ASType, CappedMCPC, UncappedMCPC, RepeatedHourFlag]}
  - &interval-prices
    name: NP6-331-CD 15-minute MCPCs
    marks: [DeliveryHour, DeliveryInterval, ASType, MCPC]
    spread: {by: ASType, columns: {"RTMCPC{service}": MCPC}}
  - {<<: *interval-prices, marks: [IntervalStart, ASType, MCPC]}
  - {<<: *interval-prices, name: NP6-796-ER 15-minute MCPCs, order: [MCPC, RepeatedHourFlag]}

  - &capability
    name: NP6-328-CD Ancillary Service capability
    marks: [SCEDTimestamp, CapREGUPTotal]
    columns:
      CapREGUPTotal: [CapREGUPTotal, capREGUP]
      CapREGDNTotal: [CapREGDNTotal, capREGDN, Cap RegDown Total]
      CapRRSTotal: [CapRRSTotal, capRRS]
      CapECRSTotal: [CapECRSTotal, capECRS]
      CapNSPINTotal: [CapNSPINTotal, capNSPIN, Cap NonSpin Total]
      CapREGUP_RRSTotal: [CapREGUP_RRSTotal, capREGUPRRS]
      CapREGUP_RRS_ECRSTotal: [CapREGUP_RRS_ECRSTotal, capREGUPRRSECRS]
      CapREGUP_RRS_ECRS_NSPINTotal:
        [CapREGUP_RRS_ECRS_NSPINTotal, capREGUPRRSECRSNSPIN, Cap RegUp RRS ECRS NonSpin Total]
  - {<<: *capability, marks: [SCEDTimestamp, capREGUP]}
  - {<<: *capability, name: NP6-794-ER Ancillary Service capability, file: np6-?794|HistTotASResCapability}

  # Energy prices
  - {name: NP6-905-CD settlement point prices, marks: [DeliveryHour, DeliveryInterval, SettlementPoint, SPP]}
  - {name: NP6-905-CD or NP6-785-ER settlement point prices, marks: [IntervalStart, Location, SPP]}
  - name: NP6-785-ER settlement point prices
    marks: [DeliveryHour, SettlementPoint, SPP]
    order: [DeliveryInterval, RepeatedHourFlag, SettlementPoint]
  - {name: NP6-788-CD LMPs by SCED run, marks: [SCEDTimestamp, SettlementPoint, LMP]}

  # The 16:00 posting covers prices up to 15:45.
  - name: NP4-790-CD Peaker Net Margin
    marks: [AsOfDate, PeakerNetMargin]
    columns: {IntervalStart: AsOfDate}
    time_of_day: "15:30"
  - {name: NP4-790-CD Peaker Net Margin, marks: [DeliveryDate, PeakerNetMargin]}

  - name: NP6-576-ER LOLP distribution
    marks: [Season, TOD Block]
    columns:
      Block: [TOD Block, Block, Time of Day Block]
      mu_posted: [mu, mu_mw, mean, average]
      sigma_posted: [sigma, sigma_mw, standard deviation, std dev]

  # Look-ahead prices. Only the adders are read: they follow the same formula as a run's.
  - name: NP6-325-CD look-ahead adders
    marks: [RTDTimestamp, IntervalEnding]
    columns:
      SCEDTimestamp: IntervalEnding
      RepeatedHourFlag: [IERepeatedHourFlag, IntervalRepeatedHourFlag, IntervalEndingRepeatedHourFlag]
      PostedFlag: RepeatedHourFlag
    reissued: []
    looks_ahead: true
  - {name: NP6-329-CD look-ahead MCPCs, marks: [RTDTimestamp, REGUP, REGDN], only: true}
  - {name: NP6-970-CD look-ahead LMPs, marks: [RTDTimestamp, SettlementPoint, LMP], only: true}
