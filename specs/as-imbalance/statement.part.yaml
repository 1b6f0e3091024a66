# A part of nprr568: each QSE's totals for the day. They are this project's, and not in the Protocols.
variables:
  RTASIAMT_Day:
    formula: sum(RTASIAMT, where=InStatement)
    unit: $
    grain: qse-day
    round: 2
    result: true
    description: The day's total of RTASIAMT
  RTRUCRSVAMT_Day:
    formula: sum(RTRUCRSVAMT, where=InStatement)
    unit: $
    grain: qse-day
    round: 2
    result: true
    description: The day's total of RTRUCRSVAMT
  Intervals:
    formula: count(RTASIAMT)
    unit: "1"
    grain: qse-day
    result: true
    description: Intervals that have an amount
  IntervalsInDay:
    formula: duration() / QuarterHour
    unit: "1"
    grain: qse-day
    result: true
    description: 96, or 92 or 100 when the clocks change
  # A day's first and last runs seldom cover whole intervals, which must not empty its totals.
  InStatement:
    formula: has_value(RTASIAMT) or Intervals == 0
    type: flag
    description: The interval has an amount. Where none has, all count, so that the total is empty and not 0

notices:
  left-out-of-statement:
    when: not InStatement
    message: The daily statement leaves out intervals that have no amount

examples:
  - name: a day with no amount has no total
    citation: &by-hand The rule for empty intervals above, and the calendar
    given: {RTASOLIMB: 5, RTASOFFIMB: 0, RTRSVPOR: null, RTRSVPOFF: 0}
    expect: {Intervals: 0, RTASIAMT_Day: null}
  - name: an interval with no amount stays out of a day that has some
    citation: *by-hand
    given: {RTASOLIMB: 5, RTASOFFIMB: 0, RTRSVPOR: null, RTRSVPOFF: 0, Intervals: 95}
    expect: {InStatement: false}
  - name: the day on which the clocks go back
    citation: *by-hand
    at: 2014-11-02 12:00
    given: {RTASOLIMB: 0, RTASOFFIMB: 0, RTRSVPOR: 0, RTRSVPOFF: 0}
    expect: {IntervalsInDay: 100}
