"""The rules of today's dispatch, each on a system small enough to work by hand."""

import polars as pl
import pytest

from dispatch.frames import curves, messages, run, table
from dispatch.today import column, demand, demand_curves, flat_units, hour, offers, sced

AT = hour(0)
UP = {"REGUP": [(100, 900)], "RRS": [(100, 800)], "ECRS": [(100, 700)], "NSPIN": [(100, 600)]}
AWARDS = ["RTRUAWDS", "RTRDAWDS", "RTRRAWDS", "RTECRAWDS", "RTNSAWDS"]


def awards(result, resource, at=0):
    return [column(result, name, resource)[at] for name in AWARDS]


def with_backstop(at, *frames, mw=500, **wanted):
    """A large unit at $30, with no reserve, sets the energy price."""
    wanted = UP | {"REGDN": [(100, 500)]} | wanted
    return [*flat_units(at, BIG=(30, 2000)), demand(at, mw), demand_curves(at, **wanted), *frames]


def test_services_share_a_block_and_the_capacity():
    linked = offers(
        AT,
        ("A", "RRS", 30, 1),
        ("A", "ECRS", 30, 1),
        ("A", "NSPIN", 90, 1, 2),
        ("A", "REGDN", 30, 1),
    )
    result = sced(with_backstop(AT, *flat_units(AT, A=(20, 100)), linked, NSPIN=[(50, 600)]))
    assert awards(result, "A") == [0, 20, 30, 0, 50]
    # A's last MW of Non-Spin gives up $10 of energy and $499 of Reg-Down.
    assert column(result, "RTMCPCNSS") == [510]


def test_five_sevenths_of_regulation_fit_the_ramp_and_nprr1269_can_be_undone():
    unit = table("Resource LSL HSL NetOutput RampUp RampDown", ("A", 0, 400, 200, 2, 3), at=AT)
    frames = [
        unit,
        curves(at=AT, A=[(0, 30), (400, 30)]),
        demand(AT, 200),
        offers(AT, ("A", "REGUP", 90, 1), ("A", "REGDN", 90, 1)),
        demand_curves(AT, REGUP=[(100, 900)], REGDN=[(100, 500)]),
    ]
    assert awards(sced(frames), "A")[:2] == pytest.approx([14, 21])
    assert awards(sced(frames, without="nprr1269"), "A")[:2] == [10, 15]


def battery(at, soc, *services, price=(0, 1000)):
    return [
        table("Resource LSL HSL SOC MinSOC MaxSOC", ("ESR", -100, 100, soc, 2, 50), at=at),
        curves(at=at, ESR=[(-100, price[0]), (0, price[0]), (0, price[1]), (100, price[1])]),
        offers(at, *(("ESR", service, 200, 0) for service in services)),
    ]


def test_stored_energy_limits_each_service_for_its_duration():
    frames = []
    for number, service in enumerate(["REGUP", "REGDN", "RRS", "ECRS", "NSPIN", "RRSFFR"]):
        at = hour(number)
        frames += with_backstop(
            at,
            *battery(at, 22, service, price=(-250, 2000)),
            **{name: [(100, 5)] for name in [*UP, "REGDN"]},
        )
    for rules, expected in (
        ({}, [40, 56, 40, 20, 5, 80]),
        ({"without": "nprr1282"}, [80, 100, 80, 10, 5, 80]),
    ):
        result = sced(frames, **rules)
        assert [sum(awards(result, "ESR", at)) for at in range(6)] == expected
    assert column(sced(frames, with_="nprr1309"), "RTNSAWDS", "ESR")[4] == 10


def test_stored_energy_limits_the_base_point_and_charging_counts_towards_reserve():
    cases = [(5, (0, 1)), (47, (900, 1000)), (2, (900, 1000))]
    frames = []
    for number, (soc, price) in enumerate(cases):
        at = hour(number)
        frames += with_backstop(at, *battery(at, soc, "ECRS", price=price), ECRS=[(100, 5)])
    result = sced(frames)
    # 3 MWh last five minutes at 36 MW; 3 MWh of room take 40 MW at 90%; 100 MW store 7.5 MWh.
    assert column(result, "BasePoint", "ESR") == pytest.approx([36, -40, -100])
    assert column(result, "RTECRAWDS", "ESR") == pytest.approx([0, 48, 7.5])


def test_a_proxy_covers_what_was_not_offered_only_where_capability_is_known():
    def frames(at, *capability):
        own = offers(at, ("A", "ECRS", 10, 4))
        wanted = [(40, 700), (95, 60), (100, 20)]
        return with_backstop(at, *flat_units(at, A=(50, 200)), own, *capability, ECRS=wanted)

    ramp = table("Resource ECRRamp", ("A", 12.0), at=hour(1))
    result = sced([*frames(hour(0)), *frames(hour(1), ramp)])
    assert column(result, "RTECRAWDS", "A") == [10, 95]
    assert column(result, "RTMCPCECRS") == [700, 59.99]


