"""What the validation of a filed document returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.comparison import DIFFERS
from nodalrules.analysis.filing.encoding import Agreement
from nodalrules.analysis.validate.result import ValidateResult
from nodalrules.filing import Formula, Location, Over
from nodalrules.problems import counted, listing

_PLACE = dict.fromkeys(("section", "paragraph", "grey_box", "name"), pl.String())


@dataclass(frozen=True)
class Statement:
    """A formula of the proposal. `methodology` is empty where the specs do not encode it."""

    formula: Formula
    is_changed: bool
    methodology: str

    @property
    def is_read(self) -> bool:
        return self.formula.right is not None

    @property
    def guessed(self) -> tuple[str, ...]:
        """The indices of its summations that are guesses."""
        parts = self.formula.right.walk() if self.formula.right else ()
        sums = (each for each in parts if isinstance(each, Over) and each.guessed)
        return tuple(index for each in sums for index in each.indices)


@dataclass(frozen=True, kw_only=True)
class FilingResult(ValidateResult):
    """The check of a revision request in a Word file.

    `findings` has the draft's slips as errors and the baseline's as notes; `slips` has both as
    records. `draft` is the changes as YAML, and is empty if the specs encode none of them.
    `waiting` has the methodologies whose invariants were not run, for a slip or a gap. `prose` has
    the paragraphs in which words other than formulas change.
    """

    view = "filing"

    file: str
    number: str
    title: str
    formulas: Sequence[Statement]
    slips: Sequence[Slip]
    agreements: Sequence[Agreement]
    draft: str
    waiting: Sequence[str] = ()
    prose: Sequence[str] = ()

    @property
    def unread(self) -> list[Statement]:
        return [each for each in self.formulas if not each.is_read]

    @property
    def changed(self) -> list[Statement]:
        return [each for each in self.formulas if each.is_changed]

    @property
    def is_complete(self) -> bool:
        """Whether there are tracked changes, and each changed formula got every check."""
        unchecked = ("unread-formula", "not-translated", "no-changes", "prose-changed")
        return not any(each.code in unchecked for each in self.warnings)

    @property
    def finding(self) -> str:
        outcome = super().finding
        if self.passed and not self.is_complete:
            outcome = outcome.replace("Passed", "Not fully checked", 1)
        read = len(self.formulas) - len(self.unread)
        changed = sum(each.is_read for each in self.changed)
        sentences = [
            outcome,
            *([f"The invariants of {listing(self.waiting)} were not run."] if self.waiting else []),
            f"Read {read} of {counted(len(self.formulas), 'formula')}, and {changed} of "
            f"{len(self.changed)} changed.",
        ]
        if self.unread:
            sentences.append(f"The {len(self.unread)} unread did not pass: check them by eye.")
        if self.prose:
            sentences.append(f"Changed prose in {counted(len(self.prose), 'paragraph')} is unread.")
        if differing := sum(each.outcome == DIFFERS for each in self.agreements):
            sentences.append(f"The baseline is not the specs' in {counted(differing, 'formula')}.")
        if inherited := sum(each.in_baseline for each in self.slips):
            sentences.append(f"The baseline already had {counted(inherited, 'slip')}.")
        return " ".join(sentences)

    @property
    def tables(self) -> dict[str, pl.DataFrame]:
        """Those of any validation, and the slips, the formulas and the baseline's agreement."""
        return super().tables | {
            "slips": self._slips(),
            "formulas": self._formulas(),
            "baseline": self._baseline(),
        }

    def _slips(self) -> pl.DataFrame:
        rows = [
            (
                *_place(each.location, each.formula.name if each.formula else ""),
                "baseline" if each.in_baseline else "draft",
                each.code,
                ", ".join(each.subject),
                each.message,
                each.formula.text if each.formula else None,
            )
            for each in self.slips
        ]
        rest = dict.fromkeys(("origin", "code", "subject", "message", "formula"), pl.String())
        return pl.DataFrame(rows, _PLACE | rest, orient="row")

    def _formulas(self) -> pl.DataFrame:
        rows = [
            (
                *_place(each.formula.location, each.formula.name),
                each.is_changed,
                each.is_read,
                each.formula.unread or None,
                ", ".join(each.guessed) or None,
                each.methodology or None,
                each.formula.text,
            )
            for each in self.formulas
        ]
        flags = dict.fromkeys(("changed", "read"), pl.Boolean())
        rest = dict.fromkeys(("unread", "guessed_index", "methodology", "formula"), pl.String())
        return pl.DataFrame(rows, {**_PLACE, **flags, **rest}, orient="row")

    def _baseline(self) -> pl.DataFrame:
        rows = [
            (
                *_place(each.formula.location, each.formula.name),
                each.methodology,
                each.version,
                each.outcome,
                each.reason or None,
                each.formula.text,
                each.spec_formula,
            )
            for each in self.agreements
        ]
        names = ("methodology", "version", "outcome", "reason", "formula", "spec_formula")
        return pl.DataFrame(rows, _PLACE | dict.fromkeys(names, pl.String()), orient="row")


def _place(location: Location, name: str) -> tuple[str | None, ...]:
    return tuple(
        each or None for each in (location.section, location.paragraph, location.box, name)
    )
