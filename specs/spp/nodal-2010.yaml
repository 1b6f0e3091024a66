# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: spp
revision: nodal-2010
title: Settlement Point Prices at Resource Nodes, Load Zones and Hubs
summary: Fifteen-minute Settlement Point Prices from LMPs and adders
description: >-
  The day on which the floor began is not known, so it is applied from the start of the nodal market.
  So are the formulas for zones and hubs, which are those of the current Protocols. A zone or hub whose
  LMP is given, as in ERCOT's report NP6-788-CD, needs no buses.
citation: Nodal Protocols 6.6.1.1
heading: Settlement Point Prices
market: ercot
grain: point-interval
status: in-force
effective: 2010-12-01
order: 10

parameters:
  PRICE_FLOOR: {value: -251, unit: $/MWh, range: [-100000, 0], description: The lowest Settlement Point Price}

variables:
  RTSPP:
    formula: max(PRICE_FLOOR, HubAverage if IsHubAverage else UnflooredPrice)
    unit: $/MWh
    range: [-251, 70000]
    result: true
    weighted_by: [SystemLoad, RTBP]
    columns: [SPP]
    description: Real-Time Settlement Point Price
    citation: Nodal Protocols 6.6.1.1, 6.6.1.2(1), 3.5.2.1(4) and 3.5.2.6(3)
  UnflooredPrice:
    formula: AverageLMP + PriceAdder
    unit: $/MWh
    range: [-50000, 70000]
    description: The price before the floor
  PriceAdder:
    formula: 0
    unit: $/MWh
    grain: interval
    range: [0, 20000]
    description: The adders that every price of energy holds
  AverageLMP:
    formula: HubBusAverage if has_value(HubBusAverage) else time_average(PointLMP)
    optional: [HubBusAverage]
    unit: $/MWh
    range: [-50000, 50000]
    description: LMPs weighted by their seconds in the interval
  PointLMP:
    formula: LZLMP if has_value(LZLMP) else HUBLMP if has_value(HUBLMP) else LMP
    optional: [LMP, LZLMP, HUBLMP]
    unit: $/MWh
    grain: point-run
    range: [-50000, 50000]
    description: The run's LMP, from the point's buses where the files have them
  Coverage:
    formula: coverage(PointLMP)
    unit: "1"
    result: true
    description: Share of the interval that the point's LMPs cover; below 1 it has no price

  # Load Zones.
  LZLMP:
    formula: sum(ZoneBusLMP * SEL) / ZoneLoad
    unit: $/MWh
    grain: point-run
    description: Load Zone LMP
    citation: Nodal Protocols 6.6.1.2(1)
  ZoneLoad:
    formula: sum(SEL)
    unit: MW
    grain: point-run
    range: [1, 100000]
    columns: [SEL]
    posted: true
    description: The zone's estimated load
    citation: Nodal Protocols 6.6.1.2(1)
  RTSPPEW:
    formula: max(PRICE_FLOOR, EnergyWeightedLMP + PriceAdder)
    unit: $/MWh
    range: [-251, 70000]
    posted: true
    description: Real-Time Settlement Point Price of a Load Zone, weighted by energy
    citation: Nodal Protocols 6.6.1.2(2)
  EnergyWeightedLMP:
    formula: time_average(PointLMP * ZoneLoad) / time_average(ZoneLoad)
    unit: $/MWh
    description: The zone's LMPs, weighted by its load and by their seconds
    citation: Nodal Protocols 6.6.1.2(2)

  # Hubs.
  RTHBP:
    formula: mean(HubMemberLMP, where=Energized)
    unit: $/MWh
    grain: hub-bus-run
    description: Real-Time Hub Bus Price
    citation: Nodal Protocols 6.6.1.5(2)
  Live: {formula: count(where=Energized) > 0, type: flag, grain: hub-bus-run, description: The Hub Bus has an energized bus}
  OwnHubLMP:
    formula: mean(RTHBP, where=Live)
    unit: $/MWh
    grain: point-run
    description: The mean over the hub's live Hub Buses
    citation: Nodal Protocols 6.6.1.5(2)
  HUBLMP:
    formula: BusAverageLMP if count(where=Live) == 0 < count(where=not Live) else OwnHubLMP
    unit: $/MWh
    grain: point-run
    description: Hub LMP; that of the Bus Average hub where no Hub Bus is live
    citation: Nodal Protocols 6.6.1.5(2)
  BusAverageLMP:
    formula: >-
      0 if count(where=InBusAverage and Live) == 0 < count(where=InBusAverage and not Live)
      else mean(RTHBP, where=InBusAverage and Live)
    unit: $/MWh
    grain: run
    description: The LMP of the ERCOT Bus Average 345 kV Hub; 0 where none of its Hub Buses is live
    citation: Nodal Protocols 6.6.1.5(2)
  InBusAverage:
    formula: SettlementPoint == "HB_BUSAVG"
    type: flag
    grain: hub-bus-run
    description: A Hub Bus of the Bus Average hub
  HubBusAverage:
    formula: mean(HubBusPrice, where=LiveShare == 1)
    unit: $/MWh
    description: The mean price of the Hub Buses, read as those that are live for the whole interval
    citation: Nodal Protocols 3.5.2.1(4)
  HubBusPrice:
    formula: time_average(RTHBP)
    unit: $/MWh
    grain: hub-bus-interval
    description: RTHBP weighted by its seconds in the interval
    citation: Nodal Protocols 3.5.2.1(4)
  LiveShare: {formula: time_average(1 if Live else 0), unit: "1", grain: hub-bus-interval, description: Share of the interval for which it is live}
  HubAverage:
    formula: mean(max(PRICE_FLOOR, UnflooredPrice), where=IsRegionalHub)
    unit: $/MWh
    grain: interval
    range: [-251, 70000]
    description: The mean of the four regional hubs' prices, each after the floor
    citation: Nodal Protocols 3.5.2.6(3)
  IsRegionalHub:
    formula: has_value(SettlementPoint) and SettlementPoint in ("HB_NORTH", "HB_SOUTH", "HB_HOUSTON", "HB_WEST")
    optional: [SettlementPoint]
    type: flag
    description: One of the four hubs in the Hub Average
  RegionalHubs:
    formula: count(AverageLMP, where=IsRegionalHub)
    unit: "1"
    grain: interval
    description: How many of them have a price
  IsHubAverage:
    formula: has_value(SettlementPoint) and SettlementPoint == "HB_HUBAVG" and RegionalHubs == 4
    optional: [SettlementPoint]
    type: flag
    description: The ERCOT Hub Average 345 kV Hub, where the files have its four hubs

