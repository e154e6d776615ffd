"""An entry, the scheme or the whole graph as RDF, written by the writers of the dumps."""

import hashlib
import io
import re
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from msgspec import structs

from ..mapping import Mapping
from ..model import Statement
from ..rdf import Node, Unit
from ..rdf.writers import writer
from .graph import Graph
from .search.lookup import Index

# The syntaxes by the names that `convert --to` has, each with its title and its media type.
SYNTAXES = {
    "turtle": ("Turtle", "text/turtle"),
    "jsonld": ("JSON-LD", "application/ld+json"),
    "ntriples": ("N-Triples", "application/n-triples"),
    "rdfxml": ("RDF/XML", "application/rdf+xml"),
}
# These lead to the other subjects of a record.
PARTS = ("foaf:focus", "geo:hasBoundingBox", "skosxl:prefLabel", "skosxl:altLabel", "skosxl:hiddenLabel")
_FIRST = {term: place for place, term in enumerate(("rdf:type", "skos:prefLabel", "rdfs:label", "skos:altLabel"))}
_NAME = re.compile(r"(.*?)([A-Za-z_][\w-]*|)").fullmatch


class Documents:
    def __init__(self, graph: Graph, index: Index, mapping: Mapping, folder: Path) -> None:
        self._graph, self._index, self._mapping, self._folder = graph, index, mapping, folder
        self._digests: dict[str, str] = {}
        self._lock = threading.Lock()

    def entry(self, address: str, syntax: str) -> bytes:
        return self.written(self.nodes(address), syntax)

    def written(self, nodes: Iterable[Node], syntax: str) -> bytes:
        document = io.BytesIO()
        self._write(nodes, syntax, io.BytesIO(), document)
        return document.getvalue()

    def scheme(self, syntax: str, whole: bool) -> tuple[Path, str]:
        """A file, since it can be of any size, and its digest. With `whole`, every entry is in it too."""
        path = self._folder / syntax
        with self._lock:
            if syntax not in self._digests:
                entries = chain.from_iterable(self._index.every_entry() if whole else [])
                addresses = chain([self._index.scheme], (one.address for one in entries))
                with open(path, "w+b") as document, tempfile.TemporaryFile() as body:
                    self._write(chain.from_iterable(map(self.nodes, addresses)), syntax, body, document)
                    document.seek(0)
                    self._digests[syntax] = hashlib.file_digest(document, "sha256").hexdigest()
        return path, self._digests[syntax]

    def nodes(self, address: str) -> Iterator[Node]:
        subjects = [address]
        for subject in subjects:
            statements = in_order(self._graph.statements(subject))
            subjects += [str(part) for term, part in statements if term in PARTS and part not in subjects]
            if statements:
                yield subject, statements

    def _write(self, nodes: Iterable[Node], syntax: str, body: BinaryIO, document: BinaryIO) -> None:
        """The body comes first, for only then are the prefixes known that the head must declare."""
        prefixes = dict(self._mapping.prefixes)
        output = writer(syntax, structs.replace(self._mapping, prefixes=prefixes), self._index.scheme)
        name = partial(with_prefix, prefixes=prefixes)
        named = ((subject, [renamed(one, name) for one in statements]) for subject, statements in nodes)
        while some := list(islice(named, 500)):
            text = output.body([Unit("record", some[0][0], some)])
            body.write((output.separator + text if body.tell() else text).encode())
        body.seek(0)
        document.write(output.head().encode())
        shutil.copyfileobj(body, document)
        document.write(output.foot().encode())


def in_order(statements: list[Statement]) -> list[Statement]:
    return sorted(statements, key=_order)


def _order(statement: Statement) -> tuple[int, str, tuple[str, ...]]:
    term, value = statement
    return _FIRST.get(term, len(_FIRST)), term, (value,) if isinstance(value, str) else value[::-1]


def renamed(statement: Statement, name: Callable[[str], str]) -> Statement:
    """With its property, and its class or datatype, as `name` writes them."""
    term, value = statement
    if term == "rdf:type":
        value = name(str(value))
    elif isinstance(value, tuple) and ":" in value[1]:
        value = value[0], name(value[1])
    return name(term), value


def with_prefix(term: str, prefixes: dict[str, str]) -> str:
    """A store may have been filled under a local mapping that the site was not given. Its terms get a prefix here."""
    if term.partition(":")[0] in prefixes or not (match := _NAME(term)):
        return term
    prefix = next((prefix for prefix, known in prefixes.items() if known == match[1]), f"ns{len(prefixes)}")
    prefixes[prefix] = match[1]
    return f"{prefix}:{match[2]}"
