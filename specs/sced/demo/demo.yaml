title: Two SCED runs, without and with a network
about: >-
  Six synthetic generators in the layout of the 60-day SCED disclosure, with a controllable load,
  two constraints and a load forecast. No number in them is ERCOT's.
files:
  evening: sced/evening
steps:
  - say: >-
      Demand is the sum of the file's base points. The wind farm and the cogenerator have no offer
      and the coal unit's stops short of its HSL, so their curves are proxies.
    run: run sced resources.csv --show CurveKind
  - say: >-
      With a network, wind is held back in the west and the coast needs its peaker. That constraint
      is not competitive, so step 2 caps the peaker's offer of $400 and more at $80.
    run: run sced resources.csv constraints.csv shift-factors.csv hubs.csv --show ReferenceLMP
  - say: A Controllable Load Resource consumes less as the price rises through its bid.
    run: run sced resources.csv loads.csv --table load-run
  - say: The non-binding projection follows the forecast at the ramp rates, and its adders rise as reserve falls.
    run: run sced resources.csv forecast.csv reserves.csv --table projection
next:
  - demo sced --save .
  - run sced evening --table run
  - run sced resources.csv --show CurveMW --show CurvePrice --show IsProxyPoint --table sced-offer
  - run sced resources.csv --set GTBD=3000 --table run
  - diff sced resources.csv constraints.csv shift-factors.csv --set MitigatedOfferCap=150
  - timeline sced
