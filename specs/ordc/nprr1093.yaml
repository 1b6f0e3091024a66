# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: nprr1093
title: Load Resources that are not controllable may carry Non-Spin
citation: NPRR1093; Nodal Protocols 6.7.5(7) and the Market Rules Notes, as printed in NPRR1131
status: in-force
effective: 2022-05-27
order: 10

variables:
  RTNCLRNSCAP: {from: reserves, posted: true}
  RTOLCAP:
    formula: previous
    unconfirmed: The posted parts leave 58 MW unexplained in ERCOT's sample row of April 2023.
  RTOFFCAP:
    formula: 0 if PRC <= EEA1 else RTOFFGEN + RTCLRNS + RTOLNSRS + RTNCLRNSCAP
    unconfirmed: Inferred from settlement's text and the column that ERCOT added; it fits one sample row of 2023.

invariants:
  load-non-spin-adds-to-reserve: {of: RTOFFCAP, never_falls_with: RTNCLRNSCAP, given: [RTOFFGEN, RTOLNSRS, PRC]}

examples:
  - name: the sample row of ERCOT's web services specification, with PRC just above the emergency level
    given: {PRC: 2301, RTCST30HSL: 2459.59, RTOFFNSHSL: 2265.52, RTRUCCST30HSL: 0, RTCLRNS: 30.3, RTOLNSRS: 138,
            RTNCLRNSCAP: 46.59}
    expect: {RTOFFCAP: 4940}
  - name: the on-line reserve is as before
    given: {RTOLHSL: 49500, RTBP: 46000, RTCLRCAP: 173, RTNCLRCAP: 1440, RTOLNSRS: 300, RTPBPC: 7}
    expect: {RTOLCAP: 4806}
  - name: no off-line reserve at the emergency level
    given: {PRC: 2300, RTOFFGEN: 2130, RTCLRNS: 12, RTOLNSRS: 300, RTNCLRNSCAP: 40}
    expect: {RTOFFCAP: 0}