inputs:
  SettlementPoint: {type: text}
  LMP: &lmp {unit: $/MWh, grain: point-run, range: [-50000, 50000], columns: [RTLMP], description: Locational Marginal Price}
  ZoneBusLMP: {<<: *lmp, grain: zone-bus-run, columns: [RTLMP, LMP], description: The LMP at a bus of a Load Zone}
  HubMemberLMP: {<<: *lmp, grain: hub-member-run, columns: [RTLMP, LMP], description: The LMP at a bus of a Hub Bus}
  SEL:
    unit: MW
    grain: zone-bus-run
    range: [0, 10000]
    description: State Estimator load at the bus, without storage charging; 1 at a DC Tie
  Energized: {type: flag, grain: hub-member-run, default: true, provenance: assumed, description: The bus is energized}

invariants:
  never-below-floor: {holds: RTSPP >= PRICE_FLOOR, given: [UnflooredPrice, HubAverage, IsHubAverage]}
  adders-reach-the-price: {of: UnflooredPrice, never_falls_with: PriceAdder, given: [AverageLMP, PriceAdder]}

examples:
  - name: an ordinary price, by hand from 6.6.1.1
    given: {LMP: 25}
    expect: {RTSPP: 25, Coverage: 1}
  - name: the floor, by hand from 6.6.1.1
    given: {LMP: -900}
    expect: {RTSPP: -251}
  - name: a zone of one bus, by hand from 6.6.1.2
    given: {ZoneBusLMP: 31, SEL: 200}
    expect: {LZLMP: 31, RTSPP: 31, RTSPPEW: 31}
  - name: a hub of one bus, by hand from 3.5.2.1(4)
    given: {SettlementPoint: HB_NORTH, HubMemberLMP: 28}
    expect: {HUBLMP: 28, RTSPP: 28}
  - name: the Bus Average hub with no energized bus, from 6.6.1.5(2)
    given: {SettlementPoint: HB_BUSAVG, HubMemberLMP: 28, Energized: false}
    expect: {HUBLMP: 0}
