"""Rules for the indicators and subfield codes of one field. They see no text, so one answer serves many fields."""

from typing import NamedTuple

from ..dialects.draft import quoted
from .base import Faults, alternatives, rule
from .layout import Layout


class Shape(NamedTuple):
    tag: str
    indicators: str
    codes: str  # of the subfields that hold something, in order
    layout: Layout


@rule("indicator-invalid", "warning")
def indicator_invalid(field: Shape) -> Faults:
    """An indicator has a value that the field does not define. The fill character and a local 9 are allowed."""
    for number, (found, valid) in enumerate(zip(field.indicators, field.layout.indicators, strict=False), 1):
        if found not in valid and found not in "|9":
            value = "blank" if found == " " else quoted(found)
            yield f"Indicator {number} is {value}. Make it {alternatives(valid)}.", field.tag


@rule("subfield-missing", "error")
def subfield_missing(field: Shape) -> Faults:
    """A field lacks a subfield that is mandatory in it."""
    for code in field.layout.needs:
        if code not in field.codes:
            yield f"The mandatory ${code} is missing or empty. Add it.", field.tag


@rule("subfield-repeated", "error")
def subfield_repeated(field: Shape) -> Faults:
    """A subfield that may not be repeated stands twice in one field."""
    for code in field.layout.once:
        if field.codes.count(code) > 1:
            advice = "Join the two, give each a field of its own, or correct a code."
            yield f"${code} may stand only once in the field. {advice}", field.tag


@rule("subfield-undefined", "info")
def subfield_undefined(field: Shape) -> Faults:
    """A subfield is not in the tables for its field: a slip, a custom of the agency, or part of a newer edition.
    $9 and capital letters are local, and are not judged.
    """
    if known := field.layout.once + field.layout.many:
        for code in dict.fromkeys(field.codes):
            if code not in known and code != "9" and not code.isupper():
                yield f"${code} is not known in this field. If it is a slip, correct the code.", field.tag


RULES = (indicator_invalid, subfield_missing, subfield_repeated, subfield_undefined)
