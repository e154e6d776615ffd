"""Reads the key `codes` of a format: which values may stand in a subfield, or at some positions of it."""

import re
from typing import NamedTuple

from ..settings.tomlfile import Fault, nearest
from .schema import Dialect

KINDS = ("country", "date", "isan", "isbn", "isrc", "issn", "iswc", "language", "number", "time")
_PLACE = re.compile(r"([a-z0-9]?)(?:/(\d{1,3})(?:-(\d{1,3}))?)?", re.ASCII).fullmatch


class CodedValue(NamedTuple):
    """It is either of one of the KINDS, or one of `valid`."""

    subfield: str  # "" in a control field or the leader
    span: slice
    place: str  # as the standard writes it: "$a/9-11"
    kind: str
    valid: frozenset[str]


def coded_values(codes: dict[str, str], dialect: Dialect) -> list[CodedValue]:
    return [_coded_value(place, words, dialect) for place, words in codes.items()]


def _coded_value(place: str, words: str, dialect: Dialect) -> CodedValue:
    match = _PLACE(place)
    if not match or (match[3] and int(match[3]) < int(match[2])):
        raise Fault(f"{place!r} is not a subfield or a position, such as 'a', 'a/9-11' or '/6'.")
    subfield, first, last = match.groups()
    span = slice(int(first), int(last or first) + 1) if first else slice(None)
    written = f"${place}" if subfield else place
    if words in KINDS:
        return CodedValue(subfield, span, written, words, frozenset())
    if not first:
        raise Fault(f"{place!r} has no position, so it needs a kind of value, not {words!r}. {nearest(words, KINDS)}")
    width, valid = span.stop - span.start, set[str]()
    for word in words.split():
        if word in dialect.codes:
            valid.update(dialect.codes[word])
        elif len(word) % width or "-" in word[1:-1]:
            raise Fault(f"{word!r} is neither codes for {place!r} nor a table of codes. {nearest(word, dialect.codes)}")
        else:
            valid.update(word[at : at + width].replace("#", " ") for at in range(0, len(word), width))
    return CodedValue(subfield, span, written, "", frozenset(valid))
