"""A saved answer of the USGS design-maps service for ASCE 7."""

from typing import Any

from seismark.errors import InputError
from seismark.model import InputFile
from seismark.units import TIME
from seismark_asce.usgs import acceleration_of, number_within, opened_answer
from seismark_codes.asce7 import EDITIONS
from seismark_codes.asce7.ground import PERIODS

_NAMES = {"ss": "S_S", "s1": "S_1", "sds": "S_DS", "sd1": "S_D1"}


def read_usgs(file: InputFile, edition: str) -> dict[str, Any]:
    """The site's keys that it holds. Before 7-22 only the mapped values are taken, and the rest is worked from them."""
    with opened_answer(file, edition) as (site_class, data):
        keys: dict[str, Any] = {
            "site_class": site_class,
            "T_L": TIME.quantity(_number(data, "tl" if "tl" in data else "t-sub-l", least=2, most=20)),
        }
        for name in ("ss", "s1", *(("sds", "sd1") if EDITIONS[edition].multi_period else ())):
            keys[_NAMES[name]] = acceleration_of(_number(data, name, least=1e-4, most=10))
        if EDITIONS[edition].multi_period and (spectrum := data.get("multiPeriodMCErSpectrum")):
            if tuple(spectrum["periods"]) != PERIODS:
                raise InputError("its spectrum lacks the 22 standard periods. Save the answer again.")
            keys["spectrum"] = tuple(
                acceleration_of(_number(spectrum["ordinates"], i, least=1e-5, most=15)) for i in range(len(PERIODS))
            )
    return keys


def _number(table: Any, name: str | int, *, least: float, most: float) -> float:
    return number_within(table[name], f"its entry '{name}'", least=least, most=most)
