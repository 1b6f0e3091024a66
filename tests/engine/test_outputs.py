"""Outputs as people meet them: locked files, permissions, home folders, pipes and full disks."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from nodalrules.cli.app import COMMANDS

ROWS = "".join(f"2024-05-{day:02} {hour:02}:00,2\n" for day in range(1, 29) for hour in range(24))
RUN = ("run", "tariff", "data.csv", "--specs", "specs")


@pytest.fixture(autouse=True)
def folder(world, monkeypatch):
    monkeypatch.chdir(world.found().folder)
    # The empty cell earns a warning.
    world.file("data.csv", f"Hour,Energy\n2024-04-30 23:00,\n{ROWS}")
    return world.folder


@pytest.mark.parametrize(("name", "program"), [("out.xlsx", "Excel"), ("out.csv", "Excel")])
def test_a_locked_file_is_to_be_closed_and_is_kept(cli, folder, monkeypatch, name, program):
    def locked(self, target):
        raise PermissionError(13, "The process cannot access the file")

    (folder / name).write_text("old")
    before = set(folder.iterdir())
    monkeypatch.setattr(Path, "replace", locked)
    status, _, err = cli(*RUN, "-o", name)
    assert (status, f"close it in {program}" in err) == (2, True)
    assert ((folder / name).read_text(), set(folder.iterdir())) == ("old", before)


def test_an_output_is_made_in_its_own_folder_like_any_file(cli, folder, monkeypatch):
    # On Windows a file keeps the access rules of the folder in which it was made.
    moved, replace = [], Path.replace
    monkeypatch.setattr(Path, "replace", lambda self, to: moved.append(self) or replace(self, to))
    assert cli(*RUN, "-o", "out.csv")[0] == 0
    assert [each.parent for each in moved] == [folder.resolve()]
    assert (folder / "out.csv").stat().st_mode == (folder / "data.csv").stat().st_mode


def test_a_tilde_that_the_shell_left_is_the_home_folder(cli, folder, monkeypatch):
    (home := folder / "home").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    assert cli(*RUN, "-o", "~/out.csv")[0] == 0
    assert (home / "out.csv").read_text().startswith("Hour,Charge")


def run_into(stream, *flags):
    command = [sys.executable, "-m", "nodalrules", *RUN, *flags]
    return subprocess.run(command, stdout=stream, stderr=subprocess.PIPE, text=True, check=False)


@pytest.mark.parametrize("form", ["csv", "table"])
def test_a_reader_that_stops_early_still_gets_the_warnings(form):
    reading, writing = os.pipe()
    os.close(reading)
    done = run_into(writing, "--format", form)
    os.close(writing)
    assert (done.returncode, "warning:" in done.stderr) == (0, True)
    assert "Broken" not in done.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output_is_named():
    with Path("/dev/full").open("w") as full:
        done = run_into(full, "--format", "csv")
    assert (done.returncode, "error: write-failed" in done.stderr) == (2, True)
    assert "Exception" not in done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_no_python_types(cli, command):
    status, out, _ = cli(command, "--help")
    assert status == 0
    assert re.findall(r"<\w+>|\b(?:TEXT|INTEGER|FLOAT|PATH|None|str)\b|x>=|\{\w+\}", out) == []
