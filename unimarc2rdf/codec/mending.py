"""What is checked and mended in a record of any form, before any other room sees it."""

import re
import unicodedata

from ..findings import Finding
from . import coded
from .charsets.iso2022 import expand_references
from .forms.base import Unreadable, excerpt
from .record import DELIMITER, Record

# For the subfields of a field, and for combining marks in a row: Unicode normalization sorts those in quadratic time.
MAX_RUN = 1000

_FOREIGN_CODE = re.compile("\x1f[^\x00-\x7f]")
_SIGNS = re.compile(r"(?:[^\w -~]|[\uff9e\uff9f]){2,}+")
_LOOK_ALIKES = dict(zip("асԁеһіјкорԛѕԝхуαικνορυχ", "acdehijkopqswxyaikvopux", strict=True))  # Cyrillic, then Greek


def mend(record: Record, findings: list[Finding]) -> None:
    """Changes the record in place. Raises Unreadable if it is past a limit."""
    text = "".join(record.contents)
    if "&" in text and "&#x" in text:  # one character is found many times as fast as three
        text = _expand_references(record)
    if len(text) > MAX_RUN and max(map(len, record.contents)) > MAX_RUN:
        _check_runs(record)
    if not text.isascii() and _FOREIGN_CODE.search(text):
        record.contents = [_with_latin_codes(tag, content, findings) for tag, content in record]


def _expand_references(record: Record) -> str:
    """A record in MARC-8 may be all ASCII, so that only its leader tells what `&#x0218;` means."""
    if record.leader[9:10] == " " and coded.is_marc21(record):
        record.contents = list(map(expand_references, record.contents))
    return "".join(record.contents)


def _check_runs(record: Record) -> None:
    for tag, content in record:
        if len(content) <= MAX_RUN:
            continue
        if content.count(DELIMITER) > MAX_RUN:
            raise Unreadable(f"its field {tag} has more than the limit of {MAX_RUN:,} subfields")
        # Controls and the like do not end a run, since they are dropped before the text is normalized.
        for run in _SIGNS.findall(content):
            if len(run) > MAX_RUN and sum(unicodedata.category(sign)[0] in "ML" for sign in run) > MAX_RUN:
                raise Unreadable(f"its field {tag} has more than the limit of {MAX_RUN:,} combining marks in a row")


def _with_latin_codes(tag: str, content: str, findings: list[Finding]) -> str:
    def latin(found: re.Match[str]) -> str:
        code = found[0][1]
        meant = _LOOK_ALIKES.get(code) or unicodedata.normalize("NFKD", code)[0]
        is_alike = re.fullmatch("[a-z0-9]", meant)
        outcome = f"and was read as ${meant}" if is_alike else "so the subfield has no meaning"
        shown = excerpt(content[found.start() + 1 : found.start() + 40].partition(DELIMITER)[0])
        message = f"The code of the subfield {shown} is U+{ord(code):04X}, no plain letter or digit, {outcome}."
        findings.append(Finding("subfield-code-foreign", "warning", message, tag))
        return DELIMITER + meant if is_alike else found[0]

    return _FOREIGN_CODE.sub(latin, content)
