"""ISO 2709."""

from collections.abc import Iterator

from ..findings import Finding
from .charsets import Charset
from .form import Form, Piece, Unreadable
from .record import Record


class Iso2709(Form):
    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Finding]:
        rest, offset = b"", 0
        for chunk in chunks:
            *whole, rest = (rest + chunk).split(b"\x1d")
            for data in whole:
                yield offset, data.lstrip(b"\r\n") + b"\x1d", ""
                offset += len(data) + 1
        if rest.strip():
            yield offset, rest, "it is cut short"

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        head, *contents = charset.decode(data[:-2], findings).split("\x1e")
        if len(head) != 24 + 12 * len(contents):
            raise Unreadable("its directory does not match its fields")
        return Record(head[:24], [head[at : at + 3] for at in range(24, len(head), 12)], contents)

    def identifier(self, data: bytes) -> bytes:
        return b""
