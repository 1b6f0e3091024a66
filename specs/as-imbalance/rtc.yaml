# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-imbalance
revision: rtc
title: An imbalance for each Ancillary Service
summary: What each QSE is paid or charged for the reserves that it holds in real time, beyond those that it owes
description: >-
  A negative amount is paid to the QSE. Real-time awards earn the resource's own price, and the
  forward position is bought back at the time-weighted one. No text says how amounts are rounded, so
  none is. The kinds of one service, such as the three of RRS, are added up first.
citation: Nodal Protocols 6.7.2, Real-Time Co-optimization text; ERCOT market notice M-C110525-01
status: in-force
effective: 2025-12-05
order: 10
grain: qse-interval
replaces: true

families: {AS: {from: services}}

parameters:
  QuarterHour: {value: 0.25, unit: h, range: [0, 1], description: Length of a Settlement Interval}
  LEAST_WEIGHT: {value: 0.001, unit: MW, range: [0, 1], description: The weight of a run with no award, citation: Nodal Protocols 6.7.2.2(1)}

variables:
  # The Protocols.
  RT<AS>IMBAMT:
    formula: >-
      -(sum(RT<AS>REV - QuarterHour * PC<AS>R * RTMCPC<AS>)
      - QuarterHour * DASA<AS>Q * RTMCPC<AS>
      + QuarterHour * (<AS>TP - <AS>TS) * RTMCPC<AS>)
    unit: $
    result: true
    charged_to: QSE
    description: Real-Time <AS.name> Imbalance Amount
    citation: Nodal Protocols <AS.section>(1)
  RT<AS>REV:
    formula: QuarterHour * RT<AS>AWD * RTMCPC<AS>R
    unit: $
    grain: resource-interval
    range: [0, 10000000]
    result: true
    as_given: true
    unlisted: 0
    description: Real-Time <AS.name> Revenue
    citation: Nodal Protocols <AS.section>(1)
  RT<AS>AWD:
    formula: time_average(RT<AS>AWDS, absent=0)
    unit: MW
    grain: resource-interval
    range: [0, 2000]
    unlisted: 0
    description: Real-Time <AS.name> Award
    citation: Nodal Protocols <AS.section>(1)
  # With no award every run has the least weight, which gives the time-weighted price.
  RTMCPC<AS>R:
    formula: >-
      time_average(max(LEAST_WEIGHT, RT<AS>AWDS) * (RTMCPC<AS>S + RTRDPA<AS>S), absent=0)
      / time_average(max(LEAST_WEIGHT, RT<AS>AWDS), absent=0)
      if RT<AS>AWD > 0 else RTMCPC<AS>
    unit: $/MWh
    grain: resource-interval
    range: [0, 20000]
    unlisted: 0
    description: The resource's price for <AS.name>, weighted by its awards
    citation: Nodal Protocols <AS.section>(1)
  RT<AS>OAMT:
    formula: QuarterHour * DA<AS>OAWD * RTMCPC<AS>
    unit: $
    result: true
    charged_to: QSE
    description: Real-Time <AS.name> Only Amount
    citation: Nodal Protocols <AS.section>(2)
  RT<AS>TOAMT:
    formula: QuarterHour * RT<AS>TO * RTMCPC<AS>
    unit: $
    result: true
    charged_to: QSE
    description: Real-Time <AS.name> Trade Overage Amount
    citation: Nodal Protocols <AS.section>(3)
  RTDASAMT:
    formula: 0 if Priced and DerateLoss <= 0 else -max(0, min(DerateLoss, DerateLimit))
    optional: [DerateLimit]
    unit: $
    result: true
    charged_to: QSE
    description: Real-Time Derated Ancillary Service Capability Payment
    citation: Nodal Protocols 6.7.2.7(7)
  DerateLoss:
    formula: sum_over(AS, RT<AS>ILD) - RTEIRD - RTASIRD
    unit: $
    description: What the QSE lost by a manual derate, less what it gained (not a Protocol name)
    citation: Nodal Protocols 6.7.2.7(7)
  DerateLimit:
    formula: sum(RTDASCAP)
    unit: $
    range: [0, 100000000]
    description: The most that it may recover (not a Protocol name)
    citation: Nodal Protocols 6.7.2.7(7)
  RTDASCAP:
    formula: QuarterHour * sum_over(AS, 0 if Priced and RT<AS>DQ == 0 else RTMCPC<AS> * RT<AS>DQ)
    optional: [RTMCPC<AS>]
    unit: $
    grain: resource-interval
    description: The value of the capability that ERCOT took away
    citation: Nodal Protocols 6.7.2.7(7)

  # The statement: each resource's part, and totals by day.
  RT<AS>IMBAMT_Resource:
    formula: -(RT<AS>REV - QuarterHour * PC<AS>R * RTMCPC<AS>)
    unit: $
    grain: resource-interval
    result: true
    description: The resource's part of RT<AS>IMBAMT
  RT<AS>IMBAMT_ResourceDay:
    formula: sum(RT<AS>IMBAMT_Resource, where=InStatement)
    unit: $
    grain: resource-day
    result: true
    description: The day's total of the resource's part of RT<AS>IMBAMT
  RT<AS>REV_Day: &day
    formula: sum(RT<AS>REV, where=InStatement)
    unit: $
    grain: resource-day
    result: true
    description: The day's total of RT<AS>REV
  RT<AS>IMBAMT_Day:
    {<<: *day, grain: qse-day, formula: "sum(RT<AS>IMBAMT, where=InStatement)", description: The day's total of RT<AS>IMBAMT}
  RT<AS>OAMT_Day:
    {<<: *day, grain: qse-day, formula: "sum(RT<AS>OAMT, where=InStatement)", description: The day's total of RT<AS>OAMT}
  RT<AS>TOAMT_Day:
    {<<: *day, grain: qse-day, formula: "sum(RT<AS>TOAMT, where=InStatement)", description: The day's total of RT<AS>TOAMT}
  RTDASAMT_Day:
    {<<: *day, grain: qse-day, formula: "sum(RTDASAMT, where=InStatement)", description: The day's total of RTDASAMT}
  Intervals:
    formula: count(where=HasAmount)
    unit: "1"
    grain: qse-day
    result: true
    aggregate: none
    description: Intervals that have an amount
  IntervalsInDay:
    formula: duration() / QuarterHour
    unit: "1"
    grain: qse-day
    result: true
    aggregate: none
    description: 96, or 92 or 100 when the clocks change
  HasAmount:
    formula: any_over(AS, has_value(RT<AS>IMBAMT))
    optional: [RT<AS>IMBAMT]
    type: flag
    description: The QSE has an imbalance amount for some service
  BoughtBack:
    formula: any_over(AS, PC<AS>R > 0 and RT<AS>REV == 0)
    optional: [RT<AS>REV]
    type: flag
    grain: resource-interval
    description: The resource sold a service day-ahead, and earns nothing for it in real time
  Settled:
    formula: count(where=HasAmount) > 0
    type: flag
    grain: interval
    description: Some QSE has an amount
  DaySettled: {formula: count(where=Settled) > 0, type: flag, grain: day, description: Some interval has an amount}
  # A day's first and last runs seldom cover whole intervals, which must not empty its totals.
  InStatement:
    formula: Settled or not DaySettled
    type: flag
    grain: interval
    description: The interval is settled. Where none is, all count, so that the total is empty and not 0

  # Prices and awards: as posted, or else from the dispatch.
  RTMCPC<AS>: {from: reserve-prices, range: [0, 20000], posted: true}
  RTMCPC<AS>S: {from: reserve-prices, range: [0, 10000], posted: true}
  RTRDPA<AS>S: {from: reserve-prices, range: [0, 10000], posted: true}
  # Where nothing was derated, the payment needs the price of no service in particular.
  Priced:
    formula: any_over(AS, has_value(RTMCPC<AS>))
    optional: [RTMCPC<AS>]
    type: flag
    grain: interval
    description: Some service has a price
  RT<AS>AWDS:
    formula: sum(Dispatched<AS>) + (LoadAward<AS> if has_value(LoadAward<AS>) else 0)
    optional: [LoadAward<AS>]
    unit: MW
    grain: award-run
    range: [0, 2000]
    posted: true
    unlisted: 0
    description: The run's award of <AS.name> to the resource
  LoadAward<AS>: {formula: sum(DispatchedLoad<AS>), unit: MW, grain: award-run, description: The award if it is a load}
  Dispatched<AS>: {from: sced.RT<AS>AWDS, unit: MW, grain: resource-run, range: [0, 2000]}
  DispatchedLoad<AS>: {from: sced.LoadRT<AS>AWDS, unit: MW, grain: load-run, range: [0, 2000]}

  # What else a change does to each QSE, for `diff` and `sweep`.
  RTEIAMTQSETOT: {from: energy-imbalance, compared: true, charged_to: QSE, description: Real-Time Energy Imbalance Amount}
  LART<AS>AMT: {from: load-allocation, compared: true, charged_to: QSE, description: Load's share of the <AS.name> amounts}
  LARTDASAMT: {from: load-allocation, compared: true, charged_to: QSE, description: Load's share of the derate payments}
  LoadCost: {from: load-allocation, compared: true, headline: true, description: The cost of real-time reserves to load}

inputs:
  # Hourly MW hold for each interval of the hour.
  PC<AS>R: &position
    unit: MW
    grain: resource-interval
    range: [0, 2000]
    unlisted: 0
    default: 0
    provenance: assumed
    description: <AS.name> that the resource sold day-ahead
  DASA<AS>Q: {<<: *position, grain: qse-interval, range: [-10000, 10000], description: <AS.name> that the QSE self-arranged}
  <AS>TP: &held {<<: *position, grain: qse-interval, range: [0, 10000], description: <AS.name> bought from other QSEs}
  <AS>TS: {<<: *held, description: <AS.name> sold to other QSEs}
  DA<AS>OAWD: {<<: *held, description: <AS.name> sold day-ahead with no resource behind it}
  RT<AS>TO: {<<: *held, description: "<AS.name> bought beyond the amount allowed, for which the text has no formula"}

  # These come only from a dispute that ERCOT has accepted. Losses and gains are both positive.
  RT<AS>DQ: {<<: *position, provenance: published, description: <AS.name> capability that ERCOT took away by hand}
  RT<AS>ILD: &disputed
    unit: $
    range: [0, 10000000]
    unlisted: 0
    default: 0
    description: <AS.name> imbalance payments lost by the derate
  RTEIRD: {<<: *disputed, description: Energy revenue gained by the derate}
  RTASIRD: {<<: *disputed, description: Ancillary Service revenue gained by the derate}

notices:
  left-out-of-statement:
    when: not InStatement
    severity: note
    message: The daily totals leave out intervals that have no amount
  no-real-time-rows:
    when: BoughtBack
    absent_from: award-run
    by: Resource
    message: >-
      The award data has no row for a resource that sold reserves day-ahead, so all of them are bought
      back. If it had real-time awards, add its file or check its name

invariants:
  held-award-has-no-imbalance-<AS>:
    when: RT<AS>AWD == PC<AS>R and RTMCPC<AS>R == RTMCPC<AS>
    holds: abs(RT<AS>IMBAMT_Resource) < 0.005
    given: [RT<AS>AWD, RTMCPC<AS>R, RTMCPC<AS>]
  awards-earn-<AS>:
    holds: RT<AS>REV >= 0
    given: [RT<AS>AWD, RTMCPC<AS>R]
  purchases-are-credited-<AS>: {of: RT<AS>IMBAMT, never_rises_with: <AS>TP, given: [RT<AS>REV, RTMCPC<AS>]}
  sales-are-bought-back-<AS>: {of: RT<AS>IMBAMT, never_falls_with: <AS>TS, given: [RT<AS>REV, RTMCPC<AS>]}
  self-arranged-is-bought-back-<AS>: {of: RT<AS>IMBAMT, never_falls_with: DASA<AS>Q, given: [RT<AS>REV, RTMCPC<AS>]}
  charges-are-not-payments-<AS>:
    holds: RT<AS>OAMT >= 0 and RT<AS>TOAMT >= 0
    given: [RTMCPC<AS>]
  no-charge-without-its-own-quantity-<AS>:
    holds: (DA<AS>OAWD != 0 or RT<AS>OAMT == 0) and (RT<AS>TO != 0 or RT<AS>TOAMT == 0)
    given: [RTMCPC<AS>]
  derate-is-paid-within-its-limit:
    holds: -DerateLimit <= RTDASAMT <= 0
    given: [DerateLimit, DerateLoss, Priced]

# ERCOT has published no numeric example. Each expected value is worked by hand from the paragraph named.
examples:
  - name: <AS.name> from an interval's determinants, by hand from <AS.section>
    given: {RT<AS>AWD: 34, RTMCPC<AS>R: 35.588035, RTMCPC<AS>: 27, PC<AS>R: 20, DASA<AS>Q: 5, <AS>TP: 8, <AS>TS: 3,
            DA<AS>OAWD: 10, RT<AS>TO: 2}
    expect: {RT<AS>REV: 302.4983, RT<AS>IMBAMT: -167.4983, RT<AS>IMBAMT_Resource: -167.4983, RT<AS>OAMT: 67.5,
             RT<AS>TOAMT: 13.5}
  - name: <AS.name> from one run, with a net sale, by hand from <AS.section>(1)
    given: {RT<AS>AWDS: 30, RTMCPC<AS>S: 20, RTRDPA<AS>S: 4, PC<AS>R: 10, DASA<AS>Q: 7, <AS>TP: 2, <AS>TS: 5}
    expect: {RT<AS>AWD: 30, RTMCPC<AS>R: 24, RT<AS>REV: 180, RT<AS>IMBAMT: -60}
  - name: <AS.name> sold day-ahead and not awarded is bought back, by hand from <AS.section>(1)
    given: {RT<AS>AWDS: 0, RTMCPC<AS>S: 40, RTRDPA<AS>S: 0, PC<AS>R: 10, DASA<AS>Q: 0, <AS>TP: 0, <AS>TS: 0}
    expect: {RT<AS>REV: 0, RT<AS>IMBAMT: 100}
  - name: a derate's loss less its gains, by hand from 6.7.2.7(7)
    given: {RTMCPC<AS>: 40, RTRUDQ: 10, RTNSDQ: 20, RTRUILD: 90, RTNSILD: 160, RTEIRD: 30, RTASIRD: 20}
    expect: {RTDASCAP: 300, RTDASAMT: -200}
  - name: a derate pays no more than the capability was worth, by hand from 6.7.2.7(5)
    given: {RTMCPC<AS>: 40, RTRUDQ: 10, RTRUILD: 250}
    expect: {RTDASAMT: -100}
  - name: a derate that left the QSE better off, by hand from 6.7.2.7(6)
    given: {RTMCPC<AS>: 40, RTRUDQ: 10, RTRUILD: 20, RTEIRD: 50}
    expect: {RTDASAMT: 0}
