"""The example files on which a methodology's solvers can be tried."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path

import polars as pl

from nodalrules.analysis.demo import Demo, demo_names, load_demo
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.specs import is_bundled

Files = tuple[Path, ...]


def demo_inputs(scene: Scene) -> list[Files]:
    """The sets of files that its demo runs. A user's own methodology has a `demo` folder."""
    founding = scene.rules.methodologies[scene.subject].revisions[0]
    if not (is_bundled(founding) and scene.subject in demo_names()):
        own = tuple(sorted(Path(founding.place.file).parent.glob("demo/*.csv")))
        return [own] if own else []
    demo = load_demo(scene.subject)
    commands = (shlex.split(line) for line in (*(step.run for step in demo.steps), *demo.next))
    runs = (words[2:] for words in commands if words[:2] == ["run", scene.subject])
    sets = dict.fromkeys(tuple(sorted(_files(demo, words))) for words in runs)
    return [files for files in sets if files and not any(set(files) < set(it) for it in sets)]


def _files(demo: Demo, words: Sequence[str]) -> Iterator[Path]:
    for name in takewhile(lambda word: not word.startswith("-"), words):
        path = demo.borrowed.get(name, demo.folder / name)
        yield from path.glob("*.csv") if path.is_dir() else filter(Path.exists, [path])


def with_new_codes(scene: Scene, files: Files, folder: Path) -> Iterator[tuple[str, Files]]:
    """For each code that a draft adds to an input, a copy of the files in which rows have it.

    The demo was written before the code was, so as it stands it would never meet the solver.
    """
    for entry in (each for each in scene.entries if each.revision in scene.drafts):
        if entry.kind != "input" or not scene.before.entry(entry.key):
            continue
        node, known = scene.rules.node(entry.key), scene.before.node(entry.key).shape.codes
        is_key = entry.name in scene.book.market.grains[node.grain or ""].keys
        for code in (each for each in node.shape.codes if known and each not in known):
            copies = tuple(_copy(path, known, code, is_key, folder) for path in files)
            if copies != files:
                yield code, copies


def _copy(path: Path, known: Sequence[str], code: str, is_key: bool, folder: Path) -> Path:
    """The rows of one old code are repeated under the new one or, if it is no key, given it."""
    frame = pl.read_csv(path, infer_schema=False)
    columns = (each for each in frame if each.null_count() < len(each))
    column = next((each for each in columns if each.drop_nulls().is_in(known).all()), None)
    if column is None:
        return path
    is_model = (column == column.drop_nulls()[0]).fill_null(False)
    recoded = frame.filter(is_model).with_columns(pl.lit(code).alias(column.name))
    pl.concat([frame if is_key else frame.filter(~is_model), recoded]).write_csv(folder / path.name)
    return folder / path.name
