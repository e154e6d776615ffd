"""Every finding as CSV, in the way that Excel reads rightly: UTF-8 with its mark, and text that stays text."""

import codecs
import csv
import re
from typing import BinaryIO

from .overview import Outcome

COLUMNS = ("code", "level", "file", "record", "id", "heading", "tag", "message")
_CELL = 32000  # Excel holds 32,767 characters in a cell
_FORMULA = r"\s*[-=+@＝＋－＠]|[\t\r\n]"
# What would be read as a number or a date, and shown otherwise: 027253139, 16 digits, 12E3, 1914-1918, 1/2.
_ALTERED = r"(?![1-9]\d{0,10}$)[\d.,(][\d\s.,:/%()Ee+-]*$"
_NOT_TEXT = re.compile(f"{_FORMULA}|{_ALTERED}").match


def write_csv(file: BinaryIO, outcome: Outcome) -> None:
    file.write(codecs.BOM_UTF8)
    rows = csv.writer(codecs.getwriter("utf-8")(file, "replace"))
    rows.writerow((*COLUMNS, "link") if outcome.record_link else COLUMNS)
    for source, finding in outcome.findings.with_sources():
        code, level, message, tag, id, record, name = finding
        heading = outcome.heading(source, finding)
        cells = code, level, as_cell(name), record, as_cell(id), as_cell(heading), as_cell(tag), as_cell(message)
        rows.writerow((*cells, outcome.link(finding)) if outcome.record_link else cells)


def as_cell(value: str | None) -> str:
    """The text, marked so that a spreadsheet neither computes nor alters it."""
    if not value:
        return ""
    value = value[:_CELL]
    return "'" + value if _NOT_TEXT(value) else value
