"""The view of `fit`: each period's values, and how well they replay what was published."""

from __future__ import annotations

from nodalrules.analysis.fit import FitResult
from nodalrules.document import Document, Grid, Section, filled
from nodalrules.plugin import Output, Shape


def output(result: FitResult, shape: Shape) -> Output:
    tables = {"periods": result.frame, "held_out": result.residuals.filter("held_out")}
    summary = {"passed": result.passed, "finding": result.finding, "units": dict(result.units)}
    return Output("fit", result.methodology, tables, result.notes, summary)


def document(result: FitResult) -> Document:
    periods = filled(result.frame.drop("ends", strict=False))
    return Document(
        f"Fit of {result.methodology}",
        "Parameters recovered from published values",
        [Section("Periods", [Grid(periods, "", result.units, most=None, verbatim=result.units)])],
        finding=result.finding,
        tone="good" if result.passed else "bad",
        opening="finding",
    )
