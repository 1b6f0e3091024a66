# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: ordc
revision: nprr568
title: Reserve price adders from the Operating Reserve Demand Curve
heading: Operating Reserve Demand Curve
summary: The price adders RTORPA and RTOFFPA of each SCED run
description: >-
  Version 1 of RS and RSNS. From this date ERCOT posted adders but did not settle on them. The source's
  full title is Methodology for Implementing Operating Reserve Demand Curve (ORDC) to Calculate
  Real-Time Reserve Price Adder.
citation: ORDC methodology (2013-09-19), sections 5 and 7
market: ercot
grain: run
status: indicative
effective: 2013-11-20
order: 10

inputs:
  SystemLambda: {unit: $/MWh, range: [-251, 50000], description: Price of the SCED power balance constraint}
  SystemLoad: {unit: MW, range: [0, 150000], description: "System load, which only weights the means of diff and sweep"}
  # Report NP6-576-ER. Only `fit` reads these.
  mu_posted: {unit: MW, grain: season-block, range: [-20000, 20000], description: "The posted mean, which includes the shift"}
  sigma_posted: {unit: MW, grain: season-block, range: [1, 20000], description: The posted standard deviation}

parameters:
  VOLL: {value: 9000, unit: $/MWh, range: [0, 100000], shared: hour, description: Value of Lost Load}
  X: {value: 2000, unit: MW, range: [0, 20000], description: Minimum contingency level}
  DF: {value: 0.01, unit: "1", range: [0, 1], description: Discount factor}
  delta: {value: 0.5, unit: "1", range: [0, 1], description: Share of the hour before off-line reserve can respond}
  S: {value: 0, unit: "1", range: [-5, 5], description: "Shift of the mean, in standard deviations"}
  EEA1:
    value: 2300
    range: [0, 20000]
    unit: MW
    description: PRC at which Energy Emergency Alert Level 1 begins
    citation: Nodal Protocols 6.5.7.3(8)
  mu:
    unit: MW
    range: [-20000, 20000]
    description: Mean of the hour-ahead reserve error, before any shift
    citation: ORDC methodology (2013-09-19), Table 1
    by: [season, hour_ending]
    table:
      winter: {23-2: 185.14, 3-6: 76.28, 7-10: 136.32, 11-14: -218.26, 15-18: -53.67, 19-22: -183.00}
      spring: {23-2: 245.76, 3-6: 460.41, 7-10: 348.16, 11-14: -491.91, 15-18: -253.77, 19-22: -436.09}
      summer: {23-2: 374.88, 3-6: 1044.81, 7-10: 339.01, 11-14: -695.94, 15-18: -270.54, 19-22: -730.33}
      fall: {23-2: 15.90, 3-6: 478.97, 7-10: 322.65, 11-14: -473.16, 15-18: -422.21, 19-22: -177.76}
  sigma:
    unit: MW
    range: [0, 20000]
    description: Standard deviation of the hour-ahead reserve error
    citation: ORDC methodology (2013-09-19), Table 1
    by: [season, hour_ending]
    table:
      winter: {23-2: 1217.89, 3-6: 1253.93, 7-10: 1434.64, 11-14: 1441.00, 15-18: 1349.52, 19-22: 1129.31}
      spring: {23-2: 1174.61, 3-6: 1313.46, 7-10: 1292.36, 11-14: 1332.05, 15-18: 1382.60, 19-22: 1280.47}
      summer: {23-2: 1503.97, 3-6: 1252.25, 7-10: 1679.70, 11-14: 1251.05, 15-18: 1284.96, 19-22: 1331.49}
      fall: {23-2: 1044.88, 3-6: 1014.02, 7-10: 1036.07, 11-14: 1293.83, 15-18: 1246.49, 19-22: 1231.14}