def test_a_committed_unit_offers_everything_at_250():
    unit = table("Resource Status LSL HSL RRCapability", ("RUC", "ONRUC", 20, 100, 70), at=AT)
    frames = with_backstop(AT, unit, offers(AT, ("RUC", "RRS", 10, 4)), RRS=[(5, 800)])
    result = sced(frames)
    assert column(result, "BasePoint", "RUC") == [20]
    assert column(result, "RTMCPCRRS") == [250]


def test_status_decides_which_offers_count():
    units = table("Resource Status LSL HSL", ("OFF", "OFF", 40, 60), ("OUT", "OUT", 0, 60), at=AT)
    rows = [(name, kind, 80, 1, kind) for name in ("OFF", "OUT") for kind in ("RRS", "NSPIN")]
    typed = offers(AT, *rows, ("BIG", "NSPIN", 80, 0)).with_columns(ASOfferType=pl.lit("OFFNS"))
    result = sced(with_backstop(AT, units, typed))
    assert [awards(result, name) for name in ("OFF", "OUT", "BIG")] == [
        [0, 0, 0, 0, 60],
        [0] * 5,
        [0] * 5,
    ]


def test_loads_give_reserve_from_their_consumption():
    """RELAY is NCLR_3 of ERCOT's load resource slides, with 20 MW of RRS wanted."""
    header = (
        "Resource Status MPC LPC Consumption UFRCapability ECRRamp SelfProvidedUFR SelfProvidedECRS"
    )
    loads = table(
        header,
        ("RELAY", "ONL", 50, 0, 50, 25, 2.5, 10, 25),
        ("MILL", "ONL", 90, 10, 90, 0, 3.0, 0, 0),
        at=AT,
    )
    bid = curves("Bid", at=AT, MILL=[(0, 5), (90, 5)])
    own = offers(AT, ("RELAY", "RRSUFR", 15, 2), ("MILL", "ECRS", 30, 1))
    result = sced(with_backstop(AT, loads, bid, own, RRS=[(20, 800)]))
    table_of_loads = result.tables["load-run"].select(
        "LoadRTRRAWDS", "LoadRTECRAWDS", "LoadBasePoint"
    )
    # MILL consumes 30 MW above LPC, at a loss, so as to have them to give up.
    assert table_of_loads.rows() == [(0, 30, 40), (20, 25, None)]


def test_tied_offers_share_by_size_and_no_more_is_bought_than_is_wanted():
    tied = offers(AT, ("A", "RRS", 10, 0), ("B", "RRS", 30, 0))
    result = sced(
        with_backstop(AT, *flat_units(AT, A=(50, 100), B=(50, 100)), tied, RRS=[(20, 800)])
    )
    assert [column(result, "RTRRAWDS", name) for name in "AB"] == [[5], [15]]


def test_step_two_mitigates_energy_and_not_reserve_offers():
    frames = [
        *flat_units(AT, FAR=(30, 900), NEAR=(400, 100)),
        table("Resource MitigatedOfferCap", ("NEAR", 80.0), at=AT),
        table("Constraint Limit Competitive", ("LINE", 450.0, False), at=AT),
        table("Constraint Resource ShiftFactor", ("LINE", "FAR", 1.0), at=AT),
        offers(AT, ("NEAR", "RRS", 30, 300)),
        demand_curves(AT, RRS=[(20, 800)]),
        demand(AT, 500),
    ]
    result = sced(frames, ["ReferenceLambda"])
    assert result.frame.select("ReferenceLambda", "SystemLambda", "RTMCPCRRS").row(0) == (
        30,
        80,
        300,
    )
    draft = {"methodology": "sced", "revision": "wide", "status": "draft"}
    draft["variables"] = {"CapBound": "4 * ReferenceLMP"}
    assert column(sced(frames, with_=draft), "SystemLambda") == [120]


def test_what_is_lacking_is_named_and_never_priced():
    def system(at):
        return [*flat_units(at, A=(20, 100), B=(40, 100)), demand(at, 95)]

    own, wanted = [("A", "RRS", 30, 1)], {"RRS": [(20, 800)]}
    frames = [*system(hour(0)), demand_curves(hour(0), **wanted)]
    frames += [*system(hour(1)), offers(hour(1), *own)]
    frames += [
        *system(hour(2)),
        offers(hour(2), *own, ("GHOST", "RRS", 5, 0)),
        demand_curves(hour(2), **wanted),
    ]
    frames += [
        *system(hour(3)),
        offers(hour(3), *own),
        demand_curves(hour(3), RRS=[(10, 5), (20, 800)]),
    ]
    frames += [
        *system(hour(4)),
        offers(hour(4), ("A", "RRS", -5, 1)),
        demand_curves(hour(4), **wanted),
    ]
    result = sced(frames)
    assert column(result, "SystemLambda") == [20, 20, 40, None, None]
    assert column(result, "RTMCPCRRS") == [None, None, 21, None, None]
    assert column(result, "RTMCPCRUS") == [None] * 5
    assert len(messages(result, "energy-only")) == 2
    for code, word in (
        ("unused-offers", "GHOST"),
        ("no-demand-curve", "REGUP"),
        ("bad-demand-curve", "rises"),
        ("bad-offer", "A has"),
    ):
        assert word in messages(result, code)[0]


