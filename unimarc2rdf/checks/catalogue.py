"""Every kind of finding that the program can give. docs/findings.md is made from this."""

from collections.abc import Iterable
from typing import NamedTuple

from ..errors import ConfigError
from ..findings import Level
from ..tomlfile import nearest
from . import across, fields, records, values


class Kind(NamedTuple):
    code: str
    level: Level
    description: str


# The rules of checks/ describe themselves. These are given on the way from bytes to triples, by every command.
_READING = [
    Kind("record-unreadable", "error", "A record is too damaged to be read, and is rejected."),
    Kind("length-wrong", "warning", "The directory of an ISO 2709 record disagrees with its fields."),
    Kind("noise-skipped", "warning", "Bytes between two records belong to neither."),
    Kind("field-repaired", "warning", "A field lacks its indicators or its first subfield code."),
    Kind("field-skipped", "warning", "A field or an element cannot be read, and is left out."),
    Kind("line-joined", "warning", "A line of a text form has no tag, and was joined to the field above it."),
    Kind("line-skipped", "warning", "A line within a record of a text form is no field."),
    Kind("text-skipped", "info", "A line of a text form is no part of a record."),
    Kind("xml-repaired", "warning", "A record holds characters or references that XML forbids."),
    Kind(
        "deletion-unconfirmed", "warning", "An OAI-PMH header says that a record is deleted, but not which 001 it had."
    ),
    Kind("member-skipped", "warning", "A file in an archive or a folder may hold records, in a form that is not read."),
    Kind("member-ignored", "info", "A file in an archive or a folder holds no records, or a folder is empty."),
    Kind("encoding-chosen", "info", "The file is not in UTF-8. The finding names the character set that was used."),
    Kind("encoding-uncertain", "warning", "The bytes do not tell the character set for sure. `--encoding` names it."),
    Kind("encoding-unsupported", "warning", "The file declares a character set that cannot be read."),
    Kind("encoding-mixed", "warning", "A record is partly in UTF-8 and partly in another character set."),
    Kind("encoded-twice", "warning", "Text seems to have been converted to UTF-8 twice."),
    Kind("undecodable-byte", "warning", "A byte is no character of the file's character set."),
]
_MAPPING = [
    Kind("record-not-authority", "error", "A bibliographic or other record is no authority record, and is rejected."),
    Kind("heading-missing", "error", "A record that is not deleted has no heading, and is rejected."),
    Kind("heading-empty", "warning", "A field for a heading holds no text."),
    Kind("heading-extra", "warning", "A record has a further heading that cannot be its own, which is left out."),
    Kind("variant-empty", "info", "A field for a variant holds no text."),
    Kind("id-missing", "warning", "A record has no number, so its address is made from its heading."),
    Kind("language-missing", "warning", "A record states no language of cataloguing. `--language` gives one."),
    Kind("language-unknown", "warning", "A language code is not in ISO 639."),
    Kind("language-unlisted", "info", "The language of an entity is not in ISO 639-2, so it has no address."),
    Kind("country-unknown", "warning", "A country code is not in ISO 3166."),
    Kind("script-contradicted", "warning", "A script code, such as $7, disagrees with the letters of the heading."),
    Kind("script-unlinked", "warning", "An 880 of MARC 21 does not say in $6 which field it stands for."),
    Kind("date-invalid", "warning", "A date is not in the calendar, or not in the form that its field prescribes."),
    Kind(
        "date-doubtful", "warning", "Years may be of another calendar, or make an impossible life. They are left out."
    ),
    Kind("dates-disagree", "warning", "Two fields give different years for the same beginning or end."),
    Kind("dates-reversed", "warning", "A person or a body ends before it begins."),
    Kind("number-invalid", "warning", "An ISNI or a number at an agency has the wrong form or check character."),
    Kind("address-invalid", "warning", "A web address is not a whole http or https address."),
    Kind("coordinates-invalid", "warning", "Coordinates are incomplete, or are no place on earth."),
    Kind("coordinates-repeated", "info", "A place has several sets of coordinates. The first is published."),
    Kind("relationship-contradicted", "warning", "The code and the phrase of a link say different things."),
    Kind("link-empty", "warning", "A tracing names no heading and no number."),
    Kind("link-from-deleted", "info", "A deleted record has a link, which is not published."),
    Kind("link-without-entity", "info", "A link needs a person, body, place or work, and the heading names none."),
]
_LINKING = [
    Kind("id-repeated", "warning", "Two records of one file have the same number. Only the later is published."),
    Kind("id-reused", "warning", "A record replaces one of an earlier file that has its number and seems unrelated."),
    Kind("update-older", "warning", "A record replaces one of an earlier file whose 005 is newer."),
    Kind("number-contested", "warning", "Two records of one file claim the same number at an agency."),
    Kind("link-unresolved", "warning", "No record of the input, and no address at an agency, answers a tracing."),
    Kind("link-ambiguous", "warning", "More than one record answers a tracing, so none is linked."),
    Kind("link-to-deleted", "warning", "A tracing points to a deleted record."),
    Kind("link-to-self", "warning", "A tracing points to its own record."),
    Kind("link-other-kind", "warning", "A tracing's tag says one kind of name, and its number leads to another."),
    Kind("link-other-heading", "warning", "A number leads to a quite different name in another file."),
    Kind("link-cycle", "warning", "Broader headings lead back to where they began."),
    Kind(
        "link-related-in-hierarchy", "warning", "Two headings are related, and one is also above the other (SKOS S27)."
    ),
    Kind(
        "match-contradicted", "warning", "A match to an outside address contradicts another link to it (SKOS S27, S46)."
    ),
]
_COMMANDS = [
    Kind("base-uri-missing", "warning", "No `--base-uri` was given, so the addresses are under example.org."),
    Kind("graph-damaged", "warning", "Records that `push` had sent are gone from the graph, so all are sent again."),
    Kind("graph-foreign", "warning", "The graph holds triples that no `push` has written."),
    Kind("id-not-found", "error", "`records --id` names a record that is not in the input."),
    Kind("record-unwritable", "error", "`records` cannot write a record in the form that was asked for."),
]

SECTIONS = {
    "Reading the file": _READING,
    "Mapping a record": _MAPPING,
    "Linking the records": _LINKING,
    "The format (`check`)": [
        Kind(rule.code, rule.level, rule.description) for rule in (*records.RULES, *fields.RULES, *values.RULES)
    ],
    "The whole file (`check`)": [Kind(rule.code, rule.level, rule.description) for rule in across.RULES],
    "Other commands": _COMMANDS,
}
KINDS = {kind.code: kind for kinds in SECTIONS.values() for kind in kinds}


def known(codes: str | Iterable[str]) -> list[str]:
    """These codes in order, each once. Raises ConfigError for one that no finding has."""
    found = sorted({codes} if isinstance(codes, str) else set(codes), key=str)
    for code in found:
        if code not in KINDS:
            raise ConfigError(f"There is no finding {code!r} to ignore. {nearest(str(code), KINDS)}")
    return found
