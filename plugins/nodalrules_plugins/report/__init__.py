"""The writers of reports, which see only a document: an HTML page, and a Word file."""

from __future__ import annotations

from pathlib import Path

from nodalrules.plugin import Output, Writer, hookimpl


def write_html(output: Output, path: Path) -> None:
    from nodalrules_plugins.report import writer

    writer.write(output.document, path)


def write_docx(output: Output, path: Path) -> None:
    from nodalrules_plugins.report import word

    word.write(output.document, path)


@hookimpl
def nodalrules_writers() -> list[Writer]:
    return [
        Writer("html", write_html, "A report with formulas, charts and caveats, in one page"),
        # A user's own writer of Word files may be older than this one.
        Writer(
            "docx",
            write_docx,
            "The same report for Word, with a redline as tracked changes",
            gives_way=True,
        ),
    ]
