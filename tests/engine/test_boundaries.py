"""What the engine may know and import."""

import doctest
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import nodalrules
from nodalrules.cli.app import COMMANDS
from nodalrules.spec.library import Library, bundled_root, spec_paths
from nodalrules.spec.revision import ENTRY_SECTIONS, load_file

ROOT = Path(nodalrules.__file__).parent
SOURCES = {path.relative_to(ROOT): path.read_text("utf-8") for path in sorted(ROOT.rglob("*.py"))}
HELP = """
import sys
from nodalrules.cli import main
statuses = {main([*command, "--help"]) for command in ([], *([name] for name in sys.argv[1:]))}
heavy = {"sympy", "scipy", "numpy", "polars", "pandas"} & set(sys.modules)
sys.exit(f"{statuses} {heavy}" if heavy or statuses != {0} else 0)
"""
RUN = """
import sys
from nodalrules.cli import main
status = main(["run", "ordc", sys.argv[1], "--format", "csv"])
sys.exit(status or " ".join({"pandas", "scipy.stats", "matplotlib", "z3"} & set(sys.modules)) or 0)
"""


def test_the_engine_names_no_market_variable_or_revision():
    revisions = Library().all_revisions()
    entries = {name for each in revisions for part in ENTRY_SECTIONS for name in each.section(part)}
    # Protocol names are acronyms. Plain words such as Price or LIMIT are anybody's.
    names = {name for name in entries if re.match("RT|[A-Z]{3,}[a-z0-9]|[A-Z][a-z]+[A-Z]", name)}
    names |= {
        "VOLL",
        "PRC",
        "PNM",
        "HSL",
        "LSL",
        "LMP",
        "QSE",
        "SCED",
        *Library().market("ordc").times,
    }
    assert {"RTORPA", "SystemLambda", "SCEDTimestamp"} <= names
    names |= {each.id for each in revisions if re.search(r"\d", each.id)}
    pattern = re.compile(rf"\b({'|'.join(names)})\b|(?i:ercot|nprr|obdrr|\bordc\b|chicago)")
    found = {
        str(path): match[0] for path, text in SOURCES.items() if (match := pattern.search(text))
    }
    assert found == {}


def test_the_engine_never_imports_the_plugins():
    assert [path for path, text in SOURCES.items() if "nodalrules_plugins" in text] == []


@pytest.mark.parametrize(
    "arguments",
    [(HELP, *COMMANDS), (RUN, bundled_root() / "ordc/demo/afternoon.csv")],
    ids=["help", "run"],
)
def test_heavy_libraries_stay_unimported(arguments):
    command = [sys.executable, "-c", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "path", [path for path, text in SOURCES.items() if ">>> " in text], ids=str
)
def test_the_examples_in_docstrings(path):
    module = import_module(".".join(["nodalrules", *path.with_suffix("").parts]))
    failed, attempted = doctest.testmod(module)
    assert (failed, attempted > 0) == (0, True)


def test_each_bundled_spec_lies_where_it_is_looked_for():
    for path in spec_paths(bundled_root()):
        file, folder = load_file(path, bundled=True), path.relative_to(bundled_root()).parts[0]
        assert {each.methodology for each in file.revisions} <= {folder}, path
        assert not file.markets or folder in ("markets", "layouts"), path


def test_the_public_names_can_be_imported():
    assert all(callable(getattr(nodalrules, name)) for name in nodalrules.__all__)
