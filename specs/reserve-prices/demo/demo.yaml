title: From SCED runs to 15-minute reserve prices
about: >-
  A synthetic afternoon in the layout of NP6-323-CD, and its 15-minute prices in the layout of
  NP6-324-CD. In today/ is an hour of today's market, as in NP6-332-CD and NP6-331-CD.
steps:
  - say: Each run counts by its seconds in the interval. The first and last intervals are only partly covered, so they have no price.
    run: run reserve-prices afternoon.csv
  - say: The same prices, checked against the posted ones.
    run: verify reserve-prices afternoon.csv posted.csv
  - say: Since 2025-12-05 each service has its own price, which holds its adder.
    run: verify reserve-prices today
next:
  - demo reserve-prices --save .
  - run reserve-prices afternoon.csv --set VOLL=5000
  - explain reserve-prices RTRSVPOR afternoon.csv --at "2020-08-14 16:30"
