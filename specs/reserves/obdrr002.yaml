# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: reserves
revision: obdrr002
title: RUC capacity leaves the on-line reserve
citation: OBDRR002; Scarcity Pricing using ORDC for reserves and Pricing Run for Out-Of-Market Actions (2018)
status: in-force
effective: 2018-05-31
order: 10

variables:
  OutOfMarket:
    formula: Status == "ONRUC"
    type: flag
    grain: resource-run
    description: On line because RUC committed it
  ExcludedStatus: {formula: previous or OutOfMarket}
  RTRUCCST30HSL:
    formula: (1 - DF) * sum(HSL, where=OutOfMarket and ColdStart30)
    unit: MW
    result: true
    description: HSL of RUC units with a cold start within 30 minutes
    unconfirmed: Read from a description of the change and the column that ERCOT added.

invariants:
  ruc-capacity-counts-once: {holds: RTOLHSL + RTRUCCST30HSL <= (1 - DF) * FleetHSL}

examples:
  - name: a quick RUC unit
    given: {ResourceType: SCGT90, Status: ONRUC, HSL: 200, LSL: 40, NetOutput: 40, NonSpin: 0, ColdStart30: true}
    expect: {LeftOut: status, RTRUCCST30HSL: 198}
  - name: a slow one
    given: {Status: ONRUC, HSL: 200, ColdStart30: false}
    expect: {RTRUCCST30HSL: 0}
  - name: a unit that bought its commitment back
    given: {ResourceType: SCGT90, Status: ONOPTOUT, HSL: 200, LSL: 40, NetOutput: 40, NonSpin: 0, ColdStart30: true}
    expect: {LeftOut: counted, RTRUCCST30HSL: 0}
  - name: a unit under test is still left out
    given: {Status: ONTEST, NonSpin: 0}
    expect: {ExcludedStatus: true}
