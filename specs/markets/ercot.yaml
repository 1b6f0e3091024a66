# yaml-language-server: $schema=../../schemas/spec.schema.json
market: ercot
title: The ERCOT market
default: true
timezone: America/Chicago
reader: ercot

times:
  # When SCED stopped for 22 to 28 minutes in 2024, the posted prices held the last run.
  SCEDTimestamp: {longest_gap: 30min}
  IntervalStart: {period: 15min}
  HourStart: {period: 1h}
  OperatingDay: {period: 1d}
  MonthStart: {period: 1mo}
  YearStart: {period: 1y}

grains:
  run: {time: SCEDTimestamp, called: system data by SCED run}
  qse-run: {time: SCEDTimestamp, keys: [QSE]}
  resource-run:
    time: SCEDTimestamp
    keys: [Resource]
    labels: [QSE]
    called: generator telemetry
    # A combined-cycle train is listed under the configuration that it runs in.
    comes_and_goes: '(.+_CC[0-9]+)_[0-9]+'
  load-run:
    time: SCEDTimestamp
    keys: [Resource]
    labels: [QSE]
    marked_by: [Consumption, LPC, MPC]
    called: load telemetry
  point-run: {time: SCEDTimestamp, keys: [SettlementPoint], called: LMP data}
  interval: {time: IntervalStart}
  qse-interval: {time: IntervalStart, keys: [QSE]}
  resource-interval: {time: IntervalStart, keys: [Resource], labels: [QSE]}
  point-interval: {time: IntervalStart, keys: [SettlementPoint]}
  hour: {time: HourStart}
  day: {time: OperatingDay}
  qse-day: {time: OperatingDay, keys: [QSE]}
  month: {time: MonthStart}
  year: {time: YearStart}
  resource: {keys: [Resource]}
