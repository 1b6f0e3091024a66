"""Each kind of slip, planted in sections that the checks were not written for."""

import pytest

from word.documents import DEFINED, SIGNS, Box, Table, Writer, inserted
from word.sections import INTERVAL, planted, slips, standby

SIBLING = standby("ECR", "ECRS", "ERCOT Contingency Reserve")
# The first is in the market's notation. The second must be learnt from the document.
SERVICES = [("NS", "Non-Spin", "Non-Spinning Reserve"), ("SIN", "SINS", "Synchronous Inertia")]
# What to replace (# is the service's code), with what, in how many lines, and the slip.
PLANTS = {
    "misspelt in a formula": ("SB#PR *", "SB#PRC *", 1, "no-row", "SB#PRC"),
    "misspelt in its row": ("SB#OFF_{q} |", "SB#OF_{q} |", 1, "no-row", "SB#OFF"),
    "row left out": ("RTMG_{q, r} |", None, 1, "no-row", "RTMG"),
    "row under another's name": ("SB#OFF_{q} |", "SB#AMT_{q} |", 1, "two-rows", "SB#AMT"),
    "term left out": ("Max(0, SB#OFF_{q})", "0", 1, "unused-row", "SB#OFF"),
    "never closed": ("OFF_{q})]", "OFF_{q})", 1, "unbalanced-bracket", "SB#AMT"),
    "never opened": ("Min(¼", "¼", 1, "unbalanced-bracket", "SB#E"),
    "closed by another kind": ("OFF_{q})]", "OFF_{q}))", 1, "unbalanced-bracket", "SB#AMT"),
    "quarter left out": ("¼ * ", "", 1, "unit-mismatch", "SB#AWD"),
    "quarter on energy": (", RTMG_{q, r})", ", RTMG_{q, r} / 4)", 1, "unit-mismatch", "RTMG"),
    "tabled in MW": ("RTMG_{q, r} | MWh", "RTMG_{q, r} | MW", 1, "unit-mismatch", "RTMG"),
    "index left out": ("RTMG_{q, r})", "RTMG_{q})", 1, "index-mismatch", "RTMG"),
    "index too many": ("OFF_{q} |", "OFF_{q, p} |", 1, "index-mismatch", "SB#OFF"),
    "sum left out": ("∑_{r} ", "", 1, "index-mismatch", "SB#AMT"),
    "sum over the wrong index": ("∑_{r}", "∑_{p}", 1, "index-mismatch", "SB#AMT"),
    "sibling in the formula": ("SB#AWD", "SBECRAWD", 1, "sibling-service", "SBECRAWD"),
    "sibling's name on a row": ("SB#PR |", "SBECRPR |", 1, "sibling-service", "SBECRPR"),
    "sibling on the left": ("SB#AMT", "SBECRAMT", 1, "sibling-service", "SBECRAMT"),
    "sibling's sentence": ("The price of", "The price of ECRS.|", 1, "sibling-service", "SB#PR"),
}


def section(service, plant=None):
    blocks = standby(*service, number=2)
    if plant is None:
        return blocks
    old, new, count = (
        it.replace("#", service[0]) if isinstance(it, str) else it for it in plant[:3]
    )
    if new and new.endswith("|") and not new.endswith(" |"):
        old, new = f"{old} {service[1]}", new.removesuffix(".|")
    return planted(blocks, old, new, count)


@pytest.mark.parametrize("sign", [*SIGNS, "bitmap"])
@pytest.mark.parametrize("service", SERVICES)
def test_sound_text_has_no_slip(tmp_path, service, sign):
    blocks = [*SIBLING, *inserted(section(service))]
    assert slips(Writer(sign, seed=1).save(tmp_path / "a.docx", blocks)) == []


@pytest.mark.parametrize("with_sibling", [True, False])
@pytest.mark.parametrize("service", SERVICES)
@pytest.mark.parametrize("name", PLANTS)
def test_a_planted_slip_is_the_one_finding(tmp_path, name, service, with_sibling):
    at = list(PLANTS).index(name) + with_sibling
    blocks = [*SIBLING * with_sibling, *inserted(section(service, PLANTS[name]))]
    path = Writer(SIGNS[at % len(SIGNS)], seed=at).save(tmp_path / "a.docx", blocks)
    code, subject = PLANTS[name][3:]
    assert slips(path) == [("draft", code, subject.replace("#", service[0]))]


@pytest.mark.parametrize("name", PLANTS)
def test_a_slip_in_standing_text_is_the_baselines(tmp_path, name):
    blocks = planted(section(SERVICES[0], PLANTS[name]), "(-1)", "(-<-1-><+2+>)")
    (found,) = slips(Writer().save(tmp_path / "a.docx", blocks))
    assert found[:2] == ("baseline", PLANTS[name][3])


