"""A plugin's own checks for `validate`, and what they see of the rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from nodalrules.problems import (
    Place,
    Problem,
)


@dataclass(frozen=True)
class Definition:
    """An entry as a check sees it. `kind` is input, parameter or variable.

    `formula` also holds a parameter's value, and is empty where the entry has neither. `changed`
    marks an entry that the specs being validated state.
    """

    name: str
    kind: str
    formula: str
    uses: tuple[str, ...]
    unit: str
    grain: str | None
    description: str
    citation: str
    provenance: str
    revision: str
    place: Place
    changed: bool


@dataclass(frozen=True)
class CheckInput:
    """One methodology under one set of rules, which have no fault of form.

    `evaluate(names, given={}, at=None)` works like a spec's example: it returns the value of each
    name, with None for missing.
    """

    methodology: str
    version: str
    entries: Mapping[str, Definition]
    evaluate: Callable[..., Mapping[str, Any]]


@dataclass(frozen=True)
class Check:
    """A rule of the house that `validate` applies to each set of rules that it looks at."""

    name: str
    call: Callable[[CheckInput], Iterable[Problem]]
    description: str = ""
