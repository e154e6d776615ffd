"""The summary and every finding as JSON."""

import json
from collections.abc import Iterable
from typing import Any, BinaryIO

from ..findings import Finding

REPORT_VERSION = 1
_KEYS = ("code", "level", "file", "record", "id", "tag", "message")


def write_json(file: BinaryIO, summary: dict[str, Any], findings: Iterable[Finding]) -> None:
    """One finding a line, so that the file can be written as a stream and searched with grep."""

    encoder = json.JSONEncoder(ensure_ascii=False)

    def encoded(value: object) -> bytes:
        return encoder.encode(value).encode(errors="replace")  # a file name may be any bytes

    file.write(b'{\n"version": %d,\n"summary": %s,\n"findings": [' % (REPORT_VERSION, encoded(summary)))
    separator = b"\n"
    for finding in findings:
        file.write(separator + encoded({key: getattr(finding, key) for key in _KEYS}))
        separator = b",\n"
    file.write(b"\n]\n}\n")
