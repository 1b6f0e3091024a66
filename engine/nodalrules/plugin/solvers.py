"""Functions of whole tables, and the arguments that they declare."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from nodalrules.plugin.readers import ColumnType
from nodalrules.problems import (
    Problem,
)
from nodalrules.recurring import Recurring

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True)
class SolverInput:
    """The arguments that a spec gives a solver, for the rows of one era.

    `tables` has a frame for each grain among the arguments: the grain's time (UTC) and keys, then
    one column an argument, sorted by time and keys. Missing values are null. Arguments that are
    the same on all rows are in `constants`, and are None where missing. A solver that
    works by day may be given some days of several. Unless it `is_whole`, it should note the rows
    that it cannot solve, and not raise an error because they are all that it was given.
    """

    tables: Mapping[str, pl.DataFrame]
    constants: Mapping[str, Any]
    timezone: str
    is_whole: bool = True


@dataclass(frozen=True)
class Solution:
    """A frame for each grain with outputs: its time and keys, then one column an output.

    A note that counts the times it holds at goes in `recurring`, to be said once for all batches.
    """

    tables: Mapping[str, pl.DataFrame]
    notes: Sequence[Problem] = ()
    recurring: Sequence[Recurring] = ()


@dataclass(frozen=True)
class Argument:
    """One argument that a solver takes, against which specs are checked when they link.

    A `*` in `name` stands for any text. `unit` is written as a Function's, and implies a number.
    `grain` names the finest rows that it may vary by, or several such; a coarser value or a
    constant fits too. None allows any. A spec must state a `required` argument. One that
    `may_be_absent` is None where the files lack it, as if the spec listed it under `optional`.
    """

    CONSTANT: ClassVar[str] = ""

    name: str
    unit: str | None = None
    grain: str | tuple[str, ...] | None = None
    required: bool = False
    type: ColumnType | None = None
    may_be_absent: bool = False
    description: str = ""


@dataclass(frozen=True)
class Solver:
    """A function of whole tables, such as an optimisation or an estimator.

    `by_day` promises that no day's rows affect another's, so a large input may be cut into days.
    With `by_time` too, no time's rows affect another's, so it may be given part of a day.
    A `*` in an output's name stands for any text. With no `arguments` declared, it takes any.
    With `categorical_keys`, text keys come as Categorical, in a quarter of the memory of String.
    """

    name: str
    call: Callable[[SolverInput], Solution]
    outputs: tuple[str, ...]
    description: str = ""
    by_day: bool = False
    arguments: tuple[Argument, ...] = ()
    categorical_keys: bool = False
    by_time: bool = False
