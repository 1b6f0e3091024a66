# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr568
title: Real-Time Ancillary Service imbalance
heading: Real-Time Ancillary Service imbalance
summary: What each QSE is paid or charged for holding more or less reserve than it owes
description: >-
  The text pending NPRR555; ERCOT never settled on it. A negative amount is paid to the QSE. These
  slips in the printed draft are mended: RTASIAMT gains its outer bracket, and
  responsibilities that are multiplied by a quarter hour are in MWh.
citation: Nodal Protocols 6.7.4, NPRR568 text
market: ercot
grain: qse-interval
status: indicative
effective: 2013-11-20
order: 10
parts: [statement.part.yaml, determinants.part.yaml, telemetry.part.yaml, by-resource.part.yaml]

parameters:
  DF: {from: ordc}
  EEA1: {from: ordc}
  LSL_SHARE: {value: 0.95, unit: "1", range: [0, 1], description: Share of its LSL below which a unit is left out}
  QuarterHour: {value: 0.25, unit: h, range: [0, 1], description: Length of a Settlement Interval}

variables:
  RTASIAMT:
    formula: -(RTASOLIMB * RTRSVPOR + RTASOFFIMB * RTRSVPOFF)
    unit: $
    round: 2
    result: true
    charged_to: QSE
    description: Real-Time Ancillary Service Imbalance Amount
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTRUCRSVAMT:
    formula: -(RTRUCRESP * RTRSVPOR)
    unit: $
    round: 2
    result: true
    charged_to: QSE
    description: Real-Time RUC Ancillary Service Reserve Amount
    citation: Nodal Protocols 6.7.4, the second paragraph (6), NPRR568 text
  RTASOLIMB:
    formula: RTOLCAP - (RTASRESP * QuarterHour - RTASOFF - RTRUCNBBRESP - (RTNCLRNSRESP + RTCLRNSRESP) - RTRMRRESP)
    unit: MWh
    range: [-50000, 50000]
    description: On-line reserve imbalance
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTASOFFIMB:
    formula: RTOFFCAP - (RTASOFF + RTNCLRNSRESP + RTCLRNSRESP)
    unit: MWh
    range: [-50000, 50000]
    description: Off-line reserve imbalance
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTOLCAP:
    formula: RTOLHSL - RTMGQ + RTCLRCAP + RTNCLRRRS
    unit: MWh
    description: The QSE's on-line reserve capacity
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTCLRCAP:
    formula: RTCLRREG + RTCLRRRS
    unit: MWh
    description: On-line capacity of its Controllable Load Resources
    citation: Nodal Protocols 6.7.4(6), NPRR568 text
  RTOFFCAP:
    formula: 0 if PRC <= EEA1 else RTOFFGEN + RTNCLRNS + RTCLRNS
    unit: MWh
    description: The QSE's off-line reserve capacity
    citation: Nodal Protocols 6.7.4(5) and (6), NPRR568 text
  RTOFFGEN:
    formula: RTCST30HSL + RTOFFNSHSL
    unit: MWh
    description: The off-line generation terms of RTOFFCAP (not a Protocol name)
    citation: Nodal Protocols 6.7.4(6), NPRR568 text

  # System-wide values, which a QSE's file may repeat on each of its rows.
  RTRSVPOR: {from: reserve-prices, grain: qse-interval, range: [0, 10000], posted: true}
  RTRSVPOFF: {from: reserve-prices, grain: qse-interval, range: [0, 10000], posted: true}
  PRC:
    formula: LowestPRC
    unit: MW
    range: [0, 50000]
    posted: true
    description: Physical Responsive Capability in the interval
    citation: Nodal Protocols 6.7.4(5), NPRR568 text

notices:
  off-line-reserve-at-low-prc:
    when: PRC <= EEA1 and RTOFFCAP != 0
    message: PRC is at or below the EEA Level 1 threshold, where RTOFFCAP should be 0; the file's value was used

