import shlex
import shutil
from importlib.resources import files

import pytest

from nodalrules.cli import main
from report.reading import Report


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Runs a command beside its methodology's demo files, and reads the page that it writes."""
    monkeypatch.chdir(tmp_path)

    def made(command, status=0):
        words = shlex.split(command)
        demo = files("nodalrules_specs").joinpath(*words[1:2], "demo")
        for each in demo.iterdir() if demo.is_dir() else ():
            if each.name.endswith(".csv"):
                shutil.copyfile(each, each.name)
        assert main([*words, "-o", "report.html"]) == status
        return Report(tmp_path / "report.html")

    return made


@pytest.fixture
def cli(capsys):
    """Runs a command, and gives its status, its output and its messages."""

    def call(*words):
        return main([str(each) for each in words]), *capsys.readouterr()

    return call
