title: From awards or telemetry to each QSE's dollars
about: >-
  Half an hour of a synthetic fleet in three QSEs, with made-up discount factors in system.csv, and
  in today/ an hour of today's market. A negative amount is paid to the QSE.
steps:
  - say: One command takes telemetry through reserves, PRC, adders and 15-minute prices to the amounts.
    run: run as-imbalance generators.csv loads.csv system.csv
  - say: A change at the head of the chain reaches the dollars.
    run: run as-imbalance generators.csv loads.csv system.csv --set VOLL=5000 --table qse-day
  - say: Settlement determinants per resource work too.
    run: run as-imbalance resource-determinants.csv interval-prices.csv --table qse-interval
  - say: So do totals per QSE, here under Phase 2 of NPRR568, which never ran.
    run: run as-imbalance qse-totals.csv --with nprr568-phase2 --table qse-interval
  - say: Since 2025-12-05 each service has its own imbalance, of real-time awards against the day-ahead position.
    run: run as-imbalance today --table qse-interval
  - say: The same by resource and day.
    run: run as-imbalance today --table resource-day
next:
  - demo as-imbalance --save .
  - diff as-imbalance generators.csv loads.csv system.csv --set VOLL=5000
  - diff as-imbalance qse-totals.csv --with nprr568-phase2
  - explain as-imbalance RTASIAMT qse-totals.csv --at "2014-08-14 16:00" --qse QALPHA
