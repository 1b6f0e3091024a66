title: Rules by date, the impact of a change, and the check of a draft
about: All the data is synthetic. A negative amount is paid to the QSE.
files:
  afternoon.csv: ordc/demo/afternoon.csv
  2014.csv: as-imbalance/demo/qse-totals.csv
  today: as-imbalance/demo/today
steps:
  - say: 1. Each row is settled under the rules of its own date.
    run: run as-imbalance 2014.csv --table qse-interval --brief
  - run: run as-imbalance today --table qse-interval --brief
  - say: 2. What would a change cost, and who would pay? Here Non-Spin imbalance is halved.
    run: diff as-imbalance today --with half.yaml --brief
  - say: 3. Is a draft sound? This one has a slip in a sign.
    run: validate slip.yaml --brief
next:
  - diff as-imbalance today --with half.yaml -o impact.html
  - validate slip.yaml --data today -o review.docx
  - timeline as-imbalance
