"""Takes something out of each demo's input. No figure or verdict may change in silence.

A figure must be unchanged or empty, or else a new message must name what is missing. What cannot
be known to be missing is not taken out: a point of a curve, a row of a case that has no time, a
key's only row, or a file's first or last time.
"""

import csv
import json
import os
import random
import re
from pathlib import Path

import pytest

from nodalrules.analysis.demo import demo_names, load_demo
from nodalrules.cli import main

# How many removals of each kind are tried on each demo. Raise it for a longer search.
TRIES = int(os.environ.get("NODALRULES_REMOVALS", "1"))
FLEET = "generators.csv loads.csv"
TODAY = "prices.csv awards.csv day-ahead.csv positions.csv"
FACTORS = "--set RDF=0.98 --set RDFW=0.98 --set LRDF_1=0.95 --set LRDF_2=0.95"
# Each demo's complete input, and a change of rules that moves its results.
CASES = [
    ("as-imbalance", f"{FLEET} system.csv", "--set VOLL=5000"),
    ("as-imbalance", " ".join(f"today/{each}" for each in TODAY.split()), "RTRDPARRS=9"),
    ("as-plan", "regulation.csv forecast.csv today.csv balancing.csv", "BLOCKS=6"),
    ("asdc", "plan.csv", "VOLL=2000"),
    ("back-cast", "runs.csv gas.csv qses.csv", "VOLL=7000"),
    ("bes", "zones.csv bids.csv resources.csv constraints.csv zone-factors.csv", ""),
    ("co-optimisation", "resources.csv offers.csv system.csv", "--with approach-2"),
    ("dam-as", "day-ahead-prices.csv day-ahead.csv positions.csv obligations.csv load.csv", ""),
    ("energy-imbalance", "lmps.csv adders.csv base-points.csv nodes.csv meters.csv", "RTRDPA=0"),
    ("load-allocation", f"{TODAY} load.csv", "RTRDPARRS=0"),
    ("lolp", "reserves.csv", ""),
    ("offer-cap", "prices.csv gas.csv alerts.csv", "EPP_HOURS=6"),
    ("ordc", "afternoon.csv", "VOLL=7000"),
    ("pnm", "prices.csv gas.csv", "THRESHOLD=25000"),
    ("prc", f"{FLEET} {FACTORS}", "RESPONSE_LIMIT=0.1"),
    ("reserve-prices", "afternoon.csv", "VOLL=5000"),
    ("reserves", FLEET, "DF=0.05"),
    ("resource-revenue", "prices.csv lmps.csv awards.csv meters.csv day-ahead.csv", "RTRDPA=0"),
    ("rprs", "zones.csv bids.csv constraints.csv zone-factors.csv bid-factors.csv", ""),
    ("rtordpa", "resources.csv offers.csv system.csv", "--with nprr1081"),
    ("sced", "resources.csv constraints.csv shift-factors.csv", "MitigatedOfferCap=150"),
    ("spp", "lmps.csv afternoon.csv", "VOLL=5000"),
]
TIME = re.compile(r"(?i).*(time ?stamp|start|date|day|hour(ending)?|interval|flag)")
KEY = re.compile(r"QSE|Resource( Name)?|SettlementPoint|(AS|Ancillary)Type|Zone|Constraint|Bid")
UNKNOWABLE = {"Point", "Case"}
PLAIN = ("version", "status")
COLUMNS = {"diff": ("before", "after", "change"), "verify": ("computed",)}


def test_every_demo_has_a_case():
    assert {name for name, _, _ in CASES} == set(demo_names())


class File:
    def __init__(self, name):
        self.path = Path(name)
        self.header, *self.rows = csv.reader(self.path.read_text().splitlines())
        self.times, self.keys = (
            [at for at, each in enumerate(self.header) if pattern.fullmatch(each)]
            for pattern in (TIME, KEY)
        )

    def write(self, rows, without=None):
        lines = [[c for at, c in enumerate(row) if at != without] for row in (self.header, *rows)]
        with self.path.open("w", newline="") as file:
            csv.writer(file).writerows(lines)

    def time(self, row):
        return tuple(row[at] for at in self.times)

    def key(self, row):
        return [row[at] for at in self.keys]

    def inner_times(self):
        times = list(dict.fromkeys(map(self.time, self.rows)))
        return times[1:-1] if self.times and UNKNOWABLE.isdisjoint(self.header) else []


