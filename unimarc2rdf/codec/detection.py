"""Telling the form of a file from its first bytes, and saying what it seems to be when it is none of ours."""

import codecs
import re
from collections.abc import Callable, Iterator

from .containers import OFFICE_DOCUMENT, look_ahead
from .forms import iso2709, marcjson
from .forms.base import Form, Refused, excerpt, with_end
from .forms.text import aleph, lines
from .forms.xml import cutting
from .record import Record

HEAD = 1 << 18
READABLE = (
    "unimarc2rdf reads UNIMARC, MARC 21 and INTERMARC authority records as ISO 2709, MARCXML, MarcXchange, JSON, "
    "the line form, MarcEdit text or Aleph sequential"
)

_BINARY = {
    OFFICE_DOCUMENT: "a spreadsheet or another office document",
    rb"%PDF": "a PDF document",
    rb"\{\\rtf": "an RTF document; save it as plain text",
    rb"SQLite format": "an SQLite database",
    rb"7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd": "a 7z, RAR or Zstandard archive; unpack it first",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself",
}
_MAB = "MAB, the former German exchange format; ask for MARC 21 instead"
_OTHER_DIALECTS = {
    rb"(?m)^(?:### )?\d{5}[a-z]M2\.0|[a-z]M2\.01200024|<(?:\w+:)?datensatz\b|mabxml|leader>[^<]{6}M2\.0": _MAB,
    rb"(?m)(?:^|\x1e)00[1-3]@ |tag=\"00[1-3]@\"": "PICA",
    rb"(?i)record\s[^<>]{0,300}format=[\"']danmarc": "danMARC",
    rb"\A\d{24}(?:\d{12}|\r?\n)[\d\r\n]*#": "an export of CDS/ISIS",
}


class NotOurs(Refused):
    """The file is not in a form that is read. `is_data` says that it may well hold records all the same."""

    def __init__(self, what: str, is_data: bool = True) -> None:
        super().__init__(what)
        self.is_data = is_data


def detect(chunks: Iterator[bytes]) -> tuple[Form, bytes, Iterator[bytes]]:
    """The form of a stream, its start, and the whole of it in a character set that agrees with ASCII."""
    head, chunks = look_ahead(chunks, HEAD)
    if wide := wide_encoding(head):
        head, chunks = look_ahead(_as_utf8(chunks, wide), HEAD)
    head = head[:HEAD].removeprefix(codecs.BOM_UTF8)
    if not head.strip():
        raise NotOurs("it is empty")
    if seems := _match(_BINARY, head, re.match):
        raise NotOurs(f"it seems to be {seems}")
    form = _form(head)
    start = head[: _first_record_end(head)]
    if (seems := _match(_OTHER_DIALECTS, start, re.search)) and not isinstance(form, marcjson.MarcJson):
        raise NotOurs(f"it seems to be {seems}")
    if form is None:
        raise describe(head)
    return form, head, chunks


def describe(head: bytes) -> NotOurs:
    """What a file seems to be in which no record was found."""
    if re.match(rb"(?i)\s*(?:@prefix|@base|prefix |<https?:[^ >]*> )", head):
        return NotOurs("it seems to be RDF already", is_data=False)
    if head.lstrip().startswith(b"<"):
        root = cutting.root_name(head).decode()
        if root.lower() in ("html", "head", "body"):
            said = re.search(rb"(?i)<(?:title|h1)[^<>]*>([^<]+)", head)
            return NotOurs("it seems to be an HTML page" + (f" that says {excerpt(said[1])}" if said else ""))
        said = re.search(rb"<(?:\w+:)?(?:error|message)\b[^<>]*>([^<]+)", head)
        what = f"it is XML with the root element {excerpt(root)} and no MARC record"
        return NotOurs(what + (f", and says {excerpt(said[1])}" if said else ""))
    if head.lstrip().startswith((b"{", b"[")):
        return NotOurs("it seems to be JSON, but holds no MARC record")
    if re.match(rb"\d{5}[a-z]{2}.{10,40}?\d{24}", head):
        return NotOurs("it seems to be ISO 2709 that an editor or a transfer has changed; fetch it again as binary")
    if b"\0" in head:
        return NotOurs("it is binary data of some unknown kind")
    rows = head.splitlines()[:5]
    if len(rows) > 1 and any(len({row.count(sign) for row in rows}) == 1 and sign in rows[0] for sign in b",;\t"):
        return NotOurs("it seems to be a spreadsheet saved as text (CSV)")
    return NotOurs(f"it is text that holds no record, and starts with {excerpt(head)}", is_data=False)


def check_dialect(record: Record) -> None:
    """MAB can be put into any of our forms, and keeps its version in the leader."""
    if record.leader[6:10] == "M2.0":
        raise NotOurs(f"it seems to be {_MAB}")


def _form(head: bytes) -> Form | None:
    text = head.lstrip(b" \t\r\n\0")
    is_markup = text.startswith(b"<") or b"<?xml" in head[:2000]
    has_leader = b"\x1e" in head and (iso2709.LEADER.search(head) or re.match(rb"\s*.{19,24}\w{3}\d{9}", text))
    if has_leader and not (is_markup and cutting.MARC.search(head)):
        return iso2709.Iso2709()
    if re.match(rb"\d{5}.{5}22.{12}(?:\w{3}\d{9}){2}", text):  # cut short, or a directory longer than the head
        return iso2709.Iso2709()
    if text.startswith((b"{", b"[")) and marcjson.RECORD_KEY.search(head):
        return marcjson.MarcJson(head)
    if is_markup and cutting.root_name(head).lower() == b"html":
        return None
    first = lines.with_plain_breaks(head).splitlines()[:2000]
    kinds = [] if cutting.MARC.search(head) and is_markup else [lines.kind(line) for line in first]
    if sum(aleph.line_start(line) is not None for line in first) > kinds.count(lines.DATA):
        return aleph.Aleph()
    if lines.DATA in kinds or (lines.LEADER in kinds and lines.IDENTIFIER in kinds):
        return None if is_markup and b"</" in head else lines.Lines(kinds)
    if is_markup or cutting.MARC.search(head):
        from .forms.xml.marcxml import MarcXml

        return MarcXml(head)
    return marcjson.MarcJson(head) if marcjson.RECORD_KEY.search(head) and b'"subfields"' in head else None


def _first_record_end(head: bytes) -> int:
    """Only the first record tells the dialect of a file. A stranger among later ones is rejected by itself."""
    found = re.search(rb"\x1d|</(?:\w+:)?record>", head)
    return min(found.end() if found else len(head), 8192)


def _match(patterns: dict[bytes, str], head: bytes, how: Callable[[bytes, bytes], object]) -> str | None:
    return next((name for pattern, name in patterns.items() if how(pattern, head)), None)


def wide_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if re.match(rb"(?:\xef\xbb\xbf)?[\t\r\n -~]{8}", head):  # whatever may follow
        return None
    # Without a byte-order mark, the tags and markup at the start still show as every other byte being zero.
    even, odd = head[0:200:2], head[1:200:2]
    for name, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        if 3 * high.count(0) > len(high) > 3 and not low.count(0):
            return name
    return None


def _as_utf8(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    for chunk, is_last in with_end(chunks):
        yield decoder.decode(chunk, is_last).encode()
