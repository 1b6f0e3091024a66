# yaml-language-server: $schema=../../schemas/layouts.schema.json
market: ercot
title: ERCOT's Resource Status codes
description: >-
  From ERCOT's XML schemas. ONHOLD, ONFFRRRS, FRRSUP and NA are as readers of the 60-day files report
  them, and ONSC and ONL as those files have them since co-optimisation.

# An entry's `values` may name these lists, and so may another list.
codes:
  LastingStatuses: [ON, ONOS, ONRUC, ONOPTOUT, ONTEST, ONEMR, ONHOLD, STARTUP, SHUTDOWN, OFFQS, OFF, EMR, EMRSWGR, OUT]
  StatusesBeforeRTC: [LastingStatuses, ONDSR, ONREG, ONOSREG, ONDSRREG, ONRR, ONECRS, ONFFRRRS, FRRSUP, OFFNS]
  StatusesSinceRTC: [LastingStatuses, ONSC]
  LoadStatusesBeforeRTC: [ONRGL, ONCLR, ONRL, ONECL, OUTL]
  LoadStatusesSinceRTC: [ONL, OUTL]

# One unit with no telemetry must not empty the totals of the whole system. pandas saves NA as an
# empty cell. The first that fits is taken.
stand_ins:
  - column: Status
    codes: [NA, ""]
    beside: [Consumption, LPC, MPC]
    read_as: OUTL
    reason: &no-telemetry no status was telemetered, so it is left out as unavailable
  - {column: Status, codes: [NA, ""], read_as: OUT, reason: *no-telemetry}
