"""What the writers share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import ClassVar

from ...mapping import Mapping
from ..graph import Unit


class Memo(dict[str, str]):
    """The written form of each term or tag, worked out when it is first needed."""

    def __init__(self, form: Callable[[str], str]) -> None:
        self._form = form

    def __missing__(self, key: str) -> str:
        form = self[key] = self._form(key)
        return form


def quoted(text: str) -> str:
    """A string of Turtle and its relatives."""
    if '"' in text or "\\" in text or "\n" in text or "\r" in text:
        text = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
    return f'"{text}"'


class Writer(ABC):
    """A document is `head()`, one or more `body()`s with `separator` between them, and `foot()`."""

    endings: ClassVar[tuple[str, ...]]
    has_graphs: ClassVar[bool] = False
    separator: ClassVar[str] = ""

    def __init__(self, mapping: Mapping, base: str, graph: str | None) -> None:
        self.mapping, self.base, self.graph = mapping, base, graph

    def head(self) -> str:
        return ""

    @abstractmethod
    def body(self, units: Iterable[Unit]) -> str: ...

    def foot(self) -> str:
        return ""
