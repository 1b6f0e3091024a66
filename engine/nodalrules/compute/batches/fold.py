"""The one pass over batches of days that every command is built on.

A command is a step, which turns a batch into plain data, and a merge of what the steps give:

    with open_batches(data, books, reading) as batches:
        for part in batches.map(step):
            ...
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from nodalrules.compute.batches import local
from nodalrules.compute.batches.passes import Batches, InBatches
from nodalrules.compute.batches.skimmed import Skimmed
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.deferring import needs_deferred
from nodalrules.compute.data.read_options import AS_WRITTEN, ReadOptions
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.problems import NodalRulesError
from nodalrules.rules.choice import as_list
from nodalrules.rules.entry import Entry
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

__all__ = ["Batches", "open_batches"]


@contextmanager
def open_batches(
    inputs: Input | Sequence[Input],
    books: Sequence[Rulebook],
    reading: ReadOptions = AS_WRITTEN,
    *,
    show: Sequence[str] | None = None,
    decimals: bool = False,
    scheduler: str | None = None,
    near: int | None = None,
    result_cells: int = 1,
) -> Iterator[Batches]:
    """Reads the columns that the books could use, or with `show` only what `run` needs.

    `result_cells` is how many cells a step makes of each result, which batches are sized by.
    With `near`, only the day of that instant is likely to be asked for, so the rest of a large
    file is skimmed. If more is asked for after all, the files are read again.
    """
    job = Job(tuple(books), reading, None if show is None else tuple(show), decimals, result_cells)
    listed: list[Input] = as_list(inputs)
    with ExitStack() as stack:
        connection = None
        if scheduler:
            from nodalrules.compute.batches import cluster

            connection = stack.enter_context(cluster.connected(scheduler))

        def read(job: Job, held: ExitStack) -> Batches:
            if connection:
                workers = held.enter_context(closing(cluster.Cluster(connection, job)))
                workers.read(listed)
                return InBatches(job, workers)
            if near is not None:
                return Skimmed(job, near, partial(local.read_span, job, listed, held))
            return local.read_whole(job, listed, held)

        lean = replace(job, defers=job.reader.takes_hints and all(map(local.is_stored, listed)))
        if lean.demand.request.deferred:
            with ExitStack() as held:
                if batches := _if_enough(lean, partial(read, lean, held)):
                    yield batches
                    return
        yield read(job, stack)


def _if_enough(job: Job, read: Callable[[], Batches]) -> Batches | None:
    """The input without the deferred columns, unless the files have some that results rest on."""
    try:
        batches = read()
    except NodalRulesError as fault:
        if {each.code for each in fault.problems} & {"no-rows", "missing-column"}:
            return None
        raise
    if not batches.reading_notes.has_deferred:
        return batches
    for book in job.books:
        for plan in {era.plan for era in Eras(book, batches.outline).live}:
            # To check or move a given value takes its parts, which a plain run never looks at.
            is_plain_run = job.show is not None and book.is_plain
            is_given = partial(_is_given, plan) if is_plain_run else None
            sides = {plan.rules, plan.base}
            if any(needs_deferred(job.demand, rules, job.show, is_given) for rules in sides):
                return None
    return batches


def _is_given(plan: Plan, entry: Entry) -> bool:
    if entry.is_result or not (sources := plan.bindings.sources(plan.rules.node(entry.key))):
        return False
    return not all(source.partial for source in sources)
