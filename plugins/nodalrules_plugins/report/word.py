"""Writes a document as a Word file."""

from __future__ import annotations

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any, assert_never

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Inches, RGBColor

from nodalrules.plugin import document as doc
from nodalrules_plugins.report.bands import bands, width_of
from nodalrules_plugins.report.word_redline import Tracker, repeat_as_header, set_widths, unbroken
from nodalrules_plugins.report.word_styles import COLOURS, TEXT_WIDTH, blank, save

# About how many digits fit across a table, even where a wider font stands in.
_LINE = 80
_SIGNS = {"": "", "good": "\N{CHECK MARK} ", "doubtful": "? ", "bad": "\N{BALLOT X} "}
_SEVERITIES = {"error": "bad", "warning": "doubtful", "note": "soft"}
_STROKES = {"solid": "\N{EM DASH}", "dashed": "- -", "dot": "\N{BLACK CIRCLE}"}
_INDENT = 0.2


def write(document: doc.Document, path: Path) -> None:
    writer = _Writer(blank(document.title))
    writer.head(document)
    writer.blocks(document.blocks, 1)
    save(writer.word, path)


def _add(paragraph: Any, text: str, colour: str = "", bold: bool = False) -> Any:
    """`colour` is a tone, or six hexadecimal digits."""
    run = paragraph.add_run(doc.printable(text))
    if colour:
        run.font.color.rgb = RGBColor.from_string(COLOURS.get(colour, colour))
    if bold:
        run.bold = True
    return run


