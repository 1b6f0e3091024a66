# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: services
revision: rtc
title: Five Ancillary Services
heading: Ancillary Services
summary: The list of Ancillary Services, for each of which other methodologies repeat their formulas
citation: Nodal Protocols 6.7.2.2 to 6.7.2.6
since: 0.2.0
market: ercot
grain: run
status: in-force
effective: 2025-12-05
order: 10

families:
  # A member's key is the code in the Protocols' names, as RU is in RTRUIMBAMT.
  AS:
    defaults: {direction: up, adder: RTRDP<AS>}
    members:
      RU: {name: Reg-Up, ASType: REGUP, section: 6.7.2.2}
      RD: {name: Reg-Down, ASType: REGDN, section: 6.7.2.3, direction: down}
      RR: {name: RRS, ASType: RRS, section: 6.7.2.4, adder: RTRDPRRS}
      NS: {name: Non-Spin, ASType: NSPIN, section: 6.7.2.5}
      ECR: {name: ECRS, ASType: ECRS, section: 6.7.2.6, adder: RTRDPECRS}
  UP: {of: AS, where: {direction: up}}
