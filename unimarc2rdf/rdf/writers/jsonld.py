"""Compact JSON-LD, with its context inline and a readable key for each term."""

import json
from collections.abc import Iterable
from json.encoder import encode_basestring as string

from ...errors import ConfigError
from ...mapping import Mapping
from ...model import Text
from ..graph import Node, Unit
from .base import Memo, Writer

# Their values are always addresses, which the context lets stand as plain strings.
_LINKS = {
    *(f"skos:{name}" for name in ("broader", "narrower", "related", "inScheme", "topConceptOf", "hasTopConcept")),
    *(f"skos:{name}Match" for name in ("exact", "close", "broad", "narrow", "related")),
    *("foaf:focus", "owl:sameAs", "rdfs:seeAlso", "dct:isReplacedBy"),
}


class JsonLd(Writer):
    endings = (".jsonld", ".json")
    has_graphs = True
    separator = ",\n"

    def __init__(self, mapping: Mapping, base: str, graph: str | None) -> None:
        super().__init__(mapping, base, graph)
        for address in filter(None, (base, graph)):
            scheme, _, rest = address.partition(":")
            if scheme in mapping.prefixes and not rest.startswith("//"):
                raise ConfigError(f"JSON-LD would read {address} as a prefixed name. Choose another address or format.")
        self._keys = Memo(lambda term: string("type" if term == "rdf:type" else mapping.keys.get(term, term)))

    def head(self) -> str:
        context: dict[str, object] = {"id": "@id", "type": "@type", **self.mapping.prefixes}
        for term, key in self.mapping.keys.items():
            context[key] = {"@id": term, "@type": "@id"} if term in _LINKS else term
        entries = ",\n".join(f"    {string(key)}: {json.dumps(value)}" for key, value in context.items())
        name = f'  "id": {string(self.graph)},\n' if self.graph else ""
        return f'{{\n  "@context": {{\n{entries}\n  }},\n{name}  "@graph": [\n'

    def body(self, units: Iterable[Unit]) -> str:
        return self.separator.join([self._node(node) for unit in units for node in unit.nodes])

    def foot(self) -> str:
        return "\n  ]\n}\n"

    def _node(self, node: Node) -> str:
        values: dict[str, list[str]] = {}
        for term, value in node[1]:
            values.setdefault(term, []).append(self._value(term, value))
        entries = [f'"id": {string(node[0])}']
        for term, texts in values.items():
            text = texts[0] if len(texts) == 1 else "[\n        " + ",\n        ".join(texts) + "\n      ]"
            entries.append(f"{self._keys[term]}: {text}")
        return "    {\n      " + ",\n      ".join(entries) + "\n    }"

    def _value(self, term: str, value: str | Text) -> str:
        coerced = term in _LINKS and term in self.mapping.keys
        if isinstance(value, str):
            if term == "rdf:type":
                return self._keys[value]
            return string(value) if coerced else f'{{"id": {string(value)}}}'
        text, tag = value
        if not tag:
            return f'{{"@value": {string(text)}}}' if coerced else string(text)
        return f'{{"@value": {string(text)}, "{"@type" if ":" in tag else "@language"}": "{tag}"}}'
