"""The properties that a query may give and a column may be made of: their names, and their values for a record."""

from itertools import chain, islice
from typing import NamedTuple

from ....model import Text
from ...documents import PARTS
from ...graph import entity_of, prefixed
from ...search import words
from ...search.lookup import Entry
from ...visit import Visit
from .identifiers import Identities

MOST_VALUES = 1000
# These hold the graph together or are about the whole file; and a hidden form is not for display.
_UNOFFERED = {
    *PARTS,
    *("skos:hiddenLabel", "skos:inScheme", "skos:hasTopConcept", "skos:topConceptOf", "skosxl:literalForm"),
    *("dct:license", "dct:publisher", "dct:title", "geo:asWKT", "rdan:P80070", "rdan:P80113"),
}
_OF_ANY_HEADING = (
    *("skos:prefLabel", "skos:altLabel", "dct:identifier", "skos:exactMatch", "owl:sameAs"),
    *("skos:broader", "skos:narrower", "skos:related", "skos:note", "skos:scopeNote"),
)
_UNPROPOSED = ("authorized", "variant", "gender")  # the labels again, and what is private


class Property(NamedTuple):
    """A term of the graph, or the number at an agency."""

    id: str
    name: str
    term: str = ""
    agency: str = ""


class Properties:
    def __init__(self, visit: Visit) -> None:
        self._visit, self._mapping = visit, visit.site.vocabulary.mapping
        self.identities = Identities(visit)

    def named(self, name: str) -> Property | None:
        """By its key in JSON-LD, its prefixed name or its address; or by the key of an agency."""
        mapping = self._mapping
        term = next((term for term, key in mapping.keys.items() if key == name), "")
        if not term and name.lower() in mapping.agencies:
            return self._of_agency(name.lower())
        address = self._visit.site.vocabulary.address(term or name)
        term = prefixed(address, mapping.prefixes)
        return self._of_term(term) if term != address and term not in _UNOFFERED else None

    def proposed(self, kinds: list[str]) -> list[Property]:
        """For headings of these classes, the most useful first."""
        mapping = self._mapping
        entities = (one.entity for kind in kinds for one in mapping.kinds.values() if one.class_ == kind and one.entity)
        attributes = [item for entity in entities for item in mapping.entities[entity].attributes.items()]
        dates = [term for name, term in attributes if name in ("start", "end")]
        others = [term for name, term in attributes if name not in _UNPROPOSED and term not in _UNOFFERED]
        agencies = [self._of_agency(key) for key in self._visit.index.about.agencies if key in mapping.agencies]
        first = map(self._of_term, (*dates, *_OF_ANY_HEADING[:5]))
        return list(dict.fromkeys([*first, *agencies, *map(self._of_term, (*others, *_OF_ANY_HEADING))]))

    def suggested(self, typed: str) -> list[Property]:
        keys = self._mapping.keys
        terms = (term for term, key in keys.items() if key[0].islower() and term not in _UNOFFERED)
        every = [*self.proposed(self._visit.index.kinds), *map(self._of_agency, self._mapping.agencies)]
        pieces = words.sought(typed)
        found = [
            one
            for one in dict.fromkeys([*every, *map(self._of_term, terms)])
            if words.holds(f"{one.id} {one.name}", pieces)
        ]
        return sorted(found, key=lambda one: words.key(typed) not in (words.key(one.id), words.key(one.name)))

    def values(self, entry: Entry, wanted: Property) -> list[str | Text | Entry]:
        """Of the heading and of its entity. An address that has a label here is given as its entry."""
        visit = self._visit
        if wanted.agency:
            numbers = self.identities.numbers(entry)
            return [(text, "") for text in sorted(one.number for one in numbers if one.agency == wanted.agency)]
        graph, subjects = visit.edition.graph, (entry.address, entity_of(entry.address))
        found = islice(chain.from_iterable(graph.values(one, wanted.term) for one in subjects), MOST_VALUES)
        ordered = sorted(set(found), key=lambda value: (value[0] != entry.text, str(value)))
        if wanted.term in self.identities.terms or wanted.term.endswith(("Match", "seeAlso")):
            return list(ordered)
        return [self._entry(one) or one if isinstance(one, str) else one for one in ordered]

    def _entry(self, address: str) -> Entry | None:
        return next(filter(None, map(self._visit.index.entry, self._visit.site.vocabulary.headings_of(address))), None)

    def _of_term(self, term: str) -> Property:
        return Property(self._mapping.keys.get(term, term), self._visit.say.term(term), term)

    def _of_agency(self, key: str) -> Property:
        return Property(key, self._visit.site.vocabulary.agencies.title(key), agency=key)
