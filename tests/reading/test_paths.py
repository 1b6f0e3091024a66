"""Paths as cmd and PowerShell pass them: with wildcards, `~` and backslashes."""

import pytest

import nodalrules
from nodalrules.paths import paths_of

RUN = "SCEDTimestamp,SystemLambda,RTOLCAP,RTOFFCAP\n08/20/2020 15:0{}:10,40,4000,900\n"
DRAFT = "methodology: ordc\nrevision: low\ntitle: Low\nstatus: draft\nparameters: {VOLL: 2000}\n"


@pytest.fixture
def home(save, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    for number, name in enumerate(("a.csv", "b[1].csv", "~$a.csv", "old/c.csv")):
        save(RUN.format(number), f"data/{name}")
    save(DRAFT, "drafts/low.yaml")
    return tmp_path


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("~/data/*.csv", ["a.csv", "b[1].csv"]),
        ("~\\data\\?.csv", ["a.csv"]),
        ("~/data/b[1]*", ["b[1].csv"]),
        ("~/data/**/c.csv", ["c.csv"]),
        ("~/data/**", ["data"]),
        ("~$book.xlsx", ["~$book.xlsx"]),
    ],
)
def test_patterns(home, pattern, names):
    assert [each.name for each in paths_of(pattern)] == names


def test_every_path_of_a_command(home, cli):
    flags = ("--with", "~\\drafts\\*.yaml", "-o", "~\\out.csv")
    assert cli("run", "ordc", "~\\data\\*.csv", *flags)[0] == 0
    assert (home / "out.csv").read_text().count("+low") == 2


def test_a_pattern_cannot_hide_that_the_output_is_an_input(home, cli):
    status, _, said = cli("run", "ordc", "~/data/*.csv", "-o", "~/data/a.csv")
    assert (status, "input" in said, (home / "data/a.csv").read_text()) == (2, True, RUN.format(0))


def test_the_python_functions_take_them_too(home):
    rules = nodalrules.Rules(specs="~\\drafts", with_="low")
    result = nodalrules.run("ordc", "~\\data\\*.csv", rules=rules)
    result.write("~\\out.csv")
    assert (home / "out.csv").read_text().count("+low") == 2


def test_a_pattern_that_matches_nothing_is_an_error(home, cli):
    status, _, said = cli("run", "ordc", "~/data/*.zip")
    assert (status, "no-such-file" in said) == (2, True)
