"""Runs the solvers that a draft bears on, since no proof looks inside one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from nodalrules.analysis.validate.demo_data import Files, demo_inputs, with_new_codes
from nodalrules.analysis.validate.on_rows import OnRows
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.compute.data.dataset import read_dataset
from nodalrules.problems import NodalRulesError, Place, Problem, listing, note
from nodalrules.rules.reading import entries_behind

_DEMO = "the demo data"


def solver_findings(scene: Scene) -> Iterator[Problem]:
    """What goes wrong on the demo data with the draft, and did not without it."""
    outputs = [entry for entry in scene.entries if entry.solver]
    behind = entries_behind(scene.rules, [entry.key for entry in outputs])
    stated = [each.body.places["solvers"] for each in scene.own_drafts if each.section("solvers")]
    if not (outputs and (stated or any(entry.revision in scene.drafts for entry in behind))):
        return
    place = stated[-1] if stated else scene.place_in_draft([entry.key for entry in behind])
    is_tried = False
    for files in demo_inputs(scene):
        if (faults := _new_faults(scene, files)) is None:
            continue
        is_tried = True
        placed = [_placed(each, scene, place, _DEMO) for each in faults]
        if found := placed or _with_codes(scene, files, place):
            yield from found
            return
    if not is_tried:
        names = dict.fromkeys(str(entry.solver).partition(".")[0] for entry in outputs)
        message = f"No demo data of {scene.subject} feeds {listing(names)}, so no solver was run."
        yield note("not-checked", message, place, "Give files with --data.")


def _with_codes(scene: Scene, files: Files, place: Place) -> list[Problem]:
    with TemporaryDirectory() as folder:
        for code, copies in with_new_codes(scene, files, Path(folder)):
            data = f"{_DEMO} with rows for {code}"
            if faults := _faults(scene, copies, data):
                return [_placed(each, scene, place, data) for each in faults]
    return []


def _new_faults(scene: Scene, files: Files) -> list[Problem] | None:
    """None where the files say nothing, because they feed no solver or were refused already."""
    faults = _faults(scene, files)
    if not (faults and scene.before.stands):
        return faults
    known = _faults(Scene(scene.book, scene.instant, scene.base), files) or []
    if any(each.code != "broken-on-data" for each in known):
        return None
    return [each for each in faults if (each.code, each.subject) not in map(_cause, known)]


def _cause(fault: Problem) -> object:
    return fault.code, fault.subject


def _faults(scene: Scene, files: Files, data: str = _DEMO) -> list[Problem] | None:
    """A solver's refusal, or else the invariants that its outputs break."""
    book = scene.book.reselected(lambda _: scene.selection)
    try:
        rows = OnRows(scene, book, read_dataset(list(files), [book]), solvers_only=True)
    except NodalRulesError:
        return None
    try:
        if not rows.solve():
            return None
        breaches = (rows.breaches(*claim, rows.tried(*claim)[1], data) for claim in rows.claims)
        return [each for found in breaches for each in found if each.severity == "error"]
    except NodalRulesError as fault:
        return list(fault.problems[:1])


def _placed(fault: Problem, scene: Scene, place: Place, data: str) -> Problem:
    if fault.code == "broken-on-data":
        fix = f"`nodalrules demo {scene.subject} --save DIR` gives the files."
        return replace(fault, place=place, fix=fix)
    message = f"A solver of {scene.subject} fails on {data}: {fault.message}"
    return Problem("solver-fails", message, place, fault.fix or "Check its arguments.")
