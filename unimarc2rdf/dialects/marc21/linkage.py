"""$6, which pairs a field with the 880 that gives it in another script."""

import re

from ...codec.record import Record
from ...mapping.schema import Dialect
from ..notes import first
from ..text import clean

_LINKAGE = re.compile(r"(\d{3})(?:-(\d+))?", re.ASCII).match


def linkage(content: str) -> tuple[str, str]:
    """The partner's tag, and the number that the two share; "" for a field that has no partner."""
    match = _LINKAGE(clean(first(content, "6")))
    return (match[1], (match[2] or "").lstrip("0")) if match else ("", "")


def repeats_partner(content: str) -> bool:
    """Whether this was an 880 whose partner makes the same link."""
    tag, occurrence = linkage(content)
    return bool(occurrence) and tag != "880"


def with_other_scripts(record: Record, dialect: Dialect) -> Record:
    """The record with each 880 under its partner's tag, after all other fields, so that the partner's rule holds."""
    rule = dialect.rule("880")
    if not rule or rule.use != "other-script" or rule.private:
        return record
    fields = list(record)
    twins = [field._replace(tag=linkage(field.content)[0]) for field in fields if field.tag == "880"]
    twins = [twin if twin.tag >= "010" else twin._replace(tag="880") for twin in twins]
    return Record.of(record.leader, [field for field in fields if field.tag != "880"] + twins)
