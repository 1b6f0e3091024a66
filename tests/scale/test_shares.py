"""Large files are read side by side. That must change no result, note or error."""

import shutil

import polars as pl
import pytest

import nodalrules
from nodalrules.compute.batches import shares


@pytest.fixture
def padded(telemetry, tmp_path):
    """The telemetry, with a column that makes each file of resources large."""
    folder = shutil.copytree(telemetry, tmp_path / "padded")
    for path in (*folder.glob("generators-*.csv"), folder / "loads.csv"):
        rows = pl.read_csv(path, infer_schema=False)
        rows.with_columns(Remark=pl.lit("x" * (3_500_000 // rows.height))).write_csv(path)
    return folder


@pytest.fixture
def with_threads(monkeypatch):
    """Sets the number of threads, and gives the list of the shares that are then read."""
    read, read_share = [], shares.read_share

    def recorded(*arguments):
        read.append(arguments[-1])
        return read_share(*arguments)

    def choose(count):
        monkeypatch.setattr(shares, "thread_count", lambda: count)
        return read

    monkeypatch.setattr(shares, "read_share", recorded)
    return choose


@pytest.mark.parametrize("in_batches", [False, True])
def test_results_and_notes_are_those_of_one_thread(
    padded, with_threads, by_day, as_json, in_batches
):
    with_threads(1)
    expected = as_json(nodalrules.run("as-imbalance", padded))
    read = with_threads(3)
    if in_batches:
        by_day()
    assert as_json(nodalrules.run("as-imbalance", padded)) == expected
    assert read == [(0, 3), (1, 3), (2, 3)]


def test_explain_gives_what_one_thread_does(padded, with_threads, as_json):
    def explained():
        where = {"at": "2015-10-23 14:30", "keys": {"QSE": "Q1"}}
        return as_json(nodalrules.explain("as-imbalance", "RTASIAMT", padded, **where))

    with_threads(1)
    expected = explained()
    read = with_threads(2)
    assert explained() == expected
    assert read


def test_the_fault_of_the_first_file_is_given_though_another_thread_meets_its_own_sooner(
    padded, with_threads
):
    for name, row in (("generators-a.csv", -1), ("generators-b.csv", 1)):
        lines = (padded / name).read_text().splitlines()
        lines[row] = f"2015-13-45{lines[row][10:]}"
        (padded / name).write_text("\n".join(lines) + "\n")
    read = with_threads(3)
    with pytest.raises(nodalrules.NodalRulesError) as raised:
        nodalrules.run("as-imbalance", padded)
    assert read
    assert raised.value.problems[0].place.file.endswith("generators-a.csv")


def test_large_files_with_nothing_for_the_rules_are_an_error(tmp_path, with_threads):
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text("Colour,Shape\n" + "red,round\n" * 300_000)
    read = with_threads(2)
    with pytest.raises(nodalrules.NodalRulesError) as raised:
        nodalrules.run("ordc", tmp_path)
    assert read
    assert "no-rows" in {each.code for each in raised.value.problems}
