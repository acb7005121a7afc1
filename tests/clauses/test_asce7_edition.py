"""What differs between ASCE 7-10, 7-16 and 7-22."""

import pytest
from us_terms import by_edition, cases

from seismark_codes.asce7 import EDITIONS


@cases("name, expected", {
    "USGS design maps: the site tables": ("site_tables", ["2010", "2016", None]),
    "11.4.8: a study on soft soil": ("soft_soil_study", [False, True, False]),
    "11.4.8, recalled for 7-10: a study with dampers": ("damped_study", [True, True, False]),
    "11.4.5.1: the multi-period spectrum": ("multi_period", [False, False, True]),
    "our own rule: the factors of 7-22 are not supplied": ("tabulated_factors", [True, True, False]),
    "Table 12.3-1: torsion by strength": ("torsion_by_strength", [False, False, True]),
    "Table 12.3-2: mass": ("mass_irregularity", [True, True, False]),
    "Table 12.3-1: corners": ("corner_share", [0.15, 0.15, 0.20]),
    "Table 12.3-1: openings": ("opening_share", [0.5, 0.5, 0.25]),
    "12.3.3.1: extreme torsion": ("prohibits_extreme_torsion", [True, True, False]),
    "Table 12.6-1": ("restricts_lateral_forces", [True, True, False]),
    "12.9.1.4, recalled for 7-10": ("modal_share", [0.85, 1, 1]),
    "12.8.7: the floors": ("stability_floors", [False, False, True]),
    "chapter 16: the target": ("history_level", ["design", "MCE", "MCE"]),
    "16.3.5, recalled for 7-10": ("history_damping", [0.05, 0.025, 0.025]),
    "16.4.1.2, recalled for 7-10": ("history_drift_factor", [1.25, 2, 2]),
    "16.1.2": ("needs_linear_analysis", [False, True, True]),
    "16.3.1": ("needs_spatial_model", [False, True, True]),
    "16.4.1.1": ("counts_unacceptable", [False, True, True]),
    "16.4.1.2: tall buildings": ("limits_tall_buildings", [False, False, True]),
    "18.7.3.2.1, recalled for 7-10": ("inherent_damping", [0.05, 0.03, 0.03]),
    "18.2.4.5, recalled": ("property_bounds", [False, True, True]),
    "18.2.4.6, recalled": ("device_redundancy", [False, True, True]),
    "18.2.3, recalled": ("bars_linear_near_fault", [False, True, True]),
    "18.6, recalled": ("graded_prototype_tests", [False, True, True]),
})  # fmt: skip
def test_the_switches_and_numbers(name, expected):
    assert by_edition(EDITIONS, name) == expected


def test_each_edition_cites_its_own_equation():
    """The amplification of torsion is Eq. 12.8-14, and 12.8-15 in 7-22."""
    assert [edition("amplified").equation for edition in EDITIONS.values()] == ["12.8-14", "12.8-14", "12.8-15"]
    assert by_edition(EDITIONS, "index") == [0, 1, 2]


def test_an_edition_cannot_be_altered():
    with pytest.raises(AttributeError):
        EDITIONS["7-16"].modal_share = 0.85
