methodology: fee
revision: draft
citation: A test
status: draft
effective: 2022-06-01
variables:
  Wave: {formula: exp(Price / CAP), unit: "1", result: true}
invariants:
  above-tangent: {holds: Wave >= 1 + Price / CAP}
