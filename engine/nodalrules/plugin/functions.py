"""What a formula may call: functions of rows, and calendars."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from nodalrules.problems import error

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Function:
    """A row-by-row function over float64 arrays or scalars, where NaN means missing.

    `takes` has one unit an argument and `gives` is the result's. A lower-case letter in angle
    brackets, such as `<u>`, stands for any one unit. `bounds` and `slopes` (per argument: 1 never
    falls, -1 never rises, 0 unknown) are what a proof may assume about the function. It has a
    value strictly inside `domain` (an interval an argument); with `bounds` alone, everywhere.
    One that rounds gives `within`, the furthest that its value lies from its first argument.
    """

    name: str
    call: Callable[..., Any]
    takes: tuple[str, ...]
    gives: str = "1"
    description: str = ""
    bounds: tuple[float, float] | None = None
    slopes: tuple[int, ...] = ()
    domain: tuple[tuple[float, float], ...] = ()
    within: float | None = None


@dataclass(frozen=True)
class Calendar:
    """A property of the local clock hour, used as a table's axis or called as `name()`.

    `call` maps local hours to positions in `labels`. It may be given every hour of a year.
    """

    name: str
    labels: tuple[str, ...] | tuple[int, ...]
    call: Callable[[NDArray[np.datetime64]], NDArray[np.int64]]
    description: str = ""

    def positions(self, hours: NDArray[np.datetime64]) -> NDArray[np.int64]:
        """`call`, checked. numpy would take a position of -1 for the last label."""
        import numpy as np

        found = np.broadcast_to(self.call(hours), hours.shape)
        if found.dtype.kind not in "biu" or ((found < 0) | (found >= len(self.labels))).any():
            message = (
                f"The calendar {self.name} gave a position that is not a whole number from 0 to "
                f"{len(self.labels) - 1}."
            )
            raise error("plugin-failed", message, fix="Mend the plugin.", subject=[self.name])
        return found.astype(np.int64, copy=False)
