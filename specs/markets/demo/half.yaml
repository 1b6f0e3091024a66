methodology: as-imbalance
revision: half
title: Halve the Non-Spin imbalance
citation: A made-up draft
status: draft
variables:
  RTNSIMBAMT: 0.5 * previous
