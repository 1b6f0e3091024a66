methodology: fee
revision: draft
citation: A test
status: draft
effective: 2022-06-01
variables:
  Fee: 0 if Reserve > LOW else CAP if Reserve > 4000 else previous
