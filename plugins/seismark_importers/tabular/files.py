"""Which files hold an export, and their tables."""

from collections.abc import Sequence

from seismark.errors import InputError
from seismark.model import InputFile
from seismark.tables import TextTable, plain, read_tables
from seismark_importers.tabular.coverage import BULKY_RESULTS
from seismark_importers.tabular.export import Export
from seismark_importers.units import Units


def may_hold_tables(file: InputFile) -> bool:
    """Whether it is a workbook, or text with the title of a table near its start."""
    return file.data[:2] == b"PK" or b"table:" in file.data[:9000].replace(b"\0", b"").lower()


def read_export(files: Sequence[InputFile], units: str = "") -> Export:
    """The tables of all these files together."""
    by_file = []
    for file in files:
        try:
            by_file.append(read_tables(file.data, lambda title: not BULKY_RESULTS.match(plain(title))))
        except InputError as error:
            raise InputError(f"in '{file.name}', {error}" if len(files) > 1 else str(error)) from None
    tables = [table for of_file in by_file for table in of_file]
    if not all(any(any(table.units) for table in of_file) for of_file in by_file):
        _refuse_mixed_units(tables)
    return Export(tables, units)


def _refuse_mixed_units(tables: Sequence[TextTable]) -> None:
    """A file whose columns have no units takes the program's, so all the files must state the same."""
    controls = [row for table in tables if plain(table.title) == "programcontrol" for row in table]
    stated = {Units.read(row["CurrUnits"]) for row in controls if row["CurrUnits"]}
    if len(stated) > 1:
        names = " and ".join(sorted(f"{units.force},{units.length}" for units in stated))
        raise InputError(f"the files are in different units: {names}. Export them all in the same.")
