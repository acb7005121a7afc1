"""ETABS's model text. Expected values are closed forms, or ETABS's own results for the real models."""

import re
import tomllib

import numpy as np
import pytest
from pytest import approx

from seismark.errors import InputError
from seismark.hooks import Source, installed_plugins
from seismark.model import InputFile
from seismark.project.importing import imported_files
from seismark.run import run
from seismark_importers.etabs.reader import read_model
from seismark_importers.etabs.records import ModelText
from seismark_importers.writer import write_project
from support import SHARED, G, needs_shared, project, values

E, SHEAR_MODULUS, HEIGHT, MASS = 30e9, 12.5e9, 3.0, 100e3 / G
STRONG, WEAK, SHEAR_AREA = 0.3 * 0.5**3 / 12, 0.5 * 0.3**3 / 12, 0.15 / 1.2

# A weightless column of 0.3 m by 0.5 m, with 100 kN on its top. Later lines add to an object, or replace its keys.
CANTILEVER = """$ PROGRAM INFORMATION
  PROGRAM "ETABS" VERSION "21.0.0"
  UNITS "KN" "M" "C"
  STORY "Roof" HEIGHT 3
  STORY "Base" ELEV 0
  DIAPHRAGM "D1" TYPE RIGID
  MATERIAL "C30" TYPE "Concrete" WEIGHTPERVOLUME 0 E 30000000 U 0.2 FC 30000
  FRAMESECTION "Col" MATERIAL "C30" SHAPE "Concrete Rectangular" D 0.5 B 0.3
  LOADPATTERN "Dead" TYPE "Dead" SELFWEIGHT 1
  LOADPATTERN "Live" TYPE "Live" SELFWEIGHT 0
  POINT "1" 0 0
  LINE "C1" COLUMN "1" "1" 1
  POINTASSIGN "1" "Base" RESTRAINT "UX UY UZ RX RY RZ"
  POINTASSIGN "1" "Roof" DIAPH "D1"
  LINEASSIGN "C1" "Roof" SECTION "Col"
  POINTLOAD "1" "Roof" TYPE "FORCE" LC "Dead" FZ -100
"""
# With these lines it is a table of 6 m by 4 m, whose slab carries no load yet.
TABLE = CANTILEVER.replace("FZ -100", "FZ 0") + (
    """  POINT "2" 6 0
  POINT "3" 6 4
  POINT "4" 0 4
  MATERIAL "Heavy" TYPE "Concrete" WEIGHTPERVOLUME 25 E 30000000 U 0.2 FC 30000
  SHELLPROP "Slab" PROPTYPE "Slab" MATERIAL "Heavy" MODELINGTYPE "Membrane" SLABTYPE "Slab" SLABTHICKNESS 0.2
  AREA "F1" FLOOR 4 "1" "2" "3" "4" 0 0 0 0
  AREAASSIGN "F1" "Roof" SECTION "Slab" DIAPH "D1"
"""
    + "".join(
        f"""  LINE "C{n}" COLUMN "{n}" "{n}" 1
  LINE "B{n}" BEAM "{n}" "{n % 4 + 1}" 0
  LINEASSIGN "C{n}" "Roof" SECTION "Col"
  LINEASSIGN "B{n}" "Roof" SECTION "Col"
  POINTASSIGN "{n}" "Base" RESTRAINT "UX UY UZ RX RY RZ"
"""
        for n in range(1, 5)
    )
)
END = "\n$ END OF MODEL FILE\n"


def written(text):
    data = text if isinstance(text, bytes) else (text + END).encode()
    return imported_files(Source([InputFile("m.e2k", data)], {}, None), "p.toml", installed_plugins())[0]


def loaded(text):
    files = written(text)
    return project(files["p.toml"], files)


def periods(text):
    return values(run(loaded(text)).runs["modes"])["periods"]


def left_out(text):
    return {omission.name for omission in loaded(text).building.source.open_omissions}


