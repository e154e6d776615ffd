"""Text with a field to a line: the manual's notation as people type it, yaz's line format and MarcEdit's."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ....findings import Finding
from ...charsets import Charset
from ...charsets.charset import COLOUR
from ...record import Record
from ..base import Form, Piece, check_size, excerpt, with_end
from . import notation

BLANK, LEADER, IDENTIFIER, CONTROL, DATA, OTHER = "blank", "leader", "identifier", "control", "data", "other"

_KIND = re.compile(
    rf"(?P<{BLANK}>[\s\x00\x1a\x1d]*+(?:[-=_*~#.]{{3,}}+\s*+)?$)|(?P<{LEADER}>{notation.LEADER_LINE})"
    rf"|(?P<{IDENTIFIER}>\s*=?001[\s:=])|(?P<{CONTROL}>{notation.CONTROL_LINE})|(?P<{DATA}>{notation.DATA_LINE})"
)
_SUBFIELD = re.compile(rb"(?:\$|\xe2\x80\xa1)[a-z]")
_BOM = b"\xef\xbb\xbf"


def kind(line: bytes) -> str:
    try:
        text = line.decode()
    except UnicodeDecodeError:
        text = line.decode("cp1252", "replace")  # right for the tag, the indicators and ‡ in every set of Windows
    found = _KIND.match(COLOUR.sub("", text[:400]).lstrip("\ufeff"))
    return found.lastgroup or OTHER if found else OTHER


def numbered_lines(chunks: Iterator[bytes]) -> Iterator[tuple[int, bytes]]:
    """Lines with their ends, whichever of CR and LF they use."""
    rest, number = b"", 1
    for chunk, is_last in with_end(chunks):
        lines = (rest + chunk).splitlines(keepends=True)
        rest = b"" if is_last else lines.pop()
        check_size(len(rest), "line", number + len(lines))
        yield from enumerate(lines, number)
        number += len(lines)


class Lines(Form):
    unit = "line"
    separator = b"\n\n"
    marks = b"\n\r${|_\x1f"

    def __init__(self, kinds: list[str]) -> None:
        """`kinds` are those of the first lines of the file."""
        fields = (LEADER, IDENTIFIER, CONTROL, DATA)
        # A word processor, or line ends converted twice, puts a blank line after every line.
        self._is_double_spaced = (
            sum(kind in fields for kind in kinds) > 1
            and (LEADER in kinds or IDENTIFIER in kinds)
            and not any(one in fields and other in fields for one, other in pairwise(kinds))
        )

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Finding]:
        held: list[bytes] = []
        seen: set[str] = set()
        start, size, blanks = 1, 0, 0
        for number, line in numbered_lines(chunks):
            this = BLANK if len(line) < 3 and line.isspace() else kind(line)
            blanks = blanks + 1 if this == BLANK else 0
            if held and (blanks > self._is_double_spaced or _starts_record(this, seen)):
                yield start, _joined(held), ""
                held, seen, size = [], set(), 0
            size += len(line) + 30  # what a line costs to hold, so that millions of empty ones are soon refused
            check_size(size, self.unit, start)
            if this == BLANK:
                held += [line] if held and line.isspace() else []
            elif this == OTHER and not held and not _SUBFIELD.search(line):
                yield Finding("text-skipped", "info", f"Line {number} is no part of a record: {excerpt(line)}.")
            else:
                start = start if held else number
                held.append(line)
                seen.add(this)
        if held:
            yield start, _joined(held), ""

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        return notation.parse(charset.decode(data, findings).rstrip("\x1a"), findings)

    def identifier(self, data: bytes) -> bytes:
        found = re.search(rb"(?m)^=?001\s+(.*)", data)
        return found[1] if found else b""


def _starts_record(kind: str, seen: set[str]) -> bool:
    """Where no blank line parts two records."""
    if kind == LEADER:
        return LEADER in seen or DATA in seen
    return kind == IDENTIFIER and IDENTIFIER in seen and DATA in seen


def _joined(lines: list[bytes]) -> bytes:
    return b"".join(lines).removeprefix(_BOM).rstrip(b"\r\n")
