"""What every form of file can do: cut bytes into one piece a record, and make a record of a piece."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...findings import Finding
from ..charsets import Charset
from ..record import Record

MAX_RECORD = 16 << 20
MAX_LEGACY_RECORD = 1 << 20
MAX_MARKS = 500_000
MAX_DEPTH = 100
# What may pad a file: white space, the end mark of DOS, and the bytes of a byte-order mark.
PADDING = b" \t\r\n\v\f\0\x1a\xef\xbb\xbf"

# Where the bytes lie in their file, the bytes, and why they are no record if the cutting has shown that.
# A plain tuple, since one is made and pickled for every record.
Piece = tuple[int, bytes, str]


@dataclass(slots=True)
class Stray:
    """Bytes that are no record of their file's form. `otherwise` takes their place unless they are of another form."""

    position: int
    data: bytes
    otherwise: Sequence[Piece | Finding]


class Unreadable(Exception):
    """This piece is no sound record. The message completes "it cannot be read: ..."."""


class Refused(Exception):
    """This file is not read at all, or no further. The message completes "it cannot be read: ..."."""


class Form(ABC):
    """Instances travel to worker processes, so they hold nothing but plain values."""

    #: What the position of a piece counts.
    unit = "byte"
    #: What must follow a piece so that pieces in a row are a file of this form.
    separator = b""
    #: The last byte of a complete piece, if there is such a byte.
    ending = b""
    #: The bytes of its markup. Each costs memory to parse, so a record may have only MAX_MARKS of them.
    marks = b""
    #: The character set that the file names for itself.
    encoding: str | None = None

    @abstractmethod
    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Stray | Finding]:
        """Cut a file into pieces, with as little work as may be: this step is serial."""

    @abstractmethod
    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        """The record in a piece. Adds what it had to tolerate to `findings`, or raises Unreadable."""

    @abstractmethod
    def identifier(self, data: bytes) -> bytes:
        """What seems to be the 001 of a piece that cannot be parsed, or nothing."""

    def is_whole(self, data: bytes) -> bool:
        """Whether the last piece of a file that was cut short shows that it is complete. Lines of text cannot."""
        return data.endswith(self.ending) if self.ending else False


def with_end(chunks: Iterator[bytes]) -> Iterator[tuple[bytes, bool]]:
    """Each chunk, and whether it is the last. The last is empty."""
    for chunk in chunks:
        if chunk:
            yield chunk, False
    yield b"", True


class Window:
    """The part of a stream that is not cut yet: `data`, which lies at `base`. Each turn of a loop over it adds more."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self.data, self.base, self.is_last = b"", 0, False

    def __iter__(self) -> Iterator[bytes]:
        while not self.is_last:
            # What was left is searched again, so it must double to keep the whole search linear.
            parts, size, enough = [self.data], len(self.data), min(2 * len(self.data), MAX_RECORD)
            while size <= enough and not self.is_last:
                chunk = next(self._chunks, None)
                self.is_last = chunk is None
                parts.append(chunk or b"")
                size += len(parts[-1])
            self.data = b"".join(parts)
            parts.clear()
            yield self.data

    def drop(self, size: int, last_record: int) -> None:
        """Let go of the first bytes. `last_record` is the position at which the latest record ended."""
        self.data, self.base = self.data[size:], self.base + size
        check_size(self.base + len(self.data) - last_record, "byte", last_record)


def check_size(size: int, unit: str, position: int) -> None:
    """Refuse to go on when this many bytes have not brought the end of a record."""
    if size > MAX_RECORD:
        raise Refused(
            f"from {unit} {position} on, no record ends within the limit of {MAX_RECORD >> 20} MB. "
            "If files of two forms were joined, give them one by one"
        )


def noise(position: int, data: bytes) -> Stray:
    message = f"{len(data)} bytes at byte {position} are no record, and were skipped: {excerpt(data)}."
    return Stray(position, data, [Finding("noise-skipped", "warning", message)])


def excerpt(text: bytes | str) -> str:
    """The start of some input, quoted and safe to print."""
    shown = text[:200].decode(errors="replace") if isinstance(text, bytes) else text[:200]
    shown = " ".join("".join(c if c.isprintable() else " " for c in shown).split())
    return f'"{shown[:50]}..."' if len(shown) > 50 else f'"{shown}"'
