"""From the paths that a user names to streams of bytes: folders, standard input, compression and archives."""

import bz2
import glob
import gzip
import io
import lzma
import os
import re
import shutil
import sys
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple

from ..errors import InputError, OutputError

StrPath = str | os.PathLike[str]

CHUNK = 1 << 18
MAX_LAYERS = 5
# How older office documents start. It also stands for the newer ones, which are zip archives, but not of records.
OFFICE_DOCUMENT = b"\xd0\xcf\x11\xe0"
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
_XZ = b"\xfd7zXZ\x00"
_PADDING = b"\0 \t\r\n\x1a"
_GOES_ON = "the packed file goes on after its end, as if another were joined to it"
_OFFICE = re.compile(r"\[Content_Types\]\.xml|mimetype")


class Damaged(Exception):
    """A stream cannot be had, or what it has given cannot be trusted."""


class CutShort(Damaged):
    """The rest of a stream is missing, but what it has given is sound."""


class Source(NamedTuple):
    """A file or a member. `chunks` may raise Damaged, and is good only until the next source is asked for."""

    name: str
    chunks: Iterator[bytes]
    is_member: bool


class Sources:
    """The files and members of a run, in order. `progress` counts the bytes on disk that have been consumed."""

    def __init__(self, paths: Sequence[StrPath]) -> None:
        # A misspelt name is told at once, not after an hour spent on the files before it.
        self._files = [(path, list(_files(path))) for path in paths]
        self._done = 0
        self.progress = 0

    def __iter__(self) -> Iterator[tuple[str, Iterator[Source]]]:
        """The name of each input, and what it holds."""
        for path, files in self._files:
            name = "standard input" if os.fspath(path) == "-" else os.fspath(path)
            yield name, chain.from_iterable(self._open(file, file != os.fspath(path)) for file in files)

    def _open(self, path: str, is_member: bool) -> Iterator[Source]:
        name = "standard input" if path == "-" else path
        with ExitStack() as stack:
            try:
                if path == "-" and sys.stdin is None:
                    raise InputError("Cannot read standard input: it is closed.")
                file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            except OSError as error:
                raise InputError(f"Cannot read {name}: {error.strerror or error}.") from error
            on_disk = file if path != "-" and file.seekable() else None
            yield from _unpack(Source(name, self._counted(_chunks(file), on_disk), is_member), on_disk, 0, self._tell)
            self._done = self.progress = self._done + os.path.getsize(path) if on_disk else self.progress

    def _counted(self, chunks: Iterator[bytes], file: IO[bytes] | None) -> Iterator[bytes]:
        for chunk in chunks:
            self.progress = self._done + file.tell() if file else self.progress + len(chunk)
            yield chunk

    def _tell(self, source: Source, file: IO[bytes]) -> Source:
        return source._replace(chunks=self._counted(source.chunks, file))


def total_size(paths: Sequence[StrPath]) -> int | None:
    """The bytes on disk that a run will consume, or None if that cannot be known beforehand."""
    files = [file for path in paths for file in _files(path)]
    return sum(map(os.path.getsize, files)) if all(file != "-" and os.path.isfile(file) for file in files) else None


