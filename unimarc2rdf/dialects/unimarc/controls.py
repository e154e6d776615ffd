"""The coded control subfields of a heading: $5, $7 and $8."""

import re
from functools import lru_cache

from msgspec import Struct

from ...findings import Finding
from ...model import Relation
from ..draft import NOT_CODED, Draft
from ..rules import Rules

_PADDED = re.compile(r" (?:[a-wzA-WZ]|[x|]{3}[a-wz] *$)").match  # a stray blank, since no such code has position 1 or 4
_POSITIONS = ((0, "name"), (2, "work"), (3, "agent"), (4, "creation"))


class Coded(Struct, gc=False):
    script: str  # of the heading, as declared
    transliteration: str
    language: str  # of the catalogue
    base: str  # the language of the heading
    name: str  # the relationship in $5/0
    work: str  # that in $5/2
    relationships: tuple[str, ...]  # those of every position that say more than "related"
    relation: Relation
    hidden: bool
    findings: list[Finding]


@lru_cache(4096)  # a file holds few combinations of these codes
def read_codes(rules: Rules, tag: str, use: str, control: str, scripts: str, languages: str) -> Coded:
    draft, dialect = Draft(rules), rules.mapping.unimarc
    # 1991 gives one script in $7; later editions give the catalogue's and then the heading's.
    scripts = scripts.lower()[4:] if len(scripts) > 5 else scripts.lower()
    script, scheme = scripts[:2].replace("zz", ""), scripts[3:4].strip(NOT_CODED + "y")
    # $5 belongs to variants and links. IdRef also puts it on headings, where it says nothing of a relationship.
    if _PADDED(control):
        control = control.lstrip()
    control = control.lower()[: {"heading": 0, "variant": 2, "parallel": 0}.get(use, 5)]
    named = {
        table: draft.coded(dialect.relationships[table], control[position : position + 1], tag, f"$5/{position}")
        for position, table in _POSITIONS
    }
    relationships = tuple(name for name in named.values() if name not in ("", "related"))
    return Coded(
        script=draft.coded(dialect.codes["script"], script, tag, "a script in $7"),
        transliteration=draft.coded(dialect.codes["transliteration"], scheme, tag, "a transliteration in $7"),
        language=draft.language(languages[:3], tag),
        base=draft.language(languages[3:6], tag),
        name=named["name"],
        work=named["work"],
        relationships=relationships,
        relation=relation_of(rules, relationships),
        hidden=control[1:2] == "0",
        findings=draft.authority.findings,
    )


def relation_of(rules: Rules, relationships: tuple[str, ...]) -> Relation:
    relations = [rules.mapping.relationships[name].skos for name in relationships]
    return next((relation for relation in relations if relation != "related"), "related")
