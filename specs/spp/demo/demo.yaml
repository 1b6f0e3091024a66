title: From LMPs and adders to Settlement Point Prices
about: >-
  Synthetic LMPs (NP6-788-CD), adders (NP6-323-CD) and posted prices (NP6-905-CD) for two Resource
  Nodes, one of them behind a constraint. In today/ are the buses of a zone and of a hub.
steps:
  - say: The price is the time-weighted LMP plus both adders, and never below -$251.
    run: run spp lmps.csv afternoon.csv --show AverageLMP
  - say: The same prices, checked against the posted ones.
    run: verify spp lmps.csv afternoon.csv posted.csv
  - say: A zone weights its buses by their load, and a hub averages its Hub Buses.
    run: run spp today --show RTSPPEW
next:
  - demo spp --save .
  - diff spp lmps.csv afternoon.csv --set VOLL=5000
  - diff spp --from 2025-12-04 --to rtc
