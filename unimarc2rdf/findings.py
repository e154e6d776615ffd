"""What the program has to say about a record or a file."""

from typing import Literal, NamedTuple

Level = Literal["error", "warning", "info"]


class Finding(NamedTuple):
    """One fault or notice. `code` is a stable name for its kind; `record` counts from 1 in `file`."""

    code: str
    level: Level
    message: str
    tag: str | None = None
    id: str | None = None
    record: int | None = None
    file: str | None = None


class Kind(NamedTuple):
    """A code, the one level that it has, and its entry in the manual."""

    code: str
    level: Level
    description: str
    urgent: bool = False  # whoever runs the job must act on it, so --quiet prints it too
