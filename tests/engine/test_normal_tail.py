"""The bundled normal tail."""

import mpmath
import numpy as np
import pytest

from nodalrules_plugins import probability


def test_it_is_exact_far_into_the_tail():
    z = np.linspace(-8, 37, 181)
    with mpmath.workdps(40):
        exact = [float(mpmath.ncdf(-each)) for each in z]
    assert probability.normal_tail(z) == pytest.approx(exact, rel=1e-12, abs=0)
