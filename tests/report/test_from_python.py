"""What a Python program, and not a shell, needs of results and of `main`."""

import contextlib
import io
import json
import shutil
from pathlib import Path

import polars as pl
import pytest

import nodalrules
from nodalrules import NodalRulesError, Rules
from nodalrules.cli import main
from nodalrules.plugin import Writer, hookimpl
from nodalrules.spec.library import bundled_root

AFTERNOON = bundled_root() / "ordc/demo/afternoon.csv"


class Titles:
    @hookimpl
    def nodalrules_writers(self):
        def write(output, path):
            path.write_text(output.document.title, "utf-8")

        return [Writer("title", write, "The title alone")]


def printed(form):
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        assert main(["run", "ordc", str(AFTERNOON), "--format", form]) == 0
    return stream.getvalue()


def test_data_formats_go_to_a_stream_that_takes_only_text():
    runs = pl.read_csv(AFTERNOON).height
    assert pl.read_csv(io.StringIO(printed("csv"))).height == runs
    assert len(json.loads(printed("json"))["tables"]["run"]) == runs


@pytest.mark.parametrize("data", ["runs.csv", ["r*.csv"], Path()])
def test_a_result_is_not_written_over_its_input(data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copyfile(AFTERNOON, "runs.csv")
    result = nodalrules.run("ordc", data)
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(NodalRulesError) as refused:
        result.write(tmp_path / "runs.csv")
    assert refused.value.problems[0].code == "output-is-input"
    assert (tmp_path / "runs.csv").read_bytes() == AFTERNOON.read_bytes()


def test_a_plugin_that_is_passed_adds_its_format_to_that_result_alone(tmp_path):
    path, runs = tmp_path / "runs.title", pl.read_csv(AFTERNOON)
    nodalrules.run("ordc", runs, rules=Rules(plugins=[Titles()])).write(path)
    assert path.read_text("utf-8")
    with pytest.raises(NodalRulesError) as refused:
        nodalrules.run("ordc", runs).write(path)
    assert refused.value.problems[0].code == "bad-output"
