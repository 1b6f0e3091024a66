"""An empty Word document with the page and the styles of a report, and how it is saved."""

from __future__ import annotations

import io
import zipfile
from pathlib import Path
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor

from nodalrules.plugin import document as doc

TEXT_WIDTH = 6.5
COLOURS = {"": "1B2733", "good": "11652F", "doubtful": "946200", "bad": "A8201A", "soft": "566573"}
_SERIF, _MONOSPACE = "Times New Roman", "Consolas"
# Each style's size, and the space before and after it, in points.
_SIZES = {
    "Normal": (11, 0, 6),
    "Title": (20, 0, 6),
    "Heading 1": (15, 16, 6),
    "Heading 2": (12.5, 12, 4),
    "Heading 3": (11, 8, 3),
    "Heading 4": (12, 16, 8),
    "Finding": (13, 6, 10),
    "Formula": (11, 0, 9),
    "Small": (9, 2, 6),
    "Code": (8.5, 3, 6),
    "Table Head": (8.5, 1, 2),
    "Table Body": (8.5, 1, 2),
}
_HEADINGS = ("Title", "Heading 1", "Heading 2", "Heading 3", "Heading 4")


def blank(title: str) -> Any:
    word = docx.Document()
    page = word.sections[0]
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(1)
    for name, (size, before, after) in _SIZES.items():
        style = _style(word, name)
        style.font.name, style.font.size = _MONOSPACE if name == "Code" else _SERIF, Pt(size)
        style.font.bold = name in (*_HEADINGS, "Table Head", "Finding")
        style.font.color.rgb = RGBColor.from_string(
            COLOURS["soft"] if name == "Small" else "000000"
        )
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
        spacing.keep_with_next = name in (*_HEADINGS, "Table Head")
    # As the Protocols head a section.
    section = word.styles["Heading 4"]
    section.font.italic = True
    section.paragraph_format.tab_stops.add_tab_stop(Inches(0.75))
    formula = word.styles["Formula"].paragraph_format
    formula.left_indent, formula.first_line_indent = Inches(2.25), Inches(-2)
    for stop in (1.95, 2.25):
        formula.tab_stops.add_tab_stop(Inches(stop))
    _number_pages(page.footer.paragraphs[0])
    properties = word.core_properties
    properties.title, properties.author = doc.printable(title)[:255], "nodalrules"
    properties.comments = ""
    for stamp in properties._element.findall("{http://purl.org/dc/terms/}*"):
        properties._element.remove(stamp)
    return word


def _style(word: Any, name: str) -> Any:
    if name not in word.styles:
        word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
    style = word.styles[name]
    # The theme's fonts would win over any that is named.
    style.element.get_or_add_rPr()._remove_rFonts()
    return style


def _number_pages(footer: Any) -> None:
    footer.alignment = 2
    footer._p.append(field := OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    field.append(footer.add_run("1")._r)


def save(word: Any, path: Path) -> None:
    """With no time in the zip, so that the same report has the same bytes."""
    word.save(stamped := io.BytesIO())
    plain = io.BytesIO()
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(plain, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    path.write_bytes(plain.getbuffer())
