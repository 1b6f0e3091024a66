"""NPRR1309 on the bundled synthetic evening, from the plan to dollars."""

from importlib.resources import files

import polars as pl
import pytest

import nodalrules
from dispatch.frames import run

EVENING = str(files("nodalrules_specs") / "sced" / "evening")
VERSIONS = ["nprr1309", "nprr1309-as-filed"]


@pytest.fixture(scope="module")
def changed():
    return nodalrules.diff("as-imbalance", EVENING, after=nodalrules.Rules(with_="nprr1309"))


def test_the_diff_shows_curves_prices_winners_and_losers(changed):
    assert {"DRRS", "ECRS", "NSPIN"} <= set(changed.curve_points["curve"])
    assert {"SystemLambda", "RTMCPCNSS", "RTMCPCDRRS", "RTDRRAWDS"} <= set(
        changed.upstream["result"]
    )
    assert {"gains", "loses"} <= set(changed.parties["outcome"])
    assert not changed.unmeasured


def test_drrs_is_paid_its_awards_at_the_runs_prices(changed):
    """None was sold day-ahead, and each run but the last lasts five minutes."""
    shown = ["MCPCDRRS"]
    prices = run("rtordpa", [EVENING], shown, with_="nprr1309").frame
    bought = run("sced", [EVENING], with_="nprr1309").tables["resource-run"]
    bought = bought.group_by("SCEDTimestamp").agg(pl.col("RTDRRAWDS").sum())
    runs = prices.join(bought, "SCEDTimestamp").sort("SCEDTimestamp").head(-1)
    paid = (runs["RTDRRAWDS"] * (runs["MCPCDRRS"] + runs["RTRDPADRRS"])).sum() / 12
    assert paid > 1000
    after = changed.impact.filter(result="RTDRRIMBAMT")["after"].item()
    assert after == pytest.approx(-paid, abs=0.05)


def test_sweep_sets_the_two_versions_side_by_side(changed):
    swept = nodalrules.sweep("as-imbalance", EVENING, options=VERSIONS)
    paid = dict(
        swept.frame.filter(result="RTDRRIMBAMT", period="2026").select("option", "value").rows()
    )
    assert paid["nprr1309"] == pytest.approx(
        changed.impact.filter(result="RTDRRIMBAMT")["after"].item()
    )
    assert paid["nprr1309-as-filed"] < paid["nprr1309"] - 1000
    assert set(swept.parties["option"]) == set(VERSIONS)
