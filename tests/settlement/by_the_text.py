"""Settlement in plain Python, written from the Protocols' text. It uses nothing of nodalrules.

Each function returns amounts by name, then by the start of the period in seconds and the keys.
"""

from collections import defaultdict
from itertools import pairwise

from settlement.synthetic_market import CO_OPTIMISED, SERVICES


def index(files, names, *keys):
    rows = (row for name in names.split() for row in files.get(name, ()))
    return {tuple(row[key] for key in keys): row for row in rows}


def seconds_by_run(files):
    """TLMP: for each Settlement Interval, the seconds of each SCED run inside it."""
    runs = sorted({row["SCEDTimestamp"] for row in files["lmps"]})
    tlmp = {row["IntervalStart"]: {} for row in files["load"]}
    for run, following in pairwise(runs):
        for start in range(run // 900 * 900, following, 900):
            if start in tlmp:
                tlmp[start][run] = min(following, start + 900) - max(run, start)
    return tlmp


def weighted(values, weights):
    return sum(values[run] * weights[run] for run in weights) / sum(weights.values())


def column(rows, name, runs, *keys):
    return {run: rows[run, *keys][name] for run in runs}


def reserve_imbalance(files):
    """6.6.1.6 and 6.7.2.2 to 6.7.2.6; before co-optimisation, 6.7.5(7) and (8)."""
    amounts = defaultdict(lambda: defaultdict(float))
    prices = index(files, "prices", "SCEDTimestamp")
    adders = index(files, "adders", "SCEDTimestamp")
    awards = index(files, "awards load-awards", "SCEDTimestamp", "QSE", "Resource")
    resources = {key[1:] for key in awards}
    tlmp_of = seconds_by_run(files)

    for row in files.get("imbalances", ()):
        tlmp, key = tlmp_of[row["IntervalStart"]], (row["IntervalStart"], row["QSE"])
        on, off, deployment = (
            weighted(column(adders, name, tlmp), tlmp) for name in ("RTORPA", "RTOFFPA", "RTORDPA")
        )
        amounts["RTASIAMT"][key] = -(row["RTASOLIMB"] * on + row["RTASOFFIMB"] * off)
        amounts["RTRDASIAMT"][key] = -row["RTASOLIMB"] * deployment
        amounts["RTRUCRSVAMT"][key] = -row["RTRUCRESP"] * on
        amounts["RTRDRUCRSVAMT"][key] = -row["RTRUCRESP"] * deployment

    for start, tlmp in tlmp_of.items():
        for s in SERVICES if start >= CO_OPTIMISED else ():
            run_price = {y: prices[y,][f"RTMCPC{s}S"] + prices[y,][f"RTRDPA{s}S"] for y in tlmp}
            mcpc, imbalance = weighted(run_price, tlmp), amounts[f"RT{s}IMBAMT"]
            for qse, resource in resources:
                award = column(awards, f"RT{s}AWDS", tlmp, qse, resource)
                own_price = weighted(run_price, {y: max(0.001, award[y]) * tlmp[y] for y in tlmp})
                imbalance[start, qse] -= weighted(award, tlmp) * own_price / 4
            for row in in_hour(files, "day-ahead", start):
                imbalance[start, row["QSE"]] += row[f"PC{s}R"] * mcpc / 4
            for row in in_hour(files, "positions", start):
                key = start, row["QSE"]
                imbalance[key] += (row[f"DASA{s}Q"] - row[f"{s}TP"] + row[f"{s}TS"]) * mcpc / 4
                amounts[f"RT{s}OAMT"][key] = row[f"DA{s}OAWD"] * mcpc / 4
                amounts[f"RT{s}TOAMT"][key] = row[f"RT{s}TO"] * mcpc / 4
    return amounts


def in_hour(files, name, start):
    return [row for row in files[name] if row["HourStart"] == start // 3600 * 3600]


def shares(files, seconds):
    """6.6.2: LRS for periods of 900 seconds, and HLRS for those of 3,600."""
    load = defaultdict(lambda: defaultdict(float))
    for row in files["load"]:
        load[row["IntervalStart"] // seconds * seconds][row["QSE"]] += row["RTAML"]
    return {
        (start, qse): max(0, own) / sum(max(0, each) for each in by_qse.values())
        for start, by_qse in load.items()
        for qse, own in by_qse.items()
    }


def allocation_to_load(files):
    """6.7.3; before co-optimisation, 6.7.6. The older amounts are whole cents on a statement."""
    parts = {f"LART{s}AMT": (f"RT{s}IMBAMT", f"RT{s}OAMT", f"RT{s}TOAMT") for s in SERVICES}
    older = {
        "LAASIRNAMT": ("RTASIAMT", "RTRUCRSVAMT"),
        "LARDASIRNAMT": ("RTRDASIAMT", "RTRDRUCRSVAMT"),
    }
    amounts, lrs, allocated = reserve_imbalance(files), shares(files, 900), {}
    for name, charges in (parts | older).items():
        totals = defaultdict(float)
        for charge in charges:
            for (start, _), amount in amounts[charge].items():
                totals[start] += round(amount, 2) if name in older else amount
        allocated[name] = {key: -totals[key[0]] * lrs[key] for key in lrs if key[0] in totals}
    return allocated


def day_ahead(files):
    """4.6.4.1, 4.6.4.2 and 6.7.1."""
    amounts, hlrs = defaultdict(lambda: defaultdict(float)), shares(files, 3600)
    for prices in files["day-ahead-prices"]:
        hour = prices["HourStart"]
        for s in SERVICES:
            mcpc, bought, arranged, owed = prices[f"MCPC{s}"], 0.0, {}, {}
            for row in in_hour(files, "day-ahead", hour):
                amounts[f"PC{s}AMT"][hour, row["QSE"]] -= mcpc * row[f"PC{s}R"]
                bought += row[f"PC{s}R"]
            for row in in_hour(files, "positions", hour):
                amounts[f"DAPC{s}OAMT"][hour, row["QSE"]] = -mcpc * row[f"DA{s}OAWD"]
                bought += row[f"DA{s}OAWD"]
                arranged[row["QSE"]] = row[f"DASA{s}Q"]
            for row in in_hour(files, "obligations", hour):
                owed[row["QSE"]] = row[f"DA{s}O"]
            price = bought and mcpc * bought / (sum(owed.values()) - sum(arranged.values()))
            for qse in {*owed, *arranged}:
                charge = price * (owed.get(qse, 0) - arranged.get(qse, 0))
                obligation = (bought + sum(arranged.values())) * hlrs.get((hour, qse), 0)
                amounts[f"DA{s}AMT"][hour, qse] = charge
                true_up = (obligation - arranged.get(qse, 0)) * price - charge
                amounts[f"DARTPC{s}AMT"][hour, qse] = true_up
    return amounts


def energy_imbalance(files):
    """6.6.1.1, 6.6.1.2, 6.6.3.1 and 6.6.3.2, where each resource has a meter of its own."""
    lmps = index(files, "lmps", "SCEDTimestamp", "SettlementPoint")
    zone_load = index(files, "zone-load", "SCEDTimestamp")
    base_points = index(files, "base-points", "SCEDTimestamp", "Resource")
    prices = index(files, "prices", "SCEDTimestamp")
    adders = index(files, "adders", "SCEDTimestamp")
    tlmp_of = seconds_by_run(files)

    def price(start, point, weights=None):
        tlmp = tlmp_of[start]
        if start >= CO_OPTIMISED:
            adder = column(prices, "RTRDPA", tlmp)
        else:
            adder = {y: adders[y,]["RTORPA"] + adders[y,]["RTORDPA"] for y in tlmp}
        by_run = {y: tlmp[y] * (weights[y] if weights else 1) for y in tlmp}
        return max(-251, weighted(column(lmps, "LMP", tlmp, point), by_run) + weighted(adder, tlmp))

    amounts = defaultdict(float)
    for row in files["meters"]:
        start, point = row["IntervalStart"], row["SettlementPoint"]
        bp = column(base_points, "BP", tlmp_of[start], row["Resource"])
        output = price(start, point, {y: max(0.001, max(0, bp[y])) for y in bp})
        charging = price(start, point, {y: max(0.001, abs(min(0, bp[y]))) for y in bp})
        revenue = output * row["MEB"] if row["MEB"] > 0 else 0
        amounts[start, row["QSE"], point] -= revenue + charging * row["MEBL"]
    for row in files["load"]:
        start, point = row["IntervalStart"], row["SettlementPoint"]
        by_energy = price(start, point, column(zone_load, "SEL", tlmp_of[start]))
        amounts[start, row["QSE"], point] += by_energy * row["RTAML"]
    for row in files["trades"]:
        start, point = row["IntervalStart"], row["SettlementPoint"]
        bought = row["RTQQEP"] - row["RTQQES"]
        amounts[start, row["QSE"], point] -= price(start, point) * bought / 4
    for row in files["day-ahead-energy"]:
        point, bought = row["SettlementPoint"], row["DAEP"] - row["DAES"]
        for start in range(row["HourStart"], row["HourStart"] + 3600, 900):
            amounts[start, row["QSE"], point] -= price(start, point) * bought / 4
    return {"RTEIAMT": amounts}
