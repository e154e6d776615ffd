"""The line form."""

from collections.abc import Iterator

from ..findings import Finding
from .charsets import Charset
from .form import Form, Piece
from .record import Field, Record


class Lines(Form):
    unit = "line"
    separator = b"\n\n"

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Finding]:
        line = 1
        for block in b"".join(chunks).split(b"\n\n"):
            if block.strip():
                yield line, block.strip(b"\n"), ""
            line += block.count(b"\n") + 2

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        leader, fields = "", []
        for line in charset.decode(data, findings).split("\n"):
            tag, rest = line[:3], line[4:]
            if tag == "LDR":
                leader = rest.replace("#", " ")
            elif tag < "010":
                fields.append(Field(tag, rest.replace("#", " ") if tag == "008" else rest))
            else:
                subfields = []
                for part in filter(None, rest[2:].split("$")[1:]):
                    coded = tag[0] == "1" or part[0] in "15678" or tag + part[0] in ("640f", "640i")
                    subfields.append(
                        (part[0], (part.replace("#", " ") if coded else part)[1:].replace("{dollar}", "$"))
                    )
                fields.append(Field.of(tag, rest[:2].replace("#", " "), subfields))
        return Record.of(leader, fields)

    def identifier(self, data: bytes) -> bytes:
        return b""
