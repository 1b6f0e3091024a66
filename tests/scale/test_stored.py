"""Results that wait on disk read and write as those in memory do."""

import pickle

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules.cli import main
from nodalrules.compute.data import stored
from nodalrules.compute.data.stored import StoredTable
from nodalrules.tables import LargeTables


@pytest.fixture
def on_disk(by_day, monkeypatch):
    """Call it to set every result aside."""

    def start():
        by_day()
        monkeypatch.setattr(stored, "HELD_CELLS", 0)

    return start


def test_pieces_share_one_schema(on_disk):
    on_disk()
    table = StoredTable()
    table.append(pl.DataFrame(schema={"key": pl.String}))
    table.append(pl.DataFrame({"key": [1.0], "version": pl.Series(["a"], dtype=pl.Enum(["a"]))}))
    later = {"key": [2.0], "version": pl.Series(["b"], dtype=pl.Enum(["b"])), "more": [5]}
    table.append(pl.DataFrame(later))
    assert table.is_on_disk
    assert table.frame.rows() == [(1.0, "a", None), (2.0, "b", 5)]
    assert [piece.schema for piece in table.pieces()] == [table.frame.schema] * 2


@pytest.mark.parametrize("extension", ["csv", "json", "parquet"])
def test_a_file_is_written_without_loading_the_table(
    telemetry, on_disk, tmp_path, monkeypatch, extension
):
    whole, cut = tmp_path / f"whole.{extension}", tmp_path / f"cut.{extension}"
    nodalrules.run("reserves", telemetry).write(whole)
    on_disk()
    monkeypatch.delattr(StoredTable, "frame")
    nodalrules.run("reserves", telemetry).write(cut)
    if extension == "parquet":
        assert_frame_equal(pl.read_parquet(cut), pl.read_parquet(whole), check_exact=True)
    else:
        figures = (path.read_text().partition('"notes"')[0] for path in (cut, whole))
        assert next(figures) == next(figures) != ""


def test_the_terminal_shows_the_ends_without_loading_the_table(
    telemetry, on_disk, monkeypatch, capsys
):
    def rows_printed():
        assert main(["run", "reserves", str(telemetry), "--table", "run"]) == 0
        return [line for line in capsys.readouterr().out.splitlines() if "2015-" in line]

    expected = rows_printed()
    on_disk()
    monkeypatch.delattr(StoredTable, "frame")
    assert rows_printed() == expected != []


def test_tables_on_disk_are_still_a_mapping_of_frames(telemetry, on_disk):
    expected = nodalrules.run("reserves", telemetry).tables
    on_disk()
    tables = nodalrules.run("reserves", telemetry).tables
    assert isinstance(tables, LargeTables)
    copied = pickle.loads(pickle.dumps(tables))
    assert list(copied) == list(expected)
    for grain, frame in expected.items():
        assert_frame_equal(copied[grain], frame, check_exact=True)
