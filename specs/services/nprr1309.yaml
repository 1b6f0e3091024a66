# yaml-language-server: $schema=../../schemas/spec.schema.json
methodology: services
revision: nprr1309
title: Dispatchable Reliability Reserve Service
description: >-
  A sixth service: generation that can reach an output within two hours and hold it for four. The
  PUCT approved it on 2026-07-09, and no day of effect is known. Its plan is an input. Every formula
  of settlement gains a copy for it. The approved text of 6.7.1(1)(f) adds the AS-only award of ECRS
  into the DRRS total, where its own table defines that of DRRS; the table is followed here.
citation: NPRR1309; grey boxes of Nodal Protocols 4.6.4, 6.6.1.6, 6.7.1 and 6.7.2 (November 2026)
status: approved

families:
  AS:
    members:
      DRR: {name: DRRS, ASType: DRRS, section: 6.7.2.7}
---
methodology: services
revision: nprr1309-as-filed
title: Dispatchable Reliability Reserve Service, as first filed
description: The request of 2025-11-20, which stakeholders changed before it was approved.
citation: NPRR1309 PRS Report (2025-12-10), 4.6.4, 6.6.1.6, 6.7.1 and 6.7.2
status: draft

families:
  AS:
    members:
      DRR: {name: DRRS, ASType: DRRS, section: 6.7.2.7}
