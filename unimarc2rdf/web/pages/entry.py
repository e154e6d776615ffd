"""Sorts what the graph says of an entry into the parts of a displayed authority entry."""

from dataclasses import dataclass, field
from itertools import islice

from ...model import Statement, Text
from ..documents import PARTS
from ..graph import Graph, entity_of
from ..search import words
from ..search.lookup import Entry, Index
from ..search.tables import LIST_LENGTH, WORKS
from .vocabulary import Vocabulary

_NOTES = (
    "skos:scopeNote",
    "skos:note",
    "skos:definition",
    "skos:example",
    "skos:historyNote",
    "skos:changeNote",
    "skos:editorialNote",
)
_LABELS = ("skos:prefLabel", "rdfs:label")
_UNSHOWN = {*PARTS, "rdf:type", "skos:hiddenLabel", "skos:inScheme", "skos:topConceptOf", "owl:deprecated"}
_MATCHES = ("skos:exactMatch", "skos:closeMatch", "skos:broadMatch", "skos:narrowMatch", "skos:relatedMatch")
_OF_RECORD = ("dct:identifier", "dct:created", "dct:modified")
_OF_HEADING = ("u2r:nationality",)  # our other properties with text are about the record
_MOST_LINES, _MOST_ANCESTORS = 10, 30


@dataclass
class Link:
    address: str
    entry: Entry | None  # None for an address that the graph says nothing of
    terms: list[str] = field(default_factory=list)  # what it is to the entry
    phrases: list[Text] = field(default_factory=list)  # the record's own words for that
    ancestors: list["Link"] = field(default_factory=list)  # of a broader heading, from the top down


Value = Text | Link


def _paged(graph: Graph, index: Index, subject: str, page: int) -> tuple[list[Statement], dict[str, int]]:
    """What is said of a subject, with one page of each long list, and the whole lengths of those lists."""
    lengths = index.lengths(subject)
    if not lengths:
        return graph.statements(subject), {}
    statements: list[Statement] = []
    for term, length in lengths.items():
        values = index.listed(subject, term, page) if length else graph.values(subject, term)
        statements += [(term, value) for value in values]
    return statements, {term: length for term, length in lengths.items() if length}


def ancestors(graph: Graph, index: Index, below: list[str]) -> list[Link]:
    """One line of headings above the last of `below`, from the top down. It ends where it would run in a circle."""
    line = list(below)
    while len(line) < _MOST_ANCESTORS:
        above = [str(one) for one in islice(graph.values(line[-1], "skos:broader"), _MOST_LINES)]
        if not (fresh := [one for one in above if one not in line]):
            break
        line.append(min(fresh))
    return [Link(one, index.entry(one)) for one in reversed(line[len(below) :])]


def filed(links: list[Link]) -> list[Link]:
    return sorted(links, key=lambda link: (words.filing(link.entry.text) if link.entry else "", link.address))


