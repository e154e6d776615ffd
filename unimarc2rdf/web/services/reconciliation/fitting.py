"""How well one form of one record fits a query: its score, and the evidence that a sure match needs."""

from typing import NamedTuple

from ...search.lookup import Entry, Form
from ...search.tables import HEADING
from . import names, years
from .identifiers import PERSON, Proof
from .names import Name
from .queries import Query

SAME, _SAME_BUT_ACCENTS, _YEARS, _ONE_YEAR, _NAMESAKE, _SLIP, _ABRIDGED, SIMILAR = 100, 96, 95, 92, 88, 84, 82, 80
_LESS_FOR_VARIANT, _MORE_FOR_YEARS = 2, 3
_LEAST_LIKENESS = 0.4


class Evidence(NamedTuple):
    identified: bool = False
    named: bool = False
    years: int = 0
    qualified: bool = False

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


def fit(query: Query, cell: Name, form: Form, proof: Proof) -> Fit:
    """`proof` is what the query's identifiers say of the record."""
    entry, label = form.entry, names.parsed(form.label[0])
    heading = names.parsed(entry.text)
    # The profile skos has no kinds. There, a comma may be that of a person.
    personal = entry.kind == PERSON or (not entry.kind and len(label.parts) > 1 and not label.subdivided)
    own = [*label.years, *heading.years, *years.in_date(entry.began, "began"), *years.in_date(entry.ended, "ended")]
    claims = [*([year] for year in cell.years), *query.dates]
    agreed = years.compare(claims, own)
    whole = bool(cell.key) and cell.key == label.key
    same = whole or names.is_same(cell, label, personal)
    jumbled = bool(cell.words) and sorted(cell.words) == sorted(label.words)
    near = 0 if same or jumbled else _nearness(cell, label, personal)

    qualifiers = cell.all_words.difference(label.core(personal))
    stray = qualifiers - label.all_words - heading.all_words
    if personal:  # a whole life leaves no doubt, unless the record says otherwise
        differs = bool(stray) and (agreed.same < 2 or label.all_words != set(label.core(True)))
    else:  # accents tell Pêche from Péché, and years one period from another
        other_accents = not cell.letters.isascii() and names.letters(cell.text) != names.letters(label.text)
        given = {year.digits for claim in claims for year in claim}
        differs = bool(stray) or other_accents or any(year.digits not in given for year in label.years)
        same &= whole or bool(cell.years) or not label.subdivided

    identified = proof == Proof.OWN or (proof == Proof.BARE and bool(same or near))
    dated = any(year.is_known for claim in claims for year in claim) or bool(query.dates)
    confirmed = identified or (not query.identifiers and (agreed.same > 0 or not dated))
    exact = cell.letters == label.letters
    if identified:
        score = SAME
    elif whole and confirmed:
        score = SAME if exact else _SAME_BUT_ACCENTS
    elif same and agreed.same and not differs:
        score = _YEARS if agreed.same > 1 else _ONE_YEAR
    elif (same or jumbled) and not stray:
        score = _NAMESAKE
    else:
        score = SIMILAR if proof else near or _similarity(cell, label)
        score += _MORE_FOR_YEARS if score and agreed.same else 0
    score -= _LESS_FOR_VARIANT if score and form.rank != HEADING and not identified else 0

    if identified:
        enough = bool(same or jumbled or near or not cell.key)
    else:
        is_heading = whole and confirmed and (exact or cell.letters.isascii())
        enough = same and not differs and (agreed.same > 0 or is_heading)
    enough &= not agreed.doubtful and not query.unreadable
    rival = identified or same or (jumbled and personal)
    if whole and not (exact or personal or cell.letters.isascii()):
        rival = identified
    evidence = Evidence(identified, same or jumbled, agreed.same, bool(qualifiers) and same and not stray)
    found = Fit(entry, score, evidence, enough, rival, ",".join(label.text.split(",")[:2]) if personal else "")
    return found.contradicted() if agreed.contradicted else found


def _nearness(cell: Name, label: Name, personal: bool) -> int:
    if names.is_slip(cell, label, personal):
        return _SLIP
    return _ABRIDGED if personal and names.is_abridged(cell, label) else 0


def _similarity(cell: Name, label: Name) -> int:
    likeness = names.likeness(cell, label)
    return round((SIMILAR - _MORE_FOR_YEARS) * likeness) if likeness >= _LEAST_LIKENESS else 0
