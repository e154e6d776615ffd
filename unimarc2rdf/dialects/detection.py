"""Tells UNIMARC, MARC 21 and INTERMARC apart, record by record."""

import re
from typing import Literal

from ..codec.coded import is_intermarc
from ..codec.record import DELIMITER, Record
from .notes import first

Format = Literal["unimarc", "marc21", "intermarc"]

# MARC 21's 008 has 40 characters, of which an export may trim the last blanks. IdRef's has three or four.
WHOLE_008 = 34

# Headings in MARC 21 that are no fields of UNIMARC Authorities.
_MARC21_HEADINGS = frozenset(["110", "111", "130", "147", "148", "151", "155", "162", "181", "182", "185"])
# The headings of UNIMARC but 260, which is a reference in MARC 21.
_UNIMARC_HEADING = re.compile("2[0-58]").match
_GENERAL_DATA = re.compile(r"[\d |#]{6}|$").match  # UNIMARC's 100$a begins with a date
_CODE = re.compile(r"[a-z\d |#]{0,3}").fullmatch  # its 150$a and 180$a


def detect(record: Record) -> Format:
    """A record that shows nothing of the others is UNIMARC. MARC 21 also uses leader/06 z, so the fields decide."""
    if is_intermarc(record):
        return "intermarc"
    leader, tags = record.leader, record.tags
    if leader[6:7] in ("x", "y") or "200" in tags:
        return "unimarc"
    if "100" in tags and _GENERAL_DATA(first(record.contents[tags.index("100")], "a")):
        return "marc21" if leader[6:7] == "z" and "040" in tags and not _has_unimarc_heading(record) else "unimarc"
    marked = "040" in tags or ("008" in tags and len(record.contents[tags.index("008")]) >= WHOLE_008)
    # A record that was converted to UNIMARC may have kept those two fields.
    if marked and (leader[6:7] == "z" or "245" in tags or not _has_unimarc_heading(record)):
        return "marc21"
    if "100" in tags and record["100"].content[:1] in ("0", "1", "3"):  # UNIMARC's 100 has no indicators
        return "marc21"
    if "245" in tags and _is_title_statement(record["245"].content):
        return "marc21"
    if _has_unimarc_heading(record):
        return "unimarc"
    for tag, content in zip(tags, record.contents, strict=True):
        if tag in _MARC21_HEADINGS or (tag in ("100", "150", "180") and not _is_coded(content)):
            return "marc21"
    # Without a heading, as a deletion may be, only the leader can tell.
    return "marc21" if leader[6:7] == "z" and (leader[5] in "sx" or leader[20:24] == "4500") else "unimarc"


def _has_unimarc_heading(record: Record) -> bool:
    return any(map(_UNIMARC_HEADING, record.tags))


def _is_coded(content: str) -> bool:
    return all(_CODE(part[1:]) for part in content.split(DELIMITER)[1:])


def _is_title_statement(content: str) -> bool:
    """245 is the title of a book in MARC 21, and a name with a collective title in UNIMARC."""
    return content[:2].isdecimal() and DELIMITER + "t" not in content and DELIMITER + "1" not in content
