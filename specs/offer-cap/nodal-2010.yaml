# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: offer-cap
revision: nodal-2010
title: The low offer cap follows Peaker Net Margin
summary: When prices would lower the offer cap and VOLL, by Peaker Net Margin or the Emergency Pricing Program
description: >-
  Other methodologies keep the cap and VOLL that ERCOT had at the time, unless `computed-cap` is added.
  Hours at the cap are counted in every year, so that past storms can be tried, but they lower nothing
  until the program is in force.
citation: Nodal Protocols 4.4.11 and 4.4.11.1
heading: Offer Cap and Value of Lost Load
since: 0.2.0
market: ercot
grain: hour
status: in-force
effective: 2010-12-01
order: 10

parameters:
  SWCAP: {from: sced, unit: $/MWh, shared: hour, description: The cap on offers to SCED}
  HCAP: {from: sced.SWCAP, unit: $/MWh, description: The System-Wide Offer Cap as it stood}
  LCAP: {value: 2000, unit: $/MWh, range: [0, 100000], description: Low System-Wide Offer Cap}
  LCAP_HEAT_RATE:
    value: 50
    unit: MMBtu/MWh
    range: [0, 1000]
    description: The low cap is no less than this times the gas price
    citation: 2021 State of the Market Report for the ERCOT Electricity Markets
  LOW_CAP_APPLIES: {value: true, type: flag, description: The low cap has not been suspended}
  EPP_APPLIES: {value: false, type: flag, description: The Emergency Pricing Program is in force}
  ECAP: {value: 2000, unit: $/MWh, range: [0, 100000], description: Emergency Offer Cap}
  EPP_PRICE: {value: 5000, unit: $/MWh, range: [0, 100000], description: The price at or above which an interval counts toward the program}
  EPP_HOURS: {value: 12, unit: h, range: [0, 8784], description: The hours at that price within 24 that activate it}
  EPP_LENGTH: {value: 24, unit: h, range: [0, 8784], description: "How long it lasts after activation, or after an Energy Emergency Alert"}

variables:
  ComputedCap:
    formula: min(HCAP, ReducedCap) if CapReduced else HCAP
    unit: $/MWh
    result: true
    description: The offer cap that these prices would bring
  CapReduced: {formula: LowCap or EmergencyPricing, type: flag, description: Either rule lowers the cap}
  ReducedCap:
    formula: LowCapPrice if not EmergencyPricing else min(ECAP, LowCapPrice) if LowCap else ECAP
    unit: $/MWh
    range: [0, 50000]
    description: The cap while it is lowered

  # Peaker Net Margin.
  LowCap:
    formula: LOW_CAP_APPLIES and (has_value(LowCapDay) and date() >= LowCapDay if Passed else False)
    type: flag
    result: true
    description: The low cap applies, as it does from Day 3 to December 31
    citation: Nodal Protocols 4.4.11.1
  # Reading RTEP gives the intervals where one gas price is given for all days.
  LowCapPrice:
    formula: max(LCAP, LCAP_HEAT_RATE * first(GasPrice, where=has_value(GasPrice) or has_value(RTEP)))
    unit: $/MWh
    range: [0, 50000]
    description: The low cap of the day
    citation: 2021 State of the Market Report for the ERCOT Electricity Markets
  Passed: {from: pnm}
  LowCapDay: {from: pnm}
  GasPrice: {from: pnm}

  # The Emergency Pricing Program. It lasts from each activation to the first hour that nothing holds it.
  EmergencyPricing:
    formula: EPP_APPLIES and has_value(SinceActivation) and not (has_value(SinceLapse) and SinceLapse <= SinceActivation)
    type: flag
    result: true
    description: The Emergency Pricing Program is active
  HoursAtCap:
    formula: rolling_sum(duration() if EnergyPrice >= EPP_PRICE else 0, hours=24)
    unit: h
    grain: interval
    range: [0, 24]
    result: true
    description: Hours at or above EPP_PRICE in the 24 that end with this interval
  Reached:
    formula: has_value(HoursAtCap) and HoursAtCap >= EPP_HOURS
    type: flag
    grain: interval
    description: There are enough of them
  ReachedBefore: {formula: lag(Reached), type: flag, grain: interval, description: There were in the interval before}
  Trigger:
    formula: Reached and not (has_value(ReachedBefore) and ReachedBefore)
    type: flag
    grain: interval
    result: true
    description: This interval completes them. The count must fall short before it can trigger the program again
  Triggered: {formula: count(where=Trigger) > 0, type: flag, description: An interval of this hour does}
  TriggeredBefore: {formula: lag(Triggered), type: flag, description: One of the hour before did}
  SinceActivation:
    formula: hours_since(has_value(TriggeredBefore) and TriggeredBefore)
    unit: h
    description: Hours since the program was activated; the next feasible hour is read as the next one
  SinceAlert:
    formula: hours_since(InAlert)
    unit: h
    description: Hours since the start of the last hour that held an Energy Emergency Alert
  SinceLapse:
    formula: hours_since(not Held)
    unit: h
    description: Hours since the last hour in which neither an activation nor an alert was recent
  Held:
    formula: >-
      has_value(SinceActivation) and SinceActivation < EPP_LENGTH
      or has_value(SinceAlert) and SinceAlert < EPP_LENGTH + duration()
    type: flag
    description: An activation, or the end of an alert, lies within EPP_LENGTH
  InAlert: {formula: count(where=EEA and has_value(EnergyPrice)) > 0, type: flag, description: The hour holds an alert}

  # The price that is watched.
  EnergyPrice:
    formula: time_average(RunPrice)
    otherwise: RTEP
    unit: $/MWh
    grain: interval
    range: [-251, 50000]
    description: System Lambda with its adders; the Hub Average price stands in where the files have no runs
  RunPrice: {formula: SystemLambda, unit: $/MWh, grain: run, description: The run's System Lambda with its adders}
  RTEP: {from: pnm, posted: true}

inputs:
  SystemLambda: {unit: $/MWh, grain: run, range: [-251, 50000], description: Price of the SCED power balance constraint}
  EEA: {type: flag, grain: interval, default: false, provenance: assumed, description: An Energy Emergency Alert is in effect}

notices:
  uncounted-hours:
    when: EnergyPrice >= EPP_PRICE and not has_value(HoursAtCap)
    message: Prices at the cap trigger nothing where the files lack part of the 24 hours before them

invariants:
  cap-is-never-raised: {holds: ComputedCap <= HCAP, given: [CapReduced, ReducedCap]}

examples:
  - name: Day 3 has the low cap, from 4.4.11.1
    at: 2011-08-05 00:00
    given: {Passed: true, LowCapDay: 2011-08-05, GasPrice: 4, HCAP: 3000, EmergencyPricing: false}
    expect: {LowCap: true, ComputedCap: 2000}
  - name: Day 2 keeps the high cap, from 4.4.11.1
    at: 2011-08-04 23:00
    given: {Passed: true, LowCapDay: 2011-08-05, GasPrice: 4, HCAP: 3000, EmergencyPricing: false}
    expect: {LowCap: false, ComputedCap: 3000}
  - name: dear gas lifts the low cap, by hand
    given: {GasPrice: 50}
    expect: {LowCapPrice: 2500}
  - name: twelve hours trigger the program, from 4.4.11.1
    given: {HoursAtCap: 12, ReachedBefore: false}
    expect: {Trigger: true}
  - name: a quarter hour less does not, from 4.4.11.1
    given: {HoursAtCap: 11.75, ReachedBefore: false}
    expect: {Trigger: false}
