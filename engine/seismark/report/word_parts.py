"""The parts of a Word document for which python-docx has no call: fields, bookmarks, rules and shading."""

from collections.abc import Sequence
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

_HAIRLINE = "dde2e7"
_TINT = 0.12  # the share of the house colour in the shading of a table's head
_BOX_TINT = 0.07


def _element(tag: str, *children: Any, **attributes: object) -> Any:
    element = OxmlElement(f"w:{tag}")
    element.extend(children)
    for name, value in attributes.items():
        element.set(qn(f"w:{name}"), str(value))
    return element


def open_field(paragraph: Any, instruction: str) -> None:
    """What is added next is the field's result, until ``close_field``."""
    code = _element("instrText")
    code.text = instruction
    for part in (_element("fldChar", fldCharType="begin"), code, _element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)


def close_field(paragraph: Any) -> None:
    paragraph.add_run()._r.append(_element("fldChar", fldCharType="end"))


def update_fields_on_opening(document: Any) -> None:
    """Page numbers are known only to the program that lays the document out."""
    document.settings.element.find(qn("w:compat")).addprevious(_element("updateFields", val="true"))


def add_bookmark(paragraph: Any, name: str, number: int) -> None:
    """Mark the end of what the paragraph holds so far."""
    paragraph._p.append(_element("bookmarkStart", id=number, name=name))
    paragraph._p.append(_element("bookmarkEnd", id=number))


def link_runs(paragraph: Any, runs: Sequence[Any], bookmark: str) -> None:
    """Make the last runs of a paragraph a link to a bookmark."""
    paragraph._p.append(_element("hyperlink", *(run._r for run in runs), anchor=bookmark))


def colour_title_rule(style: Any, colour: str) -> None:
    for rule in style.element.iter(qn("w:bottom")):
        rule.attrib.pop(qn("w:themeColor"), None)
        rule.set(qn("w:color"), colour)


def rule_table(table: Any, colour: str) -> None:
    """A rule of this colour above and below, and a hairline between the rows."""
    rules = [_element(side, val="single", sz=8, color=colour) for side in ("top", "bottom")]
    rules.append(_element("insideH", val="single", sz=4, color=_HAIRLINE))
    table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(_element("tblBorders", *rules))


def box_paragraph(paragraph: Any, colour: str) -> None:
    """A bar of this colour on the left, and its tint behind. Word joins neighbours that are boxed alike."""
    bar = _element("pBdr", _element("left", val="single", sz=24, space=4, color=colour))
    properties = paragraph._p.get_or_add_pPr()
    for part in (bar, _shading(_tint(colour, _BOX_TINT))):
        properties.insert_element_before(part, "w:tabs", "w:spacing", "w:ind", "w:jc", "w:rPr")


def shade_run(run: Any, colour: str) -> None:
    run._r.get_or_add_rPr().insert_element_before(_shading(colour), "w:vertAlign")


def keep_row_whole(row: Any) -> None:
    row._tr.get_or_add_trPr().append(_element("cantSplit"))


def _shading(colour: str) -> Any:
    return _element("shd", val="clear", color="auto", fill=colour)


def _tint(colour: str, share: float) -> str:
    return bytes(round(255 - share * (255 - part)) for part in bytes.fromhex(colour)).hex()


def make_head(row: Any, colour: str) -> None:
    """Repeat the row on each page, and shade it with a tint of this colour."""
    row._tr.get_or_add_trPr().append(_element("tblHeader"))
    for cell in row.cells:
        cell._tc.get_or_add_tcPr().append(_shading(_tint(colour, _TINT)))