class Display:
    def __init__(self, entry: Entry, page: int, graph: Graph, index: Index, vocabulary: Vocabulary) -> None:
        self.entry, self._graph, self._index, self._vocabulary = entry, graph, index, vocabulary
        statements, self.lengths = _paged(graph, index, entry.address, page)
        self._said = _grouped(statements)
        self._thing = _grouped([one for focus in self._addresses("foaf:focus") for one in graph.statements(focus)])
        self.classes = self._thing.get("rdf:type", [])  # of its entity
        self.number = next((one[0] for one in self._said.get("dct:identifier", [])), "")  # its 001
        self.same_as = [
            str(one) for one in (*self._said.get("skos:exactMatch", []), *self._thing.get("owl:sameAs", []))
        ]
        self.own_tags: list[str] = []  # those that the heading stands under
        self.parallels = self._parallels()
        self.variants = self._variants()
        self.notes = [(term, texts) for term in _NOTES if (texts := self._texts(term))]
        self.sources = [self._value(value) for value in self._said.pop("dct:source", [])]
        self.successors, self.broader, self.narrower, self.see_also = (
            filed([self._link(address) for address in self._addresses(term)])
            for term in ("dct:isReplacedBy", "skos:broader", "skos:narrower", "skos:related")
        )
        for link in self.broader[:_MOST_LINES]:
            link.ancestors = ancestors(graph, index, [entry.address, link.address])
        self.elsewhere: list[Link] = []
        self._add_matches()
        self.facts: dict[str, list[Value]] = {}
        self.record: dict[str, list[Value]] = {}
        self.references = self._texts("u2r:referenceNote")
        self._add_the_rest()
        self.references = [note for note in self.references if not self._attach(note)]
        works = index.listed(entry.address, WORKS, page) if entry.state != "placeholder" else {}
        self.works = [self._link(address, *roles) for address, roles in works.items()]
        self.see_also = [link for link in self.see_also if link.address not in works or link.terms or link.phrases]
        self.referrers = self._referrers() if entry.state == "placeholder" else []

    def _addresses(self, term: str) -> list[str]:
        return [value for value in self._said.pop(term, []) if isinstance(value, str)]

    def _texts(self, term: str) -> list[Text]:
        return [value for value in self._said.pop(term, []) if isinstance(value, tuple)]

    def _link(self, address: str, *terms: str) -> Link:
        return Link(address, self._index.entry(address), list(terms))

    def _value(self, value: str | Text) -> Value:
        return self._link(value) if isinstance(value, str) else value

    def _parallels(self) -> dict[Text, list[str]]:
        """The other forms of the heading, each with all its tags. SKOS makes one a variant if its tag is taken."""
        labels = [text for term in _LABELS for text in self._texts(term)]
        labels += [
            text
            for term in self._vocabulary.authorized
            for text in self._thing.get(term, [])
            if isinstance(text, tuple)
        ]
        tags: dict[str, list[str]] = {}
        for text, tag in sorted(set(labels), key=lambda label: (label[1], label[0])):
            tags.setdefault(text, []).append(tag)
        self.own_tags += tags.pop(self.entry.text, [])
        own = {form.label[0]: form.label[1] for form in self._index.labels(self.entry)} if tags else {}
        return {(text, own.get(text, found[0])): found for text, found in tags.items()}

    def _variants(self) -> dict[Text, list[str]]:
        parallels = {text for text, _ in self.parallels} | {self.entry.text}
        labels = sorted(self._texts("skos:altLabel"), key=lambda label: (words.filing(label[0]), label))
        by_text = {text: (text, tag) for text, tag in labels if text not in parallels}
        variants: dict[Text, list[str]] = {label: [] for label in by_text.values()}
        for term in sorted(self._vocabulary.variants & self._said.keys()):
            for text, _ in self._texts(term):
                if text in by_text:
                    variants[by_text[text]].append(term)
        return variants

    def _add_matches(self) -> None:
        for term in (*_MATCHES, "rdfs:seeAlso"):
            for address in self._addresses(term):
                link = self._link(address, *([term] if term in _MATCHES else []))
                is_record = link.entry is not None and link.entry.state != "placeholder"
                here = is_record or (link.entry is not None and not link.terms)
                if known := next((one for one in self.see_also if one.address == address and here), None):
                    known.terms += link.terms
                else:
                    (self.see_also if here else self.elsewhere).append(link)

    def _add_the_rest(self) -> None:
        """A relationship goes to the link that it explains. Anything else is listed, so that nothing is left out."""
        vocabulary = self._vocabulary
        links = {link.address: link for link in (*self.elsewhere, *self.broader, *self.narrower, *self.see_also)}
        self._thing["geo:asWKT"] = [
            shape
            for box in self._thing.get("geo:hasBoundingBox", [])
            for shape in self._graph.values(str(box), "geo:asWKT")
        ]
        order = {term: place for place, term in enumerate((*_OF_RECORD, *vocabulary.attribute_order))}
        rest = [*self._said.items(), *self._thing.items()]
        for term, values in sorted(rest, key=lambda item: (order.get(item[0], len(order)), item[0])):
            if term in _UNSHOWN or term in vocabulary.access_points:
                continue
            for value in values:
                if isinstance(value, str):
                    headings = vocabulary.headings_of(value)
                    if link := next((links[one] for one in headings if one in links), None):
                        link.terms += [] if term in vocabulary.general or term == "owl:sameAs" else [term]
                        continue
                    value = next(filter(self._index.entry, headings), value)
                of_record = term in _OF_RECORD or (term.startswith("u2r:") and term not in _OF_HEADING)
                listed = self.record if of_record and isinstance(value, tuple) else self.facts
                listed.setdefault(term, []).append(self._value(value))

    def _attach(self, note: Text) -> bool:
        """Put the phrase of a reference before the link whose heading the reference ends with."""
        text, tag = note
        fitting = [
            (len(heading), heading, link)
            for link in (*self.see_also, *self.broader, *self.narrower, *self.elsewhere)
            if link.entry and text.endswith(" " + (heading := link.entry.text))
        ]
        longest = [one for one in fitting if one[0] == max(length for length, _, _ in fitting)]
        if len(longest) != 1:
            return False
        _, heading, link = longest[0]
        link.phrases.append((text.removesuffix(" " + heading), tag))
        return True

    def _referrers(self) -> list[Link]:
        targets = self.entry.address, entity_of(self.entry.address)
        subjects = {one for target in targets for one in islice(self._graph.referrers(target), LIST_LENGTH)}
        entries = {next(filter(self._index.entry, self._vocabulary.headings_of(one)), one) for one in subjects}
        return filed([self._link(address) for address in entries])


def _grouped(statements: list[Statement]) -> dict[str, list[str | Text]]:
    said: dict[str, list[str | Text]] = {}
    for term, value in sorted(statements, key=lambda statement: str(statement[1])):
        said.setdefault(term, []).append(value)
    return said
