"""What a Word file says, with its changes accepted and rejected."""

import zipfile

import pytest

import nodalrules
from nodalrules import NodalRulesError
from nodalrules.cli import main
from word import documents
from word.documents import SIGNS, Table, Writer, Xml, characters, equation, line, template
from word.sections import read, standby, texts

BY = 'w:id="1" w:author="{}" w:date="2030-01-15T00:00:00Z"'


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def tracked(tag, inside, author="A"):
    return f"<w:{tag} {BY.format(author)}>{inside}</w:{tag}>"


def both(tmp_path, *blocks, writer=None):
    filing = read((writer or Writer()).save(tmp_path / "a.docx", ["6.9.1\tCharge", *blocks]))
    return texts(filing.baseline), texts(filing.proposal)


def test_what_one_author_adds_and_another_deletes_is_in_neither_reading(tmp_path):
    second = run(" + BB") + tracked("del", run(" + CC"), "B")
    xml = f"<w:p>{run('AA = 1')}{tracked('ins', second)}{tracked('del', run(' + DD'), 'C')}</w:p>"
    assert both(tmp_path, Xml(xml)) == (["AA = 1 + DD"], ["AA = 1 + BB"])


def test_a_moved_term_stands_in_one_place_at_a_time(tmp_path):
    first = f"<w:p>{run('AA = 1')}{tracked('moveFrom', run(' + CC'))}</w:p>"
    second = f"<w:p>{run('BB = 2')}{tracked('moveTo', run(' + CC'))}</w:p>"
    assert both(tmp_path, Xml(first + second)) == (
        ["AA = 1 + CC", "BB = 2"],
        ["AA = 1", "BB = 2 + CC"],
    )


def test_a_deleted_paragraph_mark_joins_two_paragraphs(tmp_path):
    mark = f"<w:pPr><w:rPr><w:del {BY.format('A')}/></w:rPr></w:pPr>"
    xml = f"<w:p>{mark}{run('AA = BB')}</w:p><w:p>{run('CC')}</w:p>"
    assert both(tmp_path, Xml(xml)) == (["AA = BB"], ["AA = BBCC"])


def test_a_tracked_change_of_format_makes_an_index(tmp_path):
    lowered = (
        f'<w:vertAlign w:val="subscript"/><w:rPrChange {BY.format("A")}><w:rPr/></w:rPrChange>'
    )
    xml = f"<w:p>{run('AA = BB')}{run('q', lowered)}</w:p>"
    assert both(tmp_path, Xml(xml)) == (["AA = BBq"], ["AA = BB[q]"])


def test_controls_links_and_fields_show_their_text_and_hidden_text_is_left_out(tmp_path):
    field = "<w:r><w:instrText>REF x</w:instrText></w:r>"
    inside = f"<w:hyperlink>{run('AA = ')}</w:hyperlink>{field}{run('BB')}{run('X', '<w:vanish/>')}"
    assert both(tmp_path, Xml(f"<w:sdt><w:sdtContent><w:p>{inside}</w:p></w:sdtContent></w:sdt>"))[
        1
    ] == ["AA = BB"]


def test_formulas_laid_out_in_a_table_or_a_text_box_are_found(tmp_path):
    content = f"<w:txbxContent><w:p>{run('CC = 2')}</w:p></w:txbxContent>"
    box = f"<v:shape><v:textbox>{content}</v:textbox></v:shape>"
    blocks = Table(["AA | = | BB + 1"], None), Xml(f"<w:p><w:r><w:pict>{box}</w:pict></w:r></w:p>")
    assert both(tmp_path, *blocks)[1] == ["AA = BB + 1", "CC = 2"]


