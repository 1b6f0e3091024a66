"""PRC and the adders' reserves, clause by clause. Expected values are hand arithmetic."""

import polars as pl
import pytest

import nodalrules
from nodalrules import Rules

FACTORS = {"RDF": 1, "RDFW": 1, "LRDF_1": 1, "LRDF_2": 1}
UNIT = {"ResourceType": "SCGT90", "Status": "ON", "HSL": 100, "LSL": 0, "NetOutput": 50}
UNIT |= {"BasePoint": 50, "RegUp": 0, "RRS": 0, "NonSpin": 0, "FrequencyResponsive": True}
LOAD = {"Status": "ONRL", "Consumption": 100, "LPC": 10, "BasePoint": 100}
LOAD |= dict.fromkeys(["RegUp", "RegDown", "RRS", "NonSpin", "ECRS"], 0)


def totals(methodology, day, units=({},), loads=({},), show=(), **rules):
    def frame(usual, rows, letter):
        start = {"SCEDTimestamp": f"{day} 16:00:00"}
        return pl.DataFrame(
            [start | {"Resource": f"{letter}{at}"} | usual | row for at, row in enumerate(rows)]
        )

    frames = [frame(UNIT, units, "G"), frame(LOAD, loads, "L")]
    given = {} if methodology == "reserves" else FACTORS
    if methodology == "ordc":
        frames.append(pl.DataFrame({"SCEDTimestamp": [f"{day} 16:00:00"], "SystemLambda": 30}))
    result = nodalrules.run(methodology, frames, rules=Rules(given=given, **rules), show=list(show))
    return result.tables["run"].row(0, named=True)


def test_a_unit_with_no_output_is_not_responsive():
    wind = {"ResourceType": "WIND"}
    idle = {"NetOutput": 0}
    units = [wind, wind | idle, {"ResourceType": "PWRSTR", "LSL": -100} | idle]
    found = totals("prc", "2015-08-14", units)
    assert (found["PRC1"], found["PRC2"]) == (0, 20)


def test_the_monitor_lists_all_non_spin_whatever_the_status():
    statuses = ["ON", "STARTUP", "SHUTDOWN", "ONTEST", "ONRR", "ONOS", "OFFNS", "OFFQS"]
    units = [{"Status": status, "NonSpin": 2**at} for at, status in enumerate(statuses)]
    found = totals("prc", "2015-08-14", units)
    names = ["NSRespOffer", "NSRespSchedule", "NSRespOffLine", "NSRespQSGR"]
    assert [found[name] for name in names] == [31, 32, 64, 128]


@pytest.mark.parametrize(("text", "lists_loads"), [("nprr568", False), ("nprr555", True)])
def test_the_earlier_texts_have_their_own_shorter_lists(text, lists_loads):
    unit = {"NonSpin": 30, "NonSpinSchedule": 20, "HASL": 70}
    found = totals("prc", "2015-08-14", [unit], as_of=text)
    assert (found["NSCapOffer"], found["UpWithOffer"]) == (20, 20)
    assert ("UpCLR" in found) == lists_loads
    assert "NSRespOffer" not in found


def test_the_terms_of_a_controllable_loads_capacity_sum_the_same_loads():
    loads = [{"Status": "ONRGL", "NonSpin": 25}, {"Status": "ONCLR", "NonSpin": 15}]
    found = totals("ordc", "2014-08-14", loads=loads, show=["RTCLRCAP"], as_of="nprr555")
    assert found["RTCLRCAP"] == 100 - 10 - 15


@pytest.mark.parametrize(
    ("day", "prc", "reserve"), [("2017-06-26", 40, 90), ("2017-06-29", 60, 60)]
)
def test_the_limit_on_relay_loads_comes_to_prc_and_the_adders_together(day, prc, reserve):
    loads = [{"RRS": 40}]
    assert totals("prc", day, loads=loads)["PRC4"] == prc
    found = totals("ordc", day, loads=loads, show=["RTNCLRCAP"])
    assert found["RTNCLRCAP"] == pytest.approx(0.99 * reserve)


def test_storage_and_relay_non_spin_count_as_in_settlement():
    battery = {"ResourceType": "PWRSTR", "LSL": -100, "BasePoint": -30, "SOC": 12, "MinSOC": 2}
    found = totals("reserves", "2023-08-14", [battery], [{"NonSpin": 40}])
    assert found["RTESRCAP"] == 30 + 4 * 10
    assert found["RTNCLRNSCAP"] == pytest.approx(0.99 * 60)


def test_phase_2_counts_loads_and_no_unit_under_test():
    capacity = {"OFF10": 10, "OFF30": 100}
    units = [capacity | {"Status": "OFF"}, capacity | {"Status": "ONTEST"}]
    found = totals("reserves", "2014-08-14", units, [capacity], with_="nprr568-phase2")
    assert (found["RTOFF10"], found["RTOFF30"]) == pytest.approx((19.8, 297))
