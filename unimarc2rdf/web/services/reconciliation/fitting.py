"""How well one form of one record fits a query: its score, and the evidence that a sure match needs."""

from dataclasses import dataclass
from typing import NamedTuple

from ...search.lookup import Entry, Form
from ...search.tables import HEADING
from . import names, years
from .identifiers import PERSON, Proof
from .names import Name
from .queries import Query
from .years import Agreement, Year

SAME, _SAME_BUT_ACCENTS, _YEARS, _ONE_YEAR, _NAMESAKE, _SLIP, ABRIDGED, SIMILAR = 100, 96, 95, 92, 88, 84, 82, 80
_LESS_FOR_VARIANT, _MORE_FOR_YEARS = 2, 3
_LEAST_LIKENESS = 0.4


class Evidence(NamedTuple):
    identified: bool = False
    named: bool = False
    years: int = 0
    qualified: bool = False
    complete: bool = False  # the cell has qualifiers, and the heading has no more

    def beats(self, other: "Evidence") -> bool:
        """Only if it is worse in no respect."""
        return self != other and all(mine >= theirs for mine, theirs in zip(self, other, strict=True))


class Fit(NamedTuple):
    entry: Entry
    score: int
    evidence: Evidence = Evidence()
    enough: bool = False  # for a sure match, if there is no rival
    rival: bool = False  # the query may mean this record
    name: str = ""  # the surname and forenames of a person

    def contradicted(self) -> "Fit":
        return Fit(self.entry, self.score // 2)


@dataclass
class _Comparison:
    """Of a cell with a form."""

    personal: bool
    whole: bool  # they are the same but for case, accents and punctuation
    exact: bool  # and have the same accents
    same: bool  # they have one name, whatever their qualifiers
    jumbled: bool  # their names have the same words
    near: int  # the score of a slip or of initials, else 0
    qualifiers: frozenset[str]  # those of the cell
    stray: frozenset[str]  # of these, the ones that the record lacks


def _compare(cell: Name, label: Name, entry: Entry) -> _Comparison:
    # The profile skos has no kinds. There, a comma may be that of a person.
    inverted = len(label.parts) > 1 and not label.subdivided and not label.titled
    personal = entry.kind == PERSON or (not entry.kind and inverted)
    whole = bool(cell.key) and cell.key == label.key
    same = whole or (names.is_same(cell, label, personal) and (bool(cell.years) or not label.subdivided))
    jumbled = bool(cell.words) and sorted(cell.words) == sorted(label.words)
    near = 0 if same or jumbled else _nearness(cell, label, personal)
    qualifiers = cell.all_words.difference(label.core(personal))
    stray = qualifiers - label.all_words - names.parsed(entry.text).all_words
    return _Comparison(personal, whole, cell.letters == label.letters, same, jumbled, near, qualifiers, stray)


def _differs(cell: Name, label: Name, found: _Comparison, claims: list[list[Year]], agreed: Agreement) -> bool:
    """Whether the same name may yet be that of something else."""
    if found.personal:  # "(cinéaste ; 1894-1979)" leaves no doubt, unless the record says otherwise
        harmless = found.stray <= cell.beside_years and agreed.same > 1 and label.all_words == set(label.core(True))
        return bool(found.stray) and not harmless
    # A qualifier tells a work from its translation, an accent Pêche from Péché, and a year one period from another.
    other_accents = not cell.letters.isascii() and names.letters(cell.text) != names.letters(label.text)
    given = {year.digits for claim in claims for year in claim}
    return cell.all_words != label.all_words or other_accents or any(year.digits not in given for year in label.years)


def fit(query: Query, cell: Name, form: Form, proof: Proof) -> Fit:
    """`proof` is what the query's identifiers say of the record."""
    entry, label = form.entry, names.parsed(form.label[0])
    found = _compare(cell, label, entry)
    coded = [*years.in_date(entry.began, "began"), *years.in_date(entry.ended, "ended")]
    claims = [*([year] for year in cell.years), *query.dates]
    agreed = years.compare(claims, [*label.years, *names.parsed(entry.text).years, *coded])

    identified = proof == Proof.OWN or (proof == Proof.BARE and bool(found.same or found.near))
    unconfirmed = query.identifiers or (not agreed.same and (query.dates or any(one.is_known for one in cell.years)))
    fitting = found.same and not _differs(cell, label, found, claims, agreed)
    if identified:
        score, enough = SAME, bool(found.same or found.jumbled or found.near or not cell.key)
    elif found.whole and not unconfirmed:
        score = SAME if found.exact else _SAME_BUT_ACCENTS
        enough = fitting and (found.exact or cell.letters.isascii() or agreed.same > 0)
    elif fitting and agreed.same:
        score, enough = _YEARS if agreed.same > 1 else _ONE_YEAR, True
    elif (found.same or found.jumbled) and not found.stray:
        score, enough = _NAMESAKE, False
    else:
        score, enough = SIMILAR if proof else found.near or _similarity(cell, label), False
        score += _MORE_FOR_YEARS if score and agreed.same else 0
    score -= _LESS_FOR_VARIANT if score and form.rank != HEADING and not identified else 0
    if agreed.contradicted:
        return Fit(entry, score).contradicted()

    other_word = found.whole and not (found.exact or found.personal or cell.letters.isascii())
    rival = identified or (found.same and not other_word) or (found.jumbled and found.personal)
    qualified = found.same and bool(found.qualifiers) and not found.stray
    complete = found.whole and not found.personal and bool(found.qualifiers or cell.years)
    evidence = Evidence(identified, found.same or found.jumbled, agreed.same, qualified, complete)
    name = ",".join(label.text.split(",")[:2]) if found.personal else ""
    return Fit(entry, score, evidence, enough and not agreed.doubtful and not query.unreadable, rival, name)


def _nearness(cell: Name, label: Name, personal: bool) -> int:
    if names.is_slip(cell, label, personal):
        return _SLIP
    return ABRIDGED if personal and names.is_abridged(cell, label) else 0


def _similarity(cell: Name, label: Name) -> int:
    likeness = names.likeness(cell, label)
    return round((SIMILAR - _MORE_FOR_YEARS) * likeness) if likeness >= _LEAST_LIKENESS else 0
