"""Today's reserve settlement: worked cases, what happens where files lack something, and drafts."""

import polars as pl
import pytest

import nodalrules
from nodalrules import NodalRulesError, Rules
from nodalrules.spec.library import bundled_root

DAY = "2026-07-01"
# Three runs of 240, 300 and 360 seconds, and the run that ends them.
STAMPS = [f"{DAY} 10:{minute}:00" for minute in ("00", "04", "09", "15")]
PRICES = pl.DataFrame(
    {"SCEDTimestamp": STAMPS, "RTMCPCRUS": [10.0, 20, 40, 0], "RTRDPARUS": [0.0, 5, 0, 0]}
)
HOUR = {"HourStart": f"{DAY} 10:00"}
INTERVAL = {"IntervalStart": f"{DAY} 10:00"}
SOLD = pl.DataFrame([{**HOUR, "QSE": "QA", "Resource": "UNIT", "PCRUR": 20}])
POSITION = pl.DataFrame(
    [{**HOUR, "QSE": "QA", "DASARUQ": 5, "RUTP": 8, "RUTS": 3, "DARUOAWD": 10, "RTRUTO": 2}]
)


def awards(megawatts=(0.0, 30, 60, 0), qse="QA", resource="UNIT"):
    columns = {"QSE": qse, "Resource": resource, "RTRUAWDS": list(megawatts)}
    return pl.DataFrame({"SCEDTimestamp": STAMPS, **columns})


def first(result, table="qse-interval", **keys):
    frame = result.tables[table]
    return (frame.filter(**keys) if keys else frame).row(0, named=True)


def settle(*data, **options):
    return nodalrules.run("as-imbalance", list(data), **options)


def warnings(result):
    return [each for each in result.notes if each.severity == "warning"]


def test_the_worked_case_of_three_runs():
    """By hand from 6.6.1.6 and 6.7.2.2. Without the 0.001, the revenue would be 302.50."""
    result = settle(PRICES, awards(), SOLD, POSITION, show=["RTMCPCRU", "RTRUAWD", "RTMCPCRUR"])
    found = first(result) | first(result, "resource-interval") | first(result, "interval")
    expected = {
        "RTMCPCRU": 27,
        "RTRUAWD": 34,
        "RTMCPCRUR": 35.588035,
        "RTRUREV": 302.498294,
        "RTRUIMBAMT": -167.498294,
        "RTRUOAMT": 67.5,
        "RTRUTOAMT": 13.5,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-6)


def test_determinants_serve_in_place_of_runs():
    held = {"QSE": "QA", "Resource": "UNIT", "RTRUAWD": 34, "RTMCPCRUR": 35.588035}
    price = pl.DataFrame([{**INTERVAL, "RTMCPCRU": 27}])
    result = settle(pl.DataFrame([INTERVAL | held]), price, SOLD, POSITION)
    assert result.frame["RTRUIMBAMT"].to_list() == pytest.approx([-167.4983], abs=1e-4)


def test_an_absent_service_is_empty_with_one_note():
    result = settle(PRICES, awards(), SOLD, POSITION)
    assert result.frame["RTNSIMBAMT"].is_null().all()
    assert warnings(result) == []
    assert len([each for each in result.notes if "Non-Spin" in each.message]) == 1


def test_with_no_prices_nothing_is_settled():
    with pytest.raises(NodalRulesError, match="RTMCPCRU"):
        settle(awards(), SOLD, POSITION)


def test_a_missing_award_empties_only_its_own_qse():
    other = awards((10.0, None, 10, 10), "QB", "OTHER")
    result = settle(PRICES, awards(), other, SOLD, POSITION)
    assert first(result, QSE="QA")["RTRUIMBAMT"] == pytest.approx(-167.498294)
    assert first(result, QSE="QB")["RTRUIMBAMT"] is None
    assert first(result, "qse-day", QSE="QB")["RTRUIMBAMT_Day"] is None
    assert any("QB" in each.message or "OTHER" in each.message for each in warnings(result))


def test_an_empty_day_ahead_award_is_not_taken_for_none():
    result = settle(PRICES, awards(), SOLD.with_columns(PCRUR=pl.lit(None, pl.Float64)), POSITION)
    assert first(result)["RTRUIMBAMT"] is None