def test_the_proxy_curves_of_6_5_7_3():
    header = "Resource ResourceType Status LSL HSL"
    rows = [
        ("SHORT", "CCGT90", "ON", 50, 200),
        ("WIND", "WIND", "ON", 0, 100),
        ("RUC", "CCGT90", "ONRUC", 50, 200),
    ]
    rows += [(name, "ESR", "ON", -50, 50) for name in ("BARE", "BUYS", "SELLS")]
    own = curves(
        at=AT,
        SHORT=[(80, 20), (150, 30)],
        RUC=[(50, 200), (150, 300)],
        BUYS=[(-30, 5), (-10, 9)],
        SELLS=[(10, 40), (30, 60)],
    )
    result = sced([table(header, *rows, at=AT), own, demand(AT, 300)], ["CurveMW", "CurvePrice"])
    built = (
        result.tables["sced-offer"]
        .select("Resource", "CurveMW", "CurvePrice")
        .rows_by_key("Resource")
    )
    assert built == {
        "SHORT": [(50, -250), (79, -249.99), (80, 20), (150, 30), (200, 30)],
        "WIND": [(0, -250), (99, -249.99), (100, 1500)],
        "RUC": [(0, 250), (49, 250), (50, 250), (100, 250), (150, 300), (200, 300)],
        "BARE": [(-50, -250), (0, -250), (0, 2000), (50, 2000)],
        "BUYS": [(-50, -250), (-30, -250), (-30, 5), (-10, 9), (0, 9), (0, 2000), (50, 2000)],
        "SELLS": [(-50, -250), (0, -250), (0, 40), (10, 40), (30, 60), (30, 2000), (50, 2000)],
    }


def test_under_nprr1188_a_controllable_load_with_no_bid_is_shed_at_voll():
    load = table("Resource MPC LPC Consumption CLR", ("MILL", 50, 10, 50, True), at=AT)
    result = sced([*flat_units(AT, A=(20, 100)), load, demand(AT, 120)], with_="nprr1188")
    assert column(result, "LoadBasePoint", "MILL", "load-run") == [30]
    assert result.frame.select("SystemLambda", "PowerImbalance").row(0) == (5000, 0)


def test_the_pricing_run_gives_each_service_its_adder():
    """Without the committed unit's 50 MW, A gives up reserve, and B's $40 sets energy."""
    frames = []
    for at, status in ((hour(0), "ONRUC"), (hour(1), "OUT")):
        frames += [
            *flat_units(at, A=(20, 100), B=(40, 100)),
            table("Resource Status LSL HSL", ("RUC", status, 50, 60), at=at),
            offers(at, ("A", "RRS", 30, 1)),
            demand_curves(at, RRS=[(20, 800)]),
            demand(at, 110),
        ]
    assert run("rtordpa", frames).frame.select("RTRDPA", "RTRDPARRS").rows() == [(20, 20), (0, 0)]


def test_a_sixth_service_is_a_spec():
    draft = """
methodology: services
revision: inertia
status: draft
families: {AS: {members: {IN: {name: Inertia, ASType: INERTIA, section: none}}}}
---
methodology: asdc
revision: inertia
status: draft
inputs: {ASType: {values: [REGUP, REGDN, RRS, ECRS, NSPIN, INERTIA]}}
solvers: {deal: {arguments: {flat: '"REGDN, INERTIA"'}}}
"""
    plan = table("HourStart ASType PlanMW", (f"{AT[:13]}:00:00", "INERTIA", 20), at=None)
    frames = [
        *flat_units(AT, A=(20, 100), B=(40, 100)),
        demand(AT, 95),
        offers(AT, ("A", "INERTIA", 30, 1)),
        plan,
    ]
    result = sced(frames, with_=draft)
    assert (column(result, "RTINAWDS", "A"), column(result, "RTMCPCINS")) == ([20], [21])


def test_the_60_day_files_are_read_as_they_come(ercot_data):
    """Three rows of each file make no system, so demand and a curve are added."""
    at, folder = "2026-07-08 00:00:21", ercot_data / "2026/sced60"
    files = [folder / f"{name}.csv" for name in ("gen", "esr", "load", "resource_as_offers")]
    result = sced([*files, demand_curves(at, ECRS=[(5, 100)], RRS=[(23.1, 100)])])
    assert column(result, "BasePoint", "ABINDUST_ESR1") == pytest.approx([1.6], abs=1e-5)
    # ERCOT awarded the loads just what they provide themselves.
    assert result.tables["load-run"]["LoadRTRRAWDS"].to_list() == [12.6, 10.5, 0]
    # Proxies offer an hour of all that AE and ABINDUST store, less five minutes of 1.6 MW.
    ecrs = result.tables["resource-run"]["RTECRAWDS"].sum()
    assert ecrs == pytest.approx(3.8943 + 0.244 - 1.6 / 12)
