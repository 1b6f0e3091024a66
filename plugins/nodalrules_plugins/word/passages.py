"""Pairs the formulas of a document with the tables that define their variables."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile

from nodalrules.plugin import filing
from nodalrules_plugins.word import markup
from nodalrules_plugins.word.blocks import Block, Grid, Line, text_of
from nodalrules_plugins.word.outline import LABEL, Outline, heading
from nodalrules_plugins.word.remarks import read_remark, with_cells
from nodalrules_plugins.word.statements import (
    Formulas,
    Statement,
    Vocabulary,
    is_expression,
    is_test,
    start_statement,
)
from nodalrules_plugins.word.tokens import apart
from nodalrules_plugins.word.variable_tables import (
    Columns,
    header_columns,
    looks_like_rows,
    read_row,
)

# The acronym is often misspelt, and one box may name several requests.
_BOX_HEADING = re.compile(r"\[ ?[A-Z]{3,8} ?\d+[^:]*:")
_CONDITION = re.compile(r"(?i)(where,? )?(if|when|otherwise|else|for)\b")
_THEN = re.compile(r"(?i)then[,:]?")
_ACRONYM = re.compile(r"\(([A-Z][A-Za-z-]*[A-Z])s?\)")
_MOST_WORDS_IN_TERM = 8
_INTRODUCES_TABLE = re.compile(r"(?i)\b(variables?|parameters?)\b.*\bdefined\b")


@dataclass
class _Open:
    """A passage that is being read. `mentions` is shared by all the passages of a section."""

    outline: Outline
    mentions: set[str]
    statements: list[Statement] = field(default_factory=list)
    expressions: list[Statement] = field(default_factory=list)
    tests: list[Statement] = field(default_factory=list)
    remarks: list[filing.Remark] = field(default_factory=list)
    prose: list[filing.Prose] = field(default_factory=list)
    rows: list[filing.Row] = field(default_factory=list)
    has_table: bool = False

    @property
    def methodology(self) -> str:
        """The one that a redline names first under this heading."""
        return next((each.methodology for each in self.remarks if each.kind == "baseline"), "")


class _Walk:
    """Reads blocks in order. A grey box is read by a walk of its own, which shares the passages."""

    def __init__(
        self, passages: list[_Open], terms: dict[str, str], current: _Open, box: str = ""
    ) -> None:
        self._passages, self._terms, self._box = passages, terms, box
        self._current = current
        self._outline = current.outline
        self._statement: Statement | None = None
        self._condition = ""
        self._pending_tests: list[str] = []
        self._is_inline_branch = False
        self._columns: Columns | None = None

    def read(self, blocks: list[Block]) -> None:
        for block in blocks:
            if isinstance(block, Line):
                self._line(block)
            else:
                self._statement = None
                self._grid(block)
                self._statement = None

    def _location(self, position: int) -> filing.Location:
        outline = self._outline
        return filing.Location(outline.section, outline.paragraph, position, self._box)

    def _start_passage(self, mentions: set[str]) -> None:
        self._current = _Open(self._outline, mentions)
        self._passages.append(self._current)

    def _line(self, line: Line) -> None:
        if section := heading(line):
            self._outline, self._statement, self._condition = section, None, ""
            self._columns, self._pending_tests = None, []
            self._start_passage(set())
            self._note_terms(line.plain)
            return
        text = line.text
        while label := LABEL.match(text):
            self._outline = self._outline.under(label[1])
            self._statement, self._condition = None, ""
            text = text[label.end() :]
        location = self._location(line.position)
        if remark := read_remark(text, location):
            self._current.remarks.append(remark)
        if remark and remark.kind != "sentence":
            self._statement, self._columns = None, None
            self._current.mentions.update(_words(text))
        elif statement := start_statement(text, location):
            self._formula(statement, is_indented=text.startswith(" "))
        elif self._statement and self._statement.is_continued_by(text):
            self._statement.right += f" {text}"
        elif text.strip(f" {markup.FLOATING}"):
            if (above := self._statement) and above.is_qualified_by(text):
                above.condition = f"{above.condition} {markup.readable(text)}".strip()
            self._prose(text, location, is_labelled=text != line.text)

    def _formula(self, statement: Statement, is_indented: bool) -> None:
        if self._current.has_table and not self._replaces_formula(statement):
            self._start_passage(self._current.mentions)
        lead = markup.readable(statement.lead)
        if statement.is_branch or _CONDITION.match(lead):
            self._condition = (
                f"{self._condition} {lead}".strip() if lead.lower().startswith("then") else lead
            )
            self._is_inline_branch = True
        elif lead or (self._is_inline_branch and not is_indented):
            self._condition, self._is_inline_branch = "", False
        statement.condition = self._condition
        for test in filter(is_test, (*self._pending_tests, statement.lead)):
            self._current.tests.append(Statement(statement.location, "", "", test))
        self._pending_tests = []
        self._current.mentions.update(_words(statement.lead))
        self._current.statements.append(statement)
        self._statement, self._columns = statement, None

    def _replaces_formula(self, statement: Statement) -> bool:
        """Whether this is a boxed formula that comes after the table which it shares."""
        return bool(self._box) and not any(
            row.location.box == statement.location.box for row in self._current.rows
        )

    def _prose(self, text: str, location: filing.Location, is_labelled: bool) -> None:
        plain = markup.readable(text)
        self._statement, self._is_inline_branch = None, False
        self._condition = plain if _CONDITION.match(plain) and not is_labelled else ""
        # A comparison counts only straight above a formula.
        self._pending_tests = [*self._pending_tests, text] if _THEN.fullmatch(plain) else [text]
        self._columns = Columns() if _INTRODUCES_TABLE.search(plain) else None
        self._current.mentions.update(_words(text))
        self._note_terms(plain)
        if not text.replace(markup.OPAQUE, "").strip():
            self._formula(Statement(location, "", "", text), is_indented=False)
        elif is_expression(text) and not self._condition:
            self._current.expressions.append(Statement(location, "", "", text))
        elif not self._columns:
            self._current.prose.append(filing.Prose(location, plain))

    def _note_terms(self, text: str) -> None:
        for found in _ACRONYM.finditer(text):
            before = text[: found.start()].split()[-_MOST_WORDS_IN_TERM:]
            words = list(takewhile(_is_part_of_term, reversed(before)))
            if words:
                self._terms.setdefault(found[1], " ".join(reversed(words)))

    def _grid(self, grid: Grid) -> None:
        remarks, self._pending_tests = self._current.remarks, []
        if remarks and remarks[-1].kind == "cells" and not remarks[-1].cells:
            remarks[-1] = with_cells(remarks[-1], grid)
            return
        columns = self._columns if looks_like_rows(grid) else None
        for cells in grid.rows:
            if len(cells) == 1:
                self._columns = columns or self._columns
                self._single_cell(cells[0])
            elif header := header_columns(cells):
                columns = header
                self._start_table(header)
            elif columns:
                self._row(cells, columns)
            else:
                self._other_row(cells)
        self._columns = columns or self._columns

    def _start_table(self, columns: Columns) -> None:
        """A box with formulas and a table of its own is a passage apart."""
        outer = self._current
        own = [each for each in outer.statements if self._box and each.location.box == self._box]
        if own and len(own) < len(outer.statements) + outer.has_table and columns.value is None:
            outer.statements = [each for each in outer.statements if each not in own]
            self._start_passage(outer.mentions)
            self._current.statements = own
            self._current.tests = [each for each in outer.tests if each.location.box == self._box]
            outer.tests = [each for each in outer.tests if each.location.box != self._box]

    def _row(self, cells: list[list[Block]], columns: Columns) -> None:
        first = next(Grid([cells]).lines(), None)
        if first and (row := read_row(cells, columns, self._location(first.position))):
            self._current.rows.append(row)
            self._current.has_table = True
            self._note_terms(row.description)
        self._columns = columns
        for nested in (block for cell in cells for block in cell if isinstance(block, Grid)):
            self._grid(nested)

    def _other_row(self, cells: list[list[Block]]) -> None:
        """A table may only lay formulas out, with the equals sign in a cell of its own."""
        lines = list(Grid([cells]).lines())
        if any(line.plain.startswith("=") or line.plain.endswith("=") for line in lines):
            self._line(Line(" ".join(map(text_of, cells)), lines[0].position))
            return
        for line in lines:
            self._current.mentions.update(_words(line.text))
            statement = start_statement(line.text, self._location(line.position))
            if statement and re.fullmatch(
                r"[A-Z][A-Z\d_]+\b[^A-Z]*", markup.readable(statement.left)
            ):
                self._formula(statement, is_indented=False)
            elif line.plain:
                self._current.prose.append(filing.Prose(self._location(line.position), line.plain))

    def _single_cell(self, blocks: list[Block]) -> None:
        first = blocks[0]
        if not (isinstance(first, Line) and _BOX_HEADING.match(first.plain)):
            self.read(blocks)
            return
        boxed = _Walk(self._passages, self._terms, self._current, markup.readable(first.text))
        boxed._outline, boxed._columns = self._outline, self._columns
        self._current.prose.append(filing.Prose(boxed._location(first.position), first.plain, True))
        boxed.read(blocks[1:])
        if self._is_inline_branch:
            self._condition, self._is_inline_branch = "", False


def _is_part_of_term(word: str) -> bool:
    return word[0].isupper() or word in ("of", "for", "and")


@lru_cache(maxsize=4096)
def _words(text: str) -> frozenset[str]:
    """A name may have a lowered part, or an index that touches it, so both cuts are made."""
    return frozenset(re.findall(r"\w+", " ".join({text, markup.unmarked(text)})))


def read_wording(blocks: list[Block], formulas: Formulas) -> filing.Wording:
    passages, terms = [_Open(Outline(), set())], dict[str, str]()
    _Walk(passages, terms, passages[0]).read(blocks)
    kept: list[_Open] = []
    for passage in passages:
        # Formulas after a section's last table have only that table to go by.
        if kept and not passage.has_table and kept[-1].mentions is passage.mentions:
            kept[-1].statements += passage.statements
            kept[-1].expressions += passage.expressions
            kept[-1].tests += passage.tests
        elif passage.statements or passage.rows or passage.expressions:
            kept.append(passage)
    remarks = tuple(
        replace(remark, methodology=remark.methodology or passage.methodology)
        for passage in passages
        for remark in passage.remarks
    )
    prose = tuple(each for passage in passages for each in passage.prose)
    finished = tuple(_finished(passage, formulas) for passage in kept)
    return filing.Wording(finished, terms, remarks, prose)


def _finished(passage: _Open, formulas: Formulas) -> filing.Passage:
    subscripts = {index for row in passage.rows for index in row.indices}
    declared = {row.name for row in passage.rows if _is_index(row, subscripts)}
    rows = tuple(_finished_row(row, subscripts, declared) for row in passage.rows)
    words = Vocabulary.of(rows)
    return filing.Passage(
        passage.outline.title,
        tuple(formulas.of(each, words) for each in passage.statements),
        rows,
        frozenset(passage.mentions),
        tuple(formulas.of(each, words) for each in passage.expressions),
        tuple(formulas.of(each, words) for each in passage.tests),
        passage.methodology,
    )


def _finished_row(row: filing.Row, subscripts: set[str], declared: set[str]) -> filing.Row:
    if _is_index(row, subscripts):
        return replace(row, is_index=True)
    indices = apart(row.indices, declared)
    return row if indices == row.indices else replace(row, indices=indices)


def _is_index(row: filing.Row, subscripts: set[str]) -> bool:
    is_bare = not (row.indices or row.sentence) and row.unit.lower() in ("none", "")
    is_lower_case = row.name[0].islower() and row.name.isascii()
    return row.name in subscripts or (is_bare and is_lower_case and row.value is None)
