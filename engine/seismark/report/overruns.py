"""Condense each line that WeasyPrint could not break to fit its column, as the strips do with theirs.

This works on the boxes of a document that is laid out, so it holds for any house style's fonts and widths.
"""

from typing import Any

_SLACK = 0.5  # pixels by which a line may pass its column unchanged
_NARROWEST = 0.4  # of a line's own width; beyond that it could not be read


def condense_overruns(document: Any) -> None:
    """Narrow the lines of a WeasyPrint document that reach beyond their blocks."""
    from weasyprint.formatting_structure.boxes import LineBox

    for page in document.pages:
        for block in list(page._page_box.descendants()):
            for line in getattr(block, "children", ()):
                if isinstance(line, LineBox):
                    _condense(line, block)


def _condense(line: Any, block: Any) -> None:
    """A line keeps its start. It may use half of its block's padding, as a number in a narrow cell often does."""
    content = [box for box in line.children if box.is_in_normal_flow()]
    if not content:
        return
    left = min(box.position_x for box in content)
    right = max(box.position_x + box.margin_width() for box in content)
    if block.style["direction"] == "rtl":
        start = right
        room = right - (block.content_box_x() - block.padding_left / 2)
    else:
        start = left
        room = block.content_box_x() + block.width + block.padding_right / 2 - left
    if room > 0 and right - left > room + _SLACK:
        others = [box for box in line.children if not box.is_in_normal_flow()]
        scale = max(room / (right - left), _NARROWEST)
        line.children = [*others, _narrowed(line, content, start, scale)]


def _narrowed(line: Any, content: list[Any], start: float, scale: float) -> Any:
    """An inline box in the line's place that draws the content at this share of its width."""
    from weasyprint.formatting_structure.boxes import InlineBox
    from weasyprint.matrix import Matrix

    box = InlineBox.anonymous_from(line, content)
    vars(box).update({name: value for name, value in vars(line).items() if name not in vars(box)})
    box.style["transform"] = (("scale", (scale, 1)),)
    box.transformation_matrix = Matrix(a=scale, e=start * (1 - scale))
    return box
