"""Aleph sequential: every line starts with the system number of its record."""

import re
from collections.abc import Iterator

from ....findings import Finding
from ...charsets import Charset
from ...record import Record
from ..base import Form, Piece, Stray, Unreadable, check_size, excerpt
from . import notation
from .lines import Aside, numbered_lines

_LINE = re.compile(rb"(?:\xef\xbb\xbf)?(\d{9}) ([0-9A-Za-z]{3})[ -~]{2} [A-Za-z](?: |\s*$)")


def line_start(line: bytes) -> re.Match[bytes] | None:
    """The system number and the tag. Text from a web page has no-break spaces between them."""
    return _LINE.match(line) or _LINE.match(line[:40].replace(b"\xc2\xa0", b" "))


class Aleph(Form):
    unit = "line"
    separator = b"\n"
    marks = b"\n\r$"

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Stray]:
        held: list[bytes] = []
        current, start, size, has_leader = b"", 1, 0, False
        aside = Aside()
        for number, line in numbered_lines(chunks):
            found = line_start(line)
            is_other_form = not found and (aside.is_other_form or aside.opens(line))
            # Some exports give every record the same number.
            is_next = found and (found[1] != current or (has_leader and found[2] in (b"FMT", b"LDR") and len(held) > 2))
            if held and (is_next or is_other_form):
                yield start, b"".join(held).rstrip(b"\r\n"), ""
                held, size, has_leader = [], 0, False
            if is_other_form or not (found or held or b"$$" in line):
                aside.add(number, line)
                continue
            if aside.lines:
                yield from aside.release(is_last=False)
            size += len(line) + 30
            check_size(size, self.unit, start)
            if found:
                current, start = found[1], start if held else number
                has_leader = has_leader or found[2] == b"LDR"
                held.append(line.removeprefix(b"\xef\xbb\xbf"))
            elif line.strip(b" \t\r\n\x1a"):
                held.append(line)
        if held:
            yield start, b"".join(held).rstrip(b"\r\n"), ""
        yield from aside.release(is_last=True)

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        leader, is_deleted = "", False
        lines: list[notation.Line] = []
        for line in notation.LINE_END.split(charset.decode(data, findings).replace("\x1f", "$$")):
            tag, indicators, text = line[10:13], line[13:15], line[18:]
            if not line_start(line[:18].encode()):
                if "$$" in line:
                    raise Unreadable(f"the line {excerpt(line)} does not start with a system number and a tag")
                findings.append(Finding("line-skipped", "warning", f"The line {excerpt(line)} is no field."))
            elif tag in ("LDR", "000"):
                leader = text.replace("-", " ")
            elif tag < "010" and not text.startswith("$$"):
                lines.append(notation.Line(tag, "", "", text.replace("^", " ")))
            elif text.startswith("$$9^") and lines and lines[-1].tag == tag and len(lines[-1].text) < 1_000_000:
                # A long field goes on in another line: after ^^ inside a subfield, after ^ with a new one.
                rest = " " + text[8:] if text.startswith("$$9^^") else text[4:]
                lines[-1] = lines[-1]._replace(text=lines[-1].text.rstrip() + rest)
            elif tag != "FMT":
                is_deleted = is_deleted or (tag, text.strip()) in (("DEL", "$$aY"), ("STA", "$$aDELETED"))
                lines.append(notation.Line(tag, " " + indicators, "$$", text if text[:2] == "$$" else "$$a" + text))
        if lines and data[:9].isdigit() and all(line.tag != "001" for line in lines):
            lines.insert(0, notation.Line("001", "", "", data[:9].decode()))
        record = notation.build(leader, lines, blank="^", is_exact=True)
        if is_deleted:
            record.leader = record.leader[:5].ljust(5, "0") + "d" + (record.leader[6:] or "x   2200000   45  ")
        return record

    def identifier(self, data: bytes) -> bytes:
        found = re.search(rb"(?m)^\d{9} 001.. . (.*)", data)
        return found[1] if found else b""
