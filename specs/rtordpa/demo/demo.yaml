title: Four runs of a deepening emergency
about: >-
  Three synthetic generators. ERCOT commits the steam unit in the second run, deploys load and ERS
  in the third, and sheds firm load in the fourth. No number in the files is ERCOT's.
files:
  evening: sced/evening
steps:
  - say: >-
      The pricing run takes away the steam unit's low limit and adds the deployed load back. In the
      third run the adder stops where the price reaches VOLL.
    run: run rtordpa resources.csv offers.csv system.csv --show SystemLambda --show lambda_pr --show RTORPA
  - say: From July 2021, firm load shed holds the price at VOLL. With the 2020 VOLL of $9,000, that rule gives this.
    run: run rtordpa resources.csv offers.csv system.csv --with nprr1081 --show SystemLambda --show RTORPA
  - say: Where the pricing run's lambda is known, no offers are needed.
    run: run rtordpa pricing-run.csv --show SystemLambda --show lambda_pr --show RTORPA
next:
  - demo rtordpa --save .
  - run rtordpa evening --table run
  - diff rtordpa resources.csv offers.csv system.csv --with nprr1081
  - explain rtordpa RTORDPA pricing-run.csv --at "2020-08-14 16:45:15"
  - timeline rtordpa
