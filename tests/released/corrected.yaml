# Results that a later release corrected, so that they no longer equal what 0.1.0 gave.
# Each item has `commands` (a pattern), `values` (a pattern of TABLE.COLUMN, or TABLE.COLUMN[NAME]
# for the rows about one result) and `why`. CHANGELOG.md names each for users.
0.1.0: []
