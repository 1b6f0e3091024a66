"""From determinants or telemetry to each QSE's dollars."""

from datetime import datetime, timedelta
from math import erfc, sqrt
from zoneinfo import ZoneInfo

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules import Rules
from nodalrules.spec.library import bundled_root

DEMO = bundled_root() / "as-imbalance" / "demo"
WORKED = pl.read_csv(DEMO / "qse-totals.csv").head(1)
STAMP = "SCED Time Stamp"


def settle(data, **rules):
    return nodalrules.run("as-imbalance", data, rules=Rules(**rules))


def amounts(data, **rules):
    return settle(data, **rules).frame.drop_nulls("RTASIAMT")["RTASIAMT"].to_list()


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({"as_of": "nprr568"}, -4310),
        ({"as_of": "nprr568", "with_": ["nprr568-phase2"]}, -4530),
        ({"as_of": "nprr555"}, -4610),
        ({"as_of": "nprr555", "with_": ["nprr568-phase2"]}, -4830),
        ({}, -4610),
        ({"as_of": "nprr568-phase2"}, -4830),
        ({"without": ["nprr555"]}, -4310),
    ],
)
def test_the_four_variants_of_the_worked_case(rules, expected):
    assert amounts(WORKED, **rules) == [expected]


def test_low_prc_leaves_a_qse_short_of_all_it_owes_off_line():
    assert amounts(WORKED.with_columns(PRC=2300)) == [-(41 * 100 - 9.5 * 30)]


def test_determinants_per_resource_are_summed_after_the_exclusions():
    frame = settle([DEMO / "resource-determinants.csv", DEMO / "interval-prices.csv"]).frame
    alpha = (198 - 148.5 + 9.9 - (0.99 * 160 / 4 - 9.9)) * 100 + (12 - 9.9) * 30
    bravo = (198 - 188.1 + 12 - 3 - 2 - (0.99 * 118 / 4 - 1.98)) * 100 + (2 - 1.98) * 30
    assert frame["RTASIAMT"].to_list() == pytest.approx([-alpha, -bravo], abs=0.005)
    assert frame["RTRUCRSVAMT"].to_list() == [0, -495]


@pytest.mark.parametrize(("month", "day", "intervals"), [(3, 8, 92), (5, 1, 96), (11, 1, 100)])
def test_a_statement_adds_up_the_rounded_amounts_of_its_day(month, day, intervals):
    central = ZoneInfo("America/Chicago")
    midnight = datetime(2015, month, day, tzinfo=central).astimezone(ZoneInfo("UTC"))
    starts = [(midnight + timedelta(minutes=15 * k)).isoformat() for k in range(intervals)]
    rows = WORKED.drop("IntervalStart").join(pl.DataFrame({"IntervalStart": starts}), how="cross")
    statement = settle(rows.with_columns(RTRSVPOR=0.005, RTRSVPOFF=0)).tables["qse-day"]
    # 41 MWh at half a cent is 20.5 cents, which rounds to 21.
    expected = (round(-0.21 * intervals, 2), intervals, intervals)
    assert statement.select("RTASIAMT_Day", "Intervals", "IntervalsInDay").rows() == [expected]


def test_a_statement_leaves_out_an_interval_with_no_amount_and_says_so():
    unpriced = WORKED.with_columns(IntervalStart=pl.lit("2014-08-14T16:15:00-05:00"), RTRSVPOR=None)
    result = settle(pl.concat([WORKED, unpriced], how="vertical_relaxed"))
    assert result.tables["qse-day"].select("RTASIAMT_Day", "Intervals").rows() == [(-4610, 1)]
    assert "left-out-of-statement" in [note.code for note in result.notes]


