"""Readers may skim a large file for `explain`, and share large files among workers."""

from dataclasses import replace

import polars as pl
import pytest

import nodalrules
from nodalrules import progress
from nodalrules.compute.data.request import demand_of
from nodalrules.plugin import FILE, ROW
from nodalrules.rules.rulebook import Rulebook
from nodalrules_plugins.reading import delimited, read_ercot, sources

DAYS, UNITS = 12, 20
RULES = """
methodology: tally
revision: first
status: in-force
effective: 2000-01-01
grain: interval
inputs:
  Energy: {unit: MWh, grain: resource-interval}
variables:
  Total: {formula: sum(Energy), result: true}
  SoFar: {formula: 'running_total(Total, within="month")'}
"""


@pytest.fixture
def meters(tmp_path, monkeypatch):
    """One file of many blocks. On day d, every unit has d MWh in every interval."""
    monkeypatch.setattr(sources, "SMALL", 4096)
    monkeypatch.setattr(delimited, "BLOCK", 40_000)
    lines = [
        f"2024-06-{day:02} {at // 4:02}:{at % 4 * 15:02}:00,U{unit},{day}"
        for day in range(1, DAYS + 1)
        for at in range(96)
        for unit in range(UNITS)
    ]
    path = tmp_path / "meters.csv"
    path.write_text("\n".join(["IntervalStart,Resource,Energy", *lines, ""]))
    return path


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "tally.yaml").write_text(RULES)
    return nodalrules.Rules(specs=tmp_path / "tally.yaml")


def explained(variable, data, rules, **options):
    """The explanation, and the most rows that a pass over the files gave."""
    read = []
    token = progress.listener.set(lambda task, done, _: task == "Rows read" and read.append(done))
    try:
        return nodalrules.explain("tally", variable, data, rules=rules, **options), max(read)
    finally:
        progress.listener.reset(token)


def test_one_interval_reads_about_one_day(meters, rules):
    result, rows = explained("Total", meters, rules, at="2024-06-07 10:20")
    assert (result.row, result.value) == ("2024-06-07 10:15", 7 * UNITS)
    assert rows < 3 * 96 * UNITS


def test_a_value_keeps_its_line_after_skimmed_blocks(meters, rules):
    result, _ = explained("Energy", meters, rules, at="2024-06-07", keys={"Resource": "U3"})
    assert result.tree.source == f"{meters}:{2 + 6 * 96 * UNITS + 3}"


def test_a_formula_that_looks_back_has_the_rest_read(meters, rules):
    result, rows = explained("SoFar", meters, rules, at="2024-06-07 00:15")
    assert result.value == UNITS * (96 * (1 + 2 + 3 + 4 + 5 + 6) + 2 * 7)
    assert rows == DAYS * 96 * UNITS


def test_a_stray_row_of_the_day_is_found_in_any_block(meters, rules):
    lines = meters.read_text().splitlines()
    lines.insert(len(lines) - 500, "2024-06-07 10:15:00,LATE,1000")
    meters.write_text("\n".join(lines))
    assert explained("Total", meters, rules, at="2024-06-07 10:15")[0].value == 7 * UNITS + 1000


def test_a_time_past_the_files_gives_their_last_row(meters, rules):
    result, _ = explained("Total", meters, rules, at="2024-08-01")
    assert (result.row, result.value) == ("2024-06-12 23:45", DAYS * UNITS)
    assert "row-chosen" in {note.code for note in result.notes}


def test_the_choices_offered_are_those_of_all_days(meters, rules):
    with pytest.raises(nodalrules.NodalRulesError, match="from 2024-06-01 to 2024-06-12 23:45"):
        explained("Total", meters, rules, at="2024-05-01")


def test_the_shares_give_every_row_and_note_once(meters, rules, tmp_path):
    folder = tmp_path / "files"
    folder.mkdir()
    frame = pl.read_csv(meters)
    for at, piece in enumerate(frame.slice(10).iter_slices(5000)):
        piece.write_csv(folder / f"large-{at}.csv")
    frame.head(10).write_csv(folder / "small.csv")
    (folder / "readme.pdf").write_text("Not data.")
    request = demand_of([Rulebook("tally", rules)]).request
    shares = [list(read_ercot([folder], replace(request, share=(at, 3)))) for at in range(3)]
    places = [
        pl.concat(
            each.frame.select(pl.col(FILE).cast(pl.String), ROW)
            for each in share
            if each.frame.height
        )
        for share in shares
    ]
    assert all(each.height for each in places)
    assert pl.concat(places).height == pl.concat(places).n_unique() == frame.height
    notes = [note.code for share in shares for table in share for note in table.notes]
    assert notes == ["file-skipped"]
