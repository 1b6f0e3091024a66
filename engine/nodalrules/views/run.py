"""The view of `run`. Its document is in a module of its own, which a CSV output never loads."""

from __future__ import annotations

from typing import TYPE_CHECKING

from nodalrules.analysis.run import RunResult
from nodalrules.plugin import Output, Shape
from nodalrules.problems import listing, note

if TYPE_CHECKING:
    from nodalrules.document import Document


def output(result: RunResult, shape: Shape) -> Output:
    notes = list(result.notes)
    if len(result.tables) > 1 and shape == "one table":
        first, *others = result.tables
        message = (
            f"This format holds one table, the results by {first}. There are also results by "
            f"{listing(others)}."
        )
        notes.append(note("other-tables", message, fix=f"Add --table {others[0]}, or write .xlsx."))
    summary = {
        "rows": {grain: frame.height for grain, frame in result.tables.items()},
        "units": dict(result.units),
    }
    return Output("run", result.methodology, result.tables, notes, summary)


def document(result: RunResult) -> Document:
    from nodalrules.views import run_report

    return run_report.document(result)
