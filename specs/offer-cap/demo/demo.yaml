title: A storm that lowers the offer cap
about: >-
  Four synthetic days of hub prices, gas prices and Energy Emergency Alerts from January 1, 2026. Each
  file is a template for your own.
steps:
  - say: The twelfth hour at $5,000 ends at 22:00 on January 2. The cap and VOLL then fall until 24 hours after the alert.
    run: run offer-cap prices.csv gas.csv alerts.csv
  - say: With a threshold of $50,000 in place of $315,000, Peaker Net Margin would bring in the low cap on January 4.
    run: run offer-cap prices.csv gas.csv alerts.csv --set THRESHOLD=50000
next:
  - demo offer-cap --save .
  - run offer-cap prices.csv gas.csv alerts.csv --table interval
  - diff offer-cap prices.csv gas.csv alerts.csv --set EPP_HOURS=6
