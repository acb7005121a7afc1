"""ASCE 7-10, 7-16 and 7-22. A confirmed mark covers the formula or value; most clause numbers are recalled."""

from attrs import evolve

from seismark.calculation import Standard, derived, recalled
from seismark_codes.asce7.edition import Asce7Edition
from seismark_codes.asce7.records import STRONGEST_DIRECTION, RecordRule
from seismark_codes.sources import UNCITED, seen_in
from seismark_codes.tables import Topics

_USGS = seen_in("usgs")
_RECALLED = recalled()
_STELTIC = seen_in("steltic")
_CHAPTER_16 = seen_in("steltic-nonlinear", at="nlrha/ch16_params.json")
_NOTES = recalled("Seen for 7-22, in notes that cannot be cited.")
_PEER = recalled("Seen only in a public program for 7-16 that has known errors.")
_OTHER_EDITION = recalled("Seen for another edition only.")
_FORCES = (_OTHER_EDITION, _OTHER_EDITION, _STELTIC)
_PACKAGE = seen_in("asce7-16")
_LATEST = (_RECALLED, _RECALLED, _CHAPTER_16)
_DOUBT = recalled("With doubt.")
_MODES = seen_in("idecad")
_SCALING = seen_in("idecad-scaling")
_DRIFTS = recalled("Only 0.020 was seen for this edition, in public programs.")
_OLD_DRIFTS = recalled("Only the division by ρ, and the first and last rows up to risk category III, were seen.")
_SYSTEMS = recalled("Every row was seen for 7-10, in Kodestruct.")
_KODESTRUCT = seen_in("kodestruct", at="ASCE7_10T12_2_1.txt")
_WEAK = recalled("The limit was seen for 7-16, in ideCAD's help.")
_EXCEPTIONS = recalled("Those first printed were seen in apeQuake, but not supplement 3.")
_IRREGULAR = recalled("The limits on mass, width and strength were seen in ideCAD's help.")
_PROHIBITED = recalled("Those of categories E and F were seen in ideCAD's help.")
_PROCEDURE = seen_in("idecad-procedure")
_ACCIDENTAL = (_RECALLED, seen_in("idecad-torsion"), UNCITED)
_SUITE = recalled("The 11 pairs, their measure and the 90 % were seen in QuakeManager's help.")
_DAMPED_SUITE = recalled("The 7 pairs and their strongest direction were seen in QuakeManager's help.")
_BOUNDS = recalled("The 0.75 was seen in a note by Saing Consulting.")
_PLANAR = derived("The edge of a building that is regular in torsion drifts at most 1.2 times the mean.")
_COMPANION = (_RECALLED, _RECALLED, _CHAPTER_16)
_DUAL = recalled("The factors of the rows, and the quarter, were seen in several public programs and notes.")
_CARRIERS = recalled("In a linear procedure, the use of the maximum considered earthquake is this program's reading.")
_TOPICS: Topics = {
    "site": ("Site coefficients", _USGS, "11.4.3 | 11.4.4"),
    "parameters": ("Design spectral parameters", _USGS, "11.4.4 | 11.4.5 | 11.4.4"),
    "spectrum": ("Two-period spectrum", (_OTHER_EDITION, _PACKAGE, UNCITED), "11.4.5 | 11.4.6 | 11.4.5.2"),
    "multi-period": ("Multi-period spectrum", seen_in("apequake"), "11.4.5.1"),
    "from spectrum": ("Parameters from a spectrum", seen_in("apequake"), "21.4"),
    "study": (
        "When a site-specific study is needed",
        (_RECALLED, UNCITED, seen_in("apequake")),
        "11.4.7 | 11.4.8 | 11.4.7",
    ),
    "exceptions": ("Exceptions to the site-specific study", _EXCEPTIONS, "11.4.8"),
    "study floor": ("Least values of a site-specific study", _RECALLED, "21.4"),
    "agreement": ("Agreement of the site's values", derived("Both forms describe one site."), "11.4"),
    "importance": ("Importance factor", _NOTES, "Table 1.5-2"),
    "category": ("Seismic design category", (_USGS, _USGS, _NOTES), "11.6"),
    "system": ("Factors and height limits of the systems", (_KODESTRUCT, _SYSTEMS, _SYSTEMS), "Table 12.2-1"),
    "dual": ("Dual systems", _DUAL, "Table 12.2-1, 12.2.5.1"),
    "combinations": ("Load combinations with the earthquake", _RECALLED, "12.4.2.3, 12.4.3.2 | 2.3.6, 12.4"),
    "taller": ("Exceptions to the height limits", _RECALLED, "12.2.5"),
    "system fit": ("The system that the model shows", derived("The shares are this program's own."), "12.2.1"),
    "vertical": ("Vertical seismic effect", _NOTES, "12.4.2.2"),
    "planar torsion": ("Accidental torsion in a planar model", _PLANAR, "12.8.4.2"),
    "irregular": ("Irregularities", (_RECALLED, _IRREGULAR, _NOTES), "12.3.2"),
    "prohibited": ("Prohibited irregularities", (_RECALLED, _PROHIBITED, _NOTES), "12.3.3.1"),
    "weak storey": ("Height of a building with an extreme weak storey", _WEAK, "12.3.3.2 | 12.3.3.2 | 12.3.3.3"),
    "discontinuous": ("Members under a discontinuous wall or frame", _RECALLED, "12.3.3.3 | 12.3.3.3 | 12.3.3.4"),
    "base": ("The base, and heights above it", _RECALLED, "11.2"),
    "weight": ("Effective seismic weight", _RECALLED, "12.7.2"),
    "cracking": ("Cracked stiffness in the model", recalled("The share of 0.875 is recalled from ACI 318."), "12.7.3"),
    "redundancy": ("Redundancy factor", _NOTES, "12.3.4"),
    "procedure": (
        "When the lateral force procedure is allowed",
        (_RECALLED, _PROCEDURE, _STELTIC),
        "Table 12.6-1 | Table 12.6-1 | 12.6",
    ),
    "shear": ("Base shear", _FORCES, "12.8.1 Eq. 12.8-1"),
    "coefficient": ("Seismic response coefficient", (_OTHER_EDITION, _PACKAGE, _STELTIC), "12.8.1.1"),
    "period": (
        "Approximate period and its upper limit",
        (_OTHER_EDITION, seen_in("asce7-16", "staad"), _NOTES),
        "12.8.2",
    ),
    "distribution": ("Vertical distribution", _FORCES, "12.8.3"),
    "accidental": ("Accidental torsion", _ACCIDENTAL, "12.8.4.2"),
    "amplified": (
        "Amplification of the accidental torsion",
        _FORCES,
        "12.8.4.3 Eq. 12.8-14 | 12.8.4.3 Eq. 12.8-14 | 12.8.4.3 Eq. 12.8-15",
    ),
    "drift": ("Design drift", _FORCES, "12.8.6 Eq. 12.8-15 | 12.8.6 Eq. 12.8-15 | 12.8.6 Eq. 12.8-16"),
    "stability": ("Stability coefficient", _FORCES, "12.8.7"),
    "modes": ("Number of modes", (_RECALLED, _MODES, _STELTIC), "12.9.1 | 12.9.1.1"),
    "scaling": ("Scaling of modal results", (_RECALLED, _SCALING, _STELTIC), "12.9.4 | 12.9.1.4"),
    "allowed drift": ("Allowable drift", (_OLD_DRIFTS, _DRIFTS, _NOTES), "12.12.1"),
    "companion": ("Linear analysis beside the histories", _COMPANION, "16.1.2"),
    "history model": ("P-delta and the model of a history", _LATEST, "16.2.2 | 16.3"),
    "suite": ("Number and scaling of records", (_RECALLED, _SUITE, _CHAPTER_16), "16.1.3 | 16.2.2, 16.2.3"),
    "orientation": ("Balance of the two components", _LATEST, "16.1.3.2 | 16.2.4"),
    "history damping": ("Viscous damping in a history", _LATEST, "16.2.2 | 16.3.5"),
    "unacceptable": ("Unacceptable responses", _LATEST, "16.2.4 | 16.4.1.1"),
    "history drift": ("Drift in a history", _LATEST, "16.2.4.3 | 16.4.1.2"),
    "history members": ("Members in a history", _RECALLED, "16.2.4.2 | 16.4.2"),
    "least shear": ("Minimum base shear with dampers", recalled("Its formula is in SAEngine."), "18.2.2.1 | 18.2.1.1"),
    "damped suite": ("Records for a damped structure", (_DOUBT, _DAMPED_SUITE, _DOUBT), "18.2.3 | 18.2.2"),
    "damped procedure": ("When a linear procedure is allowed with dampers", _RECALLED, "18.2.4 | 18.2.3"),
    "bounds": ("Property bounds", (derived("This edition gives none."), _RECALLED, _BOUNDS), "18.2.5 | 18.2.4.5"),
    "device capacity": ("Redundancy and capacity of the devices", _RECALLED, "18.2.5 | 18.2.4.6"),
    "damped history": ("Acceptance of a damped history", (_DOUBT, _RECALLED, _RECALLED), "18.7.1 | 18.4"),
    "damped mode": ("Modal properties, periods and forces", _PEER, "18.4.2, 18.5.2 | 18.7.1.2, 18.7.2.2"),
    "damped response": ("Displacements and velocities", _RECALLED, "18.4.3, 18.5.3 | 18.7.1.3, 18.7.2.3"),
    "B": ("Damping coefficient", _PEER, "Table 18.6-1 | Table 18.7-1"),
    "short B": ("Damping coefficient below T_0", _RECALLED, "18.6.1 | 18.7.3.1"),
    "damping": ("Effective damping", _PEER, "18.6.2 | 18.7.3.2"),
    "inherent": ("Largest inherent damping", (_RECALLED, _PEER, UNCITED), "18.6.2.1 | 18.7.3.2.1"),
    "ductility": ("Effective ductility and its limit", _PEER, "18.6.3, 18.6.4 | 18.7.3.3, 18.7.3.4"),
    "strength": ("Yield strength to provide", derived("The yield displacement, as a force."), "18.6.3 | 18.7.3.3"),
    "damped drift": ("Drift with a linear procedure", _RECALLED, "18.7.2.1 | 18.7.4.1"),
    "stages": ("Three stages of force", recalled("The table of C_mFV was seen."), "18.7.2.5 | 18.7.4.5"),
    "damping system": ("Strength of the damping system", _CARRIERS, "18.2.2.2, 18.7.2.6 | 18.2.1.2, 18.7.4.6"),
    "testing": ("Prototype tests and design review", _RECALLED, "18.8, 18.9 | 18.5, 18.6"),
}
_TITLE = "Minimum design loads for buildings and other structures"
_ASCE_7_10 = Asce7Edition(
    name="7-10",
    standard=Standard("ASCE 7-10", title=_TITLE),
    index=0,
    topics=_TOPICS,
    lacks=("multi-period", "from spectrum", "exceptions", "orientation", "unacceptable", "companion"),
    site_tables="2010",
    soft_soil_study=False,
    damped_study=True,
    multi_period=False,
    tabulated_factors=True,
    mass_irregularity=True,
    torsion_by_strength=False,
    corner_share=0.15,
    opening_share=0.50,
    prohibits_extreme_torsion=True,
    restricts_lateral_forces=True,
    modal_share=0.85,
    stability_floors=False,
    records=RecordRule(shortest=0.2, longest=1.5, fewest=3, mean_from=7),
    history_level="design",
    history_damping=0.05,
    history_drift_factor=1.25,
    needs_linear_analysis=False,
    needs_spatial_model=False,
    counts_unacceptable=False,
    limits_tall_buildings=False,
    damped_records=RecordRule(shortest=0.5, longest=1.25, fewest=3, mean_from=7),
    inherent_damping=0.05,
    property_bounds=False,
    device_redundancy=False,
    bars_linear_near_fault=False,
    graded_prototype_tests=False,
)
_ASCE_7_16 = evolve(
    _ASCE_7_10,
    name="7-16",
    standard=Standard("ASCE 7-16", title=_TITLE),
    index=1,
    lacks=("multi-period", "from spectrum"),
    site_tables="2016",
    soft_soil_study=True,
    modal_share=1.0,
    records=STRONGEST_DIRECTION,
    history_level="MCE",
    history_damping=0.025,
    history_drift_factor=2,
    needs_linear_analysis=True,
    needs_spatial_model=True,
    counts_unacceptable=True,
    damped_records=RecordRule(shortest=0.2, longest=1.25, fewest=7, mean_from=7, strongest=True),
    inherent_damping=0.03,
    property_bounds=True,
    device_redundancy=True,
    bars_linear_near_fault=True,
    graded_prototype_tests=True,
)
_ASCE_7_22 = evolve(
    _ASCE_7_16,
    name="7-22",
    standard=Standard("ASCE 7-22", title=_TITLE),
    index=2,
    lacks=("exceptions", "site"),
    site_tables=None,
    soft_soil_study=False,
    damped_study=False,
    multi_period=True,
    tabulated_factors=False,
    mass_irregularity=False,
    torsion_by_strength=True,
    corner_share=0.20,
    opening_share=0.25,
    prohibits_extreme_torsion=False,
    restricts_lateral_forces=False,
    stability_floors=True,
    limits_tall_buildings=True,
    damped_records=evolve(_ASCE_7_16.damped_records, fewest=11, mean_from=11),
)
DESIGN_DATA = Standard("IBC 2018", title="International Building Code").clause(
    "1603.1.5", "Earthquake design data", _RECALLED
)
EDITIONS = {edition.name: edition for edition in (_ASCE_7_10, _ASCE_7_16, _ASCE_7_22)}
