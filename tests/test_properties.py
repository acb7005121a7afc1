"""Properties that hold for any building, tried on seeded ones. The expected value is always another run's verdict.

Each building is shaken just hard enough to fail, so that a small error in the wrong direction would show as a pass.
"""

import json
import random
from functools import cache
from typing import Literal, get_args, get_origin, get_type_hints

import pytest
from attrs import evolve, fields, frozen

from seismark.errors import InputError
from seismark.report.option_tables import OptionTables
from support import HEAD, project, results

REGULAR = {"regular_in_plan": True, "regular_in_elevation": True}
NO_SLAB_BARS = {"slab.thickness": "150 mm", "slab.bars": "0 mm2/m"}
NEW = {**REGULAR, **NO_SLAB_BARS, "system": "concrete frame", "ductility": "DCM"}
OLD = {"knowledge": "KL2", "limit_states": ["SD"]}
AMERICAN = {"system": "concrete special moment frame", "irregularities": "none"}
ASSESSED = {"performance": "LS", "data": "usual", "connections_checked": True}
KEYS = {
    "ec8-1.lateral-force": NEW,
    "ec8-1.modal": NEW,
    "ec8-3.linear": OLD,
    "ec8-3.q-factor": OLD,
    "asce7.elf": AMERICAN,
    "asce7.modal": AMERICAN,
    "asce41.lsp": ASSESSED,
    "asce41.ldp": ASSESSED,
}
PLANAR = {"ec8-3": {"regular_in_plan": True}, "asce41": {"torsion": 1}}
CALM = 0.04  # g, at which every building passes
OPTIONS_SOUGHT = 4


@frozen(kw_only=True)
class Frame:
    """Two storeys of concrete, with unequal bays and one column that is larger than the rest. Lengths are in metres."""

    x: tuple
    y: tuple
    large_column: tuple  # its lines along x and y, from 1
    height: float
    dead: float  # kPa
    column: int  # mm
    strength: float = 1.0  # a factor on the bars' yield stress
    is_planar: bool = False
    is_ductile: bool = False  # whether hoops hold every bar, and the beams' bars are thin enough for the joints

    def turned(self):
        """By 90 degrees, anticlockwise."""
        along_x, along_y = self.large_column
        return evolve(self, x=self.y[::-1], y=self.x, large_column=(len(self.y) + 2 - along_y, along_x))

    def planar(self):
        """One of its frames along x, with half of the floors."""
        return evolve(self, is_planar=True)

    def mirrored(self):
        along_x, along_y = self.large_column
        return evolve(self, x=self.x[::-1], large_column=(len(self.x) + 2 - along_x, along_y))

    def text(self):
        around = 'top = { count = 4, diameter = "22 mm" }\nside = { count = 2, diameter = "22 mm" }'
        beam_bars = 'count = 6, diameter = "16 mm"' if self.is_ductile else 'count = 4, diameter = "20 mm"'
        if self.is_planar:
            layout = f"""grid = {{ x = {lines(self.x)} }}
plan = ["{sum(self.x):.2f} m", "{sum(self.y) / 2:.2f} m"]
columns = [{{ section = "column" }}]
beams = [{{ section = "beam", direction = "x" }}]"""
        else:
            along_x, along_y = self.large_column
            layout = f"""grid = {{ x = {lines(self.x)}, y = {lines(self.y)} }}
columns = [{{ section = "column" }}, {{ section = "large", x = {along_x}, y = {along_y} }}]
beams = [{{ section = "beam", direction = "x" }}, {{ section = "beam", direction = "y" }}]"""
        return f"""
{self.section("column", self.column, self.column, around)}
{self.section("large", self.column + 40, self.column + 40, around)}
{self.section("beam", 300, 600, "top = { " + beam_bars + " }")}
[building]
storeys = [{{ height = "{self.height} m", loads = {{ dead = "{self.dead} kPa" }}, repeat = 2 }}]
{layout}
"""

    def section(self, name, width, depth, bars):
        legs = 4 if self.is_ductile and name != "beam" else 2
        return f"""[sections.{name}]
width = "{width} mm"
depth = "{depth} mm"
cracked = 0.5
f_c = "38 MPa"
f_ck = "30 MPa"
f_y = "{550 * self.strength} MPa"
f_yk = "{500 * self.strength} MPa"
hoops = {{ diameter = "10 mm", spacing = "100 mm", hooks = 135, legs = {legs}, legs_across = {legs} }}
{bars}"""


def lines(bays):
    return json.dumps([f"{sum(bays[:count]):.2f} m" for count in range(len(bays) + 1)])


def generated(procedure):
    """Another building for each procedure. ASCE 7 checks only drift, so its columns are more slender."""
    draw = random.Random(procedure)
    return Frame(
        x=(round(draw.uniform(4, 6), 1), round(draw.uniform(4, 6), 1)),
        y=(round(draw.uniform(4.5, 6), 1),),
        large_column=(draw.choice((1, 3)), draw.choice((1, 2))),
        height=round(draw.uniform(3, 3.6), 1),
        dead=round(draw.uniform(6, 8), 1),
        column=draw.randrange(330, 370, 10) if procedure.startswith("asce7") else draw.randrange(480, 540, 10),
        is_ductile=procedure.startswith("ec8-1"),
    )


