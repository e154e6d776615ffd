"""RDF/XML, one description for each subject."""

from collections.abc import Iterable
from html import escape

from ...mapping import Mapping
from ..graph import Unit
from .base import Memo, Writer


class RdfXml(Writer):
    endings = (".rdf", ".xml")

    def __init__(self, mapping: Mapping, base: str, graph: str | None) -> None:
        super().__init__(mapping, base, graph)
        self._attributes = Memo(self._attribute)

    def _attribute(self, tag: str) -> str:
        if ":" in tag:
            return f' rdf:datatype="{escape(self.mapping.expand(tag))}"'
        return f' xml:lang="{tag}"' if tag else ""

    def head(self) -> str:
        names = "".join(f'\n    xmlns:{prefix}="{escape(iri)}"' for prefix, iri in self.mapping.prefixes.items())
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{names}>\n'

    def body(self, units: Iterable[Unit]) -> str:
        expand, attributes, lines = self.mapping.expand, self._attributes, []
        for unit in units:
            for subject, statements in unit.nodes:
                lines.append(f'  <rdf:Description rdf:about="{escape(subject)}">\n')
                for term, value in statements:
                    if isinstance(value, str):
                        address = expand(value) if term == "rdf:type" else value
                        lines.append(f'    <{term} rdf:resource="{escape(address)}"/>\n')
                    else:
                        text = escape(value[0], quote=False).replace("\r", "&#13;")  # or it is read as a line feed
                        lines.append(f"    <{term}{attributes[value[1]]}>{text}</{term}>\n")
                lines.append("  </rdf:Description>\n")
        return "".join(lines)

    def foot(self) -> str:
        return "</rdf:RDF>\n"
