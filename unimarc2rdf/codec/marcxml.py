"""MARCXML."""

import re
from collections.abc import Iterator

from lxml import etree

from ..findings import Finding
from .charsets import Charset
from .form import Form, Piece, Unreadable
from .record import Field, Record


class MarcXml(Form):
    separator = b"\n"

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Finding]:
        pattern = rb"(?s)<((?:\w+:)?record)\b[^>]*>\s*<(?:\w+:)?(?:leader|controlfield).*?</\1>"
        for found in re.finditer(pattern, b"".join(chunks)):
            yield found.start(), found[0], ""

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        try:
            root = etree.fromstring(re.sub(r"<(/?)\w+:", r"<\1", charset.decode(data, findings)))
        except etree.XMLSyntaxError as error:
            raise Unreadable(str(error)) from error
        fields = [Field(e.get("tag", ""), e.text or "") for e in root.iterfind("{*}controlfield")]
        for e in root.iterfind("{*}datafield"):
            indicators = (e.get("ind1") or " ") + (e.get("ind2") or " ")
            fields.append(Field.of(e.get("tag", ""), indicators, [(s.get("code", ""), s.text or "") for s in e]))
        return Record.of(root.findtext("{*}leader") or "", fields)

    def identifier(self, data: bytes) -> bytes:
        return b""
