# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: discount-factor
title: The discount stands in the formulas, and determinants come without it
description: >-
  The 2013 draft discounts each determinant as it defines it. The text of 2022 gives them before the
  discount, multiplies by SYS_GEN_DISCFACTOR in the formulas, and does not discount RTRUCRESP. When
  that began is not known, so it is dated with the first text in which it was seen. Only
  RTOLHSLR, RTCLRNPFR and RTCLRLSLR, which the later text does not have, still come discounted.
citation: Nodal Protocols 6.7.5(7), as printed in NPRR1131
status: in-force
effective: 2022-01-01
date_provenance: assumed
order: 5

parameters:
  SYS_GEN_DISCFACTOR:
    value: 1 - DF
    unit: "1"
    range: [0, 1]
    description: System-Wide Discount Factor, a multiplier. No published value was found
  KEPT_SHARE: {value: SYS_GEN_DISCFACTOR}

variables:
  # The Protocols. Each `otherwise` estimates from telemetry what no file gives.
  RTASOLIMB:
    formula: RTOLCAP - (SYS_GEN_DISCFACTOR * RTASRESP * QuarterHour - RTASOFF - RTRUCNBBRESP - RTCLRNSRESP - RTRMRRESP)
  RTOFFGEN: {formula: SYS_GEN_DISCFACTOR * RTCST30HSL + SYS_GEN_DISCFACTOR * RTOFFNSHSL}
  RTOLHSL:
    formula: SYS_GEN_DISCFACTOR * sum(RTOLHSLRA, where=GeneratorRow)
    otherwise: RTOLHSL_Unadjusted
  RTMGQ:
    formula: SYS_GEN_DISCFACTOR * sum(RTMGA, where=GeneratorRow)
    otherwise: SYS_GEN_DISCFACTOR * (time_average(RTMGQ_MW, absent=0) * QuarterHour + MeterCorrection)
  RTASOFF:
    formula: SYS_GEN_DISCFACTOR * sum(RTASOFFR, where=OffLineRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTASOFF_MW, absent=0) * QuarterHour
  RTNCLRRRS:
    formula: SYS_GEN_DISCFACTOR * sum(RTNCLRRRSR, where=RelayRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTNCLRRRS_MW, absent=0) * QuarterHour
    description: RRS responsibility of loads that are not controllable
  RTCLRREG:
    formula: SYS_GEN_DISCFACTOR * sum(RTCLRREGR, where=ControllableRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTCLRREG_MW, absent=0) * QuarterHour
  RTCLRNS:
    formula: SYS_GEN_DISCFACTOR * sum(RTCLRNSR, where=ControllableRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTCLRNS_MW, absent=0) * QuarterHour
  RTCLRNSRESP:
    formula: SYS_GEN_DISCFACTOR * sum(RTCLRNSRESPR, where=ControllableRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTCLRNS_MW, absent=0) * QuarterHour
  RTRMRRESP:
    formula: SYS_GEN_DISCFACTOR * sum(HRRADJ + HRUADJ + HNSADJ, where=RMRRow) * QuarterHour
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTRMRRESP_MW, absent=0) * QuarterHour
  RTRUCNBBRESP:
    formula: SYS_GEN_DISCFACTOR * sum(RTRUCASA, where=RUCRow) * QuarterHour
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTRUCNBBRESP_MW, absent=0) * QuarterHour
  RTRUCRESP:
    formula: sum(RTRUCASA, where=BoughtBackRow) * QuarterHour
    otherwise: time_average(RTRUCRESP_MW, absent=0) * QuarterHour
    citation: Nodal Protocols 6.7.5(8), as printed in NPRR1131
  RTCLRNPC:
    formula: SYS_GEN_DISCFACTOR * sum(RTCLRNPCR, where=DispatchedLoadRow)
    otherwise: RTCLRNPF
  RTCLRLPC:
    formula: SYS_GEN_DISCFACTOR * sum(RTCLRLPCR, where=DispatchedLoadRow)
    otherwise: RTCLRLSL
  RTNCLRNPC:
    formula: SYS_GEN_DISCFACTOR * sum(RTNCLRNPCR, where=RelayRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTNCLRNPC_MW, absent=0) * QuarterHour
  RTNCLRLPC:
    formula: SYS_GEN_DISCFACTOR * sum(RTNCLRLPCR, where=RelayRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTNCLRLPC_MW, absent=0) * QuarterHour

  # The Protocols define these in words alone, before the discount.
  RTASRESP: {description: "Supply Responsibility for Reg-Up, RRS and Non-Spin, before the discount"}
  ResourcesRTASRESP:
    formula: sum(Responsibility)
    otherwise: time_average(RTASRESP_MW, absent=0)
  RTCST30HSL:
    formula: sum(RTCST30HSLR, where=OffLineRow)
    otherwise: time_average(RTCST30HSL_MW, absent=0) * QuarterHour
    description: HSL of off-line units with a cold start within 30 minutes, before the discount
  RTOFFNSHSL:
    formula: sum(RTOFFNSHSLR, where=OffLineRow)
    otherwise: time_average(RTOFFNSHSL_MW, absent=0) * QuarterHour
    description: HSL of units held off line for Non-Spin, before the discount

  # Determinants that a file may give, or that are made from those of the 2013 draft.
  RTMGA:
    formula: RTMG if IntervalSettled else 0
    unit: MWh
    grain: resource-interval
    range: [0, 2000]
    posted: true
    description: Metered generation, after the exclusions
  RTCLRNSRESPR:
    formula: HNSADJ * QuarterHour
    unit: MWh
    grain: resource-interval
    range: [0, 2000]
    posted: true
    description: Non-Spin responsibility of a controllable load
  RTCLRNPF:
    formula: sum(RTCLRNPFR, where=IntervalStatus == "ONCLR")
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTCLRNPF_MW, absent=0) * QuarterHour
  RTCLRLSL:
    formula: sum(RTCLRLSLR, where=IntervalStatus == "ONCLR")
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTCLRLSL_MW, absent=0) * QuarterHour
  RTOLHSL_Unadjusted:
    formula: sum(RTOLHSLR, where=IntervalSettled)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTOLHSL_MW, absent=0) * QuarterHour
    unit: MWh
    description: RTOLHSL from values to which the exclusions have yet to be applied

  # Which rows a sum takes: by their status, or in a file with none by the cells that are filled.
  GeneratorRow:
    formula: IntervalGenerator
    otherwise: Generates
    type: flag
    grain: resource-interval
    description: Its HSL and metered generation are summed
  Generates:
    formula: has_value(RTMGA) or has_value(RTOLHSLRA) or (has_value(IntervalSettled) and IntervalSettled)
    optional: [RTMGA, RTOLHSLRA, IntervalSettled]
    type: flag
    grain: resource-interval
    description: It has a generator's determinants, or its telemetry counts
  OffLineRow: &row
    formula: IntervalGenerator
    otherwise: has_value(RTASOFFR)
    type: flag
    grain: resource-interval
    description: Its off-line capacity and schedule are summed
  ControllableRow:
    <<: *row
    formula: IntervalCLR
    otherwise: has_value(RTCLRREGR)
    description: It is summed with the controllable loads
  RMRRow:
    <<: *row
    formula: IntervalGenerator and IntervalRMR
    otherwise: IntervalRMR
    description: A Reliability Must-Run Unit
  RUCRow:
    formula: has_value(RTRUCASA) and RTRUCASA != 0 and IntervalStatus == "ONRUC"
    optional: [IntervalStatus]
    type: flag
    grain: resource-interval
    description: It has a RUC award in an hour that was not bought back
  BoughtBackRow:
    formula: has_value(RTRUCASA) and RTRUCASA != 0 and IntervalStatus == "ONOPTOUT"
    optional: [IntervalStatus]
    type: flag
    grain: resource-interval
    description: It has a RUC award in an hour that was bought back