class _Writer:
    """Appends blocks to one Word document."""

    def __init__(self, word: Any) -> None:
        self.word, self.tracker = word, Tracker(word)

    def line(self, text: str = "", style: str = "Normal", colour: str = "", depth: int = 0) -> Any:
        paragraph = self.word.add_paragraph(style=style)
        if text:
            _add(paragraph, text, colour)
        if depth:
            paragraph.paragraph_format.left_indent = Inches(_INDENT * min(depth, 16))
        return paragraph

    def head(self, document: doc.Document) -> None:
        self.line(document.kind, "Small")
        self.line(document.title, "Title")
        if document.subtitle:
            self.line(document.subtitle, colour="soft")
        if document.finding:
            self.line(document.finding, "Finding", document.tone)
        for label, message in document.alerts:
            _add(alert := self.line(), f"{label}. ", "doubtful", bold=True)
            _add(alert, message)
        if document.tiles:
            table = self.word.add_table(1, len(document.tiles), "Table Grid")
            for cell, tile in zip(table.rows[0].cells, document.tiles, strict=True):
                _add(_in(cell, "Small"), tile.label)
                _add(cell.add_paragraph(), "".join(tile.parts), tile.tone, bold=True)
                _add(cell.add_paragraph(style="Small"), tile.detail)

    def blocks(self, blocks: Sequence[doc.Block], level: int, depth: int = 0) -> None:
        for block in blocks:
            self.block(block, level, depth)

    def block(self, block: doc.Block, level: int, depth: int) -> None:
        match block:
            case doc.Section():
                self.line(block.title, f"Heading {min(level, 3)}")
                self.blocks(block.blocks, level + 1)
            case doc.Paragraph():
                self.line(block.text, "Small" if block.small else "Normal", block.tone, depth)
            case doc.Code():
                self.line(block.text, "Code")
            case doc.Grid():
                self.grid(block)
            case doc.Facts():
                self.facts(block)
            case doc.Equation():
                label = f"{block.label}: " if block.label else ""
                _formula(self.line(label, depth=depth), block.content)
            case doc.Rule():
                self.rule(block, level)
            case doc.Redline():
                for clause in block.clauses:
                    self.tracker.clause(clause)
                self.line(block.caption, "Small")
            case doc.Notes():
                self.notes(block)
            case doc.Claims():
                self.claims(block)
            case doc.Step():
                self.step(block, depth)
            case doc.Charts():
                self.charts(block)
            case doc.Detail():
                self.blocks(list(block.make()), level, depth)
            case _:
                assert_never(block)

    def title(self, text: str) -> None:
        if text:
            self.line(text, "Heading 3")

    def table(self, widths: Sequence[float], headers: Sequence[str] = ()) -> Any:
        table = self.word.add_table(0, len(widths), "Table Grid")
        set_widths(table, widths)
        if headers:
            repeat_as_header(row := table.add_row())
            for cell, header in zip(row.cells, headers, strict=True):
                _add(_in(cell, "Table Head"), header)
        return table

    def grid(self, grid: doc.Grid) -> None:
        columns, caption = doc.columns_of(grid)
        self.title(grid.title)
        if not (columns and columns[0].cells):
            self.line("There are no rows.", "Small")
            return
        for at, band in enumerate(bands(columns, grid.keys, _LINE)):
            if at:
                self.line(style="Small")
            headers = ["\n".join(filter(None, [each.header, each.unit])) for each in band]
            table = self.table(_widths(band), headers)
            for texts in zip(*(column.cells for column in band), strict=True):
                for cell, text in zip(unbroken(table.add_row()).cells, texts, strict=True):
                    _add(_in(cell, "Table Body"), text)
            for column, cells in zip(band, table.columns, strict=True):
                for cell in cells.cells if column.is_figure else ():
                    cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
        self.line(caption, "Small")

    def pair(self, table: Any) -> tuple[Any, Any]:
        left, right = unbroken(table.add_row()).cells
        return _in(left, "Table Body"), _in(right, "Table Body")

    def facts(self, block: doc.Facts) -> None:
        self.title(block.title)
        table = self.table([1.6, TEXT_WIDTH - 1.6])
        for fact in block.facts:
            label, text = self.pair(table)
            _add(label, fact.label, bold=True)
            _add(text, fact.text)
            _add(text, f" ({fact.aside})" if fact.text and fact.aside else fact.aside, "soft")
        self.line(style="Small")

    def notes(self, block: doc.Notes) -> None:
        table = self.table([0.8, TEXT_WIDTH - 0.8])
        for problem in block.problems:
            label, text = self.pair(table)
            _add(label, problem.severity.capitalize(), _SEVERITIES[problem.severity], bold=True)
            _add(text, f"{problem.place}: {problem.message}" if problem.place else problem.message)
            _add(text, f" {problem.fix} [{problem.code}]", "soft")
        self.line(style="Small")

    def claims(self, block: doc.Claims) -> None:
        self.title(block.title)
        table = self.table([1.1, TEXT_WIDTH - 1.1]) if block.claims else None
        for claim in block.claims:
            label, text = self.pair(table)
            is_bad = claim.tone == "bad"
            outcome = claim.outcome.upper() if is_bad else claim.outcome
            _add(label, _SIGNS[claim.tone] + outcome, claim.tone, bold=is_bad)
            _add(text, f"{claim.name}: " if claim.statement else claim.name, bold=True)
            _add(text, claim.statement)
            for remark in claim.remarks:
                _add(text, f"\n{remark}", "bad" if is_bad else "soft")

    def rule(self, rule: doc.Rule, level: int) -> None:
        head = self.line()
        head.paragraph_format.keep_with_next = True
        _add(head, rule.name, bold=True)
        tags = f" ({', '.join(rule.tags)})" if rule.tags else ""
        _add(head, f"  {rule.description}{tags}", "soft")
        self.blocks(rule.body, level, 1)
        if source := ": ".join(filter(None, [rule.source, rule.citation])):
            self.line(source, "Small", depth=1)

    def step(self, step: doc.Step, depth: int) -> None:
        head = self.line(step.where and f"{step.where}: ", depth=depth)
        _add(head, f"{step.name} {step.value or ''}", step.tone, bold=step.value is not None)
        _add(head, f"  {step.description} {step.source and f'({step.source})'}", "soft")
        for working in step.working:
            _formula(self.line("= ", depth=depth + 1), working)
        self.blocks([*step.remarks, *step.parts], 3, depth + 1)

    def charts(self, block: doc.Charts) -> None:
        across = 2 if block.paired else 1
        table = self.word.add_table(-(-len(block.charts) // across), across)
        cells = (cell for row in table.rows for cell in row.cells)
        for cell, chart in zip(cells, block.charts, strict=False):
            _chart(cell, chart, block.paired, TEXT_WIDTH / across - 0.2)
        self.line(block.caption, "Small")


def _in(cell: Any, style: str) -> Any:
    cell.paragraphs[0].style = style
    return cell.paragraphs[0]


def _widths(columns: Sequence[doc.Column]) -> list[float]:
    """Each column gets what it needs, and those of prose share what is left."""
    needs = [width_of(column) for column in columns]
    prose = [column.role in ("prose", "path") for column in columns]
    spare = max(_LINE - sum(needs), 0) / max(sum(prose), 1)
    widths = [need + spare * is_prose for need, is_prose in zip(needs, prose, strict=True)]
    scale = TEXT_WIDTH / max(sum(widths), 0.75 * _LINE)
    return [width * scale for width in widths]


def _formula(paragraph: Any, content: doc.Formula | str) -> None:
    if isinstance(content, str):
        _add(paragraph, content)
        return
    _add(paragraph, content.name and f"{content.name} = ")
    for run in content.runs:
        font = _add(paragraph, run.text, {"": "", "removed": "bad", "added": "good"}[run.mark]).font
        font.strike, font.underline = run.mark == "removed", run.mark == "added"


def _chart(cell: Any, chart: doc.Chart, paired: bool, inches: float) -> None:
    from nodalrules_plugins.report.charts import drawn, legend

    _add(head := _in(cell, "Table Head"), chart.title)
    for key in legend(chart):
        _add(head, f"    {_STROKES[key.stroke]}\xa0", key.colour.lstrip("#").upper())
        _add(head, key.label, "soft").bold = False
    picture = io.BytesIO(drawn(chart, paired, "png"))
    cell.add_paragraph().add_run().add_picture(picture, width=Inches(inches))
