# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: sced
revision: nprr1188
title: A Controllable Load Resource with no bid gets a proxy bid at VOLL
description: >-
  The load is then dispatched and priced at its own node, for which its shift factors stand. One on
  hold stays in the demand.
citation: NPRR1188; Nodal Protocols 6.5.7.3(9), (10) and (14)(b)(iii), grey boxes (December 2025)
status: approved

inputs:
  CLR: {type: flag, grain: load-run, description: A Controllable Load Resource}

parameters:
  BID_CAP: VOLL

solvers:
  own_bid:
    arguments: {needs_no_bid: IsCLR, no_bid_price: VOLL}
    optional: [available, bid_mw, bid_price]

variables:
  IsCLR:
    formula: CLR if has_value(CLR) else has_value(PostedLoadBasePoint)
    optional: [CLR, PostedLoadBasePoint]
    otherwise: "False"
    type: flag
    grain: load-run
    description: Marked as controllable, or else given a base point in the file

examples:
  - name: a posted base point shows a controllable load
    given: {PostedLoadBasePoint: 12, MPC: 20}
    expect: {IsCLR: true}
  - name: a mark comes first
    given: {CLR: false, PostedLoadBasePoint: 12, MPC: 20}
    expect: {IsCLR: false}
