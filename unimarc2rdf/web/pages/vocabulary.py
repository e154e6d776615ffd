"""What the terms of the graph are called, and whose an outside address is."""

import re
from contextlib import suppress

import pyoxigraph
from pyoxigraph import Literal, NamedNode, RdfFormat, Triple

from ...mapping import Mapping
from ...mapping.agencies import Agencies
from ...settings.resources import ONTOLOGY
from ..graph import expanded, prefixed

_OURS = "u2r.ttl"


def _pattern(template: str) -> re.Pattern[str]:
    return re.compile(re.sub(r"\\\{(\w+)\\\}", _blank, re.escape(template)))


def _blank(match: re.Match[str]) -> str:
    repeated = match[0] in match.string[: match.start()]
    return f"(?P={match[1]})" if repeated else f"(?P<{match[1]}>{'.' if match[1] == 'check' else '[^/#]+?'})"


def _in_words(term: str) -> str:
    name = re.split("[:/#]", term)[-1]
    if not re.fullmatch(r"[A-Za-z][a-z][A-Za-z_-]*", name):  # such as P50121
        return term
    return re.sub(r"[_-]|(?<=[a-z])(?=[A-Z])", " ", name).capitalize()


class Vocabulary:
    def __init__(self, mapping: Mapping) -> None:
        self.mapping, self.agencies = mapping, Agencies(mapping.agencies)
        self.ontology: list[Triple] = []
        # What ontology/ says of each term: the values of each property, as text or as a term, with their language.
        self.described: dict[str, dict[str, list[tuple[str, str]]]] = {}
        for path in sorted(ONTOLOGY.glob("*.ttl")):
            triples = [quad.triple for quad in pyoxigraph.parse(path=path, format=RdfFormat.TURTLE)]
            self.ontology += triples if path.name == _OURS else []
            for triple in triples:
                self._learn(triple)
        attributes = [entity.attributes for entity in mapping.entities.values()]
        self.authorized = {one["authorized"] for one in attributes if "authorized" in one}
        self.access_points = self.authorized | {one["variant"] for one in attributes if "variant" in one}
        self.countries = {"u2r:nationality", "u2r:agencyCountry", *(one.get("country") for one in attributes)}
        # The order in which the mapping lists attributes is the one that reads well: birth before death.
        self.attribute_order = list(dict.fromkeys(term for one in attributes for term in one.values()))
        self.variants = {one.variant for one in mapping.relationships.values()}
        self.links = {one.link for one in mapping.relationships.values()}
        self.general = set(mapping.relationships["related"].entities.values())  # they say no more than "see also"
        self._agencies = [
            (_pattern(template), agency.name or key, agency.heading)
            for key, agency in mapping.agencies.items()
            for template in (agency.heading, agency.thing)
            if template
        ]

    def _learn(self, triple: Triple) -> None:
        prefixes, goal = self.mapping.prefixes, triple.object
        if isinstance(triple.subject, NamedNode) and isinstance(goal, Literal | NamedNode):
            value = (
                (goal.value, goal.language or "") if isinstance(goal, Literal) else (prefixed(goal.value, prefixes), "")
            )
            said = self.described.setdefault(prefixed(triple.subject.value, prefixes), {})
            said.setdefault(prefixed(triple.predicate.value, prefixes), []).append(value)

    def label(self, term: str, language: str) -> str:
        """A term in words. One that has no label goes by its key or its name: "shelfMark" is "Shelf mark"."""
        labels = {tag: text for text, tag in self.described.get(term, {}).get("rdfs:label", [])}
        return labels.get(language) or labels.get("en") or _in_words(self.mapping.keys.get(term, term))

    def address(self, term: str) -> str:
        return expanded(term, self.mapping.prefixes)

    def agency(self, address: str) -> tuple[str, str] | None:
        """The name of the agency that an address belongs to, and the number in it."""
        for pattern, name, _ in self._agencies:
            if match := pattern.fullmatch(address):
                return name, next(iter(match.groups()), "")
        return None

    def headings_of(self, thing: str) -> list[str]:
        """The addresses that the heading of an entity may have."""
        found = [thing, thing.removesuffix("#entity"), thing.removesuffix("-entity")]
        for pattern, _, heading in self._agencies:
            if heading and (match := pattern.fullmatch(thing)):
                with suppress(KeyError):  # the two addresses write the number differently
                    found.append(heading.format_map(match.groupdict()))
        return list(dict.fromkeys(found))
