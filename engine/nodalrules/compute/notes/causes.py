"""Gives one cause one warning, where it has left its mark on several steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from nodalrules.problems import Problem

# What is wrong with the files, then what the steps meet because of it, then what comes out.
_CAUSES = ("absent-runs", "absent-rows", "gap", "unknown-code")
_SYMPTOMS = ("unmatched-rows", "partial-period")
_ABOUT_GAPS = ("gap", "absent-runs", "absent-periods", "partial-period")
_EFFECT, _SHORT_HISTORY = "empty-result", "short-history"
_EDGE, _PARTIAL_EDGE = "edge", "partial-totals"
# A symptom's row starts up to a period before the run that causes it.
_NEAR = timedelta(hours=1)


def once_for_each_cause(problems: Sequence[Problem]) -> list[Problem]:
    causes = [each for each in problems if each.code in _CAUSES and each.severity == "warning"]
    kept = [each for each in problems if not any(_explains(cause, each) for cause in causes)]
    # One file's gap is another's too, and what it does to a result says more than that it is there.
    if any(each.code in _ABOUT_GAPS for each in kept):
        kept = [each for each in kept if each.code != "absent-times"]
    if any(each.code in (*_CAUSES, *_SYMPTOMS) and each.severity == "warning" for each in kept):
        kept = [replace(each, severity="note") if each.code == _EFFECT else each for each in kept]
    starts = [each for each in kept if each.code == _SHORT_HISTORY]
    kept = [each for each in kept if not any(_is_look_back(start, each) for start in starts)]
    return sorted(_with_edges_together(kept), key=lambda each: each.severity == "note")


def _explains(cause: Problem, symptom: Problem) -> bool:
    """A symptom that names keys says more than its cause, unless the cause names them too."""
    # A gap in one file is the runs that the others have.
    symptoms = (*_SYMPTOMS, "gap") if cause.code == "absent-runs" else _SYMPTOMS
    if symptom.code not in symptoms or not (cause.span and symptom.span):
        return False
    is_within = (
        cause.span[0] - _NEAR <= symptom.span[0] and symptom.span[1] <= cause.span[1] + _NEAR
    )
    return is_within and (cause.code != "absent-rows" or set(symptom.subject) <= set(cause.subject))


def _is_look_back(start: Problem, effect: Problem) -> bool:
    """Whether a result is empty on just the rows that have too little before them."""
    return effect.code == _EFFECT and (effect.span, effect.rows) == (start.span, start.rows)


def _with_edges_together(problems: Sequence[Problem]) -> list[Problem]:
    edges = [each for each in problems if each.code in (_EDGE, _PARTIAL_EDGE)]
    if len(edges) < 2:
        return list(problems)
    spans = [each.span for each in edges if each.span]
    together = replace(
        edges[0],
        message=" ".join(each.message for each in edges),
        subject=tuple(dict.fromkeys(name for each in edges for name in each.subject)),
        span=(min(first for first, _ in spans), max(last for _, last in spans)),
    )
    return [together if each is edges[0] else each for each in problems if each not in edges[1:]]
