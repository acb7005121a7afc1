"""What procedures share: their context, and analyses of the model with the pages that show them."""

from seismark.analysis.assessment import Appraisal, Assessment, Attempt
from seismark.analysis.checkpoints import Checkpoint
from seismark.analysis.conditions import check_damping, check_masses, check_usual_basis, require_included
from seismark.analysis.context import Context
from seismark.analysis.curtailment import CURTAILMENT_OUTPUTS, check_curtailment
from seismark.analysis.curves import Curve, CurveOptions, check_curve_size, curve_of, read_curve
from seismark.analysis.drawings.model_views import coloured_elevations, model_drawings
from seismark.analysis.drawings.utilisations import drawings_by_utilisation
from seismark.analysis.framing import Framing, wall_axis
from seismark.analysis.full_loops import allowance_of
from seismark.analysis.jackets import JacketQuantities, check_jackets, jacket_schedule
from seismark.analysis.members import (
    check_axial_forces,
    check_spans,
    lacks_strength,
    member_forces,
    members_without_strength,
    overstated_walls,
)
from seismark.analysis.offers import Offer, Offers, TargetedPushover
from seismark.analysis.pages.bar_schedule import schedule_bars
from seismark.analysis.pages.forces import show_members
from seismark.analysis.pages.hinges import show_hinges
from seismark.analysis.pages.history_quality import show_quality
from seismark.analysis.pages.jackets import show_jacket_schedule
from seismark.analysis.pages.member_chapter import member_working
from seismark.analysis.pages.modal import modal_effects, show_modes
from seismark.analysis.pages.model_chapter import show_dampers
from seismark.analysis.pages.plots import HEIGHT, profile, show_loops, storey_series
from seismark.analysis.pages.pushovers import show_event_table, show_events, show_outcome
from seismark.analysis.pages.storeys import show_storeys, storey_column
from seismark.analysis.pages.suites import check_suite, require_suited, show_suite, spectrum_plot
from seismark.analysis.piers import Outputs
from seismark.analysis.placing import PlaceOptions
from seismark.analysis.pushing import Pattern, pattern_forces, yielding_order
from seismark.analysis.response import (
    HistoryOptions,
    Response,
    needs_direction,
    needs_stiffness,
    period_system,
    respond,
    respond_eccentric,
)
from seismark.analysis.storey_results import (
    StoreyResult,
    check_drifts_against_period,
    loaded_directions,
    result_faults,
    storey_values,
)
from seismark.analysis.storeys import edge_drifts
from seismark.analysis.suites import count_different, uses_mean
from seismark.analysis.systems import LateralSystem, lateral_system
from seismark.analysis.trials import Trial, scale_to_limit, try_devices
from seismark.analysis.vertical import VerticalSensitivity, vertical_sensitive

__all__ = [
    "CURTAILMENT_OUTPUTS",
    "HEIGHT",
    "Appraisal",
    "Assessment",
    "Attempt",
    "Checkpoint",
    "Context",
    "Curve",
    "CurveOptions",
    "Framing",
    "HistoryOptions",
    "JacketQuantities",
    "LateralSystem",
    "Offer",
    "Offers",
    "Outputs",
    "Pattern",
    "PlaceOptions",
    "Response",
    "StoreyResult",
    "TargetedPushover",
    "Trial",
    "VerticalSensitivity",
    "allowance_of",
    "check_axial_forces",
    "check_curtailment",
    "check_curve_size",
    "check_damping",
    "check_drifts_against_period",
    "check_jackets",
    "check_masses",
    "check_spans",
    "check_suite",
    "check_usual_basis",
    "coloured_elevations",
    "count_different",
    "curve_of",
    "drawings_by_utilisation",
    "edge_drifts",
    "jacket_schedule",
    "lacks_strength",
    "lateral_system",
    "loaded_directions",
    "member_forces",
    "member_working",
    "members_without_strength",
    "modal_effects",
    "model_drawings",
    "needs_direction",
    "needs_stiffness",
    "overstated_walls",
    "pattern_forces",
    "period_system",
    "profile",
    "read_curve",
    "require_included",
    "require_suited",
    "respond",
    "respond_eccentric",
    "result_faults",
    "scale_to_limit",
    "schedule_bars",
    "show_dampers",
    "show_event_table",
    "show_events",
    "show_hinges",
    "show_jacket_schedule",
    "show_loops",
    "show_members",
    "show_modes",
    "show_outcome",
    "show_quality",
    "show_storeys",
    "show_suite",
    "spectrum_plot",
    "storey_column",
    "storey_series",
    "storey_values",
    "try_devices",
    "uses_mean",
    "vertical_sensitive",
    "wall_axis",
    "yielding_order",
]
