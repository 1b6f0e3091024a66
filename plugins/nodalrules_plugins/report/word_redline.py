"""Writes a clause in the Protocols' own form, with its changes as Word's tracked changes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches

from nodalrules.plugin import document as doc

_TAGS = {"removed": "w:del", "added": "w:ins"}
_AUTHOR = "nodalrules"


class Tracker:
    """Writes marked runs into one Word document, and numbers its changes."""

    def __init__(self, word: Any) -> None:
        self.word, self._ids = word, count(1)

    def clause(self, clause: doc.Clause) -> None:
        title = f"{clause.number}\t{clause.title}" if clause.number else clause.title
        self.word.add_paragraph(doc.printable(title), "Heading 4")
        label = ""
        for paragraph, formula in clause.formulas:
            if paragraph != label:
                label = paragraph
                self._lead(f"{label}\tThe calculation is as follows:")
            left, right = formula.cells
            line = self.word.add_paragraph(style="Formula")
            self._write(line, [*left, doc.Run("\t=\t", formula.mark), *right])
            self._mark_end(line, formula.mark)
        for remark in clause.remarks:
            self._write(self.word.add_paragraph(), remark)
        for table in clause.tables:
            self._table(table)

    def _lead(self, text: str) -> None:
        line = self.word.add_paragraph(doc.printable(text))
        line.paragraph_format.keep_with_next = True

    def _table(self, table: doc.TrackedTable) -> None:
        self._lead(table.lead)
        grid = self.word.add_table(1, len(table.headers), "Table Grid")
        if len(table.headers) == 3:
            set_widths(grid, [1.9, 1.0, 3.6])
        repeat_as_header(grid.rows[0])
        for cell, header in zip(grid.rows[0].cells, table.headers, strict=True):
            cell.paragraphs[0].style = "Table Head"
            cell.paragraphs[0].add_run(doc.printable(header))
        for tracked in table.rows:
            row = unbroken(grid.add_row())
            if tracked.mark:
                row._tr.get_or_add_trPr().append(self._change(tracked.mark))
            for cell, runs in zip(row.cells, tracked.cells, strict=True):
                cell.paragraphs[0].style = "Table Body"
                self._write(cell.paragraphs[0], runs)
                self._mark_end(cell.paragraphs[0], tracked.mark)
        self.word.add_paragraph(style="Small")

    def _change(self, mark: str) -> Any:
        return OxmlElement(_TAGS[mark], {qn("w:id"): str(next(self._ids)), qn("w:author"): _AUTHOR})

    def _write(self, paragraph: Any, runs: Sequence[doc.Run]) -> None:
        for run in runs:
            written = paragraph.add_run(doc.printable(run.text))
            if run.lowered:
                written.font.subscript = written.font.italic = True
            if run.mark:
                paragraph._p.append(change := self._change(run.mark))
                change.append(written._r)
            for text in written._r.findall(qn("w:t")) if run.mark == "removed" else ():
                text.tag = qn("w:delText")

    def _mark_end(self, paragraph: Any, mark: doc.Mark) -> None:
        """So that a paragraph which comes or goes whole leaves no empty line behind."""
        if mark:
            paragraph._p.get_or_add_pPr().append(end := OxmlElement("w:rPr"))
            end.append(self._change(mark))


def unbroken(row: Any) -> Any:
    row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
    return row


def repeat_as_header(row: Any) -> None:
    row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))


def set_widths(table: Any, inches: Sequence[float]) -> None:
    """Word reads the cells' widths, and LibreOffice the columns'."""
    table.autofit = False
    for column, width in zip(table.columns, inches, strict=True):
        column.width = Inches(width)
        for cell in column.cells:
            cell.width = Inches(width)
