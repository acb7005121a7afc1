"""What EN 1998-3 requires of an assessment. The list is recalled, so it may be incomplete."""

from attrs import evolve

from seismark.calculation import Requirement
from seismark_codes.en1998_3_2005 import EN_1998_3


def _row(name: str, clause: str, subject: str, *when: str, condition: bool = False) -> Requirement:
    """A requirement that applies where all the facts in ``when`` hold."""
    return Requirement(
        id=f"ec8-3.{name}", standard=EN_1998_3, clause=clause, subject=subject, when=when, condition=condition
    )


LIMIT_STATES = _row("limit-states", "2.1", "Limit states and their return periods")
CLASSIFICATION = _row("classification", "2.2.1", "Ductile and brittle mechanisms")
SECONDARY = _row("secondary-members", "2.2.1", "Choice of the secondary members", "secondary")
CRITERIA = {
    "NC": _row("near-collapse", "2.2.2", "Members at near collapse"),
    "SD": _row("significant-damage", "2.2.3", "Members at significant damage"),
    "DL": _row("damage-limitation", "2.2.4", "Members at damage limitation"),
}
KNOWLEDGE = _row("knowledge-level", "3.3", "A method that the knowledge level allows", condition=True)
CONFIDENCE = _row("confidence-factor", "3.5", "Confidence factor")
ACTION = _row("action", "4.2", "Seismic action", condition=True)
MASSES = _row("masses", "4.2", "Masses and gravity loads", condition=True)
MODEL = _row("model", "4.3", "Structural model", condition=True)
DAMPING = _row("damping", "4.3", "Damping", condition=True)
TORSION = _row("torsion", "4.3", "Accidental torsion", condition=True)
SECOND_ORDER = _row("second-order", "4.3", "Second-order effects", condition=True)
LINEAR = _row("linear-analysis", "4.4.2, 4.4.3", "Conditions of linear analysis", "linear", condition=True)
PUSHOVER = _row("pushover", "4.4.4", "Patterns, torsion and higher modes of a pushover", "pushover", condition=True)
HISTORY = _row("history", "4.4.5", "Records and their analysis", "history", condition=True)
Q_FACTOR = _row("q-factor", "4.4.6", "Conditions of the q-factor approach", "q_factor", condition=True)
DIRECTIONS = _row("directions", "4.4.7", "The two horizontal components together")
VERTICAL = _row("vertical-component", "4.4.7", "Vertical component", "vertical_action", condition=True)
VERIFICATION = _row("verification", "4.5", "Demands and capacities of every member")
BRITTLE = _row("brittle-mechanisms", "4.5", "Inclusion of the brittle mechanisms", condition=True)
CONCRETE_BENDING = _row("concrete-rotation", "A.3.2", "Concrete members in bending", "concrete")
CONCRETE_SHEAR = _row("concrete-shear", "A.3.3", "Concrete members in shear", "concrete")
JACKETS = _row("jackets", "A.4", "Jackets", "concrete", "retrofit", "jackets")
STEEL_MEMBERS = _row("steel-members", "B.5", "Sections of steel members, and braces", "steel")
SLENDERNESS = _row("masonry-slenderness", "C.3", "Slenderness of masonry piers", "masonry", condition=True)
PIERS = _row("masonry-piers", "C.4", "Masonry piers in their own plane", "masonry")
INFILLS = _row("infills", "4.4.8", "Effects of any infills")
COLLECTORS = _row("collectors", "4.5", "Anchors and collectors of braces and devices", "diagonals")
JOINTS = _row("joints", "A.3.4", "Beam-column joints", "concrete")
STEEL_BUCKLING = _row("steel-buckling", "B.5", "Buckling of steel beams and columns", "steel")
OUT_OF_PLANE = _row("masonry-out-of-plane", "C.3", "Masonry walls out of their plane, and their ties", "masonry")
INFILLS_OUT_OF_PLANE = _row("infills-out-of-plane", "2.1", "Any infills out of their plane")

ALL = (
    LIMIT_STATES,
    CLASSIFICATION,
    SECONDARY,
    *CRITERIA.values(),
    _row("input-data", "3.2", "Information on the existing structure"),
    KNOWLEDGE,
    _row("inspection", "3.4", "Inspection and tests behind the knowledge level"),
    CONFIDENCE,
    ACTION,
    MASSES,
    MODEL,
    DAMPING,
    TORSION,
    SECOND_ORDER,
    LINEAR,
    PUSHOVER,
    HISTORY,
    Q_FACTOR,
    DIRECTIONS,
    VERTICAL,
    INFILLS,
    INFILLS_OUT_OF_PLANE,
    VERIFICATION,
    BRITTLE,
    _row("diaphragms", "4.5", "Floor diaphragms"),
    COLLECTORS,
    _row(
        "device-supports",
        "4.5",
        "Members that carry devices which stand in no bay",
        "devices_between_floors",
        condition=True,
    ),
    _row("foundations", "4.5", "Foundations"),
    _row("intervention", "5.1", "Choice of the intervention, with foundations and non-structural parts", "retrofit"),
    _row("retrofit-design", "6.1", "Design of the intervention", "retrofit"),
    _row("concrete-survey", "A.2", "Survey of the concrete structure", "concrete"),
    CONCRETE_BENDING,
    CONCRETE_SHEAR,
    JOINTS,
    JACKETS,
    _row("steel-survey", "B.2", "Survey of the steel structure", "steel"),
    _row("steel-new-parts", "B.3", "Materials of new steel parts", "steel", "retrofit"),
    _row("steel-system", "B.4", "Retrofit of the steel system", "steel", "retrofit"),
    STEEL_MEMBERS,
    STEEL_BUCKLING,
    _row("steel-connections", "B.6", "Steel connections", "steel"),
    _row("masonry-survey", "C.2", "Survey of the masonry", "masonry"),
    _row("masonry-methods", "C.3", "Conditions on the methods for masonry", "masonry"),
    SLENDERNESS,
    OUT_OF_PLANE,
    PIERS,
    _row("masonry-interventions", "C.5", "Interventions on masonry", "masonry", "retrofit"),
)

# Where another program gives the demands, its analysis is not ours to judge: those rows stay open, but bar no pass.
OF_MEMBERS = (
    *(row if row in (BRITTLE, SLENDERNESS) else evolve(row, condition=False) for row in ALL),
    _row("unlisted-members", "4.5", "Any members, ends and load cases that the list of demands leaves out"),
)
