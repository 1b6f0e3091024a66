title: Rules by date, the impact of a change, and the check of a draft
about: All the data is synthetic. A negative amount is paid to the QSE.
files:
  2014.csv: as-imbalance/demo/qse-totals.csv
  afternoon.csv: ordc/demo/afternoon.csv
  evening: sced/evening
  today: as-imbalance/demo/today
steps:
  - say: 1. Each row is settled under the rules of its own date.
    run: run as-imbalance 2014.csv --table qse-interval --brief
  - run: run as-imbalance today --table qse-interval --brief
  - say: 2. What does a change do, and who pays? First the approved NPRR1309, then a made-up draft.
    run: diff asdc evening/plan.csv --with nprr1309 --brief
  - run: diff as-imbalance today --with half.yaml --brief
  - say: 3. Is a draft sound? This one has a wrong sign.
    run: validate slip.yaml --brief
next:
  - diff as-imbalance evening --with nprr1309 -o impact.html
  - validate slip.yaml --data today -o review.docx
