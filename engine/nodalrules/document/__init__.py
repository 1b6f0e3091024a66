"""How a result is presented, whatever the format: a `Document` of blocks that hold data.

Views make documents. The terminal and the writers lay them out, and add no word of their own.
"""

from nodalrules.document.blocks import (
    Block,
    Claim,
    Claims,
    Code,
    Depth,
    Detail,
    Document,
    Equation,
    Fact,
    Facts,
    Grid,
    Notes,
    Paragraph,
    Redline,
    Rule,
    Section,
    Step,
    Tile,
    Tone,
    plain_document,
)
from nodalrules.document.cells import Column, columns_of, filled
from nodalrules.document.charts import BarChart, Chart, Charts, HeatMap, Line, LineChart, Pen
from nodalrules.document.figures import MINUS, amount, figure, printable, shortened
from nodalrules.document.formulas import Formula, Mark, Piece, Run
from nodalrules.document.tracked import Clause, TrackedRow, TrackedTable

__all__ = [
    "MINUS",
    "BarChart",
    "Block",
    "Chart",
    "Charts",
    "Claim",
    "Claims",
    "Clause",
    "Code",
    "Column",
    "Depth",
    "Detail",
    "Document",
    "Equation",
    "Fact",
    "Facts",
    "Formula",
    "Grid",
    "HeatMap",
    "Line",
    "LineChart",
    "Mark",
    "Notes",
    "Paragraph",
    "Pen",
    "Piece",
    "Redline",
    "Rule",
    "Run",
    "Section",
    "Step",
    "Tile",
    "Tone",
    "TrackedRow",
    "TrackedTable",
    "amount",
    "columns_of",
    "figure",
    "filled",
    "plain_document",
    "printable",
    "shortened",
]
