"""What the saved answers of the USGS design-maps service share, for ASCE 7 and ASCE 41."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from seismark.errors import InputError
from seismark.model import InputFile
from seismark.units import ACCELERATION_G, GRAVITY, Quantity


@contextmanager
def opened_answer(file: InputFile, edition: str) -> Iterator[tuple[str, Any]]:
    """The site class and the data of an answer. What the block then finds missing in the data is bad input too."""
    try:
        answer = json.loads(file.data)
        request = answer["request"]
        if (document := request["referenceDocument"]) != f"ASCE{edition}":
            raise InputError(f"it is for {document}, not ASCE {edition}. Ask the service for that edition.")
        written_class = str(request["parameters"]["siteClass"])
        site_class = "default" if "default" in written_class.lower() else written_class.removesuffix("-estimated")
        yield site_class, answer["response"]["data"]
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno} is not JSON. Save the service's answer as it comes.") from None
    except (LookupError, TypeError, AttributeError, UnicodeError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else "it has another layout"
        raise InputError(f"{cause}. Save a successful answer of the service as it comes.") from None


def number_within(value: object, place: str, *, least: float, most: float) -> float:
    """An entry's number. ``place`` names the entry in the error."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise InputError(f"{place} must be a number from {least:g} to {most:g}. Save the answer again.")
    return float(value)


def acceleration_of(in_g: float) -> Quantity:
    """One of the service's accelerations, which are in g."""
    return ACCELERATION_G.quantity(in_g * GRAVITY)
