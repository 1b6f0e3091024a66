"""Each file in broken/ is named for a code, and the .txt beside it pins every message."""

import re
from pathlib import Path

import pytest

import nodalrules

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
BROKEN = sorted((HERE / "broken").glob("*.yaml"))
# test_bundled.py, test_plugins.py, test_solver_trials.py and tests/engine pin these.
PINNED_ELSEWHERE = {
    "misfiled",
    "plugin-failed",
    "bad-template",
    "own-methodology",
    "unknown-argument",
    "solver-fails",
}
BAD_USAGE = {
    "bad-choice",
    "bad-flag",
    "missing-column",
    "no-specs",
    "plugin-broken",
    "unreadable-file",
}
# Faults in the layouts of files and the list of downloads, which are no part of a revision.
NOT_OF_A_REVISION = {"bad-layout", "unknown-report"}


def report(path):
    data = re.findall(r"# flags: --data (\S+)", path.read_text()) or None
    result = nodalrules.validate(path.name, rules=nodalrules.Rules(specs="../specs"), data=data)
    lines = "".join(f"{each.severity}: {each}\n" for each in result.findings)
    return result, lines.replace("..\\specs\\", "../specs/")


@pytest.mark.parametrize("path", BROKEN, ids=lambda path: path.stem)
def test_message(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    result, text = report(path)
    assert text == path.with_suffix(".txt").read_text()
    own = [each for each in result.findings if each.code == path.name.partition(".")[0]]
    assert own
    assert all(each.place.line and (each.fix or each.code == "waived") for each in own)


def test_every_code_has_a_broken_file_and_an_entry_in_the_docs():
    engine = ROOT / "engine" / "nodalrules"
    # The codes for a Word file have their own tests and their own page.
    sources = [it for it in (engine / "analysis" / "validate").glob("*.py") if it.stem != "filed"]
    sources += [*(engine / "spec").glob("*.py"), *(engine / "formula").glob("parser.py")]
    names = ("compose", "entry", "inference", "node", "ruleset", "scope", "tables", "timeline")
    sources += [engine / "rules" / f"{name}.py" for name in (*names, "usage")]
    pattern = r'(?:\b(?:Problem|error|warning|note|fault)\(\s*|\bcode ?= ?)"([a-z-]+)"'
    made = {code for path in sources for code in re.findall(pattern, path.read_text())}
    pinned = {path.name.partition(".")[0] for path in BROKEN}
    documented = set(
        re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs/validate.md").read_text(), re.M)
    )
    assert len(made) > 40
    assert made - BAD_USAGE - NOT_OF_A_REVISION - PINNED_ELSEWHERE - pinned == set()
    assert (pinned | PINNED_ELSEWHERE) - documented == set()
