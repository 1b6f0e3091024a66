"""Expected figures are those of Appendix B of the zonal methodology, or hand arithmetic."""

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nodalrules
from nodalrules.problems import NodalRulesError


def run(frames):
    return nodalrules.run("bes", list(frames.values()))


def edited(frames, table, **columns):
    series = {name: pl.Series(values, strict=False) for name, values in columns.items()}
    return frames | {table: frames[table].with_columns(**series)}


def check(result, grain, **columns):
    for name, expected in columns.items():
        assert result.tables[grain][name].to_list() == pytest.approx(expected), name


def messages(result):
    return "\n".join(map(str, result.notes))


@pytest.fixture
def example(demo_inputs):
    return demo_inputs("bes")


def test_the_printed_example(example):
    result = run(example)
    check(result, "case", Shortage=[50])
    check(result, "zone-case", ZoneBES=[48.75, 1.25], MCPE=[5, 8])
    check(
        result,
        "resource-case",
        Step1MW=[274.375, 164.625, 109.75, 151.25],
        IncPrice=[9, 8, 7, 13],
        DecPrice=[3, 2, 1, 2],
        FinalMW=[274.375, 174.375, 100, 151.25],
        Category=[1, 1, 2, 1],
    )
    check(result, "constraint-case", ShadowPrice=[3.75, 7], FinalFlow=[279, 100])
    check(result, "portfolio-case", PortfolioBES=[48.75, 1.25], Category1MW=[448.75, 151.25])


def test_with_room_on_every_constraint_step_2_moves_nothing(example):
    result = run(edited(example, "constraints", Limit=[300, 120]))
    check(result, "zone-case", ZoneBES=[50, 0], MCPE=[5, 5])
    check(result, "resource-case", Move=[0] * 4, FinalMW=[275, 165, 110, 150], Category=[1] * 4)


def test_step_1_needs_no_units(example):
    frames = {name: example[name] for name in ("zones", "bids", "zone-factors")}
    result = run(frames | {"constraints": example["constraints"].head(1)})
    check(result, "zone-case", MCPE=[5, 8])
    check(result, "constraint-case", ShadowPrice=[3.75])


def test_a_long_system_sells_back_to_the_highest_decrement(example):
    frames = edited(example, "zones", ForecastLoad=[200, 420])
    result = run(edited(frames, "bids", Direction=["DEC", "DEC"], BidMW=[30, 100], BidPrice=[4, 2]))
    check(result, "zone-case", ZoneBES=[-30, 0], MCPE=[4, 4])
    check(result, "resource-case", FinalMW=[235, 141, 94, 150])


def test_what_a_full_unit_cannot_take_goes_to_the_others(example):
    result = run(edited(example, "resources", HSL=[258.75, 180, None, None]))
    # 40 MW are left for A2 and A3, 3 to 2. A2 then has room for only 6 of A3's 16.
    check(result, "resource-case", Step1MW=[258.75, 174, 116, 151.25], FinalMW=[None] * 4)
    assert "keeps OC within its limit; the least overload is 10 MW" in messages(result)
    check(result, "constraint-case", ShadowPrice=[3.75, None])
    check(result, "portfolio-case", Category1MW=[None, None])


def test_the_next_unit_moves_when_the_cheapest_is_full(example):
    result = run(edited(example, "resources", HSL=[400, 170, 200, 200]))
    check(result, "resource-case", Move=[4.375, 5.375, -9.75, 0])
    check(result, "constraint-case", ShadowPrice=[3.75, 8])


def test_an_award_that_its_units_cannot_follow_names_the_qse(example):
    result = run(edited(example, "resources", HSL=[250, 150, 110, 200]))
    assert "A is awarded 48.75 MW in zone A" in messages(result)
    check(result, "resource-case", Step1MW=[None] * 4)
    check(result, "zone-case", MCPE=[5, 8])


def test_a_local_constraint_without_shift_factors_is_not_ignored(example):
    del example["unit-factors"]
    result = run(example)
    assert "constraint OC has no shift factor for any resource" in messages(result)
    check(result, "resource-case", FinalMW=[None] * 4)


def test_a_unit_under_the_wrong_qse_is_noticed(example):
    assert "participation-not-whole" not in messages(run(example))
    result = run(edited(example, "resources", QSE=["A", "a", "A", "B"]))
    assert "participation-not-whole" in messages(result)


@settings(max_examples=15)
@given(
    st.lists(st.integers(0, 6), min_size=4, max_size=4),
    st.lists(st.integers(0, 5), min_size=4, max_size=4),
    st.integers(60, 109),
)
def test_step_2_meets_the_optimality_conditions(demo_inputs, inc, dec, limit):
    frames = edited(demo_inputs("bes"), "resources", IncPremium=inc, DecPremium=dec)
    tables = run(edited(frames, "constraints", Limit=[279, limit])).tables
    units = tables["resource-case"].head(3)
    _, shadow_price = tables["constraint-case"]["ShadowPrice"]
    assert units["Move"].sum() == pytest.approx(0, abs=1e-6)
    assert units["FinalMW"][2] <= limit + 1e-6
    assert shadow_price == 0 or units["FinalMW"][2] == pytest.approx(limit)
    # No megawatt can go from one unit to another at a saving.
    to_raise, to_lower = [], []
    for unit, factor in zip(units.iter_rows(named=True), (0, 0, 1), strict=True):
        up, down, toll = unit["IncPrice"], unit["DecPrice"], factor * shadow_price
        to_raise.append((down if unit["Move"] < 0 else up) + toll)
        if unit["FinalMW"] > 1e-6:
            to_lower.append((up if unit["Move"] > 0 else down) + toll)
    assert max(to_lower) <= min(to_raise) + 1e-6


@pytest.mark.parametrize(
    ("table", "columns", "message"),
    [
        (
            "resources",
            {"LSL": [0, 200, 0, 0], "HSL": [300, 180, 200, 200]},
            "resource A2 has an LSL of 200 MW, above its HSL of 180 MW",
        ),
        ("resources", {"Participation": [1, -1, 1, 1]}, "resource A2 has a participation factor"),
        (
            "bids",
            {"QSE": ["A", "A"], "Zone": ["A", "A"], "Direction": ["INC", "DEC"]},
            r"the curve of A in zone A falls: it bids 8 to go down \(B-up\) and 5 to go up",
        ),
        ("constraints", {"Limit": [100, 100]}, "no choice of bids keeps CSC within its limit"),
        ("unit-factors", {"Resource": ["A4"]}, "A4"),
    ],
)
def test_a_fault_is_named(example, table, columns, message):
    with pytest.raises(NodalRulesError, match=message):
        run(edited(example, table, **columns))


def test_an_increment_priced_below_a_decrement_spoils_only_that_cases_second_step(example):
    low = edited(example, "resources", DecPremium=[3, 2, 8, 2])
    both = {
        name: pl.concat([frame, low[name].with_columns(Case=pl.lit("z"))], how="vertical_relaxed")
        for name, frame in example.items()
    }
    result = run(both)
    assert "Case z: the curve of resource A3 falls" in messages(result)
    check(result, "zone-case", MCPE=[5, 8, 5, 8])
    check(result, "resource-case", Move=[0, 9.75, -9.75, 0, *[None] * 4])