def test_those_with_only_a_day_ahead_position_buy_it_back():
    tripped = SOLD.with_columns(QSE=pl.lit("QB"), Resource=pl.lit("TRIPPED"))
    trader = pl.DataFrame([{**HOUR, "QSE": "QC", "DARUOAWD": 8}])
    result = settle(PRICES, awards(), tripped, trader)
    assert first(result, QSE="QB")["RTRUIMBAMT"] == pytest.approx(20 * 27 / 4)
    assert first(result, QSE="QC")["RTRUOAMT"] == pytest.approx(8 * 27 / 4)
    assert first(result, QSE="QA")["RTRUIMBAMT"] == pytest.approx(-302.498294)


def test_a_day_that_the_day_ahead_files_leave_out_is_named():
    def runs(day):
        return [f"{day} 10:{minute:02}:00" for minute in range(0, 35, 5)]

    stamps = {"SCEDTimestamp": runs(DAY) + runs("2026-07-02")}
    prices = pl.DataFrame({**stamps, "RTMCPCRUS": 10.0, "RTRDPARUS": 0.0})
    held = pl.DataFrame({**stamps, "QSE": "QA", "Resource": "UNIT", "RTRUAWDS": 20.0})
    [found] = [each for each in settle(prices, held, SOLD).notes if each.code == "unlisted-days"]
    assert (found.severity, "PCRUR" in found.message) == ("warning", True)
    assert "2026-07-02" in found.message


def test_a_derate_is_paid_up_to_its_worth_and_charged_to_load():
    claim = pl.DataFrame([{**INTERVAL, "QSE": "QA", "RTRUILD": 500, "RTEIRD": 20}])
    taken = pl.DataFrame([{**INTERVAL, "QSE": "QA", "Resource": "UNIT", "RTRUDQ": 40}])
    load = pl.DataFrame({**INTERVAL, "QSE": ["QL", "QM"], "RTAML": [300, 100]})
    data = [PRICES, awards(), claim, taken]
    assert first(settle(*data))["RTDASAMT"] == pytest.approx(-40 * 27 / 4)
    charged = nodalrules.run("load-allocation", [*data, load])
    assert first(charged, QSE="QL")["LARTDASAMT"] == pytest.approx(0.75 * 270)


def test_a_lone_qse_gives_the_markets_totals():
    totals = {"RTRUIMBAMTTOT": -5000, "RTRUOAMTTOT": 800, "RTRUTOAMTTOT": 200, "RTAMLTOT": 10_000}
    load = pl.DataFrame([{**INTERVAL, "QSE": "QA", "RTAML": 500}])
    own = [PRICES, awards(), SOLD, POSITION, load]
    result = nodalrules.run("load-allocation", [*own, pl.DataFrame([INTERVAL | totals])])
    assert (first(result)["LARTRUAMT"], warnings(result)) == (pytest.approx(200), [])

    said = " ".join(each.message for each in warnings(nodalrules.run("load-allocation", own)))
    assert "RTAMLTOT" in said
    assert "RTRUIMBAMTTOT" in said


SIXTH = """
methodology: services
revision: inertia
citation: Synthetic
status: draft
effective: 2026-01-01
families:
  AS: {members: {IN: {name: Inertia, ASType: INERTIA, section: 6.7.2.9}}}
"""


def test_a_sixth_service_is_a_few_lines():
    def renamed(frame):
        return frame.rename(lambda name: name.replace("RU", "IN"))

    load = pl.DataFrame({**INTERVAL, "QSE": ["QL", "QM"], "RTAML": [300, 100]})
    data = [*map(renamed, (PRICES, awards(), SOLD, POSITION)), load]
    rules = Rules(with_=[SIXTH])
    assert first(settle(*data, rules=rules))["RTINIMBAMT"] == pytest.approx(-167.498294)
    charged = nodalrules.run("load-allocation", data, rules=rules)
    assert first(charged, QSE="QM")["LARTINAMT"] == pytest.approx((167.498294 - 81) / 4)


@pytest.mark.parametrize(
    ("methodology", "variable", "invariant"),
    [
        ("as-imbalance", "RTNSREV: 2 * previous", "held-award-has-no-imbalance-NS"),
        ("load-allocation", "LARTRRAMT: -RTRRIMBAMTTOT * LRS", "load-pays-its-share-RR"),
        ("dam-as", "DARUPR: 1.1 * previous", "charges-recover-payments-RU"),
        ("energy-imbalance", "Position: -previous", "sales-are-bought-back"),
    ],
)
def test_an_unsound_draft_is_refuted(methodology, variable, invariant):
    draft = (
        f"methodology: {methodology}\nrevision: slip\ncitation: Synthetic\nstatus: draft\n"
        f"effective: 2027-01-01\nvariables:\n  {variable}\n"
    )
    verdicts = nodalrules.validate(draft).verdicts
    assert invariant in {each.invariant for each in verdicts if each.outcome == "refuted"}


