"""What a release offered keeps working. `record.py` saved each release's promises beside this."""

import json
import re
import shlex
import zipfile
from pathlib import Path

import polars as pl
import pytest
import yaml

import nodalrules
from nodalrules.cli import main
from released import interface

HERE = Path(__file__).parent
PROMISED = {
    path.stem: json.loads(zipfile.Path(path, "promised.json").read_text("utf-8"))
    for path in sorted(HERE.glob("*.zip"))
}
CORRECTED = yaml.safe_load((HERE / "corrected.yaml").read_text("utf-8"))
# The tables whose figures must stay. The others follow the specs, and keep only their columns.
FIGURES = {"run": ".*", "verify": "rows", "sweep": ".*", "diff": "impact", "explain": ""}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
releases = pytest.mark.parametrize("release", PROMISED)


@pytest.fixture
def saved(release, tmp_path):
    """The folder of a demo's inputs, and of the files that the release wrote there."""

    def unpacked(demo):
        with zipfile.ZipFile(HERE / f"{release}.zip") as archive:
            archive.extractall(
                tmp_path, [n for n in archive.namelist() if n.startswith(f"{demo}/")]
            )
        return tmp_path / demo

    return unpacked


def breaks(old, new):
    """How a call that suited the old parameters could fail with the new."""
    kinds = {name: (kind, required) for name, kind, required in new}
    order = [[name for name, kind, _ in each if kind in POSITIONAL] for each in (old, new)]
    needed = {name for name, _, required in old if required}
    found = [f"{name} is gone" for name, _, _ in old if name not in kinds]
    found += [
        f"{name} must now be given"
        for name, (kind, required) in kinds.items()
        if required and name not in needed and not kind.startswith("VAR")
    ]
    return found + ["the order changed"] * (order[1][: len(order[0])] != order[0])


def test_a_changed_signature_is_seen():
    def old(a, b=1, *, c=2): ...
    def new(b, a, *, d): ...

    assert breaks(interface.parameters(old), interface.parameters(new)) == [
        "c is gone",
        "b must now be given",
        "d must now be given",
        "the order changed",
    ]


@releases
def test_public_names_and_their_arguments(release):
    now = interface.names()
    for name, then in PROMISED[release]["names"].items():
        assert breaks(then["parameters"], now[name]["parameters"]) == [], name
        for member, parameters in then["members"].items():
            assert member in now[name]["members"], name
            assert breaks(parameters, now[name]["members"][member]) == [], f"{name}.{member}"


@releases
def test_commands_and_their_flags(release):
    now = interface.commands()
    for name, then in PROMISED[release]["commands"].items():
        assert set(then["flags"]) <= set(now[name]["flags"]), name
        assert len(then["arguments"]) <= len(now[name]["arguments"]), name
        assert sum(then["arguments"]) >= sum(now[name]["arguments"]), name
        assert all(each in then["required flags"] for each in now[name]["required flags"]), name


@releases
def test_what_a_spec_can_name_and_say(release):
    assert set(PROMISED[release]["spec names"]) - set(interface.spec_names()) == set()
    assert set(PROMISED[release]["spec keys"]) - set(interface.spec_keys()) == set()


@releases
@pytest.mark.parametrize("ending", ["csv", "parquet", "xlsx", "json"])
def test_saved_results_open_whole(saved, ending):
    folder = saved("ordc")
    result = nodalrules.run("reserve-prices", folder / f"saved.{ending}")
    expected = nodalrules.run("reserve-prices", folder / "afternoon.csv")
    assert result.frame["RTRSVPOR"].count() > 3
    assert result.frame["RTRSVPOR"].to_list() == pytest.approx(
        expected.frame["RTRSVPOR"].to_list(), abs=0.05
    )


