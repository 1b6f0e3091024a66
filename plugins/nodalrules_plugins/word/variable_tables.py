"""Reads the rows of a table of variables or of parameters."""

from __future__ import annotations

import re
from dataclasses import dataclass

from nodalrules.plugin import filing
from nodalrules_plugins.word import markup
from nodalrules_plugins.word.blocks import Block, Grid, plain_text_of, text_of
from nodalrules_plugins.word.markup import END, SUB
from nodalrules_plugins.word.tokens import WORD, named, split_indices

_NAME = re.compile(rf"({WORD})(?:( *){SUB}([^{END}]*){END})?(.*)")
_DASH = re.compile(" ?[\u2014\u2015\u2500¾] ?| [-\u2013] ?|[-\u2013] |\u2013(?=The )")
_HEADING = re.compile(
    "(?P<name>(variable|parameter|name|acronym)s?( name)?)"
    "|(?P<unit>units?( of measure(ment)?)?)"
    "|(?P<description>(description|definition|meaning)s?)"
    "|(?P<value>(current |default )?value)"
)


@dataclass(frozen=True)
class Columns:
    """Which cell of a row holds what."""

    name: int = 0
    unit: int | None = 1
    description: int | None = 2
    value: int | None = None


def header_columns(cells: list[list[Block]]) -> Columns | None:
    """The columns, if this row is the header of such a table."""
    found: dict[str, int] = {}
    for at, cell in enumerate(cells):
        if heading := _HEADING.fullmatch(plain_text_of(cell).lower().strip("*: ")):
            found[str(heading.lastgroup)] = at
    # Some sections give no units, but a table of other things may also have names and meanings.
    is_unitless = set(found) == {"name", "description"} and len(cells) == 2
    if is_unitless and "variable" in text_of(cells[found["name"]]).lower():
        return Columns(found["name"], None, found["description"])
    if not {"name", "unit"} <= set(found):
        return None
    return Columns(found["name"], found["unit"], found.get("description"), found.get("value"))


def looks_like_rows(grid: Grid) -> bool:
    """Whether a table with no header has the three columns of a table of variables."""
    rows = [cells for cells in grid.rows if len(cells) > 1]
    fitting = [
        cells
        for cells in rows
        if len(cells) == 3
        and re.match(r"[A-Z][A-Z\d_]+\b|\w{1,3}$", text_of(cells[0]))
        and len(text_of(cells[1])) < 25
    ]
    return 2 * len(fitting) > len(rows)


def read_row(
    cells: list[list[Block]], columns: Columns, location: filing.Location
) -> filing.Row | None:
    """None for a row that names no variable, such as that of a constant."""

    def plain(at: int | None) -> str:
        return plain_text_of(cells[at]) if at is not None and at < len(cells) else ""

    written = text_of(cells[columns.name]) if columns.name < len(cells) else ""
    # A whole cell is sometimes lowered, as where an index's row is set as the index is.
    if written.startswith(SUB):
        written = markup.unmarked(written).strip()
    if not (found := _NAME.fullmatch(written)):
        return None
    token = named(found[1], found[2] or "", found[3] or "")
    level = split_indices(markup.unmarked(found[4]))
    words = [word for word in level if word.istitle() and len(word) > 2]
    if len(words) > int(token.text.isupper()):
        return None
    long_name, sentence = [*_DASH.split(plain(columns.description), maxsplit=1), ""][:2]
    return filing.Row(
        location,
        token.text,
        token.indices if words else token.indices + level,
        plain(columns.unit),
        long_name.strip(),
        sentence.strip(),
        None if columns.value is None else _value(cells[columns.value : columns.value + 1]),
    )


def _value(cells: list[list[Block]]) -> str:
    """A raised digit is a power or a footnote's mark, and must not join the number before it."""
    text = "".join(map(text_of, cells))
    return markup.readable(text) if markup.SUP in text else "".join(map(plain_text_of, cells))
