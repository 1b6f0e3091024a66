"""The rules that lower the offer cap, and the one VOLL."""

from datetime import datetime
from zoneinfo import ZoneInfo

import polars as pl
import pytest

import nodalrules
from nodalrules import Rules
from nodalrules.compute.batches import windows
from nodalrules.rules.rulebook import Rulebook
from nodalrules.spec.library import bundled_root

STORM = sorted((bundled_root() / "offer-cap" / "demo").glob("*.csv"))
CENTRAL = ZoneInfo("America/Chicago")


def hours_of(frame, flag):
    hours = frame.filter(flag)["HourStart"]
    return f"{hours.min():%d %H}", f"{hours.max():%d %H}", hours.len()


def test_the_program_lasts_a_day_from_the_next_hour_or_from_the_alerts_end():
    """Seven hours from 06:00 and five from 17:00 end at 22:00. The alert ends at 04:00."""
    quiet = [path for path in STORM if path.name != "alerts.csv"]
    assert hours_of(nodalrules.run("offer-cap", quiet).frame, "EmergencyPricing") == (
        "02 22",
        "03 21",
        24,
    )
    frame = nodalrules.run("offer-cap", STORM).frame
    assert hours_of(frame, "EmergencyPricing") == ("02 22", "04 03", 30)
    assert set(frame.select("EmergencyPricing", "ComputedVOLL").iter_rows()) == {
        (True, 2000),
        (False, 5000),
    }


def test_the_low_cap_starts_on_the_third_day():
    frame = nodalrules.run("offer-cap", STORM, rules=Rules(set={"THRESHOLD": 50_000})).frame
    assert hours_of(frame, "LowCap") == ("04 00", "04 23", 24)


@pytest.mark.parametrize("split", ["whole", "by day", "unevenly"])
def test_the_twelfth_hour_of_february_2021(ercot_data, tmp_path, monkeypatch, split):
    lines = (ercot_data / "prices" / "rt_spp_15min_hubs_2021.csv").read_text().splitlines(True)
    header, rows = lines[0], lines[1 + 40 * 96 : 1 + 52 * 96]
    size = {"whole": len(rows), "by day": 96, "unevenly": 137}[split]
    for start in range(0, len(rows), size):
        (tmp_path / f"{len(rows) - start}.csv").write_text(
            header + "".join(rows[start : start + size])
        )
    if split != "whole":
        monkeypatch.setattr(windows, "BATCH_CELLS", 1)
    result = nodalrules.run("offer-cap", tmp_path, rules=Rules(given={"FIP": 3}))
    start, hours = (
        result.tables["interval"].filter("Trigger").select("IntervalStart", "HoursAtCap").row(0)
    )
    assert (start, hours) == (datetime(2021, 2, 15, 16, tzinfo=CENTRAL), 12)
    # The program did not exist yet.
    assert not result.frame["EmergencyPricing"].any()


def draft(methodology, body, effective="2020-01-01"):
    head = f"methodology: {methodology}\nrevision: in-{methodology}\ncitation: Synthetic\n"
    return f"{head}status: draft\neffective: {effective}\n{body}\n"


def short_runs(*stamps):
    """With all reserve at X, the adder is VOLL less Lambda."""
    short = {"SystemLambda": 100, "RTOLCAP": 1000, "RTOFFCAP": 0, "PRC": 3000}
    return pl.DataFrame({"SCEDTimestamp": list(stamps), **short})


def adders(data, **rules):
    return nodalrules.run("ordc", data, rules=Rules(**rules)).frame["RTORPA"].to_list()


@pytest.mark.parametrize("methodology", ["ordc", "asdc", "offer-cap", "sced", "rtordpa"])
def test_a_patch_of_voll_anywhere_reaches_the_adders(methodology):
    patch = draft(methodology, "parameters: {VOLL: previous - 2000}")
    assert adders(short_runs("2020-08-01 12:00"), with_=[patch]) == [6900]


def test_patches_in_two_methodologies_apply_in_order():
    halved = draft("sced", "parameters: {VOLL: previous / 2}")
    raised = draft("offer-cap", "parameters: {VOLL: previous + 500}", "2020-02-01")
    assert adders(short_runs("2020-08-01 12:00"), with_=[halved, raised]) == [4900]


PLAN = pl.DataFrame(
    [
        {"HourStart": f"2026-01-02 {hour}:00", "ASType": service, "PlanMW": 1000}
        for hour in (21, 22)
        for service in ("REGUP", "REGDN", "RRS", "ECRS", "NSPIN")
    ]
)