def flexibility(inertia=STRONG, length=HEIGHT, shear_area=SHEAR_AREA):
    return length**3 / (3 * E * inertia) + length / (SHEAR_MODULUS * shear_area)


def period(flexibility):
    return 2 * np.pi * np.sqrt(MASS * flexibility)


COLUMN = 'LINEASSIGN "C1" "Roof" '
DRAWN = """FRAMESECTION "Drawn" MATERIAL "C30" SHAPE "SD Section"
SDSECTION "Drawn" TYPE "FRAME" NUMSHAPES 1 ANGLE 90
SDSECTION "Drawn" SHAPE 1 MATERIAL "C30" SHAPETYPE "POLYGON" NUMCORNERPTS 4
SDSECTION "Drawn" SHAPE 1 POLYCORNER 1 X 0 Y 0
SDSECTION "Drawn" SHAPE 1 POLYCORNER 2 X 0.5 Y 0
SDSECTION "Drawn" SHAPE 1 POLYCORNER 3 X 0.5 Y 0.3
SDSECTION "Drawn" SHAPE 1 POLYCORNER 4 X 0 Y 0.3
LINEASSIGN "C1" "Roof" SECTION "Drawn"
"""
THIN = 'FRAMESECTION "Thin" MATERIAL "C30" SHAPE "Concrete Rectangular" D 0.3 B 0.5\n'
STEPPED = """FRAMESECTION "Steps" SHAPE "Nonprismatic"
NONPRISMATICSECTION "Steps" STARTSEC "Col" ENDSEC "Col" FLENGTH 1
NONPRISMATICSECTION "Steps" STARTSEC "Thin" ENDSEC "Thin" VLENGTH 1
LINEASSIGN "C1" "Roof" SECTION "Steps"
"""
FLEXIBILITIES = {
    "plain": ("", flexibility()),
    "turned": (COLUMN + "ANG 90", flexibility(WEAK)),
    "a storey's name in another letter case": ('LINEASSIGN "C1" "ROOF" ANG 90', flexibility(WEAK)),
    "in the plane along y": ('ACTIVEDOF "UY UZ RX"', flexibility(WEAK)),
    "modifiers multiply": (f'FRAMESECTION "Col" I3MOD 0.5 I2MOD 9\n{COLUMN}PROPMODI33 0.7', flexibility(0.35 * STRONG)),
    "shear modifier": (COLUMN + "PROPMODA2 0.1 PROPMODA3 7", flexibility(shear_area=SHEAR_AREA / 10)),
    "no shear area is no shear deformation": ('FRAMESECTION "Col" A2MOD 0', flexibility(shear_area=np.inf)),
    "a dummy material and a huge modifier": (
        'MATERIAL "C30" E 30\nFRAMESECTION "Col" I3MOD 1E6 A2MOD 1E12',
        flexibility(shear_area=np.inf),
    ),
    "half of an end length is rigid": (COLUMN + "LENGTHOFFI 1 LENGTHOFFJ 0 RIGIDZONE 0.5", flexibility(length=2.5)),
    "springs": (
        'POINTSPRING "S" UX 50000 RY 200000\nPOINTASSIGN "1" "Base" RESTRAINT "UY UZ RX RZ" SPRINGPROP "S"',
        flexibility() + 1 / 50e6 + HEIGHT**2 / 200e6,
    ),
    "drawn, with axis 2 along Y": (DRAWN, flexibility(WEAK)),
    "non-prismatic": (THIN + STEPPED, flexibility() + 2**3 / (3 * E) * (1 / WEAK - 1 / STRONG)),
    "general": (
        'FRAMESECTION "Col" SHAPE "General" AREA 0.1 AS2 0.02 AS3 0.05 I33 0.002 I22 0.001 TORSION 0.001',
        flexibility(0.002, shear_area=0.02),
    ),
    "P-delta": (
        'PDELTA METHOD "ITERATIVE"\nPDELTA LOAD "Dead" FACTOR 9',
        1 / (1 / flexibility() - 9 * 100e3 / HEIGHT),
    ),
}


