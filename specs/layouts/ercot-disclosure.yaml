# yaml-language-server: $schema=../../schemas/layouts.schema.json
market: ercot
title: ERCOT's 60-day disclosures

reports:
  # NP3-965-ER. Replies of the API and gridstatus frames have both eras' columns, one era's empty.
  - &telemetry
    name: NP3-965-ER 60-day generation resource data
    marks: [SCEDTimestamp, Resource Name, Telemetered Net Output]
    columns: {"RT{service}AWDS": "AS Awards {type}"}
    changed: 2025-12-05
    blank_is_zero: ["AS Awards {type}", "RT{service}AWDS"]
    absent_if_empty: [RegUp, RegDown, RRS, RRSFFR, NonSpin, ECRS, HASL, LASL, Ramp Rate Up, Ramp Rate Down,
                      "AS Awards {type}", "RT{service}AWDS", "AS Capability {type}", "Self Provided {type}"]
    corrects_if_named: SUPPLEMENTAL
  - {<<: *telemetry, name: NP3-965-ER 60-day resource awards, marks: [Resource Name, AS Awards REGUP]}
  - <<: *telemetry
    name: NP3-965-ER 60-day storage resource data
    marks: [SCEDTimestamp, Resource Name, Telemetered Net Output, SOC]
  - <<: *telemetry
    name: NP3-965-ER 60-day load resource data
    marks: [SCEDTimestamp, Resource Name, Max Power Consumption]
  - &offers
    name: NP3-965-ER 60-day Ancillary Service offers
    marks: [SCEDTimestamp, Resource Name, QUANTITY_MW1]
    only: true
    columns: {Resource: Resource Name}
    blocks:
      quantity: QUANTITY_MW{n}
      price: PRICE{n}_{type}
      whole: "{type} Offer Curve"
      kind: Offer Type
      kinds: {REGDN: RD, OFFNS: NS, ONRES: null}
      columns: {quantity: ASOfferMW, price: ASOfferPrice, kind: ASOfferType}
    corrects_if_named: SUPPLEMENTAL
  - {<<: *offers, marks: [SCEDTimestamp, Resource Name, URS Offer Curve]}
  # Its stamp is the interval's last second, and it has no flag.
  - name: NP3-965-ER 60-day metered net energy
    marks: [Interval Time, Interval Number, Resource Code, Interval Value]
    only: true
    columns: {Date: Interval Time, PeriodOfDay: Interval Number, Resource: [Resource Code, Resource Name], RTMG: Interval Value}
  - name: NP3-965-ER 60-day self-arranged Ancillary Services
    marks: [SCEDTimestamp, QSE, REGUP, REGDN, NSPIN]
    only: true

  # NP3-966-ER. An empty award is none, and its prices are then empty too.
  - &awards
    name: NP3-966-ER 60-day day-ahead generation or storage awards
    marks: [Resource Name, Awarded Quantity, Energy Settlement Point Price]
    only: true
    columns:
      Resource: Resource Name
      QSE: QSE
      SettlementPoint: SettlementPoint
      DAEnergyAward: Awarded Quantity
      DAHSL: HSL
      DALSL: LSL
      DAStatus: Resource Status
      PC{service}R: "{type} Awarded"
    blank_is_zero: [DAEnergyAward, "PC{service}R"]
    also:
      - &hourly-prices {"MCPC{service}": "{type} MCPC"}
      - {SettlementPoint: SettlementPoint, DASPP: Energy Settlement Point Price}
  - <<: *awards
    name: NP3-966-ER 60-day day-ahead load resource awards
    marks: [Load Resource Name, RegUp Awarded]
    columns: {Resource: Load Resource Name, "PC{service}R": "{type} Awarded"}
    also: [*hourly-prices]
  - <<: *awards
    name: NP3-966-ER 60-day day-ahead load resource awards
    marks: [Resource Name, Max Power Consumption for Load Resource, RegUp Awarded]
    columns: {Resource: Resource Name, "PC{service}R": "{type} Awarded"}
    also: [*hourly-prices]
  - name: NP3-966-ER 60-day day-ahead Ancillary Service only awards
    marks: [QSE, ASType, Offer ID, Total Award, MCPC]
    only: true
    columns: {QSE: QSE}
    spread: {by: ASType, columns: {"DA{service}OAWD": Total Award}}
    sum_over: Offer ID
  - name: NP3-966-ER 60-day day-ahead energy-only offer awards
    marks: [QSE, SettlementPoint, Offer ID, Energy Only Offer Award in MW]
    only: true
    columns: {QSE: QSE, SettlementPoint: SettlementPoint, EnergyOfferAward: Energy Only Offer Award in MW}
    sum_over: Offer ID
    also: &point-prices
      - {SettlementPoint: SettlementPoint, DASPP: SPP}
  # Purchases are negative.
  - name: NP3-966-ER 60-day day-ahead energy bid awards
    marks: [QSE, SettlementPoint, Bid ID, Energy Only Bid Award in MW]
    only: true
    columns: {QSE: QSE, SettlementPoint: SettlementPoint, EnergyBidAward: Energy Only Bid Award in MW}
    sum_over: Bid ID
    also: *point-prices
  - name: NP3-966-ER 60-day day-ahead self-arranged Ancillary Services
    marks: [QSE, Total Self-Arranged AS RegUp]
    only: true
    columns: {QSE: QSE, "DASA{service}Q": "Total Self-Arranged AS {type}"}
    blank_is_zero: ["DASA{service}Q"]
  - name: NP3-966-ER 60-day day-ahead Ancillary Service offers
    marks: [Multi-Hour Block Flag, BLOCK INDICATOR1, QUANTITY MW1]
    only: true

  # The rest of the two zips has headers such as REGUP and HDL that are neither telemetry nor awards.
  - name: NP3-965-ER 60-day SCED side file
    file: 60d[_ ](?!DAM)[^/]*(self.arranged|override|dsr.load|eoc.updates|offer.updates|cap.updates)[^/]*$
    only: true
  - name: NP3-966-ER 60-day day-ahead side file
    file: 60d[_ ]DAM[_ ][^/]*(offers|bids|ptp)[^/]*$
    only: true
