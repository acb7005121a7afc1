"""The audit of a model text: each keyword was read, or is known not to matter, or is reported."""

import re

from seismark_importers.etabs.records import ModelText
from seismark_importers.source_model import Omissions

# Records that change neither stiffness, mass nor gravity. Definitions count only through what is assigned.
_WITHOUT_BEARING = re.compile(
    r"""
    PROGRAM | TITLE\d | PREFERENCE | RLLF | END | PROJECTINFO | SPECIALSEISMICDATA | ALLOWMULTIPLEANALYSISMODELS
    | GRID | GENGRID | GRIDSYSTEM | COORDSYSTEM | REFERENCE(POINT|PLANE|LINE) | REFPLANE | REFLINE | ELEVATION
    | DIMLINE | DIMENSIONLINE | GROUP | SECTIONCUT\w* | GENDISPL | (LINE|AREA)GAUGE\w+ | (DB)?TABLESET\w* | NAMED\w+
    | \w+PREFERENCE | \w+OVERWRITES | (CONCRETE|STEEL|COMPOSITE|COMPOSITECOLUMN|STEELJOIST|PIER|SPANDREL)DATA
    | PIERNAME | SPANDRELNAME | PIERSECTION | WALL\w+ACCEPTANCE | STRIP | SUPPORTLINE | SLABPANEL | PUNCHINGSHEAR\w+
    | LATERALOPTIMIZATION | WALKINGVIBRATION\w* | FLOORVIBRATION\w+ | AUTOCONSTRUCTIONCASE | PERFORMANCECHECK\w*
    | LOADCASE | RSCASE | THCASE | FUNCTION | DYNAMICS | PDELTA | WIND | WINDEXPOSURE | SEISMIC | COMBO
    | AUTOMESHOPTIONS | AUTORECTMESH | AREAUSERMESH | MODELHINGESINLINKS
    | MATERIAL | FRAMESECTION | SHELLPROP | SDSECTION | AUTOSECTION | NONPRISMATICSECTION | BRBSECTION | JOISTSECTION
    | CONCRETESECTION | REBARDEFINITION | TENDONSECTION | LINKPROP\w* | PANELZONE | (POINT|LINE|AREA)SPRING
    | SOILPROFILE | ISOLATEDCOLUMNFOOTING | MASSSOURCE | MASSSOURCELOAD | LINK | TENDON(HL|SP|VP|ASSIGN|LOAD)
    """,
    re.VERBOSE,
)
_KNOWN_RECORDS = {
    "LINKASSIGN": ("links", "Links, such as dampers and isolators, were left out"),
    "TENDON": ("tendons", "Tendons were left out"),
    "LINECURVEDATA": ("curved members", "Curved members run straight between their ends"),
    "AREACURVEDATA": ("curved edges", "Curved edges of walls and slabs run straight between their corners"),
    "TOWER": ("towers", "Towers share one set of storeys and floors"),
}
# The records whose keys are audited, each with those of its keys that have no bearing.
_KEYS_WITHOUT_BEARING = {
    keyword: re.compile(keys, re.VERBOSE)
    for keyword, keys in {
        "STORY": r"MASTERSTORY | SIMILARTO | SPLICE\w* | COLOR | ELEV | HEIGHT",
        "DIAPHRAGM": "",
        "MATERIAL": r"""
            GRADE | A\d? | FU | FYE | FUE | FYS | FM | FR | F[CT][YU] | FSU | PRICE | FCSFACTOR | COLOR
            | NOTES | ALLOY | ALUMTYPE | MODALRATIO | MASSCOEFF | STIFFCOEFF | [EUG]\d+
            | HYSTYPE | SSTYPE | STRAIN\w* | STRESS | POINTID | FINALSLOPE | (IO|LS|CP)(TENSION|COMPRESSION)
            | IGNORETENSIONACCEPTANCE | ENERGYDEGFACT | PIVOT\w+ | BRB\w+ | DEGRADING\w+ | (FRICTION|DILATATION)ANGLE
            | TIMEDEP\w+ | \w*CREEP\w* | \w*SHRINK\w* | MODULUSFACTOR | ENVIRONMENT | CEMENT\w+ | RELHUMIDITY
            | ACI209\w+ | CURINGTYPE | SLUMP | FINEAGGREGATE | AIRCONTENT | LTWT\w+ | COMPRESSIVESTRENGTH\w+
            """,
        "FRAMESECTION": r"""
            FILE | COLOR | NOTES | NOTIONAL\w+ | AUTOSELECTDESIGNTYPE | R | RAD | MIRROR[23] | [SRZ](22|33)\w* | TF | TW
            | OFFSETPNA[23] | OFFSETSC[23] | CW | IGNOREFLANGEAREA
            """,
        "NONPRISMATICSECTION": "",
        "SHELLPROP": r"""
            COLOR | NOTES | NOTIONAL\w+ | PLATETYPE | V[12]3MOD | (SHEAR)?STUD\w+ | (DECK)?SHEARTHICK\w*
            | SLABRIBPARALLELTOAXIS | SLABTYPE
            """,
        "POINTSPRING": r"STIFFNESSOPTION | NONLINEARSPECOPTION | COLOR | NOTES",
        "LINESPRING": r"NONLINEAROPT\d | COLOR | NOTES",
        "AREASPRING": r"NONLINEAROPT\d | COLOR | NOTES",
        "POINTASSIGN": r"USERJOINT | INCLUDEINANALYSISMESH | MASSUZ | MASSR[XY] | UNIQUENAME | GUID",
        "LINEASSIGN": r"""
            MAXSTASPC | MINNUMSTA | DESIGN | PIER | SPANDREL | MESHAT\w+ | \w*MESH\w*SEGMENT\w* | FLOORMESH
            | COLSPLICE\w+ | REBARRATIO\w* | CONSIDERFLOORCRACKING | UNIQUENAME | GUID
            """,
        "AREAASSIGN": r"""
            SPANDREL | OBJMESHTYPE | MESH\w+ | MAXMESHSIZE | ADDRESTRAINT | LINECONSTRAINT | PROPMODV[12]3
            | WALLHINGEREINFTYPE | (VERT|HORZ)REBARRATIO | REBARMAT\w+ | CONSIDERFLOORCRACKING | UNIQUENAME | GUID
            """,
        "MASSSOURCE": r"INCLUDEVERTICALMASS | LUMPATSTORIES | ISDEFAULT | MOVE\w+ | NOTES",
        "MASSOPTIONS": r"LATERALONLY | STORYLEVELONLY",
        "POINTLOAD": r"[XY]DIM",
        "LINELOAD": "",
        "AREALOAD": "",
    }.items()
}


