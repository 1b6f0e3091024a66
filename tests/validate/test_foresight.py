"""A rule that reads the future."""

import pytest

PEAK = "  Peak: {formula: highest(Price), grain: day, unit: $/MWh}\n"
FIRST = "  First: {formula: 'first(date() + %d, where=Price > 900)', grain: year, unit: date}\n"


def future(check, variables, more=""):
    result = check(f"variables:\n{variables}{more}")
    assert not result.errors
    return [each for each in result.findings if each.code == "reads-future"]


def fee(test):
    return f"  Fee: {{formula: '0 if {test} else previous'}}\n"


@pytest.mark.parametrize(
    "variables",
    [
        PEAK + fee("Peak > 900"),
        PEAK + fee("latest(Peak, days=1) > 900"),
        PEAK + "  Hot: {formula: Peak > 900, grain: day, type: flag}\n" + fee("Hot"),
        PEAK + "  Week: {formula: running_total(Peak), grain: day}\n" + fee("Week > 900"),
        "  Mean: {formula: time_average(Price), grain: interval}\n" + fee("Mean > 900"),
        FIRST % 0 + fee("has_value(First) and date() >= First"),
        FIRST % 1 + fee("has_value(First)"),
    ],
)
def test_a_total_used_inside_its_own_period_is_a_warning(check, variables):
    (finding,) = future(check, variables)
    assert finding.severity == "warning"
    assert finding.message.startswith("Fee of fee reads the future")


@pytest.mark.parametrize(
    "variables",
    [
        PEAK + "  Before: {formula: lag(Peak), grain: day}\n" + fee("Before > 900"),
        FIRST % 1 + fee("has_value(First) and date() >= First"),
        FIRST % 0 + fee("has_value(First) and date() > First"),
        FIRST % 0 + fee("has_value(First) and not date() < First + 2"),
        PEAK + "  Gap: Peak - Price\n  Gaps: {formula: sum(Gap), grain: day, result: true}\n",
    ],
    ids=["yesterday", "day after", "strictly after", "not before", "a daily result"],
)
def test_the_past_may_be_read(check, variables):
    assert future(check, variables) == []


def test_a_value_worked_out_afterwards_can_be_waived(check):
    waiver = "waive: {Fee-causal: It is billed on the next day.}"
    assert future(check, PEAK + fee("Peak > 900"), waiver) == []
