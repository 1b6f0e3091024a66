"""Times calls and whole processes, and sets each figure beside its target."""

from __future__ import annotations

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

NODALRULES = (sys.executable, "-m", "nodalrules")

# A child's peak starts from its parent's size, so a small process stands in between.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, usage.ru_utime + usage.ru_stime)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    """What a process took: time by the clock, peak resident memory, and processor time."""

    seconds: float
    gigabytes: float
    cpu_seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:.{1 + (self.seconds < 5)}f} s, {self.gigabytes:.2f} GB"


class Figure(NamedTuple):
    """One measured number, and the bound that it should keep."""

    what: str
    value: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def is_met(self) -> bool:
        is_too_low = self.at_least is not None and self.value < self.at_least
        return not (is_too_low or (self.at_most is not None and self.value > self.at_most))

    @property
    def target(self) -> str:
        if self.at_least is None and self.at_most is None:
            return ""
        bound = f"at most {self.at_most:g}" if self.at_most else f"at least {self.at_least:g}"
        return bound if self.is_met else f"{bound}: **missed**"


class Case(NamedTuple):
    """One row of the table: what was run, what each side took, and the figures that follow."""

    name: str
    costs: str
    figures: Sequence[Figure]

    def rows(self) -> Iterable[str]:
        for at, figure in enumerate(self.figures):
            name, costs = ("", "") if at else (self.name, self.costs)
            yield f"| {name} | {costs} | {figure.value:.2f} {figure.what} | {figure.target} |"


@dataclass(frozen=True)
class Bench:
    """Where the synthetic files go, how large they are, and any earlier release to compare."""

    folder: Path
    size: float = 1.0
    earlier: str | None = None

    def scaled(self, count: int, fewest: int = 1) -> int:
        return max(round(count * self.size), fewest)

    def made(self, name: str, write: Callable[[Path], object]) -> Path:
        """A file or folder that is written once, and shared by the cases that use it."""
        path, draft = self.folder / name, self.folder / f"unfinished-{name}"
        if not path.exists():
            write(draft)
            draft.rename(path)
        return path

    def beside_earlier(self, name: str, ours: Cost, arguments: Sequence[object]) -> list[Case]:
        """The same command under the earlier release, if one was given."""
        if self.earlier is None:
            return []
        earlier = [self.earlier, *arguments]
        if ours.seconds < 5:
            # The machine drifts by more than two quick commands differ, so they take turns.
            ours, theirs = processes([*NODALRULES, *arguments], earlier, repeats=self.scaled(7))
        else:
            (theirs,) = processes(earlier, repeats=1)
        figures = [
            Figure("times as fast", theirs.seconds / ours.seconds),
            Figure("of its memory", ours.gigabytes / theirs.gigabytes),
        ]
        return [Case(f"{name}, beside the earlier release", f"It takes {theirs}", figures)]


def process(command: Sequence[object], status: int = 0) -> Cost:
    """`status` is the exit status that it should have."""
    done = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, *map(str, command)], capture_output=True, text=True
    )
    if done.returncode != status or "Traceback" in done.stderr:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    seconds, peak, cpu_seconds = map(float, done.stdout.split())
    return Cost(seconds, peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024), cpu_seconds)


def compile_bytecode() -> None:
    """As pip does on installing. An editable install may otherwise compile at every start."""
    for package in ("nodalrules", "nodalrules_plugins"):
        compileall.compile_dir(str(files(package)), quiet=1)


def processes(*commands: Sequence[object], repeats: int = 5) -> list[Cost]:
    """The fastest run of each. They take turns, so a busy moment does not favour one."""
    compile_bytecode()
    rounds = [[process(command) for command in commands] for _ in range(repeats)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def calls(*work: Callable[[], object], repeats: int = 15) -> list[float]:
    def seconds(call: Callable[[], object]) -> float:
        start = time.perf_counter()
        call()
        return time.perf_counter() - start

    rounds = [[seconds(call) for call in work] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def verdict(what: str, value: float, target: float, at_least: bool = True) -> None:
    met = value >= target if at_least else value <= target
    bound = "at least" if at_least else "at most"
    print(f"{what}: {value:.2f} (target {bound} {target:g}: {'met' if met else 'MISSED'})")


def machine() -> str:
    return f"{os.cpu_count()} cores, Python {sys.version.split()[0]}"


Measure = Callable[[Bench], Iterable[Case]]


def print_table(description: str | None, *measures: Measure) -> int:
    """A script's command line. The status is 1 if a target is missed or a case fails."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--size", type=float, default=1.0, help="a share of the full size, as 0.1")
    parser.add_argument("--earlier", metavar="EXECUTABLE", help="an earlier release to compare")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep and reuse the files here")
    parser.add_argument("--only", nargs="+", choices=[each.__name__ for each in measures])
    given = parser.parse_args()
    print(machine() if given.size == 1 else f"{machine()}. Targets are for the full size.")
    print("\n| Case | Costs | Measured | Target |\n|---|---|---|---|", flush=True)
    is_met = True
    with tempfile.TemporaryDirectory() as temporary:
        folder = given.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for measure in measures:
            if not given.only or measure.__name__ in given.only:
                is_met &= _print_cases(measure, Bench(folder, given.size, given.earlier))
    return 0 if is_met else 1


def _print_cases(measure: Measure, bench: Bench) -> bool:
    start, is_met = time.perf_counter(), True
    try:
        for case in measure(bench):
            print(*case.rows(), sep="\n", flush=True)
            is_met &= all(figure.is_met for figure in case.figures)
    except (RuntimeError, AssertionError) as fault:
        print(f"| {measure.__name__} | | **failed** | |", flush=True)
        print(fault, file=sys.stderr)
        return False
    print(f"({measure.__name__} took {time.perf_counter() - start:.0f} s)", file=sys.stderr)
    return is_met