def site(procedure, level):
    """``level`` is about the peak ground acceleration, in g."""
    if procedure.startswith("ec8"):
        return f'code = "ec8"\ntype = 1\nground = "B"\na_gR = "{level} g"'
    if procedure.startswith("asce41"):
        return (
            f'code = "asce41"\nedition = "41-17"\nsite_class = "C"\nS_XS = "{2.5 * level} g"\nS_X1 = "{1.5 * level} g"'
        )
    return f"""code = "asce7"\nedition = "7-16"\nrisk_category = "IV"\nsite_class = "C"\nT_L = "8 s"
S_DS = "{2.5 * level} g"\nS_D1 = "{1.5 * level} g"\nS_1 = "{1.5 * level} g"
"""


def text(procedure, frame, level, **changed):
    keys = KEYS[procedure] | changed
    if frame.is_planar:
        keys = PLANAR.get(procedure.partition(".")[0], {}) | keys
    rows = "\n".join(f"{name} = {json.dumps(value)}" for name, value in keys.items())
    table = f'[runs.r]\nprocedure = "{procedure}"\nsite = "s"\n{rows}\n'
    return f"{HEAD}[sites.s]\n{site(procedure, level)}\n{frame.text()}{table}"


@cache
def checked(procedure, frame, level):
    return results(text(procedure, frame, level)).runs["r"]


def uses(calculation):
    """The largest utilisation of each kind of check, whichever direction has it."""
    largest = {}
    for check in calculation.checks:
        if check.utilisation is not None:
            kind = ".".join(part for part in check.id.partition("#")[0].split(".") if part not in ("x", "y"))
            largest[kind] = max(largest.get(kind, 0), check.utilisation)
    return largest


@cache
def failing_level(procedure, frame):
    """A little more shaking than the building bears, found by extending its utilisations from two low levels."""
    low, high = (uses(checked(procedure, frame, level)) for level in (CALM, 2 * CALM))
    growing = [kind for kind in low if high.get(kind, 0) > 1.01 * low[kind]]
    level = min(CALM * (1 + (1 - low[kind]) / (high[kind] - low[kind])) for kind in growing)
    for margin in (1.03, 1.15, 1.4, 2.0):
        if checked(procedure, frame, trial := round(margin * level, 4)).status == "fail":
            return trial
    raise AssertionError("The building does not fail.")


@pytest.mark.parametrize("procedure", KEYS)
def test_turning_or_mirroring_changes_no_verdict(procedure):
    frame = generated(procedure)
    assert checked(procedure, frame, CALM).status == "pass"
    for moved, level in ((frame.turned(), failing_level(procedure, frame)), (frame.mirrored(), CALM)):
        before, after = checked(procedure, frame, level), checked(procedure, moved, level)
        assert after.status == before.status
        assert uses(after) == pytest.approx(uses(before), rel=2e-3, abs=1e-6)


@pytest.mark.parametrize("procedure", KEYS)
def test_more_load_or_less_strength_turns_no_failure_into_a_pass(procedure):
    frame, draw = generated(procedure).planar(), random.Random(procedure)
    level = failing_level(procedure, frame)
    heavier = evolve(frame, dead=round(frame.dead * draw.uniform(1.1, 1.5), 2))
    weaker = evolve(frame, strength=round(draw.uniform(0.6, 0.9), 2))
    assert checked(procedure, frame, round(level * draw.uniform(1.05, 1.3), 4)).status != "pass"
    assert checked(procedure, heavier, level).status != "pass"
    assert checked(procedure, weaker, level).status != "pass"


def extremes(options):
    """Each key of a run that is a switch, a choice or a bounded number, with each other value or bound that it has."""
    hints = get_type_hints(type(options))
    for field in fields(type(options)):
        kinds = (hints[field.name], *get_args(hints[field.name]))
        choices = [choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]
        if bool in kinds:
            choices += [True, False]
        if float in kinds or int in kinds:
            choices += [field.metadata["key"].least, field.metadata["key"].most]
        others = [choice for choice in choices if choice not in (None, getattr(options, field.name))]
        if others:
            yield field.name, others


@pytest.mark.parametrize("procedure", KEYS)
def test_the_report_names_any_option_that_changes_a_check(procedure):
    """That includes every option that turns the failure into a pass."""
    frame, draw = generated(procedure).planar(), random.Random(procedure)
    level = failing_level(procedure, frame)
    failed = checked(procedure, frame, level)
    candidates = list(extremes(project(text(procedure, frame, level)).runs["r"].options))
    draw.shuffle(candidates)
    effective = []
    for name, values in candidates:
        try:
            outcome = results(text(procedure, frame, level, **{name: draw.choice(values)}))
        except InputError:  # it contradicts another key
            continue
        if (outcome.runs["r"].status, uses(outcome.runs["r"])) != (failed.status, uses(failed)):
            assert (name, "set") in {(row.key, row.source) for row in OptionTables(outcome).runs["r"]}
            effective.append(name)
        if len(effective) == OPTIONS_SOUGHT:
            break
    assert effective
