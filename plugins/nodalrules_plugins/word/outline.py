"""Follows section headings and paragraph labels, to say where each line stands."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from nodalrules_plugins.word.blocks import Line

_SECTION = re.compile(r"(?:Section )?(\d{1,2}(?:\.\d{1,3})+)\.?,? +(?!MW)(\[?[A-Z][^=]*)")
LABEL = re.compile(r"\s*\((\d{1,3}|[a-z]{1,5}|[A-Z]{1,2})\)(?= |$)(?! *[-\u2013+*/])")
_NUMBER, _LETTER, _ROMAN, _CAPITAL = range(4)
_LONGEST_HEADING = 250


@dataclass(frozen=True)
class Outline:
    """The section, and the label at each level of paragraphs: (1), (a), (i) and (A)."""

    section: str = ""
    title: str = ""
    labels: tuple[tuple[int, str], ...] = ()

    @property
    def paragraph(self) -> str:
        return "".join(f"({label})" for _, label in self.labels)

    def under(self, label: str) -> Outline:
        level = self._level(label)
        above = tuple(each for each in self.labels if each[0] < level)
        return replace(self, labels=(*above, (level, label)))

    def _level(self, label: str) -> int:
        if label.isdigit():
            return _NUMBER
        if label.isupper():
            return _CAPITAL
        current = dict(self.labels)
        letter = current.get(_LETTER, "")
        follows_letter = len(letter) == len(label) and ord(letter[0]) + 1 == ord(label[0])
        follows_numeral = current.get(_ROMAN) == {"v": "iv", "x": "ix"}.get(label, "")
        is_numeral = bool(re.fullmatch("[ivx]+", label)) and (follows_numeral or not follows_letter)
        return _ROMAN if is_numeral else _LETTER


def heading(line: Line) -> Outline | None:
    """The section that this line starts, if it starts one."""
    text = line.plain
    if len(text) > _LONGEST_HEADING or LABEL.match(text):
        return None
    found = _SECTION.fullmatch(text)
    is_sentence = text.endswith((".", ";", ":")) or text.startswith("Section")
    if found and (line.is_heading or not is_sentence):
        return Outline(found[1], found[2])
    if line.is_heading and "=" not in text and not text.endswith((".", ":", ";", ",")):
        return Outline(text, text)
    return None
