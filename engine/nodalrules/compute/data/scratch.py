"""A temporary file for what is too large to hold."""

from __future__ import annotations

import tempfile
import threading
from contextlib import suppress
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from nodalrules.problems import NodalRulesError, error


class Scratch:
    """Sets arrays aside in a file with no name, so nothing else opens it or is left behind."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._one_at_a_time = threading.Lock()

    def close(self) -> None:
        if self._file:
            # On a full disk it tries the failed write again, and closes all the same.
            with suppress(OSError):
                self._file.close()

    def write(self, array: NDArray[Any]) -> int:
        """Gives the offset to read it from."""
        with self._one_at_a_time:
            try:
                self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
                offset = self._file.seek(0, 2)
                self._file.write(np.ascontiguousarray(array).data)
                self._file.flush()
            except OSError as fault:
                raise _no_room(fault) from None
        return offset

    def read(self, offset: int, dtype: np.dtype[Any], rows: slice) -> NDArray[Any]:
        array = np.empty(rows.stop - rows.start, dtype)
        file: Any = self._file
        with self._one_at_a_time:
            file.seek(offset + rows.start * array.itemsize)
            file.readinto(array.data)
        return array


def _no_room(fault: Exception) -> NodalRulesError:
    cause = getattr(fault, "strerror", None) or fault
    message = f"The rows cannot be set aside in {tempfile.gettempdir()}: {cause}."
    return error("write-failed", message, fix="Point TMPDIR at a disk with more room.")
