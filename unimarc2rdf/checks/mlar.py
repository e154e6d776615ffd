"""The mandatory data elements of IFLA's minimal level for shared authority records (MLAR, 1998).

The ISADN is left out: it was to become mandatory once it existed, and it never did.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..codec.record import Record
from ..dialects import Rules
from ..dialects.languages import country
from ..dialects.notes import first, values
from ..dialects.unimarc import leader_codes
from ..dialects.unimarc.codes import parse_general
from ..findings import Finding
from ..model import Authority


class Element(NamedTuple):
    name: str
    unimarc: str  # where each format has it
    marc21: str
    intermarc: str
    condition: str = ""  # when it applies; "" for always


ELEMENTS = {
    "status": Element("Record status", "leader/05", "leader/05", "leader/05"),
    "record-type": Element("Type of record", "leader/06", "008/09", "leader/07-08"),
    "encoding-level": Element("Encoding level", "leader/17", "leader/17", "leader/06"),
    "identifier": Element("Record identifier", "001", "001", "001"),
    "entered": Element("Date entered on file", "100$a/0-7", "008/00-05", "008/00-05"),
    "version": Element("Version identifier", "005", "005", "008/06-11"),
    "language": Element("Language of cataloguing", "100$a/9-11", "040$b or 008/08", ""),
    "character-sets": Element("Character sets present", "100$a/13-16", "leader/09 or 066", "leader/22"),
    "script": Element("Script of cataloguing", "100$a/21-22 or 2--$7", "", "1XX$w/04"),
    "rules": Element("Descriptive rules", "152", "008/10-11 or 040$e $f", ""),
    "agency": Element("Source agency", "801 #0 $b", "040$a", "001/00-04"),
    "category": Element("Entity category", "the tag of 2--", "the tag of 1XX", "the tag of 1XX"),
    "heading": Element("Authorized heading", "2--", "1XX", "1XX"),
    "citation": Element("Source citation", "810", "670", "610"),
    "differentiated": Element("Differentiated name or not", "120$a/1", "008/32", "", "personal names"),
    "nationality": Element(
        "Nationality of the entity", "102$a", "370$c or 043$c", "008/12-13", "persons, bodies and families"
    ),
    "variants": Element("Variant forms", "4--", "4XX", "4XX", "if there are any"),
    "related": Element("Related headings", "5--", "5XX", "3XX or 5XX", "if there are any"),
}
_BITS = {key: 1 << place for place, key in enumerate(ELEMENTS)}
MANDATORY = sum(_BITS[key] for key, element in ELEMENTS.items() if not element.condition)


@dataclass
class Coverage:
    """Of the records that an element applies to, how many have it."""

    element: str
    name: str
    mandatory: bool  # else mandatory if it applies
    applies: int = 0
    present: int = 0


@dataclass
class Mlar:
    """Deleted records are not counted. A record is `complete` if it has every element that is always mandatory."""

    records: int = 0
    complete: int = 0
    elements: list[Coverage] = field(default_factory=list)

    @property
    def met(self) -> bool:
        return 0 < self.complete == self.records


def measure(record: Record, authority: Authority, format: str, rules: Rules) -> tuple[int, int]:
    """The elements that apply to a record, and those that it has, each as a set of bits."""
    contents = dict(zip(reversed(record.tags), reversed(record.contents), strict=True))
    # None stands for an element that does not apply, or for which the format has no place.
    found = _FORMATS[format](record, contents, authority, rules)
    terms = {term for term, _ in authority.notes}
    established, named = authority.entry == "authority", authority.kind != "subdivided"
    found |= {
        "identifier": bool(authority.id),
        "entered": "dct:created" in terms,
        "version": "dct:modified" in terms,
        "category": True,  # a record without a heading was rejected
        "heading": True,
        "citation": any(values(field.content, "abu") for field in record.fields(getattr(ELEMENTS["citation"], format))),
        "variants": any(variant.field[0] == "4" for variant in authority.variants),
    }
    found.setdefault("related", any(tag[0] == "5" and "9" not in tag for tag in contents))
    if not established:
        found["citation"] = found["variants"] = found["related"] = None
    if not (established and named and authority.type == "person"):
        found["differentiated"] = None
    if not (established and named and authority.type in ("person", "body", "family")):
        found["nationality"] = None
    applies = present = 0
    for key, has in found.items():
        if has is not None:
            applies |= _BITS[key]
            present |= _BITS[key] * has
    return applies, present


def _unimarc(record: Record, contents: dict[str, str], authority: Authority, rules: Rules) -> dict[str, bool | None]:
    dialect, general = rules.mapping.unimarc, parse_general(contents.get("100", ""))
    status, type, _, level = leader_codes(record)
    codes, scripts = dialect.codes, (general.script, first(contents.get(authority.headings[0].field, ""), "7")[:2])
    system = first(contents.get("152", ""), "b").strip().upper()
    person = contents.get("120", "")
    return {
        "status": status in codes["record-status"],
        "record-type": type in codes["record-type"],
        "encoding-level": bool(record.leader.strip()) and (level or " ") in codes["encoding-level"],
        "language": bool(rules.languages.language(general.language)),
        "character-sets": general.character_sets[:2] in codes["character-set"],
        "script": any(script in codes["script"] or script == "zz" for script in scripts),
        "rules": bool(first(contents.get("152", ""), "a").strip() or (system and system not in dialect.not_systems)),
        "agency": any(one.content[1:2] in "0 #|" and first(one.content, "b").strip() for one in record.fields("801")),
        "differentiated": (first(person, "a")[1:2].strip() or first(person, "b")) in ("a", "b"),
        "nationality": any(
            country(code) is not None for code in values(contents.get("102", ""), "a") if code.isalpha()
        ),
    }


def _marc21(record: Record, contents: dict[str, str], authority: Authority, rules: Rules) -> dict[str, bool | None]:
    leader, fixed, source = (
        record.leader.ljust(24, "|"),
        contents.get("008", "").ljust(40, "|"),
        contents.get("040", ""),
    )
    return {
        "status": leader[5] in rules.mapping.marc21.codes["record-status"],
        "record-type": leader[6] == "z" and fixed[9] in "abcdefg",
        "encoding-level": leader[17] in "no",
        "language": bool(rules.languages.language(first(source, "b"))) or fixed[8] in "bef",
        "character-sets": leader[9] in "a " or "066" in contents,  # a blank is MARC-8
        "script": None,
        "rules": fixed[10] in "abcdz" or (fixed[10] == "n" and fixed[11] in "abcdkrsvz") or bool(values(source, "ef")),
        "agency": bool(first(source, "a").strip()),
        "differentiated": fixed[32] in "ab",
        "nationality": any(first(field.content, "c").strip() for field in record.fields("370", "043")),
    }


def _intermarc(record: Record, contents: dict[str, str], authority: Authority, rules: Rules) -> dict[str, bool | None]:
    leader, codes = record.leader.replace("#", " ").ljust(24, "|"), rules.mapping.intermarc.codes
    return {
        "status": leader[5] in codes["record-status"],
        "record-type": leader[7] in codes["record-type"] and leader[8] == "a",
        "encoding-level": leader[6] in codes["encoding-level"],
        "language": None,
        "character-sets": leader[22] in " 12",
        "script": bool(first(contents[authority.headings[0].field], "w")[4:5].strip(" .#|")),
        "rules": None,
        "agency": authority.id[:5].isalpha() and len(authority.id) > 5,
        "differentiated": None,  # only the words of a note say it
        "nationality": contents.get("008", "")[12:14].isalpha(),
        "related": any(tracing.role == "link" for tracing in authority.tracings),
    }


_FORMATS = {"unimarc": _unimarc, "marc21": _marc21, "intermarc": _intermarc}


def add_up(counts: Iterable[tuple[int, int, int]]) -> Mlar:
    """From what `measure` gave, each pair with its number of records."""
    total = Mlar(elements=[Coverage(key, element.name, not element.condition) for key, element in ELEMENTS.items()])
    for applies, present, records in counts:
        total.records += records
        total.complete += records * (applies & MANDATORY == present & MANDATORY)
        for coverage in total.elements:
            coverage.applies += records * bool(applies & _BITS[coverage.element])
            coverage.present += records * bool(present & _BITS[coverage.element])
    return total


def missing(records: Iterable[tuple[int, str | None, str, int]]) -> Iterator[Finding]:
    """A finding for each element that a record lacks. It knows its record by the number in the run."""
    for n, id, format, lacks in records:
        for key, element in ELEMENTS.items():
            if lacks & _BITS[key]:
                place = getattr(element, format)
                message = f"{element.name} ({key}) is mandatory in MLAR, and is missing. Give it in {place}."
                yield Finding("mlar-missing", "info", message, place[:3].replace("lea", "LDR"), id, n)
