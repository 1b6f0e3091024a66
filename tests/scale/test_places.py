"""A message names the same file and line, whatever the order in which the files are read."""

import pytest

import nodalrules

AWARDS = "SCEDTimestamp,QSE,Resource,RTRUAWDS"
SUPPLEMENT = "SCEDTimestamp,QSE,Resource Name,AS Awards REGUP"
RUNS = [f"2026-08-{day} 19:{minute:02}:10" for day in (12, 13, 14) for minute in range(0, 35, 5)]


@pytest.fixture(params=["in order", "reversed", "reversed, by day"])
def files(request, tmp_path, by_day):
    """Writes files, each from a header and rows, and gives their paths with those of the prices."""
    if "by day" in request.param:
        by_day()

    def written(**texts):
        texts["prices"] = ["SCEDTimestamp,RTMCPCRUS,RTRDPARUS", *(f"{at},10,0" for at in RUNS)]
        for name, lines in texts.items():
            (tmp_path / f"{name}.csv").write_text("\n".join(lines) + "\n")
        return sorted(tmp_path.glob("*.csv"), reverse="reversed" in request.param)

    return written


def awards(runs, megawatts, header=AWARDS):
    return [header, *(f"{at},Q,UNIT,{megawatts}" for at in runs)]


def places(problems, code):
    named = (each.place for each in problems if each.code == code)
    return [(each.file.replace("\\", "/").rpartition("/")[2], each.line) for each in named]


def test_a_value_that_two_files_give_is_placed_in_the_first_by_name(files):
    paths = files(a=awards(RUNS[::-1], 9000), b=awards(RUNS, 9000))
    notes = nodalrules.run("as-imbalance", paths).notes
    assert places(notes, "outside-range") == [("a.csv", len(RUNS) + 1)]


def test_a_clash_is_placed_in_the_first_file_by_name(files):
    with pytest.raises(nodalrules.NodalRulesError, match=r"is 5\.0 here and 6\.0 at") as raised:
        nodalrules.run("as-imbalance", files(a=awards(RUNS, 5), b=awards(RUNS[9:10], 6)))
    assert places(raised.value.problems, "conflicting-rows") == [("a.csv", 11)]


def test_a_correction_is_placed_in_the_file_that_first_changes_a_value(files):
    paths = files(
        awards=awards(RUNS, 5),
        a_SUPPLEMENTAL=awards(RUNS[:2], 5, SUPPLEMENT),
        b_SUPPLEMENTAL=awards(RUNS[16:17], 7, SUPPLEMENT),
        c_SUPPLEMENTAL=awards(RUNS[9:10], 6, SUPPLEMENT),
    )
    notes = nodalrules.run("as-imbalance", paths).notes
    assert places(notes, "corrected") == [("c_SUPPLEMENTAL.csv", 0)]


def test_notes_with_the_same_words_come_in_the_order_of_their_files(files):
    footnote = "Source: our own records"
    paths = files(
        a=[*awards(RUNS[:9], 5), footnote], b=[*awards(RUNS[9:], 5, AWARDS.lower()), footnote]
    )
    notes = nodalrules.run("as-imbalance", paths).notes
    assert places(notes, "row-skipped") == [("a.csv", 11), ("b.csv", 14)]
