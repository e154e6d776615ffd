"""What each profile says of a record."""

from operator import itemgetter

from ..findings import Finding
from ..mapping import Mapping
from ..mapping.addresses import Addresses
from ..mapping.agencies import Agencies
from ..model import Authority, Linked, Statement
from ..settings.options import Profile
from .graph import Node, Unit, node
from .labels import Label, label_nodes, share_out
from .links import Links

_CLASSES = {"authority": "skos:Concept", "reference": "u2r:ReferenceEntry", "explanatory": "u2r:ExplanatoryEntry"}
_SURE = ("own", "stated")
# Each loose match, and the links to the same address that it gives way to.
_YIELDS_TO = {
    "skos:closeMatch": (),
    "skos:broadMatch": ("skos:exactMatch", "skos:related"),
    "skos:narrowMatch": ("skos:exactMatch", "skos:related"),
    "skos:relatedMatch": ("skos:exactMatch", "skos:broadMatch", "skos:narrowMatch", "skos:broader", "skos:narrower"),
}
_MATCHES, _TERM = frozenset(_YIELDS_TO), itemgetter(0)


class Describer:
    def __init__(self, mapping: Mapping, addresses: Addresses, agencies: Agencies, profile: Profile) -> None:
        self._mapping, self._addresses, self._agencies = mapping, addresses, agencies
        self._rda, self._full = profile != "skos", profile == "full"
        self._links = Links(mapping, addresses, agencies, self._rda)

    def units(self, linked: Linked) -> list[Unit]:
        """The record, and the placeholders that it is the first to name. May add to the record's findings."""
        authority, addresses = linked.authority, self._addresses
        address = addresses.concept(authority.name)
        labels = share_out(authority)
        concept = self._identity(authority, labels)
        entity = self._entity(authority, labels)
        placeholders = []
        for link in linked.links:
            target = self._links.target(link)
            self._links.describe(authority, link, target, concept, entity)
            if link.describes and target != address:
                label: Statement = ("rdfs:label", (link.tracing.text, link.tracing.language))
                placeholders.append(Unit("placeholder", target, [(target, [label])]))
        for relation, name in linked.inverse:
            concept.append(("skos:" + relation, addresses.concept(name)))
        if not authority.deleted:
            self._add_numbers(authority, address, concept, entity)
        concept += authority.notes if authority.live else map(_unmatched, authority.notes)
        if linked.top:
            concept.append(("skos:topConceptOf", addresses.scheme))
        concept.append(("skos:inScheme", addresses.scheme))
        if authority.id:
            concept.append(("dct:identifier", (authority.id, "")))
        nodes = self._parts(authority, address, labels, concept, entity)
        if not _MATCHES.isdisjoint(map(_TERM, concept)):
            concept = _reconciled(concept, authority, address)
        return [Unit("record", address, [node(address, concept), *nodes]), *placeholders]

    def _identity(self, authority: Authority, labels: list[Label]) -> list[Statement]:
        """Its classes and its labels."""
        said: list[Statement] = [("rdf:type", _CLASSES[authority.entry])]
        concept = authority.entry == "authority"
        if self._rda and concept and authority.kind:
            said.append(("rdf:type", self._mapping.kinds[authority.kind].class_))
        if authority.deleted:
            said.append(("owl:deprecated", ("true", "xsd:boolean")))
        for form, text, term in labels:
            said.append(("rdfs:label" if not concept and term == "skos:prefLabel" else term, text))
            special = form.relationship and self._mapping.relationships[form.relationship].variant
            if special and self._rda and concept and term == "skos:altLabel":
                said.append((special, text))
        return said

    def _entity(self, authority: Authority, labels: list[Label]) -> list[Statement]:
        """The class, the access points and the attributes of the thing that it names; nothing if it has none."""
        if not self._rda or not authority.live or not (type := self._mapping.kinds[authority.kind].entity):
            return []
        entity = self._mapping.entities[type]
        said: list[Statement] = [("rdf:type", entity.class_)]
        headings, parallels = set(map(id, authority.headings)), set(map(id, authority.parallels))
        for form, text, _ in labels:
            term = entity.attributes.get("authorized" if id(form) in headings else "variant")
            if term and not form.hidden and id(form) not in parallels:
                said.append((term, text))
        return said + authority.attributes

    def _add_numbers(
        self, authority: Authority, address: str, concept: list[Statement], entity: list[Statement]
    ) -> None:
        for number in authority.numbers:
            heading, thing = self._agencies.addresses(number.value) if number.standing in _SURE else ("", "")
            if heading and heading != address:
                concept.append(("skos:exactMatch" if authority.live else "rdfs:seeAlso", heading))
            elif thing and not heading:  # ISNI, VIAF and their like name the thing, not the heading
                concept.append(("rdfs:seeAlso", thing))
                if entity:
                    entity.append(("owl:sameAs", thing))

    def _parts(
        self, authority: Authority, address: str, labels: list[Label], concept: list[Statement], entity: list[Statement]
    ) -> list[Node]:
        """The other subjects of the record. Their links from the concept are added to `concept`."""
        addresses, nodes = self._addresses, []
        if self._rda and authority.entry == "authority":
            concept += authority.details
        if entity:
            attributes = self._mapping.entities[self._mapping.kinds[authority.kind].entity].attributes
            if authority.box and (box := attributes.get("box")):
                entity.append((box, addresses.part(address, "box")))
                extent: list[Statement] = [
                    ("rdf:type", "geo:Geometry"),
                    ("geo:asWKT", (authority.box, "geo:wktLiteral")),
                ]
                nodes.append((addresses.part(address, "box"), extent))
            nodes.insert(0, node(addresses.part(address, "entity"), entity))
            concept.append(("foaf:focus", nodes[0][0]))
        if self._full:
            concept += authority.provenance
            if authority.entry == "authority":
                statements, described = label_nodes(labels, address, addresses)
                concept += statements
                nodes += described
        return nodes


def _unmatched(statement: Statement) -> Statement:
    """Only a concept in use can match another."""
    term, value = statement
    return ("rdfs:seeAlso", value) if term in _YIELDS_TO or term == "skos:exactMatch" else statement


def _reconciled(concept: list[Statement], authority: Authority, address: str) -> list[Statement]:
    """Without the matches that SKOS forbids beside another link to the same address (S27, S46), or to itself."""
    matches = [statement for statement in concept if statement[0] in _YIELDS_TO]
    said = set(concept)
    dropped = {
        (term, goal)
        for term, goal in matches
        if goal == address or any((other, goal) in said for other in _YIELDS_TO[term])
    }
    for term, goal in sorted(dropped):
        message = f"{term} to {goal} contradicts another link of the record, and is left out. Delete one."
        authority.findings.append(Finding("match-contradicted", "warning", message))
    return [statement for statement in concept if statement not in dropped]
