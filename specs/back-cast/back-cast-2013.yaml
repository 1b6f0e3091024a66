# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: back-cast
revision: back-cast-2013
title: The back cast of Interim Solution B+, on the exact curve
heading: The back cast of reserve pricing
summary: What reserve pricing would have added to past prices, margins and payments, as ERCOT studied it in 2013
description: >-
  The study's prose defines each term, but its equations are readings. VOLL and X are the case that
  section 5 discusses; the study also ran 5000 and 9000, and 1375. ERCOT drew the curves in straight
  pieces, as back-cast-linear does. A negative amount is paid to Resources.
citation: Back Cast of Interim Solution B+ to Improve Real-Time Scarcity Pricing (2013), 6.1
market: ercot
grain: run
status: never-in-force
order: 10
follows: {ordc: [mu, sigma]}

functions:
  curve: lolp_normal

inputs:
  SystemLambda: {unit: $/MWh, range: [-251, 50000], description: Marginal cost of energy}
  FIP: {unit: $/MMBtu, grain: day, range: [0, 1000], description: Fuel Index Price}
  SWCAP:
    unit: $/MWh
    range: [1000, 10000]
    default: 3000
    citation: Back Cast of Interim Solution B+ (2013), section 5
    description: The offer cap under which the prices were set
  RTOLCAP: {unit: MW, range: [-5000, 100000], description: "ERCOT's posted on-line reserve, which can stand in for RS"}
  RTOFFCAP: {unit: MW, range: [0, 50000], description: "ERCOT's posted off-line reserve, which can stand in for RNS"}
  RTBP: {unit: MW, range: [0, 150000], description: "ERCOT's posted Base Points, which can stand in for BP"}
  # Responsibilities at the end of the Adjustment Period, by run or by hour
  HA_RegUp: {unit: MW, range: [0, 10000], description: Reg-Up responsibility of all QSEs}
  HA_RRS: {unit: MW, range: [0, 10000], description: Responsive Reserve responsibility of all QSEs}
  HA_NonSpin: {unit: MW, range: [0, 10000], description: Non-Spin responsibility of all QSEs}
  HA_RegUp_q: {unit: MW, grain: qse-run, range: [0, 10000], description: The QSE's Reg-Up responsibility}
  HA_RRS_q: {unit: MW, grain: qse-run, range: [0, 10000], description: The QSE's Responsive Reserve responsibility}
  HA_NonSpin_q: {unit: MW, grain: qse-run, range: [0, 10000], description: The QSE's Non-Spin responsibility}
  # Telemetry, from which the totals are summed where the files do not give them
  ResourceType: {type: text, grain: resource-run, description: "ERCOT's code, such as WIND or NUC"}
  Status:
    type: text
    grain: resource-run
    description: Telemetered Resource Status
    values: [StatusesBeforeRTC]
  UnitHSL: {unit: MW, grain: resource-run, columns: [HSL], range: [0, 2000], description: High Sustained Limit}
  BasePoint: {unit: MW, grain: resource-run, range: [0, 2000], description: SCED Base Point}
  RegUp: {unit: MW, grain: resource-run, range: [0, 2000], description: Reg-Up carried by a generator}
  RRS: {unit: MW, grain: resource-run, range: [0, 2000], description: RRS carried by a generator}
  NonSpin: {unit: MW, grain: resource-run, range: [0, 2000], description: Non-Spin carried by a generator}
  ColdStart30:
    type: flag
    grain: resource-run
    default: false
    provenance: assumed
    description: Can start from cold within 30 minutes; not in the 60-day disclosure
  LoadRegUp: {unit: MW, grain: load-run, columns: [RegUp], range: [0, 2000], description: Reg-Up carried by a load}
  LoadRRS: {unit: MW, grain: load-run, columns: [RRS], range: [0, 2000], description: RRS carried by a load}
  LoadNonSpin: {unit: MW, grain: load-run, columns: [NonSpin], range: [0, 2000], description: Non-Spin carried by a load}

parameters:
  VOLL: {value: 7000, unit: $/MWh, range: [0, 100000], description: Value of Lost Load}
  X: {value: 1750, unit: MW, range: [0, 20000], description: Minimum contingency level}
  DF: {value: 0.01, unit: "1", range: [0, 1], description: Discount factor}
  delta: {value: 0.5, unit: "1", range: [0, 1], description: Share of the hour before off-line reserve can respond}
  HEAT_RATE: {value: 10, unit: MMBtu/MWh, range: [0, 100], description: Heat rate of the peaking unit, citation: Nodal Protocols 4.4.11.1}
  mu:
    unit: MW
    range: [-20000, 20000]
    description: Mean of the hour-ahead reserve error
    citation: Back Cast of Interim Solution B+ (2013), 6.1.1, Table 11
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
    citation: Back Cast of Interim Solution B+ (2013), 6.1.1, Table 11
    by: [season, hour_ending]
    table:
      winter: {23-2: 1217.89, 3-6: 1253.93, 7-10: 1434.64, 11-14: 1441.00, 15-18: 1349.52, 19-22: 1129.31}
      spring: {23-2: 1174.61, 3-6: 1313.46, 7-10: 1292.36, 11-14: 1332.05, 15-18: 1382.60, 19-22: 1280.47}
      summer: {23-2: 1503.97, 3-6: 1252.25, 7-10: 1679.70, 11-14: 1251.05, 15-18: 1284.96, 19-22: 1331.49}
      fall: {23-2: 1044.88, 3-6: 1014.02, 7-10: 1036.07, 11-14: 1293.83, 15-18: 1246.49, 19-22: 1231.14}

variables:
  OnLine:
    formula: Status not in ("OFF", "OFFNS", "EMR", "EMRSWGR", "OUT")
    type: flag
    grain: resource-run
    description: Participating in SCED
  QuickStart:
    formula: Status == "OFF" and ColdStart30
    type: flag
    grain: resource-run
    description: Off line and available within 30 minutes, apart from units that provide Non-Spin

  # Reserves
  HSL: {formula: "sum(UnitHSL, where=OnLine)", unit: MW, posted: true, description: HSL of on-line generation}
  HSL_wind:
    {formula: 'sum(UnitHSL, where=OnLine and ResourceType == "WIND")', unit: MW, posted: true, description: Its wind part}
  HSL_nuclear:
    {formula: 'sum(UnitHSL, where=OnLine and ResourceType == "NUC")', unit: MW, posted: true, description: Its nuclear part}
  BP:
    formula: sum(BasePoint, where=OnLine)
    otherwise: RTBP
    unit: MW
    range: [0, 150000]
    posted: true
    description: Base Points of all on-line generation
  BP_wind:
    {formula: 'sum(BasePoint, where=OnLine and ResourceType == "WIND")', unit: MW, posted: true, description: Their wind part}
  BP_nuclear:
    formula: sum(BasePoint, where=OnLine and ResourceType == "NUC")
    unit: MW
    posted: true
    description: Their nuclear part
  RRS_load: {formula: sum(LoadRRS), unit: MW, posted: true, description: Responsive Reserve from Load Resources}
  HSL_off_nonspin:
    formula: sum(UnitHSL, where=Status == "OFFNS")
    unit: MW
    posted: true
    description: HSL of off-line generators that provide Non-Spin
  HSL_off_30min:
    formula: sum(UnitHSL, where=QuickStart)
    unit: MW
    posted: true
    description: HSL of other off-line generators that can start within 30 minutes
  RS:
    formula: (1 - DF) * (HSL - HSL_wind - HSL_nuclear) - (BP - BP_wind - BP_nuclear) + RRS_load
    otherwise: RTOLCAP
    unit: MW
    range: [-5000, 100000]
    posted: true
    description: On-line reserve
  RNS:
    formula: (1 - DF) * (HSL_off_nonspin + HSL_off_30min)
    otherwise: RTOFFCAP
    unit: MW
    range: [0, 50000]
    posted: true
    description: Off-line reserve
  RSNS: {formula: RS + RNS, unit: MW, description: Reserve available within the hour}

  # Prices
  pi_S:
    formula: curve(RS, X, delta * mu, round(delta / sqrt(delta**2 + (1 - delta)**2), 3) * sigma)
    unit: "1"
    description: Loss of load probability in the first part of the hour
  pi_NS: {formula: "curve(RSNS, X, mu, sigma)", unit: "1", description: Loss of load probability over the hour}
  v: {formula: "max(0, VOLL - SystemLambda)", unit: $/MWh, description: Net value of load curtailment}
  P_S:
    formula: v * delta * pi_S + P_NS
    unit: $/MWh
    range: [0, 10000]
    result: true
    weighted_by: [BP]
    description: Price of on-line reserve, and the adder to the price of energy
  P_NS:
    formula: v * (1 - delta) * pi_NS
    unit: $/MWh
    range: [0, 10000]
    result: true
    weighted_by: [BP]
    description: Price of off-line reserve

  # What one run adds
  SCEDLength:
    formula: duration() if has_value(duration()) else 0
    unit: h
    range: [0, 1]
    description: Time until the next run; none for the last run or before a long gap
  Energy: {formula: BP * SCEDLength, unit: MWh, description: Energy dispatched}
  # The second formula serves one value for all days, as from --set.
  GasPrice:
    formula: latest(FIP, days=4)
    otherwise: FIP
    unit: $/MMBtu
    range: [0, 1000]
    columns: [FIP]
    description: The day's FIP, or the last one before a weekend or holiday
  POC: {formula: HEAT_RATE * GasPrice, unit: $/MWh, description: Peaking Operating Cost}
  AddedMargin:
    formula: (max(0, SystemLambda + P_S - POC) - max(0, SystemLambda - POC)) * SCEDLength
    unit: $/MW
    description: What the adder brings a peaking unit
    unconfirmed: The study gives no formula; each run's System Lambda stands in for the 15-minute hub price.
  CapOnlyMargin:
    formula: v * SCEDLength if SystemLambda >= SWCAP else 0
    unit: $/MW
    description: What an offer cap of VOLL would bring it, with no adder
    unconfirmed: The study gives no formula; a price at the old cap is taken to rise to the new one.
  OffLineObligation:
    formula: sum(NonSpin, where=not OnLine)
    unit: MW
    range: [0, 10000]
    posted: true
    description: Non-Spin carried off line in real time
  CarriedOnLine: {formula: "sum(RegUp + RRS + NonSpin, where=OnLine)", unit: MW, description: Duties of on-line generators}
  CarriedByLoads: {formula: sum(LoadRegUp + LoadRRS + LoadNonSpin), unit: MW, description: Duties of loads}
  OnLineObligation:
    formula: HA_RegUp + HA_RRS + (HA_NonSpin - OffLineObligation)
    otherwise: CarriedOnLine + CarriedByLoads
    unit: MW
    range: [0, 30000]
    posted: true
    description: Reserve already sold that must be on line; telemetered duties stand in for hour-ahead ones
  OnLineAmount: {formula: -P_S * (RS - OnLineObligation) * SCEDLength, unit: $, description: On-line imbalance}
  OffLineAmount: {formula: -P_NS * (RNS - OffLineObligation) * SCEDLength, unit: $, description: Off-line imbalance}
  EnergyAmount: {formula: -P_S * Energy, unit: $, description: The adder on dispatched energy}
  Ordinary: {formula: "month() not in (2, 8)", type: flag, description: "Outside February and August, 2011's extremes"}

  # The study's tables
  AverageP_S:
    formula: sum(P_S * Energy) / sum(Energy)
    unit: $/MWh
    grain: year
    result: true
    description: Energy-weighted average adder
  AverageP_NS:
    formula: sum(P_NS * Energy) / sum(Energy)
    unit: $/MWh
    grain: year
    result: true
    description: Energy-weighted average price of off-line reserve
  AddedPNM:
    {formula: sum(AddedMargin), unit: $/MW, grain: year, round: 2, result: true, aggregate: total,
     description: Peaker Net Margin added}
  CapOnlyPNM:
    formula: sum(CapOnlyMargin)
    unit: $/MW
    grain: year
    round: 2
    result: true
    aggregate: total
    description: Peaker Net Margin added by raising the offer cap alone
  OnLineImbalance:
    {formula: sum(OnLineAmount), unit: $, grain: year, round: 2, result: true, description: Charge for on-line reserve}
  OffLineImbalance:
    {formula: sum(OffLineAmount), unit: $, grain: year, round: 2, result: true, description: Charge for off-line reserve}
  Imbalance:
    formula: sum(OnLineAmount + OffLineAmount)
    unit: $
    grain: year
    round: 2
    result: true
    description: Net Ancillary Service imbalance charge
  ImbalanceExFebAug:
    formula: sum(OnLineAmount + OffLineAmount, where=Ordinary)
    unit: $
    grain: year
    round: 2
    result: true
    description: The same without February and August
  NetCharge:
    formula: sum(EnergyAmount + OnLineAmount + OffLineAmount)
    unit: $
    grain: year
    round: 2
    result: true
    description: Change in the net charge to Resources, for energy and imbalance
  NetChargeExFebAug:
    formula: sum(EnergyAmount + OnLineAmount + OffLineAmount, where=Ordinary)
    unit: $
    grain: year
    round: 2
    result: true
    description: The same without February and August
  OnLineImbalanceExFebAug:
    formula: sum(OnLineAmount, where=Ordinary)
    unit: $
    grain: year
    round: 2
    result: true
    description: Charge for on-line reserve without February and August
  OffLineImbalanceExFebAug:
    formula: sum(OffLineAmount, where=Ordinary)
    unit: $
    grain: year
    round: 2
    result: true
    description: Charge for off-line reserve without February and August
  EnergyPayment:
    formula: sum(EnergyAmount)
    unit: $
    grain: year
    round: 2
    result: true
    description: The adder on all dispatched energy
  EnergyPaymentExFebAug:
    formula: sum(EnergyAmount, where=Ordinary)
    unit: $
    grain: year
    round: 2
    result: true
    description: The same without February and August
  CombinedP_S:
    formula: sum(P_S * Energy) / sum(Energy)
    unit: $/MWh
    grain: study
    result: true
    description: Energy-weighted average adder over all the years
  CombinedP_NS:
    formula: sum(P_NS * Energy) / sum(Energy)
    unit: $/MWh
    grain: study
    result: true
    description: The same for off-line reserve
  StudyHours: {formula: sum(SCEDLength), unit: h, grain: study, result: true, description: Time that the runs cover}

  # Each QSE
  RS_q:
    formula: sum((1 - DF) * UnitHSL - BasePoint, where=OnLine and ResourceType not in ("WIND", "NUC")) + sum(LoadRRS)
    unit: MW
    grain: qse-run
    range: [-5000, 100000]
    posted: true
    description: The QSE's on-line reserve
  RNS_q:
    formula: (1 - DF) * sum(UnitHSL, where=Status == "OFFNS" or QuickStart)
    unit: MW
    grain: qse-run
    range: [0, 50000]
    posted: true
    description: The QSE's off-line reserve
  BP_q:
    formula: sum(BasePoint, where=OnLine)
    unit: MW
    grain: qse-run
    range: [0, 150000]
    posted: true
    description: The QSE's Base Points
  OffLineObligation_q:
    formula: sum(NonSpin, where=not OnLine)
    unit: MW
    grain: qse-run
    range: [0, 10000]
    posted: true
    description: The QSE's Non-Spin carried off line in real time
  OnLineObligation_q:
    formula: HA_RegUp_q + HA_RRS_q + (HA_NonSpin_q - OffLineObligation_q)
    otherwise: sum(RegUp + RRS + NonSpin, where=OnLine) + sum(LoadRegUp + LoadRRS + LoadNonSpin)
    unit: MW
    grain: qse-run
    range: [0, 30000]
    posted: true
    description: The QSE's reserve already sold that must be on line
  OnLineAmount_q:
    {formula: -P_S * (RS_q - OnLineObligation_q) * SCEDLength, unit: $, grain: qse-run, description: The QSE's on-line imbalance}
  OffLineAmount_q:
    {formula: -P_NS * (RNS_q - OffLineObligation_q) * SCEDLength, unit: $, grain: qse-run, description: Its off-line imbalance}
  EnergyAmount_q: {formula: -P_S * BP_q * SCEDLength, unit: $, grain: qse-run, description: The adder on its energy}
  Imbalance_q:
    formula: OnLineAmount_q + OffLineAmount_q
    unit: $
    grain: qse-run
    description: The QSE's imbalance charge in one run
  Net_q:
    formula: Imbalance_q + EnergyAmount_q
    unit: $
    grain: qse-run
    description: The same with the adder on its energy
  QSEImbalance:
    {formula: sum(Imbalance_q), unit: $, grain: qse-year, round: 2, result: true, description: The QSE's imbalance charge}
  QSENetCharge:
    {formula: sum(Net_q), unit: $, grain: qse-year, round: 2, result: true, charged_to: QSE,
     description: The change in its net charge}
  QSEOnLineImbalance:
    formula: sum(OnLineAmount_q)
    unit: $
    grain: qse-year
    round: 2
    result: true
    description: The QSE's charge for on-line reserve
  QSEOffLineImbalance:
    formula: sum(OffLineAmount_q)
    unit: $
    grain: qse-year
    round: 2
    result: true
    description: Its charge for off-line reserve
  QSEEnergyPayment:
    formula: sum(EnergyAmount_q)
    unit: $
    grain: qse-year
    round: 2
    result: true
    description: The adder on its energy

notices:
  run-without-length:
    when: SCEDLength == 0
    message: The last run, or one before a long gap, has no length and adds nothing to the totals
    severity: note
  posted-reserves:
    when: RS == RTOLCAP
    message: ERCOT's posted RTOLCAP stands in for RS, though the study defined its reserves differently
    severity: note
  posted-base-points:
    when: BP == RTBP
    message: ERCOT's posted RTBP stands in for BP; it leaves out some generation, so energy and NetCharge are too small
  price-above-cap:
    when: SystemLambda > SWCAP + 1
    message: System Lambda is above SWCAP, so CapOnlyPNM may rest on the wrong cap; give SWCAP as a column or with --set

invariants:
  prices-ordered: {holds: 0 <= P_NS <= P_S, given: [RS, RNS]}
  price-within-voll: {holds: "SystemLambda + P_S <= max(VOLL, SystemLambda)", given: [RS, RNS]}
  adder-falls-with-rs: {of: P_S, never_rises_with: RS, given: [RS, RNS]}
  adder-falls-with-rns: {of: P_S, never_rises_with: RNS, given: [RS, RNS]}
  margin-within-adder: {holds: 0 <= AddedMargin <= P_S * SCEDLength, given: [P_S, GasPrice, SCEDLength]}

waive:
  AverageP_S-defined: A period with no energy has no energy-weighted average.
  AverageP_NS-defined: A period with no energy has no energy-weighted average.
  CombinedP_S-defined: A period with no energy has no energy-weighted average.
  CombinedP_NS-defined: A period with no energy has no energy-weighted average.

examples:
  - name: reserves from the system's totals
    given: {HSL: 60000, HSL_wind: 4000, HSL_nuclear: 5000, BP: 57000, BP_wind: 3800, BP_nuclear: 4950, RRS_load: 1100,
            HSL_off_nonspin: 700, HSL_off_30min: 300}
    expect: {RS: 3340, RNS: 990, RSNS: 4330}
  - name: posted reserves stand in
    given: {RTOLCAP: 4000, RTOFFCAP: 1000, RTBP: 50000}
    expect: {RS: 4000, RNS: 1000, BP: 50000}
  - name: the 2013 methodology's tight summer afternoon
    at: 2011-08-03 16:00
    given: {VOLL: 9000, X: 2000, SystemLambda: 50, RS: 4000, RNS: 1000}
    expect: {P_S: 66.3928, P_NS: 24.4336}
  - name: with all reserve at X, price plus adder reaches VOLL
    at: 2011-08-03 16:00
    given: {SystemLambda: 3000, RS: 1500, RNS: 250, duration: 0.25}
    expect: {P_S: 4000, P_NS: 2000, CapOnlyPNM: 1000}
  - name: no adder once the price has passed VOLL
    at: 2011-08-03 16:00
    given: {SystemLambda: 7001, RS: 1500, RNS: 250}
    expect: {P_S: 0, P_NS: 0}
  - name: a quarter hour of August, short on line and long off line
    at: 2011-08-03 16:00
    given: {P_S: 100, P_NS: 30, SystemLambda: 25, FIP: 4, BP: 60000, RS: 3000, RNS: 1000, HA_RegUp: 500, HA_RRS: 2300,
            HA_NonSpin: 1500, OffLineObligation: 800, duration: 0.25}
    expect: {OnLineObligation: 3500, AverageP_S: 100, AverageP_NS: 30, CombinedP_S: 100, CombinedP_NS: 30,
             StudyHours: 0.25, AddedPNM: 21.25, CapOnlyPNM: 0, OnLineImbalance: 12500, OffLineImbalance: -1500,
             Imbalance: 11000, NetCharge: -1489000, ImbalanceExFebAug: 0, NetChargeExFebAug: 0,
             EnergyPayment: -1500000, EnergyPaymentExFebAug: 0, OnLineImbalanceExFebAug: 0, OffLineImbalanceExFebAug: 0}
  - name: the same in July, with the peaker already in the money
    at: 2011-07-03 16:00
    given: {P_S: 100, P_NS: 30, SystemLambda: 55, FIP: 4, BP: 60000, RS: 3000, RNS: 1000, OnLineObligation: 3500,
            OffLineObligation: 800, duration: 0.25}
    expect: {AddedPNM: 25, ImbalanceExFebAug: 11000, NetChargeExFebAug: -1489000, OnLineImbalanceExFebAug: 12500,
             OffLineImbalanceExFebAug: -1500, EnergyPaymentExFebAug: -1500000}
  - {name: February is left out too, at: 2011-02-02 06:00, expect: {Ordinary: false}}
  - {name: the last run has no length, given: {BP: 60000}, expect: {SCEDLength: 0, Energy: 0}}
  - name: one QSE from its totals
    given: {P_S: 100, P_NS: 30, RS_q: 300, RNS_q: 100, BP_q: 2000, HA_RegUp_q: 20, HA_RRS_q: 150, HA_NonSpin_q: 90,
            OffLineObligation_q: 60, duration: 0.25}
    expect: {OnLineObligation_q: 200, QSEImbalance: -2800, QSENetCharge: -52800, QSEOnLineImbalance: -2500,
             QSEOffLineImbalance: -300, QSEEnergyPayment: -50000}
  - name: a gas unit and a load from telemetry
    given: {ResourceType: CCGT90, Status: ON, UnitHSL: 400, BasePoint: 300, RegUp: 10, RRS: 25, NonSpin: 40,
            ColdStart30: true, LoadRegUp: 2, LoadRRS: 50, LoadNonSpin: 7}
    expect: {RS: 146, RS_q: 146, RNS: 0, RNS_q: 0, BP: 300, BP_q: 300, OnLineObligation: 134, OnLineObligation_q: 134,
             OffLineObligation: 0, OffLineObligation_q: 0}
  - name: wind has energy but no reserve
    given: {ResourceType: WIND, Status: ON, UnitHSL: 100, BasePoint: 80, LoadRRS: 0}
    expect: {HSL_wind: 100, BP_wind: 80, BP: 80, RS: 0, RS_q: 0}
  - name: nor has a nuclear unit
    given: {ResourceType: NUC, Status: ON, UnitHSL: 1250, BasePoint: 1240, LoadRRS: 0}
    expect: {HSL_nuclear: 1250, BP_nuclear: 1240, RS: 0, RS_q: 0}
  - name: off-line Non-Spin counts once
    given: {Status: OFFNS, UnitHSL: 100, NonSpin: 70, ColdStart30: true}
    expect: {HSL: 0, RNS: 99, RNS_q: 99, OffLineObligation: 70, OffLineObligation_q: 70}
  - name: an idle unit with a quick cold start
    given: {Status: OFF, UnitHSL: 200, ColdStart30: true}
    expect: {RNS: 198, RNS_q: 198}
  - {name: and one with a slow start, given: {Status: OFF, UnitHSL: 200}, expect: {RNS: 0, RNS_q: 0}}
  - name: wind that is off line counts nowhere
    given: {Status: OUT, ResourceType: WIND, UnitHSL: 100, BasePoint: 40}
    expect: {HSL_wind: 0, BP_wind: 0}
  - name: nor does a nuclear unit
    given: {Status: OUT, ResourceType: NUC, UnitHSL: 1200, BasePoint: 1100}
    expect: {HSL_nuclear: 0, BP_nuclear: 0}
  - name: a unit that is off line adds nothing to its QSE's on-line reserve
    given: {Status: OFF, ResourceType: SCGT90, UnitHSL: 100, BasePoint: 0, LoadRRS: 7}
    expect: {RS_q: 7}
