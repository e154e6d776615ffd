"""Joins the rooms. Pass one maps and indexes every record; the index finds the links; pass two uses the result.

The input is read once. Between the passes its authorities wait in a temporary file, in chunks.
"""

import os
import pickle
import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from typing import Any, BinaryIO

from .. import mirror
from ..dialects import check_uses
from ..dialects.languages import Catalogue
from ..dialects.text import clean
from ..errors import ConfigError, InputError, OutputError
from ..findings import Finding
from ..linking import Index, Rows
from ..mapping import load_rulebook
from ..mapping.addresses import DEFAULT_BASE
from ..model import Text
from ..output.summary import FindingLog, Summary
from ..rdf import Unit
from ..rdf.scheme import scheme_unit, top_units
from ..settings.options import Options, StrPath, read_config
from .passes import Chunk, Consumer, Inspector, finish_chunk, map_batch, pack, unpack
from .workers import Workers

Paths = StrPath | Sequence[StrPath]
# Called with the stage ("reading", "linking", "writing"), how much of it is done, and the whole if that is known.
Progress = Callable[[str, int, int | None], None]


def as_paths(paths: Paths, config: StrPath | None = None, command: str = "") -> list[StrPath]:
    """The inputs that are given, or else the mirror of the config file."""
    found = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if found:
        return found
    if not (folder := read_config(config, command).get("mirror") if config else None):
        raise ConfigError("No input file is given. Name a FILE, or a config file that has a `mirror`.")
    if not mirror.is_mirror(folder):
        raise InputError(f"{folder} is no mirror, or is another user's. `unimarc2rdf harvest` makes one.")
    return [folder]


@contextmanager
def started(options: Options, progress: Progress | None = None, keep_findings: bool = False) -> Iterator["Run"]:
    """A run with its workers and temporary files, which go when the block ends."""
    with ExitStack() as stack:
        try:
            yield Run(options, stack, progress or (lambda stage, done, total: None), keep_findings)
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF not in (
                sqlite3.SQLITE_FULL,
                sqlite3.SQLITE_IOERR,
                sqlite3.SQLITE_CANTOPEN,
            ):
                raise
            raise _no_room(error) from error


def _no_room(error: Exception) -> OutputError:
    return OutputError(f"Cannot write a temporary file: {error}. Set TMPDIR to a folder with more room.")


