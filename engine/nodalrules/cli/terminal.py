"""Prints lines, notes and progress. Users' text is never read as markup or control codes."""

from __future__ import annotations

import errno
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from nodalrules import progress
from nodalrules.problems import Problem, error

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

# A page's signs, which Windows' own code pages lack.
_ASCII = str.maketrans({"\N{MINUS SIGN}": "-", "\N{RIGHTWARDS ARROW}": "->"})
_STYLES = {"error": "bold red", "warning": "yellow", "note": "cyan"}


def console(stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    return _console(stderr, stream, stream.isatty())


@lru_cache(maxsize=2)
def _console(stderr: bool, _stream: object, is_terminal: bool) -> Console:
    """One for each stream, since making one takes longer than printing a line."""
    from rich.console import Console

    class Reporting(Console):
        def on_broken_pipe(self) -> None:
            """rich would exit with 1, which is the status of a finding."""
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE))

    return Reporting(
        stderr=stderr,
        markup=False,
        highlight=False,
        emoji=False,
        width=None if is_terminal else 120,
    )


def _printable(value: object) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", str(value)).translate(_ASCII)


def plain(value: object, style: str = "") -> Text:
    from rich.text import Text

    return Text(_printable(value), style)


def say(*lines: str | Text, style: str = "") -> None:
    out = console()
    for line in lines or ("",):
        out.print(plain(line, style) if isinstance(line, str) else line, soft_wrap=True)


def print_problems(problems: Iterable[Problem], stderr: bool = True) -> None:
    stream = sys.stderr if stderr else sys.stdout
    for problem in problems:
        if not stream.isatty():
            print(_printable(f"{problem.severity}: {problem}"), file=stream)
        else:
            console(stderr).print(problem_text(problem), soft_wrap=True)


def print_status(text: str) -> None:
    print(_printable(text), file=sys.stderr)


def problem_text(problem: Problem) -> Text:
    line = plain(f"{problem.severity}: {problem}")
    line.stylize(_STYLES[problem.severity], 0, len(problem.severity) + 1)
    return line


def unexpected(fault: Exception) -> Problem:
    message = f"nodalrules failed unexpectedly: {type(fault).__name__}: {fault}."
    return Problem(
        "internal-error", message, fix="Run again with --debug and report the traceback."
    )


def indented(margin: int, text: str | Text, lead: str = "", follow: str | None = None) -> None:
    """Wraps `text` to the right of `lead`. Later lines start with `follow`, or else with spaces."""
    out = console()
    text = plain(text) if isinstance(text, str) else text
    follow = " " * len(lead) if follow is None else follow
    for at, line in enumerate(text.wrap(out, max(out.width - margin - len(lead), 40))):
        line.rstrip()
        start = plain(" " * margin + (follow if at else lead))
        out.print(start.append_text(line), soft_wrap=True)


@contextmanager
def writing_out() -> Iterator[None]:
    """A reader that stops early, as `head` does, is no fault. Any other failure is named."""
    try:
        yield
        sys.stdout.flush()
    except OSError as fault:
        # What is left in the buffer would fail again at exit.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # Windows reports a closed pipe as an invalid argument.
        if fault.errno not in (errno.EPIPE, errno.EINVAL):
            message = f"Standard output was not written: {fault.strerror or fault}."
            raise error("write-failed", message, fix="Check the space where it goes.") from fault


@contextmanager
def showing_progress() -> Iterator[None]:
    """Draws a bar for each task that reports, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.progress import BarColumn, Progress, TaskID, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}"),
        BarColumn(),
        TextColumn("{task.completed:,}"),
        TimeElapsedColumn(),
    )
    tasks: dict[str, TaskID] = {}
    with Progress(*columns, console=console(stderr=True), transient=True) as bars:

        def listen(task: str, done: int, total: int | None) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task, total=total)
            bars.update(tasks[task], completed=done, total=total)

        token = progress.listener.set(listen)
        try:
            yield
        finally:
            progress.listener.reset(token)
