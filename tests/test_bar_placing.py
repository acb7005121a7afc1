"""Whether bars fit into their sections. Expected values are arithmetic on the sizes, in millimetres."""

import numpy as np
import pytest

from seismark.model import ConcreteSection
from seismark.units import Q
from seismark_eurocode8.part1.bar_placing import least_covers, tightest_gaps
from seismark_eurocode8.part1.concrete.arrangements import Arrangement, Ties, beam_layers, column_bars, entry_of
from test_concrete_frames import BEAM, COLUMN, MATERIALS, by_id, run
from wall_projects import BOUNDARY, SHELL, checked, statuses

LOW = "q = 1.5"
HOOPS = 'hoops = { diameter = "8 mm", spacing = "100 mm" }\n'


def with_top(count, diameter=20):
    return BEAM.replace('count = 4, diameter = "20 mm"', f'count = {count}, diameter = "{diameter} mm"')


@pytest.mark.parametrize(("count", "clear", "status"), [(5, 30, "pass"), (6, 20, "pass"), (7, 80 / 6, "fail")])
def test_bars_side_by_side_in_a_beam(count, clear, status):
    """The cover and the hoops leave 220 mm of the beam's 300."""
    calculation = run(LOW, beam=with_top(count))
    check = by_id(calculation, "bars.clear-distance")
    assert check.capacity.si == pytest.approx(clear / 1e3, abs=1e-6)
    assert check.status == calculation.status == status
    assert any("aggregate of up to 15 mm" in each for each in calculation.cautions) == (count == 6)


def test_bars_that_overlap_fail():
    assert by_id(run(LOW, beam=with_top(12)), "bars.clear-distance").status == "fail"


def test_the_bars_of_one_end_are_checked():
    more = '[[building.bars]]\nmember = "beam X1-X2, floor 1"\npart = "end"\ntop = "7Ø20"'
    assert by_id(run(LOW, more=more), "bars.clear-distance").status == "fail"


def test_side_bars_make_way_for_a_second_layer():
    beam = BEAM + 'second_top = { count = 2, diameter = "20 mm" }\nside = { count = 7, diameter = "12 mm" }\n'
    assert by_id(run(LOW, beam=beam), "bars.clear-distance").capacity.si == pytest.approx(0.025)


def test_bars_round_a_ring():
    ring = f'{MATERIALS}{HOOPS}form = "circle"\ndiameter = "400 mm"\nbars = {{ count = 24, diameter = "20 mm" }}\n'
    calculation = run(LOW, column=ring)
    assert by_id(calculation, "bars.cover").utilisation == pytest.approx(20 / 38)
    check = by_id(calculation, "bars.clear-distance")
    assert check.capacity.si == pytest.approx((304 * np.sin(np.pi / 24) - 20) / 1e3, abs=1e-6)
    assert check.status == "fail"


def test_a_thick_bar_needs_its_diameter_of_cover():
    check = by_id(run(LOW, beam=with_top(2, 32).replace('cover = "32 mm"', 'cover = "20 mm"')), "bars.cover")
    assert check.utilisation == pytest.approx(32 / 28)


def test_hoops_cannot_have_more_legs_than_their_bars_anchor():
    assert by_id(run(LOW, column=COLUMN.replace("legs = 3", "legs = 8")), "bars.legs").status == "fail"


def test_the_bars_of_a_boundary_element():
    crowded = SHELL | {"boundary": BOUNDARY | {"face": {"count": 19, "diameter": "16 mm"}}}
    check = by_id(checked(crowded), "bars.clear-distance")
    assert check.capacity.si == pytest.approx(((700 - 66 - 16) / 18 - 16) / 1e3, abs=1e-6)
    assert statuses(checked())["bars.clear-distance"] == "pass"


@pytest.mark.parametrize("seed", range(6))
def test_every_arrangement_that_the_design_may_choose_fits(seed):
    random = np.random.default_rng(seed)
    width, depth = random.integers(200, 500, 2).tolist()
    cover = int(random.integers(15, 50))
    own_hoop = [None, 6, 16][seed % 3]
    bare = ConcreteSection(
        width=Q(f"{width} mm"), depth=Q(f"{depth} mm"), cover=Q(f"{cover} mm"), grade="C30/37", bar_grade="B500C"
    )
    of_beams = [Arrangement(top=each, bottom=each) for each in beam_layers(width, depth, cover, own_hoop)]
    of_columns = column_bars(
        sizes=(depth, width), cover=cover, own_hoop=own_hoop, is_circle=False, pitch=200, fewest=2, areas=(0, 1e9)
    )
    assert of_beams and of_columns
    for bars in (*of_beams[::3], *of_columns):
        for hoop in [own_hoop] if own_hoop else [8, 12]:
            section = entry_of(bars._replace(ties=Ties(hoop, 2, 2), spacing=50)).applied_to(bare)
            assert all(gap.size >= max(gap.diameter, 0.025) - 1e-9 for gap in tightest_gaps(section))
            assert least_covers(section)[0].size >= least_covers(section)[0].diameter - 1e-9
