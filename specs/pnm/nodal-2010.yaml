# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: pnm
revision: nodal-2010
title: Peaker Net Margin
summary: A peaking unit's margin so far in the year, and the day it would bring in the low offer cap
description: >-
  The formula and the three-day schedule are those of the current Protocols, read back to the start
  of the nodal market. The threshold is an input in the years for which no source gives it.
citation: Nodal Protocols 4.4.11 and 4.4.11.1
heading: Peaker Net Margin
market: ercot
grain: interval
status: in-force
effective: 2010-12-01
order: 10

inputs:
  SettlementPoint: {type: text, grain: point-interval}
  HubLMP: {unit: $/MWh, range: [-251, 50000], description: The hub's price before the adders}
  FIP: {unit: $/MMBtu, grain: day, range: [0, 1000], description: Fuel Index Price}
  THRESHOLD:
    unit: $/MW
    grain: year
    range: [0, 1000000]
    description: The margin beyond which the low offer cap applies

parameters:
  HEAT_RATE: {value: 10, unit: MMBtu/MWh, range: [0, 100], description: Heat rate of the peaking unit}
  OPENING_PNM: {value: 0, unit: $/MW, range: [0, 10000000], description: "Margin before a year's first price, for files that start late"}
  HIGH_CAP_DAYS: {value: 2, range: [0, 366], description: "Days that keep the high cap, counting the day the threshold is passed"}
  DAY: {value: 24, unit: h/date, range: [23, 25], description: Hours in a day}

variables:
  # A posted price moves with its adders. The floor is left out, since no price near it earns a margin.
  SPP:
    from: spp.UnflooredPrice
    unit: $/MWh
    grain: point-interval
    range: [-251, 70000]
    posted: true
    feeds_back: true
    description: Real-Time Settlement Point Price
  RTEP:
    formula: HubColumn if has_value(HubColumn) else HubRow
    optional: [HubRow, HubColumn]
    unit: $/MWh
    range: [-251, 50000]
    posted: true
    description: Real-Time Energy Price, at the ERCOT Hub Average 345 kV Hub
  HubRow:
    formula: first(SPP, where=SettlementPoint == "HB_HUBAVG")
    unit: $/MWh
    description: The hub's price, from a file with a row for each Settlement Point
  HubColumn:
    formula: HubLMP + PriceAdder
    unit: $/MWh
    range: [-251, 50000]
    columns: [HB_HUBAVG]
    description: The hub's price, from a column of its own
  PriceAdder: {from: spp, unit: $/MWh, grain: interval, range: [0, 20000], feeds_back: true}
  # The second formula serves one value for all days, as from --set.
  GasPrice:
    formula: latest(FIP, days=4)
    otherwise: FIP
    unit: $/MMBtu
    range: [0, 1000]
    columns: [FIP]
    description: The day's FIP, or the last one before a weekend or holiday
  # Comparing FIP with itself leaves the date missing on a day whose cell is empty.
  GasPriceDay:
    formula: latest(date() if FIP == FIP else date(), days=4)
    unit: date
    description: The day whose FIP is used
  POC: {formula: HEAT_RATE * GasPrice, unit: $/MWh, description: Peaking Operating Cost}
  Margin:
    formula: max(0, RTEP - POC) * duration()
    unit: $/MW
    result: true
    aggregate: total
    description: The margin of one Settlement Interval
  # Not rounded: ERCOT's sum strays from this one by a few cents a day, which verify must allow.
  PNM:
    formula: OPENING_PNM + running_total(Margin, within="year")
    unit: $/MW
    range: [0, 10000000]
    result: true
    description: Peaker Net Margin, from January 1 to the end of the interval

  ClosingPNM:
    formula: last(PNM)
    unit: $/MW
    grain: year
    round: 2
    result: true
    description: The margin at the end of the year's last interval in the files
  LastDay:
    formula: last(date(), where=has_value(PNM))
    unit: date
    grain: year
    result: true
    description: The last day that has a margin
  Passed:
    formula: last(PNM) > THRESHOLD
    type: flag
    grain: year
    result: true
    description: Whether the margin has passed the threshold
  ThresholdDay:
    formula: first(date(), where=PNM > THRESHOLD)
    unit: date
    grain: year
    result: true
    description: The day on which it passed, which is Day 1
  NewYear: {formula: date() + duration() / DAY, unit: date, grain: year, description: The day the margin restarts}
  LowCapDay:
    formula: first(date() + HIGH_CAP_DAYS, where=PNM > THRESHOLD and date() + HIGH_CAP_DAYS < NewYear)
    unit: date
    grain: year
    result: true
    description: Day 3, from which the low cap applies; none if the year ends first

notices:
  fip-carried:
    when: GasPriceDay != date()
    severity: note
    message: A day with no FIP takes the last one before it

invariants:
  margin-not-negative: {holds: Margin >= 0, given: [RTEP, GasPrice]}
  margin-rises-with-price: {of: Margin, never_falls_with: RTEP, given: [RTEP, GasPrice]}
  margin-falls-with-gas: {of: Margin, never_rises_with: GasPrice, given: [RTEP, GasPrice]}

examples:
  - name: a quarter hour above the cost of gas
    at: 2011-08-03 16:00
    given: {SettlementPoint: HB_HUBAVG, SPP: 130, FIP: 3, OPENING_PNM: 1000, THRESHOLD: 1025}
    expect: {POC: 30, Margin: 25, PNM: 1025, ClosingPNM: 1025, LastDay: 2011-08-03, GasPriceDay: 2011-08-03,
             Passed: false, ThresholdDay: null, LowCapDay: null}
  - name: a price below the cost earns nothing
    given: {RTEP: 29, FIP: 3}
    expect: {Margin: 0, PNM: 0}
  - name: another hub is not the index
    given: {SettlementPoint: HB_NORTH, SPP: 130, FIP: 3}
    expect: {Margin: null}
  - name: the low cap starts on the third day
    at: 2011-12-29 16:00
    given: {PNM: 1025.01, THRESHOLD: 1025, NewYear: 2012-01-01}
    expect: {Passed: true, ThresholdDay: 2011-12-29, LowCapDay: 2011-12-31}
  - name: a leap year
    at: 2012-01-01
    expect: {NewYear: 2013-01-01}
  - name: no low cap if the year ends first
    at: 2011-12-30 16:00
    given: {PNM: 1025.01, THRESHOLD: 1025, NewYear: 2012-01-01}
    expect: {ThresholdDay: 2011-12-30, LowCapDay: null}
