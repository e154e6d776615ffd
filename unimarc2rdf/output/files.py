"""Output files that appear whole or not at all."""

import gzip
import os
import stat
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from ..errors import ConfigError, OutputError

StrPath = str | os.PathLike[str]


def refuse_overlap(outputs: Iterable[StrPath | None], inputs: Iterable[StrPath]) -> None:
    """Raise unless every output is a file of its own: no input, not in an input folder, and no other output."""
    sources = [Path(path) for path in inputs if str(path) != "-"]
    taken: set[Path] = set()
    for path in (Path(output) for output in outputs if output is not None):
        if path.exists() and not path.is_file():
            continue
        if path.suffix.lower() in (".bz2", ".xz", ".zip", ".zst"):
            raise ConfigError(
                f"{path} would not be what its ending says. Of the ways to compress, only .gz is written."
            )
        if path.resolve() in taken:
            raise ConfigError(f"{path} is named for two outputs. Give each its own file.")
        taken.add(path.resolve())
        for source in sources:
            if path.exists() and source.exists() and path.samefile(source):
                raise ConfigError(f"{path} is also an input, and would be overwritten. Write to another file.")
            if source.is_dir() and source.resolve() in path.resolve().parents:
                raise ConfigError(f"{path} lies in the input folder {source}. Write to another folder.")


def ending(path: StrPath) -> str:
    """The ending that tells the format of an output: `.ttl` for `a.ttl` and `a.TTL.gz`."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


@contextmanager
def whole_file(path: StrPath) -> Iterator[BinaryIO]:
    """Write under a temporary name, and rename when the block ends well. An ending of `.gz` compresses."""
    try:
        with _replacing(Path(path)) as file:
            if str(path).lower().endswith(".gz"):
                # No name and no time in the header: the same records give the same bytes.
                with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                    yield cast(BinaryIO, packed)
            else:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {error.strerror or error}.") from error


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
        with open(path, "wb") as device:
            yield device
        return
    target = path.resolve()
    handle, temporary = tempfile.mkstemp(prefix=f".{target.name[:100]}.", suffix=".part", dir=target.parent)
    try:
        with open(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        os.chmod(temporary, _permissions(target))
        os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)


def _permissions(path: Path) -> int:
    """Those of the file that is replaced, else those of any new file, so that a web server can still read it."""
    if path.exists():
        return stat.S_IMODE(path.stat().st_mode)
    umask = os.umask(0o022)
    os.umask(umask)
    return 0o666 & ~umask
