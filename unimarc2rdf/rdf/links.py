"""The statements that a link gives: between two concepts, and between the two things that they name."""

from functools import lru_cache

from ..mapping import Mapping
from ..mapping.addresses import Addresses
from ..mapping.agencies import Agencies
from ..model import AgencyNumber, Authority, Link, Statement

_SKOS = {"broader": "skos:broader", "narrower": "skos:narrower", "related": "skos:related"}
_MATCHES = {"broader": "skos:broadMatch", "narrower": "skos:narrowMatch", "related": "skos:relatedMatch"}
_PLAIN = {"parallel": "skos:exactMatch", "counterpart": "skos:closeMatch"}
_TEXTUAL = {"see": "rdfs:seeAlso", "successor": "dct:isReplacedBy"}


class Links:
    def __init__(self, mapping: Mapping, addresses: Addresses, agencies: Agencies, entities: bool) -> None:
        self._mapping, self._addresses, self._agencies, self._entities = mapping, addresses, agencies, entities
        self._terms = lru_cache(4096)(self._rda_terms)
        # The links of neighbouring records often go to one heading.
        self._abroad = lru_cache(4096)(lambda name: agencies.addresses(AgencyNumber.named(name)))

    def target(self, link: Link) -> str:
        """The address that a link goes to."""
        if link.way == "agency":
            heading, thing = self._abroad(link.name)
            return heading or thing
        return self._addresses.concept(link.name)

    def describe(
        self, authority: Authority, link: Link, target: str, concept: list[Statement], entity: list[Statement]
    ) -> None:
        """Add what the link says to the statements about the concept and about its entity."""
        tracing = link.tracing
        role = tracing.role
        conceptual = authority.live and link.state != "reference"
        if role in _TEXTUAL:
            concept.append((_TEXTUAL[role], target))
        elif role == "entity":
            pass
        elif not conceptual:
            concept.append(("rdfs:seeAlso", target))
        elif tracing.term:
            concept.append((tracing.term, target))
        elif role in _PLAIN:
            concept.append((_PLAIN[role] if tracing.relation == "related" else _MATCHES[tracing.relation], target))
        elif link.relation:
            concept.append(((_MATCHES if role == "system" else _SKOS)[link.relation], target))
        if not self._entities or role in _TEXTUAL:
            return
        if (tracing.phrase or tracing.years) and (heading := tracing.text or link.heading):
            note = f"{tracing.phrase} {heading} ({tracing.years})" if tracing.years else f"{tracing.phrase} {heading}"
            concept.append(("u2r:referenceNote", (note.lstrip(), tracing.phrase_language)))
        if not conceptual or role in ("system", "counterpart"):
            return
        thing = self._thing(link, target)
        terms = self._terms(authority.kind, link.kind, tracing.relationships, role, bool(thing))
        for term, subject, goal in terms:
            (concept if subject == "concept" else entity).append((term, target if goal == "concept" else thing))
        if role == "entity" and not terms and link.way == "agency" and entity:
            self._without_thing(authority, link, target, concept, entity)

    def _without_thing(
        self, authority: Authority, link: Link, target: str, concept: list[Statement], entity: list[Statement]
    ) -> None:
        """The agency has an address for its record alone. The link goes to that, and a place keeps its name."""
        concept.append(("rdfs:seeAlso", target))
        attributes, tracing = (
            self._mapping.entities[self._mapping.kinds[authority.kind].entity].attributes,
            link.tracing,
        )
        if tracing.text:
            named = filter(None, map(attributes.get, tracing.relationships))
            entity += [(term, (tracing.text, tracing.language)) for term in named]

    def _thing(self, link: Link, target: str) -> str:
        """The address of the entity at the far end; "" if there is none."""
        entity = self._mapping.kinds[link.kind].entity if link.kind else ""
        if link.state == "deleted" or (link.kind and not entity):
            return ""
        if link.state == "absent" and link.tracing.thing:
            return link.tracing.thing
        if link.way == "agency":  # no address is ever made up in somebody else's namespace
            if thing := self._abroad(link.name)[1]:
                return thing
            agent = self._mapping.entities[entity].agent if entity else "creator" in link.tracing.relationships
            return self._agencies.addresses(AgencyNumber.named(link.name), True)[1] if agent else ""
        return target + ("-entity" if "#" in target else "#entity")

    def _rda_terms(
        self, kind: str, traced_kind: str, names: tuple[str, ...], role: str, has_thing: bool
    ) -> list[tuple[str, str, str]]:
        """Each property for a link, with what it is said of and what it points to: "concept" or "entity"."""
        mapping = self._mapping
        own, other = mapping.kinds[kind], mapping.kinds.get(traced_kind)
        relationships = [mapping.relationships[name] for name in names]
        terms = []
        if role == "link":
            agents = all(
                one and one.group in mapping.entities and mapping.entities[one.group].agent for one in (own, other)
            )
            terms += [
                (one.link, "concept", "concept") for one in relationships if one.link and (agents or not one.agents)
            ]
        if not own.entity:
            return terms
        traced = "none" if not has_thing else other.entity if other else "agent"
        if role == "parallel":
            return [("owl:sameAs", "entity", "entity")] if traced == own.entity and not names else []
        pair, bare = f"{own.entity} {traced}", f"{own.entity} none"
        specific = [
            (one.entities[pair], "entity", "entity" if has_thing else "concept")
            if pair in one.entities
            else (one.entities[bare], "entity", "concept")
            for one in relationships
            if pair in one.entities or bare in one.entities
        ]
        general = mapping.relationships["related"].entities.get(pair)
        terms += specific or ([(general, "entity", "entity" if has_thing else "concept")] if general else [])
        return terms + [(one.also[pair], "entity", "entity") for one in relationships if pair in one.also and has_thing]
