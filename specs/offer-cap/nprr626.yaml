# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: nprr626
title: The reliability deployment adder enters the price
citation: NPRR626; ERCOT market notice M-B052115-04
status: in-force
effective: 2015-06-25
date_provenance: assumed
order: 10

inputs:
  RTORDPA: {unit: $/MWh, grain: run, range: [0, 10000], description: Real-Time On-Line Reliability Deployment Price Adder}
variables:
  RunPrice: {formula: previous + RTORDPA}

examples:
  - name: Lambda and both adders, by hand
    given: {SystemLambda: 1200, RTORPA: 3000, RTORDPA: 800}
    expect: {EnergyPrice: 5000}
