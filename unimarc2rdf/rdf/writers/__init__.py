"""The syntaxes of RDF. Each turns units into text by themselves, so that any process can write any part."""

from ...mapping import Mapping
from .base import Writer
from .jsonld import JsonLd
from .lines import NQuads, NTriples
from .rdfxml import RdfXml
from .turtle import TriG, Turtle

__all__ = ["ENDINGS", "WRITERS", "Writer", "writer"]

WRITERS: dict[str, type[Writer]] = {
    "turtle": Turtle,
    "jsonld": JsonLd,
    "ntriples": NTriples,
    "nquads": NQuads,
    "trig": TriG,
    "rdfxml": RdfXml,
}
ENDINGS = {ending: name for name, syntax in WRITERS.items() for ending in syntax.endings}


def writer(syntax: str, mapping: Mapping, base: str, graph: str | None = None) -> Writer:
    """`base` is the scheme's address. A syntax that needs a graph and is given none uses that too."""
    return WRITERS[syntax](mapping, base, graph)
