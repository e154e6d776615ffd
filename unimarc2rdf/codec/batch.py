"""A run of records as bytes, which any process can decode."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..findings import Finding
from .charsets import Charset
from .form import Form, Piece, Unreadable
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
                record = form.parse(data, charset, findings)
            except Unreadable as reason:
                message = f"The record at {form.unit} {position} cannot be read: {reason}."
                identifier = form.identifier(data).decode(errors="replace").strip()
                known = identifier if 0 < len(identifier) < 100 and identifier.isprintable() else None
                rejection = Finding("record-unreadable", "error", message, id=known)
                yield Entry(number, None, data + form.separator, [rejection])
                continue
            if findings and "001" in record:
                findings = [finding._replace(id=record["001"].content.strip()) for finding in findings]
            yield Entry(number, record, data + form.separator, findings)
