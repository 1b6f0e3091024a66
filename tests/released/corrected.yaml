# Results that a later release corrected, so that they no longer equal what 0.1.0 gave.
# Each item has `commands` (a pattern), `values` (a pattern of TABLE.COLUMN, or TABLE.COLUMN[NAME]
# for the rows about one result) and `why`. CHANGELOG.md names each for users.
0.1.0:
  - commands: ^diff as-imbalance .*nprr568-phase2
    values: (impact|by_month|by_hour|by_month_hour)\.\*\[(RTRUCRSVAMT(_Day)?|Intervals)\]
    why: A change that the files cannot measure was given as 0, and now has no figure.
  - commands: ^(diff|sweep) asdc
    values: (impact|attribution|by_month|by_hour|by_month_hour|most_affected|all-figures)\.\*
    why: Curves were averaged over their rows, and are now compared MW by MW.
  - commands: ^(run|diff) as-imbalance generators.csv
    values: .*
    why: >-
      The fleet of 2020 was settled on the 2013 draft. Since NPRR801 a relay load counts for what it
      can shed, up to 150% of its RRS.
  - commands: ^run as-plan
    values: hour\.(NonSpinReason|NonSpinMW)
    why: On an extreme weather day, the on-peak hours get more Non-Spin than the largest unit.
  - commands: ^run prc (?!.*--as-of)
    values: run\.(PRC|PRC4)
    why: Relay loads count by what they can shed from NPRR801, in June 2017, and not only from 2022.
  - commands: ^run prc
    values: run\.NSCap.*
    why: Available Non-Spin was empty in files with no schedules, where the responsibility now stands in.
