"""Splits a solver's tables into cases, so that one case's failure leaves the others standing."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import polars as pl

from nodalrules.plugin import (
    NodalRulesError,
    Problem,
    Solution,
    SolverInput,
    error,
    listing,
    suggest,
    warning,
)
from nodalrules_plugins.zonal.program import OverloadError, SolveError

Row: TypeAlias = dict[str, Any]
Case: TypeAlias = Mapping[str, list[Row]]

CASE = "Case"
ZONAL, LOCAL = "CSC", "OC"
KIND = {"kind": f"type of {ZONAL} or {LOCAL}"}
# HiGHS reads far larger numbers as infinite, and loses the cents well before that.
LARGEST = 1e9


@dataclass(frozen=True)
class Part:
    """A grain's keys after Case, and the arguments or outputs that a solver has there."""

    grain: str
    keys: tuple[str, ...]
    names: tuple[str, ...]


class NoAnswerError(Exception):
    """A case that is well formed but has no solution, or lacks a value."""

    def __init__(self, code: str, message: str, fix: str) -> None:
        super().__init__(code, message, fix)
        self.problem = warning(code, message, fix=fix)


def solve_cases(
    given: SolverInput,
    reads: Sequence[Part],
    writes: Sequence[Part],
    solve: Callable[[Case], Case],
    must_answer: bool = True,
) -> Solution:
    """Bad input is an error. A case with no answer is left empty, with a warning."""
    cases = _split(given, reads)
    answers: dict[str, list[Row]] = defaultdict(list)
    faults: list[Problem] = []
    notes: list[Problem] = []
    for name in sorted(cases):
        try:
            for grain, rows in solve(cases[name]).items():
                answers[grain] += [{CASE: name, **row} for row in rows]
        except NodalRulesError as fault:
            faults += [_in_case(name, problem) for problem in fault.problems]
        except NoAnswerError as fault:
            notes.append(_in_case(name, fault.problem))
        except SolveError as fault:
            message = f"HiGHS gave no usable optimum ({fault})."
            fix = "Look for values of very different sizes."
            notes.append(_in_case(name, warning("solve-failed", message, fix=fix)))
    if faults:
        raise NodalRulesError(*faults)
    if must_answer and notes and not answers:
        raise NodalRulesError(*(replace(problem, severity="error") for problem in notes))
    return Solution({part.grain: _frame(part, answers[part.grain]) for part in writes}, notes)


def _in_case(name: str, problem: Problem) -> Problem:
    return replace(problem, message=f"Case {name}: {problem.message}")


def _split(given: SolverInput, reads: Sequence[Part]) -> dict[str, dict[str, list[Row]]]:
    cases: dict[str, dict[str, list[Row]]] = defaultdict(lambda: {p.grain: [] for p in reads})
    for part in reads:
        if part.grain not in given.tables:
            continue
        keys = (CASE, *part.keys)
        frame = given.tables[part.grain].with_columns(pl.col(keys).cast(pl.String))
        constants = {name: given.constants.get(name) for name in part.names}
        for row in frame.sort(keys).iter_rows(named=True):
            cases[row[CASE]][part.grain].append(constants | row)
    return cases


def _frame(part: Part, rows: list[Row]) -> pl.DataFrame:
    keys = dict.fromkeys((CASE, *part.keys), pl.String)
    schema = {**keys, **dict.fromkeys(part.names, pl.Float64)}
    return pl.DataFrame(rows, schema=schema).fill_nan(None)


def require(rows: Iterable[Row], key: str, words: Mapping[str, str]) -> None:
    """Stops the case at the first row that lacks one of these values, or has an endless one."""
    for row in rows:
        for name, word in words.items():
            value = row[name]
            if value is None:
                raise NoAnswerError(
                    "incomplete-case",
                    f"{key.lower()} {row[key]} has no {word}.",
                    "Fill the cell, or add the row or column, and check the spelling.",
                )
            if isinstance(value, float) and not (math.isfinite(value) and abs(value) <= LARGEST):
                raise error(
                    "unbounded",
                    f"the {word} of {key.lower()} {row[key]} is {value:g}.",
                    fix=f"Give a finite value of at most {LARGEST:,.0f}.",
                )


def position(name: str, known: Sequence[str], kind: str, user: str) -> int:
    if name not in known:
        raise error(
            f"unknown-{kind}",
            f"{user} names the {kind} {name}, which the case does not list.",
            fix=suggest(name, known, f"Add a row for the {kind}."),
        )
    return known.index(name)


def require_kind(constraint: Row, kind: str, factor: str) -> None:
    if constraint["kind"] != kind:
        raise error(
            "wrong-factor",
            f"constraint {constraint['Constraint']} is of type {constraint['kind']} "
            f"but has a shift factor for {factor}.",
            fix=f"A {ZONAL} takes factors by zone, and an {LOCAL} takes them by unit.",
        )


def overload(fault: OverloadError, constraints: Sequence[Row], means: str) -> NoAnswerError:
    names = [constraints[row]["Constraint"] for row in fault.rows]
    limits = "its limit" if len(names) == 1 else "their limits together"
    return NoAnswerError(
        "infeasible",
        f"no {means} keeps {listing(names)} within {limits}; "
        f"the least overload is {megawatts(fault.excess)}.",
        "Check the shift factors, raise the limit, or add capacity that relieves it.",
    )


def megawatts(value: float) -> str:
    """
    >>> megawatts(1250.50), megawatts(1000.0)
    ('1,250.5 MW', '1,000 MW')
    """
    return f"{value + 0.0:,.6f}".rstrip("0").rstrip(".") + " MW"