def test_a_copy_of_the_baselines_slip_is_the_drafts(tmp_path):
    plant = PLANTS["row left out"]
    blocks = [*inserted(section(SERVICES[0], plant)), *planted(SIBLING, *plant[:2])]
    found = slips(Writer().save(tmp_path / "a.docx", blocks))
    assert found == [("draft", "no-row", "RTMG"), ("baseline", "no-row", "RTMG")]


def test_a_slip_that_the_draft_mends_is_gone(tmp_path):
    blocks = planted(SIBLING, "OFF_{q})]", "OFF_{q})<+]+>")
    assert slips(Writer().save(tmp_path / "a.docx", blocks)) == []


def test_deleting_only_the_row_or_only_the_term_is_the_drafts_slip(tmp_path):
    row = next(each for each in SIBLING[-1].rows if each.startswith("RTMG"))
    without_row = planted(SIBLING, row, f"<-{row}->")
    without_term = planted(SIBLING, ", RTMG_{q, r})", ", <-RTMG_{q, r}-><+0+>)")
    both = planted(without_term, row, f"<-{row}->")
    found = [
        slips(Writer().save(tmp_path / "a.docx", it)) for it in (without_row, without_term, both)
    ]
    assert found == [[("draft", "no-row", "RTMG")], [("draft", "unused-row", "RTMG")], []]


def test_a_siblings_name_is_found_though_its_row_was_copied_too(tmp_path):
    row = next(each for each in SIBLING[-1].rows if "AWD" in each)
    own = section(SERVICES[1], PLANTS["sibling in the formula"])
    own[-1].rows[3] = row
    path = Writer().save(tmp_path / "a.docx", inserted(own))
    assert slips(path) == [("draft", "sibling-service", "SBECRAWD")]


def total(*terms):
    services = {"RU": "Reg-Up", "RR": "RRS", "NS": "Non-Spin"}
    rows = [f"TOT | $ | Total—All {INTERVAL}"]
    for code, name in services.items():
        rows += [
            f"X{code}P | $/MW | {name} Price—A price.",
            f"X{code}Q | MW | {name} Quantity—Some.",
        ]
    return ["6.9.1\tTotal", f"TOT = {' + '.join(terms)}", DEFINED, Table(rows)]


@pytest.mark.parametrize(
    ("last", "expected"),
    [("XNSP * XNSQ", []), ("XNSP * XRRQ", ["XRRQ"]), ("XRRP * XRRQ", ["XRRP"])],
)
def test_each_term_of_a_total_keeps_to_its_service(tmp_path, last, expected):
    path = Writer().save(tmp_path / "a.docx", inserted(total("XRUP * XRUQ", "XRRP * XRRQ", last)))
    assert [name for _, code, name in slips(path) if code == "sibling-service"] == expected


@pytest.mark.parametrize(
    ("period", "formula", "is_slip"),
    [
        ("for the hour.", "PR * CAP_{q}", False),
        (INTERVAL, "PR * CAP_{q}", True),
        (INTERVAL, "PR * CAP_{q} / 4", False),
        (INTERVAL, "¼ * PR * (CAP_{q} / 4)", True),
        (INTERVAL, "0.25 * PR * CAP_{q}", False),
        ("for the Operating Day.", "∑_{h} (PR * CAP_{q, h})", False),
    ],
)
def test_mw_stand_for_mwh_only_over_an_hour(tmp_path, period, formula, is_slip):
    rows = [f"AMT_{{q}} | $ | Amount—Due {period}", "PR | $/MWh | Price", "CAP_{q} | MW | Capacity"]
    blocks = inserted(["6.9.1\tCharge", f"AMT_{{q}} = {formula}", DEFINED, Table(rows)])
    found = slips(Writer().save(tmp_path / "a.docx", blocks))
    assert found == [("draft", "unit-mismatch", "AMT")] * is_slip


def boxed(term="EXTRA_{q}", in_force="0"):
    replace = (
        "[NPRR9000:  Replace the formula above with the following upon system implementation:]"
    )
    insert = "[NPRRR9000:  Insert the variable below upon system implementation:]"
    rows = [
        "AMT_{q} | $ | Amount",
        "FEE_{q} | $ | Fee",
        Box(insert, [Table(["EXTRA_{q} | $ | Extra"], None)]),
    ]
    return [
        "6.9.1\tCharge",
        f"AMT_{{q}} = FEE_{{q}} + {in_force}",
        Box(replace, [f"AMT_{{q}} = FEE_{{q}} + {term}"]),
        DEFINED,
        Table(rows),
    ]


def test_a_grey_box_shares_the_table_but_its_rows_are_not_in_force(tmp_path):
    path = tmp_path / "a.docx"
    assert slips(Writer().save(path, boxed())) == []
    assert slips(Writer().save(path, boxed(in_force="<-0-><+EXTRA_{q}+>"))) == [
        ("draft", "no-row", "EXTRA")
    ]
    assert slips(Writer().save(path, boxed(term="<+(+>EXTRA_{q}"))) == [
        ("draft", "unbalanced-bracket", "AMT")
    ]


