"""Tells whether anything but a push has had the store of a folder open for writing.

Whoever does changes the files of the database. So a push notes them as it leaves them, with the name of the epoch.
"""

import uuid
from contextlib import suppress
from pathlib import Path

from ..parcels import digest_of

_NOTE = "epoch"


def epoch_of(folder: Path) -> str:
    """Before the store is opened: the same name as last time, if its files are as that push left them."""
    with suppress(OSError, ValueError):
        name, files = (folder / _NOTE).read_text("ascii").split()
        if files == _files(folder):
            return name
    return uuid.uuid4().hex


def note_epoch(folder: Path, name: str) -> None:
    """After the store is closed."""
    with suppress(OSError):
        (folder / _NOTE).write_text(f"{name} {_files(folder)}\n", "ascii")


def _files(folder: Path) -> str:
    paths = sorted(path for pattern in ("CURRENT", "MANIFEST-*", "*.log", "*.sst") for path in folder.glob(pattern))
    return digest_of(ascii([(path.name, (found := path.stat()).st_size, found.st_mtime_ns) for path in paths]).encode())