@pytest.mark.parametrize("lines, expected", FLEXIBILITIES.values(), ids=FLEXIBILITIES)
def test_what_sets_the_stiffness_of_a_cantilever(lines, expected):
    assert periods(CANTILEVER + lines) == approx([period(expected)], rel=2e-3)


def test_version_9_in_other_units_with_a_legacy_code_page_and_nul_bytes():
    text = """$ STORIES - IN SEQUENCE FROM TOP
  UNITS "KIP" "IN"
  STORY "Ático" HEIGHT 120
  STORY "BASE" ELEV 0
  MATERIAL "STEEL" M 0 W 0 TYPE "ISOTROPIC" E 29000 U 0.3
  MATERIAL "STEEL" DESIGNTYPE "STEEL" FY 50
  FRAMESECTION "Bar 4"" é" MATERIAL "STEEL" SHAPE "Rectangular" D 4 B 2
  POINT "1" 0 0
  LINE "C1" COLUMN "1" "1" 1
  POINTASSIGN "1" "BASE" RESTRAINT "UX UY UZ RX RY RZ"
  LINEASSIGN "C1" "Ático" SECTION "Bar 4"" é" ANG 0 MESH "POINTSANDLINES"
  LOADCASE "DL" TYPE "DEAD" SELFWEIGHT 1
  POINTLOAD "1" "Ático" TYPE "FORCE" LC "DL" FZ -1
  MASSOPTIONS GRAVITY 386.0886 SOURCE "LOADS" LATERALONLY "YES"
  MASSOPTIONS LOAD "DL" FACTOR 0.5
  STARTCOMMENTS
  saved \0\0 by "someone
  ENDCOMMENTS
"""
    data = (text + END).replace("\n", "\r\n").encode("cp1252")
    stiffness = 3 * 29000 * (2 * 4**3 / 12) / 120**3
    assert periods(data) == approx([2 * np.pi * np.sqrt(0.5 / 386.0886 / stiffness)], rel=2e-3)
    building = loaded(data).building
    assert (list(building.sections), building.storeys[0].name) == (['Bar 4" é'], "Ático")
    assert any("western code page" in omission.text for omission in building.source.left_out)
    assert [omission.name for omission in building.source.open_omissions] == ["missing mass"]


