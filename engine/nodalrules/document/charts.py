"""Charts as series of numbers. Colours and sizes are the writer's choice."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# What a line stands for, or else its position among lines of equal rank.
Pen: TypeAlias = Literal["before", "after", "rise", "fall"] | int


@dataclass(frozen=True)
class Line:
    """A series of points. NaN breaks it. With `dots`, the points are not joined."""

    label: str
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    pen: Pen = "after"
    dots: bool = False


@dataclass(frozen=True)
class LineChart:
    """Lines on one pair of axes. With a `zone`, x is microseconds since the epoch.

    `difference` is drawn in a strip below, on its own scale, so that a small change to a tall
    curve can be seen. With `zero` the y axis reaches 0. With `log_y` it is linear up to 10 and
    logarithmic beyond.
    """

    title: str
    lines: Sequence[Line]
    y_label: str
    x_label: str = ""
    zone: str | None = None
    log_x: bool = False
    log_y: bool = False
    zero: bool = False
    difference: Line | None = None


@dataclass(frozen=True)
class BarChart:
    """A bar for each label. `signed` values are changes, coloured by their direction.

    With `total`, each bar starts where the last one ended, and the final bar is their sum.
    """

    title: str
    labels: Sequence[str]
    values: Sequence[float]
    unit: str
    signed: bool = False
    total: bool = False


@dataclass(frozen=True)
class HeatMap:
    """`cells` has a row a month and a column an hour ending, with NaN where there is no value."""

    title: str
    months: Sequence[str]
    cells: NDArray[np.float64]
    unit: str
    signed: bool = False


Chart: TypeAlias = LineChart | BarChart | HeatMap


@dataclass(frozen=True)
class Charts:
    """Charts that share a caption. With `paired`, two stand side by side."""

    charts: Sequence[Chart]
    caption: str = ""
    paired: bool = False
