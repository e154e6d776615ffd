"""From paths to batches of records."""

from collections.abc import Callable, Iterator, Sequence

from ..errors import InputError
from ..findings import Finding
from .batch import Batch
from .charsets import Charset
from .containers import Sources, StrPath, look_ahead
from .form import Form, Piece
from .iso2709 import Iso2709
from .lines import Lines
from .marcxml import MarcXml
from .record import Record


def batches(paths: Sequence[StrPath], *, encoding: str | None = None) -> Iterator[Batch | Finding]:
    """The records of these files, folders and archives, still as bytes, and findings about whole files."""
    sources = Sources(paths)
    for number, source in enumerate(source for _, held in sources for source in held):
        head, chunks = look_ahead(source.chunks, 1 << 16)
        form: Form = Iso2709() if b"\x1e" in head else MarcXml() if b"<" in head[:10] else Lines()
        first = 1
        pieces: list[Piece] = []
        for piece in form.split(chunks):
            if isinstance(piece, Finding):
                yield piece._replace(file=source.name)
                continue
            pieces.append(piece)
            if len(pieces) == 500:
                yield Batch(source.name, number, first, sources.progress, form, Charset(), pieces)
                first, pieces = first + 500, []
        if pieces:
            yield Batch(source.name, number, first, sources.progress, form, Charset(), pieces)


def read(
    path: StrPath, *, encoding: str | None = None, on_finding: Callable[[Finding], None] | None = None
) -> Iterator[Record]:
    """The records of a file, folder or archive, in any form and character set that can be read.

    `on_finding` is told of every fault. Without it, a record that cannot be read raises InputError.
    """
    tell = on_finding or _raise_errors
    for batch in batches([path], encoding=encoding):
        if isinstance(batch, Finding):
            tell(batch)
            continue
        for entry in batch.decode():
            for finding in entry.findings:
                tell(finding._replace(file=batch.file, record=entry.number))
            if entry.record is not None:
                yield entry.record


def _raise_errors(finding: Finding) -> None:
    if finding.level == "error":
        raise InputError(f"{finding.file}: {finding.message}")
