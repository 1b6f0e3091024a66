"""Compiles expressions into one vectorised function.

The emitted source holds only numbered variables and the operators' forms: no text from a spec.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from nodalrules.formula import algebra, runtime
from nodalrules.formula.algebra import Expr
from nodalrules.formula.kernel_forms import Pair, calling
from nodalrules.formula.operators import Computed, Decided, meaning_of
from nodalrules.formula.plugin_calls import guarded
from nodalrules.formula.runtime import Floats, Values, varies
from nodalrules.plugin import Function
from nodalrules.registry import Registry

# Small enough that a chunk's temporaries stay in the processor's cache.
CHUNK = 65_536
MOST_THREADS = 4


@dataclass(eq=False)
class Column:
    """What jobs fill. It stays `is_full` until one of them writes a missing value."""

    values: Floats
    is_full: bool = True


@dataclass(frozen=True, eq=False)
class Kernel:
    """Formulas compiled into one function of arrays.

    `call` takes a value for each of `leaves` and returns one for each output. An overflow is still
    infinite there; calling the kernel, or running its jobs, makes it missing.
    """

    leaves: tuple[Expr, ...]
    call: Callable[..., tuple[Values, ...]]

    def __call__(self, leaves: Sequence[Values]) -> tuple[Values, ...]:
        with np.errstate(all="ignore"):
            return tuple(map(runtime.finite, self.call(*leaves)))

    def jobs(self, leaves: Sequence[Values], outputs: Sequence[Column], rows: slice) -> list[Job]:
        """Work that fills some rows of `outputs`, in chunks of equal size."""
        size = rows.stop - rows.start
        step = ceil(size / ceil(size / CHUNK)) if size else 1
        return [
            Job(self, leaves, outputs, slice(start, min(start + step, size)), rows.start)
            for start in range(0, size, step)
        ]


class Job(NamedTuple):
    """One chunk of a kernel's work. Row 0 of the leaves is row `offset` of the outputs."""

    kernel: Kernel
    leaves: Sequence[Values]
    outputs: Sequence[Column]
    rows: slice
    offset: int

    @property
    def size(self) -> int:
        return int(self.rows.stop - self.rows.start)

    def fill(self) -> None:
        rows = self.rows
        values = self.kernel.call(*[leaf[rows] if varies(leaf) else leaf for leaf in self.leaves])
        for output, value in zip(self.outputs, values, strict=True):
            # Adding 0 turns -0.0 into 0.0, at the cost of a plain copy.
            part = np.add(value, 0.0, out=output.values[self.offset :][rows])
            if np.count_nonzero(np.isfinite(part)) < len(part):
                part[np.isinf(part)] = runtime.NAN
                output.is_full = False


def _run(jobs: Iterable[Job]) -> None:
    with np.errstate(all="ignore"):
        for job in jobs:
            job.fill()


def run_jobs(jobs: Sequence[Job], on_threads: bool) -> None:
    if not on_threads or sum(job.size for job in jobs) <= CHUNK:
        _run(jobs)
        return
    # With the small ones last, the threads finish together.
    pending = iter(sorted(jobs, key=lambda job: -job.size))
    helpers = min(os.cpu_count() or 1, MOST_THREADS) - 1
    with ThreadPoolExecutor(max(helpers, 1)) as pool:
        started = [pool.submit(_run, pending) for _ in range(helpers)]
        _run(pending)
        for each in started:
            each.result()


@lru_cache(maxsize=1024)
def compile_kernel(
    outputs: tuple[Expr, ...], steps: tuple[tuple[str, Expr], ...], registry: Registry
) -> Kernel:
    """`steps` defines entries, each after those it reads. Any other entry is a leaf."""
    emitter = _Emitter(registry)
    for key, expr in steps:
        emitter.define(key, expr)
    results = [emitter.value(output) for output in outputs]
    source = emitter.source(results)
    exec(compile(source, "<kernel>", "exec"), emitter.scope)
    return Kernel(tuple(emitter.leaves), emitter.scope["kernel"])


class _Emitter:
    """Writes a kernel's source, a line for each distinct operation."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.scope: dict[str, Any] = {"np": np, **vars(runtime)}
        self.leaves: dict[Expr, str] = {}
        self.lines: dict[str, str] = {}
        self.defined: dict[str, Expr] = {}
        self.values: dict[Expr, str] = {}
        self.tests: dict[Expr, Pair] = {}
        self.functions: dict[object, str] = {}

    def define(self, key: str, expr: Expr) -> None:
        self.defined[key] = expr
        self.value(expr)

    def line(self, code: str) -> str:
        return self.lines.setdefault(code, f"v{len(self.lines)}")

    def constant(self, value: object) -> str:
        """A function keeps one name, so that equal calls are one line."""
        if callable(value) and value in self.functions:
            return self.functions[value]
        name = f"c{len(self.scope)}"
        self.scope[name] = value
        if callable(value):
            self.functions[value] = name
        return name

    def is_constant(self, name: str) -> bool:
        return name.startswith("c")

    def source(self, results: list[str]) -> str:
        """Drops unused lines, and frees each temporary after its last use."""
        live, body = set(results), []
        for code, name in reversed(self.lines.items()):
            if name in live:
                if last_uses := sorted(set(re.findall(r"\bv\d+", code)) - live):
                    body.append(f"del {', '.join(last_uses)}")
                    live.update(last_uses)
                body.append(f"{name} = {code}")
        head = f"def kernel({', '.join(self.leaves.values())}):"
        return "\n    ".join([head, *reversed(body), f"return ({', '.join(results)},)"])

    def value(self, expr: Expr) -> str:
        if expr not in self.values:
            self.values[expr] = self._value(expr)
        return self.values[expr]

    def _value(self, expr: Expr) -> str:
        if algebra.is_reference(expr) and expr.name in self.defined:
            return self.value(self.defined[expr.name])
        if algebra.is_reference(expr) or isinstance(expr, algebra.LEAVES):
            return self.leaves.setdefault(expr, f"a{len(self.leaves)}")
        if expr == algebra.MISSING:
            return "NAN"
        if isinstance(expr, algebra.Word):
            return self.constant(np.float64(runtime.code_of(expr.name)))
        if expr.is_Rational:
            return self.constant(np.float64(expr.p / expr.q)) if abs(expr) < 1e300 else "NAN"
        if isinstance(expr, algebra.Call):
            plugin = self.registry.functions.get(expr.called)
            assert isinstance(plugin, Function)
            return calling(guarded(plugin))(self, expr)
        meaning = meaning_of(expr)
        if isinstance(meaning, Computed):
            return meaning.kernel(self, expr)
        if isinstance(meaning, Decided):
            return self.line("choose({}, {}, 1.0, 0.0)".format(*self.test(expr)))
        raise TypeError(f"No operator computes {type(expr).__name__}.")

    def test(self, expr: Expr) -> Pair:
        """Where a test is known to be true, and where it is known to be false."""
        if expr not in self.tests:
            self.tests[expr] = self._test(expr)
        return self.tests[expr]

    def _test(self, expr: Expr) -> Pair:
        if algebra.is_reference(expr) and expr.name in self.defined:
            return self.test(self.defined[expr.name])
        if isinstance(meaning := meaning_of(expr), Decided):
            return meaning.kernel(self, expr)
        flag = self.value(expr)
        return self.line(f"np.greater({flag}, 0)"), self.line(f"np.equal({flag}, 0)")
