"""RDF/XML, one description for each subject."""

from collections.abc import Iterable
from html import escape

from ..graph import Unit
from .base import Writer


class RdfXml(Writer):
    endings = (".rdf", ".xml")

    def head(self) -> str:
        names = "".join(f'\n    xmlns:{prefix}="{escape(iri)}"' for prefix, iri in self.mapping.prefixes.items())
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{names}>\n'

    def body(self, units: Iterable[Unit]) -> str:
        expand, lines = self.mapping.expand, []
        for unit in units:
            for subject, statements in unit.nodes:
                lines.append(f'  <rdf:Description rdf:about="{escape(subject)}">\n')
                for term, value in statements:
                    if isinstance(value, str):
                        address = expand(value) if term == "rdf:type" else value
                        lines.append(f'    <{term} rdf:resource="{escape(address)}"/>\n')
                        continue
                    text, tag = value
                    kind = (
                        f' rdf:datatype="{escape(expand(tag))}"' if ":" in tag else f' xml:lang="{tag}"' if tag else ""
                    )
                    lines.append(f"    <{term}{kind}>{escape(text, quote=False)}</{term}>\n")
                lines.append("  </rdf:Description>\n")
        return "".join(lines)

    def foot(self) -> str:
        return "</rdf:RDF>\n"
