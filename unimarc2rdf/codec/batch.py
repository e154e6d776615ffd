"""A run of records as bytes, which any process can decode."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..findings import Finding
from .charsets import Charset
from .charsets.charset import is_legacy
from .forms.base import MAX_LEGACY_RECORD, MAX_MARKS, Form, Piece, Unreadable
from .mending import mend
from .record import Record


class Entry(NamedTuple):
    """One record of a file. `record` is None if it is rejected, and then one of the findings is an error.

    The `raw` bytes of entries in a row make a file that can be read again.
    """

    number: int
    record: Record | None
    raw: bytes
    findings: Sequence[Finding]


@dataclass(slots=True)
class Batch:
    """Pieces of one file, and all that is needed to decode them.

    `source` counts the files and members of the run from 0, `first` the records of the file from 1, and
    `progress` the bytes on disk that the run has consumed.
    """

    file: str
    source: int
    first: int
    progress: int
    form: Form
    charset: Charset
    pieces: list[Piece]

    @property
    def count(self) -> int:
        return len(self.pieces)

    def decode(self) -> Iterator[Entry]:
        """One entry for each piece."""
        form, charset = self.form, self.charset
        for number, (position, data, fault) in enumerate(self.pieces, self.first):
            findings: list[Finding] = []
            try:
                if fault:
                    raise Unreadable(fault)
                if len(data) > MAX_MARKS:
                    _check_limits(data, form)
                record = form.parse(data, charset, findings)
                mend(record, findings)
            except Unreadable as reason:
                message = f"The record at {form.unit} {position} cannot be read: {reason}."
                seen = form.identifier(data).decode(errors="replace").strip()
                known = seen if 0 < len(seen) < 100 and seen.isprintable() else None
                rejection = Finding("record-unreadable", "error", message, id=known)
                yield Entry(number, None, data + form.separator, [rejection])
                continue
            yield Entry(number, record, data + form.separator, _placed(findings, record) if findings else findings)


def _check_limits(data: bytes, form: Form) -> None:
    if len(data) - len(data.translate(None, form.marks)) > MAX_MARKS:
        raise Unreadable(f"it has more than the limit of {MAX_MARKS:,} delimiters")
    if len(data) > MAX_LEGACY_RECORD and is_legacy(data):
        raise Unreadable(f"it is longer than the limit of {MAX_LEGACY_RECORD >> 20} MB for a legacy character set")


def identifier(record: Record) -> str | None:
    return next((field.content.strip() for field in record.fields("001") if field.is_control), None)


def _placed(findings: list[Finding], record: Record) -> list[Finding]:
    """One finding of a kind for each tag, with the identifier of the record and the field of a stray byte."""
    spoilt = next((field.tag for field in record if "\ufffd" in field.content), None)
    kinds: dict[tuple[str, str | None], Finding] = {}
    for finding in findings:
        tag = spoilt if finding.code == "undecodable-byte" else finding.tag
        kinds.setdefault((finding.code, tag), finding._replace(id=identifier(record), tag=tag))
    return list(kinds.values())
