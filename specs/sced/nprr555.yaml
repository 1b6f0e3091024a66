# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr555
title: Controllable Load Resources bid into SCED
description: >-
  A load is read as available when its status is that of a Controllable Load Resource and it has a
  bid. Any other load's consumption stays in the demand.
citation: Nodal Protocols 6.5.7.3(1), (3) and (5) to (7), as revised by NPRR555
status: in-force
effective: 2014-06-01
order: 20

inputs:
  LoadStatus:
    type: text
    grain: load-run
    columns: [Status]
    values: [LoadStatusesBeforeRTC, LoadStatusesSinceRTC, ONFFRRRSL, ONTEST, ONHOLD]
    description: Telemetered Resource Status of a Load Resource
  MPC: &load {unit: MW, grain: load-run, range: [0, 2000], description: Maximum Power Consumption}
  LPC: {<<: *load, description: Low Power Consumption}
  Consumption: {<<: *load, description: Telemetered net real power consumption}
  PostedLoadBasePoint: {<<: *load, columns: [BasePoint], description: The load's base point in the file}
  PostedLoadLDL: {<<: *load, columns: [LDL], description: The load's Low Dispatch Limit}
  PostedLoadHDL: {<<: *load, columns: [HDL], description: The load's High Dispatch Limit}
  BidMW: {unit: MW, grain: offer-point, range: [0, 2000], description: A point of the RTM Energy Bid}
  BidPrice: {unit: $/MWh, grain: offer-point, range: [-250, 9000], description: The price at that point}

solvers:
  own_bid:
    plugin: bid_curve_ends
    arguments: {available: IsControllable, lpc: LPC, mpc: MPC, bid_mw: BidMW, bid_price: BidPrice}
    optional: [available]
  # The table of 6.5.7.3(5): the bid is moved to end at MPC, and these points come below it.
  bids:
    plugin: proxy_bid_curves
    like: own_bid
    arguments:
      shift: BidShift
      below_1_mw: LPC
      below_1_price: UnbidPrice
      below_2_mw: BidShift
      below_2_price: UnbidPrice
      below_3_mw: BidShift
      below_3_price: BidFirstPrice
  dispatch:
    arguments:
      bid_mw: BidCurveMW
      bid_price: BidCurvePrice
      bid_cap: SWCAP
      lpc: LPC
      mpc: MPC
      load_low: LoadLDL
      load_high: LoadHDL
      load_in_demand: Consumption

variables:
  IsControllable:
    formula: LoadStatus in ("ONCLR", "ONRGL", "ONL")
    type: flag
    grain: load-run
    description: In a status in which SCED may dispatch the load
  LoadLDL: {<<: *load, formula: PostedLoadLDL, otherwise: LPC, description: The least that SCED may have it consume}
  LoadHDL: {<<: *load, formula: PostedLoadHDL, otherwise: MPC, description: The most that SCED may have it consume}
  # Posted base points already serve the loads' own base points, not their consumption.
  LoadMovement:
    formula: sum(PostedLoadBasePoint - Consumption, where=HasBid)
    otherwise: 0
    unit: MW
    description: How far the file's base points moved the loads that bid
  Demand: {formula: GTBD, otherwise: previous - LoadMovement}
  BidLastMW: {<<: *load, solver: own_bid.last_mw, description: The largest MW of its own bid}
  BidFirstPrice: {solver: own_bid.first_price, unit: $/MWh, grain: load-run, description: The first price of its own bid}
  BidShift: {formula: MPC - BidLastMW, unit: MW, grain: load-run, description: The consumption at which its bid begins}
  UnbidPrice: {formula: SWCAP, unit: $/MWh, grain: load-run, description: What consumption below the bid's range is worth}
  HasBid: {solver: bids.has_bid, type: flag, grain: load-run, description: Available to SCED and with a bid}
  BidCurveMW: {solver: bids.mw, unit: MW, grain: sced-bid, description: A point of the bid that SCED uses}
  BidCurvePrice: {solver: bids.price, unit: $/MWh, grain: sced-bid, description: The price at that point}
  IsProxyBidPoint: {solver: bids.is_proxy_point, type: flag, grain: sced-bid, description: ERCOT adds this point}
  LoadBasePoint:
    <<: *load
    solver: dispatch.load_base_point
    columns: [BasePoint]
    result: true
    may_be_empty: true
    description: The consumption that SCED instructs; none for a load that it does not dispatch
  LoadLMP: {solver: dispatch.load_lmp, unit: $/MWh, grain: load-run, result: true, description: LMP at the load}
  IsProxyBid: {solver: bids.is_proxy, type: flag, grain: load-run, result: true, description: The bid is in part a proxy}

examples:
  - name: a controllable load within its own range
    given: {LoadStatus: ONCLR, MPC: 60, LPC: 10}
    expect: {IsControllable: true, LoadLDL: 10, LoadHDL: 60}
  - name: a load that is out
    given: {LoadStatus: OUTL, MPC: 60, LPC: 10, PostedLoadLDL: 20, PostedLoadHDL: 25}
    expect: {IsControllable: false, LoadLDL: 20, LoadHDL: 25}
  - name: demand from posted base points
    given: {PostedBasePoint: 900, PostedLoadBasePoint: 30, Consumption: 45, HasBid: true}
    expect: {LoadMovement: -15, Demand: 915}
  - name: a bid of 40 MW ends at MPC, with the cap below it
    given: {MPC: 100, BidLastMW: 40, SWCAP: 7000}
    expect: {BidShift: 60, UnbidPrice: 7000}
