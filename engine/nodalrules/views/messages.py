"""The order in which messages are read, and which of them a terminal has room for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from nodalrules.problems import Problem, listing, note, warning

_RANKS = {"error": 0, "warning": 1, "note": 2}
_MOST_UNMEASURED = 3
# Notes on where the rules come from. They are the same on every run, whatever the files hold.
# Each code has the words that stand for it in the one line.
STANDING = {
    "unconfirmed": "unconfirmed formulas",
    "assumed": "assumed values",
    "approximate": "approximate values",
    "fitted": "fitted values",
    "assumed-date": "assumed dates",
    "default": "defaults",
    "otherwise": "second formulas",
    "left-out": "rules that leave some rows out",
}


def is_standing(problem: Problem) -> bool:
    return problem.severity == "note" and problem.code in STANDING


def worst_first(problems: Iterable[Problem]) -> list[Problem]:
    return sorted(problems, key=lambda each: (_RANKS[each.severity], is_standing(each)))


def _with_few_unmeasured(problems: list[Problem]) -> list[Problem]:
    """One change may reach many posted columns, and each of them has a warning."""
    alike = [each for each in problems if each.code == "unmeasured"]
    if len(alike) <= _MOST_UNMEASURED:
        return problems
    rest = alike[1:]
    names = list(dict.fromkeys(name for each in rest for name in each.subject))
    message = f"{len(rest)} more parts of the change are not measured: {listing(names, 6)}."
    line = warning("unmeasured", message, fix="--verbose gives each.", subject=names)
    kept = [each for each in problems if each not in rest]
    kept.insert(kept.index(alike[0]) + 1, line)
    return kept


def in_brief(problems: Sequence[Problem]) -> list[Problem]:
    """Worst first, with one line for all the standing caveats."""
    ordered = _with_few_unmeasured(worst_first(problems))
    standing = [each for each in ordered if is_standing(each)]
    if not standing:
        return ordered
    codes = {each.code for each in standing}
    kinds = listing(words for code, words in STANDING.items() if code in codes)
    if len(codes) > 2:
        kinds = "assumptions"
    names = list(dict.fromkeys(name for each in standing for name in each.subject))
    message = f"The results rest on {kinds}" + (f": {listing(names, 2)}." if names else ".")
    line = note("provenance", message, fix="--verbose gives each.", subject=names)
    return [*ordered[: -len(standing)], line]
