# yaml-language-server: $schema=../../schemas/spec.schema.json
market: ercot
description: Where ERCOT posts its reports, and which of them each methodology reads.

downloads:
  client: ercot

  # Type ids and files per download are those of the public API's catalogue of January 2026.
  # `lag` is the time from an operating day to its posting; `reposted_for`, how long it is followed.
  reports:
    NP6-323-CD: {title: Adders by SCED run, type_id: 13221, per_download: 50, posted: every run, yearly: NP6-792-ER}
    NP6-324-CD: {title: 15-minute adders, type_id: 13220, per_download: 50, posted: every interval}
    NP6-325-CD: {title: Look-ahead adders, type_id: 13222, per_download: 50, posted: every run}
    NP6-322-CD: {title: System Lambda by SCED run, type_id: 13114, per_download: 1000, posted: every run}
    NP6-788-CD: {title: LMPs by SCED run, type_id: 12300, per_download: 1000, posted: every run}
    NP6-905-CD: {title: Settlement point prices, type_id: 12301, per_download: 1000, posted: every interval}
    NP6-332-CD:
      {title: MCPCs by SCED run, type_id: 24891, per_download: 365, posted: every run, yearly: NP6-795-ER, from: 2025-12-05}
    NP6-331-CD:
      {title: 15-minute MCPCs, type_id: 24898, per_download: 365, posted: every interval, yearly: NP6-796-ER, from: 2025-12-05}
    NP6-328-CD:
      {title: Ancillary Service capability, type_id: 24887, per_download: 50, posted: every run, yearly: NP6-794-ER, from: 2025-12-05}

    NP4-33-CD: {title: Ancillary Service plan, type_id: 12316, per_download: 1000, posted: daily, lag: -1, reposted_for: 1}
    NP4-212-CD:
      {title: Ancillary Service Demand Curves, type_id: 24893, per_download: 50, posted: daily, lag: -1, reposted_for: 1, from: 2025-12-05}
    NP4-188-CD: {title: Day-ahead MCPCs, type_id: 12329, per_download: 1000, posted: daily, lag: -1}
    NP4-190-CD: {title: Day-ahead settlement point prices, type_id: 12331, per_download: 500, posted: daily, lag: -1}
    NP4-790-CD: {title: Peaker Net Margin, type_id: 12348, posted: daily}
    NP3-965-ER:
      title: 60-day SCED disclosure
      type_id: 13052
      per_download: 25
      posted: daily
      lag: 60
      reissues: [{name: SUPPLEMENTAL, from: 2025-12-05, to: 2026-02-02}]
    NP3-966-ER: {title: 60-day DAM disclosure, type_id: 13051, per_download: 25, posted: daily, lag: 60}

    # Corrections have come six months late, so a year of them is taken.
    NP4-196-M: {title: Day-ahead price corrections, type_id: 13044, per_download: 200, posted: on occasion, lag: -1, reposted_for: 366}
    NP4-197-M: {title: Real-time price corrections, type_id: 13045, per_download: 200, posted: on occasion, reposted_for: 366}

    NP4-160-SG: {title: Settlement points and buses, type_id: 10008, posted: until replaced}
    NP6-576-ER: {title: LOLP distribution, type_id: 13233, posted: until replaced}

    NP6-792-ER:
      title: Yearly workbook of adders by SCED run
      type_id: 13231
      per_download: 365
      posted: yearly
      from: 2014-06-01
      # 2025 has one workbook for each market design.
      parts:
        - {name: ORDC, to: 2025-12-04}
        - {name: HIST_RT_SCED_PRC_ADDR, from: 2025-12-05}
    # Not offered in place of NP6-324-CD: in 2026 it seems to hold MCPCs under the adders' names.
    NP6-793-ER: {title: Yearly workbook of 15-minute adders, type_id: 13240, per_download: 365, posted: yearly, from: 2014-06-01}
    NP6-794-ER: {title: Yearly workbook of capability, type_id: 25568, per_download: 1000, posted: yearly, from: 2025-12-05}
    NP6-795-ER: {title: Yearly workbook of MCPCs by SCED run, type_id: 25569, per_download: 1000, posted: yearly, from: 2025-12-05}
    NP6-796-ER: {title: Yearly workbook of 15-minute MCPCs, type_id: 25570, per_download: 1000, posted: yearly, from: 2025-12-05}
    NP6-785-ER: {title: Yearly workbook of hub and load zone prices, type_id: 13061, posted: yearly}

  methodologies:
    ordc:
      NP6-323-CD: {from: 2014-06-01, to: 2025-12-04}
    reserves:
      NP3-965-ER: {from: 2014-06-01, to: 2025-12-04}
      NP6-323-CD: {from: 2014-06-01, to: 2025-12-04}
    prc:
      NP3-965-ER: {}
    rtordpa:
      NP6-323-CD: {from: 2014-06-01}
    reserve-prices:
      NP6-323-CD: {from: 2014-06-01}
      NP6-324-CD: {from: 2014-06-01}
      NP6-332-CD: {from: 2025-12-05}
      NP6-331-CD: {from: 2025-12-05}
      NP4-197-M: {from: 2025-12-05}
    spp:
      NP6-788-CD: {}
      NP6-905-CD: {}
      NP6-323-CD: {from: 2014-06-01}
      NP4-197-M: {}
    as-imbalance:
      NP3-965-ER: {from: 2014-06-01}
      NP6-323-CD: {from: 2014-06-01}
      NP3-966-ER: {from: 2025-12-05}
      NP6-332-CD: {from: 2025-12-05}
      NP4-197-M: {from: 2025-12-05}
    dam-as:
      NP3-966-ER: {from: 2025-12-05}
      NP4-188-CD: {from: 2025-12-05}
      NP4-196-M: {from: 2025-12-05}
    energy-imbalance:
      NP3-965-ER: {}
      NP3-966-ER: {}
      NP6-788-CD: {}
      NP6-905-CD: {}
      NP6-323-CD: {from: 2014-06-01}
      NP4-197-M: {}
    resource-revenue:
      NP3-965-ER: {from: 2025-12-05}
      NP3-966-ER: {from: 2025-12-05}
      NP6-332-CD: {from: 2025-12-05}
      NP6-323-CD: {from: 2025-12-05}
      NP6-788-CD: {from: 2025-12-05}
      NP4-196-M: {from: 2025-12-05}
      NP4-197-M: {from: 2025-12-05}
    offer-cap:
      NP6-905-CD: {}
      NP6-323-CD: {from: 2014-06-01}
      NP4-197-M: {}
    asdc:
      NP4-33-CD: {from: 2025-12-05}
      NP4-212-CD: {from: 2025-12-05}
    sced:
      NP3-965-ER: {}
      NP6-323-CD: {from: 2014-06-01}
      NP4-33-CD: {from: 2025-12-05}
      NP4-212-CD: {from: 2025-12-05}
      NP6-332-CD: {from: 2025-12-05}
    pnm:
      NP6-905-CD: {}
      NP4-790-CD: {}
      NP4-197-M: {}
