"""Telemetry to each QSE's RTASIAMT under the rules of July 2014, as an analyst would script it.

python settlement_pandas.py FOLDER PARQUET
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import norm

KEPT, VOLL, X, EEA1 = 0.99, 9000, 2000, 2300
# Table 1 of the ORDC methodology, summer, for the blocks that start at hour ending 23.
MU = np.array([374.88, 1044.81, 339.01, -695.94, -270.54, -730.33])
SIGMA = np.array([1503.97, 1252.25, 1679.70, 1251.05, 1284.96, 1331.49])
NAMES = {
    "SCED Time Stamp": "time",
    "SCEDTimestamp": "time",
    "Resource Type": "type",
    "Telemetered Resource Status": "status",
    "Base Point": "base",
    "Telemetered Net Output": "output",
    "Low Power Consumption": "LPC",
    "Real Power Consumption": "use",
    **{f"Ancillary Service {name}": name for name in ("REGUP", "RRS", "NSRS")},
    **{f"AS Responsibility for {name}": name for name in ("RRS", "NonSpin", "RegUp", "RegDown")},
}


def read(folder: Path, pattern: str) -> pd.DataFrame:
    files = (
        pd.read_csv(path, usecols=lambda name: "Curve" not in name)
        for path in sorted(folder.glob(pattern))
    )
    frame = pd.concat(files, ignore_index=True).rename(columns=NAMES)
    frame["time"] = pd.to_datetime(frame["time"], format="%m/%d/%Y %H:%M:%S").dt.tz_localize(
        "America/Chicago"
    )
    return frame


def generator_totals(units: pd.DataFrame, system: pd.DataFrame) -> pd.DataFrame:
    status, kind = units["status"], units["type"]
    on_line = ~status.isin(["OFF", "OFFNS", "OUT"])
    testing = status.isin(["ONTEST", "STARTUP", "SHUTDOWN"])
    starting = (status == "STARTUP") & (units["NSRS"] > 0)
    usual = on_line & ~testing & (units["output"] >= 0.95 * units["LSL"])
    counted = (usual | starting) & (kind != "NUC")
    settled = usual & (kind != "NUC") & (status != "ONRUC")
    responsive = usual & ~kind.isin(["WIND", "NUC"]) & (units["output"] > 0.95 * units["LSL"])
    limit = units["time"].map(system["RDF"]) * units["HSL"]
    duty = units["REGUP"] + units["RRS"] + units["NSRS"]
    parts = {
        "reserve": (units["HSL"] - units["base"]) * counted - units["NSRS"] * on_line,
        "off_reserve": units["HSL"] * (status == "OFFNS") + units["NSRS"] * on_line,
        "PRC": (limit - units["output"]).clip(0, 0.2 * limit) * responsive,
        "on_line": (units["HSL"] - units["output"]) * settled
        - duty * (status != "ONRUC")
        + units["NSRS"] * ~on_line,
        "off_capacity": units["HSL"] * (status == "OFFNS"),
        "off_duty": units["NSRS"] * ~on_line,
    }
    return pd.DataFrame(parts).groupby([units["time"], units["QSE"]]).sum()


def load_totals(loads: pd.DataFrame, system: pd.DataFrame) -> pd.DataFrame:
    in_sced, regulating, relay = (loads["status"] == code for code in ("ONCLR", "ONRGL", "ONRL"))
    non_spin = loads["NonSpin"] * (in_sced | regulating)
    duty = loads["RegUp"] + loads["RRS"] + loads["NonSpin"]
    factor = np.where(
        duty + loads["RegDown"] > 0,
        loads["time"].map(system["LRDF_1"]),
        loads["time"].map(system["LRDF_2"]),
    )
    limit = factor * loads["use"]
    parts = {
        "reserve": (loads["base"] - loads["LPC"] - loads["NonSpin"]) * in_sced
        + loads["RegUp"] * regulating
        + loads["RRS"] * relay,
        "off_reserve": loads["NonSpin"] * in_sced,
        "PRC": (limit - loads["LPC"]).clip(0, 0.2 * limit) * in_sced + loads["RRS"] * relay,
        "on_line": (loads["use"] - loads["LPC"]) * in_sced
        + loads["RegUp"] * (in_sced | regulating)
        + loads["RRS"] * relay
        - duty,
        "off_capacity": non_spin,
        "off_duty": non_spin,
    }
    return pd.DataFrame(parts).groupby([loads["time"], loads["QSE"]]).sum()


def adders(totals: pd.DataFrame, system: pd.DataFrame) -> pd.DataFrame:
    block = (totals.index.hour + 2) // 4 % 6
    spinning = KEPT * totals["reserve"] - X
    hourly = spinning + KEPT * totals["off_reserve"] * (totals["PRC"] > EEA1)
    half = 0.5 * (VOLL - system["SystemLambda"]).clip(lower=0)
    off_line = half * np.where(hourly <= 0, 1, norm.sf(hourly, MU[block], SIGMA[block]))
    on_line = half * np.where(
        spinning <= 0, 1, norm.sf(spinning, 0.5 * MU[block], 0.707 * SIGMA[block])
    )
    return pd.DataFrame({"on_price": on_line + off_line, "off_price": off_line})


def shares(times: pd.Series) -> pd.DataFrame:
    """The share of each interval that each run covers, for the intervals covered whole."""
    ends, start = times.shift(-1), times.dt.floor("15min")
    following = start + pd.Timedelta("15min")
    own = pd.DataFrame(
        {"time": times, "interval": start, "span": ends.clip(upper=following) - times}
    )
    spilt = pd.DataFrame({"time": times, "interval": following, "span": ends - following})
    pieces = pd.concat([own, spilt[ends > following]]).dropna()
    pieces["share"] = pieces.pop("span").dt.total_seconds() / 900
    return pieces[pieces.groupby("interval")["share"].transform("sum") > 1 - 1e-9]


def settle(folder: Path) -> pd.DataFrame:
    system = read(folder, "system.csv").set_index("time")
    by_qse = generator_totals(read(folder, "generators-*.csv"), system).add(
        load_totals(read(folder, "loads-*.csv"), system), fill_value=0
    )
    totals = by_qse.groupby("time").sum()
    pieces = shares(totals.index.to_series().reset_index(drop=True))
    rows = by_qse.reset_index().join(adders(totals, system), on="time").merge(pieces)
    values = rows[["on_line", "off_capacity", "off_duty", "on_price", "off_price"]]
    means = (
        values.mul(rows["share"], axis=0)
        .groupby([rows["interval"], rows["QSE"]])
        .sum()
        .reset_index()
    )
    lowest = pieces["time"].map(totals["PRC"]).groupby(pieces["interval"]).min()
    off_line = means["off_capacity"] * (means["interval"].map(lowest) > EEA1) - means["off_duty"]
    amount = -KEPT / 4 * (means["on_line"] * means["on_price"] + off_line * means["off_price"])
    return pd.DataFrame(
        {"IntervalStart": means["interval"], "QSE": means["QSE"], "RTASIAMT": amount.round(2)}
    )


if __name__ == "__main__":
    settle(Path(sys.argv[1])).to_parquet(sys.argv[2])
