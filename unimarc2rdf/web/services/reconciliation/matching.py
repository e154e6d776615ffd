"""Finds the records that a query may mean, and says whether one of them is sure."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ...search import words
from ...search.finding import Finder
from ...search.lookup import Entry, Form
from ...search.slips import corrections
from ...search.tables import HEADING
from ...visit import Visit
from . import names
from .fitting import ABRIDGED, SAME, SIMILAR, Fit, fit
from .identifiers import Proof, identifier
from .properties import Properties, Property
from .queries import Query

_MOST_NAMESAKES = 2000  # forms; among more, none is sure
_LOOKED_AT = 20  # forms for each way of finding names that are only alike
_MOST_COMPARED = 50  # records whose numbers and other properties are read
_NO_NAME = names.parsed("")


class Candidate(NamedTuple):
    entry: Entry
    score: int
    match: bool


class Matching:
    """The work on one query. A match is taken unseen, so only a sure one is one."""

    def __init__(self, visit: Visit, finder: Finder, properties: Properties, query: Query) -> None:
        self._visit, self._finder, self._properties = visit, finder, properties
        self._as_number = identifier(query.cell, visit.site.vocabulary.agencies)
        if self._as_number.tells and not next(finder.equal(query.cell), None):  # "Fast 5" may be a title
            query = replace(query, cell="", identifiers=[self._as_number, *query.identifiers])
        self._query, self._cell = query, names.parsed(query.cell)
        self._proofs: dict[Entry, Proof] = {}
        self._fits: dict[Entry, list[Fit]] = {}
        self._seen: set[int] = set()
        self._all_seen = True

    def candidates(self) -> list[Candidate]:
        """The concepts in use, best first."""
        cell, finder = self._cell, self._finder
        self._by_numbers()
        self._namesakes(finder.equal(self._query.cell))
        for name in dict.fromkeys((cell.words, cell.core(True))):
            self._namesakes(finder.namesakes(" ".join(name)))
        ranked, sure = self._judged()
        if not sure and cell.key:
            self._alike()
            ranked, sure = self._judged()
        return [Candidate(one.entry, one.score, sure and not place) for place, one in enumerate(ranked)]

    def _by_numbers(self) -> None:
        query, identities = self._query, self._properties.identities
        for given in query.identifiers:
            for entry, proof in identities.find(self._finder, given).items():
                self._proofs[entry] = max(proof, self._proofs.get(entry, proof))
        for entry in self._proofs:
            self._add(self._finder.index.labels(entry))
        if not query.cell:
            return
        for entry, proof in identities.find(self._finder, self._as_number).items():
            found = fit(query, _NO_NAME, Form(HEADING, entry.heading, entry), proof)
            short = len(query.cell) <= 4  # it may as well be a year or a title
            self._note(found._replace(enough=False) if short else found)

    def _namesakes(self, forms: Iterator[Form]) -> None:
        self._add(islice(forms, _MOST_NAMESAKES))
        self._all_seen &= next(forms, None) is None

    def _alike(self) -> None:
        """Ever less of the name is asked for, until something is found: a word may be misspelt, or one too many."""
        finder, name = self._finder, self._cell.text if self._cell.words else self._query.cell
        self._worded(name)
        has_initials = any(len(word) == 1 for word in self._cell.words)
        fits = (one for some in self._fits.values() for one in some)
        if not any(one.evidence.named or (has_initials and one.score >= ABRIDGED) for one in fits):
            for text in corrections(finder, name):
                self._namesakes(finder.namesakes(text))
                self._worded(text)
        pieces = words.sought(name)
        longest = sorted(pieces, key=len, reverse=True)[:3]
        fewer = [" ".join(one for one in pieces if one != left) for left in longest[::-1] if len(pieces) > 2]
        for attempts in ([" ".join(piece[:3] for piece in pieces)], fewer, longest):
            for text in () if self._seen else attempts:
                self._add(islice(finder.worded(text), _LOOKED_AT // len(attempts)))

    def _worded(self, name: str) -> None:
        """Also with a year, which finds one J. Martin among hundreds."""
        dates = (year for date in (self._cell.years, *self._query.dates) for year in date if year.is_known)
        for text in (*(f"{name} {year.digits}" for year in islice(dates, 1)), name):
            self._add(islice(self._finder.worded(text), _LOOKED_AT))

    def _add(self, forms: Iterable[Form]) -> None:
        for form in forms:
            if not form.id or form.id not in self._seen:
                self._seen.add(form.id)
                self._note(fit(self._query, self._cell, form, self._proofs.get(form.entry, Proof.NONE)))

    def _note(self, found: Fit) -> None:
        if found.score and found.entry.state == "live":
            self._fits.setdefault(found.entry, []).append(found)
        elif found.score:
            for entry in self._instead(found.entry):
                led = Fit(entry, min(found.score, SIMILAR), found.evidence, rival=found.rival)
                self._fits.setdefault(entry, []).append(led)

    def _instead(self, unused: Entry) -> list[Entry]:
        """The concepts that a deleted record or a reference entry sends the reader to."""
        graph, kinds = self._visit.edition.graph, self._finder.kinds
        addresses = [one for term in ("dct:isReplacedBy", "rdfs:seeAlso") for one in graph.values(unused.address, term)]
        entries = (self._finder.index.entry(str(address)) for address in addresses)
        return [entry for entry in entries if entry and entry.state == "live" and (not kinds or entry.kind in kinds)]

    def _judged(self) -> tuple[list[Fit], bool]:
        """The best fit of each record, and whether the first is sure."""
        ranked = self._ranked()
        if ranked and ranked[0].enough and ranked[0].name:
            count = len(self._seen)
            self._namesakes(self._finder.continued(ranked[0].name))  # such as "Martin, Paul, Sir"
            ranked = self._ranked() if len(self._seen) > count else ranked
        if not (ranked and ranked[0].enough and self._all_seen):
            return ranked, False
        first = ranked[0]
        if Proof.OWN in self._proofs.values() and not first.evidence.identified:  # the number is someone else's
            return ranked, False
        rivals = (one for best in ranked[1:] if best.rival for one in self._fits[best.entry] if one.rival)
        several = self._visit.edition.graph.values(first.entry.address, "u2r:undifferentiated")
        alone = all(first.evidence.beats(one.evidence) for one in rivals)
        return ranked, alone and all(value[0] != "true" for value in several)

    def _ranked(self) -> list[Fit]:
        best = []
        for some in self._fits.values():
            found = max(some, key=lambda one: (one.enough, one.score, one.evidence))
            best.append(found._replace(score=max(one.score for one in some), rival=any(one.rival for one in some)))
        best.sort(key=_order)
        if self._query.identifiers or self._query.others:
            best = sorted([*map(self._compared, best[:_MOST_COMPARED]), *best[_MOST_COMPARED:]], key=_order)
        return best

    def _compared(self, found: Fit) -> Fit:
        """After a look at what the index does not hold."""
        query, entry = self._query, found.entry
        if any(self._properties.identities.is_against(given, entry) for given in query.identifiers):
            return found.contradicted()
        verdicts = [self._has(entry, wanted, texts) for wanted, texts in query.others]
        beyond_doubt = found.evidence.identified or found.evidence.years > 1
        score = min(found.score + verdicts.count(True), SAME) - verdicts.count(False)
        return found._replace(score=max(score, 1), enough=found.enough and (beyond_doubt or False not in verdicts))

    def _has(self, entry: Entry, wanted: Property, texts: list[str]) -> bool | None:
        """None if the record says nothing of it."""
        own: list[str] = []
        for value in self._properties.values(entry, wanted):
            if isinstance(value, Entry):
                own += [value.name, value.address, value.text, words.unqualified(value.text)]
            else:
                text = value if isinstance(value, str) else value[0]
                short = text.rpartition("/")[2] if isinstance(value, str) else words.unqualified(text)
                own += [text, short, self._visit.say.value(wanted.term, value)]
        return not (set(map(words.key, own)) - {""}).isdisjoint(map(words.key, texts)) if own else None


def _order(found: Fit) -> tuple[object, ...]:
    return -found.score, [-one for one in found.evidence], found.entry.text, found.entry.address
