"""What each battery's state of charge leaves for energy and for reserves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from nodalrules_plugins.dispatch.segments import Floats


@dataclass(frozen=True)
class Storage:
    """By unit: the MWh that it can give and can take, NaN where it stores none.

    A MW of base point draws `discharge_hours` MWh, or adds `charge_hours` where it is negative.
    """

    stored: Floats
    room: Floats
    discharge_hours: Floats
    charge_hours: Floats

    def narrowed(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """The dispatch limits within what is stored, as far as those limits allow."""
        most = np.maximum(self.stored, 0) / self.discharge_hours
        least = -np.maximum(self.room, 0) / self.charge_hours
        high = np.fmin(high, np.maximum(most, low))
        return np.fmax(low, np.minimum(least, high)), high
