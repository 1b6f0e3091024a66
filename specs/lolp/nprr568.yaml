# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: lolp
revision: nprr568
title: mu and sigma in 24 groups, from the hour-ahead reserve error
heading: Loss of load probability
summary: The mean and standard deviation behind the loss of load probability, estimated from history
description: >-
  A study: one method is applied to the whole history, whatever its dates. This is the method that
  ERCOT's 2018 slides call option 2. The text does not say how the deviation is normalised; it is
  read as a sample's, over n - 1.
citation: >-
  Methodology for Implementing Operating Reserve Demand Curve (ORDC) to Calculate Real-Time
  Reserve Price Adder (2013-09-19), 5.2
market: ercot
grain: season-block
status: indicative
effective: 2013-11-20
order: 10

inputs:
  # The last Hourly Reliability Unit Commitment before the hour, from Current Operating Plans
  HAOnLineHSL: {unit: MW, grain: hour, range: [0, 150000], description: Planned HSL of on-line generation}
  HALoadForecast: {unit: MW, grain: hour, range: [0, 150000], description: Load forecast}
  HADCTieLoad: {unit: MW, grain: hour, range: [-2000, 2000], description: Load of the DC ties}
  HAOffLineNonSpin: {unit: MW, grain: hour, range: [0, 10000], description: Non-Spin planned on off-line generation}
  HALoadNonSpin: {unit: MW, grain: hour, range: [0, 10000], description: Non-Spin planned on loads}
  HALoadRegUp: {unit: MW, grain: hour, range: [0, 10000], description: Reg-Up planned on loads}
  HALoadRRS: {unit: MW, grain: hour, range: [0, 10000], description: Responsive Reserve planned on loads}
  # Each SCED run
  OnLineHSL: {unit: MW, grain: run, range: [0, 150000], description: HSL of on-line generation}
  BasePoints: {unit: MW, grain: run, range: [0, 150000], description: Base Points of that generation}
  OffLineNonSpin: {unit: MW, grain: run, range: [0, 10000], description: Non-Spin on off-line generation}
  LoadNonSpin: {unit: MW, grain: run, range: [0, 10000], description: Non-Spin on loads}
  LoadRegUp: {unit: MW, grain: run, range: [0, 10000], description: Reg-Up on loads}
  LoadRRS: {unit: MW, grain: run, range: [0, 10000], description: Responsive Reserve on loads}

parameters:
  FEWEST_HOURS:
    value: 30
    unit: "1"
    range: [0, 100000]
    description: A group with fewer hours draws a warning
    citation: A choice of this project; it changes no value
  FEWEST_RUNS:
    value: 4
    unit: "1"
    range: [0, 1000]
    description: An hour with fewer SCED runs draws a warning
    citation: A choice of this project; the 60-day disclosure holds four runs an hour

solvers:
  estimate:
    plugin: error_moments
    arguments: {error: ReserveError, season: HourSeason, block: HourBlock, fewest: FEWEST_HOURS}

variables:
  HAReserve:
    formula: >-
      HAOnLineHSL - (HALoadForecast + HADCTieLoad) + HAOffLineNonSpin + HALoadNonSpin + HALoadRegUp + HALoadRRS
    unit: MW
    grain: hour
    range: [-10000, 100000]
    posted: true
    description: Reserve expected an hour ahead
  SCEDReserve:
    formula: OnLineHSL - BasePoints + OffLineNonSpin + LoadRRS + LoadRegUp + LoadNonSpin
    unit: MW
    grain: run
    range: [-10000, 100000]
    posted: true
    description: Reserve available to one SCED run
  HourlySCEDReserve:
    formula: mean(SCEDReserve)
    unit: MW
    grain: hour
    range: [-10000, 100000]
    columns: [SCEDReserve]
    description: The plain average over the hour's runs
  Runs: {formula: count(SCEDReserve), unit: "1", grain: hour, description: SCED runs in the hour}
  ReserveError:
    formula: HAReserve - HourlySCEDReserve
    unit: MW
    grain: hour
    description: Reserve that was expected and did not come
  HourSeason: {formula: season(), type: text, grain: hour, description: The hour's season}
  HourBlock:
    formula: >-
      "23-2" if hour_ending() <= 2 else "3-6" if hour_ending() <= 6 else "7-10" if hour_ending() <= 10
      else "11-14" if hour_ending() <= 14 else "15-18" if hour_ending() <= 18
      else "19-22" if hour_ending() <= 22 else "23-2"
    type: text
    grain: hour
    description: The hour's block, named by hours ending

  mu: {solver: estimate.mean, unit: MW, range: [-5000, 5000], result: true, description: "Mean of the error, before any shift"}
  sigma: {solver: estimate.deviation, unit: MW, range: [0, 10000], result: true, description: Its standard deviation}
  Hours: {solver: estimate.hours, unit: "1", result: true, description: Hours behind the estimate}
  LastDay: {solver: estimate.last_day, unit: date, result: true, description: The day of the last of them}

notices:
  few-runs:
    when: 0 < Runs < FEWEST_RUNS
    message: An hour is only partly covered by SCED runs, and their average stands for all of it

invariants:
  error-rises-with-forecast: {of: ReserveError, never_falls_with: HAReserve, given: [HAReserve, HourlySCEDReserve]}
  error-falls-with-outcome:
    {of: ReserveError, never_rises_with: HourlySCEDReserve, given: [HAReserve, HourlySCEDReserve]}

examples:
  - name: both reserves from their parts
    given: {HAOnLineHSL: 60000, HALoadForecast: 55000, HADCTieLoad: 300, HAOffLineNonSpin: 900, HALoadNonSpin: 40,
            HALoadRegUp: 7, HALoadRRS: 1200, OnLineHSL: 59500, BasePoints: 55800, OffLineNonSpin: 850,
            LoadNonSpin: 30, LoadRegUp: 5, LoadRRS: 1150}
    expect: {HAReserve: 6847, SCEDReserve: 5735, Runs: 1, ReserveError: 1112}
  - {name: hour ending 2, at: 2012-12-01 01:00, expect: {HourSeason: winter, HourBlock: 23-2}}
  - {name: hour ending 3, at: 2012-03-01 02:00, expect: {HourSeason: spring, HourBlock: 3-6}}
  - {name: hour ending 6, at: 2012-06-01 05:00, expect: {HourSeason: summer, HourBlock: 3-6}}
  - {name: hour ending 7, at: 2012-09-01 06:00, expect: {HourSeason: fall, HourBlock: 7-10}}
  - {name: hour ending 10, at: 2012-09-01 09:00, expect: {HourBlock: 7-10}}
  - {name: hour ending 11, at: 2012-09-01 10:00, expect: {HourBlock: 11-14}}
  - {name: hour ending 14, at: 2012-09-01 13:00, expect: {HourBlock: 11-14}}
  - {name: hour ending 15, at: 2012-09-01 14:00, expect: {HourBlock: 15-18}}
  - {name: hour ending 18, at: 2012-09-01 17:00, expect: {HourBlock: 15-18}}
  - {name: hour ending 19, at: 2012-09-01 18:00, expect: {HourBlock: 19-22}}
  - {name: hour ending 22, at: 2012-09-01 21:00, expect: {HourBlock: 19-22}}
  - {name: hour ending 23, at: 2012-09-01 22:00, expect: {HourBlock: 23-2}}
