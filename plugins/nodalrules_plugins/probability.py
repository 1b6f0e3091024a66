"""Loss-of-load probability curves."""

from __future__ import annotations

from typing import Any

from nodalrules.plugin import Function, hookimpl


def normal_tail(z: Any) -> Any:
    """P(Z > z), exact far into the tail, where one minus the distribution function is 0.

    >>> f"{normal_tail(10.0):.3e}"
    '7.620e-24'
    """
    from scipy.special import erfc

    tail = erfc(z * 0.5**0.5)
    tail *= 0.5
    return tail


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
