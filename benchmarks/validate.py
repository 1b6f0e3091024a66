"""Validation's speed beside a bare `import sympy`, and the share of altered specs it catches.

    python benchmarks/validate.py [--repeats 5] [--mutants N | --mutants all] [--seed N]

Each draft is validated by a whole process, with everything downstream. Times are medians of runs
that take turns. Mutants are described in tests/validate/mutants.py; all of them take hours.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

MOST_TIMES_SYMPY = 10
LEAST_CAUGHT = 0.9
HEAD = "methodology: ordc\nrevision: trial\ncitation: None\nstatus: draft\neffective: 2024-06-01\n"
# Each with the exit status that it must give.
DRAFTS = {
    "a new VOLL": ("parameters: {VOLL: 7000}", 0),
    "a floor that passes VOLL": ("variables: {RTOFFPA: 'max(15, previous)'}", 1),
    "a fault half a megawatt wide": (
        "variables: {RTORPA: 'previous * (0.9 if 4321.25 < RTOLCAP < 4321.75 else 1)'}",
        1,
    ),
}


def seconds(arguments: list[str], status: int) -> float:
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    if done.returncode != status:
        sys.exit(f"{arguments} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return time.perf_counter() - start


def speed(repeats: int) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        commands = {"import sympy": (["-c", "import sympy"], 0)}
        for at, (name, (body, status)) in enumerate(DRAFTS.items()):
            (path := Path(folder) / f"{at}.yaml").write_text(HEAD + body)
            commands[name] = (["-m", "nodalrules", "validate", str(path)], status)
        rounds = [[seconds(*each) for each in commands.values()] for _ in range(repeats)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, median in zip(commands, medians, strict=True):
        print(f"{name:30} {median:6.2f} s {median / medians[0]:5.1f} x")
    print(f"target: at most {MOST_TIMES_SYMPY} x")
    return max(medians) <= MOST_TIMES_SYMPY * medians[0]


def catches(count: int | None, seed: int) -> bool:
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "validate"))
    import mutants

    every = mutants.all_mutants(seed)
    print(f"{len(every):,} mutants: {dict(Counter(each.group for each in every))}", flush=True)
    tallies: dict[str, Counter[str]] = {group: Counter() for group in (*mutants.GROUPS, "all")}
    for mutant, outcome in mutants.outcomes(every[:count]):
        tallies[mutant.group][outcome] += 1
        tallies["all"][outcome] += 1
        print(f"{outcome}: {mutant.group}: {mutant}"[:200], flush=True)
    print(f"{tallies['all'].total():,} tried: {dict(tallies['all'].most_common())}")
    share = 0.0
    for group, tally in tallies.items():
        changing = tally.total() - tally["harmless"]
        caught = changing - tally["missed"]
        share = caught / max(changing, 1)
        print(f"{group:18} {caught:4,} of the {changing:4,} that change a result, {share:4.0%}")
    print(f"target: at least {LEAST_CAUGHT:.0%}; {time.process_time():.0f} s of CPU")
    return share >= LEAST_CAUGHT


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--repeats", type=int, default=5, help="0 leaves the timing out")
    parser.add_argument("--mutants", default="44", help="how many to try; 0 leaves them out")
    parser.add_argument("--seed", type=int, default=20, help="which sample of mutants to draw")
    options = parser.parse_args()
    count = None if options.mutants == "all" else int(options.mutants)
    met = [
        not options.repeats or speed(options.repeats),
        count == 0 or catches(count, options.seed),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
