"""PDF documents, from headings, paragraphs, facts and tables. Users' text stays text."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

import font_roboto
from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from core.listing import Cell, Exact, Table, bare, is_figure
from core.models import Book, House
from core.rules.money import weight_text

MARGIN = 48
WIDTH = A4[0] - 2 * MARGIN - 12
NARROWEST = 50
INK, MUTED, LINE, DRILL = map(colors.HexColor, ("#17242e", "#566470", "#c9d1d6", "#5b2d91"))


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, Cell]]


Block = str | Heading | Facts | Table


def render(title: str, blocks: Sequence[Block], *, book: Book) -> bytes:
    """A string is a paragraph. Times are in the clearing house's zone. The same content gives the same bytes."""
    house, styles, data = House.get(), _styles(), io.BytesIO()

    def text(cell: Cell, style: str) -> platypus.Paragraph:
        return platypus.Paragraph(escape(_written(cell, house)).replace("\n", "<br/>"), styles[style])

    story: list[platypus.Flowable] = [text(book.marked(title), "title")]
    for block in blocks:
        if isinstance(block, Facts):
            rows = [[text(label, "label"), text(value, "cell")] for label, value in block.pairs]
            story.append(_grid(rows, [WIDTH * 0.3, WIDTH * 0.7], header=False))
        elif isinstance(block, Table) and block.rows:
            body = [*block.rows, *([block.total] if block.total else [])]
            columns = list(zip(block.header, *body, strict=True))
            sides = ["_right" if any(map(is_figure, column)) else "" for column in columns]
            rows = [[text(label, f"label{side}") for label, side in zip(block.header, sides, strict=True)]]
            rows += [[text(cell, f"cell{side}") for cell, side in zip(row, sides, strict=True)] for row in body]
            written = [[_written(cell, house) for cell in column[1:]] for column in columns]
            story.append(_grid(rows, _widths(written, figures=list(map(bool, sides))), header=True))
        elif isinstance(block, Heading):
            story.append(text(block.text, "heading"))
        else:
            story.append(text(block.empty if isinstance(block, Table) else block, "body"))

    def frame(canvas: Any, document: Any) -> None:
        canvas.setFont("Roboto", 8)
        canvas.setFillColor(MUTED)
        canvas.drawString(MARGIN + 6, 28, house.name + (". Demo: all is invented." if house.is_demo else ""))
        canvas.drawRightString(A4[0] - MARGIN - 6, 28, f"Page {document.page}")
        if book.is_drill:
            canvas.setFont("RobotoBold", 10)
            canvas.setFillColor(DRILL)
            canvas.drawCentredString(A4[0] / 2, A4[1] - 30, "DRILL. No real default has happened.")

    margins: dict[str, Any] = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    document = platypus.SimpleDocTemplate(
        data, pagesize=A4, title=book.marked(title), author=house.name, invariant=True, **margins
    )
    document.build(story, onFirstPage=frame, onLaterPages=frame)
    return data.getvalue()


@cache
def _styles() -> dict[str, ParagraphStyle]:
    # PDF's own fonts lack letters such as Ł. Roboto has Latin, Greek and Cyrillic.
    for name in ("Roboto", "RobotoBold"):
        pdfmetrics.registerFont(TTFont(name, font_roboto.font_files[name]))
    body = ParagraphStyle("body", fontName="Roboto", fontSize=9.5, leading=13, textColor=INK, spaceAfter=6)
    cell = ParagraphStyle("cell", body, fontSize=8, leading=10.5, spaceAfter=0)
    label = ParagraphStyle("label", cell, fontName="RobotoBold", textColor=MUTED)
    styles = (
        body,
        cell,
        label,
        ParagraphStyle("cell_right", cell, alignment=TA_RIGHT),
        ParagraphStyle("label_right", label, alignment=TA_RIGHT),
        ParagraphStyle("title", body, fontName="RobotoBold", fontSize=16, leading=20, spaceAfter=10),
        ParagraphStyle("heading", body, fontName="RobotoBold", fontSize=11.5, spaceBefore=10, keepWithNext=True),
    )
    return {style.name: style for style in styles}


def _widths(columns: list[list[str]], *, figures: list[bool]) -> list[float]:
    """Words give way before a figure is broken over two lines."""
    longest = (max(column, key=len)[:40] for column in columns)
    needs = [max(pdfmetrics.stringWidth(each, "Roboto", 8) + 9, NARROWEST) for each in longest]
    fixed = sum(need for need, figure in zip(needs, figures, strict=True) if figure)
    if sum(needs) <= WIDTH or fixed + NARROWEST * figures.count(False) > WIDTH:
        return [WIDTH * need / sum(needs) for need in needs]
    share = (WIDTH - fixed) / (sum(needs) - fixed)
    return [need if figure else need * share for need, figure in zip(needs, figures, strict=True)]


def _grid(rows: list[list[platypus.Paragraph]], widths: list[float], *, header: bool) -> platypus.Flowable:
    style: list[Any] = [("LINEBELOW", (0, 0), (-1, -1), 0.4, LINE), ("VALIGN", (0, 0), (-1, -1), "TOP")]
    style += [(side, (0, 0), (-1, -1), 3) for side in ("LEFTPADDING", "RIGHTPADDING")]
    return platypus.LongTable(rows, widths, style=style, repeatRows=int(header), splitInRow=1, spaceAfter=8)


def _written(cell: Cell, house: House) -> str:
    match value := bare(cell):
        case None:
            return ""
        case datetime():
            return house.local(value, exact=isinstance(cell, Exact))
        case date():
            return f"{value.day} {value:%b %Y}"
        case Fraction():
            return weight_text(value)
        case bool():
            return "Yes" if value else "No"
        case int() | Decimal():
            return f"{Decimal(value):,f}"
    return str(value)
