"""What differs from one edition of ASCE 7 to the next."""

from typing import Literal

from attrs import frozen

from seismark_codes.asce7.records import RecordRule
from seismark_codes.tables import Edition


@frozen(eq=False, kw_only=True)
class Asce7Edition(Edition):
    """One edition of ASCE 7, with its switches and numbers.

    Procedures read these values, and never an edition's name.
    """

    # Chapter 11
    site_tables: Literal["2010", "2016"] | None  # None where the USGS gives the values at the site itself
    soft_soil_study: bool  # whether classes D and E can need a study
    damped_study: bool  # whether a damped structure needs one where S_1 is large
    multi_period: bool
    # Chapter 12
    tabulated_factors: bool  # whether R, Ω_0 and C_d are known well enough to be supplied
    mass_irregularity: bool
    torsion_by_strength: bool  # whether strength on one side of the mass centre is a torsional irregularity
    corner_share: float  # of the plan's size, above which a re-entrant corner is irregular
    opening_share: float  # of a floor's area, above which its openings are
    prohibits_extreme_torsion: bool  # in categories E and F
    restricts_lateral_forces: bool
    modal_share: float  # of the base shear of section 12.8, up to which modal forces are scaled
    stability_floors: bool  # whether β and θ_max have least values
    # Chapter 16
    records: RecordRule
    history_level: Literal["design", "MCE"]
    history_damping: float
    history_drift_factor: float  # on the allowable drift
    needs_linear_analysis: bool
    needs_spatial_model: bool
    counts_unacceptable: bool
    limits_tall_buildings: bool  # by a lower drift limit, and one on residual drift
    # Chapter 18
    damped_records: RecordRule
    inherent_damping: float
    property_bounds: bool
    device_redundancy: bool
    bars_linear_near_fault: bool  # or else a history must confirm the linear procedure
    graded_prototype_tests: bool