SLAB = 24 * 0.2 * 25
ON_SLAB = 'AREALOAD "F1" "Roof" TYPE "UNIFF" DIR "GRAV" '
ON_BEAM = 'LINELOAD "B1" "Roof" LC "Dead" '
FROM_LOADS = 'MASSSOURCE "M" INCLUDEELEMENTS "No" INCLUDELOADS "Yes"\nMASSSOURCELOAD "M" "Dead" 1\n'
FROM_ELEMENTS = 'MASSSOURCE "M" INCLUDEELEMENTS "Yes" INCLUDEADDEDMASS "Yes" INCLUDELOADS "No"\n'
WEIGHTS = {
    # the lines, and in kN the gravity load and the weight of the mass
    "no mass source": (ON_SLAB + 'LC "Live" FVAL 5', SLAB + 36, SLAB + 36),
    "a share of live load": (
        f'{FROM_LOADS}MASSSOURCELOAD "M" "Live" 0.5\n{ON_SLAB}LC "Live" FVAL 5',
        SLAB + 60,
        SLAB + 60,
    ),
    "loads are no mass": (f'{FROM_ELEMENTS}{ON_SLAB}LC "Dead" FVAL 5', SLAB + 120, SLAB),
    "own weight twice": (FROM_LOADS.replace('"No"', '"Yes"'), SLAB, 2 * SLAB),
    "a slab that only carries load": (f'SHELLPROP "Slab" SLABTHICKNESS 1E-6\n{ON_SLAB}LC "Dead" FVAL 5', 120, 120),
    "a negative load lessens another": (f'{ON_SLAB}LC "Dead" FVAL 5\n{ON_SLAB}LC "Dead" FVAL -1', SLAB + 96, SLAB + 96),
    "modifiers of mass": (f'{FROM_ELEMENTS}SHELLPROP "Slab" MMOD 0.5 WMOD 0.8', 0.8 * SLAB, 0.5 * SLAB),
    "modifiers of weight": (f'{FROM_LOADS}SHELLPROP "Slab" MMOD 0.5 WMOD 0.8', 0.8 * SLAB, 0.8 * SLAB),
    "added mass": (f'{FROM_ELEMENTS}POINTASSIGN "1" "Roof" MASSUXUY 2', SLAB, SLAB + 2 * G),
    "load set": (
        'SHELLUNIFORMLOADSET "S" LOADPAT "Dead" VALUE 2\nSHELLUNIFORMLOADSET "S" LOADPAT "Live" VALUE 10\n'
        'AREALOAD "F1" "Roof" TYPE "UNIFLOADSET" "S"',
        SLAB + 120,
        SLAB + 120,
    ),
    "trapezoid": (ON_BEAM + 'TYPE "TRAPF" DIR "GRAV" FSTART 2 FEND 6 RDSTART 0.5 RDEND 1', SLAB + 12, SLAB + 12),
    "along minus z": (ON_BEAM + 'TYPE "POINTF" DIR "Z" FVAL -7 RDIST 0.25', SLAB + 7, SLAB + 7),
    "a line without a section": (
        'LINE "L1" LINE "1" "3" 0\nLINELOAD "L1" "Roof" LC "Dead" TYPE "UNIFF" DIR "GRAV" FVAL 1',
        SLAB + 52**0.5,
        SLAB + 52**0.5,
    ),
    "a beam weighs between its columns' faces": (
        'FRAMESECTION "Beam" MATERIAL "Heavy" SHAPE "Concrete Rectangular" D 0.4 B 0.2\n'
        'LINEASSIGN "B1" "Roof" SECTION "Beam"',
        SLAB + 2 * 5.5,
        SLAB + 2 * 5.5,
    ),
    "opening": ('AREA "A1" AREA 3 "1" "2" "3" 0 0 0\nAREAASSIGN "A1" "Roof" OPENING "Yes"', SLAB / 2, SLAB / 2),
    "joist floor": (
        'SHELLPROP "J" PROPTYPE "Deck" DECKTYPE "Filled" CONCMATERIAL "Heavy" DECKSLABDEPTH 0.05 DECKRIBDEPTH 0.25 '
        "DECKRIBWIDTHTOP 0.12 DECKRIBWIDTHBOTTOM 0.08 DECKRIBSPACING 0.5 DECKUNITWEIGHT 0.5\n"
        'AREAASSIGN "F1" "Roof" SECTION "J"',
        24 * 3.0,
        24 * 3.0,
    ),
    "half of a wall, less its door": (
        'SHELLPROP "W" PROPTYPE "Wall" MATERIAL "Heavy" MODELINGTYPE "ShellThin" WALLTHICKNESS 0.2\n'
        'AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0\nAREAASSIGN "W1" "Roof" SECTION "W"\n'
        'POINT "5" 2 0\nPOINT "6" 3 0\nPOINT "7" 3 0 1\nPOINT "8" 2 0 1\n'
        'AREA "W2" PANEL 4 "5" "6" "7" "8" 1 1 0 0\nAREAASSIGN "W2" "Roof" OPENING "Yes"',
        SLAB + 5 * (18 / 2 - 2 / 3),
        SLAB + 5 * (18 / 2 - 2 / 3),
    ),
}


