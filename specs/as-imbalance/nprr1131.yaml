# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr1131
title: Controllable Load Resource Participation in Non-Spin
description: >-
  The Non-Spin of controllable loads counts as on line. RTCLRNS and RTCLRNSRESP are no longer read;
  they stay defined, so that files and flags that name them are still accepted.
citation: Nodal Protocols 6.7.5(7), NPRR1131; ERCOT market notice M-A072324-01, issued ahead
status: in-force
effective: 2024-08-22
order: 10

variables:
  RTASOLIMB:
    formula: >-
      RTOLCAP - (SYS_GEN_DISCFACTOR * RTASRESP * QuarterHour
      - RTASOFF - RTRUCNBBRESP - RTNCLRNSRESP - RTRMRRESP)
  RTASOFFIMB: {formula: RTOFFCAP - (RTASOFF + RTNCLRNSRESP)}
  RTCLRCAP: {formula: RTCLRNPC - RTCLRLPC + RTCLRREG}
  RTOFFCAP: {formula: 0 if PRC <= EEA1 else RTOFFGEN + RTNCLRNSCAP}

  # Each resource's part.
  LoadHeadroom: {formula: previous + (LoadNonSpin if Controllable else 0)}
  LoadStandby: {formula: 0}
  LoadOwedOffLine: {formula: LoadNonSpin if NonControllable else 0}

# ERCOT has published no numeric example. Each expected value is worked by hand from paragraph (7).
examples:
  - name: a generator, a relay load and a battery
    given: {SYS_GEN_DISCFACTOR: 0.98, PRC: 4000, RTRSVPOR: 100, RTRSVPOFF: 30, RTRDP: 12, RTOLHSL: 98, RTMGQ: 68.6,
            UGENA: 2, RTNCLRNPC: 19.6, RTNCLRLPC: 1.96, RTNCLRRRS: 7.84, RTNCLRECRS: 0, RTNCLRNS: 0, RTNCLRNSRESP: 0,
            RTESRCAP: 15, RTCLRNPC: 0, RTCLRLPC: 0, RTCLRREG: 0, RTASRESP: 120, RTASOFF: 0, RTRUCNBBRESP: 0,
            RTRMRRESP: 0, RTCST30HSL: 10, RTOFFNSHSL: 0}
    expect: {RTNCLRCAP: 11.76, RTOLCAP: 54.2, RTASOLIMB: 24.8, RTASOFFIMB: 9.8, RTASIAMT: -2774, RTRDASIAMT: -297.6}
  - name: the Non-Spin of a controllable load stays on line
    given: {RTCLRNPC: 12, RTCLRLPC: 3, RTCLRREG: 1, RTCLRNS: 5}
    expect: {RTCLRCAP: 10}
