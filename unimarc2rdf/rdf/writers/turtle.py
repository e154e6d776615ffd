"""Turtle and TriG, laid out for people: prefixes, one block for each record, and RDA's numbers explained."""

import re
from collections.abc import Iterable

from ...mapping import Mapping
from ..graph import Unit
from .base import Memo, Writer, quoted

# What may follow the base in a short address: a plain name, and then any path or fragment.
_LOCAL_NAME = re.compile(r"(?:\w[\w-]*((?:/\w+)?(?:#[\w-]+)?))?", re.ASCII).fullmatch
# A base that every parser resolves a relative address against by simply joining the two.
_FOLDER = re.compile(r"https?://[\w.:-]+/(?:[\w~-][\w.~-]*/)*", re.ASCII).fullmatch
_OPAQUE = re.compile(r".*:[CP]\d+").fullmatch


class Turtle(Writer):
    endings = (".ttl",)

    def __init__(self, mapping: Mapping, base: str, graph: str | None) -> None:
        super().__init__(mapping, base, graph)
        self._relative = _FOLDER(base) is not None
        self._suffixes = Memo(lambda tag: "^^" + tag if ":" in tag else "@" + tag if tag else "")
        self._comments = Memo(
            lambda term: f"  # {mapping.keys[term]}" if _OPAQUE(term) and term in mapping.keys else ""
        )

    def head(self) -> str:
        prefixes = {"": self.base, **self.mapping.prefixes}
        lines = [f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in prefixes.items()]
        return (f"@base <{self.base}> .\n" if self._relative else "") + "".join(lines)

    def _address(self, address: str) -> str:
        """`:1` for a concept and `<1#entity>` for its parts, since older parsers take no # in a prefixed name."""
        name = address.removeprefix(self.base)
        if name.isalnum() and name.isascii():
            return ":" + name
        if name != address and (local := _LOCAL_NAME(name)):
            if not local[1]:
                return ":" + local[0]
            if self._relative:
                return f"<{local[0]}>"
        return f"<{address}>"

    def body(self, units: Iterable[Unit]) -> str:
        address, suffixes, comments = Memo(self._address), self._suffixes, self._comments  # addresses recur
        pieces = []
        for unit in units:
            pieces.append("\n")
            for subject, statements in unit.nodes:
                pieces.append(address[subject])
                previous = comment = ""
                for term, value in statements:
                    if isinstance(value, tuple):
                        text, tag = value
                        if '"' in text or "\\" in text or "\n" in text or "\r" in text:
                            text = quoted(text) + suffixes[tag]
                        elif tag != "xsd:boolean":
                            text = f'"{text}"{suffixes[tag]}'
                    elif term != "rdf:type":
                        text = address[value]
                    else:
                        start = ", " if previous == term else f" ;{comment}\n    a " if previous else " a "
                        pieces.append(start + value)
                        previous, comment = term, comments[value]
                        continue
                    if term == previous:
                        pieces.append(f",{comment}\n        {text}")
                        comment = ""
                    else:
                        pieces.append(f" ;{comment}\n    {term} {text}" if previous else f" {term} {text}")
                        previous, comment = term, comments[term]
                pieces.append(f" .{comment}\n")
        return "".join(pieces)


class TriG(Turtle):
    endings = (".trig",)
    has_graphs = True

    def head(self) -> str:
        return f"{super().head()}\n<{self.graph or self.base}> {{\n"

    def foot(self) -> str:
        return "\n}\n"
