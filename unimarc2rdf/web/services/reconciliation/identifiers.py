"""The numbers and addresses that say who or what a record is, and those that a query gives."""

import re
from collections.abc import Iterator
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple

from ....mapping.agencies import Agencies, Mistyped
from ....model import AgencyNumber
from ...graph import concept_of, entity_of
from ...search.finding import Finder
from ...search.lookup import Entry
from ...visit import Visit

PERSON = "madsrdf:PersonalName"
_WEB = re.compile(r"https?://(?:www\.)?(\S+?)/?", re.IGNORECASE).fullmatch
_LABELLED = re.compile(r"([^\s:]+)[\s:]+(.+)").fullmatch  # "VIAF 46766944"
_MOST_FOUND = 20


class Proof(IntEnum):
    """What an identifier says of a record."""

    NONE = 0
    LINKED = 1  # the record has it, but not as its own: as a class number, say, or a close match
    BARE = 2  # the record has these digits, at an agency that the query does not name
    OWN = 3


class Identifier(NamedTuple):
    text: str
    numbers: frozenset[AgencyNumber]  # what it may be, if it tells its agency
    mistyped: bool = False

    @property
    def tells(self) -> bool:
        """Whether it can be no name, and no number of someone else."""
        return bool(self.numbers or _WEB(self.text))


def identifier(text: str, agencies: Agencies, agency: str = "") -> Identifier:
    """`agency` is the key of the agency that a bare number is of, if that is known."""
    try:
        number = agencies.identify(text)
        if not number and (labelled := _LABELLED(text)):
            number = agencies.identify(labelled[2], labelled[1])
        if number or agency:
            return Identifier(text, frozenset([number or agencies.number(agency, text)]))
    except Mistyped:
        return Identifier(text, frozenset(), mistyped=True)
    numbers = set()
    for key in (key for key, row in agencies.rows.items() if row.check == "iso-7064"):
        with suppress(Mistyped):  # sixteen characters that pass the check of an ISNI are no accident
            numbers.add(agencies.number(key, text))
    return Identifier(text, frozenset(numbers))


def _plain(text: str) -> str:
    return web[1] if (web := _WEB(text)) else text.replace(" ", "").casefold()


class Identities:
    def __init__(self, visit: Visit) -> None:
        self._graph, self._agencies = visit.edition.graph, visit.site.vocabulary.agencies
        entities = visit.site.vocabulary.mapping.entities.values()
        self.terms = {"dct:identifier", "skos:exactMatch", "owl:sameAs"}
        self.terms |= {one.attributes["identifier"] for one in entities if "identifier" in one.attributes}
        self._known: dict[Entry, tuple[set[AgencyNumber], set[str]]] = {}

    def numbers(self, entry: Entry) -> set[AgencyNumber]:
        return self._of(entry)[0]

    def find(self, finder: Finder, given: Identifier) -> dict[Entry, Proof]:
        found = dict.fromkeys(finder.numbered(given.text), Proof.LINKED)
        for number in sorted(given.numbers, key=str):
            found |= dict.fromkeys(finder.numbered(self._agencies.address(number) or number.number), Proof.LINKED)
        if len(found) > _MOST_FOUND:  # what so many share identifies none of them
            found = {entry: proof for at, (entry, proof) in enumerate(found.items()) if at < _MOST_FOUND}
            return found | {entry: Proof.OWN for entry in found if _is_own_name(given, entry)}
        if found and not given.tells:
            found |= dict.fromkeys(finder.numbered(given.text, sorted(self.terms)), Proof.BARE)
        return found | {entry: Proof.OWN for entry in found if self._is_own(given, entry)}

    def is_against(self, given: Identifier, entry: Entry) -> bool:
        agencies = {number.agency for number in given.numbers}
        own = self.numbers(entry) if agencies else set()
        return own.isdisjoint(given.numbers) and any(number.agency in agencies for number in own)

    def _is_own(self, given: Identifier, entry: Entry) -> bool:
        numbers, texts = self._of(entry)
        return _is_own_name(given, entry) or not numbers.isdisjoint(given.numbers) or _plain(given.text) in texts

    def _of(self, entry: Entry) -> tuple[set[AgencyNumber], set[str]]:
        if entry not in self._known:
            numbers, texts = set(), set()
            for term, text in self._said(entry):
                with suppress(Mistyped):
                    number = self._agencies.identify(text)
                    if number and (term in self.terms or self._agencies.rows[number.agency].thing):
                        numbers.add(number)
                if term in self.terms - {"dct:identifier"}:
                    texts.add(_plain(text))
            self._known[entry] = numbers, texts
        return self._known[entry]

    def _said(self, entry: Entry) -> Iterator[tuple[str, str]]:
        thing = self._graph.statements(entity_of(entry.address))
        # Without an entity, as in the profile skos, the ISNI of a person is only a "see also".
        loose = ["rdfs:seeAlso"] if not thing and entry.kind in ("", PERSON) else []
        terms = ["dct:identifier", "skos:exactMatch", *loose]
        heading = [(term, value) for term in terms for value in self._graph.values(entry.address, term)]
        for term, value in heading + [one for one in thing if one[0] in self.terms]:
            yield term, value if isinstance(value, str) else value[0]


def _is_own_name(given: Identifier, entry: Entry) -> bool:
    return given.text.replace(" ", "") == entry.name or _plain(concept_of(given.text)) == _plain(entry.address)
