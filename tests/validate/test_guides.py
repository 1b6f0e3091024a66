"""Runs the guides as a reader would, and finds the output that they quote."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from nodalrules.cli import main

ROOT = Path(__file__).parents[2]


def follow(guide, run, keep):
    """`run` gives a command's status and output; `keep` is given each file's path and text."""
    output, commands = "", 0
    text = (ROOT / "docs" / guide).read_text()
    for kind, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.M | re.S):
        if kind == "sh":
            for line in block.splitlines():
                status, output = run(shlex.split(line, comments=True))
                assert status == int(line.partition("# exit status")[2] or 0), output
                commands += 1
        elif kind == "text":
            printed = [line.split() for line in output.splitlines()]
            for line in filter(None, block.splitlines()):
                assert line.split() in printed, output
        elif block.startswith("# "):
            name, _, body = block.partition("\n")
            keep(Path(name.removeprefix("# ")), body)
    return commands


def test_the_walk_through(tmp_path, monkeypatch, capfd):
    def run(command):
        return main(command[1:]), capfd.readouterr().out

    def edit(path, text):
        assert path.exists()
        path.write_text(text)

    monkeypatch.chdir(tmp_path)
    assert follow("walkthrough.md", run, edit) == 12
    assert "Hold a $5 floor under the off-line adder" in (tmp_path / "impact.html").read_text(
        "utf-8"
    )


def test_the_plugin_guide(tmp_path):
    shutil.copytree(ROOT / "examples" / "plugin", tmp_path / "examples" / "plugin")
    site = tmp_path / "site"
    offline = [
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--no-cache-dir",
        f"--target={site}",
    ]
    paths = os.pathsep.join(filter(None, [str(site), os.environ.get("PYTHONPATH")]))

    def run(command):
        done = subprocess.run(
            [sys.executable, "-m", *command, *(offline if command[0] == "pip" else [])],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": paths},
            capture_output=True,
            text=True,
        )
        return done.returncode, done.stdout + done.stderr

    def is_quoted_truly(path, text):
        # The guide's own writer is run in tests/report/test_document.py.
        if path.name != "nodalrules_outline.py":
            assert text in (tmp_path / path).read_text()

    assert follow("plugins.md", run, is_quoted_truly) == 3
