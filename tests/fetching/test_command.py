"""From nothing to a verified history, as a user types it."""

import subprocess
import sys

import pytest

from fetching.stand_in import KEY, PASSWORD
from fetching.support import contents
from fetching.workbooks import CO_OPTIMISED, post_workbook
from nodalrules.cli import main
from studies.adders import moments

# A stretch in each layout, with both clock changes and the last day of the adders.
STARTS = ("2014-06-01", "2018-11-03", "2021-03-13", "2023-10-31", "2025-12-03")


def test_fetch_fit_and_verify(server, no_account, tmp_path, monkeypatch, capfd):
    for start in STARTS:
        times = moments(f"{start} 00:00:20", 288, minutes=10)
        title = f"Historical Real-Time Reserve ORDC Price Adder_{times[0].year}"
        post_workbook(
            server, times, f"{times[0].year + 1}-01-04", title if start < "2015" else None
        )
    today = moments("2025-12-05 00:00:20", 10)
    post_workbook(server, today, "2026-01-04", "HIST_RT_SCED_PRC_ADDR_2025", headers=CO_OPTIMISED)
    for year in (2015, 2016, 2017, 2019, 2020, 2022, 2024):
        post_workbook(server, moments(f"{year}-07-01 06:00:20", 24, 10), f"{year + 1}-01-04")
    monkeypatch.chdir(tmp_path)

    line = "fetch ordc --from 2014-06-01 --to 2025-12-04 -o data --base-url"
    assert main([*line.split(), server.url]) == 0
    out = capfd.readouterr().out
    assert "12 saved" in out
    assert "no rows in the workbook" in out
    assert main(["fit", "ordc", "data", "-o", "fitted/lolp.yaml"]) == 0
    assert main(["verify", "ordc", "data", "--specs", "fitted"]) == 0
    assert "RTORPA and RTOFFPA match" in capfd.readouterr().out
    assert main(["verify", "ordc", str(next(tmp_path.glob("data/*/*_2021.zip")))]) == 1


@pytest.mark.parametrize(("kind", "passed"), [("open-file", 1), ("batch", 0)])
def test_a_killed_run_and_a_second_end_with_the_same_files(server, fetch, tmp_path, kind, passed):
    server.post_every(1440, "np4-190-cd", "2026-03-01 12:30", "2026-03-04", shelves=("archive",))
    server.post_every(1440, "np4-190-cd", "2026-03-04 12:30", "2026-03-08")
    expected = contents(fetch("NP4-190-CD", "2026-03-02", "2026-03-08").folder)
    folder = tmp_path / "killed"
    line = ["fetch", "NP4-190-CD", "--from", "2026-03-02", "--to", "2026-03-08"]
    line += ["-o", str(folder), "--base-url", server.url]
    server.faults = [(kind, None)] * passed + [(kind, "hang")]
    with subprocess.Popen([sys.executable, "-m", "nodalrules", *line]) as process:
        try:
            assert server.hanging.wait(120)
        finally:
            process.kill()
    whole = {name: content for name, content in contents(folder).items() if "/." not in name}
    assert 0 < len(whole) < len(expected)
    assert whole.items() <= expected.items()
    assert main(line) == 0
    assert contents(folder) == expected


def test_the_status_says_whether_all_was_got(server, tmp_path, capfd):
    server.post_every(1440, "np4-190-cd", "2026-03-04 12:30", "2026-03-06")
    line = ["fetch", "NP4-190-CD", "-o", str(tmp_path), "--base-url", server.url]
    assert main([*line, "--from", "2026-03-05", "--to", "2026-03-06", "--dry-run"]) == 0
    assert "2 to get" in capfd.readouterr().out
    assert main([*line, "--from", "2026-03-05", "--to", "2026-03-07"]) == 1
    assert "1 day of NP4-190-CD" in capfd.readouterr().out
    server.faults = [("archives", 500)] * 5
    assert main([*line, "--from", "2026-03-01", "--to", "2026-03-06", "--format", "json"]) == 2
    said = "".join(capfd.readouterr())
    assert "listing-failed" in said
    assert PASSWORD not in said
    assert KEY not in said
