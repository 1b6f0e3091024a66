"""The dispatch buys against the same curves, whether the plan or the posted points give them."""

import polars as pl
import pytest

import nodalrules
from dispatch.frames import messages, run, table
from dispatch.today import column, demand, flat_units, hour, offers, sced
from nodalrules import NodalRulesError

AT = hour(18)
TODAY = {"REGUP": 500, "REGDN": 400, "RRS": 2300, "ECRS": 1500, "NSPIN": 2000}


def plan(**quantities):
    rows = ((f"{AT[:13]}:00:00", name, mw) for name, mw in quantities.items())
    return table("HourStart ASType PlanMW", *rows, at=None)


@pytest.fixture(scope="module")
def posted():
    return run("asdc", [plan(**TODAY)]).frame.select("HourStart", "ASType", "Quantity", "Price")


def tight_system():
    """6,400 MW of room, for which every service competes."""
    units = {f"UNIT_{number}": (20 + number, 2000) for number in range(4)}
    services = ("REGUP", "RRS", "ECRS", "NSPIN", "DRRS")
    blocks = [(name, service, 2000, 1) for name in units for service in services]
    return [*flat_units(AT, **units), offers(AT, *blocks), demand(AT, 1600)]


def test_the_plan_alone_puts_a_floor_under_proxy_offers():
    """Reg-Down's curve is flat at $5,000, so the 300 MW that are not offered cost $1,999.99."""
    limits, energy = flat_units(AT, A=(20, 1000))
    frames = [limits.with_columns(RDCapability=pl.lit(500.0)), energy, demand(AT, 900)]
    result = sced([*frames, offers(AT, ("A", "REGDN", 100, 3)), plan(REGDN=400)])
    assert column(result, "RTRDAWDS", "A") == [400]
    assert column(result, "RTMCPCRDS") == [1999.99]


@pytest.mark.parametrize(
    "rules", [{"with_": "nprr1309"}, {"with_": "nprr1309-as-filed"}, {"set": {"MCL": 3500}}]
)
def test_a_change_of_rules_redraws_the_curves_posted_beside_the_plan(posted, rules):
    frames = [*tight_system(), plan(**TODAY, DRRS=800)]
    drawn, redrawn = sced(frames, **rules), sced([*frames, posted], **rules)
    prices = pl.col("^(SystemLambda|RTMCPC.*)$")
    assert None not in redrawn.frame.select(prices).row(0)
    assert redrawn.frame.select(prices).row(0) == pytest.approx(drawn.frame.select(prices).row(0))
    assert not messages(redrawn, "unmeasured")


def test_a_posted_price_keeps_its_distance_from_the_rules(posted):
    """With no Reg-Down offered, its price is the top of its curve."""
    lower = posted.with_columns(pl.col("Price") - 100 * (pl.col("ASType") == "REGDN"))
    result = sced([*tight_system(), plan(**TODAY, DRRS=800), lower], with_="nprr1309")
    assert column(result, "RTMCPCRDS") == [4900]


@pytest.mark.parametrize("with_posted", [False, True])
def test_curves_that_a_partial_plan_cuts_short_give_no_price(posted, with_posted):
    frames = [*tight_system(), plan(**TODAY), *[posted] * with_posted]
    with pytest.raises(NodalRulesError, match="The plan lacks DRRS"):
        sced(frames, with_="nprr1309")


def test_a_plan_of_no_megawatts_buys_none():
    result = sced([*tight_system(), plan(**TODAY, DRRS=0)], ["AwardedDRR"], with_="nprr1309")
    assert column(result, "AwardedDRR") == [0]


def test_posted_points_that_a_draft_drops_still_count_in_the_curve_before_it(posted):
    planned, after = plan(**TODAY, DRRS=800), nodalrules.Rules(with_="nprr1309")
    alone, beside = (
        nodalrules.diff("asdc", files, after=after).curves
        for files in ([planned], [planned, posted])
    )
    for side in ("before", "after"):
        assert beside[side].to_list() == pytest.approx(alone[side].to_list(), abs=0.01)
