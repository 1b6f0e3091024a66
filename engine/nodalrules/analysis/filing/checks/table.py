"""A passage's rows, as each of its formulas sees them."""

from __future__ import annotations

import re
from collections import defaultdict

from nodalrules.filing import Formula, Notation, Passage, Row


class VariableTable:
    """Finds the row of a name. Text in force cannot rest on a row that waits in a grey box."""

    def __init__(self, passage: Passage) -> None:
        self.passage = passage
        self.by_name: dict[str, list[Row]] = defaultdict(list)
        for row in passage.rows:
            self.by_name[row.name].append(row)
        for rows in self.by_name.values():
            rows.sort(key=lambda row: row.value is not None)

    def row(self, name: str, formula: Formula) -> Row | None:
        rows = self.by_name.get(name, [])
        standing = [row for row in rows if not row.location.box]
        if not formula.location.box:
            return next(iter(standing), None)
        requests = _requests(formula.location.box)
        own = [row for row in rows if requests & _requests(row.location.box)]
        return next(iter(own or standing or rows), None)

    def formula_for(self, name: str) -> Formula | None:
        """The formula that defines a name, or else the first that uses it."""
        formulas = self.passage.formulas
        defining = (each for each in formulas if each.name == name)
        using = (each for each in formulas if any(use.name == name for use in each.uses))
        return next(defining, None) or next(using, None)


def _requests(box: str) -> set[str]:
    return set(re.findall(r"\d+", box.partition(":")[0]))


def time_of(row: Row | None, indices: tuple[str, ...], notation: Notation) -> str | None:
    """The time column of a value: by its indices, or else by what its row says first."""
    timed = {letter: index for letter, index in notation.indices.items() if index.time}
    written = {*indices, *(row.indices if row else ())}
    if by_index := [index.time for letter, index in timed.items() if letter in written]:
        return by_index[0]
    text = row.description.lower() if row else ""
    said = [
        (text.index(phrase.lower()), index.time)
        for index in timed.values()
        for phrase in index.phrases
        # The rows that a period is made of always carry their index.
        if phrase.lower() in text and not index.weight
    ]
    return min(said)[1] if said else None
