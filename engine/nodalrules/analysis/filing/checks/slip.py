"""One slip in a document."""

from __future__ import annotations

from dataclasses import dataclass

from nodalrules.filing import Formula, Location, Row
from nodalrules.problems import Place, Problem, Severity


@dataclass(frozen=True)
class Slip:
    """`formula` is the formula at fault, or for a row the one that it belongs with.

    `subject` has the names concerned, the one at fault first. `detail` tells two slips with the
    same names apart. `in_baseline` marks one that is there with the tracked changes rejected too.
    `rows` are those that its table has for the names concerned.
    """

    code: str
    location: Location
    formula: Formula | None
    subject: tuple[str, ...]
    message: str
    fix: str = ""
    detail: str = ""
    in_baseline: bool = False
    rows: tuple[Row, ...] = ()

    @property
    def where(self) -> str:
        return where(self.location, self.formula)

    def problem(self, file: str, severity: Severity) -> Problem:
        message = f"{self.where}: {self.message}"
        return Problem(self.code, message, Place(file), self.fix, severity, self.subject)


def where(location: Location, formula: Formula | None = None) -> str:
    """The section, paragraph and formula, for the start of a message."""
    place = str(location) if location.section else f"paragraph {location.position} of the text"
    parts = [place]
    if location.box:
        parts.append(f"grey box of {location.box.strip('[').partition(':')[0]}")
    if formula and formula.name:
        parts.append(f"formula for {formula.name}")
    return ", ".join(parts)