def test_a_wrong_posted_price_fails_verification():
    folder = bundled_root() / "reserve-prices" / "demo" / "today"
    runs, posted = [folder / "run-prices.csv", folder / "adders.csv"], folder / "posted.csv"
    assert nodalrules.verify("reserve-prices", [*runs, posted]).passed
    wrong = pl.read_csv(posted).with_columns(pl.col("MCPC") + 0.05 * (pl.col("ASType") == "RRS"))
    assert not nodalrules.verify("reserve-prices", [*runs, wrong]).passed


def test_one_diff_carries_a_draft_to_reserves_energy_and_load():
    evening = bundled_root() / "sced" / "evening"
    result = nodalrules.diff("as-imbalance", evening, after=Rules(with_=["nprr1309"]))
    totals = result.impact.select("result", "before", "after").fill_null(0)
    changes = {name: after - before for name, before, after in totals.iter_rows()}
    assert abs(changes["RTEIAMTQSETOT"]) > 1
    # What the QSEs with reserves gain, load pays.
    reserves = [name for name in changes if name.startswith("RT") and name.endswith("IMBAMT")]
    assert len(reserves) == 6
    assert changes["LoadCost"] == pytest.approx(-sum(changes[name] for name in reserves))
    assert abs(changes["LoadCost"]) > 1


def test_a_resource_absent_from_one_run_is_named():
    other = awards((10.0, 10, 10, 10), "QB", "OTHER").filter(pl.col("SCEDTimestamp") != STAMPS[1])
    assert any("OTHER" in each.message for each in warnings(settle(PRICES, awards(), other)))


def test_a_resource_that_sold_and_is_in_no_run_is_named():
    result = settle(PRICES, awards(qse="QB", resource="OTHER"), SOLD)
    assert first(result, QSE="QA")["RTRUIMBAMT"] == pytest.approx(20 * 27 / 4)
    assert [(each.code, each.subject) for each in warnings(result)] == [
        ("no-real-time-rows", ("UNIT",))
    ]


def test_a_resource_whose_runs_say_that_it_has_no_award_is_not():
    assert warnings(settle(PRICES, awards((0.0, 0, 0, 0)), SOLD)) == []


def test_a_notice_must_look_for_its_rows_in_a_grain_with_their_key():
    notice = {"when": "BoughtBack", "absent_from": "interval", "message": "Absent"}
    draft = {"methodology": "as-imbalance", "revision": "mine", "status": "draft"}
    (fault,) = nodalrules.validate(draft | {"notices": {"absent": notice}}).errors
    assert (fault.code, "looks for its rows in interval" in fault.message) == ("unknown-name", True)


def test_a_combined_cycle_that_changes_configuration_is_settled_whole():
    names = pl.Series("Resource", ["BAY_CC1_1", "BAY_CC1_1", "BAY_CC1_2", "BAY_CC1_2"])
    sold = SOLD.with_columns(Resource=pl.lit("BAY_CC1_3"))
    result = settle(PRICES, awards().with_columns(names), sold, POSITION)
    assert first(result)["RTRUIMBAMT"] == pytest.approx(-167.498294, abs=0.005)
    assert warnings(result) == []


def test_load_that_is_absent_from_one_interval_is_named():
    times = [f"{DAY} 10:00", f"{DAY} 10:00", f"{DAY} 10:15"]
    load = pl.DataFrame({"IntervalStart": times, "QSE": ["QL", "QM", "QL"], "RTAML": 100})
    found = warnings(nodalrules.run("load-allocation", load))
    assert any("QM" in each.message for each in found if each.code == "absent-rows")


def test_explain_says_that_an_unlisted_position_is_none():
    data = [PRICES, awards(), awards(qse="QB", resource="OTHER"), POSITION]
    found = nodalrules.explain(
        "as-imbalance", "DARUOAWD", data, at=f"{DAY} 10:00", keys={"QSE": "QB"}
    )
    assert "do not list it" in found.tree.detail
