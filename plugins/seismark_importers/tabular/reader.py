"""An export as a project: its model if it holds one, and its results."""

from itertools import pairwise

from seismark.errors import InputError
from seismark.hooks import Imported, Source
from seismark_importers.source_model import Omissions
from seismark_importers.tabular.companions import companions_of, whole_project
from seismark_importers.tabular.coverage import report_unread
from seismark_importers.tabular.export import Export
from seismark_importers.tabular.files import may_hold_tables, read_export
from seismark_importers.tabular.levels import storey_levels
from seismark_importers.tabular.masses import storey_masses
from seismark_importers.tabular.model import has_members, idle_patterns, read_model
from seismark_importers.tabular.results import read_results
from seismark_importers.tabular.seismic_loads import seismic_definitions
from seismark_importers.units import written


def read(source: Source) -> Imported | None:
    """The project of the files that hold tables, or None if none does."""
    files = [file for file in source.files if may_hold_tables(file)]
    export = read_export(files, source.options.get("units", ""))
    if not any(table.title for table in export.tables):
        return None
    companions = companions_of(source.files, export)
    if not has_members(export):
        return _results_alone(export, has_log=bool(companions.logs))
    omissions = Omissions()
    model = read_model(export, omissions)
    definitions = seismic_definitions(export)
    report_unread(export, idle_patterns(model), omissions)
    return whole_project(model, files[0], definitions, companions)


def _results_alone(export: Export, *, has_log: bool) -> Imported:
    """An export's results without a model, with a building of bare storeys if it gives their masses."""
    results = read_results(export)
    levels = storey_levels(export)
    masses = storey_masses(export, levels)
    results.notes.extend(export.reading_notes())
    if not (results.tables["runs"] or masses):
        count = len(export.tables)
        cause = f"none of its {count} tables holds storeys, members, modes, drifts or a pushover curve."
        raise InputError(" ".join([cause, *results.notes]))
    tables = {}
    notes = []
    if masses:
        storeys = [
            {"height": written(level.elevation - below.elevation, "m"), "mass": written(masses[level.name], "t", 1e3)}
            for below, level in pairwise(levels)
        ]
        tables["building"] = {"storeys": storeys}
        notes.append("There are no members, so the building has masses but no stiffness.")
    elif levels:
        notes.append("The storeys have no masses, so no building was written.")
    if has_log:
        notes.append("The log was not used, as there is no model to compare with it.")
    if unread := [table.title for table in export.unread_tables()]:
        notes.append(f"{len(unread)} other tables were not read, such as {'; '.join(unread[:3])}.")
    runs = results.tables["runs"] or {"storeys": {"procedure": "imported"}}
    return Imported({**tables, "runs": runs}, notes + results.notes, results.files)
