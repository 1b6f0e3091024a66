"""What a gathering function is given to work with: by a computation, a proof and an explanation."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from nodalrules.formula.nodes import Expr
from nodalrules.formula.runtime import Floats
from nodalrules.formula.smt import Script, Test, Value
from nodalrules.spec.market import Grain

Index: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Instants: TypeAlias = NDArray[np.int64]
Scalar = TypeVar("Scalar", bound=np.generic)


class Overlap(NamedTuple):
    """Source rows, the target rows that they last into, and for how many microseconds."""

    rows: Index
    targets: Index
    lengths: Floats


class Groups(NamedTuple):
    """Each source row's target (past the last, if none), and the targets with data then.

    Where each target's rows stand together, `starts` has the first row of each such stretch.
    """

    targets: Index
    has_data: Mask
    starts: Index | None = None


class Series(NamedTuple):
    """A grain's rows key by key, each key's in order of time. `rows` gives their usual positions.

    A row `opens` its key's series, and `follows` where the row before it ends as it starts.
    """

    rows: Index
    times: Instants
    opens: Mask
    follows: Mask

    def put_back(self, values: NDArray[Scalar]) -> NDArray[Scalar]:
        """Values in this order, in the usual order of the rows."""
        usual = np.empty_like(values)
        usual[self.rows] = values
        return usual

    def position(self, row: int) -> int:
        return int(np.flatnonzero(self.rows == row)[0])


class RowMap(Protocol):
    """How the rows of a source grain bear on those of a target. It notes what it finds amiss."""

    @property
    def source_grain(self) -> Grain: ...

    @property
    def size(self) -> int:
        """The number of target rows."""

    def groups(self) -> Groups: ...

    def overlaps(self, by_key: bool) -> list[Overlap]:
        """Without `by_key`, a key that some of the source's times lack is nothing to warn of."""

    def lengths(self) -> Instants:
        """The microseconds in each target row."""

    def covered(self, by_key: bool) -> Floats:
        """The microseconds of each target row that the source covers: for its key, or for any."""

    def series(self) -> Series: ...

    def period_starts(self, grain: str | None) -> Instants:
        """For each source row, the start of the period of a coarser grain that holds it."""

    def latest_rows(self, having: Mask, days: float | None) -> Index:
        """For each target, the last source row among `having` that is at most so old, or -1."""

    def warn_of_gaps(self, subject: str, within: str | None, having: Mask) -> None:
        """Warns of the periods that the files lack just before the rows `having` a value."""

    def note_lack_of_history(self, subject: str, lacking: Mask) -> None:
        """Says that these rows are empty for want of earlier ones."""


class Witnesses(Protocol):
    """Lets a function say what a proof may assume of its `result`, whatever the number of rows."""

    @property
    def script(self) -> Script: ...

    @property
    def result(self) -> Value: ...

    def some_row(self) -> tuple[Value, Test]:
        """The value and the `where` of a fresh row, of which nothing is yet assumed."""

    def some_term(self) -> Value:
        """What a fresh row adds to a total."""

    def own_value(self, expr: Expr) -> Value:
        """A value on the row that gathers."""

    def own_test(self, test: Expr) -> Test:
        """A test on the row that gathers."""

    def compare_with_others(self, kind: object) -> None:
        """Of two totals of one kind over the same rows, the larger has a larger term somewhere."""


class Members(NamedTuple):
    """The source rows behind one value, a sentence on them, and any seconds that weight them."""

    rows: Index
    summary: str = ""
    seconds: Floats | None = None


# The gathered value on some source rows.
ValuesAt: TypeAlias = Callable[[Index], Floats]
