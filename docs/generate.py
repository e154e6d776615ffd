"""Writes every generated page of docs/. Run it after changing a mapping or a finding: python docs/generate.py"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from unimarc2rdf.checks.codes import SECTIONS
from unimarc2rdf.mapping import Mapping, load_mapping
from unimarc2rdf.mapping.conventions import built_in
from unimarc2rdf.mapping.schema import Dialect, FieldRule

TITLES = {"unimarc": "UNIMARC Authorities", "marc21": "MARC 21 Authority", "intermarc": "INTERMARC (A)"}

INTRODUCTION = """\
# Fields of {title}

What each field becomes. `python docs/generate.py` writes this page from `mappings/{name}.toml`, and `--mapping` changes
any row (see [mapping.md](mapping.md)).

The *concept* is the heading, and the *entity* is the person, body, family, place, work or expression that it names.
Entities and the classes of headings need the profile `rda` or `full`; an [attribute](#attributes) is published only for
the types of entity that have it. A private field is published only with `--include-private`. A `-` in a tag stands for
any digit. This is the standard alone: [conventions](conventions.md) add rows. The summary of a run counts what is
withheld, and what no row covers.
"""

FINDINGS = """\
# Findings

A finding has a code, a level, the file, the record and its 001, the field, and a message that says what to do. Codes
are stable, and each has one level. The words of a message may change.

| Level | Meaning | Exit code |
|---|---|---|
| `error` | A record is lost, or breaks a rule of its format on what must be there, and how often | 1 |
| `warning` | Something is wrong or doubtful, and the record is published all the same | 1 with `--strict` |
| `info` | A notice | 0 |

`convert`, `push` and `check` give the findings of the first three tables. [`check`](check.md) adds the next two, and
its `--ignore CODE[:TAG]` switches any of them off. `--quiet` prints only the errors, and the warnings marked (!):
those that whoever runs the job must act on.

<!-- Made from unimarc2rdf/checks/codes/ by: python docs/generate.py -->
"""

# What the code does for each `use` whose row does not say it all. {subfields} and {attribute} are from the row.
SHARED = {
    "identifier": "The address of the concept, and `dct:identifier`",
    "version": "`dct:modified`",
    "number": "`skos:exactMatch` to the record at an agency; for an ISNI, ORCID, VIAF or Wikidata number, "
    "`rdfs:seeAlso`, and `owl:sameAs` on the entity. Any other number is `u2r:otherNumber`",
    "attribute": "The attribute {attribute}, from {subfields}",
    "languages": "The attribute *language*, from {subfields}",
    "countries": "The attribute *country*, from {subfields}; else `u2r:nationality` in the profile `full`",
    "coordinates": "The attributes *latitude* and *longitude* of a point, or *box*",
    "variant": "`skos:altLabel` or `skos:hiddenLabel`, and the attribute *variant*",
    "link": "`skos:broader`, `skos:narrower` or `skos:related`, and a [relationship](#codes-of-relationship)",
    "class-number": "`madsrdf:classification`, and {property} for its scheme",
    "source": "`dct:source`",
    "deleted-heading": "`skos:changeNote`; in a deleted record, also `dct:isReplacedBy`",
}
OWN = {
    "unimarc": {
        "general": "`dct:created`, and the language tag of text. In the profile `full`, `u2r:headingStatus`, "
        "`u2r:catalogueLanguage`, `u2r:catalogueScript`, `u2r:characterSet` and `u2r:transliteration`",
        "dates": "The attributes *start* and *end*, or *period*",
        "work-dates": "The attribute *period*",
        "split-date": "The attribute {attribute}",
        "person-codes": "An undifferentiated name has no entity; `u2r:undifferentiated` in the profile `full`. "
        "The attribute *gender* is private",
        "title-codes": "Tells an expression from a work",
        "rules": "`u2r:descriptiveRules` and `u2r:subjectSystem` in the profile `full`",
        "places": "The attributes *start-place* and *end-place*",
        "event": "By indicator 1, the attributes *start*, *end*, *activity* or *time*, and *start-place*, "
        "*end-place*, *residence* or *place*",
        "parallel": "`skos:prefLabel` if its language has none yet, else `skos:altLabel`; with `$3`, also "
        "`skos:exactMatch`. From another system (`$2`), only `skos:closeMatch`",
        "agency": "`u2r:originalAgency`, `u2r:transcribingAgency`, `u2r:modifyingAgency` or `u2r:issuingAgency`, "
        "and `u2r:agencyCountry`, in the profile `full`",
        "counterpart": "`skos:closeMatch` or `skos:relatedMatch` to the address in `$u`, or else to a placeholder, "
        "with `$a` as its label",
        "replaced-heading": "`skos:changeNote`, and `$b` as `skos:hiddenLabel`",
        "web-address": "`$u` as `rdfs:seeAlso`, or as `dct:source` if `$e` dates it. `$x` is private, and a login "
        "or a password is never published",
    },
    "marc21": {
        "lccn": "`skos:exactMatch` to the record at the Library of Congress",
        "numbering": "Tells whose number 001 is",
        "general": "`dct:created`; tells a reference record and an undifferentiated name. In the profile `full`, "
        "the status of the heading and its rules",
        "cataloguing": "The language tag of text. In the profile `full`, the agencies and the rules",
        "dates": "The dates of the entity",
        "entity-type": "Tells what type of entity the heading names",
        "parallel": "With indicator 2 `4` and no `$0`, a label in another language; else `skos:closeMatch`, "
        "or the match that `$4` names",
        "subdivision-form": "`skos:hiddenLabel`",
        "web-address": "`$u` as `rdfs:seeAlso`. `$x` is private, and a login or a password is never published",
        "other-script": "The same as the field that `$6` names, in another script",
    },
    "intermarc": {
        "general": "`dct:created`, `dct:modified`, and the attributes *country*, *language*, *start* and *end* or "
        "*period*, and *activity*. Tells a meeting. The attribute *gender* is private",
        "places": "The attributes *start-place* and *end-place*",
        "usage-note": "A note, which is private if indicator 2 is set",
        "web-address": "`$u` as `rdfs:seeAlso`, unless `$z` says that it is dead",
        "lcsh": "`skos:closeMatch`; `skos:relatedMatch` if the record has several",
        "counterpart": "`skos:closeMatch` or `skos:relatedMatch` to the address in `$u`",
        "merged": "Leads the links to that number here, and gives its deleted record `dct:isReplacedBy`",
    },
}
# Where a record holds the codes of each table of relationships. Other tables hold words, not codes.
PLACES = {
    "unimarc": {"name": "$5/0", "work": "$5/2", "agent": "$5/3", "creation": "$5/4", "relators": "$4"},
    "marc21": {"special": "$w/0", "earlier-form": "$w/2"},
    "intermarc": {"name": "$w/03"}
    | {name: f"{name}: tag, indicator 1" for name in ("person", "body", "title", "music", "place")},
}


def page(name: str, mapping: Mapping) -> str:
    dialect = mapping.dialects[name]
    parts = [INTRODUCTION.format(title=TITLES[name], name=name)]
    rows = sorted(dialect.fields.items(), key=lambda row: row[0].replace("-", "~"))
    for block, fields in groupby(rows, lambda row: f"{row[0][0]}--" if row[0][0].isdigit() else "Tags of letters"):
        cells = [(tag, rule.name, outcome(rule, name, mapping)) for tag, rule in fields]
        parts.append(table(block, ("Tag", "Field", "Becomes"), cells))
    parts.append(table("Attributes", ("Attribute", *map(str.capitalize, mapping.entities)), attributes(mapping)))
    head = ("Place", "Code", "Relationship", "Variant", "Link", "Between the entities")
    parts.append(table("Codes of relationship", head, relationships(dialect, PLACES[name], mapping)))
    parts.append("Two entities of types that a row does not cover get RDA's general property, such as `rdaa:P50316`.\n")
    return "\n".join(parts)


def table(title: str, head: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (head, *rows)]
    return "\n".join([f"## {title}\n", lines[0], "|---" * len(head) + "|", *lines[1:], ""])


def terms(*names: str) -> str:
    return ", ".join(f"`{name}`" for name in dict.fromkeys(names) if name)


def subfield_list(codes: str) -> str:
    return terms(*(f"${code}" for code in codes))


def outcome(rule: FieldRule, name: str, mapping: Mapping) -> str:
    if rule.use == "none":
        return f"Left out: {rule.reason}"
    subfields = subfield_list(rule.subfields)
    if rule.use == "heading":
        text = heading(rule, mapping.dialects[name], mapping)
    elif rule.use in ("note", "see-note", "see-name-note"):
        text = terms(rule.property) + (f", from {subfields}" if subfields else "")
        text += "; `rdfs:seeAlso` to the headings that it names" if rule.use != "note" else ""
    elif rule.use == "subject":
        text = f"The {rule.relationship} of a work or an expression"
    elif rule.use == "attributes":
        text = "Attributes: " + ", ".join(f"`${code}` *{attribute}*" for code, attribute in rule.attributes.items())
    else:
        text = (SHARED | OWN[name])[rule.use].format(
            subfields=subfields,
            attribute=f"*{rule.attribute}*",
            property=terms(rule.property or "u2r:otherClassNumber"),
        )
    if rule.withheld:
        text += ". Withheld: " + "; ".join(f"{subfield_list(codes)} ({why})" for codes, why in rule.withheld.items())
    return f"Private. {text}" if rule.private else text


def heading(rule: FieldRule, dialect: Dialect, mapping: Mapping) -> str:
    def described(name: str) -> str:
        kind = mapping.kinds[name]
        return terms(kind.class_) + (f" (entity: {kind.entity})" if kind.entity else "")

    pattern = dialect.headings[rule.heading]
    text = f"`skos:prefLabel` of a {described(pattern.kind)}"
    for indicator, kind in pattern.first_indicator.items():
        text += f"; with indicator 1 `{indicator}`, a {described(kind)}"
    return text + (f". `$3` links the {rule.named.replace('-', ' ')}" if rule.named else "")


def attributes(mapping: Mapping) -> list[tuple[str, ...]]:
    entities = mapping.entities.values()
    names = sorted({name for entity in entities for name in entity.attributes})
    return [(name, *(terms(entity.attributes.get(name, "")) for entity in entities)) for name in names]


def relationships(dialect: Dialect, places: dict[str, str], mapping: Mapping) -> Iterator[tuple[str, ...]]:
    for codes, place in places.items():
        for code, name in dialect.relationships.get(codes, {}).items():
            row = mapping.relationships[name]
            between = terms(*row.entities.values(), *row.also.values()) if name != "related" else ""
            yield terms(place), terms(code), name, terms(row.variant), terms(f"skos:{row.skos}", row.link), between


def findings() -> str:
    parts = [FINDINGS]
    for title, kinds in SECTIONS.items():
        rows = [
            (terms(one.code), one.level + " (!)" * one.urgent, one.description.replace("$", "&#36;")) for one in kinds
        ]
        parts.append(table(title, ("Code", "Level", "Meaning"), rows))
    return "\n".join(parts)


def conventions() -> str:
    """The page is written by hand up to its last heading."""
    rows = []
    for one in built_in():
        signs = [
            f"{'language' if place == 'language' else place} `{pattern}`"
            for places in one.head.evidence.values()
            for place, pattern in places.items()
        ]
        follows = f". Follows {terms(*one.head.follows)}" if one.head.follows else ""
        rows.append((terms(one.name), one.head.about + follows, ", ".join(dict.fromkeys(signs))))
    title, head = "The conventions", ("Name", "Whose, and what it does", "Told by any of")
    text = Path(__file__).with_name("conventions.md").read_text("utf-8")
    return text[: text.index(f"## {title}")] + table(title, head, rows)


def pages() -> dict[Path, str]:
    mapping = load_mapping()
    texts = {f"fields-{name}.md": page(name, mapping) for name in mapping.dialects}
    texts |= {"findings.md": findings(), "conventions.md": conventions()}
    return {Path(__file__).with_name(name): text for name, text in texts.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
