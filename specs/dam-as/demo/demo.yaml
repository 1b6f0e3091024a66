title: Day-ahead reserves, from awards to the true-up
about: >-
  One synthetic hour, with prices in the layout of NP4-188-CD. A negative amount is paid to the QSE.
  Each file is a template for your own.
steps:
  - say: Sellers are paid the clearing price. Load is charged by its obligation, then trued up to its actual share.
    run: run dam-as day-ahead-prices.csv day-ahead.csv positions.csv obligations.csv load.csv --table qse-hour
  - say: The same payments by resource.
    run: run dam-as day-ahead-prices.csv day-ahead.csv positions.csv obligations.csv load.csv --table resource-hour
next:
  - demo dam-as --save .
  - explain dam-as DARTPCRUAMT day-ahead-prices.csv day-ahead.csv positions.csv obligations.csv load.csv --qse QCITY
  - show dam-as
