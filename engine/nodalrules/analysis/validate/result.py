"""What validation returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final, Literal

import polars as pl

from nodalrules.analysis.diff import DiffResult
from nodalrules.analysis.validate.comparisons import Comparison
from nodalrules.problems import Problem
from nodalrules.result import Result, worded

Outcome = Literal["proved", "refuted", "not refuted"]
PROVED: Final = "proved"
REFUTED: Final = "refuted"
NOT_REFUTED: Final = "not refuted"


@dataclass(frozen=True)
class Verdict:
    """How one invariant ended under the rules named in `versions`.

    `basis` says what a proof covers, how hard the search was, or what happens in the
    counterexample. `counterexample` is YAML for a spec's `examples`. `waiver` is the reason that a
    spec gives for not keeping the invariant. `declared` is False for the unwritten invariant
    NAME-defined, that a formula has a value.
    """

    methodology: str
    invariant: str
    statement: str
    outcome: Outcome
    basis: str
    cases: int
    versions: tuple[str, ...]
    counterexample: str | None = None
    waiver: str | None = None
    declared: bool = True


@dataclass(frozen=True)
class ValidateResult(Result):
    """`checked` names each methodology with the versions of its rules that were checked.

    With data, `rows` counts the rows that each invariant was tried on, and `impact` has a row for
    each result. `compared` then has the whole of `diff` for each methodology that was measured.
    """

    view = "validate"

    findings: Sequence[Problem]
    verdicts: Sequence[Verdict]
    checked: Mapping[str, Sequence[str]]
    examples: int
    strict: bool = False
    rows: pl.DataFrame = field(default_factory=pl.DataFrame)
    impact: pl.DataFrame = field(default_factory=pl.DataFrame)
    compared: Mapping[str, DiffResult] = field(default_factory=dict, repr=False, compare=False)
    _comparisons: Sequence[Comparison] = field(default=(), repr=False, compare=False)

    @property
    def errors(self) -> list[Problem]:
        return [each for each in self.findings if each.severity == "error"]

    @property
    def warnings(self) -> list[Problem]:
        return [each for each in self.findings if each.severity == "warning"]

    @property
    def passed(self) -> bool:
        """No error and, if `strict`, no warning."""
        return not (self.errors or (self.strict and self.warnings))

    @property
    def finding(self) -> str:
        """The outcome in a sentence or two."""
        return worded("verdicts", "of_validation", self)

    @property
    def tables(self) -> dict[str, pl.DataFrame]:
        """The findings, the verdicts and, with data, the rows and the impact."""
        findings = dict.fromkeys(Problem("", "").to_json(), pl.String()) | dict.fromkeys(
            ("line", "column"), pl.Int64()
        )
        verdicts = dict.fromkeys(Verdict.__dataclass_fields__, pl.String()) | {
            "cases": pl.Int64(),
            "declared": pl.Boolean(),
        }
        tables = {
            "findings": pl.DataFrame([each.to_json() for each in self.findings], findings),
            "invariants": pl.DataFrame(
                [{**vars(each), "versions": ", ".join(each.versions)} for each in self.verdicts],
                verdicts,
            ),
        }
        return tables | {
            name: frame
            for name, frame in (("rows", self.rows), ("impact", self.impact))
            if frame.width
        }
