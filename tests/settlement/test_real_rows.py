"""ERCOT's own rows, read as determinants. Prices that no public row gives are made up."""

import polars as pl
import pytest

import nodalrules


@pytest.fixture
def folder(ercot_data):
    return ercot_data / "2026"


def test_day_ahead_awards_are_paid_their_posted_prices(folder):
    owners = pl.read_csv(folder / "sced60" / "load.csv").select("QSE", Resource="Resource Name")
    files = [folder / "dam60" / f"{name}.csv" for name in ("gen", "esr", "load", "as_only_awards")]
    result = nodalrules.run(
        "dam-as", [*files, folder / "dam60" / "self_arranged.csv", owners], show=["DASARRQ"]
    )
    paid = result.tables["resource-hour"]
    assert paid.filter(Resource="ABINDUST_ESR1")["PCNSAMT_Resource"].item() == pytest.approx(
        -2.9 * 2
    )
    assert paid.filter(Resource="AAPIPLNC_LD3")["PCRRAMT_Resource"].item() == pytest.approx(
        -2.6 * 0.21
    )
    assert result.frame.filter(QSE="QMP2M1")["PCNSAMT"].item() == pytest.approx(-5.8)
    assert result.frame.filter(QSE="QALTRE")["DASARRQ"].item() == pytest.approx(15 + 16.7)


def test_a_real_batterys_awards_are_weighted_by_their_seconds(folder):
    path = folder / "esr_day" / "sced_2026-08-05.csv"
    rows = pl.read_csv(path).filter(pl.col("Resource Name") == "ANCHOR_ESR1")
    stamps = rows["SCED Time Stamp"]
    prices = pl.DataFrame({"SCEDTimestamp": stamps, "RTMCPCECRS": 4.0, "RTRDPAECRS": 0.0})
    seconds = [int(each[11:13]) * 3600 + int(each[14:16]) * 60 + int(each[17:]) for each in stamps]
    runs = zip(seconds, seconds[1:], rows["AS Awards ECRS"].fill_null(0), strict=False)
    # From 00:15 to 02:30, the whole intervals that the rows cover.
    held = sum(mw * max(0, min(end, 9000) - max(start, 900)) for start, end, mw in runs) / 3600
    days = nodalrules.run("as-imbalance", [path, prices]).tables["resource-day"]
    assert held > 5
    assert days.filter(Resource="ANCHOR_ESR1")["RTECRREV_Day"].item() == pytest.approx(4 * held)


def test_generators_storage_and_loads_are_settled_together(folder):
    files = [folder / "sced60" / f"{name}.csv" for name in ("gen", "esr", "load")]
    result = nodalrules.run("as-imbalance", [*files, _flat_prices("2026-07-08")], show=["RTRRAWDS"])
    awards = dict(result.tables["award-run"].select("Resource", "RTRRAWDS").iter_rows())
    assert (len(awards), awards["AAPIPLNC_LD3"], awards["7RNCHSLR_UNIT1"]) == (9, 12.6, 0)


def _flat_prices(day):
    return pl.DataFrame({"IntervalStart": [f"{day} 00:00"], "RTMCPCRR": 1.0})


def test_day_ahead_energy_is_closed_at_the_real_time_price(folder):
    files = [
        folder / "dam60" / f"{name}.csv"
        for name in ("energy_only_offer_awards", "energy_bid_awards")
    ]
    points = ["LZ_HOUSTON", "ABINDUST_RN"]
    prices = pl.DataFrame(
        {"IntervalStart": "2026-07-09 00:00", "SettlementPoint": points, "SPP": 40}
    )
    frame = nodalrules.run("energy-imbalance", [*files, prices]).frame.drop_nulls("RTEIAMT")
    amounts = dict(frame.select("SettlementPoint", "RTEIAMT").iter_rows())
    assert amounts == pytest.approx({"LZ_HOUSTON": -54 * 10, "ABINDUST_RN": 0.2 * 10})


def test_a_posted_price_of_15_minutes_settles_an_award(folder):
    held = {"IntervalStart": "2026-09-07 12:30", "QSE": "QA", "Resource": "UNIT"}
    sold = pl.DataFrame([held | {"RTRDREV": 0, "PCRDR": 40}])
    frame = nodalrules.run("as-imbalance", [folder / "rt" / "np6-331_2026-09-07.csv", sold]).frame
    assert frame["RTRDIMBAMT"].to_list() == pytest.approx([10 * 2.13])