def test_a_grey_box_with_a_whole_section_has_its_own_table(tmp_path):
    heading = (
        "[NPRR9000:  Replace Section 6.9.1 above with the following upon system implementation:]"
    )
    blocks = [
        *SIBLING,
        Box(heading, planted(SIBLING, "RTMG_{q, r} |", None)[1:]),
        *section(SERVICES[0]),
    ]
    assert slips(Writer().save(tmp_path / "a.docx", blocks)) == [("baseline", "no-row", "RTMG")]


def test_branches_prose_and_a_table_in_two_halves_raise_no_alarm(tmp_path):
    blocks = [
        "6.9.1\tCharge",
        "(1)\tUnits with a Flag (FLAG) above their High Sustained Limit (HSL) pay as follows:",
        "If CAP_{q} = 0:",
        "\tThen,\tAMT_{q} = FEE q",
        "\tOtherwise,\tAMT_{q =} FEE_{q,} * CAP_{q} / HSL",
        DEFINED,
        Table(["AMT_{q} | $ | Amount", "FEE q | $ | Fee", "FLAG | none | Flag—A flag."]),
        Table(["CAP_{q} | MW | Capacity", "q | none | A QSE."], header=None),
    ]
    assert slips(Writer().save(tmp_path / "a.docx", inserted(blocks[:-1]) + blocks[-1:])) == []


def new_slips(folder, blocks):
    return [each[1:] for each in slips(Writer().save(folder / "a.docx", inserted(blocks)))]


def test_a_table_may_have_no_units(tmp_path):
    rows = ["TOPLIM | The limit.", "OUTNOW | The output.", "RAMPUP | The rate."]
    blocks = [
        "6.9.1\tLimits",
        "TOPLIM = OUTNOW + 5 * RAMPUP",
        Table(rows, "Variable | Description"),
    ]
    assert new_slips(tmp_path, blocks) == []
    assert new_slips(tmp_path, planted(blocks, "* RAMPUP", "* RAMPUPP")) == [("no-row", "RAMPUPP")]


def test_a_new_name_is_the_drafts_slip_where_no_table_is_printed(tmp_path):
    blocks = ["6.9.1\tLimits", "TOPLIM = OUTNOW<+ + RAMPUP+>"]
    assert slips(Writer().save(tmp_path / "a.docx", blocks)) == [("draft", "no-row", "TOPLIM")]


@pytest.mark.parametrize(
    ("condition", "found"),
    [
        ("If (RTMG_{q, r} > 0) and the COP shows ON, then", []),
        ("If RTMGG_{q, r} > 0, then", [("no-row", "RTMGG")]),
        ("Otherwise, when RTMGG_{q, r} > 0:", [("no-row", "RTMGG")]),
        ("If RTMGG_{q, r} > 0,\nThen,", [("no-row", "RTMGG")]),
        ("If ((RTMG_{q, r} > 0), then", [("unbalanced-bracket", "")]),
    ],
)
def test_a_condition_is_checked(tmp_path, condition, found):
    blocks = section(SERVICES[0])
    at = blocks.index("Where:")
    blocks[at : at + 1] = condition.splitlines()
    assert new_slips(tmp_path, blocks) == found


def test_a_siblings_name_in_both_formula_and_row(tmp_path):
    blocks = planted(section(SERVICES[0]), "SBNSPR", "SBRUPR", 2)
    assert new_slips(tmp_path, blocks) == [("sibling-service", "SBRUPR")]


def test_a_sum_is_lost_over_an_index_that_the_market_does_not_list(tmp_path):
    rows = ["TOLL_{q} | $ | The toll.", "LEG_{q, c} | $ | A leg.", "K2 | none | A share."]
    blocks = ["6.9.1\tTolls", "TOLL_{q} = K2 * ∑_{c} LEG_{q, c}", Table(rows)]
    assert new_slips(tmp_path, blocks) == []
    assert new_slips(tmp_path, planted(blocks, "∑_{c} ", "")) == [("index-mismatch", "TOLL")]
    assert new_slips(tmp_path, planted(blocks, "K2 *", "K2 * K3 *")) == [("no-row", "K3")]


def test_dollars_per_hour_are_dollars_for_an_hour_only(tmp_path):
    rows = ["FEE_{q} | $ | The fee for the hour.", "RATE_{q} | $ per hour | The rate."]
    blocks = ["6.9.1\tFees", "FEE_{q} = (-1) * RATE_{q}", Table(rows)]
    assert new_slips(tmp_path, blocks) == []
    short = planted(blocks, "for the hour.", INTERVAL)
    assert new_slips(tmp_path, short) == [("unit-mismatch", "FEE")]
