"""Holds a plugin's function to what kernels rely on: row by row, and missing for missing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import isfinite, prod

import numpy as np

from nodalrules.formula.runtime import NAN, Floats, Values, finite
from nodalrules.plugin import Function
from nodalrules.problems import error


def guarded(function: Function) -> Callable[..., Values]:
    is_bounded = function.bounds is not None and all(map(isfinite, function.bounds))

    def call(*arguments: Values) -> Values:
        try:
            values = _for_each_row(function, [_read_only(each) for each in arguments])
        except Exception as fault:
            message = f"The plugin function {function.name} failed: {fault!r}."
            raise error("plugin-failed", message, fix="Run with --debug to see where.") from fault
        for argument in arguments:
            if np.count_nonzero(missing := np.isnan(argument)):
                values = np.where(missing, NAN, values)
        return values if is_bounded else finite(values)

    return call


def _read_only(values: Values) -> Values:
    """Other formulas share these arrays, so a plugin must not write to them."""
    if isinstance(values, np.ndarray):
        values = values.view()
        values.flags.writeable = False
    return values


def _for_each_row(function: Function, arguments: Sequence[Values]) -> Floats:
    values = _as_floats(function.call(*arguments))
    if values.ndim and values.shape == np.shape(arguments[0] if arguments else 0):
        return values
    shape = np.broadcast_shapes(*map(np.shape, arguments))
    if values.size == 1 and prod(shape) > 1:
        # One answer for many rows, as from `np.max` where `np.maximum` was meant, is no row's own.
        rows = np.broadcast(*arguments)
        alone = [_as_floats(function.call(*row)).item() for row in rows]
        return np.array(alone).reshape(shape)
    return np.broadcast_to(values, shape or (1,)) if values.ndim else values


def _as_floats(result: Values) -> Floats:
    """A plain cast would unmask what is masked, and keep the real part of what is imaginary."""
    if np.iscomplexobj(result):
        result = np.where(np.imag(result) == 0, np.real(result), NAN)
    if hasattr(result, "filled"):
        result = np.where(result.mask, NAN, result)
    return np.asarray(result, dtype=np.float64)