@pytest.mark.parametrize("lines, gravity, massed", WEIGHTS.values(), ids=WEIGHTS)
def test_what_sets_gravity_and_mass(lines, gravity, massed):
    building = loaded(TABLE + lines).building
    assert (building.carried[0], building.masses[0] * G) == approx((1e3 * gravity, 1e3 * massed), rel=1e-3)
    summed = building.source.storeys[0]
    assert (summed.weight.m_as("kN"), summed.mass.m_as("t") * G) == approx((gravity, massed), rel=1e-3)
    assert (summed.columns, summed.beams, summed.slabs) == (4, 4, 1)
    assert [each.name for each in building.source.open_omissions] == (["missing mass"] if massed < gravity else [])


def test_a_mass_with_its_inertia_at_the_centre_of_a_diaphragm():
    lines = 'SHELLPROP "Slab" MMOD 0\nPOINT "M" 2 1\nPOINTASSIGN "M" "Roof" DIAPH "D1" MASSUXUY 50 MASSRZ 400'
    building = loaded(TABLE + FROM_ELEMENTS + lines).building
    assert (building.masses[0], building.inertias[0], *building.centres[0]) == approx((50e3, 400e3, 2, 1))


def test_a_floor_without_mass_gets_a_negligible_one():
    text = TABLE.replace('STORY "Roof"', 'STORY "Top" HEIGHT 3\nSTORY "Roof"') + 'LINEASSIGN "C1" "Top" SECTION "Col"'
    assert periods(text)[:3] == approx(periods(TABLE), rel=5e-3)


def test_a_load_between_floors_stands_on_its_column():
    building = loaded(TABLE + 'POINT "9" 0 0 1\nPOINTLOAD "9" "Roof" LC "Dead" FZ -30').building
    assert building.carried[0] == approx(1e3 * (SLAB + 20))
    assert not building.source.open_omissions


def test_a_pinned_beam_stays_whole_at_a_joint_just_beside_it():
    lines = (
        'POINT "a" 3 0.002\nPOINT "b" 3 4\nLINE "B5" BEAM "a" "b" 0\n'
        'LINEASSIGN "B5" "Roof" SECTION "Col" RELEASE "PINNED"\n'
    )
    pinned = TABLE + 'LINEASSIGN "B1" "Roof" RELEASE "PINNED"\n'
    assert periods(pinned + lines)[0] == approx(periods(pinned)[0], rel=5e-3)


def test_weight_leans_past_a_floor_that_its_column_passes():
    """A tall cantilever stands beside a low one, whose floor is no part of it."""
    tall = CANTILEVER.replace('STORY "Roof" HEIGHT 3', 'STORY "Roof" HEIGHT 2\nSTORY "Low" HEIGHT 1')
    low = (
        'POINT "2" 5 0\nLINE "C2" COLUMN "2" "2" 1\nLINEASSIGN "C2" "Low" SECTION "Col" PROPMODI33 0.001\n'
        'POINTASSIGN "2" "Base" RESTRAINT "UX UY UZ RX RY RZ"\nPOINTASSIGN "2" "Low" DIAPH "D1"\n'
        'POINTLOAD "2" "Low" LC "Dead" FZ -0.1\nPDELTA METHOD "ITERATIVE"\nPDELTA LOAD "Dead" FACTOR 9'
    )
    expected = period(1 / (1 / flexibility() - 9 * 100e3 / HEIGHT))
    assert periods(tall.replace('"1" "1" 1', '"1" "1" 2') + low)[0] == approx(expected, rel=2e-3)


def test_automatic_end_lengths_and_insertion_points():
    assigned = 'LINEASSIGN "B1" "Roof" CARDINALPT 8 TRANSFORMSTIFF "Yes"\nLINEASSIGN "B2" "Roof" CARDINALPT 8\n'
    model = read_model(ModelText((TABLE + assigned + 'LINEASSIGN "C2" "Roof" ANG 90' + END).encode()))
    lines = {line.name: line for line in model.lines}
    assert [*lines["B1"].end_lengths, *lines["B2"].end_lengths] == approx([0.25, 0.15, 0.25, 0.15])
    assert lines["C1"].end_lengths == (0, 0.5)
    assert [*lines["B1"].offsets[0], *lines["B2"].offsets[0]] == approx([0, 0, -0.25, 0, 0, 0])


