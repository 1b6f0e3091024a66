"""ERCOT's Real-Time Simulation Examples Training (2025-04-22) and RTC+B Education (fall 2024).

Where a slide gives no reserve price, the one here is the lowest that supports its awards, by hand.
"""

import polars as pl
import pytest

from dispatch.frames import curves, table
from dispatch.today import column, demand, demand_curves, flat_units, hour, offers, sced

UNITS = {"G1": (14, 110), "G2": (15, 100), "G3": (30, 520), "G4": (29, 200), "G5": (10, 400)}
SCARCE = [(0, 5000), (6, 5000), (10, 3000)]
# Load, the RRS curve, base points and awards of G1 to G4, the LMP and the price of RRS
SLIDES = [
    (1100, [(0, 5000)], (110, 100, 290, 200), (0, 0, 0, 0), 30, 0),
    (1100, [(10, 5000)], (110, 100, 300, 190), (0, 0, 0, 10), 30, 21),
    (1100, [(20, 5000)], (110, 100, 310, 180), (0, 0, 0, 20), 30, 21),
    (1100, [(30, 5000)], (110, 90, 320, 180), (0, 10, 0, 20), 30, 35),
    (1100, [(40, 5000)], (110, 80, 330, 180), (0, 20, 0, 20), 30, 35),
    (1100, [(50, 5000)], (100, 80, 340, 180), (10, 20, 0, 20), 30, 36),
    (1100, [(51, 5000)], (99, 80, 341, 180), (11, 20, 0, 20), 30, 36),
    (1319, SCARCE, (110, 100, 519, 190), (0, 0, 0, 10), 30, 21),
    (1320, SCARCE, (110, 100, 520, 190), (0, 0, 0, 10), 3009, 3000),
    (1325, SCARCE, (110, 100, 520, 195), (0, 0, 0, 5), 5009, 5000),
    (1330, SCARCE, (110, 100, 520, 200), (0, 0, 0, 0), 7000.01, 5000),
]


@pytest.fixture(scope="module")
def slides():
    frames = []
    for number, (load, curve, *_) in enumerate(SLIDES):
        at = hour(number)
        frames += [*flat_units(at, **UNITS), demand(at, load), demand_curves(at, RRS=curve)]
        frames.append(offers(at, *((name, "RRS", 20, 20) for name in ("G1", "G2", "G4", "G5"))))
    return sced(frames, ["DispatchLambda"], set={"PBPC_MAX": 7000.01})


@pytest.mark.parametrize("number", range(len(SLIDES)))
def test_the_simulation_examples_come_out(slides, number):
    _, _, base_points, awards, lmp, mcpc = SLIDES[number]
    for name, expected in (("BasePoint", (*base_points, 400)), ("RTRRAWDS", (*awards, 0))):
        assert [column(slides, name, unit)[number] for unit in UNITS] == pytest.approx(expected)
    assert column(slides, "DispatchLambda")[number] == pytest.approx(lmp)
    assert column(slides, "SystemLambda")[number] == pytest.approx(min(lmp, 5000))
    assert column(slides, "RTMCPCRRS")[number] == pytest.approx(mcpc)


def test_moving_reserve_to_the_dearer_unit_prices_energy_at_40():
    at = hour(0)
    result = sced(
        [
            *flat_units(at, G1=(30, 100), G2=(50, 100)),
            offers(at, ("G1", "RRS", 30, 10), ("G2", "RRS", 30, 20)),
            demand_curves(at, RRS=[(20, 5000)]),
            demand(at, 90),
        ]
    )
    assert (column(result, "SystemLambda"), column(result, "RTMCPCRRS")) == ([40], [20])


def test_an_lmp_is_lambda_less_shift_factor_times_shadow_price():
    """The slide prints 36.88, from a shift factor that it rounds to -0.113."""
    at = hour(0)
    result = sced(
        [
            *flat_units(at, FAR=(32.72, 500), NEAR=(900, 50)),
            offers(at, ("FAR", "RRS", 30, 10)),
            demand_curves(at, RRS=[(20, 5000)]),
            demand(at, 90),
            table("Constraint Limit BaseFlow MaxShadowPrice", ("LINE", 10.0, 50.0, 36.63), at=at),
            table("Constraint Resource ShiftFactor", ("LINE", "NEAR", -0.113), at=at),
        ]
    )
    assert column(result, "LMP", "NEAR") == pytest.approx([36.86], abs=0.005)


def test_a_real_battery_fits_the_storage_limits(ercot_data):
    """Offered its posted awards for nothing at its posted base point, it is given them all.

    The file rounds SOC to 0.1 MWh and awards to 0.0001 MW. Any more ECRS is refused in the rows in
    which the stored energy is what limits it, so the limits are not merely loose.
    """
    path = ercot_data / "2026/esr_day/sced_2026-08-05.csv"
    rows = pl.read_csv(path, infer_schema_length=None).filter(
        pl.col("Resource Name") == "ANCHOR_ESR1"
    )
    frames, posted = [], {"ECRS": [], "NSPIN": [], "RRSPFR": []}
    for number, row in enumerate(rows.iter_rows(named=True)):
        at, output = hour(number % 24, f"2026-08-{5 + number // 24:02}"), row["Base Point"]
        state = (
            row[name] for name in ("LSL", "HSL", "State of Charge", "Minimum SOC", "Maximum SOC")
        )
        for name, awards in posted.items():
            awards.append(row[f"AS Awards {name}"] or 0)
        frames += [
            table("Resource LSL HSL SOC MinSOC MaxSOC", ("ESR", *state), at=at),
            curves(at=at, ESR=[(-40, 10), (40, 10)]),
            demand(at, output),
            offers(
                at,
                ("ESR", "NSPIN", 99, 0, 1),
                ("ESR", "RRSPFR", 99, 0, 2),
                ("ESR", "ECRS", 99, 0, 3),
            ),
            demand_curves(
                at,
                NSPIN=[(posted["NSPIN"][-1], 50)],
                RRS=[(posted["RRSPFR"][-1], 50)],
                ECRS=[(99, 1)],
            ),
        ]
    result = sced(frames)
    assert column(result, "RTNSAWDS", "ESR") == pytest.approx(posted["NSPIN"])
    assert column(result, "RTRRAWDS", "ESR") == pytest.approx(posted["RRSPFR"])
    spare = pl.Series(column(result, "RTECRAWDS", "ESR")) - pl.Series(posted["ECRS"], strict=False)
    assert spare.min() > -0.001
    assert (spare < 0.002).sum() == 25