def test_words_own_equation_is_read_with_its_tracked_changes(tmp_path):
    def math(text):
        return f"<m:r><m:t>{text}</m:t></m:r>"

    def name(text, index):
        return f"<m:sSub><m:e>{math(text)}</m:e><m:sub>{math(index)}</m:sub></m:sSub>"

    divisor = tracked("del", math("4")) + f"<m:r>{tracked('ins', '<m:t>12</m:t>')}</m:r>"
    fraction = f"<m:f><m:num>{name('BB', 'q,r')}</m:num><m:den>{divisor}</m:den></m:f>"
    sign = f'<m:naryPr><m:chr m:val="∑"/></m:naryPr><m:sub>{math("r")}</m:sub><m:sup/>'
    whole = f"{name('AA', 'q')}{math('=')}<m:nary>{sign}<m:e>{fraction}</m:e></m:nary>"
    assert both(
        tmp_path, Xml(f"<w:p><m:oMathPara><m:oMath>{whole}</m:oMath></m:oMathPara></w:p>")
    ) == (
        ["AA[q] = ∑[r] ((BB[q,r]) / (4))"],
        ["AA[q] = ∑[r] ((BB[q,r]) / (12))"],
    )


def test_a_whole_formula_in_an_equation_object_is_read(tmp_path):
    def lowered(text):
        return template(15, 1, line(characters(text)), b"\x11")

    half = template(14, 0, line(characters("BB"), lowered("r")), line(characters("2")))
    total = template(29, 0, line(half), line(characters("r")), b"\x11", characters("∑"))
    writer = Writer()
    shown = writer.picture(documents.PIXEL, "png", equation(line(characters("AA="), total) + b"\0"))
    assert both(tmp_path, Xml(f"<w:p>{shown}</w:p>"), writer=writer)[1] == [
        "AA = ∑[r] ((BB[r]) / (2))"
    ]


@pytest.mark.parametrize("sign", [*SIGNS, "bitmap"])
def test_an_index_is_read_from_the_sign_and_is_otherwise_marked_as_a_guess(tmp_path, sign):
    filing = read(Writer(sign).save(tmp_path / "a.docx", ["AA_{q} = ∑_{p} BB_{q, r, p}"]))
    over = filing.proposal.formulas[0].right
    assert (over.indices, over.guessed) == ((("r",), True) if sign == "bitmap" else (("p",), False))


def test_a_sign_covers_the_factors_that_have_its_index_and_no_further_term(tmp_path):
    path = Writer().save(tmp_path / "a.docx", ["AA = ∑_{y} BB_{y} * CC_{y} / ∑_{y} CC_{y} + DD"])
    share, rest = read(path).proposal.formulas[0].right.parts
    assert [[each.name for each in part.names] for part in share.parts] == [["BB", "CC"], ["CC"]]
    assert rest.name == "DD"


def test_each_formula_knows_its_section_and_paragraph(tmp_path):
    labels = ["(1)", "(h)", "(i)", "(2)", "(a)", "(i)", "(A)", "(ii)", "(b)"]
    blocks = [text for label in labels for text in (f"{label}\tAs follows:", "AA = 1")]
    filing = read(Writer().save(tmp_path / "a.docx", ["6.9.<-1-><+2+>\tCharge", *blocks]))
    assert [each.location.paragraph for each in filing.proposal.formulas] == [
        *("(1)", "(1)(h)", "(1)(i)", "(2)", "(2)(a)", "(2)(a)(i)", "(2)(a)(i)(A)", "(2)(a)(ii)"),
        "(2)(b)",
    ]
    sections = [it.formulas[0].location.section for it in (filing.baseline, filing.proposal)]
    assert (sections, filing.number) == (["6.9.1", "6.9.2"], "NPRR9001")


@pytest.mark.parametrize(
    ("right", "reason"),
    [
        (["verifiable Startup Costs"], "partly prose"),
        (["BB_{q} CC_{q}"], "no operator"),
        (["BB_{q}", "CC_{q}"], "no operator"),
        (["BB_{q} +"], "ends where"),
        (["BB_{q} + * CC"], "out of place"),
        (["Max(BB_{q} - 5)"], "one argument"),
        (["BB_{q}, excluding some"], "partly prose"),
        (["(" * 200 + "BB" + ")" * 200], "nested"),
    ],
)
def test_what_is_not_plain_algebra_is_unread_with_the_reason(tmp_path, right, reason):
    blocks = [f"AA_{{q}} = {right[0]}", *right[1:]]
    (formula,) = read(Writer().save(tmp_path / "a.docx", blocks)).proposal.formulas
    assert formula.right is None
    assert reason in formula.unread


