# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: prc
revision: nprr495
title: The capacity monitor also lists responsibilities and deployments
description: PRC is unchanged. The day on which it went live is not known.
citation: Nodal Protocols 6.5.7.5(1)(a) to (i), NPRR495, NPRR555 and NPRR573 text
status: in-force
effective: 2014-06-01
date_provenance: assumed
order: 40

variables:
  RRSRespGen: {result: true}
  RRSRespNCLR: {result: true}
  RRSRespCLR: {result: true}
  RRSDeployed: {result: true}
  NSRespOffer: {result: true}
  NSRespSchedule: {result: true}
  NSRespLoad: {result: true}
  NSRespOffLine: {result: true}
  NSRespQSGR: {result: true}
  RegUpResp: {result: true}
  RegDownResp: {result: true}

# The expected values are worked by hand.
examples:
  - name: Responsive Reserve that is partly deployed
    given: {RRS: 40, RRSSchedule: 31, LoadStatus: ONCLR, LoadRRS: 12, LoadRRSSchedule: 10}
    expect: {RRSRespGen: 40, RRSRespCLR: 12, RRSDeployed: 11}
