"""House style, workbook, Word and the differences between revisions, from the command line."""

import io
import json
import re
import zipfile

import docx
import lxml.html
import openpyxl
import pytest
from docx.shared import Mm
from PIL import Image
from pytest import approx

from commands import seismark
from seismark.calculation import maximum, sqrt, step, term, total
from seismark.errors import InputError
from seismark.project.style import load_style
from seismark.report.equations import equation_lines
from seismark.report.html import render_html
from seismark.report.typeset import working
from seismark.revisions import changes, read_revision
from seismark.units import FORCE
from support import EC8, HEAD, MODAL, STOREYS, G, results

SIZING = """
[runs.sizing]
procedure = "five-step"
site = "design"
target_damping = "30 %"
count = 2
angle = "30 deg"
alpha = 0.3
regular = true
"""
TEXT = HEAD.replace('"Test"', '"=1+1"\nclient = "@SUM(A1)\\u0001"') + EC8 + STOREYS + MODAL + SIZING
STYLE = 'firm = "Acme & Sons"\nlogo = "logo.png"\ncolour = "#aa0055"\nplot_colours = ["#00aa55"]\n'
STYLE += 'closing = "Our <terms>."\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    (folder / "p.toml").write_text(TEXT)
    Image.new("RGB", (60, 20), "red").save(folder / "logo.png")
    (folder / "ours.html").write_text(
        '{% extends "report.html" %}{% block basis %}<p>For {{ about.firm }} only.</p>{{ super() }}{% endblock %}'
    )
    (folder / "style.toml").write_text(STYLE + 'template = "ours.html"')
    done = seismark("run", "p.toml", "--xlsx", "--docx", cwd=folder, SEISMARK_STYLE=str(folder / "style.toml"))
    assert done.returncode in (0, 1), done.stderr
    return folder


def test_the_house_style_reaches_the_report(folder):
    page = (folder / "p-report" / "report.html").read_text("utf-8")
    for part in ("For Acme &amp; Sons only.", "Our &lt;terms&gt;.", "color: #aa0055", "stroke: #00aa55", "image/png"):
        assert part in page


