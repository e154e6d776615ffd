"""Building a record from parts that XML and JSON leave free: tags, indicators and codes of any length."""

import re
from functools import lru_cache

from ...findings import Finding
from ..record import DELIMITER, Record
from .base import Unreadable, excerpt

DATA_TAGS = frozenset(f"{number:03}" for number in range(10, 1000))
BLANKS = "#\\^_"
# A data field without subfields. Its indicators go, or they would pass for the text of a control field.
EMPTY = "  "


@lru_cache(maxsize=512)
def indicators(first: str | None, second: str | None) -> str:
    marks = ((value or "").strip()[:1] for value in (first, second))
    return "".join(" " if mark in BLANKS else mark for mark in marks)


def subfield(tag: str, code: str, text: str, findings: list[Finding]) -> str:
    code = code if len(code) == 1 else code.strip().removeprefix("$")
    if len(code) == 1:
        return DELIMITER + code + text
    if text.strip():
        message = f"A subfield with the code {excerpt(code)} was skipped: {excerpt(text)}."
        findings.append(Finding("field-skipped", "warning", message, tag[:3]))
    return ""


def add_data(record: Record, tag: str, content: str, findings: list[Finding]) -> None:
    if known := _tag(tag, findings):
        if DELIMITER not in content:
            content = "" if known < "010" else EMPTY
        record.tags.append(known)
        record.contents.append(content)


def add_control(record: Record, tag: str, text: str, findings: list[Finding]) -> None:
    if tag == "LDR" or (tag == "000" and not record.leader):
        if record.leader and record.tags:
            raise Unreadable("it has two leaders, so it may be two records run together")
        record.leader = record.leader or (text.strip() if "\n" in text else text)
    elif known := _tag(tag, findings):
        record.tags.append(known)
        record.contents.append(text if known < "010" else f"  {DELIMITER}a{text}")


def _tag(tag: str, findings: list[Finding]) -> str | None:
    if found := re.fullmatch(r"\s*([0-9A-Za-z]{3}|[0-9]{1,2})\s*", tag):
        return found[1].zfill(3)
    findings.append(Finding("field-skipped", "warning", f"A field with the tag {excerpt(tag)} was skipped."))
    return None
