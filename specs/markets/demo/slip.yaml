# A made-up draft with a slip. Trade sales (NSTS) are added, where they should be subtracted.
methodology: as-imbalance
revision: slip
title: Settle Non-Spin trades at half the real-time price
citation: A made-up draft of Nodal Protocols 6.7.2.5(1)
status: draft
variables:
  RTNSIMBAMT: >-
    -(sum(RTNSREV - QuarterHour * PCNSR * RTMCPCNS) - QuarterHour * DASANSQ * RTMCPCNS
    + QuarterHour * (NSTP + NSTS) * RTMCPCNS / 2)