def by_hand(generators, loads, system, voll):
    """The demo fleet under the rules of August 2020, with loops and no specs."""
    seconds, totals = [0, 312, 607, 915, 1210, 1519, 1800], {}
    for run, start, end in zip(system.rows(named=True), seconds, seconds[1:], strict=False):
        on_line = off_line = 0
        held = {qse: [0, 0] for qse in generators["QSE"]}
        for row in generators.filter(pl.col(STAMP) == run["SCEDTimestamp"]).rows():
            _, _, qse, _, kind, status, hsl, _, lsl, _, base, output, up, _, rrs, spin, *_ = row
            if status in ("OFF", "OFFNS"):
                off_line += hsl
                held[qse][1] += hsl - spin
            elif kind != "NUC" and status not in ("ONTEST", "ONRUC") and output >= 0.95 * lsl:
                on_line, off_line = on_line + hsl - base - spin, off_line + spin
                held[qse][0] += hsl - output - up - rrs - spin
            else:
                held[qse][0] -= up + rrs + spin
        for row in loads.filter(pl.col(STAMP) == run["SCEDTimestamp"]).rows():
            _, _, qse, _, status, _, low, used, rrs, spin, up, *_ = row
            on_line += up if status == "ONRGL" else used - low - spin
            off_line += spin
            held[qse][0] += used - low - spin - rrs if status == "ONCLR" else 0
            # Each QSE has at most one relay load, which counts up to 150% of what it has sold.
            held[qse][0] += min(used - low, 1.5 * rrs) - rrs if status == "ONRL" else 0
        half = (voll - run["SystemLambda"]) / 2
        off = half * erfc((0.99 * (on_line + off_line) - 2893.1) / 1207.5 / sqrt(2)) / 2
        on = off + half * erfc((0.99 * on_line - 2446.55) / (0.707 * 1207.5) / sqrt(2)) / 2
        for interval in (0, 1):
            share = max(0, min(end, 900 * interval + 900) - max(start, 900 * interval)) / 900
            for qse, (now, later) in held.items():
                parts = (0.99 * now / 4, on, 0.99 * later / 4, off)
                so_far = totals.get((interval, qse), [0] * 4)
                totals[interval, qse] = [a + share * b for a, b in zip(so_far, parts, strict=True)]
    return [-(a * b + c * d) for _, (a, b, c, d) in sorted(totals.items())]


@pytest.mark.parametrize("voll", [9000, 5000])
def test_telemetry_reaches_the_dollars_and_voll_moves_them(fleet, voll):
    expected = by_hand(*fleet, voll)
    assert min(map(abs, expected)) > 100
    assert amounts(list(fleet), set={"VOLL": voll}) == pytest.approx(expected, abs=0.005)


def test_a_qse_without_loads_settles_on_its_own_telemetry(fleet):
    own = fleet[0].filter(pl.col("Resource Name") == "MESA_COAL")
    adders = fleet[2].select("SCEDTimestamp", PRC=4000, RTORPA=100, RTOFFPA=30)
    none = dict.fromkeys(["RTCLRCAP", "RTNCLRRRS", "RTCLRNS", "RTCLRNSRESP", "LoadDuty_MW"], 0)
    output = (1332 * 312 + 1368 * 295 + 1404 * 293) / 900
    expected = -0.99 * (1800 - output - 300) / 4 * 100
    assert amounts([own, adders], set=none)[0] == pytest.approx(expected, abs=0.005)


def test_telemetry_reaches_the_dollars_in_every_later_era(fleet):
    extra = {"ECRS": 0, "RRSFFR": 0}
    files = [*(frame.with_columns(**extra) for frame in fleet[:2]), fleet[2]]
    storage = {"DroopShare": 0.2, "SustainableMW": 0}
    # The fleet has no storage, ECRS or relay Non-Spin, so these eras differ only in the curve.
    curve = {"mu": 300, "sigma": 1200}
    expected = amounts(files, as_of="2022-01-01", set=curve)
    assert len(expected) == 6
    for as_of in ("2022-10-14", "2023-06-10"):
        assert amounts(files, as_of=as_of, set=curve | storage) == expected


@pytest.mark.parametrize(("settled", "passes"), [(-4610.00, True), (-4610.05, False)])
def test_verify_compares_settled_amounts(settled, passes):
    result = nodalrules.verify("as-imbalance", WORKED.with_columns(RTASIAMT=settled))
    assert result.passed == passes


@given(moved=st.integers(-100, 50), price=st.integers(0, 900_000))
def test_a_resource_is_indifferent_between_energy_and_on_line_reserve(moved, price):
    both = pl.concat(
        WORKED.with_columns(QSE=pl.lit(qse), RTMGQ=200 + extra, RTRSVPOR=price / 100)
        for qse, extra in (("HOLDS", 0), ("RUNS", moved))
    )
    holds, runs = amounts(both)
    adder_on_the_energy = moved * price / 100
    assert runs - adder_on_the_energy == pytest.approx(holds, abs=1e-6)


@settings(max_examples=6)
@given(seed=st.integers(0, 1000), cut=st.integers(1, 27))
def test_totals_depend_neither_on_row_order_nor_on_how_files_are_split(
    fleet, tmp_path_factory, seed, cut
):
    folder = tmp_path_factory.mktemp("split")
    for number, frame in enumerate(fleet):
        shuffled, at = frame.sample(fraction=1, shuffle=True, seed=seed), cut % (len(frame) - 1) + 1
        shuffled[:at].write_csv(folder / f"b{number}.csv")
        shuffled[at:].write_csv(folder / f"a{number}.csv")
    for methodology in ("reserves", "as-imbalance"):
        whole, split = (nodalrules.run(methodology, data).tables for data in (list(fleet), folder))
        for grain, table in whole.items():
            assert_frame_equal(split[grain], table, rel_tol=1e-12, categorical_as_str=True)
