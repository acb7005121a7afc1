"""EN 1992-1-1 4.4.1.2 and 8.2: the room that bars need. National parameters have their recommended values."""

from seismark.calculation import Expression, Length, constant, formula, maximum, own_rule, recalled
from seismark.units import DISPLACEMENT
from seismark_codes.en1992_1_1_2004 import EN_1992

SPACING = EN_1992.clause("8.2", "Clear distance between bars", recalled())
COVER = EN_1992.clause("4.4.1.2", "Least cover for bond", recalled(), "4.2")
LEGS = own_rule("Legs of hoops for each bar", "A leg is anchored round a bar, and hoops are at most doubled.")
BEYOND_AGGREGATE = 0.005  # m: k_2, by which the clear distance exceeds the largest aggregate
USUAL_AGGREGATE = 0.02  # m
MOST_LEGS_FOR_A_BAR = 2


@formula(SPACING, "a_min", DISPLACEMENT)
def least_clear_distance(d_b: Length) -> Expression:
    """Least clear distance between bars, whatever the aggregate."""
    return maximum(d_b, constant("20 mm", DISPLACEMENT))


@formula(COVER, "c_min", DISPLACEMENT)
def least_cover(d_b: Length) -> Expression:
    """Least cover of a bar, for its bond."""
    return maximum(d_b, constant("10 mm", DISPLACEMENT))
