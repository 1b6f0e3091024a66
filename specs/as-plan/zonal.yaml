# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: as-plan
revision: zonal
title: Ancillary Service requirements in the zonal market
heading: Zonal Ancillary Service requirements
summary: The zonal market's Regulation, Non-Spin, Responsive Reserve and down-bid requirements
description: >-
  Regulation and the down-bid percentage are posted by month from past deployments. Non-Spin is set
  a day ahead from forecasts: "today" is the day before the one that is planned. The increases that
  the document leaves to ERCOT's judgement have no formula. Only the one that it requires, of Non-Spin on
  an extreme weather day, is made.
citation: Zonal Ancillary Service methodology
status: in-force
effective: always
order: 10
grain: hour

inputs:
  RegUpDeployed: {unit: MW, grain: sample, range: [0, 3000], description: Five-minute average Reg-Up deployed}
  RegDownDeployed:
    unit: MW
    grain: sample
    range: [0, 3000]
    description: Five-minute average Reg-Down deployed, as a positive number
  BESDeployed:
    unit: MW
    grain: interval
    range: [-10000, 10000]
    description: Balancing Energy deployed; negative is down
  ScheduledMW: {unit: MW, grain: interval, range: [10000, 80000], description: Sum of the schedules}
  ForecastLoad: {unit: MW, range: [10000, 80000], description: Load forecast}
  DallasTemperature: {unit: degF, range: [-10, 120], description: Forecast for Dallas and Fort Worth}
  HoustonTemperature: {unit: degF, range: [-10, 120], description: Forecast for Houston}
  SpinningReserve: {unit: MW, range: [0, 20000], description: "Spinning reserve expected, with RRS"}
  LargestUnit: {unit: MW, range: [0, 2000], description: The largest unit on line}
  MorningPickup: {type: flag, description: The hour is in the projected morning load pickup}
  SimilarForecast: {type: flag, grain: day, description: The day's weather forecast is like today's}
  TodayHigh:
    unit: degF
    grain: day
    range: [-10, 120]
    description: The higher of the two cities' highs today
  TodayLow: {unit: degF, grain: day, range: [-10, 120], description: The lower of their lows today}
  TodaySpinningReserve:
    unit: MW
    grain: day
    range: [0, 20000]
    description: The least spinning reserve in today's generation plan
  SecurityNotice: {type: flag, grain: day, default: false, description: ERCOT has issued a Security Notice}
  SevereStress: {type: flag, grain: day, default: false, description: ERCOT chooses to raise Regulation}
  QSESelfArrangedRRS:
    {unit: MW, grain: qse-hour, columns: [SelfArrangedRRS], range: [0, 2300], description: Responsive Reserve that a QSE arranges itself}
  QSESelfArrangedLoadRRS:
    {unit: MW, grain: qse-hour, columns: [SelfArrangedLoadRRS], range: [0, 2300], description: The part of it that is from load}

