title: What load pays for real-time reserves
about: >-
  A synthetic evening hour in a market of five QSEs, two of which serve load. A positive amount is
  charged to the QSE. Each file is a template for your own.
steps:
  - say: Each service's amounts are totalled over the market, and shared by Load Ratio Share.
    run: run load-allocation prices.csv awards.csv day-ahead.csv positions.csv load.csv
  - say: A lone QSE gives its share and the market's totals, as on its statement.
    run: run load-allocation one-qse.csv market-totals.csv
next:
  - demo load-allocation --save .
  - run load-allocation prices.csv awards.csv day-ahead.csv positions.csv load.csv --show ResidualRU --table interval
  - diff load-allocation prices.csv awards.csv day-ahead.csv positions.csv load.csv --set RTRDPARRS=0
