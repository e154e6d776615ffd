"""Rules for coded values: positions, dates, languages, countries and standard numbers.

Where the dialects have a finding for a value that they read, the same one is given for a value that they do not.
"""

import re
from importlib import import_module
from itertools import islice

from ..codec.record import Field
from ..dialects import Rules, dates
from ..dialects.draft import Draft, quoted
from ..findings import Finding
from ..mapping.positions import CodedValue
from .base import Faults, alternatives, rule

_LETTER_CODE = re.compile("[a-z]{3}").fullmatch
_ISWC = re.compile(r"T\d{10}", re.ASCII).fullmatch


@rule("code-length", "warning")
def code_length(tag: str, subfield: str, text: str, lengths: list[int]) -> Faults:
    """Coded data are too short or too long, so their positions cannot be trusted and are not judged.
    The short codes of 1991 are no fault.
    """
    *rest, last = map(str, lengths)
    what, allowed = f"${subfield}" if subfield else "The field", f"{', '.join(rest)} or {last}" if rest else last
    yield f"{what} has a length of {len(text)}, and not {allowed}. Put each code in its place, or | for none.", tag


@rule("code-missing", "warning")
def code_missing(tag: str, value: CodedValue) -> Faults:
    """A coded position is blank, and a blank has no meaning there."""
    yield f"{_named(tag, value)} is blank. Make it {alternatives(value.valid)}.", tag


@rule("code-unknown", "warning")
def code_unknown(tag: str, value: CodedValue, text: str) -> Faults:
    """A relationship, script or other coded position holds a code that the format does not define."""
    yield f"{quoted(text)} is not a code for {_named(tag, value)}. Make it {alternatives(value.valid)}.", tag


@rule("time-invalid", "warning")
def time_invalid(tag: str, text: str) -> Faults:
    """The time of the latest change is no time of day. Only the date is published."""
    if len(text) == 6 and text.isdecimal() and not (text[:2] < "24" and text[2] < "6" and text[4] < "6"):
        yield f"{quoted(text)} is not a time of day in hours, minutes and seconds. Correct it.", tag


@rule("standard-number-invalid", "warning")
def standard_number_invalid(tag: str, kind: str, text: str) -> Faults:
    """An ISBN, ISSN, ISAN, ISRC or ISWC has the wrong form or check character."""
    number = text.upper().removeprefix(kind.upper()).partition("(")[0].strip(" :;.")  # older ISBNs have a qualifier
    if not (_is_iswc(number) if kind == "iswc" else import_module(f"stdnum.{kind}").is_valid(number)):
        message = f"{quoted(text)} is not a sound {kind.upper()}: its form or its check character is wrong."
        yield f"{message} Correct it, or move it to $z.", tag


@rule("relator-unknown", "warning")
def relator_unknown(field: Field, relators: frozenset[str]) -> Faults:
    """A relator code in $4 is not in the list. Terms, addresses and the codes of other lists are not judged."""
    digits = any(map(str.isdecimal, islice(relators, 1)))
    for code in [text.strip(" .") for text in field.values("4")] if relators else ():
        if code not in relators and (code.isdecimal() if digits else _LETTER_CODE(code)):
            yield f"{quoted(code)} in $4 is not in the list of relator codes. Correct it.", field.tag


RULES = (code_length, code_missing, code_unknown, time_invalid, standard_number_invalid, relator_unknown)


def judge(tag: str, value: CodedValue, text: str, rules: Rules) -> list[Finding]:
    """The findings for a value that is not among the valid codes. The fill character stands for any code."""
    if not text.strip("|"):
        return []
    if not value.kind:
        return list(code_unknown(tag, value, text) if text.strip() else code_missing(tag, value))
    if value.kind == "language" and rules.languages.language(text) is not None:
        return []
    if value.kind == "time":
        return list(time_invalid(tag, text))
    if value.kind.startswith("is"):
        return list(standard_number_invalid(tag, value.kind, text))
    draft = Draft(rules)
    if value.kind == "language":
        draft.language(text, tag)
    elif value.kind == "country":
        draft.country(text, tag)
    elif value.kind == "number":
        draft.identified(text, tag)
    else:
        _day(draft, text.strip(), tag)
    return draft.authority.findings


def _day(draft: Draft, text: str, tag: str) -> None:
    """YYYYMMDD, with zeros for a month or a day that is not known."""
    try:
        if len(text) != 8:
            raise dates.InvalidDate
        dates.date(text)
    except dates.InvalidDate:
        draft.invalid_date(text, tag)


def _is_iswc(text: str) -> bool:
    """ISO 15707: T, nine digits, and a digit that brings their weighted sum and 1 to a multiple of ten."""
    number = re.sub("[-. ]", "", text)
    return bool(_ISWC(number)) and (1 + sum(at * int(number[at]) for at in range(1, 10)) + int(number[10])) % 10 == 0


def _named(tag: str, value: CodedValue) -> str:
    return value.place if value.subfield else f"{'Leader' if tag == 'LDR' else tag}/{value.place[1:]:0>2}"
