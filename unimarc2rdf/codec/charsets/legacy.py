"""Decoding by the name of a legacy set."""

import re

from . import iso2022, tables
from .declaration import UNSUPPORTED, Declaration

AS_DECLARED = "iso2022"
# The sets G1 and G2 of each, where the record itself names no G2.
LIBRARY_SETS = {
    "iso5426": (tables.LATIN, ""),
    "iso5427": (tables.CYRILLIC, tables.EXTENDED_CYRILLIC),
    "iso5428": (tables.GREEK, ""),
    "iso6937": (tables.TELETEX, ""),
    "marc8": (tables.ANSEL, ""),
    AS_DECLARED: (tables.LATIN, ""),
}
_NON_SORTING = re.compile(rb"\x88([^\x1e\x1f\n\x88]{1,40}?)\x89|\x98([^\x1e\x1f\n\x98]{1,40}?)\x9c")


def decode(data: bytes, name: str, declared: Declaration | None = None) -> str:
    """Text, with U+FFFD for what has no meaning. `declared` is needed when `data` is only a part of its record."""
    if name in LIBRARY_SETS:
        g1, g2 = LIBRARY_SETS[name]
        declared = declared or Declaration.of(data)
        if name == AS_DECLARED:
            g1 = "" if declared.sets[1] in UNSUPPORTED else declared.final(1) or g1
        return iso2022.decode(data, g1, declared.final(2) or g2, declared.final(3))
    if name.startswith(("cp125", "kz1048")) and (b"\x88" in data or b"\x98" in data):
        # Exports keep the non-sorting marks on bytes that Windows has given to signs. Only a pair is taken for marks.
        parts = [None if part is None else part.decode(name, "replace") for part in _NON_SORTING.split(data)]
        return "".join(f"\x98{part}\x9c" if at % 3 else part for at, part in enumerate(parts) if part is not None)
    return data.decode(name, "replace")


def title(name: str) -> str:
    """The name that people know a set by."""
    titles = {AS_DECLARED: "the ISO sets that each record declares", "marc8": "MARC-8", "mac-roman": "Mac Roman"}
    titles |= {"cp950": "Big5", "kz1048": "KZ-1048", "ptcp154": "PT 154"}
    for pattern, replacement in (("^cp(?=125)", "Windows-"), ("^cp", "code page "), ("^iso", "ISO ")):
        if name not in titles and re.match(pattern, name):
            return re.sub(pattern, replacement, name)
    return titles.get(name, name.upper())
