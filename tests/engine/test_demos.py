import shlex

import pytest

from nodalrules.analysis.demo import demo_names, load_demo
from nodalrules.spec.library import Library


def test_every_methodology_has_a_demo():
    # `services` is a list that others read, with nothing to run.
    assert demo_names() == [name for name in Library().methodologies() if name != "services"]


@pytest.mark.parametrize("name", demo_names())
def test_a_demo_runs_saves_its_inputs_and_suggests_commands_that_work(
    cli, tmp_path, monkeypatch, name
):
    monkeypatch.chdir(tmp_path)
    demo = load_demo(name)
    status, out, err = cli("demo", name, "--save", ".")
    assert (status, "error:" in err) == (0, False), err
    assert out.count("$ nodalrules ") == sum(bool(step.run) for step in demo.steps) > 0
    inputs = {path.name: path.read_bytes() for path in demo.folder.glob("*.csv")}
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*.csv")} == inputs != {}
    assert demo.next
    for line in demo.next:
        words = shlex.split(line.removeprefix("nodalrules "))
        if words[0] == "demo" and words[1] in demo_names() and words[2:] in ([], ["--save", "."]):
            continue  # It has a case of its own here.
        status, _, err = cli(*words)
        assert status == 0, f"{line}\n{err}"


def test_the_first_demo_shows_the_three_jobs_on_one_screen(cli):
    status, out, err = cli("demo")
    assert (status, err) == (0, "")
    commands = [line.split()[2] for line in out.splitlines() if line.startswith("$ ")]
    assert list(dict.fromkeys(commands)) == ["run", "diff", "validate"]
    assert all(each in out for each in ("under nprr555", "under rtc", "DRRS", "is refuted"))
    assert len(out.splitlines()) <= 36


def test_saving_never_replaces_a_file_that_was_edited(cli, tmp_path):
    (tmp_path / "afternoon.csv").write_text("mine")
    status, _, err = cli("demo", "--save", tmp_path)
    assert (status, "afternoon.csv" in err) == (2, True)
    assert (tmp_path / "afternoon.csv").read_text() == "mine"