def remove_column(file, dice):
    values = [
        at
        for at, name in enumerate(file.header)
        if at not in (*file.times, *file.keys) and name not in UNKNOWABLE
    ]
    if values:
        file.write(file.rows, at := dice.choice(values))
        return {"what": f"the column {file.header[at]}", "names": [file.header[at]]}
    return None


def remove_row(file, dice):
    keys = [file.key(row) for row in file.rows]
    rows = [row for row in file.rows if file.keys and keys.count(file.key(row)) > 1]
    if rows and file.inner_times():
        row = dice.choice(rows)
        file.write(each for each in file.rows if each is not row)
        return {"what": f"the row {row}", "names": file.key(row), "time": file.time(row)}
    return None


def remove_run(file, dice):
    if times := file.inner_times():
        time = dice.choice(times)
        file.write(row for row in file.rows if file.time(row) != time)
        return {"what": f"the time {time}", "names": [], "time": time}
    return None


def remove_file(file, _):
    file.path.unlink()
    return {"what": "the file", "names": file.header}


def outcome(words, capfd):
    """The command's JSON, or None if it refused the input, which is never in silence."""
    capfd.readouterr()
    kept = [each for each in words if not each.endswith(".csv") or Path(each).exists()]
    status = main([*kept, "--format", "json"])
    out, err = capfd.readouterr()
    assert "internal-error" not in err, err
    return json.loads(out) if status < 2 else None


def figures(output):
    """Each number by its table, the row's times and keys, and its column."""
    found = {"passed": output["summary"].get("passed")}
    compared = {"diff": ["impact"], "verify": ["rows"]}.get(output["command"], output["tables"])
    for table in compared:
        for row in output["tables"].get(table, ()):
            place = [v for c, v in row.items() if isinstance(v, str) and c not in PLAIN]
            place += [v for c, v in row.items() if c.endswith("Point") or c == "Rank"]
            for column in COLUMNS.get(output["command"], row):
                if isinstance(row[column], float):
                    found[table, *place, column] = row[column]
    return found


def changed(before, after):
    old, new = figures(before), figures(after)
    if not new["passed"]:
        # To fail is never silent.
        del new["passed"]
    return [
        (place, old[place], value)
        for place, value in new.items()
        if place in old and value != pytest.approx(old[place], abs=1e-6)
    ]


def is_named(removal, before, after):
    said = {each["message"] for each in before["notes"]}
    new = [each["message"] for each in after["notes"] if each["message"] not in said]
    if "time" in removal:
        # A message may give the run itself, those on either side, or the period that holds it.
        has_time = any(re.search(r"\d{4}-\d\d-\d\d", each) for each in new)
        return has_time or any(name in each for name in removal["names"] for each in new)
    words = {plain(each) for message in new for each in re.findall(r"\w+", message)}
    return any(plain(name) in words or RENAMED.get(name) in words for name in removal["names"])


def plain(name):
    return re.sub(r"\W", "", name).lower()


# The rules' names for ERCOT's headers, where they are not the same words.
RENAMED = {
    "Telemetered Resource Status": "status",
    "Telemetered Net Output": "netoutput",
    "Real Power Consumption": "consumption",
    "Low Power Consumption": "lpc",
    "Quantity": "plan",
    "Max Power Consumption": "mpc",
}


@pytest.mark.parametrize(("name", "given", "change"), CASES, ids=[each[0] for each in CASES])
def test_a_removal_changes_nothing_in_silence(name, given, change, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    load_demo(name).save(tmp_path)
    words = [name, *given.split()]
    files = [File(each) for each in words if each.endswith(".csv")]
    commands = [["run", *words]]
    if name != "ordc":
        assert main(["run", *words, "-o", "published.csv"]) == 0
    commands.append(["verify", *words, "published.csv"])
    if change:
        commands.append(["diff", *words, *([] if change[0] == "-" else ["--set"]), *change.split()])
    complete = [outcome(each, capfd) for each in commands]
    assert None not in complete
    dice, silent = random.Random(f"{name} {given}"), []
    for remove in (remove_column, remove_row, remove_run, remove_file) * TRIES:
        for file in dice.sample(files, len(files)):
            if removal := remove(file, dice):
                for command, before in zip(commands, complete, strict=True):
                    after = outcome(command, capfd)
                    if after and changed(before, after) and not is_named(removal, before, after):
                        new = [each["code"] for each in after["notes"]]
                        what = f"{command[0]} without {removal['what']} of {file.path}"
                        silent.append(f"{what}: {changed(before, after)[0]}; {new}")
                file.write(file.rows)
                break
    assert silent == [], "\n".join(silent)
