title: A battery's revenue by service and day
about: >-
  A synthetic evening hour of a battery and a gas turbine. Income is positive. Each file is a template
  for your own, and ERCOT's 60-day files and price reports work in their place.
steps:
  - say: Each figure is the day-ahead payment plus the real-time imbalance.
    run: run resource-revenue prices.csv lmps.csv awards.csv meters.csv day-ahead.csv day-ahead-prices.csv day-ahead-lmps.csv --table resource-day
next:
  - demo resource-revenue --save .
  - run resource-revenue prices.csv lmps.csv awards.csv meters.csv day-ahead.csv day-ahead-prices.csv day-ahead-lmps.csv --table resource-interval
  - run resource-revenue prices.csv lmps.csv awards.csv meters.csv day-ahead.csv day-ahead-prices.csv day-ahead-lmps.csv -o revenue.xlsx
