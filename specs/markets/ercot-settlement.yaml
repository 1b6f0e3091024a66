# yaml-language-server: $schema=../../schemas/spec.schema.json
market: ercot

grains:
  # Generators, storage and loads come in separate files, and are settled alike.
  award-run:
    time: SCEDTimestamp
    keys: [Resource]
    labels: [QSE]
    includes: [resource-run, load-run]
    called: award data
    comes_and_goes: '(.+_CC[0-9]+)_[0-9]+'
  resource-run: {labels: [SettlementPoint, Meter]}
  resource-interval: {labels: [SettlementPoint, Meter, Site]}
  resource-hour: {time: HourStart, keys: [Resource], labels: [QSE, SettlementPoint], called: day-ahead award data, comes_and_goes: true}
  resource-day: {time: OperatingDay, keys: [Resource], labels: [QSE]}

  point-hour: {time: HourStart, keys: [SettlementPoint]}
  qse-point-interval: {time: IntervalStart, keys: [QSE, SettlementPoint], comes_and_goes: true}
  qse-point-hour: {time: HourStart, keys: [QSE, SettlementPoint], comes_and_goes: true}

  # Net metering: a site has one or more meters, and each resource lies behind one.
  meter-run: {time: SCEDTimestamp, keys: [Meter], labels: [Site]}
  meter-interval: {time: IntervalStart, keys: [Meter], labels: [Site]}
  site-interval: {time: IntervalStart, keys: [Site]}

  # The Electrical Buses of a Load Zone, and those of each Hub Bus of a Hub
  zone-bus-run: {time: SCEDTimestamp, keys: [SettlementPoint, Bus]}
  hub-member-run: {time: SCEDTimestamp, keys: [SettlementPoint, HubBus, Bus]}
  hub-bus-run: {time: SCEDTimestamp, keys: [SettlementPoint, HubBus]}
  hub-bus-interval: {time: IntervalStart, keys: [SettlementPoint, HubBus]}
