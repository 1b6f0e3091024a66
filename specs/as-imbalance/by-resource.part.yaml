# A part of nprr568: each resource's part of its QSE's imbalance, from telemetry and meter data. ERCOT
# settles by QSE, so this division is the project's own. `resource-revenue` reports it.
parameters:
  KEPT_SHARE: {value: 1 - DF, unit: "1", range: [0, 1], description: What the discount leaves}

variables:
  RTASIAMT_Resource:
    formula: -(RTASOLIMB_Resource * RTRSVPOR + RTASOFFIMB_Resource * RTRSVPOFF)
    unit: $
    grain: resource-interval
    description: The resource's part of RTASIAMT
  RTASIAMT_Unassigned:
    formula: RTASIAMT - sum(RTASIAMT_Resource)
    unit: $
    description: What determinants that were given in place of telemetry add to RTASIAMT
  RTASOLIMB_Resource: &energy
    formula: >-
      time_average(UnitHeadroom - KEPT_SHARE * UnitOwed, absent=0) * QuarterHour - KEPT_SHARE * OwnMeterAdjustment
      + LoadOnLineImbalance
    unit: MWh
    grain: resource-interval
    description: Its on-line imbalance
  RTASOFFIMB_Resource:
    <<: *energy
    formula: >-
      (0 if PRC <= EEA1 else time_average(UnitStandby, absent=0) * QuarterHour + LoadOffLineCapacity)
      - KEPT_SHARE * time_average(UnitOwedOffLine, absent=0) * QuarterHour - LoadOffLineDuty
    description: Its off-line imbalance

  # Generators and storage.
  OwnMeterAdjustment: {<<: *energy, formula: MeterAdjustment, otherwise: 0, description: "Its meter less its telemetry, if it has a meter"}
  UnitHeadroom: &unit
    formula: KEPT_SHARE * (HSL - CountedOutput) if Settled else 0
    unit: MW
    grain: resource-run
    description: Its on-line capacity, discounted
  UnitStandby: {<<: *unit, formula: KEPT_SHARE * HSL if ColdReserve or NonSpinReserve else 0, description: "Its off-line capacity, discounted"}
  UnitOwedOffLine: {<<: *unit, formula: 0 if OnLine else NonSpin, description: The reserve that it owes off line}
  UnitOwed:
    <<: *unit
    formula: Duty - UnitOwedOffLine - (RUCDuty if Status == "ONRUC" else 0) - (Duty if RMR else 0)
    description: The reserve that it owes on line

  # Loads. The capacity of relay loads is limited for the QSE as a whole, and is shared by what each has sold.
  LoadOnLineImbalance:
    <<: *energy
    formula: >-
      KEPT_SHARE * time_average(LoadHeadroom - LoadOwed + LoadOwedOffLine, absent=0) * QuarterHour
      + (RelayCapacity * OwnRelayWeight / QSERelayWeight if QSERelayWeight > 0 else 0)
    otherwise: 0
    description: A load's on-line imbalance
  LoadOffLineCapacity:
    <<: *energy
    formula: KEPT_SHARE * time_average(LoadStandby, absent=0) * QuarterHour
    otherwise: 0
    description: Its off-line capacity
  LoadOffLineDuty:
    <<: *energy
    formula: KEPT_SHARE * time_average(LoadOwedOffLine, absent=0) * QuarterHour
    otherwise: 0
    description: The reserve that it owes off line
  LoadHeadroom: &load
    formula: LoadRegUp + LoadRRS if Controllable else 0
    unit: MW
    grain: load-run
    description: A controllable load's on-line capacity
  LoadStandby: {<<: *load, formula: LoadNonSpin if Controllable or NonControllable else 0, description: A load's own off-line capacity}
  LoadOwedOffLine: {<<: *load, formula: LoadNonSpin if Controllable or NonControllable else 0, description: The Non-Spin that it owes off line}
  RelayWeight: {<<: *load, formula: LoadRRS if NonControllable else 0, description: What a relay load has sold on line}
  OwnRelayWeight: {formula: "time_average(RelayWeight, absent=0)", unit: MW, grain: resource-interval, description: Its average}
  RelayWeight_MW: {formula: sum(RelayWeight), unit: MW, grain: qse-run, description: The QSE's total in a run}
  QSERelayWeight: {formula: "time_average(RelayWeight_MW, absent=0)", unit: MW, description: The average of that}
  RelayCapacity: {formula: RTNCLRRRS, unit: MWh, description: The on-line capacity of the QSE's relay loads}

examples:
  - name: a unit with 100 MW to spare that has sold 40
    citation: Worked by hand from Nodal Protocols 6.7.4(6), with a discount of 1%
    given: {PRC: 4000, RTRSVPOR: 100, RTRSVPOFF: 30, ResourceType: CCGT90, Status: ON, RMR: false, HSL: 400, LSL: 100,
            NetOutput: 300, RegUp: 10, RRS: 30, NonSpin: 0}
    expect: {RTASOLIMB_Resource: 14.85, RTASOFFIMB_Resource: 0, RTASIAMT_Resource: -1485}