class Run:
    """Call `read`, then go through `results`. The summary is whole after that."""

    def __init__(self, options: Options, stack: ExitStack, progress: Progress, keep_findings: bool) -> None:
        self.packed = pack(load_rulebook(options.mapping, options.convention, check_uses), options)
        self.tools = unpack(self.packed)
        self._titles = self._read_titles(options)
        self.summary = Summary()
        self.findings = stack.enter_context(closing(FindingLog(keep_findings)))
        self.index = stack.enter_context(closing(Index(self.tools.mapping)))
        self._spool = stack.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
        self.workers = stack.enter_context(closing(Workers(options.jobs, options.cluster)))
        self.progress = progress
        self._chunks = 0
        self.files: dict[int, tuple[str, int]] = {}  # the name and the offset of each source, as in its chunks

    def read(
        self,
        paths: Sequence[StrPath],
        rejects: BinaryIO | None = None,
        inspector: Inspector | None = None,
        collect: Callable[[Any], None] | None = None,
        others: Callable[[], Iterable[Rows]] = tuple,
    ) -> None:
        """Pass one, and the linking. What `inspector` returns for each chunk is handed to `collect`, in order.

        `others` is called after the last record. It gives records that take part in the linking alone.
        """
        summary, total = self.summary, mirror.total_size(paths)
        for mapped in self.workers.map(map_batch, self._batches(paths, inspector), total):
            summary.rejected += len(mapped.rejects)
            summary.add_account(mapped.account)
            self.findings.add(mapped.rejections, mapped.chunk.source)
            if rejects:
                rejects.writelines(
                    map(mirror.as_text, mapped.rejects) if mirror.is_mirror(mapped.chunk.file) else mapped.rejects
                )
            if collect:
                collect(mapped.inspection)
            self.index.add(mapped.rows)
            self._keep(mapped.chunk)
            self.files[mapped.chunk.source] = mapped.chunk.file, mapped.chunk.offset
            self.progress("reading", mapped.progress, total)
        if summary.read == summary.rejected:
            raise InputError(self.why_nothing(paths))
        self.progress("linking", 0, None)
        for rows in others():
            self.index.add(rows)
        self.index.resolve()

    def results(self, consumer: Consumer, stage: str = "writing") -> Iterator[Any]:
        """Pass two: what `consumer` makes of each chunk, in the order of the input. It must be picklable."""
        summary = self.summary
        tasks = (
            (
                chunk.last - chunk.first + 1,
                (self.packed, chunk, self.index.context(chunk.source, chunk.first, chunk.last), consumer),
            )
            for chunk in self._kept()
        )
        for finished in self.workers.map(finish_chunk, tasks):
            summary.converted += finished.converted
            summary.deleted += finished.deleted
            summary.links.update(finished.links)
            self.findings.add(finished.findings, finished.source)
            yield finished.product
            self.progress(stage, finished.last, summary.read)
        summary.replaced = summary.read - summary.rejected - summary.converted
        summary.findings = self.findings.groups()

    def scheme(self) -> Unit:
        """The scheme without its top concepts. Whoever publishes it is warned of a missing base."""
        options = self.tools.options
        if not options.base_uri:
            message = f"The addresses begin with {DEFAULT_BASE}, which is not yours. Give your own with --base-uri."
            self.findings.add([Finding("base-uri-missing", "warning", message)])
        publisher, licence = clean(options.publisher or ""), clean(options.license or "")
        titles = self._titles or self._default_titles()
        return scheme_unit(self.tools.rules.addresses, titles, publisher, licence, self.index.newest())

    def tops(self) -> Iterator[Unit]:
        return top_units(self.tools.rules.addresses, self.index.top_concepts())

    def _read_titles(self, options: Options) -> list[Text]:
        rules = self.tools.rules
        given = options.title if isinstance(options.title, dict) else {options.language or "": options.title or ""}
        titles = {}
        for code, title in given.items():
            language = rules.languages.language(code)
            if language is None:
                raise ConfigError(f"The title's language {code!r} is not a language code such as fr or fre.")
            if text := clean(title):
                titles[rules.languages.of_note(text, Catalogue(language), language)] = text
        return [(text, tag) for tag, text in titles.items()]

    def _default_titles(self) -> list[Text]:
        known = self.tools.mapping.languages.titles
        return [(known[tag], tag) for tag in dict.fromkeys(["en", *self.index.languages()]) if tag in known]

    def _batches(self, paths: Sequence[StrPath], inspector: Inspector | None) -> Iterator[tuple[int, tuple[Any, ...]]]:
        source = 0
        for batch in mirror.batches(paths, encoding=self.tools.options.encoding):
            if isinstance(batch, Finding):
                self.findings.add([batch], source)
                continue
            source, first = batch.source, self.summary.read + 1
            self.summary.read += batch.count
            yield batch.count, (self.packed, batch, first, inspector)

    def _keep(self, chunk: Chunk) -> None:
        data = memoryview(pickle.dumps(chunk))
        try:
            while data:
                data = data[self._spool.write(data) :]
        except OSError as error:
            raise _no_room(error) from error
        self._chunks += 1

    def _kept(self) -> Iterator[Chunk]:
        with open(self._spool.fileno(), "rb", closefd=False) as spool:
            spool.seek(0)
            for _ in range(self._chunks):
                yield pickle.load(spool)

    def why_nothing(self, paths: Sequence[StrPath]) -> str:
        names = ", ".join(map(str, paths[:3])) + (" and the rest" if len(paths) > 3 else "")
        errors = [group.example for group in self.findings.groups() if group.level == "error"]
        if not (first := errors[0] if errors else self.findings.first_error):
            return f"{names}: there is no record in the input; it is empty."
        return f"{names}: no authority record can be published. Record {first.record}: {first.message}"
