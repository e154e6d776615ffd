"""From any input to one file of records."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import BinaryIO

from ..codec.batch import Entry, identifier
from ..codec.coded import declaring_unicode
from ..codec.containers import StrPath
from ..codec.writing import LAYOUTS, Unwritable
from ..errors import InputError
from ..findings import Finding
from ..mirror import as_text, batches, is_mirror


@dataclass
class Outcome:
    read: int = 0
    written: int = 0
    rejected: int = 0


def rewrite(
    paths: Sequence[StrPath],
    out: BinaryIO,
    form: str,
    *,
    on_finding: Callable[[Finding], None],
    ids: Iterable[str] = (),
    encoding: str | None = None,
    rejects: BinaryIO | None = None,
) -> Outcome:
    """Write the records, or those with one of `ids`, in one of the forms of LAYOUTS. Raises if none is written."""
    layout, outcome = LAYOUTS[form], Outcome()
    wanted = {_key(number): number for number in ids}
    missing = dict(wanted)
    for batch in batches(paths, encoding=encoding):
        if isinstance(batch, Finding):
            if not wanted or batch.code.startswith("encoding"):
                on_finding(batch)
            continue
        for entry in batch.decode():
            outcome.read += 1
            if wanted and _key(_identifier(entry)) not in wanted:
                outcome.rejected += entry.record is None
                continue
            missing.pop(_key(_identifier(entry)), None)
            findings, data = list(entry.findings), None
            try:
                data = entry.record and layout.encode(declaring_unicode(entry.record))
            except Unwritable as reason:
                message = f"The record cannot be written: {reason}."
                findings.append(Finding("record-unwritable", "error", message, id=_identifier(entry) or None))
            for finding in findings:
                on_finding(finding._replace(file=batch.file, record=entry.number))
            if data:
                out.write((layout.between if outcome.written else layout.start) + data)
                outcome.written += 1
            else:
                outcome.rejected += 1
                if rejects:
                    rejects.write(as_text(entry.raw) if is_mirror(batch.file) else entry.raw)
    absent = f"No record that can be read has the 001 {' or '.join(missing.values())}."
    if not outcome.written:
        raise InputError(absent if missing else "Every record was rejected, so nothing was written.")
    if missing:
        on_finding(Finding("id-not-found", "error", absent))
    out.write(layout.end)
    return outcome


def _identifier(entry: Entry) -> str:
    return (identifier(entry.record) if entry.record else entry.findings[0].id) or ""


def _key(number: str) -> str:
    """The Library of Congress pads its numbers with blanks, which nobody types."""
    return "".join(number.split())
