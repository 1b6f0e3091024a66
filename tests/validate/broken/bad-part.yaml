methodology: fee
revision: draft
citation: A test
status: draft
effective: 2022-06-01
parts: [rates.yaml]
parameters: {CAP: 90}
