"""A small made-up market, as plain rows with times in seconds and as a user's tables."""

import random
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import polars as pl

CENTRAL = ZoneInfo("America/Chicago")
CO_OPTIMISED = datetime(2025, 12, 5, tzinfo=CENTRAL).timestamp()
SERVICES = ("RU", "RD", "RR", "NS", "ECR")
# Each resource's QSE and node.
GENERATORS = {
    "GAS_1": ("QALPHA", "GAS_RN"),
    "GAS_2": ("QALPHA", "GAS_RN"),
    "CELL_1": ("QBETA", "CELL_RN"),
}
POINTS = ("GAS_RN", "CELL_RN", "LZ_WEST", "HB_NORTH")
# QGAMMA has a Load Resource, QLOAD only serves load, and QBANK only trades.
LOAD_SERVING = ("QALPHA", "QGAMMA", "QLOAD")
TIMES = ("SCEDTimestamp", "IntervalStart", "HourStart")


def midnight(day):
    return int(datetime.combine(day, time(), CENTRAL).timestamp())


def market(first: date, days=1, seed=1):
    """Lists of rows by file. Runs are uneven, and reach just past both ends."""
    draw = random.Random(seed)
    start, end = midnight(first), midnight(first + timedelta(days))
    runs = [at + draw.randint(5, 40) for at in range(start - 300, end + 1, 300)]
    runs = sorted(runs + [at + 120 for at in draw.sample(runs[1:-2], 12)])
    files = {}
    for run in runs:
        _add_run(files, run, draw)
    for hour in range(start, end, 3600):
        _add_hour(files, hour, draw)
    for interval in range(start, end, 900):
        _add_interval(files, interval, draw)
    return files


def _add(files, name, **row):
    files.setdefault(name, []).append(row)


def _some(draw, most):
    """Often nothing, as awards and adders are."""
    return round(draw.uniform(0, most), 2) if draw.random() < 0.6 else 0.0


def _by_service(draw, **most):
    return {
        name.replace("XX", code): _some(draw, top)
        for name, top in most.items()
        for code in SERVICES
    }


def _add_run(files, run, draw):
    at = {"SCEDTimestamp": run}
    if run < CO_OPTIMISED:
        adders = {
            "RTORPA": _some(draw, 300),
            "RTOFFPA": _some(draw, 90),
            "RTORDPA": _some(draw, 50),
        }
        _add(files, "adders", **at, **adders)
    # The run that straddles the change is posted in both forms.
    if run > CO_OPTIMISED - 300:
        prices = _by_service(draw, RTMCPCXXS=900, RTRDPAXXS=40)
        _add(files, "prices", **at, **prices, RTRDPA=_some(draw, 50))
        for name, (qse, _) in GENERATORS.items():
            _add(files, "awards", **at, QSE=qse, Resource=name, **_by_service(draw, RTXXAWDS=80))
        awards = _by_service(draw, RTXXAWDS=20)
        _add(files, "load-awards", **at, QSE="QGAMMA", Resource="MILL_LD1", MPC=50.0, **awards)
    for name, (qse, _) in GENERATORS.items():
        low = -100 if name == "CELL_1" else 0
        base_point = draw.choice([0.0, round(draw.uniform(low, 200), 1)])
        _add(files, "base-points", **at, QSE=qse, Resource=name, BP=base_point)
    for point in POINTS:
        _add(files, "lmps", **at, SettlementPoint=point, LMP=round(draw.uniform(-700, 900), 2))
    _add(files, "zone-load", **at, SettlementPoint="LZ_WEST", SEL=draw.uniform(3000, 9000))


def _add_hour(files, hour, draw):
    at = {"HourStart": hour}
    for qse, point in (("QALPHA", "GAS_RN"), ("QLOAD", "LZ_WEST"), ("QBANK", "HB_NORTH")):
        energy = {"DAES": _some(draw, 200), "DAEP": _some(draw, 200)}
        _add(files, "day-ahead-energy", **at, QSE=qse, SettlementPoint=point, **energy)
    if hour < CO_OPTIMISED:
        return
    _add(files, "day-ahead-prices", **at, **_by_service(draw, MCPCXX=60))
    # TRIPPED_1 is in no run, and GAS_2 sells nothing day-ahead.
    sellers = {"GAS_1": "QALPHA", "CELL_1": "QBETA", "TRIPPED_1": "QBETA", "MILL_LD1": "QGAMMA"}
    for name, qse in sellers.items():
        _add(files, "day-ahead", **at, QSE=qse, Resource=name, **_by_service(draw, PCXXR=60))
    for qse in ("QALPHA", "QBANK"):
        position = _by_service(draw, DASAXXQ=9, XXTP=20, XXTS=20, DAXXOAWD=30, RTXXTO=3)
        _add(files, "positions", **at, QSE=qse, **position)
    # The obligations add up to what was bought or self-arranged.
    supply = [*files["day-ahead"][-len(sellers) :], *files["positions"][-2:]]
    for qse, share in zip(LOAD_SERVING, (0.2, 0.3, 0.5), strict=True):
        owed = {f"DA{code}O": share * _supplied(supply, code) for code in SERVICES}
        _add(files, "obligations", **at, QSE=qse, **owed)


def _supplied(rows, code):
    names = (f"PC{code}R", f"DA{code}OAWD", f"DASA{code}Q")
    return sum(row.get(name, 0) for row in rows for name in names)


def _add_interval(files, interval, draw):
    at = {"IntervalStart": interval}
    for qse in LOAD_SERVING:
        load = round(draw.uniform(-20 if qse == "QALPHA" else 100, 300), 3)
        _add(files, "load", **at, QSE=qse, SettlementPoint="LZ_WEST", RTAML=load)
    for name, (qse, point) in GENERATORS.items():
        charging = -_some(draw, 25) if name == "CELL_1" else 0.0
        meter = {"MEB": round(draw.uniform(-2, 50), 3), "MEBL": charging}
        _add(files, "meters", **at, QSE=qse, Resource=name, SettlementPoint=point, **meter)
    trade = {"RTQQEP": _some(draw, 50), "RTQQES": _some(draw, 50)}
    _add(files, "trades", **at, QSE="QBANK", SettlementPoint="LZ_WEST", **trade)
    for qse in ("QALPHA", "QBETA") if interval < CO_OPTIMISED else ():
        held = {name: round(draw.uniform(-40, 90), 3) for name in ("RTASOLIMB", "RTASOFFIMB")}
        _add(files, "imbalances", **at, QSE=qse, **held, RTRUCRESP=_some(draw, 5))


def tables(files, *names):
    """The files as frames. Runs are stamped as ERCOT does, with a flag for the repeated hour."""
    return [_frame(files[name]) for name in names or files if name in files]


def _frame(rows):
    frame = pl.DataFrame(rows)
    column = next(name for name in TIMES if name in frame.columns)
    moments = [datetime.fromtimestamp(at, UTC).astimezone(CENTRAL) for at in frame[column]]
    if column != "SCEDTimestamp":
        return frame.with_columns(pl.Series(column, [each.isoformat() for each in moments]))
    return frame.with_columns(
        pl.Series(column, [f"{each:%m/%d/%Y %H:%M:%S}" for each in moments]),
        pl.Series("RepeatedHourFlag", ["NY"[each.fold] for each in moments]),
    )
