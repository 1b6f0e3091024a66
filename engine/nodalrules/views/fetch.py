"""The view of `fetch`: what was got, and which days are missing."""

from __future__ import annotations

import polars as pl

from nodalrules.analysis.fetch import FetchResult
from nodalrules.document import Block, Detail, Document, Grid, Section, Tone
from nodalrules.plugin import Output, Shape
from nodalrules.problems import counted, listing

_OUTCOMES = {
    "would get": "to get",
    "saved": "saved",
    "replaced": "replaced",
    "present": "already there",
    "failed": "failed",
}


def output(result: FetchResult, shape: Shape) -> Output:
    tables = {"files": result.files, "missing": result.missing}
    summary = {"complete": result.complete, "finding": _finding(result)}
    return Output("fetch", result.subject, tables, result.notes, summary)


def document(result: FetchResult) -> Document:
    groups = result.files.group_by("report", "kind", "service", "outcome", maintain_order=True)
    known = pl.col("bytes").null_count() == 0
    sources = groups.agg(files=pl.len(), size=pl.when(known).then(pl.col("bytes").sum() / 1e6))
    each_file = Grid(result.files.drop("report", "kind", "service"), most=None)
    files: list[Block] = [Grid(sources, units={"size": "MB"}, most=None, places=2)]
    files.append(each_file if result.dry_run else Detail(lambda: [each_file], verbose=True))
    missing = [Grid(result.missing, most=None)] if result.missing.height else []
    return Document(
        f"Files for {result.subject}",
        f"Operating days {result.first} to {result.last}",
        [Section("Files", files if result.files.height else []), Section("Missing days", missing)],
        finding=_finding(result),
        tone=_tone(result),
    )


def _tone(result: FetchResult) -> Tone:
    if result.complete:
        return "good"
    return "bad" if result.failed else "doubtful"


def _finding(result: FetchResult) -> str:
    counts = dict(result.files["outcome"].value_counts().iter_rows())
    told = [f"{counts[key]:,} {words}" for key, words in _OUTCOMES.items() if key in counts]
    files = f"Files in {result.folder}: {listing(told)}." if told else "No file was found."
    if result.missing.is_empty():
        return f"{files} " + ("Some may be absent." if result.failed else "No day is missing.")
    by_report = result.missing.group_by("report", maintain_order=True).agg(pl.col("days").sum())
    lacks = (f"{counted(days, 'day')} of {report}" for report, days in by_report.iter_rows())
    return f"{files} Missing in whole or in part: {listing(lacks)}."
