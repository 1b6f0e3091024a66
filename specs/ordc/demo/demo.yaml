title: One scarce afternoon under four sets of rules
about: >-
  A synthetic afternoon of August 2020 in the layout of ERCOT's report NP6-323-CD. On-line reserve
  falls from 7,900 MW to below 2,000 MW and recovers. No number in it is ERCOT's.
steps:
  - say: With no flag, each SCED run is priced under the rules of its own instant. VOLL is $9,000.
    run: run ordc afternoon.csv --show SystemLambda --show RTOLCAP
  - say: A year earlier the curve was shifted half as far, so the adders were lower.
    run: run ordc afternoon.csv --as-of 2019-08-14
  - say: From 2022, VOLL is $5,000 and X is 3,000 MW. The adders rise sooner and top out lower.
    run: run ordc afternoon.csv --as-of 2022-01-01
  - say: Any revision can be added to any era. The floors of November 2023 lift three quiet runs to $10 or $20.
    run: run ordc afternoon.csv --as-of 2022-01-01 --with obdrr048
next:
  - demo ordc --save .
  - verify ordc afternoon.csv
  - diff ordc afternoon.csv --from 2021-12-31 --to 2022-01-01 -o report.html
  - explain ordc RTORPA afternoon.csv --at "2020-08-14 16:40:18"
  - run ordc afternoon.csv --set VOLL=7000
  - timeline ordc
  - demo as-imbalance