def test_bars_are_read_only_where_they_are_to_be_checked():
    bars = (
        'MATERIAL "B500" TYPE "Rebar" E 200000000 FY 500000\n'
        'CONCRETESECTION "Col" LONGBARMATERIAL "B500" TYPE "Column" PATTERN "R-5-3" DESIGNCHECK "CHECK" COVER 0.03 '
        "LONGBARAREA 0.00031416 CONFINEBARAREA 0.00007854 CONFINEBARSPACING 0.1"
    )
    section = loaded(CANTILEVER + bars).building.sections["Col"]
    assert (str(section.top), str(section.side), section.hoops.spacing.m_as("mm")) == ("3Ø20", "3Ø20", 100)
    assert (section.f_ck.m_as("MPa"), section.f_yk.m_as("MPa"), section.cracked) == (30, 500, 1)
    assert loaded(CANTILEVER + bars.replace('"CHECK"', '"DESIGN"')).building.sections["Col"].top is None


def test_storeys_without_a_floor_are_joined_and_empty_ones_go():
    storeys = 'STORY "Sky" HEIGHT 5\nSTORY "Roof" HEIGHT 2\nSTORY "Half" HEIGHT 1\nSTORY "Base" HEIGHT 4\nSTORY "Pit"'
    text = re.sub(r'STORY "Roof".*\n.*"Base"', storeys, CANTILEVER).replace('"1" "1" 1', '"1" "1" 2')
    assert [storey.name for storey in loaded(text).building.storeys] == ["Roof"]
    assert periods(text) == approx([period(flexibility())], rel=1e-3)


OMISSIONS = {
    "LINKASSIGN": ('LINKASSIGN "K1" "Roof" LINKPROP "Damper"', "links"),
    "a new record": ('MAGNET "1" "Roof" PULL 3', "MAGNET"),
    "a new key": (COLUMN + "M3ISPRING 5", "LINEASSIGN M3ISPRING"),
    "a key of a section in use": ('FRAMESECTION "Col" HOLLOW 0.1', "FRAMESECTION HOLLOW"),
    "semi-rigid": ('DIAPHRAGM "D1" TYPE SEMIRIGID', "semi-rigid floors"),
    "two diaphragms": ('POINTASSIGN "3" "Roof" DIAPH "D2"', "several diaphragms"),
    "shear release": ('LINEASSIGN "B1" "Roof" RELEASE "V2I"', "shear releases"),
    "a dead load sideways": (ON_BEAM + 'TYPE "UNIFF" DIR "X" FVAL 1', "other loads"),
    "two beams in one place": ('LINE "B9" BEAM "2" "1" 0\nLINEASSIGN "B9" "Roof" SECTION "Col"', "overlapping members"),
    "auto-select": (
        f'{THIN}FRAMESECTION "A" SHAPE "Auto Select"\nAUTOSECTION "A" "Col" "Thin"\n{COLUMN}SECTION "A"',
        "auto-select sections",
    ),
    "partitions of the type Other": (
        f'LOADPATTERN "Walls" TYPE "Other"\n{ON_SLAB}LC "Walls" FVAL 2',
        "untyped loads",
    ),
    "a twentieth of the dead load is no mass": (f'{FROM_ELEMENTS}{ON_SLAB}LC "Dead" FVAL 0.25', "missing mass"),
    "the modal case has its own mass source": (
        f'{FROM_LOADS}MASSSOURCE "N" INCLUDEELEMENTS "Yes"\n'
        f'LOADCASE "Modal" TYPE "Modal - Eigen" MASSSOURCE "N"\n{ON_SLAB}LC "Dead" FVAL 5',
        "missing mass",
    ),
    "no pattern holds the own weight": (FROM_ELEMENTS + 'LOADPATTERN "Dead" SELFWEIGHT 0', "own weight"),
    "modes after a nonlinear case": ('LOADCASE "Modal" TYPE "Modal - Ritz" INITCOND "Stages"', "initial state"),
    "a dead load upwards": (ON_SLAB + 'LC "Dead" FVAL -1', "upward loads"),
    "a load in the air": ('POINT "9" 9 9\nPOINTLOAD "9" "Roof" LC "Dead" FZ -1', "loads off the structure"),
}