def look_ahead(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """At least `size` bytes of a stream if it has them, and the whole stream again."""
    head = b""
    while len(head) < size and (chunk := next(chunks, None)) is not None:
        head += chunk
    return head, chain([head] if head else [], chunks)


def _failing(damage: Damaged) -> Iterator[bytes]:
    yield from ()
    raise damage


def _files(path: StrPath) -> Iterator[str]:
    name = os.fspath(path)
    try:
        if name != "-":
            os.stat(name)
        yield from _walk(Path(name), set()) if name != "-" and os.path.isdir(name) else [name]
    except OSError as error:
        cause = not os.path.lexists(name) and _misnamed(name)
        raise InputError(f"Cannot read {error.filename or name}: {cause or error.strerror or error}.") from error


def _misnamed(name: str) -> str | None:
    """Why there is no such file, if its name shows that."""
    if re.match(r"(?i)file:/", name):
        return "it is a URL. Give the path of the file"
    if re.match(r"(?i)(?:https?|s?ftps?|s3):/", name):
        return "it is a URL, and only files are read. Download it first, or pipe it in and name - as the input"
    if re.search(r"[*?]|\[.+\]", name):
        if next(glob.iglob(name), None):
            return "it is a pattern that no shell has expanded. Leave out the quotes, or name the folder"
        return "no file matches this pattern"
    return "no shell has expanded the ~. Give the full path" if name.startswith("~") else None


def _walk(folder: Path, seen: set[Path]) -> Iterator[str]:
    seen.add(folder.resolve())
    for path in sorted(folder.iterdir()):
        if _is_hidden(path.name):
            continue
        if path.is_dir():
            if path.resolve() not in seen:
                yield from _walk(path, seen)
        elif path.is_file() or not path.exists():  # a dead link is an error when its turn comes; a pipe would block
            yield str(path)


def _is_hidden(member: str) -> bool:
    """What version control, editors and macOS leave beside the files: old copies of records, at worst."""
    return any(part == "__MACOSX" or (part.startswith(".") and part.strip(".")) for part in member.split("/"))


def _chunks(file: Any) -> Iterator[bytes]:
    """`read1` hands over what precedes the cut in a compressed stream, where `read` would drop it."""
    chunk = bytearray()
    try:
        while more := file.read1(CHUNK):
            chunk += more
            if len(chunk) >= CHUNK:
                yield bytes(chunk)
                chunk.clear()
    except (*_DAMAGE, Damaged) as error:
        if chunk:
            yield bytes(chunk)
        raise _damage(error) from error
    if chunk:
        yield bytes(chunk)


def _damage(error: Exception) -> Damaged:
    if isinstance(error, Damaged):
        return type(error)(*error.args)
    if isinstance(error, EOFError) or str(error) == "unexpected end of data":
        return CutShort("the packed file is cut short")
    if str(error).startswith("Not a gzipped file"):
        return CutShort("the packed file goes on with something that is not gzip")
    if isinstance(error, OSError) and error.strerror:
        return Damaged(error.strerror)
    return Damaged(f"the packed file is damaged ({error}), so none of it can be trusted")


class _Reader(io.RawIOBase):
    """Chunks as a file."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


class _Streams:
    """Streams of bzip2 or xz in a row. Python's own readers drop in silence whatever else follows one."""

    def __init__(self, decompressor: Callable[[], Any], signature: bytes, file: IO[bytes]) -> None:
        self._new, self._signature, self._file = decompressor, signature, file
        self._stream = decompressor()

    def read1(self, size: int) -> bytes:
        while True:
            data = b""
            if self._stream.eof:
                data = self._stream.unused_data.lstrip(_PADDING)
                while len(data) < len(self._signature) and (more := self._file.read(CHUNK)):
                    data = (data + more).lstrip(_PADDING)
                if not data:
                    return b""
                if not data.startswith(self._signature):
                    raise CutShort(_GOES_ON)
                self._stream = self._new()
            elif self._stream.needs_input and not (data := self._file.read(CHUNK)):
                raise EOFError
            if unpacked := bytes(self._stream.decompress(data, size)):
                return unpacked


def _unpack(
    source: Source, on_disk: IO[bytes] | None, layers: int, tell: Callable[[Source, IO[bytes]], Source]
) -> Iterator[Source]:
    try:
        head, chunks = look_ahead(source.chunks, 1)  # a chunk is all of a small file, and far more than a signature
    except Damaged as damage:
        head, chunks = b"", _failing(damage)
    source = source._replace(chunks=chunks)
    if layers > MAX_LAYERS:
        raise InputError(f"Cannot read {source.name}: it is packed deeper than the limit of {MAX_LAYERS} layers.")
    inner: Iterator[Source]
    if opener := _decompressor(head):
        inner = iter([source._replace(chunks=_chunks(opener(io.BufferedReader(_Reader(chunks)))))])
    elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        inner = (tell(member, on_disk) if on_disk else member for member in _zip_members(source, on_disk))
    elif head[257:262] == b"ustar" and head[262:265] in (b"\x0000", b"  \x00"):
        inner = _tar_members(source)
    else:
        yield source
        return
    for member in inner:
        yield from _unpack(member, None, layers + 1, tell)


def _decompressor(head: bytes) -> Callable[[Any], object] | None:
    if head.startswith(b"\x1f\x8b"):
        return gzip.open
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", head):
        return partial(_Streams, bz2.BZ2Decompressor, b"BZh")
    return partial(_Streams, lzma.LZMADecompressor, _XZ) if head.startswith(_XZ) else None


def _zip_members(source: Source, file: IO[bytes] | None) -> Iterator[Source]:
    with ExitStack() as stack:
        try:
            file = file or _spooled(source, stack)
            archive = stack.enter_context(zipfile.ZipFile(file))
        except (*_DAMAGE, Damaged, ValueError, NotImplementedError) as error:
            raise InputError(f"Cannot read {source.name}: it is a zip archive that is damaged or cut short.") from error
        if not _is_one_archive(archive, file):
            raise InputError(f"Cannot read {source.name}: {_GOES_ON}.")
        if any(map(_OFFICE.fullmatch, archive.namelist())):
            yield source._replace(chunks=iter([OFFICE_DOCUMENT]))
            return
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if not member.filename.endswith("/") and not _is_hidden(member.filename):
                yield Source(f"{source.name}/{member.filename}", _zip_chunks(archive, member), True)


def _is_one_archive(archive: zipfile.ZipFile, file: IO[bytes]) -> bool:
    """Of two archives in a row, zipfile shows only the second. It does not look at what follows one."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - CHUNK))
    after = file.read().rpartition(b"PK\x05\x06")[2][18 + len(archive.comment) :]
    return not after.strip(_PADDING) and not min((member.header_offset for member in archive.infolist()), default=0)


def _zip_chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    if member.flag_bits & 1:
        raise Damaged("it is protected by a password; unpack it first")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # For the other methods, zipfile puts no bound on the memory that one read may take.
        raise Damaged("it is compressed by another method than deflate; unpack it first")
    try:
        with archive.open(member) as file:
            yield from _chunks(file)
    except (*_DAMAGE, ValueError, OverflowError, NotImplementedError) as error:
        raise _damage(error) from error


def _spooled(source: Source, stack: ExitStack) -> IO[bytes]:
    """A zip archive has its table of contents at the end, so it must be a real file."""
    try:
        file = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(_Reader(source.chunks), file)
        file.flush()
    except OSError as error:
        raise OutputError(f"Cannot copy {source.name} to a temporary file: {error.strerror or error}.") from error
    return file


def _tar_members(source: Source) -> Iterator[Source]:
    try:
        with tarfile.open(fileobj=io.BufferedReader(_Reader(source.chunks)), mode="r|") as archive:
            for member in archive:
                if member.isfile() and not _is_hidden(member.name):
                    yield Source(f"{source.name}/{member.name}", _chunks(archive.extractfile(member)), True)
            # tarfile stops before the end of the stream, where a compressed one has its checksum.
            rest: Any = archive.fileobj
            if rest.read(8 * CHUNK).strip(_PADDING):
                raise Damaged(_GOES_ON)
    except (*_DAMAGE, Damaged, ValueError) as error:
        yield Source(source.name, _failing(_damage(error)), True)
