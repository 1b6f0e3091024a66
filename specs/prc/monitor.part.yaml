# The capacity monitor's totals, a part of nprr568. Those that are not results here become so in
# nprr555 and nprr495, by whose list all are lettered. The text gives no names or formulas, so both are
# readings: capacity is the telemetered schedule, and room to move runs from the Base Point to HASL or LASL.
inputs:
  BasePoint: {unit: MW, grain: resource-run, range: [0, 2000], description: SCED Base Point}
  HASL: {unit: MW, grain: resource-run, range: [0, 2000], description: High Ancillary Service Limit}
  LASL: {unit: MW, grain: resource-run, range: [0, 2000], description: Low Ancillary Service Limit}
  RegUp: {unit: MW, grain: resource-run, range: [0, 2000], description: Reg-Up carried by a generator}
  RegDown: {unit: MW, grain: resource-run, range: [0, 2000], description: Reg-Down carried by a generator}
  NonSpin: {unit: MW, grain: resource-run, range: [0, 2000], description: Non-Spin carried by a generator}
  RRSSchedule: {unit: MW, grain: resource-run, range: [0, 2000], description: A generator's undeployed RRS}
  NonSpinSchedule: {unit: MW, grain: resource-run, range: [0, 2000], description: A generator's undeployed Non-Spin}
  LoadBasePoint: {unit: MW, grain: load-run, columns: [BasePoint], range: [0, 2000], description: Base Point of a load}
  LoadHASL: {unit: MW, grain: load-run, columns: [HASL], range: [0, 2000], description: HASL of a load}
  LoadLASL: {unit: MW, grain: load-run, columns: [LASL], range: [0, 2000], description: LASL of a load}
  LoadRegUp: {unit: MW, grain: load-run, columns: [RegUp], range: [0, 2000], description: Reg-Up carried by a load}
  LoadRegDown: {unit: MW, grain: load-run, columns: [RegDown], range: [0, 2000], description: Reg-Down carried by a load}
  LoadNonSpin: {unit: MW, grain: load-run, columns: [NonSpin], range: [0, 2000], description: Non-Spin carried by a load}
  LoadRRSSchedule:
    {unit: MW, grain: load-run, columns: [RRSSchedule], range: [0, 2000], description: A load's undeployed RRS}
  LoadNonSpinSchedule:
    {unit: MW, grain: load-run, columns: [NonSpinSchedule], range: [0, 2000], description: A load's undeployed Non-Spin}
  RegUpDeployed: {unit: MW, range: [0, 2000], description: (h) Deployed Reg-Up}
  RegDownDeployed: {unit: MW, range: [0, 2000], description: (h) Deployed Reg-Down}

variables:
  OnSchedule:
    formula: Status in ("ONOS", "ONOSREG", "ONDSR", "ONDSRREG")
    type: flag
    grain: resource-run
    description: On line with an Output Schedule
  WithOffer:
    formula: Status in ("ON", "ONREG", "ONRUC", "ONOPTOUT", "ONEMR")
    type: flag
    grain: resource-run
    description: On line with an Energy Offer Curve, and free for SCED to move
  RelayLoad:
    formula: LoadStatus in ("ONRL", "ONECL")
    type: flag
    grain: load-run
    description: An available load that is not controllable
  ControllableLoad:
    formula: LoadStatus in ("ONRGL", "ONCLR")
    type: flag
    grain: load-run
    description: An available Controllable Load Resource
  RRSCapGen:
    formula: sum(RRSSchedule)
    unit: MW
    result: true
    description: (a)(i) RRS capacity from generation
  RRSCapNCLR:
    formula: sum(LoadRRSSchedule, where=RelayLoad)
    unit: MW
    result: true
    description: (a)(ii) RRS capacity from loads that are not controllable
  RRSCapCLR:
    formula: sum(LoadRRSSchedule, where=ControllableLoad)
    unit: MW
    result: true
    description: (a)(iii) RRS capacity from controllable loads
  RRSRespGen:
    formula: sum(RRS)
    unit: MW
    description: (b)(i) RRS responsibility of generation
  RRSRespNCLR:
    formula: sum(LoadRRS, where=RelayLoad)
    unit: MW
    description: (b)(ii) RRS responsibility of loads that are not controllable
  RRSRespCLR:
    formula: sum(LoadRRS, where=ControllableLoad)
    unit: MW
    description: (b)(iii) RRS responsibility of controllable loads
  RRSDeployed:
    formula: RRSRespGen - RRSCapGen + RRSRespCLR - RRSCapCLR
    unit: MW
    description: (c) RRS deployed to generation and controllable loads
  # A unit that is starting, stopping or under test counts with those that have offer curves.
  # Where the files have no Non-Spin schedules, none of it is taken to be deployed.
  NSCapOffer:
    formula: sum(NonSpinSchedule, where=OnLine and not OnSchedule)
    otherwise: NSRespOffer
    unit: MW
    result: true
    description: (d)(i) Non-Spin available from on-line generation with offer curves
  NSCapLoad:
    formula: sum(LoadNonSpinSchedule)
    otherwise: NSRespLoad
    unit: MW
    result: true
    description: (d)(ii) Non-Spin available from undeployed loads
  NSCapOffLine:
    formula: sum(NonSpinSchedule, where=not OnLine)
    otherwise: NSRespOffLine + NSRespQSGR
    unit: MW
    result: true
    description: (d)(iii) Non-Spin available from off-line generation
  NSCapSchedule:
    formula: sum(NonSpinSchedule, where=OnSchedule)
    otherwise: NSRespSchedule
    unit: MW
    result: true
    description: (d)(iv) Non-Spin available from resources with Output Schedules
  NSRespOffer:
    formula: sum(NonSpin, where=OnLine and not OnSchedule)
    unit: MW
    description: (e)(i) Non-Spin responsibility of on-line generation with offer curves
  NSRespSchedule:
    formula: sum(NonSpin, where=OnSchedule)
    unit: MW
    description: (e)(ii) Non-Spin responsibility of generation with Output Schedules
  NSRespLoad:
    formula: sum(LoadNonSpin)
    unit: MW
    description: (e)(iii) Non-Spin responsibility of loads
  NSRespOffLine:
    formula: sum(NonSpin, where=not OnLine and Status != "OFFQS")
    unit: MW
    description: (e)(iv) Non-Spin responsibility of off-line generation but quick starts
  NSRespQSGR:
    formula: sum(NonSpin, where=Status == "OFFQS")
    unit: MW
    description: (e)(v) Non-Spin responsibility of quick starts
  RegUpUndeployed:
    formula: RegUpResp - RegUpDeployed
    unit: MW
    result: true
    description: (f) Undeployed Reg-Up
  RegDownUndeployed:
    formula: RegDownResp - RegDownDeployed
    unit: MW
    result: true
    description: (f) Undeployed Reg-Down
  RegUpResp:
    formula: sum(RegUp) + sum(LoadRegUp)
    unit: MW
    description: (g) Reg-Up responsibility
  RegDownResp:
    formula: sum(RegDown) + sum(LoadRegDown)
    unit: MW
    description: (g) Reg-Down responsibility
  UpWithOffer:
    formula: sum(max(HASL - BasePoint, 0), where=WithOffer)
    unit: MW
    result: true
    description: (i)(i) Room to raise generation with offer curves
  DownWithOffer:
    formula: sum(max(BasePoint - LASL, 0), where=WithOffer)
    unit: MW
    result: true
    description: (i)(ii) Room to lower generation with offer curves
  UpWithoutOffer:
    formula: sum(max(HASL - BasePoint, 0), where=OnSchedule)
    unit: MW
    result: true
    description: (i)(iii) Room to raise generation without offer curves
  DownWithoutOffer:
    formula: sum(max(BasePoint - LASL, 0), where=OnSchedule)
    unit: MW
    result: true
    description: (i)(iv) Room to lower generation without offer curves
  DownCLR:
    formula: sum(max(LoadBasePoint - LoadLASL, 0), where=LoadStatus == "ONCLR")
    unit: MW
    description: (i)(v) Room to lower controllable loads' consumption
  UpCLR:
    formula: sum(max(LoadHASL - LoadBasePoint, 0), where=LoadStatus == "ONCLR")
    unit: MW
    description: (i)(vi) Room to raise controllable loads' consumption

# Each expected value is worked by hand from the readings above.
examples:
  - name: a unit that starts with Non-Spin
    given: {Status: STARTUP, NonSpin: 60, NonSpinSchedule: 25, BasePoint: 10, HASL: 30}
    expect: {NSRespOffer: 60, NSCapOffer: 25, UpWithOffer: 0}
  - name: a unit with an offer curve, and a controllable load
    given: {Status: ONREG, BasePoint: 300, HASL: 370, LASL: 190, RegUp: 21, RegDown: 17, RRS: 40, RRSSchedule: 31,
            NonSpin: 50, NonSpinSchedule: 44, LoadStatus: ONCLR, LoadBasePoint: 60, LoadHASL: 73, LoadLASL: 25,
            LoadRegUp: 5, LoadRegDown: 3, LoadRRS: 12, LoadRRSSchedule: 10, LoadNonSpin: 8, LoadNonSpinSchedule: 6,
            RegUpDeployed: 7, RegDownDeployed: 2}
    expect: {RRSCapGen: 31, RRSCapNCLR: 0, RRSCapCLR: 10, RRSRespGen: 40, RRSRespNCLR: 0, RRSRespCLR: 12,
             RRSDeployed: 11, NSCapOffer: 44, NSCapLoad: 6, NSCapOffLine: 0, NSCapSchedule: 0, NSRespOffer: 50,
             NSRespSchedule: 0, NSRespLoad: 8, NSRespOffLine: 0, NSRespQSGR: 0, RegUpResp: 26, RegDownResp: 20,
             RegUpUndeployed: 19, RegDownUndeployed: 18, UpWithOffer: 70, DownWithOffer: 110, UpWithoutOffer: 0,
             DownWithoutOffer: 0, UpCLR: 13, DownCLR: 35}
  - name: a unit on an Output Schedule, and a relay load
    given: {Status: ONOS, BasePoint: 300, HASL: 370, LASL: 190, NonSpin: 50, NonSpinSchedule: 44, LoadStatus: ONRL,
            LoadBasePoint: 60, LoadHASL: 73, LoadLASL: 25, LoadRRS: 12, LoadRRSSchedule: 10}
    expect: {RRSCapNCLR: 10, RRSCapCLR: 0, RRSRespNCLR: 12, RRSRespCLR: 0, NSCapOffer: 0, NSCapSchedule: 44,
             NSRespOffer: 0, NSRespSchedule: 50, UpWithOffer: 0, DownWithOffer: 0, UpWithoutOffer: 70,
             DownWithoutOffer: 110, UpCLR: 0, DownCLR: 0}
  - name: Base Points outside their limits leave no room
    given: {WithOffer: true, OnSchedule: true, BasePoint: 300, HASL: 290, LASL: 310, LoadStatus: ONCLR,
            LoadBasePoint: 60, LoadHASL: 55, LoadLASL: 65}
    expect: {UpWithOffer: 0, DownWithOffer: 0, UpWithoutOffer: 0, DownWithoutOffer: 0, UpCLR: 0, DownCLR: 0}
  - name: off-line Non-Spin
    given: {Status: OFFNS, NonSpin: 50, NonSpinSchedule: 44}
    expect: {NSCapOffLine: 44, NSRespOffLine: 50, NSRespQSGR: 0}
  - name: a quick start
    given: {Status: OFFQS, NonSpin: 50}
    expect: {NSRespOffLine: 0, NSRespQSGR: 50}
