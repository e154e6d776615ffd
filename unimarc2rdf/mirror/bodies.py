"""A record as the mirror keeps it, and the little that the mirror must know of MARC."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from unicodedata import normalize

import msgspec

from ..codec import Record
from ..codec.batch import identifier
from ..codec.charsets import Charset
from ..codec.coded import full_leader, is_intermarc, is_intermarc_bibliographic, is_marc21, with_century
from ..codec.forms.base import Form, Piece, Unreadable
from ..findings import Finding, Level

# The leader, the tags, their contents, and what was found in decoding them: code, level, message and tag.
_Body = tuple[str, list[str], list[str], list[tuple[str, Level, str, str | None]]]
_encode, _decode = msgspec.json.Encoder().encode, msgspec.json.Decoder(_Body).decode

_DELETED = frozenset("dosx")  # leader/05; UNIMARC has only d
_BIBLIOGRAPHIC = frozenset("abcdefgijklmoprt")  # leader/06
_VERSION = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d(?:\d\d){0,3}", re.ASCII).match


class Stored(Form):
    """The form of the pieces that a mirror hands to its readers."""

    unit = "place"

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Finding]:
        return ((place, body, "") for place, body in enumerate(chunks, 1))

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        try:
            leader, tags, contents, found = _decode(data)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise Unreadable("the mirror is damaged there") from error
        findings += [Finding(*one) for one in found]
        return Record(leader, tags, contents)

    def identifier(self, data: bytes) -> bytes:
        return b""


def pack(record: Record, findings: Sequence[Finding] = ()) -> bytes:
    return _encode((record.leader, record.tags, record.contents, [finding[:4] for finding in findings]))


def unpack(body: bytes) -> Record:
    return Record(*_decode(body)[:3])


def digest(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()[:16]


def content_digest(record: Record, findings: Sequence[Finding]) -> bytes:
    """The same in whatever form a record comes: the lengths in its leader are those of the form."""
    leader = record.leader[5:12] + record.leader[17:] if len(record.leader) == 24 else record.leader
    return digest(pack(Record(leader, record.tags, record.contents), findings))


def key_of(number: str) -> str:
    """A 001 without its blanks, as in its address."""
    return normalize("NFC", "".join(filter(str.isprintable, "".join(number.split()))))


def key(record: Record, item: str | None, content: bytes) -> str:
    """A record without a 001 is known by the service's name for it, or else by all that it says."""
    return key_of(identifier(record) or "") or (f"item {item}" if item else f"content {content.hex()}")


def is_numbered(key: str) -> bool:
    return " " not in key


def version(record: Record) -> str:
    """The digits of 005, or of INTERMARC's 008. One in the future is a slip, and would shut out every later version."""
    found = _VERSION(record["005"].content.strip()) if "005" in record else None
    if not found and "008" in record and is_intermarc(record):
        found = _VERSION(with_century(record["008"].content[6:12]))
    return found[0] if found and found[0][:8] <= (date.today() + timedelta(2)).isoformat().replace("-", "") else ""


def is_before(one: str, other: str) -> bool:
    """Whether a version or a stamp is older than another, as far as both go."""
    return one[: len(other)] < other[: len(one)]


def is_deleted(record: Record) -> bool:
    return full_leader(record)[5].lower() in _DELETED


def is_bibliographic(record: Record) -> bool:
    if is_intermarc_bibliographic(record):
        return True
    return record.leader[6:7].lower() in _BIBLIOGRAPHIC and record.leader[10:12] == "22"


def marked_deleted(record: Record, status: str = "d") -> Record:
    leader = full_leader(record)
    return Record(leader[:5] + status + leader[6:], record.tags, record.contents)


def with_last_heading(deletion: Record, last: Record) -> Record:
    """A deletion without a heading takes from the last version every field whose tag it lacks."""
    block = "1" if is_marc21(last) else "2"
    if any(tag[0] == block for tag in deletion.tags):
        return deletion
    fields = [*deletion, *(field for field in last if field.tag not in deletion)]
    if deletion.tags == ["001"]:
        fields = list(last)
    elif last.tags == sorted(last.tags):
        fields.sort(key=lambda field: field.tag)
    return marked_deleted(Record.of(last.leader, fields), full_leader(deletion)[5])
