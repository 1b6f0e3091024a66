# yaml-language-server: $schema=../../schemas/spec.schema.json
market: ercot

number_keys: [OfferPoint, BidPoint, MinutesAhead]

grains:
  # Curves as given, a row a point, and as SCED uses them once the proxies are added
  offer-point: {time: SCEDTimestamp, keys: [Resource, Point]}
  sced-offer: {time: SCEDTimestamp, keys: [Resource, OfferPoint]}
  sced-bid: {time: SCEDTimestamp, keys: [Resource, BidPoint]}

  # Reserve offers, a row for each service's price on each block
  as-offer: {time: SCEDTimestamp, keys: [Resource, ASType, Point]}

  # The network of one run
  constraint-run: {time: SCEDTimestamp, keys: [Constraint], comes_and_goes: true}
  resource-factor-run: {time: SCEDTimestamp, keys: [Constraint, Resource]}
  point-factor-run: {time: SCEDTimestamp, keys: [Constraint, SettlementPoint]}

  # A network that stands for every run
  standing-constraint: {keys: [Constraint]}
  standing-resource-factor: {keys: [Constraint, Resource]}
  standing-point-factor: {keys: [Constraint, SettlementPoint]}

  # The intervals that a run looks ahead to
  projection: {time: SCEDTimestamp, keys: [MinutesAhead]}
  resource-projection: {time: SCEDTimestamp, keys: [Resource, MinutesAhead]}
  point-projection: {time: SCEDTimestamp, keys: [SettlementPoint, MinutesAhead]}
