"""Text with a field to a line: the manual's notation as people type it, yaz's line format and MarcEdit's."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ....findings import Finding
from ...charsets import Charset
from ...charsets.charset import COLOUR
from ...record import Record
from ..base import PADDING, Form, Piece, Stray, check_size, excerpt, with_end
from . import copied, notation

BLANK, LEADER, IDENTIFIER, CONTROL, DATA, OTHER = "blank", "leader", "identifier", "control", "data", "other"

_KIND = re.compile(
    rf"(?P<{BLANK}>[\s\x00\x1a\x1d]*+(?:[-=_*~#.]{{3,}}+\s*+|\"\s*+)?$)|(?P<{LEADER}>{notation.LEADER_LINE})"
    rf"|(?P<{IDENTIFIER}>\s*=?001[\s:=])|(?P<{CONTROL}>{notation.CONTROL_LINE})|"
    rf"(?P<{DATA}>{notation.DATA_LINE}|{copied.DISPLAYED})"
)
_SUBFIELD = re.compile(rb"(?:\$|\xe2\x80\xa1)[a-z]")
# The first line of markup, of JSON, of ISO 2709, or of text in UTF-16.
_OTHER_FORM = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:<\?xml|<(?:\w+:)?(?:collection|record|OAI-PMH)[\s>]|[\[{]\s*(?:[{\"]|$)|\d{5}[^\x1e]{19}\d{12})"
    rb"|\xff\xfe|\xfe\xff|\0?(?:[ -~]\0){4}"
)
# A word processor's line and paragraph breaks. Where no field follows, they are a part of the text.
_SOFT_BREAKS = re.compile(rb"(?:\v|\xe2\x80[\xa8\xa9]){1,5}(?=[0-9]{3}|=\w{3}|LDR)")
_BOM = b"\xef\xbb\xbf"


def kind(line: bytes) -> str:
    try:
        text = line.decode()
    except UnicodeDecodeError:
        text = line.decode("cp1252", "replace")  # right for the tag, the indicators and ‡ in every set of Windows
    text = COLOUR.sub("", text[:400]) if "\x1b" in text else text[:400]
    found = _KIND.match(text.lstrip("\ufeff").removeprefix('"'))
    return found.lastgroup or OTHER if found else OTHER


def with_plain_breaks(text: bytes) -> bytes:
    if b"\v" not in text and b"\xe2\x80\xa8" not in text and b"\xe2\x80\xa9" not in text:
        return text
    return _SOFT_BREAKS.sub(lambda found: b"\n" * len(found[0].decode()), text)


def numbered_lines(chunks: Iterator[bytes]) -> Iterator[tuple[int, bytes]]:
    """Lines with their ends, whichever of CR and LF they use."""
    rest, number = b"", 1
    for chunk, is_last in with_end(chunks):
        lines = with_plain_breaks(rest + chunk).splitlines(keepends=True)
        rest = b"" if is_last else lines.pop()
        check_size(len(rest), "line", number + len(lines))
        yield from enumerate(lines, number)
        number += len(lines)


class Aside:
    """Lines in a row that are no part of a record. From the first line of another form on, all are set aside."""

    def __init__(self) -> None:
        self.lines: list[bytes] = []
        self.is_other_form = False
        self._start = self._size = 0

    def add(self, number: int, line: bytes) -> None:
        if not self.lines:
            self._start, self._size = number, 0
        self.lines.append(line)
        self._size += len(line) + 30
        check_size(self._size, "line", self._start)

    def opens(self, line: bytes) -> bool:
        """Whether another form starts with this line."""
        self.is_other_form = _OTHER_FORM.match(line) is not None
        return self.is_other_form

    def release(self, is_last: bool) -> Iterator[Stray]:
        """A caption between records is usual. What follows the last one may be all that is left of more."""
        data = b"".join(self.lines)
        if data.strip(PADDING):
            if is_last or self.is_other_form:
                message = f"What starts at line {self._start} is no record, and was skipped: {excerpt(data)}."
                findings = [Finding("noise-skipped", "warning", message)]
            else:
                findings = [
                    Finding("text-skipped", "info", f"Line {number} is no part of a record: {excerpt(line)}.")
                    for number, line in enumerate(self.lines, self._start)
                    if kind(line) != BLANK
                ]
            yield Stray(self._start, data, findings)
        self.lines, self.is_other_form = [], False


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

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Stray]:
        held: list[bytes] = []
        seen: set[str] = set()
        start, size, blanks, aside = 1, 0, 0, Aside()
        for number, line in numbered_lines(chunks):
            this = BLANK if len(line) < 3 and line.isspace() else kind(line)
            blanks = blanks + 1 if this == BLANK else 0
            is_other_form = (
                this not in (LEADER, IDENTIFIER) if aside.is_other_form else this == OTHER and aside.opens(line)
            )
            if held and (blanks > self._is_double_spaced or is_other_form or _starts_record(this, seen)):
                yield start, _joined(held), ""
                held, seen, size = [], set(), 0
            is_caption = this == OTHER and not held and not _SUBFIELD.search(line)
            if is_other_form or is_caption or (this == BLANK and aside.lines):
                aside.add(number, line)
                continue
            size += len(line) + 30  # what a line costs to hold, so that millions of empty ones are soon refused
            check_size(size, self.unit, start)
            if this == BLANK:
                held += [line] if held and line.isspace() else []
            else:
                if aside.lines:
                    yield from aside.release(is_last=False)
                start = start if held else number
                held.append(line)
                seen.add(this)
        if held:
            yield start, _joined(held), ""
        yield from aside.release(is_last=True)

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
