"""A model's project with what comes beside the model: its seismic definitions, its log and its tables of results."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import PurePath

from attrs import frozen

from seismark.errors import InputError
from seismark.hooks import Imported
from seismark.model import InputFile
from seismark_importers.entries.listing import clean_name
from seismark_importers.periods import SourcePeriods, is_log, log_periods
from seismark_importers.seismic import SeismicDefinition, seismic_tables
from seismark_importers.source_model import Omissions, SourceModel
from seismark_importers.tabular.export import Export
from seismark_importers.tabular.files import may_hold_tables
from seismark_importers.tabular.masses import WHOLE_STOREYS, storey_masses
from seismark_importers.tabular.results import read_results, table_periods
from seismark_importers.units import written
from seismark_importers.writer import write_project


@frozen(kw_only=True)
class Companions:
    """What the source's program computed for the model."""

    logs: tuple[InputFile, ...]
    export: Export
    results: Imported
    periods: tuple[SourcePeriods, ...]  # of each file that has any


def companions_of(files: Sequence[InputFile], export: Export) -> Companions:
    """The logs and results among a model's files. ``export`` holds their tables; any other file must be a log."""
    logs = tuple(file for file in files if not may_hold_tables(file))
    for file in logs:
        if not is_log(file):
            raise InputError(
                f"'{file.name}' is neither a log nor tables of ETABS or SAP2000. Import one model at a time, with its "
                ".LOG, its .OUT or its tables."
            )
    table_names = ", ".join(PurePath(file.name).name for file in files if may_hold_tables(file))
    periods = [table_periods(export, table_names), *map(log_periods, logs)]
    return Companions(logs=logs, export=export, results=read_results(export), periods=tuple(filter(None, periods)))


def whole_project(
    model: SourceModel, file: InputFile, definitions: Sequence[SeismicDefinition], companions: Companions
) -> Imported:
    """The model of a file, with its sites and runs, and with its program's periods and masses on record."""
    seismic = seismic_tables(definitions, model.omissions)
    _note_periods(companions, model.omissions)
    imported = write_project(model)
    source = imported.tables["building"]["source"]
    source["file"] = PurePath(file.name).name
    for periods in companions.periods[:1]:
        source["periods"] = [written(period, "s") for period in periods.periods]
        source["periods_from"] = PurePath(periods.file).name
    listed = storey_masses(companions.export, model.levels, [WHOLE_STOREYS])
    masses = {clean_name(name): written(mass, "t", 1e3) for name, mass in listed.items()}
    for storey in source["storeys"]:
        storey["mass"] = masses.get(storey["name"], storey["mass"])
    runs = imported.tables.pop("runs", {})
    if runs:  # without members there is nothing to analyse
        runs |= seismic.runs
    tables = {"sites": seismic.sites, **imported.tables, "runs": runs | companions.results.tables["runs"]}
    notes = imported.notes + companions.results.notes + companions.export.reading_notes()
    return Imported(tables, notes, imported.files | companions.results.files)


def _note_periods(companions: Companions, omissions: Omissions) -> None:
    if companions.periods and companions.periods[0].remark:
        omissions.note(companions.periods[0].remark)
    elif companions.logs and not companions.periods:
        omissions.note(
            "WARNING: the log lists no periods, so none are compared. After a Ritz analysis they are in the .OUT "
            "file, or in the table of modal periods"
        )