parameters:
  REGULATION_LAST_DAY:
    value: 19
    unit: "1"
    range: [1, 31]
    description: Last day of the recent month that Regulation uses, as it is posted by the 20th
  EXTREME_MARGIN:
    value: 1
    unit: MW
    range: [0, 10000]
    provenance: assumed
    description: Non-Spin beyond the largest unit on an extreme day's peak. The text says only that there is some
  RECENT_MONTH: {value: 1, unit: "1", range: [0, 120], description: Months back to the recent history}
  EARLIER_MONTH: {value: 12, unit: "1", range: [0, 120], description: Months back to last year's history}
  USE_LAST_YEAR: {value: true, description: ERCOT may drop last year's data if the market has changed}
  DEVIATIONS: {value: 2.5, unit: "1", range: [0, 10], description: Standard deviations of Regulation above the mean}
  BLOCKS: {value: 4, unit: "1", range: [1, 24], description: Blocks of constant Regulation in a day}
  BLOCKS_WRAP:
    value: false
    provenance: assumed
    description: Whether a block may run through midnight
  STRESS_MULTIPLE: {value: 2, unit: "1", range: [0, 10], description: Multiple of Regulation under severe stress}
  HOT: {value: 95, unit: degF, range: [-50, 150], description: Hot weather is above this}
  COLD: {value: 30, unit: degF, range: [-50, 150], description: Cold weather is below this}
  LARGE_RESERVE: {value: 4600, unit: MW, range: [0, 50000], description: A large amount of spinning reserve}
  PEAK_SHARE: {value: 0.85, unit: "1", range: [0, 1], description: Share of the peak load that counts as near it}
  RRS_REQUIREMENT: {value: 2300, unit: MW, range: [0, 20000], description: Responsive Reserve in normal conditions}
  LOAD_SHARE: {value: 0.5, unit: "1", range: [0, 1], description: Most of it that may come from load on relays}
  DOWN_BID_CONFIDENCE: {value: 0.999, unit: "1", range: [0, 1], description: Share of intervals that down bids must cover}
  DOWN_BID_LAST_DAY: {value: 19, unit: "1", range: [1, 31], description: Last day of the recent month that is used}

solvers:
  up_history:
    plugin: history_by_hour
    arguments:
      {value: RegUpDeployed, subject: '"Reg-Up"', recent: RECENT_MONTH, earlier: EARLIER_MONTH,
       use_earlier: USE_LAST_YEAR, last_day: REGULATION_LAST_DAY}
  down_history:
    plugin: history_by_hour
    arguments:
      {value: RegDownDeployed, subject: '"Reg-Down"', recent: RECENT_MONTH, earlier: EARLIER_MONTH,
       use_earlier: USE_LAST_YEAR, last_day: REGULATION_LAST_DAY}
  up_blocks:
    plugin: least_blocks
    arguments: {need: RegUpNeed, subject: '"Reg-Up"', blocks: BLOCKS, wrap: BLOCKS_WRAP, hour: HourOfDay,
                day: SevereStress}
    optional: [hour, day]
  down_blocks:
    plugin: least_blocks
    arguments: {need: RegDownNeed, subject: '"Reg-Down"', blocks: BLOCKS, wrap: BLOCKS_WRAP, hour: HourOfDay,
                day: SevereStress}
    optional: [hour, day]
  balancing_history:
    plugin: history_by_month
    arguments:
      {value: BESDeployed, base: ScheduledMW, subject: '"the down-bid percentage"',
       recent: RECENT_MONTH, earlier: EARLIER_MONTH, use_earlier: USE_LAST_YEAR,
       last_day: DOWN_BID_LAST_DAY}

variables:
  RegUpRecentMean:
    solver: up_history.recent_mean
    grain: month-hour
    unit: MW
    range: [0, 3000]
    description: Mean in this hour of the month before
  RegUpRecentStdev:
    solver: up_history.recent_stdev
    grain: month-hour
    unit: MW
    range: [0, 1000]
    description: Its standard deviation
  RegUpEarlierMean:
    solver: up_history.earlier_mean
    grain: month-hour
    unit: MW
    range: [0, 3000]
    description: Mean in this hour a year before
  RegUpEarlierStdev:
    solver: up_history.earlier_stdev
    grain: month-hour
    unit: MW
    range: [0, 1000]
    description: Its standard deviation
  RegUpEarlierCount:
    solver: up_history.earlier_count
    grain: month-hour
    unit: "1"
    range: [0, 400]
    description: Values behind those two
  RegUpNeed:
    formula: >-
      max(RegUpRecentMean + DEVIATIONS * RegUpRecentStdev,
      RegUpEarlierMean + DEVIATIONS * RegUpEarlierStdev if USE_LAST_YEAR and RegUpEarlierCount > 0 else 0)
    grain: month-hour
    unit: MW
    result: true
    description: Reg-Up that covers this hour in both past months
    citation: Zonal Ancillary Service methodology, "Regulation Reserve (RGRS) Requirements"
  RegUpBlock:
    solver: up_blocks.block
    grain: month-hour
    unit: "1"
    result: true
    description: The hour's Reg-Up block
  RegUpPosted:
    solver: up_blocks.level
    grain: month-hour
    unit: MW
    result: true
    description: The highest need in that block
  RegUpBase:
    solver: up_blocks.hourly_level
    unit: MW
    range: [0, 3000]
    description: The posted Reg-Up for this month and hour
  RegUpMW:
    formula: RegUpBase * (STRESS_MULTIPLE if SevereStress else 1)
    unit: MW
    result: true
    description: Reg-Up required
    citation: Zonal Ancillary Service methodology, "Regulation Reserve (RGRS) Requirements"

  RegDownRecentMean:
    solver: down_history.recent_mean
    grain: month-hour
    unit: MW
    range: [0, 3000]
    description: Mean in this hour of the month before
  RegDownRecentStdev:
    solver: down_history.recent_stdev
    grain: month-hour
    unit: MW
    range: [0, 1000]
    description: Its standard deviation
  RegDownEarlierMean:
    solver: down_history.earlier_mean
    grain: month-hour
    unit: MW
    range: [0, 3000]
    description: Mean in this hour a year before
  RegDownEarlierStdev:
    solver: down_history.earlier_stdev
    grain: month-hour
    unit: MW
    range: [0, 1000]
    description: Its standard deviation
  RegDownEarlierCount:
    solver: down_history.earlier_count
    grain: month-hour
    unit: "1"
    range: [0, 400]
    description: Values behind those two
  RegDownNeed:
    formula: >-
      max(RegDownRecentMean + DEVIATIONS * RegDownRecentStdev,
      RegDownEarlierMean + DEVIATIONS * RegDownEarlierStdev if USE_LAST_YEAR and RegDownEarlierCount > 0 else 0)
    grain: month-hour
    unit: MW
    result: true
    description: Reg-Down that covers this hour in both past months
    citation: Zonal Ancillary Service methodology, "Regulation Reserve (RGRS) Requirements"
  RegDownBlock:
    solver: down_blocks.block
    grain: month-hour
    unit: "1"
    result: true
    description: The hour's Reg-Down block
  RegDownPosted:
    solver: down_blocks.level
    grain: month-hour
    unit: MW
    result: true
    description: The highest need in that block
  RegDownBase:
    solver: down_blocks.hourly_level
    unit: MW
    range: [0, 3000]
    description: The posted Reg-Down for this month and hour
  RegDownMW:
    formula: RegDownBase * (STRESS_MULTIPLE if SevereStress else 1)
    unit: MW
    result: true
    description: Reg-Down required
    citation: Zonal Ancillary Service methodology, "Regulation Reserve (RGRS) Requirements"

  HourOfDay: {formula: hour_ending(), unit: "1", description: The hour ending}
  HourLength: {formula: duration(), unit: h, description: One hour}
  DayHours: {formula: sum(HourLength), grain: day, unit: h, description: Hours that the forecast covers}
  Warmest:
    formula: max(DallasTemperature, HoustonTemperature)
    unit: degF
    description: The warmer city's forecast
  DayHigh:
    formula: highest(Warmest)
    grain: day
    unit: degF
    range: [-10, 120]
    description: The day's forecast high
  DayLow:
    formula: lowest(min(DallasTemperature, HoustonTemperature))
    grain: day
    unit: degF
    range: [-10, 120]
    description: The day's forecast low
  PeakLoad:
    formula: highest(ForecastLoad)
    grain: day
    unit: MW
    range: [10000, 80000]
    description: The day's forecast peak
  NearPeak:
    formula: ForecastLoad >= PEAK_SHARE * PeakLoad
    type: flag
    description: The hour's load is within 85% of the peak
  TransitionMonth:
    formula: month_of(date() - 1) in (4, 5, 10)
    grain: day
    type: flag
    description: Today is in April, May or October
  NoNonSpinDay:
    formula: >-
      SimilarForecast and TodayHigh < HOT and TodayLow > COLD
      and TodaySpinningReserve > LARGE_RESERVE and not TransitionMonth
    grain: day
    type: flag
    description: No Non-Spin is bought all day
  OnPeak:
    formula: NearPeak
    type: flag
    description: An on-peak hour. The text does not say which; it is read as one near the peak, unless a file says
  ExtremePeak: {formula: ExtremeDay and OnPeak, type: flag, description: An on-peak hour of an extreme weather day}
  NonSpinReason:
    formula: >-
      ("extreme" if ExtremePeak else "none") if NoNonSpinDay
      else "season" if TransitionMonth and NearPeak
      else "heat" if TodayHigh > HOT and Warmest > HOT
      else "cold" if DayLow < COLD and (MorningPickup or NearPeak)
      else "reserve" if SpinningReserve < LARGE_RESERVE
      else "extreme" if ExtremePeak
      else "none"
    type: text
    result: true
    description: The first rule that calls for Non-Spin in the hour
    citation: Zonal Ancillary Service methodology, "Non-Spinning Reserve Requirements"
  NonSpinMW:
    formula: 0 if NonSpinReason == "none" else LargestUnit + (EXTREME_MARGIN if ExtremePeak else 0)
    unit: MW
    result: true
    description: Non-Spin required
    citation: Zonal Ancillary Service methodology, "Non-Spinning Reserve Requirements"
  ExtremeDay:
    formula: DayHigh > HOT or DayHigh < COLD or SecurityNotice
    grain: day
    type: flag
    description: An extreme weather day, whose high is above 95 or below 30 degrees, or that has a Security Notice

  RRSMW:
    formula: RRS_REQUIREMENT
    unit: MW
    result: true
    description: Responsive Reserve required
    citation: Zonal Ancillary Service methodology, "Responsive Reserve (RRS) Requirement"
  RRSLoadLimit:
    formula: LOAD_SHARE * RRSMW
    unit: MW
    result: true
    description: Most of it that load may provide
    citation: Zonal Ancillary Service methodology, "Responsive Reserve % LAAR"
  RRSToProcure:
    formula: max(RRSMW - SelfArrangedRRS, 0)
    unit: MW
    result: true
    description: Responsive Reserve that ERCOT buys
  ProcuredLoadLimit:
    formula: LOAD_SHARE * RRSToProcure
    unit: MW
    result: true
    description: Most of that which load may provide
  SelfArrangedLoadLimit:
    formula: LOAD_SHARE * SelfArrangedRRS
    unit: MW
    result: true
    description: Most of the self-arranged part that load may provide; the rest must be from generation
    citation: Zonal Ancillary Service methodology, "Responsive Reserve (RRS) Requirement"
  SelfArrangedRRS:
    formula: sum(QSESelfArrangedRRS)
    unit: MW
    range: [0, 2300]
    posted: true
    description: Responsive Reserve that QSEs arrange themselves
  SelfArrangedLoadRRS:
    formula: sum(QSESelfArrangedLoadRRS)
    unit: MW
    range: [0, 2300]
    posted: true
    description: The part of it that is from load

  BESMean:
    solver: balancing_history.mean
    grain: month
    unit: MW
    range: [-5000, 5000]
    description: Mean deployment in both past months
  BESStdev:
    solver: balancing_history.stdev
    grain: month
    unit: MW
    range: [0, 5000]
    description: Its standard deviation
  MeanSchedule:
    solver: balancing_history.base_mean
    grain: month
    unit: MW
    range: [10000, 80000]
    description: Mean of the schedules
  DownBidMW:
    formula: max(normal_tail_inverse(1 - DOWN_BID_CONFIDENCE) * BESStdev - BESMean, 0)
    grain: month
    unit: MW
    result: true
    description: Down bids that suffice in 99.9% of intervals, if deployments are normal
    citation: Zonal Ancillary Service methodology, "Down Bid Percentage Requirement"
  DownBidPercent:
    formula: 100 * DownBidMW / MeanSchedule
    grain: month
    unit: "1"
    result: true
    description: The same as a percentage of the mean schedule
    citation: Zonal Ancillary Service methodology, "Down Bid Percentage Requirement"

notices:
  extreme-weather:
    when: ExtremeDay
    severity: note
    message: On an extreme weather day ERCOT may buy far more on-peak Non-Spin than shown; set EXTREME_MARGIN to how much
  too-much-from-load:
    when: SelfArrangedLoadRRS > SelfArrangedLoadLimit
    message: More of the self-arranged Responsive Reserve is from load than is allowed
  too-much-from-a-qses-load:
    when: QSESelfArrangedLoadRRS > LOAD_SHARE * QSESelfArrangedRRS
    by: QSE
    message: More of a QSE's self-arranged Responsive Reserve is from load than is allowed
  part-of-a-day:
    when: DayHours < duration()
    about: PeakLoad
    message: The forecast lacks some of the day's hours, so its peak, high and low may be wrong
  regulation-sign:
    when: RegDownDeployed < 0
    message: RegDownDeployed is negative; give it as a positive number

invariants:
  non-spin-at-most-the-largest-unit:
    holds: 0 <= NonSpinMW <= LargestUnit
    when: not ExtremePeak
    given: [DayHigh, DayLow, PeakLoad]
  extreme-peak-covers-the-largest-unit:
    holds: NonSpinMW >= LargestUnit + EXTREME_MARGIN
    when: ExtremePeak
    given: [DayHigh, DayLow, PeakLoad]
  more-reserve-needs-less-non-spin:
    of: NonSpinMW
    never_rises_with: SpinningReserve
    given: [DayHigh, DayLow, PeakLoad]
  load-within-responsive-reserve:
    holds: 0 <= ProcuredLoadLimit <= RRSLoadLimit <= RRSMW
  reg-up-covers-the-mean:
    holds: RegUpNeed >= RegUpRecentMean
    given: [RegUpRecentMean, RegUpRecentStdev, RegUpEarlierMean, RegUpEarlierStdev, RegUpEarlierCount]
  reg-down-covers-the-mean:
    holds: RegDownNeed >= RegDownRecentMean
    given: [RegDownRecentMean, RegDownRecentStdev, RegDownEarlierMean, RegDownEarlierStdev, RegDownEarlierCount]
  down-bids-not-negative:
    holds: DownBidPercent >= 0
    given: [BESMean, BESStdev, MeanSchedule]

examples:
  - name: Reg-Up follows last month and Reg-Down last year, whichever needs more
    given:
      {RegUpRecentMean: 300, RegUpRecentStdev: 200, RegUpEarlierMean: 350, RegUpEarlierStdev: 100,
       RegUpEarlierCount: 372, RegDownRecentMean: 250, RegDownRecentStdev: 120,
       RegDownEarlierMean: 200, RegDownEarlierStdev: 180, RegDownEarlierCount: 372}
    expect: {RegUpNeed: 800, RegDownNeed: 650}
  - name: Reg-Up follows last year, and Reg-Down has no last year
    given:
      {RegUpRecentMean: 300, RegUpRecentStdev: 100, RegUpEarlierMean: 350, RegUpEarlierStdev: 140,
       RegUpEarlierCount: 372, RegDownRecentMean: 250, RegDownRecentStdev: 120,
       RegDownEarlierMean: null, RegDownEarlierStdev: null, RegDownEarlierCount: 0}
    expect: {RegUpNeed: 700, RegDownNeed: 550}
  - name: Reg-Up has no last year
    given:
      {RegUpRecentMean: 300, RegUpRecentStdev: 100, RegUpEarlierMean: null, RegUpEarlierStdev: null,
       RegUpEarlierCount: 0}
    expect: {RegUpNeed: 550}
  - name: severe stress doubles Regulation
    given: {RegUpBase: 800, RegDownBase: 650, SevereStress: true}
    expect: {RegUpMW: 1600, RegDownMW: 1300}
  - name: otherwise it is as posted
    given: {RegUpBase: 800, RegDownBase: 650, SevereStress: false}
    expect: {RegUpMW: 800, RegDownMW: 650}
  - name: load may provide half of Responsive Reserve
    given: {SelfArrangedRRS: 1500}
    expect: {RRSMW: 2300, RRSLoadLimit: 1150, RRSToProcure: 800, ProcuredLoadLimit: 400, SelfArrangedLoadLimit: 750}
  - name: down bids cover 3.0902 standard deviations
    given: {BESMean: -400, BESStdev: 1000, MeanSchedule: 40000}
    expect: {DownBidMW: 3490.2323, DownBidPercent: 8.7256}
  - name: a mild day like today needs no Non-Spin, even with little reserve
    at: 2003-03-12 16:00
    given: &mild
      {SimilarForecast: true, TodayHigh: 80, TodayLow: 55, TodaySpinningReserve: 5000,
       DallasTemperature: 78, HoustonTemperature: 82, ForecastLoad: 34000, PeakLoad: 40000,
       SpinningReserve: 4500, LargestUnit: 1250, MorningPickup: false, SecurityNotice: false}
    expect: {NonSpinMW: 0, DayHigh: 82, DayLow: 78, ExtremeDay: false}
  - name: in April, the same hour is near enough to the peak
    at: 2003-04-12 16:00
    given: *mild
    expect: {NonSpinMW: 1250, NonSpinReason: season}
  - name: the month that counts is today's
    at: 2003-04-01 16:00
    given: *mild
    expect: {NonSpinMW: 0}
  - name: a change in the weather lets low reserve count
    at: 2003-03-12 16:00
    given:
      {SimilarForecast: false, TodayHigh: 80, TodayLow: 55, TodaySpinningReserve: 5000,
       DallasTemperature: 96, HoustonTemperature: 82, ForecastLoad: 33000, PeakLoad: 40000,
       SpinningReserve: 4500, LargestUnit: 1250, MorningPickup: true, SecurityNotice: false}
    expect: {NonSpinMW: 1250, NonSpinReason: reserve, NearPeak: false, ExtremeDay: true}
  - name: a second hot day
    at: 2003-08-12 16:00
    given:
      {SimilarForecast: true, TodayHigh: 99, TodayLow: 78, TodaySpinningReserve: 5000,
       DallasTemperature: 97, HoustonTemperature: 94, ForecastLoad: 56000, SpinningReserve: 5000,
       LargestUnit: 1250, MorningPickup: false}
    expect: {NonSpinMW: 1251, NonSpinReason: heat, PeakLoad: 56000}
  - name: a cold morning's pickup
    at: 2003-01-14 06:00
    given:
      {SimilarForecast: true, TodayHigh: 45, TodayLow: 28, TodaySpinningReserve: 5000,
       DallasTemperature: 25, HoustonTemperature: 35, ForecastLoad: 30000, PeakLoad: 42000,
       SpinningReserve: 5000, LargestUnit: 1250, MorningPickup: true, SecurityNotice: false}
    expect: {NonSpinMW: 1250, NonSpinReason: cold, ExtremeDay: false}
  - name: a cold night with ample reserve
    at: 2003-01-14 02:00
    given:
      {SimilarForecast: true, TodayHigh: 45, TodayLow: 28, TodaySpinningReserve: 5000,
       DallasTemperature: 25, HoustonTemperature: 35, ForecastLoad: 30000, PeakLoad: 42000,
       SpinningReserve: 4600, LargestUnit: 1250, MorningPickup: false}
    expect: {NonSpinMW: 0}
  - name: a Security Notice on a mild day
    at: 2003-03-12 16:00
    given: {<<: *mild, SecurityNotice: true}
    expect: {NonSpinMW: 1251, NonSpinReason: extreme}
  - name: a day that stays below 30 degrees
    given: {DallasTemperature: 22, HoustonTemperature: 29, SecurityNotice: false}
    expect: {ExtremeDay: true}
  - name: the colder city sets the day's low
    given: {DallasTemperature: 40, HoustonTemperature: 28}
    expect: {DayLow: 28}