inputs:
  RTOLHSLRA: {unit: MWh, grain: resource-interval, range: [0, 2000], description: "HSL while available to SCED, after the exclusions"}

notices:
  determinants-of-2013:
    when: has_value(RTOLHSLR)
    severity: note
    message: >-
      RTOLHSLR is taken as discounted, as in 2013. RTASOFFR, RTNCLRRRSR, RTCLRREGR, RTCLRNSR,
      RTCST30HSLR and RTOFFNSHSLR are discounted here, so give them before the discount

# Each expected value is worked by hand from the formulas, with a discount factor of 0.99.
examples:
  - name: a QSE's totals, of which three come before the discount
    given: {PRC: 4000, RTOLCAP: 60, RTASRESP: 200, RTASOFF: 8, RTRUCNBBRESP: 2, RTCLRNSRESP: 1.5, RTRMRRESP: 1,
            RTCST30HSL: 60, RTOFFNSHSL: 40, RTCLRNS: 1}
    expect: {RTASOLIMB: 23, RTOFFCAP: 100, RTASOFFIMB: 90.5}
  - name: determinants of a generator that bought back its commitment
    given: {IntervalStatus: ONOPTOUT, IntervalRMR: false, RTOLHSLRA: 100, RTMGA: 50, RTASOFFR: 2, RTRUCASA: 40,
            HRUADJ: 10, HRRADJ: 30, HNSADJ: 60, RTCST30HSLR: 3, RTOFFNSHSLR: 5}
    expect: {RTOLHSL: 99, RTMGQ: 49.5, RTASOFF: 1.98, RTRUCRESP: 10, RTRUCNBBRESP: 0, RTASRESP: 100, RTRMRRESP: 0,
             RTCST30HSL: 3, RTOFFNSHSL: 5, RTCLRNSRESP: 0}
  - name: determinants of a controllable load
    given: {IntervalStatus: ONCLR, RTCLRREGR: 1, RTCLRNSR: 3, HNSADJ: 40, RTNCLRRRSR: 5}
    expect: {RTCLRREG: 0.99, RTCLRNS: 2.97, RTCLRNSRESP: 9.9, RTNCLRRRS: 0}
  - name: telemetry of a RUC unit that carries more than RUC awarded
    given: {Status: ONRUC, RegUp: 0, RRS: 0, NonSpin: 50, StatedRUCAward: 20}
    expect: {RTRUCNBBRESP: 4.95}
