"""The command line. Each command is a module that imports its work only when it runs."""

from __future__ import annotations

import atexit
import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence

from nodalrules.problems import NodalRulesError, Problem

_STOPPED = Problem("interrupted", "Stopped by a signal. No file is left half-written.")
_signalled = threading.Event()


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 a finding, 2 bad input or usage, 130 interrupted."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:
        _prepare_process()
    words = [each for each in given if each != "--debug"]
    try:
        from nodalrules.cli import options
        from nodalrules.cli.app import app_for

        options.command_line.set(tuple(given))
        app_for(words)(words or ["--help"], prog_name="nodalrules")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (Exception, KeyboardInterrupt, SystemExit) as fault:
        from nodalrules.cli import terminal

        # Libraries may turn an interruption into an exit or an error of their own.
        if _signalled.is_set() or isinstance(fault, KeyboardInterrupt):
            terminal.print_problems([_STOPPED])
            return 130
        if isinstance(fault, SystemExit):
            return fault.code if isinstance(fault.code, int) else 0
        if "--debug" in given:
            raise
        terminal.print_problems(
            fault.problems if isinstance(fault, NodalRulesError) else [terminal.unexpected(fault)]
        )
        return 2
    return 0


def _on_signal(number: int, _frame: object) -> None:
    """The first signal unwinds the work, which clears away a half-written output."""
    if _signalled.is_set() and number == signal.SIGINT:
        os._exit(130)
    if not _signalled.is_set():
        _signalled.set()
        raise KeyboardInterrupt


def _prepare_process() -> None:
    # Imports and specs make many objects and little garbage; frequent collection costs a fifth.
    gc.set_threshold(1_000_000, 20, 20)
    # Nothing here gains from threaded linear algebra, whose idle threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)
    if threading.current_thread() is threading.main_thread():
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            # One that the caller ignores, as nohup does, stays ignored.
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) is not signal.SIG_IGN:
                signal.signal(number, _on_signal)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