def top_of_reg_down(data, **rules):
    curves = nodalrules.run("asdc", data, rules=Rules(**rules)).frame.filter(ASType="REGDN")
    return curves.group_by("HourStart").agg(pl.max("Price")).sort("HourStart")["Price"].to_list()


@pytest.mark.parametrize("methodology", ["ordc", "asdc", "sced", "offer-cap"])
def test_today_a_patch_of_voll_reaches_both_the_curves_and_the_dispatch(methodology):
    patch = draft(methodology, "parameters: {VOLL: 10000}", "2026-01-01")
    assert top_of_reg_down(PLAN, with_=[patch]) == [10_000, 10_000]
    book = Rulebook("sced", Rules(with_=[patch]))
    dispatch = book.chosen(book.latest())
    assert dispatch.node(dispatch.aliases("sced.VOLL")[-1]).expr == 10_000


@pytest.mark.parametrize("methodology", ["asdc", "ordc"])
def test_voll_can_depend_on_the_hour(methodology):
    body = "parameters: {LATE: 23}\nvariables: {VOLL: 2000 if hour_ending() == LATE else previous}"
    patch = draft(methodology, body, "2026-01-01")
    assert top_of_reg_down(PLAN, with_=[patch]) == [5000, 2000]


def test_history_stays_unless_the_computed_cap_is_asked_for():
    assert top_of_reg_down([PLAN, *STORM]) == [5000, 5000]
    assert top_of_reg_down([PLAN, *STORM], with_=["computed-cap"]) == [5000, 2000]


FOLLOWING = """variables:
  LowCapDay: {from: pnm}
  VOLL: 2000 if has_value(LowCapDay) and date() >= LowCapDay else previous"""


@pytest.mark.parametrize("revision", ["computed-cap", draft("ordc", FOLLOWING)])
def test_voll_can_follow_peaker_net_margin(revision):
    starts = pl.datetime_range(
        datetime(2020, 1, 1), datetime(2020, 1, 3, 23, 45), "15m", eager=True
    )
    hub = pl.DataFrame({"IntervalStart": starts, "SettlementPoint": "HB_HUBAVG", "SPP": 1030})
    data = [short_runs("2020-01-02 23:55", "2020-01-03 00:00"), hub]
    given = {"FIP": 3, "THRESHOLD": 10_000}
    assert adders(data, with_=[revision], given=given) == [8900, 1900]


@pytest.mark.parametrize(
    "price", [{"SettlementPoint": "HB_HUBAVG", "SPP": 9030}, {"HB_HUBAVG": 9030}]
)
def test_a_changed_adder_reaches_peaker_net_margin(price):
    runs = short_runs("2020-01-01 00:00", "2020-01-01 00:15").with_columns(RTORPA=8900, RTORDPA=0)
    hub = pl.DataFrame([{"IntervalStart": "2020-01-01 00:00", **price}])

    def margin(**settings):
        rules = Rules(given={"FIP": 3}, set=settings)
        return nodalrules.run("pnm", [runs, hub], rules=rules).frame["Margin"][0]

    assert (margin(), margin(VOLL=5000)) == pytest.approx((9000 / 4, 5000 / 4))


def test_the_first_day_of_the_files_is_no_warning():
    notes = nodalrules.run("offer-cap", STORM).notes
    assert [each.message for each in notes if each.severity != "note"] == []


def test_the_computed_cap_lowers_the_price_of_a_shortage():
    """A shortage is priced at $1 above the cap, which falls from $9,000 to $2,000 on Day 3."""
    starts = pl.datetime_range(
        datetime(2020, 1, 1), datetime(2020, 1, 3, 23, 45), "15m", eager=True
    )
    hub = pl.DataFrame({"IntervalStart": starts, "SettlementPoint": "HB_HUBAVG", "SPP": 1030})
    runs = {"SCEDTimestamp": ["2020-01-02 23:55:00", "2020-01-03 00:00:00"]}
    unit = {**runs, "Resource": "G"}
    files = [
        hub,
        pl.DataFrame({**runs, "GTBD": 2000}),
        pl.DataFrame({**unit, "HSL": 100, "HDL": 100, "LSL": 0, "LDL": 0}),
        pl.DataFrame({**unit, "Point": 1, "OfferMW": 0, "OfferPrice": 20}),
        pl.DataFrame({**unit, "Point": 2, "OfferMW": 100, "OfferPrice": 30}),
    ]
    rules = Rules(with_=["computed-cap"], given={"FIP": 3, "THRESHOLD": 10_000})
    prices = nodalrules.run("sced", files, rules=rules).tables["run"]["SystemLambda"]
    assert prices.to_list() == pytest.approx([9001, 2001])
