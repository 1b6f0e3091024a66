"""An output file is written whole or not at all."""

import os
import signal
import subprocess
import sys

import pytest

from engine.support import refusal
from nodalrules.saving import replacing

DATA = "Hour,Energy\n" + "".join(
    f"2024-05-{day:02} {hour:02}:00,{day * hour / 7}\n"
    for day in range(1, 29)
    for hour in range(24)
)
SMALL_DISK = """
import resource, sys
from nodalrules.cli import main
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
for output in sys.argv[1:]:
    print(main(["run", "tariff", "data.csv", "--specs", "specs", "-o", output]))
"""
STOPPED = """
import os, sys, time
from dataclasses import replace
from nodalrules.cli import main
from nodalrules.registry import load_registry
def write(output, path):
    path.write_text("half")
    os.kill(os.getpid(), number)
    time.sleep(30)
number, writers = int(sys.argv.pop()), load_registry().writers.items
writers["csv"] = replace(writers["csv"], write=write)
sys.exit(main())
"""


@pytest.fixture
def out(world, monkeypatch):
    monkeypatch.chdir(world.found().folder)
    world.file("data.csv", DATA)
    (world.folder / "out").mkdir()
    return world.folder / "out"


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def python(*arguments):
    command = [sys.executable, "-B", "-c", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def test_a_full_disk_keeps_the_old_file_in_every_format(out):
    pytest.importorskip("resource")
    old = {f"old.{each}": "old" for each in ("csv", "parquet", "xlsx", "json")}
    for name, text in old.items():
        (out / name).write_text(text)
    done = python(SMALL_DISK, *(out / name for name in (*old, "new.csv")))
    assert done.stdout.split() == ["2"] * 5
    assert done.stderr.count("write-failed") == 5
    assert "Traceback" not in done.stderr
    assert contents(out) == old


@pytest.mark.skipif(os.name != "posix", reason="It sends a POSIX signal")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_being_stopped_while_writing_keeps_the_old_file(out, stop):
    (out / "old.csv").write_text("old")
    done = python(STOPPED, "timeline", "ordc", "-o", out / "old.csv", int(stop))
    assert (done.returncode, len(done.stderr.strip().splitlines())) == (130, 1)
    assert "interrupted" in done.stderr
    assert contents(out) == {"old.csv": "old"}


def test_a_writer_that_raises_leaves_nothing(out):
    def write():
        with replacing(out / "new.csv") as draft:
            draft.write_text("half")
            raise OSError(28, "No space left on device")

    assert "No space left" in refusal(write).message
    assert contents(out) == {}


def test_a_failed_run_keeps_the_old_file_and_a_good_one_replaces_it(out, cli):
    (path := out / "old.csv").write_text("old")
    path.chmod(0o600)
    arguments = "run", "tariff", "data.csv", "--specs", "specs", "-o", path
    assert cli(*arguments, "--as-of", "1999-01-01")[0] == 2
    assert contents(out) == {"old.csv": "old"}
    assert cli(*arguments)[0] == 0
    assert len(contents(out)["old.csv"].splitlines()) == len(DATA.splitlines())
    assert os.name != "posix" or path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("command", ["run", "verify"])
@pytest.mark.parametrize(
    ("given", "output"),
    [
        ("out/in.csv", "out/in.csv"),
        ("out/in.csv", "specs/../out/in.csv"),
        ("out", "out/in.csv"),
        ("out/in.csv", "soft.csv"),
        ("soft.csv", "out/in.csv"),
        ("out/in.csv", "hard.csv"),
    ],
)
def test_an_output_that_is_also_an_input_is_refused(out, cli, command, given, output):
    (out / "in.csv").write_text(DATA)
    (out.parent / "soft.csv").symlink_to(out / "in.csv")
    (out.parent / "hard.csv").hardlink_to(out / "in.csv")
    status, _, err = cli(command, "tariff", given, "--specs", "specs", "-o", output)
    assert (status, "output-is-input" in err) == (2, True)
    assert contents(out) == {"in.csv": DATA}