@releases
def test_results_are_saved_as_they_were(saved):
    folder = saved("ordc")
    for ending, read in (("csv", pl.read_csv), ("parquet", pl.read_parquet)):
        path = folder / f"again.{ending}"
        assert main(["run", "ordc", str(folder / "afternoon.csv"), "-o", str(path)]) == 0
        then, now = read(folder / f"saved.{ending}"), read(path)
        assert now.schema == then.schema
        assert now.with_columns(pl.selectors.float().round(8)).equals(
            then.with_columns(pl.selectors.float().round(8))
        )


@releases
def test_saved_specs_still_apply(saved):
    folder = saved("ordc")
    rules = nodalrules.Rules(specs=folder / "saved-fit.yaml")
    assert nodalrules.verify("ordc", folder / "afternoon.csv", rules=rules).passed
    assert nodalrules.validate(folder / "saved-draft.yaml").passed


def is_figure(column, value):
    """Numbers, times and keys, but not sentences, nor the name of the last revision."""
    is_words = isinstance(value, str) and " " in value
    return not (is_words or column in ("version", "tolerance", "confirmed"))


def is_same(old, new):
    return new == (pytest.approx(old, rel=1e-6, abs=1e-6) if isinstance(old, float) else old)


def lost_rows(table, old_rows, new_rows, corrected):
    by_keys = {}
    for old in old_rows:
        about = old.get("result") or old.get("name")
        figures = {
            column: value
            for column, value in old.items()
            if is_figure(column, value)
            and not corrected(f"{table}.{column}")
            and not corrected(f"{table}.{column}[{about}]")
        }
        if corrected(f"{table}.*[{about}]") or corrected(f"{table}.*"):
            continue
        keys = tuple(column for column, value in figures.items() if isinstance(value, str))
        if keys not in by_keys:
            by_keys[keys] = {}
            for new in new_rows:
                by_keys[keys].setdefault(tuple(map(new.get, keys)), []).append(new)
        rivals = by_keys[keys].get(tuple(map(old.get, keys)), [])
        if not any(all(is_same(figures[name], new[name]) for name in figures) for new in rivals):
            yield {"then": figures, "now": rivals[:1]}


@pytest.mark.parametrize(
    ("release", "then"),
    [
        pytest.param(release, each, id=f"{release} {each['line']}")
        for release, promised in PROMISED.items()
        for each in promised["outputs"]
    ],
)
def test_the_demos_commands_give_what_they_gave(release, then, saved, capfd, monkeypatch):
    patterns = [
        each["values"] for each in CORRECTED[release] if re.search(each["commands"], then["line"])
    ]

    def corrected(name):
        return any(re.fullmatch(pattern, name) for pattern in patterns)

    monkeypatch.chdir(saved(then["demo"]))
    status = main([*shlex.split(then["line"]), "--format", "json"])
    out, err = capfd.readouterr()
    assert status == then["status"], err
    old, new = then["output"], json.loads(out)
    assert old.keys() <= new.keys()
    assert old["summary"].keys() <= new["summary"].keys()
    # The first table is the one that CSV holds.
    assert next(iter(new["tables"])) == next(iter(old["tables"]))
    if old["command"] == "explain" and not corrected("summary.value"):
        assert new["summary"]["value"] == pytest.approx(old["summary"]["value"])
    for table, rows in old["tables"].items():
        assert table in new["tables"]
        if rows and new["tables"][table]:
            assert [name for name in new["tables"][table][0] if name in rows[0]] == list(rows[0])
        if re.fullmatch(FIGURES[old["command"]], table):
            assert list(lost_rows(table, rows, new["tables"][table], corrected))[:2] == []


def test_a_draft_may_still_remove_a_notice_that_has_gone():
    draft = {"methodology": "sced", "revision": "mine", "status": "draft"}
    rules = nodalrules.Rules(as_of="2026-01-01", with_=[draft | {"remove": ["energy-only"]}])
    assert "SystemLambda" in nodalrules.show("sced", rules=rules).frame["name"]
