# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: ecrs-2023
title: Contingency Reserve Service and storage enter the reserves
description: ECRS began on this date. When storage entered RTOLCAP is not known.
citation: 2024 Biennial ERCOT Report on the Operating Reserve Demand Curve; the columns of report NP6-323-CD
status: in-force
effective: 2023-06-10
order: 10

variables:
  RTNCLRECRS: {from: reserves, posted: true}
  RTESRCAP: {from: reserves, posted: true}
  RTNCLRCAP:
    formula: min(max(RTNCLRNPC - RTNCLRLPC, 0), 1.5 * (RTNCLRRRS + RTNCLRECRS))
    unconfirmed: This is settlement's formula, in Nodal Protocols 6.7.5(7); the adders' own text was not available.
  RTOLCAP:
    formula: previous + RTESRCAP
    unconfirmed: No final text was available, and ERCOT does not post the storage term.

invariants:
  storage-adds-to-reserve: {of: RS, never_falls_with: RTESRCAP, given: [RTOLHSL, RTBP, RTCLRCAP, RTOLNSRS, RTNCLRCAP]}

examples:
  - name: storage adds to the reserve, and loads count up to 150% of their duty
    given: {RTOLHSL: 49500, RTBP: 46000, RTCLRCAP: 173, RTNCLRNPC: 2500, RTNCLRLPC: 60, RTNCLRRRS: 1000,
            RTNCLRECRS: 200, RTOLNSRS: 300, RTPBPC: 7, RTESRCAP: 900}
    expect: {RTNCLRCAP: 1800, RTOLCAP: 6066}
  - name: loads within the limit
    given: {RTNCLRNPC: 1500, RTNCLRLPC: 60, RTNCLRRRS: 1000, RTNCLRECRS: 200}
    expect: {RTNCLRCAP: 1440}
  - name: loads already shed
    given: {RTNCLRNPC: 40, RTNCLRLPC: 60, RTNCLRRRS: 1000, RTNCLRECRS: 200}
    expect: {RTNCLRCAP: 0}
