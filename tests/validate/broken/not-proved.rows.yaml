methodology: fee
revision: draft
citation: A test
status: draft
effective: 2022-06-01
invariants:
  small: {holds: Total <= 100000}
