"""The HTML page as PDF/A-3, with its inputs attached and an empty signature field for each role."""

import base64
import contextlib
import gc
import logging
from collections.abc import Iterator, Mapping
from typing import Any
from urllib.parse import unquote_to_bytes

from seismark.report import lettering
from seismark.report.abridging import abridged
from seismark.report.html import ROLES
from seismark.report.overruns import condense_overruns
from seismark.report.pdf_library import load_weasyprint
from seismark.report.signature_fields import add_signature_fields, referred_to
from seismark.report.strips.looks import Page
from seismark.report.strips.placing import Strips

_VARIANT = "pdf/a-3b"
_POINTS_A_PIXEL = 0.75


def render_pdf(html: str, attachments: Mapping[str, bytes], page: Page | None = None) -> bytes:
    """With a ``page`` the blocks are set as strips. That is far quicker, but suits only the built-in style sheet."""
    load_weasyprint()
    with _collected_afterwards():
        pdf, missing = _written(html, attachments, page, keywords=[])
        if missing:
            spelt = lettering.with_code_points(html, missing)
            pdf, _ = _written(spelt, attachments, page, keywords=[lettering.missing_keyword(sorted(missing))])
    return pdf


def _written(
    html: str, attachments: Mapping[str, bytes], page: Page | None, keywords: list[str]
) -> tuple[bytes, set[str]]:
    """The PDF, and the characters in it that no font has."""
    strips = Strips(page) if page else None
    document = _laid_out(strips.put_into(html), strips.pictures) if strips else _laid_out(html, {})
    condense_overruns(document)
    document.metadata.keywords += keywords
    if strips:
        for sheet in document.pages:
            strips.add_links(sheet)

    def finish(_: Any, pdf: Any) -> None:
        if strips:
            resources = referred_to(pdf, referred_to(pdf, pdf.page_references[0])["Resources"])  # all pages share them
            strips.add_fonts(pdf, referred_to(pdf, resources["Font"]))
        _add_fields(pdf, document.pages)

    attached = [_attachment(name, data) for name, data in attachments.items()]
    return document.write_pdf(pdf_variant=_VARIANT, attachments=attached, finisher=finish), _missing(document)


def _attachment(name: str, data: bytes) -> Any:
    relationship = "Data" if name.endswith(".json") else "Source"
    return load_weasyprint().Attachment(string=data, name=name, relationship=relationship)


@contextlib.contextmanager
def _collected_afterwards() -> Iterator[None]:
    """Layout makes millions of objects that all stay in use, so searching them for garbage is time lost."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.collect(0)  # all that the layout made is in the youngest generation
            gc.enable()


def _laid_out(html: str, pictures: dict[str, Any]) -> Any:
    """``pictures`` holds those that are ready, by their addresses."""
    weasyprint = load_weasyprint()
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    html, assets = abridged(lettering.with_outlined_labels(html))

    class EmbeddedOnly(URLFetcher):  # type: ignore[misc]
        """Nothing comes from the network or the disk."""

        def fetch(self, url: str, headers: object = None) -> Any:
            if url in assets:
                return URLFetcherResponse(url, assets[url][0], {"Content-Type": assets[url][1]})
            if not url.startswith("data:"):
                raise ValueError(f"a report may not load {url}")
            head, _, body = url.partition(",")
            data = base64.b64decode(unquote_to_bytes(body)) if head.endswith(";base64") else unquote_to_bytes(body)
            return URLFetcherResponse(url, data, {"Content-Type": head[5:].split(";")[0]})

    source = weasyprint.HTML(string=html, url_fetcher=EmbeddedOnly())
    return source.render(font_config=FontConfiguration(), pdf_variant=_VARIANT, cache=pictures)


def _missing(document: Any) -> set[str]:
    return {chr(number) for font in document.fonts.values() for number in font.missing}


def _add_fields(pdf: Any, pages: Any) -> None:
    """All fields are added before anyone signs: adding one later would break the first signature."""
    boxes = {}
    for number, page in enumerate(pages):
        for role in ROLES:
            if role not in boxes and (anchor := page.anchors.get(f"signature-{role}")):
                left, top, right, bottom = anchor
                x0, y0, x1, y1 = (
                    round(v * _POINTS_A_PIXEL) for v in (left, page.height - bottom, right, page.height - top)
                )
                boxes[role] = (number, (x0 + 2, y0 + 2, x1 - 2, y1 - 2))
    add_signature_fields(pdf, boxes)
