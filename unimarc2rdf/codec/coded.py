"""The little that a codec must know of tags: where blanks are written as signs, and what names the character set."""

import re

from .record import DELIMITER, Record

# The Library of Congress pads its numbers with blanks. In any other 001, these signs are themselves.
LC_NUMBER = re.compile(r"[a-z]{1,3}[\\# ]*[0-9]{6,}[\\# ]*")
_GENERAL_DATA = re.compile(r"\x1fa\s?(?:[0-9 #\\^_|]{8}|YYYYMMDD)")
_MISSING_LEADERS = {False: "00000nx   2200000   45  ", True: "00000nz  a2200000n  4500"}
_INTERMARC_LEADER = "00000n  a 2200000   45  "


def is_intermarc(record: Record) -> bool:
    """Its leader has a digit where the others have the type of record, and then `a` and a type of its own."""
    leader = record.leader
    if leader[6:7].isalpha():
        return False
    if leader[8:9] == "a" and leader[9:10].isalpha():
        return True
    is_bnf = any(field.content.startswith("FRBNF") for field in record.fields("001"))
    has_leader = leader[5:6].isalpha() and leader[6:7].isdecimal() and leader[10:12] == "22"
    return is_bnf and (has_leader or any(field.tag[0] == "1" and len(field.get("w")) == 10 for field in record))


def is_intermarc_bibliographic(record: Record) -> bool:
    """Leader/08 is `a` in an authority record, which has no 245."""
    return is_intermarc(record) and ("245" in record.tags or record.leader[8:9] not in "a #")


def with_century(digits: str) -> str:
    """YYYYMMDD from the YYMMDD of 008, which runs from 1968, the first year of MARC, to 2067."""
    return ("19" if digits >= "68" else "20") + digits


def is_marc21(record: Record) -> bool:
    """MARC 21 has its heading in 1XX, and so has INTERMARC. UNIMARC has it in 2--, and codes in 100."""
    tags = record.tags
    if is_intermarc(record):
        return True
    if "100" in tags and _GENERAL_DATA.search(record["100"].content):
        return False
    if any(len(field.content) >= 30 for field in record.fields("008")):
        return True
    headings = {tag for tag in tags if tag[0] == "2"}
    if headings == {"260"}:  # a place in UNIMARC, a reference in MARC 21
        return record.leader[6:7] == "z" or "040" in tags
    return not headings and record.leader[6:7] not in ("x", "y")


def coded_length(tag: str, code: str, text: str, marc21: bool) -> int:
    """How much of a subfield is coded data, in which a blank is written as a sign."""
    if marc21:
        return len(text) if code == "w" else 0
    if code == "1":  # an embedded tag and its indicators
        return 5 if text[:3].isdigit() and text[:2] != "00" else 0
    is_coded = code in "5678" or (tag[0] == "1" and code != "2") or (tag == "640" and code in "fi")
    return len(text) if is_coded and "://" not in text else 0


def full_leader(record: Record) -> str:
    """A leader of 24 ASCII characters, also for a record that has none or one whose runs of blanks were collapsed."""
    leader = re.sub("[^ -~]", " ", record.leader)
    if not leader.strip():
        return _INTERMARC_LEADER if is_intermarc(record) else _MISSING_LEADERS[is_marc21(record)]
    collapsed = re.match(r" ?(?:\d{5})?([a-z]{2}) ?([a-z]?)22(?:\d{5}| )?([3no]?)", leader)
    if collapsed and len(leader) < 24:
        return f"00000{collapsed[1]}  {collapsed[2] or ' '}2200000{collapsed[3] or ' '}  45  "
    return leader[:24].ljust(24)


def declaring_unicode(record: Record) -> Record:
    """The record, saying that it is in Unicode: in leader/09 for MARC 21, in 100$a for UNIMARC."""
    if is_intermarc(record):  # it has no place to say so
        return record
    if is_marc21(record):
        leader = record.leader[:9] + "a" + record.leader[10:] if len(record.leader) == 24 else record.leader
        return Record(leader, record.tags, record.contents)
    contents = [_with_unicode(field.content) if field.tag == "100" else field.content for field in record]
    return Record(record.leader, record.tags, contents)


def _with_unicode(content: str) -> str:
    before, start, rest = content.partition(DELIMITER + "a")
    text, delimiter, after = rest.partition(DELIMITER)
    # The bibliographic layout has the language at 22-24, and the authority layout at 9-11.
    at = 26 if re.match(r".{22}[A-Za-z]{3}.[0-9 #|]{2}", text) else 13
    sets = re.split("[^0-9 #|-]", text[at : at + 8])[0]
    if len(sets) < 2 or (at == 13 and len(text) > 30):
        return content  # too short, or its positions have shifted: better the old code than one in the wrong place
    if sets.rstrip(" #") != "50":
        text = text[:at] + "50".ljust(len(sets)) + text[at + len(sets) :]
    return before + start + text + delimiter + after
