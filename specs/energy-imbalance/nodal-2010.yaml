# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: energy-imbalance
revision: nodal-2010
title: Real-time energy imbalance
summary: What each QSE is paid or charged for energy beyond its day-ahead and traded position
description: >-
  A negative amount is paid to the QSE. The formulas are those of the current Protocols, read back to
  the start of the nodal market, with the adders that `spp` has at the time. One formula serves nodes,
  zones and hubs, since each lacks the others' terms. A resource with no Site is its own site, with
  one meter at its node.
citation: Nodal Protocols 6.6.3.1 and 6.6.3.2
heading: Real-Time Energy Imbalance
since: 0.2.0
market: ercot
grain: qse-point-interval
status: in-force
effective: 2010-12-01
order: 10

parameters:
  QuarterHour: {value: 0.25, unit: h, range: [0, 1], description: Length of a Settlement Interval}
  LEAST_WEIGHT: {value: 0.001, unit: MW, range: [0, 1], description: The weight of a run with no Base Point, citation: Nodal Protocols 6.6.3.1(4)}
  PRICE_FLOOR: {from: spp}

variables:
  # The Protocols.
  RTEIAMT:
    formula: -(ResourceAmounts + RTSPP * Position + ZonePrice * ZoneEnergy)
    unit: $
    result: true
    charged_to: QSE
    description: Real-Time Energy Imbalance Amount
    citation: Nodal Protocols 6.6.3.1(2) and 6.6.3.2
    unconfirmed: The text before 2025-12-05 was not seen; its meter prices are taken to hold the same adders as RTSPP.
  RTEIAMTQSETOT:
    formula: sum(RTEIAMT)
    unit: $
    grain: qse-interval
    result: true
    description: The QSE's total of RTEIAMT
  Position:
    formula: QuarterHour * (SSSK + DAEP + RTQQEP - SSSR - DAES - RTQQES)
    unit: MWh
    description: Energy bought ahead, less energy sold (not a Protocol name)
    citation: Nodal Protocols 6.6.3.1(2)
  ZoneEnergy:
    formula: RTMGSOGZ - (RTAML - RTAMLESRNW)
    unit: MWh
    description: Generation less load, of what is settled at the zone's price (not a Protocol name)
    citation: Nodal Protocols 6.6.3.2
  MeteredAmounts:
    formula: sum(RESREV + WSLAMTTOT + ESRNWSLAMTTOT)
    unit: $
    description: The value of the resources' metered energy (not a Protocol name)
    citation: Nodal Protocols 6.6.3.1(2)
  RESREV:
    formula: SiteShare if InSite else OwnSiteAmount
    optional: [OwnSiteAmount, SiteShare]
    unit: $
    grain: resource-interval
    result: true
    as_given: true
    description: Resource Share Revenue Settlement Payment
    citation: Nodal Protocols 6.6.3.1(2)
  SiteShare:
    formula: GSPLITPER * NMSAMTTOT
    unit: $
    grain: resource-interval
    description: RESREV of a resource in a net metering site
    citation: Nodal Protocols 6.6.3.1(2)
  WSLAMTTOT:
    formula: ChargingPrice * MEBL if MEBL != 0 else 0
    optional: [ChargingPrice]
    unit: $
    grain: resource-interval
    description: The cost of charging as Wholesale Storage Load; negative
    citation: Nodal Protocols 6.6.3.1(3)
  ESRNWSLAMTTOT:
    formula: ChargingPrice * MEBR if MEBR != 0 else 0
    optional: [ChargingPrice]
    unit: $
    grain: resource-interval
    description: The cost of other charging; negative
    citation: Nodal Protocols 6.6.3.1(3)
  RTRMPRESR:
    formula: max(PRICE_FLOOR, ChargingLMP + PriceAdder)
    unit: $/MWh
    grain: meter-interval
    range: [-251, 70000]
    posted: true
    description: Real-Time Price for the Energy Metered as storage load
    citation: Nodal Protocols 6.6.3.1(3)
  ChargingLMP:
    formula: time_average(ChargingWeight * MeterLMP) / time_average(ChargingWeight)
    unit: $/MWh
    grain: meter-interval
    description: The meter's LMPs, weighted by ChargingWeight and by their seconds
    citation: Nodal Protocols 6.6.3.1(3)
  ChargingWeight:
    formula: max(LEAST_WEIGHT, abs(sum(min(0, BP))))
    unit: MW
    grain: meter-run
    range: [0.001, 20000]
    posted: true
    description: The run's weight in RTRMPRESR, before its seconds
    citation: Nodal Protocols 6.6.3.1(3)
  NMRTETOT:
    formula: max(0, sum(MEB + MEBC))
    unit: MWh
    grain: site-interval
    description: Net Meter Real-Time Energy Total
    citation: Nodal Protocols 6.6.3.1(4)
  # A site that is a net consumer has its load in RTAML.
  NMSAMTTOT:
    formula: sum(RTRMPR * (MEB + MEBC)) if NMRTETOT > 0 else 0
    unit: $
    grain: site-interval
    description: Net Metering Settlement
    citation: Nodal Protocols 6.6.3.1(4)
  RTRMPR:
    formula: max(PRICE_FLOOR, OutputLMP + PriceAdder)
    unit: $/MWh
    grain: meter-interval
    range: [-251, 70000]
    posted: true
    description: Real-Time Price for the Energy Metered
    citation: Nodal Protocols 6.6.3.1(4)
  OutputLMP:
    formula: time_average(OutputWeight * MeterLMP) / time_average(OutputWeight)
    unit: $/MWh
    grain: meter-interval
    description: The meter's LMPs, weighted by OutputWeight and by their seconds
    citation: Nodal Protocols 6.6.3.1(4)
  OutputWeight:
    formula: max(LEAST_WEIGHT, sum(max(0, BP)))
    unit: MW
    grain: meter-run
    range: [0.001, 20000]
    posted: true
    description: The run's weight in RTRMPR, before its seconds
    citation: Nodal Protocols 6.6.3.1(4)
  GSPLITPER:
    formula: max(GSSPLITSCA, 0) / SiteOutput if SiteOutput > 0 else 1 / max(1, SiteResources)
    unit: "1"
    grain: resource-interval
    range: [0, 1]
    description: Generation Resource SCADA Splitting Percentage; equal shares where none has output, for which the text has no rule
    citation: Nodal Protocols 6.6.3.1(4)
  SiteOutput: {formula: "sum(max(GSSPLITSCA, 0))", unit: MWh, grain: site-interval, description: The site's telemetered output}
  SiteResources: {formula: count(GSSPLITSCA), unit: "1", grain: site-interval, description: The resources at the site}

  # The same for a resource that is its own site. With no Base Points, the meter's price is the node's.
  OwnSiteAmount:
    formula: 0 if IsLoad or RTMG <= 0 else OwnMeterPrice * RTMG
    unit: $
    grain: resource-interval
    description: RESREV of a resource that is its own site
    citation: Nodal Protocols 6.6.3.1(4)
  OwnMeterPrice:
    formula: max(PRICE_FLOOR, OwnOutputLMP + PriceAdder)
    otherwise: RTSPP
    unit: $/MWh
    grain: resource-interval
    range: [-251, 70000]
    columns: [RTRMPR]
    description: RTRMPR of a meter with one resource behind it
    citation: Nodal Protocols 6.6.3.1(4)
  OwnChargingPrice:
    formula: max(PRICE_FLOOR, OwnChargingLMP + PriceAdder)
    otherwise: RTSPP
    unit: $/MWh
    grain: resource-interval
    range: [-251, 70000]
    columns: [RTRMPRESR]
    description: RTRMPRESR of a meter with one resource behind it
    citation: Nodal Protocols 6.6.3.1(3)
  OwnOutputLMP:
    formula: >-
      time_average(max(LEAST_WEIGHT, BP) * NodeLMP, absent=0) / time_average(max(LEAST_WEIGHT, BP), absent=0)
      if time_average(max(LEAST_WEIGHT, BP), absent=0) > 0 else AverageLMP
    unit: $/MWh
    grain: resource-interval
    description: The node's LMPs, weighted by the Base Points to generate
    citation: Nodal Protocols 6.6.3.1(4)
  OwnChargingLMP:
    formula: >-
      time_average(max(LEAST_WEIGHT, -BP) * NodeLMP, absent=0) / time_average(max(LEAST_WEIGHT, -BP), absent=0)
      if time_average(max(LEAST_WEIGHT, -BP), absent=0) > 0 else AverageLMP
    unit: $/MWh
    grain: resource-interval
    description: The node's LMPs, weighted by the Base Points to charge
    citation: Nodal Protocols 6.6.3.1(3)

  # The statement: each resource's part, and totals by day.
  RTEIAMT_Resource:
    formula: -(RESREV + WSLAMTTOT + ESRNWSLAMTTOT - (RTSPP * QuarterHour * DAEnergyAward if DAEnergyAward != 0 else 0))
    unit: $
    grain: resource-interval
    result: true
    description: The resource's part of RTEIAMT, its metered energy less its own day-ahead award
  RTEIAMT_ResourceDay:
    formula: sum(RTEIAMT_Resource, where=InStatement)
    unit: $
    grain: resource-day
    result: true
    description: The day's total of the resource's part of RTEIAMT
  RTEIAMT_Day:
    formula: sum(RTEIAMT, where=InStatement)
    unit: $
    grain: qse-day
    result: true
    description: The day's total of RTEIAMT
  Settled: {formula: count(RTEIAMT) > 0, type: flag, grain: interval, description: Some QSE has an amount}
  DaySettled: {formula: count(where=Settled) > 0, type: flag, grain: day, description: Some interval has an amount}
  InStatement:
    formula: Settled or not DaySettled
    type: flag
    grain: interval
    description: The interval is settled. Where none is, all count, so that the total is empty and not 0

  # Prices and Base Points: as posted, or else computed.
  RTSPP: {from: spp, range: [-251, 70000], posted: true}
  RTSPPEW: {from: spp, range: [-251, 70000], posted: true}
  PriceAdder: {from: spp, range: [0, 20000]}
  AverageLMP: {from: spp, range: [-50000, 50000]}
  PointLMP: {from: spp, range: [-50000, 50000]}
  NodeLMP: {formula: PointLMP, unit: $/MWh, grain: resource-run, description: The LMP at the resource's node}
  MeterLMP:
    formula: mean(NodeLMP)
    unit: $/MWh
    grain: meter-run
    range: [-50000, 50000]
    columns: [RTLMP, LMP]
    description: The LMP at the meter's bus; that of its resources' node unless given
  BP: {from: sced.BasePoint, unit: MW, grain: resource-run, range: [-2000, 2000], posted: true, description: Base Point}
  ZonePrice:
    formula: RTSPPEW if has_value(RTSPPEW) else RTSPP
    optional: [RTSPPEW]
    unit: $/MWh
    grain: point-interval
    range: [-251, 70000]
    description: RTSPPEW, for which RTSPP stands in where the files cannot give it
  IsEnergyWeighted: {formula: has_value(RTSPPEW), optional: [RTSPPEW], type: flag, grain: point-interval, description: The files give RTSPPEW}
  ChargingPrice:
    formula: RTRMPRESR if InSite else OwnChargingPrice
    optional: [OwnChargingPrice, RTRMPRESR]
    unit: $/MWh
    grain: resource-interval
    range: [-251, 70000]
    description: RTRMPRESR at the resource's meter

  # Which of the terms a point has.
  ResourceAmounts:
    formula: MeteredAmounts if HasResources or HasUnplaced else 0
    optional: [MeteredAmounts]
    unit: $
    range: [-1000000000, 1000000000]
    description: MeteredAmounts, or 0 where the QSE has no resource at the point
  HasResources:
    formula: has_value(Resources) and Resources > 0
    optional: [Resources]
    type: flag
    description: The QSE has a resource at the point
  Resources: {formula: "count(HasEnergy, where=HasPoint)", unit: "1", description: Its resources there}
  HasUnplaced:
    formula: has_value(Unplaced) and Unplaced > 0
    optional: [Unplaced]
    type: flag
    grain: qse-interval
    description: The QSE has a resource that may be at any point
  Unplaced:
    formula: count(where=HasEnergy and not HasPoint)
    unit: "1"
    grain: qse-interval
    description: Its resources whose Settlement Point the files do not give
  HasEnergy:
    formula: has_value(RTMG) and RTMG > 0 or has_value(RESREV) and RESREV != 0 or has_value(MEBL) and MEBL < 0
    optional: [RTMG, RESREV, MEBL]
    type: flag
    grain: resource-interval
    description: The files give the resource some energy to settle
  IsLoad:
    formula: has_value(TimeAsLoad) and TimeAsLoad > 0
    optional: [TimeAsLoad]
    type: flag
    grain: resource-interval
    description: A Load Resource, whose energy is in RTAML
  TimeAsLoad:
    formula: time_average(1 if has_value(Consumption) else 0, absent=0)
    unit: "1"
    grain: resource-interval
    description: Share of the interval for which it has a load's telemetry
  IsGenerator:
    formula: has_value(TimeAsGenerator) and TimeAsGenerator > 0
    optional: [TimeAsGenerator]
    type: flag
    grain: resource-interval
    description: Its type shows that it is not storage
  TimeAsGenerator:
    formula: time_average(0 if ResourceType in ("ESR", "PWRSTR") else 1, absent=0)
    unit: "1"
    grain: resource-interval
    description: Share of the interval for which it has a generator's type
  IsHalfBattery:
    formula: time_average(1 if ResourceType == "PWRSTR" else 0, absent=0) > 0
    type: flag
    grain: resource-interval
    description: The generating half of a battery that is modelled as two resources
  Charges: &charges
    formula: count(where=has_value(MEBL) and MEBL < 0 or has_value(MEBR) and MEBR < 0) > 0
    type: flag
    grain: qse-day
    description: The files give the QSE some charging on the day
  AnyCharging: {<<: *charges, grain: day, description: "They give some QSE charging, and so tell it from other load"}
  InSite: {formula: has_value(Site), optional: [Site], type: flag, grain: resource-interval, description: It is in a net metering site}
  HasPoint:
    formula: has_value(SettlementPoint)
    optional: [SettlementPoint]
    type: flag
    grain: resource-interval
    description: The files give its Settlement Point

  # Telemetry, where there is no meter data.
  RTMG:
    formula: QuarterHour * time_average(max(0, Output), absent=0)
    unit: MWh
    grain: resource-interval
    range: [-500, 500]
    columns: [MEB]
    metered: true
    posted: true
    description: Metered generation
    unconfirmed: Telemetered output, or else the Base Point, stands in for the meter.
  EstimatedCharging:
    formula: 0 if MEBR != 0 else QuarterHour * time_average(min(0, Output) if IsStorage else 0, absent=0)
    unit: MWh
    grain: resource-interval
    description: Charging, from telemetry
    unconfirmed: Telemetered output, or else the Base Point, stands in for the meter.
  MEBL:
    formula: EstimatedCharging
    otherwise: 0
    unit: MWh
    grain: resource-interval
    range: [-500, 0]
    unlisted: 0
    metered: true
    description: Metered charging as Wholesale Storage Load; negative
  GSSPLITSCA:
    formula: QuarterHour * time_average(Output, absent=0)
    unit: MWh
    grain: resource-interval
    range: [-500, 500]
    posted: true
    description: Telemetered output, which divides a site's money among its resources
  Output: {formula: BP, unit: MW, grain: resource-run, range: [-2000, 2000], columns: [NetOutput], description: Net real power}
  IsStorage:
    formula: not has_value(ResourceType) or ResourceType in ("ESR", "PWRSTR")
    optional: [ResourceType]
    type: flag
    grain: resource-run
    description: What it draws is charging, and not a generator's own load

  # The day-ahead position, as the 60-day disclosure gives it.
  AwardedSales:
    formula: EnergyOfferAward + (ResourceSales if has_value(ResourceSales) or HasResources else 0)
    optional: [ResourceSales]
    unit: MW
    description: Cleared energy-only offers, and the resources' awards
  AwardedPurchases:
    formula: -EnergyBidAward + (ResourcePurchases if has_value(ResourcePurchases) or HasResources else 0)
    optional: [ResourcePurchases]
    unit: MW
    description: Cleared energy bids, and awards to charge
  ResourceSales: {formula: "sum(max(0, DAEnergyAward), where=IsActive)", unit: MW, description: The resources' awards to generate}
  ResourcePurchases: {formula: "sum(max(0, -DAEnergyAward), where=IsActive)", unit: MW, description: Their awards to charge}
  # Reading the meter here gives these sums their rows where it comes by the hour.
  IsActive: {formula: HasEnergy or DAEnergyAward != 0, type: flag, grain: resource-interval, description: It has energy or an award}

inputs:
  # Hourly MW hold for each interval of the hour.
  RTQQEP: &position
    unit: MW
    range: [0, 20000]
    unlisted: 0
    default: 0
    provenance: assumed
    description: Energy bought from other QSEs
  RTQQES: {<<: *position, description: Energy sold to other QSEs}
  SSSK: {<<: *position, description: Self-Schedules that end at the point}
  SSSR: {<<: *position, description: Self-Schedules that start at the point}
  DAES: {<<: *position, default: AwardedSales, provenance: published, description: Energy sold day-ahead}
  DAEP: {<<: *position, default: AwardedPurchases, provenance: published, description: Energy bought day-ahead}
  EnergyOfferAward: {<<: *position, description: Energy-only offers cleared day-ahead}
  EnergyBidAward: {<<: *position, range: [-20000, 0], description: "Energy bids cleared day-ahead; negative, as ERCOT posts them"}
  DAEnergyAward: {<<: *position, grain: resource-interval, range: [-2000, 2000], description: The resource's day-ahead award; negative to charge}

  RTAML: &energy {<<: *position, unit: MWh, metered: true, range: [-1000, 30000], description: Real-Time Adjusted Metered Load in the zone}
  RTMGSOGZ: {<<: *energy, range: [0, 1000], description: Output of small generators that are paid the zone's price}
  RTAMLESRNW: {<<: *energy, range: [0, 1000], description: Charging that is in RTAML but is settled at its node}
  MEBR: {<<: *energy, grain: resource-interval, range: [-500, 0], description: Other metered charging; negative}
  MEB: {unit: MWh, grain: meter-interval, range: [-1000, 1000], description: Metered energy; output is positive}
  MEBC: {<<: *energy, grain: meter-interval, range: [-1000, 1000], description: Energy computed for a meter upstream of a storage meter}

  Consumption: {unit: MW, grain: load-run, range: [0, 2000], description: A Load Resource's real power consumption}
  SettlementPoint: {type: text, grain: resource-interval}
  Site: {type: text, grain: resource-interval}
  ResourceType: {type: text, grain: resource-run, description: ERCOT's resource type}

notices:
  zone-price-not-weighted:
    when: ZoneEnergy != 0 and not IsEnergyWeighted
    by: SettlementPoint
    message: Load is settled at RTSPP, because the files give neither RTSPPEW nor the zone's SEL
  resource-without-point:
    when: HasEnergy and not HasPoint
    by: Resource
    message: A resource with no SettlementPoint is in no amount; add a list of Resource and SettlementPoint
  load-at-a-meter:
    when: RTMG < 0 and MEBL == 0 and MEBR == 0 and (IsGenerator or AnyCharging)
    by: Resource
    severity: note
    message: What a resource draws at its meter belongs in RTAML, and is not settled at its node; give a battery's charging as MEBL
  unsettled-charging:
    when: RTMG < 0 and MEBL == 0 and MEBR == 0 and not (IsGenerator or AnyCharging)
    by: Resource
    message: Negative metered energy is in no amount; give a battery's charging as MEBL, and a generator's own load in RTAML
  battery-without-its-load:
    when: IsHalfBattery and RTMG > 0 and not Charges
    by: Resource
    message: A battery's output is settled but not its charging, which was a separate Load Resource's; give it as MEBL
  left-out-of-statement:
    when: not InStatement
    severity: note
    message: The daily totals leave out intervals that have no amount

invariants:
  purchases-are-credited:
    {of: RTEIAMT, never_rises_with: DAEP, when: RTSPP >= 0, given: &free [ResourceAmounts, RTSPP, ZonePrice, DAEP, DAES]}
  sales-are-bought-back: {of: RTEIAMT, never_falls_with: DAES, when: RTSPP >= 0, given: *free}
  load-pays: {of: RTEIAMT, never_falls_with: RTAML, when: ZonePrice >= 0, given: *free}
  a-closed-position-costs-nothing:
    when: ResourceAmounts == 0 and ZoneEnergy == 0 and SSSK + DAEP + RTQQEP == SSSR + DAES + RTQQES
    holds: abs(RTEIAMT) < 0.005
    given: *free
  charging-is-paid-for:
    when: ChargingPrice >= 0
    holds: WSLAMTTOT <= 0 and ESRNWSLAMTTOT <= 0
    given: [ChargingPrice, MEBL]

examples:
  - name: a generator that sold 80 MW day-ahead and made 25 MWh, by hand from 6.6.3.1(2)
    given: {OwnMeterPrice: 42, RTSPP: 40, RTMG: 25, MEBL: 0, DAEnergyAward: 80}
    expect: {RESREV: 1050, DAES: 80, RTEIAMT: -250, RTEIAMT_Resource: -250, RTEIAMTQSETOT: -250}
  - name: a battery that charges, by hand from 6.6.3.1(3)
    given: {BP: -20, PointLMP: 30, PriceAdder: 2, RTSPP: 32}
    expect: {RTMG: 0, MEBL: -5, OwnChargingPrice: 32, WSLAMTTOT: -160, RTEIAMT: 160}
  - name: the meter's price has the floor, by hand from 6.6.3.1(4)
    given: {BP: 50, PointLMP: -400, PriceAdder: 2}
    expect: {OwnMeterPrice: -251, RTRMPR: -251, RTRMPRESR: -251}
  - name: a share of a site, by hand from 6.6.3.1(4)
    given: {Site: PLANT, MEB: 30, MEBC: 2, RTRMPR: 50, GSSPLITSCA: 10, SiteOutput: 40}
    expect: {NMRTETOT: 32, NMSAMTTOT: 1600, GSPLITPER: 0.25, RESREV: 400}
  - name: a site that is a net consumer, from 6.6.3.1(4)
    given: {MEB: -3, RTRMPR: 50}
    expect: {NMRTETOT: 0, NMSAMTTOT: 0}
  - name: load in a zone, by hand from 6.6.3.2
    given: {ResourceAmounts: 0, RTSPP: 30, RTSPPEW: 31, DAEP: 400, DAES: 20, RTQQEP: 40, RTQQES: 12, SSSK: 8, SSSR: 16,
            RTAML: 120, RTAMLESRNW: 4, RTMGSOGZ: 6}
    expect: {Position: 100, ZoneEnergy: -110, RTEIAMT: 410}