@pytest.mark.parametrize(
    "body",
    [
        "{{ about.__class__.__mro__ }}",
        '{% include "../secret.txt" %}',
        '{{ chapters[0].calculation.text("x") }}',
        '{{ runs.modes.calculation.values.periods.si.tofile("written") }}',
        "{% if %}",
    ],
)
def test_a_template_can_only_read_what_it_is_given(body, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.html").write_text("\n" + body)
    (tmp_path / "s.toml").write_text('template = "t.html"')
    with pytest.raises(InputError, match=r"t\.html.*the template failed"):
        render_html(results(HEAD + STOREYS + MODAL), load_style("s.toml"))
    assert not (tmp_path / "written").exists()


def test_a_style_keeps_to_its_folder(tmp_path):
    (tmp_path / "style").mkdir()
    (tmp_path / "secret.css").write_text("a {}")
    (path := tmp_path / "style" / "s.toml").write_text('css = "../secret.css"\n')
    with pytest.raises(InputError, match=r"s\.toml:1: css: .*outside the allowed folder"):
        load_style(path)


def test_the_workbook_has_numbers_as_numbers_and_no_formula(folder):
    book = openpyxl.load_workbook(folder / "p-report" / "results.xlsx")
    assert book.sheetnames == ["Checks", "Inputs", "Results", "Requirements", "1 modes", "2 sizing"]
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    assert dict(book["Inputs"].values)["project.title"] == "=1+1"
    found = {row[1]: row[4:6] for row in book["Results"].values if row[0] == "design"}
    assert found["a_g"] == ("g", approx(0.25))
    kept = json.loads((folder / "p-report" / "results.json").read_bytes())
    assert kept["sites"]["design"]["values"]["a_g"]["value"] == approx(0.25 * G)
    assert [row[2] for row in book["Checks"].values][1:] == [
        c["status"] for r in kept["runs"].values() for c in r["checks"]
    ]


def test_word_has_every_equation_and_figure(folder):
    data, page = (folder / "p-report/report.docx").read_bytes(), (folder / "p-report/report.html").read_text("utf-8")
    xml = zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml").decode()
    document = docx.Document(io.BytesIO(data))
    first_lines = [each for each in document.paragraphs if each.paragraph_format.left_indent == approx(Mm(8), abs=635)]
    assert xml.count("</m:oMath>") >= len(first_lines) == page.count('class="math"') > 20
    assert xml.count("</m:f>") == page.count('class="frac"')
    assert xml.count("</m:rad>") == page.count('class="root"')
    assert len(document.inline_shapes) == page.partition("<script")[0].count("<svg") + 1
    assert {"=1+1", "Our <terms>.", "For Acme & Sons only."} <= {paragraph.text for paragraph in document.paragraphs}


def test_word_has_a_contents_page_whose_entries_lead_to_their_headings(folder):
    document = docx.Document(folder / "p-report/report.docx")
    page = lxml.html.parse(folder / "p-report/report.html")
    entries = [each for each in document.paragraphs if each.style.name.startswith("toc ")]
    headings = {name: each.text for each in document.paragraphs for name in each._p.xpath("w:bookmarkStart/@w:name")}
    assert len(entries) == len(page.xpath("//nav//a")) > 5
    for entry in entries:
        assert entry.text.partition("\t")[0] == headings[entry.hyperlinks[0].fragment]


def test_word_has_the_words_of_every_paragraph_and_cell_and_every_link_leads_somewhere(folder):
    document = docx.Document(folder / "p-report/report.docx")
    page = lxml.html.parse(folder / "p-report/report.html")
    words = "".join("".join(document.element.xpath("//w:t/text()")).split())
    for element in page.xpath("//section//*[self::p or self::li or self::td or self::th or self::figcaption]"):
        assert "".join(element.text_content().split()) in words
    links = document.element.xpath("//w:hyperlink/@w:anchor")
    assert len(links) == len(page.xpath("//nav//a | //section//a"))
    assert set(links) <= set(document.element.xpath("//w:bookmarkStart/@w:name"))


def test_word_has_the_house_colours_in_headings_tables_and_plots(folder):
    document = docx.Document(folder / "p-report/report.docx")
    assert str(document.styles["Heading 1"].font.color.rgb) == "AA0055"
    assert set(document.element.xpath("//w:tblBorders/w:top/@w:color")) == {"aa0055"}
    pictures = [Image.open(io.BytesIO(part.blob)).convert("RGB") for part in document.part.package.image_parts]
    assert any((0x00, 0xAA, 0x55) in {colour for _, colour in each.getcolors(2**24)} for each in pictures)


@pytest.mark.parametrize("formula", [total, maximum, lambda forces: sqrt(total(forces**2))])
def test_word_breaks_a_long_equation_and_loses_no_number(formula):
    forces = term("F", "", [1e3 * force for force in range(1101, 1131)], FORCE)
    numbers = working(step("V", "", formula(forces), FORCE), "SI").numbers
    lines = equation_lines(lxml.html.fromstring(f"<div>{numbers}</div>"))
    texts = ["".join(node.text or "" for node in line.iter()) for line in lines]
    assert max(map(len, texts)) <= 78
    assert re.findall(r"11\d\d", "".join(texts)) == [str(force) for force in range(1101, 1131)]


def test_diff_shows_inputs_and_verdicts(folder):
    (folder / "b.toml").write_text(TEXT.replace("regular = true", "regular = false").replace('"3 m"', '"3000 mm"'))
    done = seismark("diff", "p-report", "b.toml", "--json", cwd=folder)
    found = json.loads(done.stdout)
    assert done.returncode == 1
    assert found["inputs"] == [{"key": "runs.sizing.regular", "old": "true", "new": "false"}]
    assert ("pass", "fail") in [(change["old"], change["new"]) for change in found["verdicts"]]
    same = [read_revision(folder / name).verdicts for name in ("p.toml", "p-report/results.json")]
    assert list(changes(*same)) == []
    for name, data in (("x.pdf", b"%PDF-"), ("x.json", b"[1]")):
        (folder / name).write_bytes(data)
        with pytest.raises(InputError, match=name):
            read_revision(folder / name)
