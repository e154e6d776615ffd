"""N-Triples and N-Quads."""

from collections.abc import Iterable

from ...mapping import Mapping
from ..graph import Unit
from .base import Memo, Writer, quoted


class NTriples(Writer):
    endings = (".nt",)

    def __init__(self, mapping: Mapping, base: str, graph: str | None) -> None:
        super().__init__(mapping, base, graph)
        self._terms = Memo(lambda term: f"<{mapping.expand(term)}>")
        self._suffixes = Memo(lambda tag: "^^" + self._terms[tag] if ":" in tag else "@" + tag if tag else "")
        self._end = f" <{graph or base}> .\n" if self.has_graphs else " .\n"

    def body(self, units: Iterable[Unit]) -> str:
        terms, suffixes, end = self._terms, self._suffixes, self._end
        lines = []
        for unit in units:
            for subject, statements in unit.nodes:
                for term, value in statements:
                    if type(value) is tuple:
                        lines.append(f"<{subject}> {terms[term]} {quoted(value[0])}{suffixes[value[1]]}{end}")
                    elif term == "rdf:type":
                        lines.append(f"<{subject}> {terms[term]} {terms[value]}{end}")  # type: ignore[index]
                    else:
                        lines.append(f"<{subject}> {terms[term]} <{value}>{end}")
        return "".join(lines)


class NQuads(NTriples):
    endings = (".nq",)
    has_graphs = True
