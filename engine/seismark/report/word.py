"""The HTML report as a Word document with native equations, so that both say the same."""

import base64
import io
import re
from collections.abc import Sequence
from typing import Any

import docx
import lxml.html
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Inches, Mm, Pt, RGBColor
from PIL import Image

from seismark.calculation import Plot
from seismark.model.project import Particulars
from seismark.model.style import Style
from seismark.report import word_parts
from seismark.report.chapters import Chapter
from seismark.report.equations import equation_lines
from seismark.report.fitting import in_rows
from seismark.report.html import ROLES
from seismark.report.plots import DPI, plots_png
from seismark.report.raster import drawing_png
from seismark.report.word_tables import column_widths
from seismark.text import for_xml

_PAPER = {"A4": (210, 297), "Letter": (215.9, 279.4)}
_MARGIN = 20  # mm
_COLOURS = {"pass": "2c7a52", "fail": "b3261e", "error": "b3261e", "not-evaluated": "9a6a00", "recalled": "9a6a00"}
_COLOURS |= {"met": "2c7a52", "not-met": "b3261e", "not-checked": "9a6a00"}
_GREY = "56616d"
_COLOURS |= dict.fromkeys(("where", "note", "clause", "source", "subtitle", "unit", "from", "declared"), _GREY)
_SIZES = {"word": 13, "again": 9, "givens": 9, "findings": 9, "source": 8, "from": 8.5}  # points, by tag or class
_SIZES |= dict.fromkeys(("small", "note", "subtitle", "house", "brief", "table", "badge"), 8)
_LEADING = {"what", "above", "lead", "from", "subtitle", "word"}  # classes that stay with what follows
_SHORT_TABLE = 14  # rows that stay on one page
_UNSIGNED = "This is an editable copy. Only the PDF can be signed and verified."


def render_word(html: str, chapters: Sequence[Chapter], about: Particulars, style: Style) -> bytes:
    writer = _Writer(chapters, about, style)
    for element in lxml.html.document_fromstring(for_xml(html)).body:
        writer.block(element)
    writer.document.save(data := io.BytesIO())
    return data.getvalue()


def _classes(element: Any) -> list[str]:
    return str(element.get("class", "")).split()


def _box_colour(element: Any) -> str:
    """The colour of the box that an element is, such as a verdict or a check, or nothing."""
    classes = _classes(element)
    if "scope" in classes:
        return _COLOURS["not-checked"]
    if "verdict" in classes or "check" in classes:
        return _COLOURS.get(classes[-1], _GREY)
    return ""


def _words(text: str | None) -> str:
    return re.sub(r"[ \n]+", " ", text or "")


def _add_run(paragraph: Any, words: str, marks: Sequence[str]) -> None:
    """Add words in the look of their tags and classes, of which the innermost counts."""
    if words.startswith(" ") and not paragraph.text:
        words = words.lstrip(" ")
    if not words:
        return
    run = paragraph.add_run(words)
    font = run.font
    if {"b", "th", "badge", "word"} & set(marks):
        font.bold = True
    for mark, name in (("i", "italic"), ("sub", "subscript"), ("sup", "superscript")):
        if mark in marks:
            setattr(font, name, True)
    if size := next((_SIZES[mark] for mark in reversed(marks) if mark in _SIZES), None):
        font.size = Pt(size)
    colour = next((_COLOURS[mark] for mark in reversed(marks) if mark in _COLOURS), None)
    if colour and "badge" in marks:
        font.color.rgb = RGBColor.from_string("ffffff")
        word_parts.shade_run(run, colour)
    elif colour:
        font.color.rgb = RGBColor.from_string(colour)


