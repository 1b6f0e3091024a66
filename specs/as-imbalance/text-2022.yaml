# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: text-2022
title: Under-generation is taken off, solar counts, and so do some RUC units
description: >-
  These changes are in the text of January 2022. Which revisions made them, and when, is not known.
citation: Nodal Protocols 6.7.5(3), (4), (6) and (7), as printed in NPRR1092
status: in-force
effective: 2022-01-01
date_provenance: assumed
order: 10

variables:
  RTOLCAP: {formula: RTOLHSL - RTMGQ - SYS_GEN_DISCFACTOR * UnderGeneration + RTCLRCAP + RTNCLRCAP}
  UnderGeneration:
    formula: sum(UGENA, where=has_value(UGENA))
    otherwise: 0
    unit: MWh
    range: [0, 50000]
    description: The QSE's total of UGENA
  RTMGQ:
    formula: SYS_GEN_DISCFACTOR * sum(LimitedGeneration, where=GeneratorRow)
    otherwise: SYS_GEN_DISCFACTOR * (time_average(RTMGQ_MW, absent=0) * QuarterHour + MeterCorrection)
  LimitedGeneration:
    formula: min(RTMGA, RTOLHSLRA)
    otherwise: min(RTMGA, IntervalHSL) if IntervalSettled else 0
    unit: MWh
    grain: resource-interval
    description: A resource's metered generation, up to its own HSL
  IntervalHSL:
    formula: RTOLHSLR / SYS_GEN_DISCFACTOR
    otherwise: time_average(HSL, absent=0) * QuarterHour
    unit: MWh
    grain: resource-interval
    description: A resource's HSL, where no file gives RTOLHSLRA

  # The exclusions of paragraphs (3) and (4), for determinants and for telemetry.
  IntervalEligible:
    formula: >-
      IntervalGenerator and IntervalType != "NUC" and IntervalStatus not in ("ONTEST", "SHUTDOWN")
      and (IntervalStatus != "STARTUP" or HNSADJ > 0)
      and (IntervalStatus != "ONRUC" or IntervalRUCException) and not IntervalRMR
    optional: [HNSADJ]
    type: flag
    grain: resource-interval
    description: Neither its kind nor its status leaves it out
  IntervalSettled:
    formula: IntervalEligible and (IntervalOutput >= LSL_SHARE * IntervalLSL or IntervalStatus == "STARTUP")
  Eligible:
    formula: >-
      OnLine and ResourceType != "NUC" and Status not in ("ONTEST", "SHUTDOWN")
      and (Status != "STARTUP" or NonSpin > 0)
      and (Status != "ONRUC" or DayAheadAward or RUCException) and not RMR
    type: flag
    grain: resource-run
    description: Neither its kind nor its status leaves it out
  Settled: {formula: 'Eligible and (NetOutput >= LSL_SHARE * LSL or Status == "STARTUP")'}

  # Telemetry.
  DayAheadAward: {from: reserves}
  CountedOutput: {formula: "min(NetOutput, HSL)"}
  CountedMeter: {formula: "min(RTMG, time_average(HSL, absent=0) * QuarterHour)"}
  ColdReserve:
    formula: previous and ResourceType not in ("WIND", "PVGR")
    description: Off line, able to start cold within 30 minutes, and neither wind nor solar
  # The disclosure reports fast frequency response beside the rest of RRS, and not within it.
  Duty: {formula: previous + (RRSFFR if has_value(RRSFFR) else 0), optional: [RRSFFR]}
  LoadOwed: {formula: previous + (LoadRRSFFR if has_value(LoadRRSFFR) else 0), optional: [LoadRRSFFR]}

inputs:
  UGENA: {unit: MWh, grain: resource-interval, range: [0, 2000], description: "Shortfall against dispatch, where it is liable for a deviation charge"}
  RRSFFR: {unit: MW, grain: resource-run, range: [0, 2000], description: Fast frequency response on a generator}
  LoadRRSFFR: {unit: MW, grain: load-run, columns: [RRSFFR], range: [0, 2000], description: Fast frequency response on a load}
  RUCException: &exception
    type: flag
    grain: resource-run
    default: false
    provenance: assumed
    description: A RUC unit that counts, being switched in from another grid or ordered into a larger configuration
  IntervalRUCException:
    <<: *exception
    grain: resource-interval
    columns: [RUCException]
    description: A RUC unit that counts, for those reasons or because its offer cleared day-ahead

# Each expected value is worked by hand from the text, with a discount factor of 0.99.
examples:
  - name: a generator that falls short of its dispatch
    given: {IntervalStatus: ON, RTOLHSLRA: 100, RTMGA: 70, UGENA: 2, RTCLRCAP: 0, RTNCLRCAP: 0}
    expect: {RTOLCAP: 27.72}
  - name: output above HSL counts only up to it
    given: {IntervalStatus: ON, RTOLHSLRA: 100, RTMGA: 104}
    expect: {RTMGQ: 99}
  - name: telemetry of a solar plant
    given: {ResourceType: PVGR, Status: ON, RMR: false, HSL: 200, LSL: 0, NetOutput: 120, NonSpin: 0}
    expect: {RTOLHSL: 49.5, RTMGQ: 29.7}
  - name: a unit that starts with Non-Spin counts below its LSL
    given: {ResourceType: SCGT90, Status: STARTUP, RMR: false, LSL: 40, NetOutput: 5, NonSpin: 50}
    expect: {Settled: true}
  - name: one that starts without it does not
    given: {ResourceType: SCGT90, Status: STARTUP, RMR: false, LSL: 40, NetOutput: 45, NonSpin: 0}
    expect: {Settled: false}
  - name: a RUC unit whose offer cleared day-ahead
    given: {ResourceType: SCGT90, Status: ONRUC, RMR: false, LSL: 40, NetOutput: 45, NonSpin: 0, DayAheadAward: true}
    expect: {Settled: true}
  - name: any other RUC unit
    given: {ResourceType: SCGT90, Status: ONRUC, RMR: false, LSL: 40, NetOutput: 45, NonSpin: 0}
    expect: {Settled: false}
  - name: fast frequency response is a responsibility
    given: {RegUp: 1, RRS: 2, NonSpin: 4, RRSFFR: 100}
    expect: {Duty: 107}
