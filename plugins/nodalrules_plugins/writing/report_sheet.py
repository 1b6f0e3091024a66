"""A document as one sheet of a workbook. Its numbers stay numbers, and its charts are left out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, assert_never

import polars as pl

from nodalrules.plugin import document as doc
from nodalrules_plugins.writing.columns import flat, portable

_COLOURS = {"": "#000000", "good": "#11652F", "doubtful": "#946200", "bad": "#A8201A"}
_SOFT = "#566573"
_MOST_ROWS = 2000
_MOST_INDENT = 15


class ReportSheet:
    """Writes blocks one below another. Text is never taken for a formula or a link."""

    def __init__(self, book: Any, name: str) -> None:
        self.book, self.sheet, self.row = book, book.add_worksheet(name), 0
        self.formats: dict[tuple[tuple[str, Any], ...], Any] = {}
        self.sheet.hide_gridlines(2)
        self.sheet.set_column(0, 0, 28)
        self.sheet.set_column(1, 20, 20)

    def write(self, document: doc.Document) -> None:
        self.line(document.title, bold=True, font_size=16)
        self.line(document.subtitle, font_color=_SOFT)
        self.line(document.finding, bold=True, font_color=_COLOURS[document.tone])
        for label, message in document.alerts:
            self.line(f"{label}. {message}", font_color=_COLOURS["doubtful"])
        self.blocks(document.blocks)

    def format(self, **style: Any) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self.formats:
            self.formats[key] = self.book.add_format(style)
        return self.formats[key]

    def line(self, *texts: str, **style: Any) -> None:
        """Only the first cell has the style."""
        for column, text in enumerate(texts):
            form = None if column else self.format(**style)
            self.sheet.write_string(self.row, column, doc.printable(text), form)
        self.row += any(texts)

    def blocks(self, blocks: Sequence[doc.Block], depth: int = 0) -> None:
        for block in blocks:
            self.block(block, min(depth, _MOST_INDENT))

    def block(self, block: doc.Block, depth: int) -> None:
        match block:
            case doc.Section():
                if not all(isinstance(each, doc.Charts) for each in block.blocks):
                    self.row += 1
                    self.line(block.title, bold=True, font_size=13)
                    self.blocks(block.blocks)
            case doc.Paragraph():
                colour = _SOFT if block.small else _COLOURS[block.tone]
                self.line(block.text, font_color=colour, indent=depth)
            case doc.Code():
                for text in block.text.splitlines():
                    self.line(text, font_name="Consolas")
            case doc.Grid():
                self.grid(block)
            case doc.Facts():
                self.line(block.title, bold=True)
                for fact in block.facts:
                    aside = f"({fact.aside})" if fact.text and fact.aside else fact.aside
                    self.line(fact.label, f"{fact.text} {aside}".strip(), bold=True)
            case doc.Equation():
                self.line(block.label, _text(block.content), indent=1)
            case doc.Rule():
                self.line(block.name, block.description, bold=True)
                self.blocks(block.body, 1)
                source = ": ".join(filter(None, [block.source, block.citation]))
                self.line(source, font_color=_SOFT, indent=1)
            case doc.Redline():
                self.blocks(block.typeset)
            case doc.Notes():
                for problem in block.problems:
                    self.line(problem.severity, str(problem), bold=problem.severity != "note")
            case doc.Claims():
                self.claims(block)
            case doc.Step():
                self.step(block, depth)
            case doc.Charts() | doc.Detail():
                pass
            case _:
                assert_never(block)

    def claims(self, block: doc.Claims) -> None:
        self.line(block.title, bold=True)
        for claim in block.claims:
            text = "; ".join([f"{claim.name}: {claim.statement}", *claim.remarks])
            colour = _COLOURS[claim.tone]
            self.line(claim.outcome, text, font_color=colour, bold=claim.tone == "bad")

    def step(self, step: doc.Step, depth: int) -> None:
        head = " ".join(filter(None, [step.where and f"{step.where}:", step.name, step.value]))
        about = filter(None, [step.description, step.source and f"({step.source})"])
        self.line("  ".join([head, *about]), bold=True, indent=depth)
        for working in step.working:
            self.line(f"= {_text(working)}", indent=depth)
        self.blocks(step.remarks, depth)
        self.blocks(step.parts, depth + 1)

    def grid(self, grid: doc.Grid) -> None:
        self.line(grid.title, bold=True)
        frame = portable(flat(grid.frame.head(min(grid.most or _MOST_ROWS, _MOST_ROWS))))
        headers, _ = doc.columns_of(doc.Grid(frame.clear(), "", grid.units, verbatim=grid.verbatim))
        for at, column in enumerate(headers):
            text = f"{column.header} ({column.unit})" if column.unit else column.header
            align = "right" if column.is_figure else "left"
            self.sheet.write_string(
                self.row, at, text, self.format(bold=True, bottom=1, align=align)
            )
        numbers = [self.number_format(series, grid) for series in frame]
        for cells in frame.iter_rows():
            self.row += 1
            for at, cell in enumerate(cells):
                if cell is not None and numbers[at]:
                    self.sheet.write_number(self.row, at, cell, numbers[at])
                elif cell is not None:
                    self.sheet.write_string(self.row, at, doc.printable(str(cell)))
        self.row += 1
        if frame.height < grid.frame.height:
            self.line(
                f"The first {frame.height:,} of {grid.frame.height:,} rows.", font_color=_SOFT
            )
        self.line(grid.caption, font_color=_SOFT)

    def number_format(self, series: pl.Series, grid: doc.Grid) -> Any:
        if not series.dtype.is_numeric():
            return None
        places = 2 if grid.units.get(series.name) == "$" else grid.places
        digits = "#,##0." + "0" * places if series.dtype.is_float() else "#,##0"
        signed = f"+{digits};-{digits};{digits}"
        return self.format(num_format=signed if series.name in grid.signed else digits)


def _text(content: doc.Formula | str) -> str:
    if isinstance(content, str):
        return content
    return f"{content.name} = {content.text}" if content.name else content.text
