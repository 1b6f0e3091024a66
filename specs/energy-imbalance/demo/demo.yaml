title: Real-time energy at nodes, a zone and a hub
about: >-
  A synthetic evening hour of a gas turbine, a battery, a city's load and a trader. A negative amount
  is paid to the QSE. Each file is a template for your own.
steps:
  - say: Metered energy is paid the LMPs of the runs that dispatched it, and the day-ahead position is closed at the 15-minute price.
    run: run energy-imbalance lmps.csv adders.csv zone-load.csv base-points.csv nodes.csv meters.csv day-ahead.csv load.csv --table qse-point-interval
  - say: With no meter data, the Base Points stand in, and a note says so.
    run: run energy-imbalance lmps.csv adders.csv base-points.csv nodes.csv --table resource-interval
next:
  - demo energy-imbalance --save .
  - diff energy-imbalance lmps.csv adders.csv base-points.csv nodes.csv meters.csv day-ahead.csv --set RTRDPA=0
  - explain energy-imbalance RESREV lmps.csv adders.csv base-points.csv nodes.csv meters.csv --at "2026-08-12 19:15" --resource CELL_ESR1
