"""The command line. Each command is a module that imports its work only when it runs."""

from __future__ import annotations

import atexit
import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence

from nodalrules.problems import NodalRulesError


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 a finding, 2 bad input or usage, 130 interrupted."""
    from nodalrules.cli import options, terminal
    from nodalrules.cli.app import app_for

    given = list(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:
        _prepare_process()
    options.command_line.set(tuple(given))
    words = [each for each in given if each != "--debug"]
    try:
        app_for(words)(words or ["--help"], prog_name="nodalrules")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as fault:
        if "--debug" in given:
            raise
        terminal.print_problems(
            fault.problems if isinstance(fault, NodalRulesError) else [terminal.unexpected(fault)]
        )
        return 2
    return 0


def _prepare_process() -> None:
    # Imports and specs make many objects and little garbage; frequent collection costs a fifth.
    gc.set_threshold(1_000_000, 20, 20)
    # Nothing here gains from threaded linear algebra, whose idle threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A thread that is back from native code then waits less for one that runs Python.
    sys.setswitchinterval(0.0002)
    atexit.register(gc.freeze)
    if threading.current_thread() is threading.main_thread():
        # Being terminated then clears away a half-written output, as Ctrl-C does.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
