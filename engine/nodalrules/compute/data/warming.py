"""Links the rules on another thread while files are parsed, which leaves Python itself idle."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike

from nodalrules.rules.rulebook import Rulebook


@contextmanager
def warming_up(book: Rulebook, inputs: Sequence[object]) -> Iterator[None]:
    """A user's own rules are left alone: a fault's wording can depend on what was linked first."""
    if not (book.trusted and any(isinstance(each, str | PathLike) for each in inputs)):
        yield
        return
    done = threading.Event()

    def work() -> None:
        for start in book.timeline.changes():
            if done.is_set():
                return
            rules = book.ruleset(book.selection(start))
            for key in rules.results():
                rules.link(key)

    thread = threading.Thread(target=work)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
