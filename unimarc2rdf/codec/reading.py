"""From paths to batches of records."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from ..errors import InputError
from ..findings import Finding
from .batch import Batch
from .charsets import Chooser, encoding_name
from .containers import CutShort, Damaged, Source, Sources, StrPath
from .detection import READABLE, NotOurs, check_dialect, describe, detect, wide_encoding
from .forms.base import Form, Piece, Refused, Stray
from .record import Record

BATCH_RECORDS, BATCH_BYTES = 500, 1 << 20
# How far to read on for evidence of a character set, and how much to say of what lies between records.
MAX_HELD_BATCHES, MAX_HELD_BYTES = 64, 16 << 20
MAX_NOTICES, MAX_FAULTS_IN_A_ROW = 100, 100_000

# A part in another form may itself have one.
MAX_INNER_FORMS = 3

_TOO_MANY_FAULTS = f"more than the limit of {MAX_FAULTS_IN_A_ROW:,} parts of it in a row are no record"
_DOCUMENTATION = re.compile(r"(?i)(?:^|[/\\])(?:read_?me|lisez-?_?moi|leggimi|licen[cs]e)[^/\\]*$|\.(?:md|rst)$")


def batches(paths: Sequence[StrPath], *, encoding: str | None = None) -> Iterator[Batch | Finding]:
    """The records of these files, folders and archives, still as bytes, and findings about whole files.

    Whatever is lost, even the missing end of a file, comes as a rejected entry of a batch: a finding that is
    yielded here is never an error. `encoding` names the character set of the records that are not UTF-8.
    """
    given = encoding_name(encoding) if encoding else None
    sources, number = Sources(paths), 0
    for name, members in sources:
        skipped: list[Finding] = []
        first = number
        for source in members:
            source = source._replace(name=source.name.encode(errors="replace").decode())  # it may not be Unicode
            try:
                for item in _read(source, number, sources, given):
                    yield item._replace(file=source.name) if isinstance(item, Finding) else item
                number += 1
            except NotOurs as reason:
                if not source.is_member:
                    raise InputError(f"Cannot read {source.name}: {reason}. {READABLE}.") from None
                message = f"{source.name} was skipped: {reason}."
                if reason.is_data:
                    finding = Finding("member-skipped", "warning", message, file=source.name)
                else:
                    finding = Finding("member-ignored", "info", message, file=source.name)
                skipped = skipped if skipped and skipped[0].level == "warning" else [finding]
                yield finding
            except (Refused, Damaged) as reason:
                raise InputError(f"Cannot read {source.name}: {reason}.") from None
        if number == first and not skipped and len(paths) > 1 and os.path.isdir(name):  # a night without updates
            yield Finding("member-ignored", "info", "The folder is empty.", file=name)
        elif number == first:
            why = f"no file in it holds records. {skipped[0].message}" if skipped else "it is empty."
            raise InputError(f"Cannot read {name}: {why} {READABLE}.")


def _read(
    source: Source, number: int, sources: Sources, encoding: str | None, depth: int = 0
) -> Iterator[Batch | Finding]:
    """The batches of one file. Those that need a legacy set wait until enough has been seen to choose it."""
    cuts: list[CutShort] = []
    try:
        form, head, chunks = detect(_until_cut(source.chunks, cuts))
    except NotOurs:
        if cuts:
            raise cuts[0] from None
        raise
    if source.is_member and form.unit == "line" and _DOCUMENTATION.search(source.name):
        raise NotOurs("it is documentation, and the records in it are taken for examples", is_data=False)
    chooser = Chooser(encoding, form.encoding)
    held: list[Batch] = []
    first, size, unreadable = 1, 0, 0

    def released() -> Iterator[Batch | Finding]:
        yield from chooser.choose()
        for batch in held:
            batch.charset = chooser.charset
            yield batch
        held.clear()

    def read_stray(stray: Stray) -> list[Batch | Finding]:
        if depth < MAX_INNER_FORMS and len(stray.data) > 20:
            with suppress(Refused):
                inner = list(
                    _read(Source(source.name, iter([stray.data]), False), number, sources, encoding, depth + 1)
                )
                if any(entry.record for batch in inner if isinstance(batch, Batch) for entry in batch.decode()):
                    return inner
        return []

    for pieces in _grouped(_settled(form, chunks, read_stray), form, cuts):
        if isinstance(pieces, Finding):
            yield pieces
            continue
        if isinstance(pieces, Batch):
            yield from released()
            pieces.first, first = first, first + pieces.count
            yield pieces
            continue
        # The first record of a batch stands for the rest, which only the workers will parse.
        sample = next(Batch(source.name, number, first, 0, form, chooser.charset, pieces[:1]).decode()).record
        unreadable = 0 if sample else unreadable + len(pieces)
        if unreadable > MAX_FAULTS_IN_A_ROW:
            raise Refused(_TOO_MANY_FAULTS)
        if sample and first == 1:
            check_dialect(sample)
        records = [data for _, data, fault in pieces if not fault]
        yield from chooser.watch(records)
        size = sum(map(len, records)) + (size if held else 0)
        held.append(Batch(source.name, number, first, sources.progress, form, chooser.charset, pieces))
        first += len(pieces)
        if not chooser.is_waiting or chooser.has_enough or len(held) >= MAX_HELD_BATCHES or size >= MAX_HELD_BYTES:
            yield from released()
    yield from released()
    if first == 1:
        raise describe(head)


def _until_cut(chunks: Iterator[bytes], cuts: list[CutShort]) -> Iterator[bytes]:
    try:
        yield from chunks
    except CutShort as cut:
        cuts.append(cut)


def _settled(
    form: Form, chunks: Iterator[bytes], read_stray: Callable[[Stray], list[Batch | Finding]]
) -> Iterator[Piece | Batch | Finding]:
    """The pieces of a file, and the batches of any part of it that is in another form."""
    for item in form.split(chunks):
        if not isinstance(item, Stray):
            yield item
        elif wide_encoding(item.data.lstrip(b"\r\n")):
            # It was cut by the rules of another character set, so its bytes may be out of step.
            yield (
                item.position,
                item.data,
                "it is in UTF-16, unlike the start of the file. Give it as a file of its own",
            )
        elif inner := read_stray(item):
            message = f"At {form.unit} {item.position} starts a part in another form, whose positions count from there."
            yield Finding("form-mixed", "info", message)
            yield from inner
        else:
            yield from item.otherwise


def _grouped(
    items: Iterator[Piece | Batch | Finding], form: Form, cuts: list[CutShort]
) -> Iterator[list[Piece] | Batch | Finding]:
    pieces: list[Piece] = []
    notices: Counter[str] = Counter()  # by code, so that captions cannot crowd out a warning
    size = faults = 0
    for item in items:
        if isinstance(item, Batch):
            yield from (pieces, item) if pieces else (item,)
            pieces, size, faults = [], 0, 0
        elif not isinstance(item, Finding):
            if size >= BATCH_BYTES or len(pieces) == BATCH_RECORDS:
                yield pieces
                pieces, size = [], 0
            pieces.append(item)
            size += len(item[1])
            faults = 0
        else:
            notices[item.code] += 1
            faults += 1
            if notices[item.code] <= MAX_NOTICES:
                yield item
            elif notices[item.code] == MAX_NOTICES + 1:
                yield item._replace(message="More was skipped between the records of this file than is listed.")
            if faults > MAX_FAULTS_IN_A_ROW:
                raise Refused(_TOO_MANY_FAULTS)
    if cuts:  # one rejected piece stands for all that is lost
        position, data, fault = pieces.pop() if pieces else (0, b"", "")
        if not fault and form.is_whole(data):
            pieces.append((position, data, ""))
            position, data = position + len(data), b""
        pieces.append((position, data, f"{cuts[0]}, and any records from here on are lost"))
    if pieces:
        yield pieces


def read(
    path: StrPath, *, encoding: str | None = None, on_finding: Callable[[Finding], None] | None = None
) -> Iterator[Record]:
    """The records of a file, folder or archive, in any form and character set that can be read.

    `on_finding` is told of every fault. Without it, a record that cannot be read gives a Python warning.
    """
    tell = on_finding or _warn_of_losses
    for batch in batches([path], encoding=encoding):
        if isinstance(batch, Finding):
            tell(batch)
            continue
        for entry in batch.decode():
            for finding in entry.findings:
                tell(finding._replace(file=batch.file, record=entry.number))
            if entry.record is not None:
                yield entry.record


def _warn_of_losses(finding: Finding) -> None:
    if finding.level == "error" or finding.code == "member-skipped":
        warnings.warn(f"{finding.file}: {finding.message}", stacklevel=3)
