"""The reports of `check`. JSON and CSV list every finding; text and HTML, which people read, group them."""

from typing import BinaryIO

from ...output.json_report import write_json
from .overview import Outcome
from .page import write_page
from .spreadsheet import write_csv
from .text import write_text

__all__ = ["ENDINGS", "WRITERS", "Outcome"]


def _write_json(file: BinaryIO, outcome: Outcome) -> None:
    write_json(file, outcome.summary.as_dict(), outcome.findings)


WRITERS = {"text": write_text, "json": _write_json, "csv": write_csv, "html": write_page}
ENDINGS = {".txt": "text", ".json": "json", ".csv": "csv", ".html": "html", ".htm": "html"}
