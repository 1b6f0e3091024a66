# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: nprr1113
title: Reg-Up is added only for controllable loads outside SCED
description: A load in SCED already counts by its consumption.
citation: Nodal Protocols 6.7.5(7), grey boxes of NPRR1113 as printed in NPRR1131
status: in-force
effective: 2022-05-27
order: 20

variables:
  RTCLRREG:
    formula: SYS_GEN_DISCFACTOR * sum(RTCLRREGR, where=RegulatingLoadRow)
    otherwise: SYS_GEN_DISCFACTOR * time_average(RTCLRREG_MW, absent=0) * QuarterHour
    description: Reg-Up Schedule of controllable loads outside SCED
  RegulatingLoadRow:
    formula: IntervalStatus == "ONRGL"
    otherwise: has_value(RTCLRREGR)
    type: flag
    grain: resource-interval
    description: A controllable load outside SCED
  RTCLRREG_MW: {formula: 'sum(LoadRegUp, where=LoadStatus == "ONRGL")'}

  # Each resource's part.
  LoadHeadroom: {formula: previous - (LoadRegUp if LoadStatus == "ONCLR" else 0)}

# Each expected value is worked by hand from the text, with a discount factor of 0.99.
examples:
  - name: a load outside SCED
    given: {LoadStatus: ONRGL, LoadRegUp: 40}
    expect: {RTCLRREG: 9.9}
  - name: a load in SCED
    given: {IntervalStatus: ONCLR, RTCLRREGR: 10}
    expect: {RTCLRREG: 0}
