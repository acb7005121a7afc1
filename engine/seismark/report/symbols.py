"""Symbols, quantities and prose as HTML. Every piece of text is escaped here or by the templates."""

import re

from markupsafe import Markup, escape

from seismark.units import Kind
from seismark.units.kinds import UnitSystem
from seismark.units.printing import NO_BREAK, quantity_text, unit_text

_NAMES = "alpha beta gamma delta epsilon zeta eta theta lambda mu nu xi rho sigma tau phi psi omega Gamma Delta Omega"
_GREEK = dict(zip(_NAMES.split(), "αβγδεζηθλμνξρστφψωΓΔΩ", strict=True))
_BEFORE_UNIT = re.compile(r"(?<=\d)(?: ?(?=%)| (?=(?:s|ms|m|mm|g|ft|kN)\b))")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789−")


def split_symbol(symbol: str) -> tuple[str, str, str]:
    """'T_C^*' as its base, subscript and superscript. The name of a Greek letter becomes the letter."""
    rest, _, above = symbol.partition("^")
    base, _, below = rest.partition("_")
    return _GREEK.get(base, base), below.replace("_", ","), above


def symbol_html(symbol: str) -> Markup:
    base, below, above = split_symbol(symbol)
    html = Markup("<i>{}</i>").format(base) if base else Markup()
    return (
        html
        + (Markup("<sub>{}</sub>").format(below) if below else "")
        + (Markup("<sup>{}</sup>").format(above) if above else "")
    )


def prose(text: str) -> Markup:
    """Text in which names in backticks are symbols."""
    parts = re.split(r"`([^`\s]{1,24})`", _BEFORE_UNIT.sub(NO_BREAK, text))
    return Markup().join(
        Markup('<span class="symbol">{}</span>').format(symbol_html(part)) if index % 2 else escape(part)
        for index, part in enumerate(parts)
    )


def place_html(place: str) -> Markup:
    """A place, in which no line breaks between a word and its number, or beside a sign of equality."""
    return prose(re.sub(r"(?<=[a-z]) (?=\d)| (?==)|(?<==) ", NO_BREAK, place))


def _raise(text: str) -> Markup:
    def raised(match: re.Match[str]) -> str:
        return f"<sup>{match[1] or match[0].translate(_LOWERED)}</sup>"

    return Markup(re.sub(rf"\^(-?[\d.]+)|[{_RAISED}]+", raised, str(escape(text))))


def quantity_html(magnitude: float, kind: Kind, system: UnitSystem, figures: int = 4) -> Markup:
    return _raise(quantity_text(magnitude, kind, system, figures))


def unit_html(kind: Kind, system: UnitSystem) -> Markup:
    return _raise(unit_text(kind.unit(system)))
