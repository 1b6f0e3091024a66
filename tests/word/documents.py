"""Writes synthetic revision requests as Word files, in the many shapes that Word gives them.

In a line, `NAME_{q, r}` has a subscript, `∑_{r}` is a summation sign, `<+text+>` is inserted and
`<-text->` is deleted. A line that is wholly inserted or deleted takes its paragraph mark with it.
"""

import random
import re
import struct
import zipfile
from dataclasses import dataclass
from itertools import pairwise
from xml.sax.saxutils import escape

MAIN = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
NAMESPACES = (
    f'xmlns:w="{MAIN}" xmlns:r="{RELATIONS}" xmlns:v="urn:schemas-microsoft-com:vml" '
    'xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)
SIGNS = ("typed", "symbol", "object", "wmf", "emf", "native")
DEFINED = "The above variables are defined as follows:"
PIXEL = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b55"
    "0000000a49444154789c636000000002000148afa4710000000049454e44ae426082"
)


@dataclass
class Table:
    """A row is `NAME | unit | description`, or a Box. A table's second half has no `header`."""

    rows: list
    header: str | None = "Variable | Unit | Description"


@dataclass
class Box:
    heading: str
    blocks: list


@dataclass
class Xml:
    """A block given as it stands in the file."""

    text: str


def equation(records):
    """An Equation 3.0 object: a compound file with the one stream."""
    stream = (struct.pack("<H", 28).ljust(28, b"\0") + b"\3\1\1\3\x0a" + records).ljust(4096, b"\0")
    free, end = 0xFFFFFFFF, 0xFFFFFFFE

    def entry(name, kind, child, start, size):
        encoded = f"{name}\0".encode("utf-16-le")
        links = struct.pack("<HBBIII", len(encoded), kind, 1, free, free, child)
        return encoded.ljust(64, b"\0") + links + bytes(36) + struct.pack("<IQ", start, size)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16)
    header += struct.pack("<5H6x9I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0)
    table = struct.pack("<10I", 0xFFFFFFFD, end, *range(3, 10), end)
    entries = entry("Root Entry", 5, 1, end, 0) + entry("Equation Native", 2, free, 2, 4096)
    sectors = [(header + bytes(4)).ljust(512, b"\xff"), table.ljust(512, b"\xff")]
    return b"".join(sectors) + entries.ljust(512, b"\0") + stream


def characters(text):
    return b"".join(b"\2\x83" + struct.pack("<H", ord(each)) for each in text)


def line(*records):
    return b"\1" + b"".join(records) + b"\0"


def template(selector, variation, *slots):
    return bytes([3, selector, variation, 0]) + b"".join(slots) + b"\0"


def wmf(index):
    def record(kind, body):
        body += bytes(len(body) % 2)
        return struct.pack("<IH", len(body) // 2 + 3, kind) + body

    records = b""
    for slot, (font, height, y, text) in enumerate(
        [("Times New Roman", 224, 608, index), ("Symbol", 384, 384, "S")]
    ):
        records += record(0x02FB, struct.pack("<h16x", -height) + font.encode() + b"\0")
        records += record(0x012D, struct.pack("<H", slot))
        records += record(0x0A32, struct.pack("<hhHH", y, 50, len(text), 0) + text.encode())
    return b"\1\0\x09\0".ljust(18, b"\0") + records + record(0, b"")


def emf(index):
    def record(kind, body):
        return struct.pack("<II", kind, len(body) + 8) + body

    records = record(1, bytes(32) + b" EMF" + bytes(44))
    for slot, (height, y, text) in enumerate([(224, 608, index), (384, 384, "∑")], 1):
        records += record(82, struct.pack("<Ii24x", slot, -height) + bytes(64))
        records += record(37, struct.pack("<I", slot))
        place = struct.pack("<28xiiII24x", 50, y, len(text), 76)
        records += record(84, place + text.encode("utf-16-le"))
    return records


class Writer:
    """`sign` is one of SIGNS, or `bitmap`. With a `seed`, runs are cut at random places."""

    def __init__(self, sign="typed", seed=None):
        self.sign, self.parts = sign, {}
        self.random = None if seed is None else random.Random(seed)
        self.changes = 0

    def change(self, tag):
        self.changes += 1
        return f'w:{tag} w:id="{self.changes}" w:author="Sponsor" w:date="2030-01-15T00:00:00Z"'

    def part(self, content, extension):
        name = f"part{len(self.parts)}.{extension}"
        self.parts[name] = content
        return name

    def run(self, text, is_lowered=False, tag="t"):
        cuts = [0, len(text)]
        if self.random and len(text) > 1:
            cuts[1:1] = sorted(self.random.sample(range(1, len(text)), min(3, len(text) - 1)))
        looks = '<w:rPr><w:i/><w:vertAlign w:val="subscript"/></w:rPr>' if is_lowered else ""
        opening = f'<w:{tag} xml:space="preserve">'
        pieces = (escape(text[start:end]) for start, end in pairwise(cuts))
        tabbed = (each.replace("\t", f"</w:{tag}><w:tab/>{opening}") for each in pieces if each)
        return "".join(f"<w:r>{looks}{opening}{each}</w:{tag}></w:r>" for each in tabbed)

    def picture(self, content, extension, embedded=None, width=12):
        image = f'<v:imagedata r:id="{self.part(content, extension)}"/>'
        shape = f'<v:shape style="width:{width}pt;height:24pt">{image}</v:shape>'
        if embedded is None:
            return f"<w:r><w:pict>{shape}</w:pict></w:r>"
        link = f'<o:OLEObject ProgID="Equation.3" r:id="{self.part(embedded, "bin")}"/>'
        return f"<w:r><w:object>{shape}{link}</w:object></w:r>"

    def summation(self, index, tag):
        if self.sign == "typed":
            return self.run("∑", tag=tag) + self.run(index, True, tag)
        if self.sign == "symbol":
            sign = '<w:r><w:sym w:font="Symbol" w:char="F0E5"/></w:r>'
            return sign + self.run(index, True, tag)
        if self.sign == "native":
            limit = f"<m:sub><m:r><m:t>{index}</m:t></m:r></m:sub><m:sup/><m:e/>"
            kind = '<m:naryPr><m:chr m:val="∑"/></m:naryPr>'
            return f"<m:oMath><m:nary>{kind}{limit}</m:nary></m:oMath>"
        if self.sign == "object":
            under = template(39, 1, line(characters("Σ")), line(characters(index)), b"\x11")
            return self.picture(PIXEL, "png", equation(line(under) + b"\0"))
        drawn = {"wmf": wmf(index), "emf": emf(index), "bitmap": PIXEL}[self.sign]
        return self.picture(drawn, self.sign.replace("bitmap", "png"))

    def runs(self, text, tag="t"):
        found = ""
        for sign, lowered, plain in re.findall(r"(∑?)_\{(.*?)\}|((?:(?!∑?_\{).)+)", text):
            if sign:
                found += self.summation(lowered, tag)
            else:
                found += self.run(plain or f" {lowered}", bool(lowered), tag)
        return found

    def paragraph(self, text):
        body = ""
        for piece in re.split(r"(<\+.*?\+>|<-.*?->)", text):
            if piece.startswith("<+"):
                body += f"<{self.change('ins')}>{self.runs(piece[2:-2])}</w:ins>"
            elif piece.startswith("<-"):
                body += f"<{self.change('del')}>{self.runs(piece[2:-2], 'delText')}</w:del>"
            else:
                body += self.runs(piece)
        whole = _wholly(text)
        mark = f"<w:rPr><{self.change(whole)}/></w:rPr>" if whole else ""
        return f"<w:p><w:pPr>{mark}</w:pPr>{body}</w:p>"

    def row(self, row):
        if isinstance(row, Box):
            return f"<w:tr><w:tc>{self.block(row)}<w:p/></w:tc></w:tr>"
        whole = _wholly(row)
        cells = (row[2:-2] if whole else row).split(" | ")
        if whole:
            cells = [row[:2] + cell + row[-2:] for cell in cells]
        mark = f"<w:trPr><{self.change(whole)}/></w:trPr>" if whole else ""
        return f"<w:tr>{mark}{''.join(f'<w:tc>{self.paragraph(it)}</w:tc>' for it in cells)}</w:tr>"

    def block(self, block):
        if isinstance(block, str):
            return self.paragraph(block)
        if isinstance(block, Xml):
            return block.text
        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        borders = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in sides)
        width = '<w:tblW w:w="5000" w:type="pct"/>'
        looks = f"<w:tblPr>{width}<w:tblBorders>{borders}</w:tblBorders></w:tblPr>"
        if isinstance(block, Box):
            inside = "".join(map(self.block, [block.heading, *block.blocks]))
            shade = '<w:tcPr><w:shd w:val="pct12"/></w:tcPr>'
            return f"<w:tbl>{looks}<w:tr><w:tc>{shade}{inside}<w:p/></w:tc></w:tr></w:tbl>"
        rows = "".join(map(self.row, filter(None, [block.header, *block.rows])))
        return f"<w:tbl>{looks}{rows}</w:tbl><w:p/>"

    def save(self, path, blocks, title="A synthetic request"):
        cover = Table([f"NPRR Number | 9001 | NPRR Title | {title}"], header=None)
        start = Table(["Proposed Protocol Language Revision"], header=None)
        body = "".join(map(self.block, [cover, start, *blocks]))
        write_package(
            path, f"<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>", self.parts
        )
        return path


def _wholly(text):
    found = re.fullmatch(r"<\+(?:(?!\+>).)*\+>|<-(?:(?!->).)*->", text)
    return found and {"+": "ins", "-": "del"}[text[1]]


def write_package(path, document, parts=()):
    package = "http://schemas.openxmlformats.org/package/2006"
    kinds = {"rels": "application/vnd.openxmlformats-package.relationships+xml"}
    kinds |= {
        "xml": "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
    }
    kinds |= {name.rpartition(".")[2]: "application/octet-stream" for name in parts}
    types = "".join(f'<Default Extension="{key}" ContentType="{it}"/>' for key, it in kinds.items())

    def relations(*links):
        listed = "".join(
            f'<Relationship Id="{name}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
            for name, kind, target in links
        )
        return f'<Relationships xmlns="{package}/relationships">{listed}</Relationships>'

    contents = {
        "[Content_Types].xml": f'<Types xmlns="{package}/content-types">{types}</Types>',
        "_rels/.rels": relations(("main", "officeDocument", "word/document.xml")),
        "word/_rels/document.xml.rels": relations(*((name, "image", name) for name in parts)),
        "word/document.xml": document,
        **{f"word/{name}": parts[name] for name in parts},
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in contents.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def inserted(blocks):
    """The same text as a tracked insertion."""
    return [
        Table(inserted(each.rows), f"<+{each.header}+>")
        if isinstance(each, Table)
        else f"<+{each}+>"
        for each in blocks
    ]