class _Writer:
    """The builder of a Word document from the report's HTML."""

    def __init__(self, chapters: Sequence[Chapter], about: Particulars, style: Style) -> None:
        self.document: Any = docx.Document()
        self.about = about
        self.clause = None
        self.targets: list[str] = []  # the ids of the blocks that the next paragraph starts
        self.colour = style.colour.removeprefix("#")
        self.plot_colours = style.plot_colours
        self.bookmarks: dict[str, int] = {}  # the number of each, by its id in the HTML
        figures = [item for chapter in chapters for item in chapter.whole if item.kind == "figure"]
        self.figures = {f"{start}{item.number}": item for item in figures for start in ("f", "summary-f")}
        properties, section = self.document.core_properties, self.document.sections[0]
        properties.title, properties.author = for_xml(about.title)[:255], for_xml(about.firm)[:255]
        properties.comments = ""
        section.page_width, section.page_height = map(Mm, _PAPER[about.paper])
        section.left_margin = section.right_margin = Mm(_MARGIN)
        self.width = (_PAPER[about.paper][0] - 2 * _MARGIN) / 25.4
        normal = self.document.styles["Normal"]
        normal.font.size = Pt(10)
        normal.paragraph_format.space_after = Pt(4)
        normal.paragraph_format.line_spacing = 1
        for name in ("Title", "Heading 1", "Heading 2", "Heading 3", "Caption", "TOC Heading"):
            self.document.styles[name].font.color.rgb = RGBColor.from_string(self.colour)
        self.document.styles["Caption"].font.bold = False
        self.document.styles["Caption"].paragraph_format.space_before = Pt(6)
        self.document.styles["Caption"].paragraph_format.space_after = Pt(4)
        word_parts.colour_title_rule(self.document.styles["Title"], self.colour)
        for level in (1, 2):
            self.add_contents_style(level)
        footer = section.footer.paragraphs[0]
        footer.add_run("Unsigned copy. Page ")
        word_parts.open_field(footer, "PAGE")
        footer.add_run("1")
        word_parts.close_field(footer)
        word_parts.update_fields_on_opening(self.document)

    def add_contents_style(self, level: int) -> None:
        style = self.document.styles.add_style(f"toc {level}", WD_STYLE_TYPE.PARAGRAPH, builtin=True)
        style.base_style = self.document.styles["Normal"]
        style.font.bold = level == 1
        layout = style.paragraph_format
        layout.left_indent = Mm(6 * (level - 1))
        layout.space_before = Pt(4 if level == 1 else 0)
        layout.space_after = Pt(1)
        layout.tab_stops.add_tab_stop(Inches(self.width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)

    def bookmark(self, target: str) -> str:
        """Word's name for the place that has this id in the HTML."""
        return f"_Toc{self.bookmarks.setdefault(target, len(self.bookmarks) + 1)}"

    def mark_targets(self, paragraph: Any) -> None:
        """Let the links to the blocks that this paragraph starts lead to it."""
        for target in self.targets:
            word_parts.add_bookmark(paragraph, self.bookmark(target), self.bookmarks[target])
        self.targets = []

    def contents(self, element: Any) -> None:
        """A page of its own, which is Word's own table of contents, filled with the HTML's entries."""
        links = element.xpath(".//a[starts-with(@href, '#')]")
        if not links:
            return
        self.document.add_paragraph("Contents", "TOC Heading").paragraph_format.page_break_before = True
        for link in links:
            paragraph = self.document.add_paragraph(style="toc 1" if "chapter" in _classes(link) else "toc 2")
            if link is links[0]:
                word_parts.open_field(paragraph, r'TOC \o "1-2" \h \z')
            earlier = len(paragraph.runs)
            bookmark = self.bookmark(link.get("href").removeprefix("#"))
            self.inline(paragraph, link, ("nav",))
            paragraph.add_run("\t")
            word_parts.open_field(paragraph, rf"PAGEREF {bookmark} \h")
            paragraph.add_run("–")
            word_parts.close_field(paragraph)
            word_parts.link_runs(paragraph, paragraph.runs[earlier:], bookmark)
        last = self.document.add_paragraph()
        word_parts.close_field(last)
        self.document.add_page_break()

    def heading(self, element: Any) -> None:
        paragraph = self.document.add_heading("", int(element.tag[1]))
        self.inline(paragraph, element)

    def equation(self, element: Any) -> None:
        for number, line in enumerate(equation_lines(element)):
            paragraph = self.document.add_paragraph()
            paragraph.paragraph_format.left_indent = Mm(14 if number else 8)
            paragraph._p.append(line)

    def block(self, element: Any) -> None:
        tag = element.tag
        classes = _classes(element)
        document = self.document
        if not isinstance(tag, str) or tag in ("style", "script"):
            return
        if "signatures" in classes:
            self.roles()
        elif "running" in classes:
            words = "  ·  ".join(filter(None, (span.text_content().strip() for span in element)))
            document.sections[0].header.paragraphs[0].add_run(words).font.size = Pt(8)
        elif tag == "nav":
            self.contents(element)
        elif "clause" in classes:
            self.clause = element
        elif "math" in classes:
            self.equation(element)
        elif tag in ("h1", "h2", "h3"):
            self.heading(element)
        elif tag in ("p", "li", "figcaption"):
            self.paragraph(element)
        elif tag == "table":
            self.table(element)
        elif tag == "img" and (embedded := re.match(r"data:image/(?:png|jpeg);base64,(.*)", element.get("src", ""))):
            document.add_paragraph().add_run().add_picture(io.BytesIO(base64.b64decode(embedded[1])), height=Mm(16))
        elif tag != "svg":
            if element.get("id") in self.figures:
                self.figure(self.figures[element.get("id")])
            self.container(element)

    def container(self, element: Any) -> None:
        if (element.text or "").strip():
            self.paragraph(element)
            return
        if target := element.get("id"):
            self.targets.append(target)
        colour = _box_colour(element)
        earlier = len(self.document.paragraphs) if colour else 0
        for child in element:
            self.block(child)
        if colour:
            boxed = self.document.paragraphs[earlier:]
            for paragraph in boxed:
                paragraph.paragraph_format.keep_with_next = paragraph is not boxed[-1]
                word_parts.box_paragraph(paragraph, colour)
        if "cover" in _classes(element):
            self.document.add_page_break()

    def roles(self) -> None:
        """The names under the PDF's boxes for signatures."""
        for role in ROLES:
            if name := getattr(self.about, role):
                self.document.add_paragraph(f"To sign the PDF as {role}: {for_xml(name)}")

    def paragraph(self, element: Any) -> None:
        classes = _classes(element)
        if "note" in classes and "cover" in _classes(element.getparent()):
            self.document.add_paragraph(_UNSIGNED)
            return
        style = "Title" if "project" in classes else "Caption" if "caption" in classes else None
        paragraph = self.document.add_paragraph(style="List Bullet" if element.tag == "li" else style)
        paragraph.paragraph_format.keep_with_next = bool(_LEADING & {*classes, *_classes(element.getparent())}) or None
        self.inline(paragraph, element)
        if self.clause is not None:
            paragraph.add_run("  ")
            self.inline(paragraph, self.clause, ("small",), breaks=", ")
            self.clause = None

    def inline(self, paragraph: Any, element: Any, marks: tuple[str, ...] = (), breaks: str = "\n") -> None:
        """Add an element's text. ``marks`` are the tags and classes around it, from the outside in."""
        is_link = element.tag == "a" and element.get("href", "").startswith("#") and not {"nav", "a"} & set(marks)
        marks = (*marks, element.tag, *_classes(element))
        earlier = len(paragraph.runs) if is_link else 0
        if target := element.get("id"):
            self.targets.append(target)
        self.mark_targets(paragraph)
        if element.tag == "br":
            _add_run(paragraph, breaks, marks)
        elif "badge" in marks:
            _add_run(paragraph, f"\u00a0{_words(element.text)}\u00a0", marks)
        else:
            _add_run(paragraph, _words(element.text), marks)
        for child in element:
            if isinstance(child.tag, str):
                self.inline(paragraph, child, marks, breaks)
            is_label = {"badge", "number"} & set(_classes(child)) and not (child.text or "").endswith(" ")
            _add_run(paragraph, _words((" " if is_label else "") + (child.tail or "")), marks)
        if is_link:
            word_parts.link_runs(paragraph, paragraph.runs[earlier:], self.bookmark(element.get("href")[1:]))

    def table(self, element: Any) -> None:
        rows = [[cell for cell in row if "gauge" not in _classes(cell)] for row in element.iter("tr")]
        if not (count := max(map(len, rows), default=0)):
            return
        table = self.document.add_table(0, count)
        table.autofit = False
        if element.find("thead") is not None:
            word_parts.rule_table(table, self.colour)
        marks = ("table", *(name for name in _classes(element) if name in _SIZES))
        widths = column_widths(rows, self.width, of_inputs="givens" in marks)
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Inches(width)
        for row in rows:
            word_row = table.add_row()
            word_parts.keep_row_whole(word_row)
            if row and row[0].getparent().getparent().tag == "thead":
                word_parts.make_head(word_row, self.colour)
            stays_with_next = len(rows) <= _SHORT_TABLE and row is not rows[-1]
            for cell, source in zip(word_row.cells, row, strict=False):
                paragraph = cell.paragraphs[0]
                paragraph.paragraph_format.space_after = Pt(1)
                paragraph.paragraph_format.keep_with_next = stays_with_next or None
                if {"r", "value"} & set(_classes(source)):
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                self.inline(paragraph, source, marks)
        gap = self.document.add_paragraph().paragraph_format
        gap.space_after = Pt(0)
        gap.line_spacing = Pt(5)

    def figure(self, item: Any) -> None:
        if plots := [panel for panel in item.content.panels if isinstance(panel, Plot)]:
            self.pictures([plots_png(plots, self.about.units, self.plot_colours)])
            return
        for row in in_rows(item.extra):
            self.pictures([drawing_png(str(drawing)) for drawing in row])

    def pictures(self, row: Sequence[bytes]) -> None:
        paragraph = self.document.add_paragraph()
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        paragraph.paragraph_format.keep_with_next = True
        for data in row:
            with Image.open(io.BytesIO(data)) as image:
                paragraph.add_run().add_picture(io.BytesIO(data), width=Inches(min(image.width / DPI, self.width)))
