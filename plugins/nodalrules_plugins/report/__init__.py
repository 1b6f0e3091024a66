"""The writer of reports: one HTML page with no script, which needs no other file."""

from __future__ import annotations

from pathlib import Path

from nodalrules.plugin import Output, Writer, hookimpl


def write_html(output: Output, path: Path) -> None:
    from nodalrules_plugins.report import writer

    writer.write(output.document, path)


@hookimpl
def nodalrules_writers() -> list[Writer]:
    return [Writer("html", write_html, "A report with formulas, charts and caveats, in one page")]
