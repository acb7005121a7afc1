"""What the annexes leave to the engineer: infills, a column's two axes together, and buckling."""

from seismark.calculation import Expression, Factor, derived, formula, own_rule, recalled, sqrt
from seismark.units import FACTOR
from seismark_codes.en1998_3_2005 import EN_1998_3

DIRECTIONS = EN_1998_3.clause("4.4.7", "The effects of the two horizontal components are combined", recalled())
OTHER_DIRECTION = 0.3  # the share of its effects that goes with the whole of one direction's
BOTH_AXES = own_rule(
    "A column's two axes together",
    "The standard gives capacities about one axis. The two utilisations are combined on an ellipse.",
)
INFILLS = EN_1998_3.clause(
    "2.1, 4.4.8",
    "Damage to infills",
    derived(
        "The standard gives no number. The strains are those of the strut of Hak, Morandi, Magenes and Sullivan "
        "(2012) at its peak and at the end of its strength, as in builtenvdata/simulated-design, "
        "simdesign/rcmrf/bnsm/baselib/infill.py."
    ),
)
PEAK_STRAIN = 0.0013
STRUT_STRAINS = {"DL": PEAK_STRAIN, "SD": 0.0045}  # at near collapse an infill may be lost
TENSION_ONLY = own_rule(
    "Tension-only braces",
    "Annex B's limits on stretching apply. A linear analysis gives the columns the half of the force that it omits.",
)
BUCKLING = own_rule(
    "Buckling of a steel column",
    "It follows EN 1993-1-1 at the mean strength over the confidence factor. A column that may yield, that cannot "
    "buckle laterally and that carries at most 30 % of its buckling load needs no check of its moments.",
)
BEAM_AXIAL = own_rule(
    "Axial force of a beam",
    "It is brittle. In a rigid floor, the beam of a braced or damped bay takes the largest level force of a brace, "
    "plus that of the devices, in either sense and with no help from the slab.",
)
BEAM_BUCKLING = own_rule(
    "Buckling of a steel beam in compression",
    "It follows EN 1993-1-1 at the mean strength over the confidence factor. The moments count above 30 % of the "
    "buckling load, or above 5 % in a beam that is pinned at both ends.",
)
SLIGHT_AXIAL = 0.05  # of the buckling load


@formula(BOTH_AXES, "u_12", FACTOR)
def both_axes(u_1: Factor, u_2: Factor) -> Expression:
    """Utilisation for both axes together."""
    return sqrt(u_1**2 + u_2**2)
