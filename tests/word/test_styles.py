"""Ways of writing that other sections of the Protocols have, each sound and with a slip."""

import pytest

from word.documents import DEFINED, Table, Writer, inserted
from word.sections import planted, read, slips


def section(formulas, *rows):
    return ["9.9.1\tA Made-Up Charge", *formulas, DEFINED, Table([*rows, "q | none | A QSE."])]


RUN_TOGETHER = section(
    ["PAYTOT_{c(tp)} = ∑_{q} PAY_{qc(tp)}", "PAY_{qc(tp)} = ∑_{e} PART_{qce(tp)} * SHARE_{qr}"],
    *("PAYTOT_{c(tp)} | $ | Total", "PAY_{q, c, tp} | $ | Pay", "PART_{qce(tp)} | $ | Part"),
    *("SHARE_{qr} | none | Share", "c | none | Contract Period.", "tp | none | Time Period."),
    *("e | none | A site.", "r | none | Contract Term."),
)
ROLLING = section(
    ["If (AGE_{q, r, h} > 23)", "MEAN_{q, r, h} = ∑_{hr=h-23 to h} CAP_{q, r, hr} / 24"],
    *("MEAN_{q, r, h} | MW | Mean", "CAP_{q, r, h} | MW | Capacity", "AGE_{q, r, h} | none | Age"),
)
SHARED_OUT = section(
    ["DUE_{q} = ∑_{q} (HELD_{q} - SOLD_{q}) * SHARE_{q}", "SHARE_{q} = HELD_{q} / ∑_{q} HELD_{q}"],
    *("DUE_{q} | MW | Due—For the hour.", "HELD_{q} | MW | Held", "SOLD_{q} | MW | Sold"),
    "SHARE_{q} | none | Share",
)
BY_TIE = section(
    ["NET_{q} = ∑_{tie} FLOW_{q, tie}", "SPARE_{q} = LATE_{q, sm}"],
    *("NET_{q} | MW | Net", "FLOW_{q, tie} | MW | Flow", "SPARE_{q} | MW | Spare"),
    *("LATE_{q, sm} | MW | Late", "tie | none | A tie.", "sm | none | The market for the hour."),
)
HOURLY = section(
    ["MEAN_{p} = ∑_{i=1 to 4} PRICE_{p, i} / 4", "GAP = Max(0, (HIGH - LOW) / BASE)"],
    *("MEAN_{p} | $/MWh | Mean—The price for the hour.", "PRICE_{p, i} | $/MWh | Price"),
    *("GAP | none | Gap—For the hour.", "HIGH | MW | High", "LOW | MW | Low", "BASE | MW | Base"),
)
CHOICES = section(
    ["PRICE = ∑_{b} WEIGHT_{b} * LMP_{b}, if BUSES ≠ 0", "WEIGHT_{b} = IF(BUSES=0, 0, 1 / BUSES)"],
    *("PRICE | $/MWh | Price", "WEIGHT_{b} | none | Weight", "LMP_{b} | $/MWh | Price"),
    "BUSES | none | Buses",
)
FOR_A_YEAR = section(
    ["RISK = OWED_{a} + NEED * PRICE * cut%", "NEED = SIZE * 8760 + EXTRA"],
    *("RISK | $ | Risk", "OWED_{a} | $ | Owed for all Account Holders", "NEED | MWh | Need"),
    *("PRICE | $/MWh | Price", "cut | % | Cut", "SIZE | MW | Size", "EXTRA | MWh | Extra"),
)
SLIPS = [
    (RUN_TOGETHER, "∑_{e} ", "", "index-mismatch", "PAY"),
    (RUN_TOGETHER, "∑_{q} PAY_{qc", "∑_{q} PAY_{qec", "index-mismatch", "PAY"),
    (ROLLING, "(AGE_{q, r, h}", "(AGE_{q, h}", "index-mismatch", "AGE"),
    (SHARED_OUT, "/ ∑_{q} ", "/ ", "index-mismatch", "SHARE"),
    (BY_TIE, "∑_{tie} ", "", "index-mismatch", "NET"),
    (HOURLY, "∑_{i=1 to 4} ", "", "index-mismatch", "MEAN"),
    (HOURLY, "LOW | MW", "LOW | MWh", "unit-mismatch", "LOW"),
    (CHOICES, "∑_{b} WEIGHT_{b} *", "∑_{b} WEIGHT *", "index-mismatch", "WEIGHT"),
    (CHOICES, "if BUSES ≠", "if BUS_{b} ≠", "no-row", "BUS"),
    (FOR_A_YEAR, " * 8760", "", "unit-mismatch", "SIZE"),
]


@pytest.mark.parametrize(("blocks", "old", "new", "code", "name"), SLIPS)
def test_it_is_read_and_sound_until_a_slip_is_planted(tmp_path, blocks, old, new, code, name):
    sound = Writer().save(tmp_path / "sound.docx", inserted(blocks))
    assert [each.unread for each in read(sound).proposal.formulas if each.unread] == []
    assert slips(sound) == []
    slipped = Writer().save(tmp_path / "slipped.docx", inserted(planted(blocks, old, new)))
    assert slips(slipped) == [("draft", code, name)]


def test_a_sum_that_an_edit_strikes_out_is_a_slip_whatever_its_index(tmp_path):
    rows = ["NET_{z} | $ | Net", "PART_{a} | $ | Part"]
    path = Writer().save(tmp_path / "a.docx", section(["NET_{z} = <-∑_{a} ->PART_{a}"], *rows))
    assert slips(path) == [("draft", "index-mismatch", "NET")]


def test_an_index_that_the_baseline_left_free_too_is_not_the_drafts_slip(tmp_path):
    rows = ["NET_{z} | $ | Net", "PART_{a} | $ | Part", "FEE_{a} | $ | Fee"]
    blocks = section(["NET_{z} = ∑_{a} (PART_{a}) + FEE_{a}<+ + 1+>"], *rows)
    assert slips(Writer().save(tmp_path / "a.docx", blocks)) == []