variables:
  # System totals: columns of the file where it has them, otherwise summed from telemetry.
  PRC: {from: prc, posted: true, range: [0, 50000]}
  RTHSL: {from: reserves, posted: true}
  RTBP: {from: reserves, posted: true}
  RTCLRREG: {from: reserves, posted: true}
  RTCLRRRS: {from: reserves, posted: true}
  RTCLRNS: {from: reserves, posted: true}
  RTNCLRRRS: {from: reserves, posted: true}
  RTNCLRNS: {from: reserves, posted: true}
  RTOLNSRS: {from: reserves, posted: true}
  HSLGENOFF30: {from: reserves, posted: true}
  RTOFFCCTH: {from: reserves, posted: true}

  RTOLHSL:
    formula: (1 - DF) * RTHSL
    unit: MW
    posted: true
    description: Discounted HSL of on-line generation
  RTCLRCAP:
    formula: RTCLRREG + RTCLRRRS
    unit: MW
    posted: true
    description: On-line capacity of Controllable Load Resources
  RTOLCAP:
    formula: RTOLHSL - RTBP + RTCLRCAP + RTNCLRRRS - RTOLNSRS
    unit: MW
    range: [-5000, 100000]
    posted: true
    description: On-line reserve capacity
  RTOFFHSL:
    formula: (1 - DF) * HSLGENOFF30
    unit: MW
    description: Discounted HSL of off-line generation that can start within 30 minutes
  RTOFFGEN:
    formula: RTOFFHSL + RTOFFCCTH
    unit: MW
    description: The off-line generation terms of RTOFFCAP (not a Protocol name)
  RTOFFCAP:
    formula: 0 if PRC <= EEA1 else RTOFFGEN + RTNCLRNS + RTCLRNS + RTOLNSRS
    unit: MW
    range: [0, 50000]
    posted: true
    description: Off-line reserve capacity
    citation: ORDC methodology (2013-09-19), 5.2.1; Nodal Protocols 6.5.7.3(8)
  RS: {formula: RTOLCAP, unit: MW, description: Reserve available at once}
  RSNS: {formula: RTOLCAP + RTOFFCAP, unit: MW, description: Reserve available within the hour}

  mu_NS: {formula: mu + S * sigma, unit: MW, description: "Mean of the hourly curve, as ERCOT posts it"}
  mu_S: {formula: delta * mu_NS, unit: MW, description: Mean of the spinning curve}
  # ERCOT prints this factor as 0.707, and its published adders need the rounded value.
  sigma_S:
    formula: round(delta / sqrt(delta**2 + (1 - delta)**2), 3) * sigma
    unit: MW
    description: Standard deviation of the spinning curve
  # The 2013 text has R < X. ERCOT's 2018 description of the running system has R <= X.
  pi_S:
    formula: 1 if RS <= X else normal_tail((RS - X - mu_S) / sigma_S)
    unit: "1"
    description: Loss of load probability in the first part of the hour
  pi_NS:
    formula: 1 if RSNS <= X else normal_tail((RSNS - X - mu_NS) / sigma)
    unit: "1"
    description: Loss of load probability over the hour
  v:
    formula: max(0, VOLL - SystemLambda)
    unit: $/MWh
    description: Net value of load curtailment
  RTORPA:
    formula: v * delta * pi_S + RTOFFPA
    unit: $/MWh
    range: [0, 10000]
    result: true
    weighted_by: [SystemLoad, RTBP]
    description: Real-Time On-Line Reserve Price Adder
    plot:
      title: The demand curve
      against: RTOLCAP
      range: [0, 9000]
      holding: {SystemLambda: 50, RTOFFCAP: 1000}
      at: 2014-07-01 16:00
  RTOFFPA:
    formula: v * (1 - delta) * pi_NS
    unit: $/MWh
    range: [0, 10000]
    result: true
    weighted_by: [SystemLoad, RTBP]
    description: Real-Time Off-Line Reserve Price Adder
    plot:
      title: The demand curve
      against: RTOLCAP
      range: [0, 9000]
      holding: {SystemLambda: 50, RTOFFCAP: 1000}
      at: 2014-07-01 16:00

fit:
  parameters:
    mu: {within: 1, range: [-20000, 20000]}
    sigma: {within: 1, range: [1, 20000]}
  to: [RTORPA, RTOFFPA]
  each: season
  blocks: {hour_ending: [23-2, 3-6, 7-10, 11-14, 15-18, 19-22]}
  posted: {mu_posted: mu_NS, sigma_posted: sigma}

notices:
  off-line-reserve-at-low-prc:
    when: PRC <= EEA1 and RTOFFCAP != 0
    message: PRC is at or below the EEA Level 1 threshold, where RTOFFCAP should be 0; the file's value was used

