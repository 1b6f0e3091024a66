"""Loss-of-load probability curves."""

from __future__ import annotations

from typing import Any

from nodalrules.plugin import Function, hookimpl


def normal_tail(z: Any) -> Any:
    """P(Z > z), exact far into the tail, where one minus the distribution function is 0.

    >>> f"{normal_tail(10.0):.3e}"
    '7.620e-24'
    """
    # polars is loaded already, while importing scipy's erfc would add a seventh to a short run.
    import numpy as np
    import polars as pl

    scaled = np.asarray(z * 0.5**0.5, dtype=np.float64)
    return 0.5 * pl.Series(scaled.ravel()).erfc().to_numpy().reshape(scaled.shape)


@hookimpl
def nodalrules_functions() -> list[Function]:
    return [
        Function(
            "normal_tail",
            normal_tail,
            takes=("1",),
            description="Chance that a standard normal variable exceeds the argument",
            bounds=(0.0, 1.0),
            slopes=(-1,),
        )
    ]