invariants:
  long-is-paid:
    when: RTASOLIMB >= 0 and RTASOFFIMB >= 0
    holds: RTASIAMT <= 0
    given: [RTASOLIMB, RTASOFFIMB, RTRSVPOR, RTRSVPOFF]
  short-is-charged:
    when: RTASOLIMB <= 0 and RTASOFFIMB <= 0
    holds: RTASIAMT >= 0
    given: [RTASOLIMB, RTASOFFIMB, RTRSVPOR, RTRSVPOFF]
  ruc-reserve-is-paid:
    holds: RTRUCRSVAMT <= 0
    given: [RTRUCRESP, RTRSVPOR]
  # On-line reserve can do all that off-line reserve can, and its price is never the lower.
  on-line-reserve-covers-off-line:
    when: RTASOLIMB >= 0 and RTASOLIMB + RTASOFFIMB >= 0 and RTRSVPOR >= RTRSVPOFF
    holds: RTASIAMT <= 0
    given: [RTASOLIMB, RTASOFFIMB, RTRSVPOR, RTRSVPOFF]
  on-line-capacity-is-credited: {of: RTASOLIMB, never_falls_with: RTOLCAP, given: [RTASRESP, RTASOFF]}
  responsibility-is-debited: {of: RTASOLIMB, never_rises_with: RTASRESP, given: [RTOLCAP, RTASOFF]}
  off-line-capacity-is-credited: {of: RTASOFFIMB, never_falls_with: RTOFFCAP, given: [RTASOFF]}
  off-line-schedules-are-debited: {of: RTASOFFIMB, never_rises_with: RTASOFF, given: [RTOFFCAP]}
  off-line-schedules-are-debited-once: {of: RTASOLIMB, never_falls_with: RTASOFF, given: [RTOLCAP, RTASRESP]}
  generation-uses-up-reserve: {of: RTOLCAP, never_rises_with: RTMGQ, given: &terms [RTOLHSL, RTMGQ, RTCLRCAP]}
  capacity-adds-to-reserve: {of: RTOLCAP, never_falls_with: RTOLHSL, given: *terms}
  controllable-loads-add-to-reserve: {of: RTOLCAP, never_falls_with: RTCLRCAP, given: *terms}

examples:
  - name: a QSE that is long on line and off line
    citation: &by-hand Worked by hand from Nodal Protocols 6.7.4(3) to (6), with a discount of 1%
    given: {PRC: 4000, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLHSL: 250, RTMGQ: 200, RTNCLRRRS: 10, RTCLRREG: 1,
            RTCLRNS: 1.5, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 2, RTCLRNSRESP: 1.5, RTRMRRESP: 1,
            RTCST30HSL: 15, RTOFFNSHSL: 10, RTCLRRRS: 2, RTNCLRNS: 2.5, RTNCLRNSRESP: 2.5, RTRUCRESP: 3}
    expect: {RTASOLIMB: 38, RTASOFFIMB: 17, RTASIAMT: -4310, RTRUCRSVAMT: -300, RTASIAMT_Day: -4310,
             RTRUCRSVAMT_Day: -300, Intervals: 1}
  - name: a QSE that is short, with schedules below its responsibilities
    citation: *by-hand
    given: {PRC: 2301, RTRSVPOR: 100, RTRSVPOFF: 30, RTOLCAP: 9, RTASRESP: 160, RTASOFF: 8, RTRUCNBBRESP: 3,
            RTRMRRESP: 1, RTNCLRNSRESP: 7, RTCLRNSRESP: 5, RTOFFGEN: 6, RTNCLRNS: 2.5, RTCLRNS: 1.5}
    expect: {RTASOLIMB: -7, RTASOFFIMB: -10, RTASIAMT: 1000}
  - name: no off-line capacity at the emergency level
    citation: *by-hand
    given: {RunPRC: 2300, RTOFFGEN: 25, RTNCLRNS: 2.5, RTCLRNS: 1.5}
    expect: {PRC: 2300, RTOFFCAP: 0}
  - name: half a cent rounds away from zero
    citation: *by-hand
    given: {RTASOLIMB: 0.5, RTASOFFIMB: 0, RTRSVPOR: 2.01, RTRSVPOFF: 0}
    expect: {RTASIAMT: -1.01}