def test_an_object_that_cannot_be_read_is_counted(tmp_path):
    writer = Writer()
    shown = writer.picture(documents.PIXEL, "png", b"not an equation", width=200)
    blocks = [Xml(f"<w:p>{shown}</w:p>"), "Where:", Xml(f"<w:p>{run('AA = 2 * ')}{shown}</w:p>")]
    formulas = read(writer.save(tmp_path / "a.docx", blocks)).proposal.formulas
    assert [(each.name, "cannot be read" in each.unread) for each in formulas] == [
        ("", True),
        ("AA", True),
    ]


def _compound(path, *names):
    path.write_bytes(equation(b"".join(name.encode("utf-16-le") for name in names)))


def _cut_short(path):
    whole = Writer().save(path, standby("RU", "Reg-Up", "Regulation Up")).read_bytes()
    path.write_bytes(whole[: len(whole) // 2])


def _other_zip(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("rows.csv", "a,b")


def _body(text, start=""):
    xml = f"{start}<w:document {documents.NAMESPACES}><w:body>{text}</w:body></w:document>"
    return lambda path: documents.write_package(path, xml)


@pytest.mark.parametrize(
    ("name", "make", "code"),
    [
        ("a.doc", lambda path: _compound(path, "WordDocument"), "old-format"),
        ("a.docx", lambda path: _compound(path, "WordDocument"), "old-format"),
        ("a.docx", lambda path: _compound(path, "EncryptedPackage"), "encrypted-file"),
        ("a.docx", _cut_short, "damaged-file"),
        ("a.DOCX", lambda path: path.write_bytes(b""), "damaged-file"),
        ("a.docx", _body("<w:p>"), "damaged-file"),
        ("a.docx", lambda path: path.write_text(r"{\rtf1 text}"), "unknown-format"),
        ("a.docx", _other_zip, "unknown-format"),
        ("a.docx", lambda path: None, "no-file"),
        ("a.docx", lambda path: Writer().save(path, ["2.1\tDefinitions", "Words."]), "no-formulas"),
        ("a.docx", _body("&a;", '<!DOCTYPE d [<!ENTITY a "text">]>'), "xml-entities"),
        ("a.docx", _body("<w:sdt>" * 50 + "</w:sdt>" * 50), "xml-too-deep"),
        ("a.docx", _body("<w:sdt>" * 500 + "</w:sdt>" * 500), "xml-too-deep"),
        ("a.docx", lambda path: documents.write_package(path, " " * 70_000_000), "zip-too-large"),
    ],
)
def test_a_file_that_cannot_be_checked_gets_one_clear_message(tmp_path, name, make, code):
    make(path := tmp_path / name)
    with pytest.raises(NodalRulesError) as raised:
        nodalrules.validate(path)
    (problem,) = raised.value.problems
    assert (problem.code, problem.place.file) == (code, str(path))
    assert problem.fix


def test_the_command_refuses_such_a_file_and_writes_nothing(tmp_path, capsys):
    _compound(path := tmp_path / "a.doc")
    assert main(["new", "ordc", "x", "--from", str(path), "-o", str(tmp_path / "x.yaml")]) == 2
    assert "Word 97-2003" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [path]


def test_no_damage_to_an_embedded_part_stops_the_reading(tmp_path):
    for sign, size in (("object", 1620), ("wmf", 150), ("emf", 460)):
        for at in range(0, size, 7):
            writer = Writer(sign)
            xml = Xml(writer.paragraph("AA = ∑_{r} BB_{r}"))
            writer.parts = {
                key: it[:at] + b"\xff" + it[at + 1 :] for key, it in writer.parts.items()
            }
            assert read(writer.save(tmp_path / "a.docx", [xml])).proposal.formulas[0].name == "AA"
