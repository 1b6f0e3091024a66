"""`validate` on a long revision request in Word, as ERCOT posted it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

from measuring import NODALRULES, Bench, Case, Figure, compile_bytecode, print_table, process

REQUEST = Path(__file__).resolve().parents[2] / "shared" / "data" / "nprr" / "nprr1309-04.docx"
# The request has slips, so it fails.
FAILED = 1


def word_check(bench: Bench) -> Iterator[Case]:
    if not REQUEST.exists():
        print("(word_check is skipped: ERCOT's files are not in ../shared/data)", file=sys.stderr)
        return
    compile_bytecode()
    command = [*NODALRULES, "validate", REQUEST]
    costs = sorted(process(command, FAILED) for _ in range(bench.scaled(7)))
    middle, slowest = costs[len(costs) // 2], costs[-1]
    yield Case(
        "`validate` on NPRR1309's Word file",
        str(middle),
        [
            Figure("s, the median", middle.seconds, at_most=5),
            Figure(f"s, the slowest of {len(costs)}", slowest.seconds, at_most=5),
        ],
    )


MEASURES = (word_check,)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))
