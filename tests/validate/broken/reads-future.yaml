methodology: fee
revision: draft
citation: A test
status: draft
effective: 2022-06-01
variables:
  DailyPeak: {formula: highest(Price), grain: day, unit: $/MWh}
  Fee: 0 if DailyPeak > 900 else previous