@pytest.mark.parametrize("lines, name", OMISSIONS.values(), ids=OMISSIONS)
def test_nothing_is_dropped_in_silence(lines, name):
    assert left_out(TABLE + lines) == {name}


def test_what_has_no_bearing_needs_no_acceptance():
    lines = 'FRAMESECTION "Unused" HOLLOW 1\nLINKPROP "K" U1STIFF 1\nCOMBO "U" TYPE "ADD"\nGROUP "G" LINE "C1" "Roof"'
    assert not left_out(f"{TABLE}{lines}\n{COLUMN}MINNUMSTA 3")


@pytest.mark.parametrize(
    "lines, message",
    [
        (COLUMN + 'SECTION "Lost"', r"line \d+, LINEASSIGN C1, Roof: it uses the FRAMESECTION 'Lost'"),
        ('FRAMESECTION "Col" D wide', "FRAMESECTION Col: 'wide' is no number"),
        ('FRAMESECTION "Col" SHAPE "XYZ300"', "the properties of the sections 'Col' are not in the file"),
        ('POINTASSIGN "1" "Base" RESTRAINT ""', "nothing supports it"),
        ('MASSSOURCE "M" INCLUDEELEMENTS "Yes"', "it has no mass"),
    ],
)
def test_a_model_that_cannot_be_read_says_why(lines, message):
    with pytest.raises(InputError, match=message):
        written(CANTILEVER + lines)


def test_long_lists_go_into_tables_under_the_names_of_the_source():
    posts = "".join(
        f'POINT "{n}" {n} 0\nLINE "=C{n}|" COLUMN "{n}" "{n}" 1\nLINEASSIGN "=C{n}|" "Roof" SECTION "Col"\n'
        f'POINTASSIGN "{n}" "Base" RESTRAINT "UX UY UZ RX RY RZ"\nPOINTASSIGN "{n}" "Roof" DIAPH "D1"\n'
        for n in range(2, 13)
    )
    files = written(CANTILEVER + posts)
    assert set(files) == {"p.toml", "p-points.csv", "p-columns.csv"}
    assert b"\n_=C12_,1,Col,12," in files["p-columns.csv"]
    assert "column C1, Roof" in [member.name for member in loaded(CANTILEVER + posts).building.members]
    assert periods(CANTILEVER + posts) == approx([period(flexibility() / 12)], rel=1e-3)


@needs_shared
@pytest.mark.parametrize("name, floors", [("frame-6", 5), ("skew-5", 5), ("frame-8", 8)])
def test_the_masses_of_real_models(name, floors):
    known = tomllib.loads((SHARED / "models" / "models.toml").read_text())[name]
    model = read_model(ModelText((SHARED / "models" / known["file"]).read_bytes()))
    storeys = write_project(model).tables["building"]["source"]["storeys"]
    tonnes = [float(storey["mass"].split()[0]) for storey in storeys]
    assert tonnes[:floors] == approx(known["diaphragm_tonnes"][:floors], rel=5e-3)


@needs_shared
@pytest.mark.parametrize("name", ["frame-6", "membrane-3", "dual-3"])
def test_the_periods_of_real_models(name):
    known = tomllib.loads((SHARED / "models" / "models.toml").read_text())[name]
    assert periods((SHARED / "models" / known["file"]).read_bytes())[:3] == approx(known["periods"], rel=0.05)
