"""Output files that appear whole or not at all."""

import gzip
import os
import re
import stat
import sys
import tempfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from ..errors import ConfigError, OutputError
from ..findings import Finding

StrPath = str | os.PathLike[str]

_DESCRIPTOR_FOLDERS, _MAX_LINKS = ("/dev/fd", "/proc/self/fd"), 40
_ACCESS_LIST = "system.posix_acl_access"
# Endings that promise a format. Others, such as .txt, .tmp or a date, promise none.
_FORMATS = re.compile(
    r"\.(?:[ct]sv|xlsx?|ods|docx?|odt|pdf|html?|ya?ml|sql|sqlite|parquet|tar|tgz|7z|rar"
    r"|mrc|marc|iso|mrk|seq|marcxml|jsonl|ndjson|ttl|nt|nq|trig|trix|rdf|rdfxml|owl|jsonld|json-ld|hdt)"
)


def refuse_overlap(outputs: Iterable[StrPath | None], inputs: Iterable[StrPath]) -> None:
    """Raise unless every output is a file of its own: no input, not in an input folder, and no other output."""
    sources = [Path(path) for path in inputs if str(path) != "-"]
    taken: dict[Path, bool] = {}
    for path in (Path(output) for output in outputs if output is not None):
        with _failing_as_output(path):
            if _is_special(path):
                continue
        if path.suffix.lower() in (".bz2", ".xz", ".zip", ".zst"):
            raise ConfigError(
                f"{path} would not be what its ending says. Of the ways to compress, only .gz is written."
            )
        is_stream = _descriptor(path) is not None
        # Streams may share a file, as after 2>&1, since neither replaces it.
        if path.resolve() in taken and not (is_stream and taken[path.resolve()]):
            raise ConfigError(f"{path} is named for two outputs. Give each its own file.")
        taken[path.resolve()] = is_stream
        for source in sources:
            if path.exists() and os.path.exists(source) and path.samefile(source):
                raise ConfigError(f"{path} is also an input, and would be overwritten. Write to another file.")
            if os.path.isdir(source) and source.resolve() in path.resolve().parents:
                raise ConfigError(f"{path} lies in the input folder {source}. Write to another folder.")


def ending(path: StrPath) -> str:
    """The ending that tells the format of an output: `.ttl` for `a.ttl` and `a.TTL.gz`."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def misleading_ending(path: StrPath | None, written: str, endings: Collection[str]) -> list[Finding]:
    """A warning if the name promises a format, and not by one of the `endings` that choose what is written."""
    if not path or ending(path) in endings or not _FORMATS.fullmatch(ending(path)):
        return []
    message = (
        f"{path} is written as {written}, whatever its ending says. "
        f"End its name in one of {' '.join(endings)}, or name the format with --to."
    )
    return [Finding("ending-misleading", "warning", message)]


@contextmanager
def whole_file(path: StrPath) -> Iterator[BinaryIO]:
    """Write under a temporary name, and rename when the block ends well. An ending of `.gz` compresses."""
    if os.fspath(path).endswith(("/", os.sep)):
        raise OutputError(f"Cannot write {path}: that names a folder. Add the name of a file.")
    with _failing_as_output(path), _replacing(Path(path)) as file:
        if str(path).lower().endswith(".gz"):
            # No name and no time in the header: the same records give the same bytes.
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield file


@contextmanager
def _failing_as_output(path: StrPath) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _is_special(path: Path) -> bool:
    """Whether it is a device or a pipe, which cannot be replaced. Raises OSError for a loop of links."""
    try:
        return not stat.S_ISREG(path.stat().st_mode)
    except FileNotFoundError:
        return False


def _descriptor(path: Path) -> int | None:
    """The open file that a name such as /dev/stdout stands for. To open it anew would empty a log behind it."""
    for _ in range(_MAX_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) in map(os.path.realpath, _DESCRIPTOR_FOLDERS):
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    descriptor = _descriptor(path)
    if descriptor is not None or _is_special(path):
        with open(path if descriptor is None else os.dup(descriptor), "wb") as device:
            yield device
        return
    target = path.resolve()
    handle, temporary = tempfile.mkstemp(prefix=f".{target.name[:100]}.", suffix=".part", dir=target.parent)
    try:
        with open(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        _inherit(temporary, target)
        os.chmod(temporary, _permissions(target))
        os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)


def _inherit(new: str, old: Path) -> None:
    """Keep the group, the owner and the access lists, each as far as this user may set it."""
    if sys.platform == "win32" or not old.exists():
        return
    status = old.stat()
    for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
        with suppress(OSError):
            os.chown(new, owner, group)
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(new, _ACCESS_LIST, os.getxattr(old, _ACCESS_LIST))


def _permissions(path: Path) -> int:
    """Those of the file that is replaced, else those of any new file, so that a web server can still read it."""
    if path.exists():
        return stat.S_IMODE(path.stat().st_mode)
    umask = os.umask(0o022)
    os.umask(umask)
    return 0o666 & ~umask
