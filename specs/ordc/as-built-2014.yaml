# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: as-built-2014
title: The reserves as ERCOT built them
description: >-
  The system that went live differed from the printed text, which was later matched to it. This is
  the 2016 text without the change that NPRR710 made. Every total but RTPBPC comes discounted.
citation: ORDC methodology (June 2016); the columns of report NP6-323-CD
status: in-force
effective: 2014-06-01
order: 50

remove: [HSLGENOFF30, RTOFFHSL, RTOFFCCTH]
inputs:
  RTPBPC:
    unit: MW
    range: [0, 20000]
    default: 0
    provenance: assumed
    description: Under-generation in SCED's power balance, which ERCOT does not post with the adders
parameters:
  # ERCOT derives the factor each season; only the 2013 value is known.
  DF: {value: 0.01, provenance: assumed}
variables:
  RTCLRBP: {from: reserves, posted: true}
  RTCLRLSL: {from: reserves, posted: true}
  RTCLRREG: {from: reserves, posted: true}
  RTCST30HSL: {from: reserves, posted: true}
  RTOFFNSHSL: {from: reserves, posted: true}
  RTCLRCAP:
    formula: RTCLRBP - RTCLRLSL - RTCLRNS + RTCLRREG
    unconfirmed: Taken from the 2016 text; no final text of 2014 was available.
  RTOLCAP:
    formula: previous - RTPBPC
    unconfirmed: Taken from the 2016 text; it fits one posted run of 2014.
  RTOFFGEN:
    formula: RTCST30HSL + RTOFFNSHSL
    unconfirmed: Taken from the 2016 text; it fits one posted run of 2014.

invariants:
  shortage-uses-up-reserve: {of: RS, never_rises_with: RTPBPC, given: [RTOLHSL, RTBP, RTCLRCAP, RTOLNSRS]}
  cold-starts-add-to-reserve: {of: RTOFFCAP, never_falls_with: RTCST30HSL, given: &off-line [RTCST30HSL, RTOFFNSHSL, RTOLNSRS, PRC]}
  off-line-non-spin-adds-to-reserve: {of: RTOFFCAP, never_falls_with: RTOFFNSHSL, given: *off-line}

examples:
  - name: ERCOT's first run of 2014-06-01
    at: 2014-06-01 00:01:06
    given: {SystemLambda: 31.3914, RTOLCAP: 7345.24, RTOFFCAP: 2810.61}
    expect: {RTORPA: 0.0033, RTOFFPA: 0.0005}
  - name: as-built reserves from their parts
    given: {PRC: 4000, RTOLHSL: 49500, RTBP: 46000, RTCLRBP: 200, RTCLRLSL: 35, RTCLRNS: 12, RTCLRREG: 20,
            RTNCLRRRS: 1200, RTOLNSRS: 300, RTPBPC: 7, RTCST30HSL: 1400, RTOFFNSHSL: 550}
    expect: {RTCLRCAP: 173, RTOLCAP: 4566, RTOFFCAP: 2262}
