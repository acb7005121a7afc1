"""Nothing that a report prints may be lost off the page, cut off or overprinted. The reference is its own text."""

import re
import sys
import threading
from functools import cache

import pypdfium2
import pytest
from attrs import evolve

from seismark.calculation import MECHANICS, Calculation, Column, recalled, term
from seismark.calculation.provisions import Standard
from seismark.report import pdf_library
from seismark.report.fitting import in_parts, in_rows
from seismark.report.html import render_html
from seismark.report.pages import sheets
from seismark.report.pdf import render_pdf
from seismark.report.proofreading import proofread
from seismark.report.strips.placing import Strips
from seismark.report.tables import grid
from seismark.units import FACTOR, MOMENT
from support import HEAD, MODAL, STOREYS, results
from test_report_strips import A4, report

NAME = "Level_03_Grid_AB12_to_AC14_transfer_girder_north_wing_segment_0007" * 2
CLAUSE = Standard("A standard with a long name", "2023").clause("7.5.2.2.1, 7.5.2.2.2 and 7.5.2.2.3", "", recalled())
RIGHT_EDGE = (210 - 18) * 72 / 25.4  # of the text on A4, in points


def moments(count):
    return [Column(f"`M_{number}`", [-(1101 + number) * 1e3, 1e3], MOMENT) for number in range(count)]


def odd_things():
    calc = Calculation("Odd things")
    calc.given("V_Ed,max,storey,north", "Shear", 2.0)
    calc.table("Wide", Column("Member", ["B1", "B2"]), *moments(20), note="A note")
    calc.table(
        "Long name", Column("Member", [f"`B_1` beam {NAME}", "B2"]), Column(NAME, [1.0, 2.0], FACTOR), *moments(4)
    )
    calc.check(f"Shear of {NAME}", term("V", "Shear", 3.0), term("R", "Strength", 2.0), MECHANICS, place=f"beam {NAME}")
    wide = [term(f"WWWWWW_MMMMMMMM{number}", "Factor", 2.0 + number) for number in range(4)]
    calc.step("v", "Wide fraction", wide[0] * wide[1] * wide[2] * wide[3] / term("n", "Count", 2.0), FACTOR, CLAUSE)
    calc.step("w", "Short step with a long clause", 2 * wide[0], FACTOR, CLAUSE)
    for demand in (1e12, 1e13):
        calc.check("Huge", term("a", "Demand", demand), term("b", "Capacity", 1.0), CLAUSE)
    return calc


@cache
def printed(with_strips):
    plain = results(HEAD + STOREYS + MODAL)
    project = evolve(plain.project, particulars=evolve(plain.project.particulars, detail="full"))
    odd = evolve(plain, runs={"modes": odd_things()}, project=project)
    return odd, render_pdf(render_html(odd), {}, A4 if with_strips else None)


@pytest.mark.parametrize("with_strips", [False, True])
def test_every_number_of_a_wide_table_is_within_the_margins(with_strips):
    _, pdf = printed(with_strips)
    texts = []
    with sheets(pdf, re.compile("")) as pages:
        for piece in (piece for sheet in pages for piece in sheet.pieces()):
            texts.append(piece.text)
            assert max(right for _, _, right, _ in piece.letters) < RIGHT_EDGE + 2, piece.text
    assert [texts.count(f"−{1101 + number}") for number in range(20)] == [2] * 4 + [1] * 16


@pytest.mark.parametrize("with_strips", [False, True])
def test_long_names_and_huge_utilisations_leave_every_check_legible(with_strips):
    odd, pdf = printed(with_strips)
    assert proofread(pdf, odd.as_dict(), []).faults == []


@pytest.mark.parametrize("with_strips", [False, True])
def test_long_symbols_and_clauses_are_neither_cut_off_nor_overprinted(with_strips):
    wanted = re.compile("Ed,max,storey,north|MMMMMMMM|recalled")
    seen = []
    with sheets(printed(with_strips)[1], wanted) as pages:
        for sheet in pages:
            pieces = [piece for piece in sheet.pieces() if wanted.match(piece.text)]
            seen += [piece.text for piece in pieces]
            assert [piece.text for piece in sheet.illegible(pieces)] == []
    assert "Ed,max,storey,north" in seen


def test_a_strip_paints_a_clause_that_reaches_below_it_whole():
    """The same word, in the same face, must take as much ink in the margin of a step as in that of a paragraph."""
    clause = '<div class="clause">a<br>b<br>c<br>gypsy</div>'
    step = f'<div class="line step">{clause}<p class="what"></p></div>'
    paragraph = f'<div class="line prose">{clause}<p></p></div>'
    with pypdfium2.PdfDocument(render_pdf(report(step, paragraph), {}, A4)) as document:
        pictures = [page.render(scale=2, grayscale=True).to_numpy()[140:400].astype(int) for page in document]
    in_step, in_paragraph = ((255 - picture).sum() for picture in pictures)
    assert in_step == pytest.approx(in_paragraph, rel=0.05)


def test_each_part_of_a_wide_table_starts_with_its_first_column():
    whole = grid(odd_things().blocks[1], "SI")
    parts = in_parts(whole)
    assert [part.rows[0][0] for part in parts] == ["B1", "B1"]
    assert [cell for part in parts for cell in part.rows[0][1:]] == list(whole.rows[0][1:])


def test_a_cell_may_start_with_a_place_to_break():
    html = '<body><div class="short"><table class="data"><thead><tr><th><wbr>Key</th></tr></thead></table></div>'
    assert 'class="strip"' in Strips(A4).put_into(html)


def test_threads_that_load_the_pdf_library_leave_the_standard_output_as_it_was():
    def load_often():
        for _ in range(2000):
            pdf_library.load_weasyprint()

    output = sys.stdout
    threads = [threading.Thread(target=load_often) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sys.stdout is output


@pytest.mark.parametrize(("width", "lengths"), [(110, [4]), (150, [2, 2])])  # the text is 482 points wide
def test_four_drawings_stand_in_one_row_or_in_two_equal_ones(width, lengths):
    assert [len(row) for row in in_rows([f'<svg viewBox="0 0 {width} 100"></svg>'] * 4)] == lengths
