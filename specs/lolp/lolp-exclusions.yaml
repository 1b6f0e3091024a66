# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: lolp
revision: lolp-exclusions
title: Leave out the resources that cannot provide reserve
description: >-
  The slides leave out nuclear units, renewables other than wind, and units whose status or condition
  rules out reserve. They give no formula. Such units still serve load, so it is their unloaded
  capacity that leaves both reserves. The statuses and the condition are read as those of Nodal
  Protocols 6.7.4(3). A study takes this only when asked, with --with.
citation: Scarcity Pricing using ORDC for reserves and Pricing Run for Out-Of-Market Actions (2018)
status: never-in-force
order: 20

inputs:
  HAExcludedHSL: {unit: MW, grain: hour, range: [0, 150000], description: The part of HAOnLineHSL on those units}
  HAExcludedOutput: {unit: MW, grain: hour, range: [0, 150000], description: Their planned output}
  ResourceType: {type: text, grain: resource-run, description: "ERCOT's code, such as PVGR or NUC"}
  Status: {type: text, grain: resource-run, values: [StatusesBeforeRTC], description: Telemetered Resource Status}
  HSL: {unit: MW, grain: resource-run, range: [0, 2000], description: High Sustained Limit}
  LSL: {unit: MW, grain: resource-run, range: [0, 2000], description: Low Sustained Limit}
  BasePoint: {unit: MW, grain: resource-run, range: [0, 2000], description: SCED Base Point}
  NetOutput: {unit: MW, grain: resource-run, range: [-100, 2000], description: Telemetered net real power}

parameters:
  LSL_SHARE: {value: 0.95, unit: "1", range: [0, 1], description: Share of its LSL below which a unit is left out}

variables:
  HAReserve: {formula: previous - (HAExcludedHSL - HAExcludedOutput)}
  SCEDReserve: {formula: previous - (ExcludedHSL - ExcludedBasePoints)}
  Excluded:
    formula: >-
      Status not in ("OFF", "OFFNS", "EMR", "EMRSWGR", "OUT")
      and (ResourceType in ("NUC", "PVGR") or Status in ("ONTEST", "STARTUP", "SHUTDOWN") or NetOutput < LSL_SHARE * LSL)
    type: flag
    grain: resource-run
    description: On line, and unable to provide reserve
  ExcludedHSL: &total
    formula: sum(HSL, where=Excluded)
    unit: MW
    grain: run
    range: [0, 150000]
    posted: true
    description: The part of OnLineHSL on those units
  ExcludedBasePoints: {<<: *total, formula: "sum(BasePoint, where=Excluded)", description: Their Base Points}

# Each expected value is worked by hand from the reading above.
examples:
  - name: a nuclear unit's headroom leaves both reserves
    given: {HAOnLineHSL: 60000, HALoadForecast: 55000, HADCTieLoad: 0, HAOffLineNonSpin: 0, HALoadNonSpin: 0,
            HALoadRegUp: 0, HALoadRRS: 0, HAExcludedHSL: 1300, HAExcludedOutput: 1280, OnLineHSL: 59500,
            BasePoints: 55800, OffLineNonSpin: 0, LoadNonSpin: 0, LoadRegUp: 0, LoadRRS: 0, ResourceType: NUC, Status: ON,
            HSL: 1300, LSL: 1000, BasePoint: 1250, NetOutput: 1250}
    expect: {HAReserve: 4980, SCEDReserve: 3650}
  - {name: wind stays, given: {ResourceType: WIND, Status: ON, LSL: 0, NetOutput: 50}, expect: {Excluded: false}}
  - {name: a unit below its LSL, given: {ResourceType: CLLIG, Status: ON, LSL: 200, NetOutput: 189}, expect: {Excluded: true}}
  - {name: a unit that is off line, given: {ResourceType: NUC, Status: OUT, LSL: 200, NetOutput: 0}, expect: {Excluded: false}}
