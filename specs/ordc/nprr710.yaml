# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: nprr710
title: Count the consumption that relay loads can shed
description: The reserves now match the June 2016 text in every term.
citation: ORDC methodology (June 2016); ERCOT market notices of 2015-10-09
status: in-force
effective: 2015-10-22
order: 10

variables:
  RTNCLRNPC: {from: reserves, posted: true}
  RTNCLRLPC: {from: reserves, posted: true}
  # ERCOT posts neither part. Its column RTNCLRRRS balances RTOLCAP in a posted run of 2018.
  RTNCLRCAP:
    formula: RTNCLRNPC - RTNCLRLPC
    otherwise: RTNCLRRRS
    unit: MW
    description: On-line capacity of Load Resources that are not controllable
  RTCLRCAP: {formula: RTCLRBP - RTCLRLSL - RTCLRNS + RTCLRREG}
  RTOLCAP: {formula: RTOLHSL - RTBP + RTCLRCAP + RTNCLRCAP - RTOLNSRS - RTPBPC}
  RTOFFGEN: {formula: RTCST30HSL + RTOFFNSHSL}

invariants:
  sheddable-load-adds-to-reserve: {of: RS, never_falls_with: RTNCLRCAP, given: [RTOLHSL, RTBP, RTCLRCAP, RTOLNSRS]}

examples:
  - name: the 2016 reserves from their parts
    given: {PRC: 4000, RTOLHSL: 49500, RTBP: 46000, RTCLRBP: 200, RTCLRLSL: 35, RTCLRNS: 12, RTCLRREG: 20,
            RTNCLRNPC: 1500, RTNCLRLPC: 60, RTOLNSRS: 300, RTPBPC: 7, RTCST30HSL: 1400, RTOFFNSHSL: 550}
    expect: {RTOLCAP: 4806, RTOFFCAP: 2262}
  - name: ERCOT's first run of 2018
    given: {PRC: 5417, RTOLHSL: 56470.52, RTBP: 45192.4, RTCLRCAP: 0, RTCLRNS: 0, RTNCLRRRS: 1294.87, RTOLNSRS: 0,
            RTPBPC: 0, RTCST30HSL: 3392.33, RTOFFNSHSL: 236}
    expect: {RTOLCAP: 12572.99, RTOFFCAP: 3628.33}