def audit(text: ModelText, omissions: Omissions) -> None:
    """Report every record and key that nothing has read, unless it is known to have no bearing."""
    for keyword, lines in text.lines.items():
        if keyword in text.asked or _WITHOUT_BEARING.fullmatch(keyword):
            continue
        for number, words in lines:
            example = ", ".join(words[:1])[:40] or f"line {number}"
            if "HINGE" in keyword or "HINGE" in text.headings[keyword]:
                omissions.note("The source's hinges were not read. Hinges follow from the sections' strengths")
            elif keyword in _KNOWN_RECORDS:
                omissions.leave_out(*_KNOWN_RECORDS[keyword], example)
            elif re.fullmatch(r"[A-Z][A-Z0-9]{1,39}", keyword):
                omissions.leave_out(keyword, f"Records with the keyword {keyword} were not read", example)
            else:
                omissions.leave_out("garbled lines", "Lines without a keyword were not read", f"line {number}")
    for keyword, without_bearing in _KEYS_WITHOUT_BEARING.items():
        used = [record for record in text.asked.get(keyword, []) if record.asked]
        for record in used:
            for key in record.values:
                if key not in record.asked and not without_bearing.fullmatch(key):
                    name = f"{keyword} {key[:40]}"
                    omissions.leave_out(name, f"The key {key[:40]} of {keyword} was not read", record.name)
    named = (record for keyword in _KEYS_WITHOUT_BEARING for record in text.asked.get(keyword, []) if record.asked)
    if text.is_legacy and not all(record.name.isascii() for record in named):
        omissions.note("Names were read in the western code page. If they look wrong, save the file as UTF-8")
    if text.lines.get("COMBO"):
        omissions.note("Load combinations were not read")
