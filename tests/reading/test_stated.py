"""Units and zones that are stated above the header, in a column, or over a long table's values."""

import pytest

from reading.support import FIRST, notes, refusal, rows, workbook

UNITS = {"RTOLCAP": {"SCEDTimestamp": "MW"}, "SystemLambda": {"SCEDTimestamp": "$/MWh"}}
HEADER = "SCEDTimestamp,SystemLambda,RTOLCAP"
LOCAL, UTC = "06/01/2024 14:00:21", "06/01/2024 19:00:21"


def as_workbook(text):
    return workbook({"Runs": [line.split(",") for line in text.splitlines()]})


@pytest.mark.parametrize("form", [str, as_workbook])
@pytest.mark.parametrize(
    "text",
    [
        f",$/MWh,GW\n{HEADER}\n{LOCAL},30,7.5\n",
        f"Runs\nUTC,c/kWh,MW\n{HEADER}\n{UTC},3,7500\n",
        f"All times are in UTC.\n{HEADER}\n{UTC},30,7500\n",
        f"Time zone:,Eastern\n\n{HEADER}\n06/01/2024 15:00:21,30,7500\n",
        f"Saved at time 10:00 UTC\nTimes are rounded,1,2\n{HEADER}\n{LOCAL},30,7500\n",
        f"{HEADER},Time Zone\n{UTC},30,7500,UTC\n",
        f"{HEADER},TZ\n{LOCAL},30,7500,CDT\n",
    ],
)
def test_what_is_stated_around_the_header_is_honoured(save, form, text):
    assert rows(save(form(text)), units=UNITS) == [(FIRST, 30, 7500)]


def test_a_column_of_zones_must_name_one_that_is_known(save):
    text = f"{HEADER},TZ\n{UTC},30,7500,UTC\n"
    assert refusal(save(f"{text}{LOCAL},30,7500,CDT\n")).code == "ambiguous-zone"
    assert refusal(save(text.replace(",UTC", ",Mars"))).code == "unknown-zone"
    files = save(text, "a.csv"), save(f"{HEADER},TZ\n{LOCAL},30,7500,CDT\n", "b.csv")
    assert rows(*files) == [(FIRST, 30, 7500)] * 2


@pytest.mark.parametrize(
    "text",
    [
        f"SCEDTimestamp,Determinant,Value,UOM\n{LOCAL},RTOLCAP,7.5,GW\n",
        f"SCEDTimestamp,Determinant,Value (GW)\n{LOCAL},RTOLCAP,7.5\n",
    ],
)
def test_a_long_tables_unit_is_converted_or_refused(save, text):
    assert rows(save(text), units=UNITS) == [(FIRST, 7500)]
    assert "unit-converted" in notes(save(text), units=UNITS)
    assert refusal(save(text.replace("GW", "MWh")), units=UNITS).code == "wrong-unit"
