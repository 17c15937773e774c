"""A small kit for PDF documents. All text is taken as text, never as markup."""

import io
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from django.conf import settings
from django.utils.translation import get_language, gettext
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    LongTable,
    PageTemplate,
    Paragraph,
    Spacer,
)

REGULAR, BOLD = "Roboto-Regular", "Roboto-Bold"
INK, GREY, LINE, PALE = map(HexColor, ("#12303a", "#55656f", "#c9d2d8", "#e3f0f2"))
MARGIN = 20 * mm
WIDTH = A4[0] - 2 * MARGIN
STYLES: dict[str, dict[str, Any]] = {
    "title": {"fontName": BOLD, "fontSize": 18, "leading": 22, "spaceAfter": 10},
    "heading": {"fontName": BOLD, "fontSize": 12, "leading": 15, "spaceBefore": 12},
    "body": {"fontSize": 10, "leading": 14},
    "small": {"fontSize": 8, "leading": 11, "textColor": GREY},
    "cell": {"fontSize": 9, "leading": 11.5, "spaceAfter": 0},
    "dense": {"fontSize": 8, "leading": 10, "spaceAfter": 0},
}


@cache
def _load_fonts() -> None:
    """Roboto has the Latin, Greek and Cyrillic letters that reportlab's own fonts lack."""
    folder = Path(str(distribution("font-roboto").locate_file("font_roboto/files")))
    for name in (REGULAR, BOLD):
        pdfmetrics.registerFont(TTFont(name, folder / f"{name}.ttf"))


@cache
def _style(name: str, bold: bool = False, right: bool = False) -> ParagraphStyle:
    _load_fonts()
    options = {"fontName": REGULAR, "textColor": INK, "spaceAfter": 6, **STYLES[name]}
    options |= {"fontName": BOLD} if bold else {}
    options |= {"alignment": TA_RIGHT} if right else {}
    return ParagraphStyle(name, keepWithNext=name == "heading", **options)


def _text(text: object, style: ParagraphStyle) -> Paragraph:
    lines = unicodedata.normalize("NFC", "" if text is None else str(text)).splitlines()
    return Paragraph("<br/>".join(map(escape, lines)), style)


def heading(text: object) -> Flowable:
    return _text(text, _style("heading"))


def opening(title: object, lead: object = "") -> list[Flowable]:
    """Head a long table, which starts on this page if a few of its rows fit."""
    top = _text(title, ParagraphStyle("opening", _style("heading"), keepWithNext=False))
    return [CondPageBreak(45 * mm), top, *([paragraph(lead, small=True)] if lead else [])]


def paragraph(text: object, *, bold: bool = False, small: bool = False) -> Flowable:
    return _text(text, _style("small" if small else "body", bold))


def space(millimetres: float = 4) -> Flowable:
    return Spacer(0, millimetres * mm)


def table(
    rows: Iterable[Sequence[object]],
    *,
    widths: Sequence[float] | None = None,
    numbers: Collection[int] = (),
    header: bool = True,
    total: bool = False,
    notes: Mapping[int, object] | None = None,
    dense: bool = False,
) -> Flowable:
    """Lay rows across the page. With `header`, the first row is repeated on every page.

    `widths` are shares, `numbers` the columns to align right, and `total` makes the last row bold.
    `notes` go under the rows whose numbers they have, across all columns. A row and its note
    must fit on one page.
    """
    listed = list(rows)
    if not listed:
        return space(0)
    strong = {0 if header else None, len(listed) - 1 if total else None}
    font = "dense" if dense else "cell"
    shares = widths or [1] * len(listed[0])
    style: list[tuple[Any, ...]] = [
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *([("BACKGROUND", (0, 0), (-1, 0), PALE)] if header else []),
    ]
    if dense:
        style += [(side, (0, 0), (-1, -1), 4) for side in ("LEFTPADDING", "RIGHTPADDING")]
    cells: list[list[Any]] = []
    for line, row in enumerate(listed):
        cells.append(
            [_text(c, _style(font, line in strong, at in numbers)) for at, c in enumerate(row)]
        )
        if note := (notes or {}).get(line):
            cells.append([_text(note, _style("small")), *[""] * (len(row) - 1)])
            style += _note_style(len(cells) - 1)
        style.append(("LINEBELOW", (0, len(cells) - 1), (-1, len(cells) - 1), 0.4, LINE))
    columns = [WIDTH * share / sum(shares) for share in shares]
    in_row = int(not notes)  # Splitting inside a row that has a note would repeat the header.
    return LongTable(
        cells, columns, style=style, repeatRows=int(header), splitInRow=in_row, spaceAfter=8
    )


def _note_style(line: int) -> list[tuple[Any, ...]]:
    return [
        ("SPAN", (0, line), (-1, line)),
        ("NOSPLIT", (0, line - 1), (-1, line)),
        ("TOPPADDING", (0, line), (-1, line), 0),
        ("BOTTOMPADDING", (0, line), (-1, line), 2),
    ]


def facts(pairs: Iterable[tuple[object, object]]) -> Flowable:
    """Lay out labels and their values."""
    return table(pairs, widths=(2, 3), header=False)


def render_pdf(
    title: object, flowables: Iterable[Flowable], *, footer: object = "", operator: str = ""
) -> bytes:
    """Return an A4 document in the active language. The same content gives the same bytes.

    Every page carries the operator's name, `footer` (or else the title) and its number.
    """
    operator = operator or getattr(settings, "FOLGA_OPERATOR_NAME", "") or "Folga"
    story = [_text(title, _style("title")), *flowables]
    file = io.BytesIO()
    frame = Frame(MARGIN, MARGIN, WIDTH, A4[1] - 2 * MARGIN - 4 * mm, 0, 0, 0, 0)
    BaseDocTemplate(
        file,
        pagesize=A4,
        pageTemplates=[PageTemplate(frames=[frame])],
        title=str(title),
        author=operator,
        creator="Folga",
        lang=get_language(),
        invariant=True,
        initialFontName=REGULAR,
    ).build(story, canvasmaker=_numbering_canvas(operator, str(footer or title)))
    return file.getvalue()


def _numbering_canvas(operator: str, footer: str) -> type[Canvas]:
    class NumberingCanvas(Canvas):
        """Leaves a place on each page, and fills them all once the number of pages is known."""

        def showPage(self) -> None:
            self.doForm(f"margins{self.getPageNumber()}")
            super().showPage()

        def save(self) -> None:
            pages = self.getPageNumber() - 1
            for page in range(1, pages + 1):
                self.beginForm(f"margins{page}")
                number = gettext("Page %(page)s of %(pages)s") % {"page": page, "pages": pages}
                _draw_margins(self, operator, footer, number)
                self.endForm()
            super().save()

    return NumberingCanvas


def _draw_margins(canvas: Canvas, operator: str, footer: str, number: str) -> None:
    top, bottom = A4[1] - 14 * mm, 11 * mm
    canvas.setFillColor(GREY)
    canvas.setStrokeColor(LINE)
    canvas.setFont(BOLD, 9)
    canvas.drawString(MARGIN, top, operator)
    canvas.line(MARGIN, top - 2 * mm, MARGIN + WIDTH, top - 2 * mm)
    canvas.setFont(REGULAR, 8)
    for line, text in enumerate(simpleSplit(footer, REGULAR, 8, WIDTH - 30 * mm)[:2]):
        canvas.drawString(MARGIN, bottom - 10 * line, text)
    canvas.drawRightString(MARGIN + WIDTH, bottom, number)