invariants:
  adders-ordered:
    holds: 0 <= RTOFFPA <= RTORPA
    given: [RTOLCAP, RTOFFCAP]
  price-within-voll:
    holds: SystemLambda + RTORPA <= max(VOLL, SystemLambda)
    given: [RTOLCAP, RTOFFCAP]
  rtorpa-falls-with-rtolcap: {of: RTORPA, never_rises_with: RTOLCAP, given: [RTOLCAP, RTOFFCAP]}
  rtorpa-falls-with-rtoffcap: {of: RTORPA, never_rises_with: RTOFFCAP, given: [RTOLCAP, RTOFFCAP]}
  rtoffpa-falls-with-rtolcap: {of: RTOFFPA, never_rises_with: RTOLCAP, given: [RTOLCAP, RTOFFCAP]}
  rtoffpa-falls-with-rtoffcap: {of: RTOFFPA, never_rises_with: RTOFFCAP, given: [RTOLCAP, RTOFFCAP]}
  # The sign of each term of the reserve sums.
  capacity-adds-to-reserve: {of: RS, never_falls_with: RTOLHSL, given: &terms [RTOLHSL, RTBP, RTCLRCAP, RTOLNSRS, RTOFFGEN, PRC]}
  dispatch-uses-up-reserve: {of: RS, never_rises_with: RTBP, given: *terms}
  controllable-loads-add-to-reserve: {of: RS, never_falls_with: RTCLRCAP, given: *terms}
  relay-loads-add-to-reserve: {of: RS, never_falls_with: RTNCLRRRS, given: *terms}
  non-spin-is-not-on-line-reserve: {of: RS, never_rises_with: RTOLNSRS, given: *terms}
  non-spin-is-off-line-reserve: {of: RTOFFCAP, never_falls_with: RTOLNSRS, given: *terms}
  off-line-units-add-to-reserve: {of: RTOFFCAP, never_falls_with: RTOFFGEN, given: *terms}
  on-line-non-spin-counts-once: {of: RSNS, never_rises_with: RTOLNSRS, given: *terms}
  hourly-reserve-includes-on-line:
    holds: RS <= RSNS
    given: [RTOLCAP, RTOFFCAP]

examples:
  - name: a tight summer afternoon
    at: 2014-07-01 16:00
    given: {SystemLambda: 50, RTOLCAP: 4000, RTOFFCAP: 1000}
    expect: {RTORPA: 66.3928, RTOFFPA: 24.4336}
  - name: on-line reserve exactly at X
    at: 2014-07-01 16:00
    given: {SystemLambda: 50, RTOLCAP: 2000, RTOFFCAP: 1000}
    expect: {RTORPA: 5197.2020, RTOFFPA: 722.2020}
  - name: with all reserve at X, price plus adder reaches VOLL
    at: 2014-07-01 16:00
    given: {SystemLambda: 50, RTOLCAP: 1500, RTOFFCAP: 500}
    expect: {RTORPA: 8950, RTOFFPA: 4475}
  - name: no adder once the price has passed VOLL
    at: 2014-07-01 16:00
    given: {SystemLambda: 9001, RTOLCAP: 1500, RTOFFCAP: 400}
    expect: {RTORPA: 0, RTOFFPA: 0}
  - name: a winter night
    at: 2014-01-15 04:00
    given: {SystemLambda: 30, RTOLCAP: 3500, RTOFFCAP: 500}
    expect: {RTORPA: 502.6466, RTOFFPA: 280.2948}
  - name: a negative price in the fall
    at: 2014-10-15 23:30
    given: {SystemLambda: -20, RTOLCAP: 5000, RTOFFCAP: 0}
    expect: {RTORPA: 9.7919, RTOFFPA: 9.6765}
  - name: a shifted curve and an unevenly split hour
    given: {mu: 100, sigma: 1000, S: 0.3, delta: 0.25, SystemLambda: 1000, RTOLCAP: 2100, RTOFFCAP: 300}
    expect: {mu_S: 100, sigma_S: 316, RTOFFPA: 3000, RTORPA: 4000}
  - name: reserve just above X, at the middle of the hourly curve
    given: {mu: 100, sigma: 1000, RTOLCAP: 1900, RTOFFCAP: 200}
    expect: {pi_S: 1, pi_NS: 0.5}
  - name: reserves from their parts
    given: {PRC: 2301, RTHSL: 50000, RTBP: 46000, RTCLRREG: 20, RTCLRRRS: 70, RTNCLRRRS: 1200, RTOLNSRS: 300,
            HSLGENOFF30: 2000, RTOFFCCTH: 150, RTNCLRNS: 45, RTCLRNS: 12}
    expect: {RTOLCAP: 4490, RTOFFCAP: 2487}
  - name: no off-line reserve at the emergency level
    given: {PRC: 2300, RTOLNSRS: 300, HSLGENOFF30: 2000, RTOFFCCTH: 150, RTNCLRNS: 45, RTCLRNS: 12}
    expect: {RTOFFCAP: 0}
