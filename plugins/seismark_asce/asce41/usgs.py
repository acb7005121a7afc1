"""A saved answer of the USGS design-maps service for ASCE 41, which holds all four hazard levels."""

from typing import Any, NamedTuple

from seismark.errors import InputError
from seismark.model import InputFile
from seismark.units import TIME, Quantity
from seismark_asce.usgs import acceleration_of, number_within, opened_answer


class UsgsAnswer(NamedTuple):
    """What the service gives for a site. Each pair is S_XS and S_X1, with its site coefficients and caps."""

    site_class: str
    T_L: Quantity
    at_level: tuple[Quantity, Quantity]
    at_mce: tuple[Quantity, Quantity]


def read_usgs(file: InputFile, edition: str, level: str) -> UsgsAnswer:
    """What a saved answer gives at one hazard level."""
    with opened_answer(file, edition) as (site_class, entries):
        by_level = {entry["hazardLevel"]: entry for entry in entries}
        if len(by_level) < len(entries):
            raise InputError("it holds a hazard level twice. Save the answer again.")
        return UsgsAnswer(
            site_class=site_class,
            T_L=TIME.quantity(_number(by_level["T-Sub-L Data"], "t-sub-l", least=2, most=20)),
            at_level=_accelerations(by_level[level]),
            at_mce=_accelerations(by_level["BSE-2N"]),
        )


def _accelerations(entry: Any) -> tuple[Quantity, Quantity]:
    short, long = (_number(entry, name, least=1e-4, most=10) for name in ("sxs", "sx1"))
    return acceleration_of(short), acceleration_of(long)


def _number(entry: Any, name: str, *, least: float, most: float) -> float:
    value = entry[name]
    place = f"its entry '{name}' of {entry['hazardLevel']}"
    if value is None:
        raise InputError(f"{place} is empty, as for a site that needs a study. Give the study's values without it.")
    return number_within(value, place, least=least, most=most)
